"""The journal's pages: the list, one change set with its differences, and the undo."""

from uuid import uuid4

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext

from records.cataloguing.protection_events import (
    EventKind,
    by_kind,
    from_json,
    journal_events,
    stored_events,
)
from records.cataloguing.protection_notices import protection_summary
from records.cataloguing.refusals import Refused
from records.cataloguing.undoing import Obstacle, is_large
from records.format.description import parse_number
from records.history.journal import undo_jobs
from records.history.journal.entries import (
    JournalFilter,
    change_sets,
    entries,
    filtered,
    own_revisions,
    with_differences,
)
from records.jobs.models import Job
from records.jobs.queue import jobs_of, start_job
from records.models import ChangeSet, ProtectionChange, Revision
from records.web import ConsentField, staff_required, viewer_for

# A change set with more revisions than this is previewed in the background.
FOREGROUND_LIMIT = 15_000


@staff_required
def journal(request: HttpRequest) -> HttpResponse:
    viewer, form = viewer_for(request), JournalFilter(request.GET)
    page = Paginator(filtered(viewer, form), 50).get_page(request.GET.get("page"))
    context = {"form": form, "page": page, "entries": entries(viewer, list(page))}
    return render(request, "history/journal.html", context)


@staff_required
def change_set_page(request: HttpRequest, pk: int) -> HttpResponse:
    viewer = viewer_for(request)
    change_set = get_object_or_404(change_sets(viewer), pk=pk)
    keys = own_revisions(viewer).filter(change_set=change_set).order_by("pk")
    page = Paginator(keys.values_list("pk", flat=True), 25).get_page(request.GET.get("page"))
    revisions = Revision.objects.filter(pk__in=list(page)).select_related("record__content")
    context = {
        "entry": entries(viewer, [change_set])[0],
        "job": jobs_of(viewer).filter(change_set=change_set).first(),
        "page": page,
        "protection": journal_events(viewer, change_set),
        "revisions": with_differences(list(revisions.order_by("pk"))),
    }
    return render(request, "history/change_set.html", context)


@staff_required
def undo_page(request: HttpRequest, pk: int) -> HttpResponse:
    """Preview the undo of a change set. A POST carries it out.

    `job` in the query names the preview or the undo that the page is waiting for.
    """
    viewer = viewer_for(request)
    change_set = get_object_or_404(change_sets(viewer), pk=pk)
    job = None
    try:
        if "job" in request.GET:
            jobs = jobs_of(viewer).filter(parameters__change_set=pk)
            job = get_object_or_404(jobs, pk=parse_number(request.GET.get("job", "")))
        undo_jobs.check_not_running(viewer, change_set)
        if request.method == "POST":
            return _undo(request, change_set)
        if job is None and change_set.revisions.all()[FOREGROUND_LIMIT:].exists():
            return redirect(_start(request, change_set, undo_jobs.PREVIEW_KIND))
        summary = job.result if job else undo_jobs.preview_summary(viewer, change_set)
    except Refused as refusal:
        return render(request, "site/refused.html", {"reason": refusal}, status=409)
    page = Paginator(undo_jobs.remarks(summary), 100).get_page(request.GET.get("page"))
    context = {
        "entry": entries(viewer, [change_set])[0],
        "job": job,
        "is_preview": job is None or job.kind == undo_jobs.PREVIEW_KIND,
        "summary": summary,
        "foreign": sum(why == Obstacle.FOREIGN for _, why in summary.get("left", ())),
        "page": page,
        "remarks": undo_jobs.with_records(viewer, list(page)),
        "token": uuid4(),
        "events": by_kind(from_json(summary.get("events", ()))),
        "protection": journal_events(viewer, job.change_set) if job and job.change_set else {},
    }
    return render(request, "history/undo.html", context)


def _undo(request: HttpRequest, change_set: ChangeSet) -> HttpResponse:
    job = _start(request, change_set, undo_jobs.KIND, at_once=not is_large(change_set))
    kept = ProtectionChange.objects.filter(change_set=job.change_set_id, kind=EventKind.KEPT)
    is_whole = job.change_set and not (job.result.get("left") or kept.exists())
    back = request.POST.get("next", "")
    if job.state == Job.State.DONE and is_whole and url_has_allowed_host_and_scheme(back, None):
        events = stored_events(ProtectionChange.objects.filter(change_set=job.change_set_id))
        done = gettext("The change has been undone.")
        messages.success(request, " ".join([done, *protection_summary(events)]))
        return redirect(back if back.startswith("/") else job)
    return redirect(job)


def _start(request: HttpRequest, change_set: ChangeSet, kind: str, at_once: bool = False) -> Job:
    """Start a job of this kind for the change set, unless the user has one running already."""
    viewer = viewer_for(request)
    mine = jobs_of(viewer).filter(kind=kind, parameters__change_set=change_set.pk)
    token = "".join(filter(str.isalnum, request.POST.get("token", "")))[:32]
    ticks = {name: ConsentField().clean(request.POST.get(name)) for name in ("reopen", "reveal")}
    job = mine.filter(state__in=Job.ACTIVE, user=viewer.user_id).first() or start_job(
        viewer,
        kind,
        {"change_set": change_set.pk, **ticks},
        key=token and f"{viewer.user_id}:{change_set.pk}:{token}",
        at_once=at_once,
    )
    job.page = f"{reverse('undo', args=[change_set.pk])}?job={job.pk}"
    job.save(update_fields=["page"])
    return job
