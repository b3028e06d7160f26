"""The review queue, and the pages that hand in, send back and publish a unit with all below it."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.formats import number_format
from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_http_methods, require_safe

from archival.embargoes.consent import consent_of
from archival.workflow import operations
from archival.workflow.open_findings import open_findings
from archival.workflow.queues import queue, queue_rows
from archival.workflow.state import work_state
from records.access import Viewer, paths
from records.cataloguing.protection_events import ConsentNeeded
from records.cataloguing.refusals import Refused
from records.format.status import DRAFT, REVIEW, Status
from records.history.messages import announce
from records.models import Record
from records.models.bulk import chunks
from records.web import own_record, staff_required, viewer_for

PAGE_SIZE = 50
_UNITS_LISTED = 50


class RemarkForm(forms.Form):
    """What the reviewer says on sending a record back."""

    remark = forms.CharField(
        label=_("What should be changed?"),
        help_text=_("Only the staff of your institution see this remark."),
        max_length=5000,
        widget=forms.Textarea({"rows": 5, "autofocus": True}),
    )


@staff_required
@require_safe
def review_queue(request: HttpRequest) -> HttpResponse:
    """List what is up for review, or with `show=draft` the drafts."""
    viewer = viewer_for(request)
    status: Status = DRAFT if request.GET.get("show") == DRAFT else REVIEW
    page = Paginator(queue(viewer, status), PAGE_SIZE).get_page(request.GET.get("page"))
    context = {
        "status": status,
        "page": page,
        "rows": queue_rows(viewer, status, page),
        "in_review": queue(viewer, REVIEW).count(),
        "drafts": queue(viewer, DRAFT).count(),
    }
    return render(request, "workflow/queue.html", context)


@staff_required
@require_http_methods(["GET", "HEAD", "POST"])
def hand_in(request: HttpRequest, number: int) -> HttpResponse:
    """Show the drafts of a subtree with their open findings. A POST hands them in."""
    viewer, record = viewer_for(request), own_record(request, number)
    if request.method != "POST":
        units = operations.units_of(viewer, number, [DRAFT])
        return render(request, "workflow/hand_in.html", _context(viewer, record, units))
    numbers, change_set = operations.hand_in(viewer, number)
    if count := len(numbers):
        done = ngettext(
            "%(count)s unit is handed in for review.",
            "%(count)s units are handed in for review.",
            count,
        )
        announce(request, done % _counted(count), change_set)
    else:
        messages.info(request, gettext("There is no draft here to hand in."))
    return redirect(record)


@staff_required
@require_http_methods(["GET", "HEAD", "POST"])
def send_back(request: HttpRequest, number: int) -> HttpResponse:
    """Ask for a remark. A POST sends the unit back with it, and the units below that wait too."""
    viewer, record = viewer_for(request), _reviewed_record(request, number)
    form = RemarkForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            numbers, change_set = operations.send_back(viewer, number, form.cleaned_data["remark"])
        except Refused as refusal:
            form.add_error(None, str(refusal))
        else:
            done = ngettext(
                "%(count)s unit is sent back, with your remark.",
                "%(count)s units are sent back, with your remark.",
                len(numbers),
            )
            announce(request, done % _counted(len(numbers)), change_set)
            return redirect(record)
    context = {
        "record": record,
        "path": paths(viewer, [number])[number],
        "form": form,
        "below": work_state(viewer, record).in_review - 1 if record.work_status == REVIEW else 0,
    }
    return render(request, "workflow/send_back.html", context)


@staff_required
@require_http_methods(["GET", "HEAD", "POST"])
def publish(request: HttpRequest, number: int) -> HttpResponse:
    """Show a subtree's open findings and what would become public. A POST with the tick publishes.

    `only=review` in the query leaves out the drafts that have not been handed in.
    """
    viewer, record, problem = viewer_for(request), _reviewed_record(request, number), ""
    only_review = request.GET.get("only") == REVIEW
    statuses: Sequence[Status] = [REVIEW] if only_review else operations.UNPUBLISHED
    if request.method == "POST":
        reveal, seen = consent_of(request), request.POST.get("seen")
        try:
            outcome = operations.publish(viewer, number, statuses, reveal=reveal, seen=seen)
        except ConsentNeeded:
            problem = gettext("Nothing is published yet. Check the list, and confirm it.")
        except Refused as refusal:
            problem = str(refusal)
        else:
            _announce_published(request, outcome)
            return redirect(record)
    units = operations.publishable(viewer, number, statuses)
    context = _context(viewer, record, units)
    context |= {
        "problem": problem,
        "only_review": only_review,
        "state": work_state(viewer, record),
        "falls": operations.publishing_falls(viewer, units),
        "seen": operations.versions_digest(units),
        "draft_above": next((unit for unit in context["path"] if unit.work_status), None),
    }
    return render(request, "workflow/publish.html", context)


def _reviewed_record(request: HttpRequest, number: int) -> Record:
    record = own_record(request, number)
    if not viewer_for(request).may_publish(record):
        raise PermissionDenied(operations.not_a_reviewer())
    return record


def _context(viewer: Viewer, record: Record, units: Sequence[Record]) -> dict[str, Any]:
    return {
        "record": record,
        "path": paths(viewer, [record.number])[record.number],
        "count": len(units),
        "counts": Counter(unit.work_status for unit in units),
        "units": units[:_UNITS_LISTED],
        "unlisted": max(len(units) - _UNITS_LISTED, 0),
        "findings": open_findings(viewer, units),
    }


def _announce_published(request: HttpRequest, outcome: operations.Outcome) -> None:
    if not (count := len(outcome.numbers)):
        messages.info(request, gettext("Everything here is published."))
        return
    text = ngettext("%(count)s unit is published.", "%(count)s units are published.", count)
    sentences = [text % _counted(count)]
    hidden = Record.objects.filter(is_public=False)
    if left := sum(hidden.filter(number__in=chunk).count() for chunk in chunks(outcome.numbers)):
        text = ngettext(
            "%(count)s stays hidden from the public, by its own fields or by a unit above.",
            "%(count)s stay hidden from the public, by their own fields or by a unit above.",
            left,
        )
        sentences.append(text % _counted(left))
    announce(request, " ".join(sentences), outcome.change_set)


def _counted(count: int) -> dict[str, str]:
    return {"count": number_format(count, force_grouping=True)}
