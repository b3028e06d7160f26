"""The JSON views that the editor's script calls while a record is being typed.

The POST views receive the whole editor form, as saving does. None of them changes a record.
"""

from dataclasses import replace
from typing import Any, cast

import msgspec
from django.core.exceptions import BadRequest
from django.http import HttpRequest, JsonResponse
from django.template.loader import render_to_string
from django.utils.dateparse import parse_datetime
from django.utils.timezone import is_aware
from django.utils.translation import gettext
from django.views.decorators.gzip import gzip_page
from django.views.decorators.http import require_POST, require_safe

from records.access import as_public
from records.catalogue.display import display
from records.cataloguing.refusals import Refused, worded
from records.editor import drafts, lookups
from records.editor.format_data import format_data
from records.editor.forms import LINK_TAGS
from records.editor.live_validation import LiveValidation
from records.editor.page import EditorPage, read_page
from records.editor.rendering import ViewMode, render_rows, render_worksheet
from records.editor.templates import save_template
from records.editor.worksheet import SYSTEM_TAGS, tidy
from records.files.tagged import format_field
from records.format.conventions import DEFAULT_EDITION, conventions
from records.format.description import EDITIONS, Edition, Field, Subfield, parse_number
from records.format.editions import definition
from records.web import staff_required, viewer_for, visible_record


def _edition(request: HttpRequest) -> Edition:
    edition = request.GET.get("edition", DEFAULT_EDITION)
    if edition not in EDITIONS:
        raise BadRequest
    return edition


@staff_required
@require_safe
@gzip_page
def format_json(request: HttpRequest) -> JsonResponse:
    """Return the format's fields, vocabularies and special characters for one edition."""
    return JsonResponse(format_data(_edition(request)))


@staff_required
@require_safe
def lookup(request: HttpRequest) -> JsonResponse:
    """Return the headings, authorities or parent units that match `q`, for the F3 list."""
    query = request.GET
    entry = definition(_edition(request)).fields.get(query.get("key", ""))
    if entry is None:
        raise BadRequest
    text, number = tidy(query.get("q", ""))[:200], parse_number(query.get("number", ""))
    options = lookups.options_for(viewer_for(request), entry, query.get("code", ""), text, number)
    return JsonResponse({"options": options})


@staff_required
@require_POST
def check(request: HttpRequest) -> JsonResponse:
    """Validate what has been typed. Return the findings, and the rows that have followed it."""
    page = read_page(request)
    validation = LiveValidation(viewer_for(request), page)
    refilled = {}
    for tag in page.refilled:
        rows = [row for row in page.worksheet.rows if row.field.tag == tag]
        refilled[tag] = (
            [format_field(row.field) for row in rows]
            if page.view == "text"
            else render_rows(rows, page.edition, validation.vocabularies)
        )
    return JsonResponse(validation.report(request) | {"refilled": refilled})


@staff_required
@require_POST
def redraw(request: HttpRequest) -> JsonResponse:
    """Render the rows again: in the other view, with a mend applied, or with a look-up's choice."""
    viewer, page, sent = viewer_for(request), read_page(request), request.POST
    key = parse_number(sent.get("row", ""))
    if page.worksheet.problems:
        message = gettext("Some of the typing cannot be read. Please mend that first.")
        return _unchanged(request, page, {"row": page.worksheet.problems[0].key}, message)
    worksheet, subfield, message = page.worksheet, sent.get("subfield", ""), ""
    if "mend" in sent:
        mend = LiveValidation(viewer, page).mends.get(sent["mend"])
        if mend is None:
            message = gettext("That mend no longer fits what you have typed.")
            return _unchanged(request, page, {"row": key, "subfield": subfield}, message)
        worksheet = worksheet.with_cleaned_fields(page.opened, mend.description.fields)
        message = gettext("Done: %(mend)s") % {"mend": worded(mend.message)}
    elif key and (field := worksheet.field_at(key)):
        try:
            worksheet = worksheet.with_field(key, _with_choice(request, page, field))
        except Refused as refusal:
            return _unchanged(request, page, {"row": key, "subfield": subfield}, str(refusal))
        if "new_authority" in sent:
            message = gettext("The name is now in the authority file.")
    view = page.view if sent.get("show") not in ("form", "text") else sent["show"]
    page = replace(page, worksheet=worksheet).with_following(page.written)
    # Rendering numbers the rows from 1 again, as the lines of the text view are numbered.
    redrawn = replace(page.with_fields(page.worksheet.fields), view=cast(ViewMode, view))
    keys = [row.key for row in page.worksheet.rows if row.field.tag not in SYSTEM_TAGS]
    validation = LiveValidation(viewer, redrawn)
    return JsonResponse(
        {
            "html": render_worksheet(
                redrawn.worksheet, redrawn.edition, redrawn.view, validation.vocabularies
            ),
            "written": redrawn.written,
            "report": validation.report(request),
            "focus": {"row": keys.index(key) + 1, "subfield": subfield} if key in keys else None,
            "message": message,
        }
    )


def _unchanged(
    request: HttpRequest, page: EditorPage, focus: dict[str, Any], message: str
) -> JsonResponse:
    """Answer without new HTML, so that the page keeps its rows and shows `message`."""
    report = LiveValidation(viewer_for(request), page).report(request)
    return JsonResponse({"report": report, "focus": focus, "message": message})


def _with_choice(request: HttpRequest, page: EditorPage, field: Field) -> Field:
    """Return `field` with the parent, title, authority or heading that the user chose."""
    viewer, sent = viewer_for(request), request.POST
    entry = definition(page.edition).of(field)
    if "parent" in sent and field.tag in LINK_TAGS:
        parent = visible_record(request, parse_number(sent["parent"]) or 0)
        return lookups.with_parent(viewer, field, parent)
    if "title" in sent and entry and sent.get("code") in entry.subfields:
        return field.with_subfield(sent["code"], sent["title"])
    if "authority" in sent and entry:
        return lookups.with_authority(entry, field, tidy(sent["authority"]), page.edition)
    if "new_authority" in sent and entry:
        name = tidy(sent["new_authority"])
        return lookups.with_new_authority(viewer, entry, field, name, page.edition)
    if "heading" in sent and entry:
        try:
            heading = msgspec.json.decode(sent["heading"], type=list[Subfield])
        except msgspec.DecodeError as error:
            raise BadRequest from error
        return lookups.with_heading(entry, field, heading)
    return field


@staff_required
@require_POST
def save_draft(request: HttpRequest) -> JsonResponse:
    """Store what has been typed as the user's draft."""
    try:
        typed_at = parse_datetime(request.POST.get("typed_at", ""))
    except ValueError as error:
        raise BadRequest from error
    late = typed_at if typed_at and is_aware(typed_at) else None
    draft, changed = drafts.save_draft(viewer_for(request), read_page(request), late)
    return JsonResponse({"url": draft.get_absolute_url() if draft else "", "changed": changed})


@staff_required
@require_POST
def preview(request: HttpRequest) -> JsonResponse:
    """Return the HTML that the public would see of what has been typed."""
    page = read_page(request)
    context = {
        "concealed": LiveValidation(viewer_for(request), page).is_concealed,
        "display": display(as_public(page.description)),
    }
    return JsonResponse({"html": render_to_string("editor/preview.html", context)})


@staff_required
@require_POST
def save_as_template(request: HttpRequest) -> JsonResponse:
    """Store what has been typed as a record template of the user's institution."""
    page, name = read_page(request), " ".join(tidy(request.POST.get("name", "")).split())[:100]
    if not name or not conventions(page.edition).is_han:
        raise BadRequest
    typed = page.description.with_fields(page.worksheet.fields)
    if not page.is_open_to(viewer_for(request)):
        message = str(drafts.WITHHELD)
    elif page.worksheet.problems:
        message = gettext("Some of the typing cannot be read. Please mend that first.")
    elif save_template(viewer_for(request), name, typed):
        message = gettext("The template “%(name)s” is saved.") % {"name": name}
    else:
        message = gettext("Not saved. Enter in 852 the archive that the template is for.")
    return JsonResponse({"message": message})
