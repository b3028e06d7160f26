"""The pages for one record's history, comparing and restoring versions, and deleted records."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple
from uuid import uuid4

from django import forms
from django.contrib import messages
from django.core.exceptions import BadRequest
from django.core.paginator import Paginator
from django.db.models import F, Q
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext, ngettext
from django.views.decorators.http import require_http_methods, require_safe

from records.access import Viewer, paths
from records.cataloguing.comparing import shown_differences
from records.cataloguing.locking import locked
from records.cataloguing.protection_notices import protection_summary
from records.cataloguing.refusals import AlreadyDone, Refused
from records.cataloguing.repeats import token_for
from records.cataloguing.versions import version_of
from records.format.description import parse_number
from records.format.differences import FieldDifference
from records.history import restoring
from records.history.journal.entries import entries
from records.models import Record, Revision
from records.web import ConsentField, own_record, staff_required, viewer_for

_VERSIONS_A_PAGE = 20
_DELETIONS_A_PAGE = 50


class VersionChange(NamedTuple):
    """One revision in a record's history, with the fields that it changed."""

    revision: Revision
    differences: list[FieldDifference]
    note: str  # of its change set, if the viewer may read that


class RestoreForm(forms.Form):
    """The confirmation of a restore, with the keyword arguments of `restoring.restore`."""

    token = forms.UUIDField(widget=forms.HiddenInput)
    seen = forms.IntegerField(widget=forms.HiddenInput)
    reveal = ConsentField()
    with_below = forms.BooleanField(required=False)


def _record(request: HttpRequest, number: int) -> Record:
    own = restoring.with_history(viewer_for(request)).select_related("content")
    return own.filter(number=number).first() or own_record(request, number)


def _revision(record: Record, version: int | None) -> Revision:
    if version is None or not 1 <= version <= record.version:
        raise Http404
    return get_object_or_404(record.revisions.select_related("change_set"), version=version)


def _page(
    request: HttpRequest, template: str, record: Record, status: int = 200, **context: Any
) -> HttpResponse:
    path = paths(viewer_for(request), [record.number])[record.number]
    context |= {"record": record, "path": path, "is_deleted": record.state == Record.State.DELETED}
    return render(request, f"history/{template}.html", context, status=status)


def _changes(
    viewer: Viewer, record: Record, revisions: Sequence[Revision]
) -> Iterator[VersionChange]:
    """Yield what each revision changed. `revisions` are consecutive, the latest first."""
    after = version_of(record, revisions[0].version) if revisions else None
    for revision, entry in zip(
        revisions, entries(viewer, [r.change_set for r in revisions]), strict=True
    ):
        before = revision.before
        yield VersionChange(revision, shown_differences(before, after), entry.note)
        after = before


@staff_required
@require_safe
def history(request: HttpRequest, number: int) -> HttpResponse:
    record = _record(request, number)
    revisions = record.revisions.filter(version__lte=record.version).order_by("-version")
    paginator = Paginator(revisions.select_related("change_set"), _VERSIONS_A_PAGE)
    page = paginator.get_page(request.GET.get("page"))
    versions = revisions.values_list("version", "change_set__made_at", "change_set__user_name")
    changes = list(_changes(viewer_for(request), record, list(page)))
    return _page(request, "history", record, page=page, changes=changes, versions=versions)


@staff_required
@require_safe
def compare(request: HttpRequest, number: int) -> HttpResponse:
    record = _record(request, number)
    requested = (_revision(record, parse_number(request.GET.get(n, ""))) for n in ("from", "to"))
    old, new = sorted(requested, key=lambda revision: revision.version)
    found = shown_differences(
        version_of(record, old.version),
        version_of(record, new.version),
        unchanged="all" in request.GET,
    )
    return _page(request, "compare", record, old=old, new=new, differences=found)


@staff_required
@require_http_methods(["GET", "HEAD", "POST"])
def restore(request: HttpRequest, number: int, version: int) -> HttpResponse:
    """Show one version and what restoring it would change. A POST restores it."""
    viewer, record, refusal = viewer_for(request), _record(request, number), ""
    revision = _revision(record, version)
    if request.method == "POST":
        try:
            return _restored(request, number, version)
        except Refused as reason:
            refusal = str(reason)
    plan = restoring.Restoration(viewer, record, version)
    present = None if plan.brings_back or plan.changes_nothing else record.description
    return _page(
        request,
        "version",
        record,
        409 if refusal else 200,
        revision=revision,
        plan=plan,
        refusal=refusal or plan.obstacle,
        form=RestoreForm(initial={"token": uuid4(), "seen": record.version}),
        differences=shown_differences(present, plan.description) if present else (),
        fields=shown_differences(plan.description, plan.description, unchanged=True),
    )


def _restored(request: HttpRequest, number: int, version: int) -> HttpResponse:
    form = RestoreForm(request.POST)
    if not form.is_valid():
        raise BadRequest
    try:
        with locked():
            arguments, record = form.cleaned_data, _record(request, number)
            arguments["token"] = token_for(arguments["token"], str(version), record)
            count, events = restoring.restore(viewer_for(request), number, version, **arguments)
    except AlreadyDone as done:
        count, events = len(done.numbers), []
    text = gettext("Version %(number)s is restored.") % {"number": version}
    if count > 1:
        text = ngettext(
            "The record is back, with %(number)s unit below it.",
            "The record is back, with %(number)s units below it.",
            count - 1,
        ) % {"number": count - 1}
    messages.success(request, " ".join([text, *protection_summary(events)]))
    return redirect("record", number)


@staff_required
@require_safe
def deleted(request: HttpRequest) -> HttpResponse:
    """List the viewer's deleted records, searchable by title, shelfmark or system number."""
    records = restoring.with_history(viewer_for(request)).filter(state=Record.State.DELETED)
    if query := request.GET.get("q", "").replace("\0", "").strip():
        words = [Q(title__icontains=w) | Q(shelfmark__icontains=w) for w in query.split()[:10]]
        number = parse_number(query)
        records = records.filter(Q(*words) | Q(number=number) if number else Q(*words))
    rows = records.filter(revisions__version=F("version")).annotate(
        deleted_by=F("revisions__change_set__user_name")
    )
    paginator = Paginator(rows.order_by("-changed_at", "number"), _DELETIONS_A_PAGE)
    context = {"page": paginator.get_page(request.GET.get("page")), "query": query}
    return render(request, "history/deleted.html", context)
