"""The editor's pages: editing a record, starting a new one, unsaved work, and templates."""

import logging
from dataclasses import replace
from typing import cast, get_args
from uuid import UUID

from django.contrib import messages
from django.core.exceptions import BadRequest
from django.db import OperationalError
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import get_language, gettext, gettext_lazy
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from records.access import paths, show
from records.cataloguing.refusals import worded
from records.editor import drafts, new_record, next_record
from records.editor.conflicts import side_by_side
from records.editor.following import in_step
from records.editor.merging import ConflictChoice
from records.editor.models import RecordTemplate
from records.editor.page import (
    EditorPage,
    PageForm,
    institutions_for,
    own_or_none,
    read_page,
    usual_view,
)
from records.editor.page_rendering import render_editor
from records.editor.protection import notices
from records.editor.saving import Conflicted, NotSaved, Saved, save_page, with_choices
from records.editor.sources import SourceRecord
from records.editor.templates import templates_for
from records.editor.worksheet import Worksheet
from records.format.description import Description, format_number, parse_number
from records.format.editions import definition
from records.format.labels import RoleNames
from records.models import Record
from records.models.level_labels import stored_role_names
from records.web import changeable_record, own_record, staff_required, viewer_for, visible_record

_COMMON_TAGS = ("046", "260", "264", "300", "490", "593", "906")
_ORPHANED = gettext_lazy(
    "The record that this was typed for has been deleted, or now belongs to another institution."
    " Saving will make a new record."
)

logger = logging.getLogger(__name__)


@staff_required
@require_http_methods(["GET", "HEAD", "POST"])
def edit(request: HttpRequest, number: int) -> HttpResponse:
    """Show a record in the editor, or save it. A POST with `seen` comes from the conflict page.

    The editor's tree links here with `or=show`, since it also has units that the user cannot edit.
    """
    viewer = viewer_for(request)
    if request.method != "POST" and "or" in request.GET and not _may_edit(request, number):
        return redirect("record", number)
    if request.method != "POST":
        record = changeable_record(request, number)
        page = _page_of(request, record.description, record)
        return render_editor(request, replace(page, record=record, version=record.version))
    if own_or_none(viewer, number) is None:
        return _orphaned(request, number)
    page = read_page(request)
    if page.description.number != number:
        raise BadRequest
    if seen := parse_number(request.POST.get("seen", "")):
        page = (
            with_choices(replace(page, view=usual_view(request)), seen, _choices(request)) or page
        )
        if "review" in request.POST:
            drafts.save_draft(viewer, page)
            return render_editor(request, page)
    return _save(request, page)


def _may_edit(request: HttpRequest, number: int) -> bool:
    viewer = viewer_for(request)
    record = own_or_none(viewer, number)
    return record is not None and viewer.may_change(record)


def _orphaned(request: HttpRequest, number: int) -> HttpResponse:
    """Answer typing for a record that is not the user's now. If it was, it must not be lost."""
    viewer, form = viewer_for(request), PageForm(request.POST)
    if not form.is_valid() or form.cleaned_data["number"] != number:
        own_record(request, number)
    page = read_page(request)
    has_draft = drafts.all_drafts_of(viewer).filter(token=page.token).exists()
    was_opened = form.cleaned_data["institutions"] and page.is_open_to(viewer)
    if not (has_draft or was_opened or (page.source and page.source.record)):
        own_record(request, number)
    drafts.save_draft(viewer, page)
    if not page.is_open_to(viewer):
        return _withheld(request)
    return render_editor(request, page, str(_ORPHANED))


def _withheld(request: HttpRequest) -> HttpResponse:
    return render(request, "site/refused.html", {"reason": drafts.WITHHELD}, status=403)


@staff_required
@require_http_methods(["GET", "HEAD", "POST"])
def new(request: HttpRequest) -> HttpResponse:
    """Start a new record, or save one.

    `after`, `copy` or `template` in the query says what it starts from. Without any of them, the
    page lists the templates that fit below `parent`.
    """
    viewer = viewer_for(request)
    if request.method == "POST":
        page = read_page(request)
        if page.record:
            raise BadRequest
        if not page.is_open_to(viewer):
            drafts.save_draft(viewer, page)
            return _withheld(request)
        return _save(request, page)
    if "after" in request.GET:
        before = own_record(request, _number(request, "after"))
        boxes, pinned = (request.GET.get(name, "") for name in ("boxes", "pinned"))
        start = next_record.sibling_after(before, boxes, pinned)
        return render_editor(request, _page_of(request, start, before))
    if "copy" in request.GET:
        return _open_copy(request, visible_record(request, _number(request, "copy")))
    parent = (
        visible_record(request, _number(request, "parent")) if request.GET.get("parent") else None
    )
    offered = templates_for(viewer).filter(edition=new_record.edition_below(parent))
    if "template" in request.GET:
        template = get_object_or_404(offered, pk=_number(request, "template"))
        start = new_record.from_template(viewer, template, parent)
        return render_editor(request, _page_of(request, start, parent))
    roles = stored_role_names()
    context = {
        "parent": parent,
        "path": [*paths(viewer, [parent.number])[parent.number], parent] if parent else (),
        "templates": [
            (t, _field_names(t, roles)) for t in offered if new_record.fits_below(t, parent)
        ],
        "drafts": drafts.drafts_of(viewer).count(),
    }
    return render(request, "editor/new.html", context)


def _number(request: HttpRequest, name: str) -> int:
    number = parse_number(request.GET.get(name, ""))
    if number is None:
        raise Http404
    return number


def _choices(request: HttpRequest) -> list[ConflictChoice]:
    choices: list[ConflictChoice] = []
    while (choice := request.POST.get(f"choice-{len(choices)}")) in get_args(ConflictChoice):
        choices.append(cast(ConflictChoice, choice))
    return choices


def _field_names(template: RecordTemplate, roles: RoleNames) -> list[str]:
    """Return the names of a template's fields, without those that nearly every record has."""
    start = template.description
    telling = [
        field
        for field in start
        if (entry := definition(start.edition).of(field))
        and not (entry.mandatory or entry.control or field.tag in _COMMON_TAGS)
    ]
    return list(dict.fromkeys(_names_of(start.with_fields(telling), roles)))


def _names_of(description: Description, roles: RoleNames) -> list[str]:
    entries = ((field, definition(description.edition).of(field)) for field in description)
    return [
        roles.name_of(field, entry).text(get_language()) if entry else field.tag
        for field, entry in entries
    ]


def _page_of(request: HttpRequest, start: Description, basis: Record | None) -> EditorPage:
    """Return a fresh page with these fields, which are derived from those of `basis`."""
    page = EditorPage(
        Worksheet.of(start),
        start.edition,
        usual_view(request),
        institutions=institutions_for(viewer_for(request), basis),
        pinned=" ".join(next_record.heads_in(request.GET.get("pinned", ""))),
    )
    if start.number:
        return replace(page, written=in_step(start))
    return page.with_following(in_step(page.description, or_blank=True))


def _open_copy(request: HttpRequest, original: Record) -> HttpResponse:
    viewer = viewer_for(request)
    page = _page_of(request, new_record.copy_of(viewer, original), original)
    if viewer.is_staff_of(original.institution_id):
        page = replace(page, source=SourceRecord(original, original.version))
    if left_out := [f for f in show(viewer, original) if new_record.is_of_one_item(f)]:
        names = _names_of(page.description.with_fields(left_out), stored_role_names())
        notice = gettext("Left out, because it belongs to the original alone: %(fields)s.")
        messages.info(request, notice % {"fields": ", ".join(dict.fromkeys(names))})
    if not original.is_public:
        notice = gettext("The original is hidden. So is the copy, even if you put it elsewhere.")
        messages.info(request, notice)
    return render_editor(request, page)


def _save(request: HttpRequest, page: EditorPage) -> HttpResponse:
    """Save the page. If the database fails, show the typing again instead of an error page."""
    try:
        return _try_saving(request, page)
    except OperationalError:
        logger.exception("A record could not be saved")
        reason = gettext(
            "The database did not take the record: it is busy, or its disk is full. Your typing"
            " is still here. Save again in a moment, or tell an administrator."
        )
        response = render_editor(request, page, reason)
        response.status_code = 503
        return response


def _try_saving(request: HttpRequest, page: EditorPage) -> HttpResponse:
    viewer = viewer_for(request)
    match save_page(viewer, page):
        case NotSaved(next_page, reason):
            if next_page.token != page.token:
                drafts.discard(viewer, page)
            drafts.save_draft(viewer, next_page)
            return render_editor(request, replace(next_page, attempted=True), reason)
        case Conflicted() as conflicted:
            drafts.save_draft(viewer, page)
            return _conflict_page(request, page, conflicted)
        case Saved() as saved:
            drafts.discard(viewer, page)
            _announce_saved(request, page, saved)
            if request.POST.get("then") == "next":
                return redirect(next_record.next_address(viewer, page, saved.number))
            if (step := request.POST.get("then", "")) in ("hand-in", "publish"):
                return redirect(step, saved.number)
            return redirect("record", saved.number)


def _conflict_page(request: HttpRequest, page: EditorPage, conflicted: Conflicted) -> HttpResponse:
    record = cast(Record, page.record)
    context = {
        "page": page,
        "page_form": PageForm.of(page),
        "seen": conflicted.version,
        "then": request.POST.get("then", ""),
        "change": record.revisions.get(version=conflicted.version).change_set,
        "conflicts": [
            side_by_side(page.edition, conflict) for conflict in conflicted.merge_result.conflicts
        ],
    }
    return render(request, "editor/conflicts.html", context, status=409)


def _announce_saved(request: HttpRequest, page: EditorPage, saved: Saved) -> None:
    number = {"number": format_number(saved.number)}
    messages.success(request, gettext("Record %(number)s is saved.") % number)
    if saved.merged:
        merged = gettext(
            "It had been changed in the meantime. Those changes and yours are both kept."
        )
        messages.info(request, merged)
    if page.date_note:
        messages.info(request, worded(page.date_note))
    for sentence in notices(page, saved.number, saved.events):
        messages.warning(request, sentence)


@staff_required
@require_safe
def draft_list(request: HttpRequest) -> HttpResponse:
    viewer = viewer_for(request)
    found = drafts.drafts_of(viewer).defer("text")
    withheld = drafts.all_drafts_of(viewer).count() - len(found)
    return render(request, "editor/drafts.html", {"drafts": found, "withheld": withheld})


@staff_required
@require_safe
def resume(request: HttpRequest, token: UUID) -> HttpResponse:
    """Open a draft in the editor."""
    viewer = viewer_for(request)
    draft = drafts.drafts_of(viewer).filter(token=token).first()
    if draft is None and drafts.all_drafts_of(viewer).filter(token=token).exists():
        return _withheld(request)
    if draft is None:  # where the browser's Back button leads after saving
        messages.info(request, gettext("That typing has been saved or discarded."))
        return redirect("drafts")
    page = drafts.resumed(viewer, draft, usual_view(request))
    return render_editor(
        request, page, str(_ORPHANED) if draft.record_id and not page.record else ""
    )


@staff_required
@require_POST
def discard(request: HttpRequest, token: UUID) -> HttpResponse:
    """Delete a draft, and go to the local address in `next`."""
    drafts.drafts_of(viewer_for(request)).filter(token=token).delete()
    target = request.POST.get("next", "")
    local = target.startswith("/") and url_has_allowed_host_and_scheme(target, None)
    return redirect(target if local else "drafts")


@staff_required
@require_POST
def delete_template(request: HttpRequest, pk: int) -> HttpResponse:
    own = templates_for(viewer_for(request)).exclude(institution=None)
    template = get_object_or_404(own, pk=pk)
    template.delete()
    messages.success(request, gettext("The template “%(name)s” is deleted.") % {"name": template})
    return redirect("record-new")
