"""Rendering the whole editor page: rows, toolbar, side panel, and the settings for its script."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from records.access import paths
from records.editor import keys, next_record
from records.editor.drafts import drafts_of
from records.editor.live_validation import LiveValidation
from records.editor.page import EditorPage, PageForm
from records.editor.rendering import render_worksheet
from records.format.conventions import DEFAULT_EDITION, conventions
from records.format.description import Field
from records.web import viewer_for

_TOOLS = (
    ("addField", _("Add a field")),
    ("addSubfield", _("Add a subfield")),
    ("vocabulary", _("Terms")),
    ("headings", _("Headings")),
    ("characters", _("Characters")),
    ("preview", _("Preview")),
    ("help", _("Keys")),
)
_TEXTS = {
    "addField": _("Add a field"),
    "addFieldHint": _("Type a tag, or any word of a field’s name or of a role."),
    "addSubfield": _("Add a subfield"),
    "characters": _("Special characters"),
    "charactersHint": _(
        "Type a plain letter to see its forms. <<…>> encloses an article that does not file."
    ),
    "closedList": _("Only the terms of this list are allowed."),
    "openList": _("These are suggestions. You may also enter other words."),
    "fieldMenu": _("Repeat, move or remove"),
    "headingsHint": _("Headings in use, and the authority file."),
    "parent": _("Parent unit"),
    "parentHint": _("Type words of its title, its shelfmark or its system number."),
    "mends": _("Choose a mend"),
    "noField": _("Put the cursor into a field first."),
    "noFindings": _("There is no finding to go to."),
    "noHeadings": _("This field takes no heading and no parent unit."),
    "noMends": _("There is no mend to offer."),
    "noSubfields": _("There is no further subfield for this field."),
    "noVocabulary": _("This subfield has no list of terms."),
    "internal": _("not public"),
    "unsaved": _("Not saved"),
    "kept": _("Not saved; your typing is kept"),
    "follows": _("follows the date"),
    "followsPlace": _("follows the place"),
    "pinned": _("pinned"),
    "isPinned": _("Pinned. “Save and next” keeps this text for the next record."),
    "isUnpinned": _("No longer pinned."),
    "noPin": _("The editor fills in this field for the next record itself."),
}
_CATS_SHOWN = 5


def _url_of(page: EditorPage) -> str:
    return (
        reverse("record-edit", args=[page.record.number]) if page.record else reverse("record-new")
    )


def _action_of(page: EditorPage) -> str:
    """Return the form's address. It names the source too, which must not get lost on the way."""
    source = page.source.record if page.source else None
    return f"{_url_of(page)}?copy={source.sys}" if source else _url_of(page)


def render_editor(request: HttpRequest, page: EditorPage, refusal: str = "") -> HttpResponse:
    """Return the editor's response for `page`. `refusal` says why it was not saved."""
    viewer, record = viewer_for(request), page.record
    validation = LiveValidation(viewer, page)
    report, parent = validation.report(request), validation.parent
    fresh = request.method == "GET" and request.path == _url_of(page)
    back = record or parent
    urls = ("format", "check", "redraw", "lookup", "preview", "template")
    put_back = {"key": keys.COMMANDS["putBack"].keys[0]}
    context = {
        "page": page,
        "record": record,
        "conventions": conventions(page.edition),
        "is_default_edition": page.edition == DEFAULT_EDITION,
        "page_form": PageForm.of(page),
        "action": _action_of(page),
        "way_back": back.get_absolute_url() if back else reverse("record-new"),
        "body": render_worksheet(page.worksheet, page.edition, page.view, validation.vocabularies),
        "report": report,
        "refusal": refusal,
        "commands": keys.COMMANDS,
        "key_groups": keys.GROUPS,
        "tools": [(keys.COMMANDS[name], label) for name, label in _TOOLS],
        "other_drafts": drafts_of(viewer).filter(record=record) if record and fresh else (),
        "path": [*paths(viewer, [parent.number])[parent.number], parent]
        if parent and not record
        else (),
        "parent": parent,
        "has_next": bool(record and next_record.next_unit(viewer, record)),
        "stamps": map(_cat_line, record.description.all("CAT")[-_CATS_SHOWN:] if record else ()),
        "settings": {
            "urls": {
                **{name: reverse(f"editor-{name}") for name in urls},
                "start": request.get_full_path() if fresh else _url_of(page),
            },
            "texts": {**_TEXTS, "removed": _("Removed. %(key)s puts it back.") % put_back},
            "commands": keys.for_script(),
            "pins": {
                "never": sorted(next_record.UNPINNED_TAGS),
                "bySubfield": next_record.PINNED_BY_SUBFIELD,
            },
            "report": report,
            "focus": validation.first_error if refusal else None,
        },
    }
    return render(request, "editor/editor.html", context)


def _cat_line(cat: Field) -> str:
    """Return a CAT field, which notes one save, as "day time cataloguer"."""
    day, time = cat.get("c"), cat.get("h")
    day = f"{day[6:]}.{day[4:6]}.{day[:4]}" if len(day) == 8 else day
    time = f"{time[:2]}:{time[2:]}" if len(time) == 4 else time
    return f"{day} {time} {cat.get('a')}"
