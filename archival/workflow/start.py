"""The start page for staff, and the help page."""

from datetime import timedelta
from typing import NamedTuple

from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.views.decorators.http import require_safe

from archival.embargoes.watchlists import SOON
from archival.models import Embargo
from archival.workflow.queues import open_remarks, queue, queue_rows
from records.access import Viewer
from records.editor import keys
from records.editor.drafts import drafts_of
from records.format.status import REVIEW
from records.jobs.models import Job
from records.jobs.queue import jobs_of
from records.models import ChangeSet, Institution, Record, Revision
from records.web import staff_required, viewer_for

LISTED = 6
_RECENT = 10
_TYPED_KINDS = (ChangeSet.Kind.EDIT, ChangeSet.Kind.GRID, ChangeSet.Kind.RESTORE)
# Somebody who works alone is not told for ever to add users.
_NEW_FOR = timedelta(days=30)


class FirstSteps(NamedTuple):
    """Which of a new administrator's steps are done."""

    has_institution: bool
    has_users: bool
    has_records: bool


@staff_required
@require_safe
def start(request: HttpRequest) -> HttpResponse:
    viewer, today = viewer_for(request), timezone.localdate()
    waiting, unsaved = queue(viewer, REVIEW), drafts_of(viewer).defer("text")
    embargoes = Embargo.objects.filter(viewer.owns("record__"), record__state=Record.State.LIVE)
    ending = embargoes.filter(ends__range=(today, today + SOON))
    context = {
        "first_steps": first_steps(viewer),
        "sent_back": open_remarks(viewer).filter(recipient=viewer.user_id),
        "recent": recent_records(viewer),
        "unsaved": unsaved[:LISTED],
        "unsaved_count": unsaved.count(),
        "queue": queue_rows(viewer, REVIEW, waiting[:LISTED]),
        "queue_count": waiting.count(),
        "ending": ending.select_related("record").order_by("ends", "record")[:LISTED],
        "ending_count": ending.values("record").distinct().count(),
        "ended_count": embargoes.filter(ends__lt=today).values("record").distinct().count(),
        "jobs": jobs_of(viewer).filter(state__in=Job.ACTIVE).defer("parameters", "result")[:LISTED],
    }
    return render(request, "workflow/start.html", context)


@staff_required
@require_safe
def help_page(request: HttpRequest) -> HttpResponse:
    return render(request, "workflow/help.html", {"key_groups": keys.GROUPS})


def recent_records(viewer: Viewer) -> list[Record]:
    """Return the records that the viewer has last typed in, the latest first."""
    mine = ChangeSet.objects.filter(user=viewer.user_id, kind__in=_TYPED_KINDS).order_by("-pk")
    latest = list(mine.values_list("pk", flat=True)[:100])
    revisions = Revision.objects.filter(change_set__in=latest).order_by("-change_set", "-pk")
    numbers = list(dict.fromkeys(revisions.values_list("record", flat=True)[:500]))
    found = viewer.own_records().in_bulk(numbers[: 5 * _RECENT])
    return [found[number] for number in numbers if number in found][:_RECENT]


def first_steps(viewer: Viewer) -> FirstSteps | None:
    """Return the steps for an administrator of a new catalogue, as long as one is left."""
    if not viewer.is_admin:
        return None
    users = User.objects.filter(is_active=True)
    steps = FirstSteps(
        Institution.objects.exists(),
        users.exclude(pk=viewer.user_id or 0).exists(),
        Record.objects.live().exists(),
    )
    if all(steps):
        return None
    is_new = users.filter(date_joined__gt=timezone.now() - _NEW_FOR).exists()
    return steps if is_new or not (steps.has_institution and steps.has_records) else None
