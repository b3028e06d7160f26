"""Rendering a worksheet's rows as HTML, for the form view or the text view."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from html import escape
from typing import Literal, NamedTuple

from django.template.loader import render_to_string
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from records.editor.forms import FieldForm, packed_code
from records.editor.keys import COMMANDS
from records.editor.term_names import TermNames
from records.editor.worksheet import Worksheet, WorksheetRow, typeable
from records.format import facts
from records.format.description import Edition, Field
from records.format.editions import definition
from records.format.labels import RoleNames, role_names
from records.format.vocabulary import Vocabularies

ViewMode = Literal["form", "text"]

AREAS = {
    "correspondents": _("Writer and addressee"),
    "identity": _("Identity"),
    "context": _("Context"),
    "content": _("Content and structure"),
    "codicology": _("Codicology"),
    "access": _("Access and use"),
    "allied": _("Allied materials"),
    "notes": _("Notes"),
    "headings": _("Names and subjects"),
    "control": _("Codes and control"),
}
_MANUSCRIPTS = ("t", "d", "f")  # in leader/06
_MAIN_ENTRIES = ("100", "110")
_LARGE = 80  # from this many rows on, the browser lays out only those in view
_INDENTATION = re.compile(r">\s*\n\s*<")
_PLACEHOLDER = re.compile("__(row|code[0-9]+|text[0-9]+)__")


class FormArea(NamedTuple):
    """One section of the form view, such as "Identity", with the HTML of its rows."""

    key: str
    name: object
    rows: SafeString
    shown: bool


def render_worksheet(
    worksheet: Worksheet, edition: Edition, view: ViewMode, vocabularies: Vocabularies
) -> SafeString:
    """Return the HTML of all rows. The form view groups them by the areas of ISAD(G)."""
    if view == "text":
        return render_to_string("editor/text.html", {"text": worksheet.text})
    by_area: dict[str, list[str]] = {key: [] for key in AREAS}
    rendered = render_rows(worksheet.rows, edition, vocabularies)
    for area, html in zip(_areas_of(worksheet.fields, edition), rendered, strict=True):
        by_area[area].append(html)
    manuscript = any(f.tag == "LDR" and f.value[6:7] in _MANUSCRIPTS for f in worksheet.fields)
    is_letter = bool(by_area["correspondents"])
    if_empty = {"correspondents": False, "codicology": manuscript and not is_letter}
    areas = [
        FormArea(key, AREAS[key], mark_safe("".join(rows)), bool(rows) or if_empty.get(key, True))
        for key, rows in by_area.items()
    ]
    order = " ".join(str(row.key) for row in worksheet.rows)
    context = {
        "areas": areas,
        "order": order,
        "language": get_language(),
        "commands": COMMANDS,
        "large": len(worksheet.rows) > _LARGE,
    }
    return render_to_string("editor/form/areas.html", context)


def _areas_of(fields: Sequence[Field], edition: Edition) -> list[str]:
    """Return the area of each field. Fields that are filled in together stand together.

    So a letter starts with writer and addressee, and a codex has its support beside the note on it.
    """
    entries = [definition(edition).of(field) for field in fields]
    areas: list[str] = [entry.area if entry else "control" for entry in entries]
    addressees = [field.tag[0] in "79" and "rcp" in facts.relators(field) for field in fields]
    is_letter, is_codex = any(addressees), "codicology" in areas
    for at, field in enumerate(fields):
        if addressees[at] or (is_letter and field.tag in _MAIN_ENTRIES):
            areas[at] = "correspondents"
        elif is_codex and field.tag == "340":
            areas[at] = "codicology"
    return areas


def render_rows(
    rows: Iterable[WorksheetRow], edition: Edition, vocabularies: Vocabularies
) -> list[str]:
    """Return the HTML of each row in the form view."""
    terms, roles = TermNames(edition, vocabularies, get_language()), role_names(vocabularies)
    return [_render_row(edition, roles, terms, row) for row in rows]


def _render_row(edition: Edition, roles: RoleNames, terms: TermNames, row: WorksheetRow) -> str:
    """Return the HTML of one row of the form view.

    Rendering a Django form is slow. So rows with the same tag, indicators and subfield codes share
    cached HTML, and only its placeholders are filled in.
    """
    field = row.field
    values = {"row": str(row.key)}
    for at, (code, text) in enumerate(field.subfields):
        shown = typeable(terms.shown(field, code, text))
        comes_back = terms.stored(field, code, shown) == text
        values[f"code{at}"] = packed_code(code, "" if comes_back else text)
        values[f"text{at}"] = escape(shown)
    shape = field.with_subfields((code, "") for code, _text in field.subfields)
    return _PLACEHOLDER.sub(
        lambda placeholder: values.get(placeholder[1], placeholder[0]),
        _row_html(edition, roles, shape, get_language()),
    )


@lru_cache(maxsize=2048)
def _row_html(edition: Edition, roles: RoleNames, field: Field, _language: str) -> str:
    """Render a row with placeholders for its key and texts. `_language` is only a cache key."""
    places = range(len(field.subfields))
    codes, texts = ([f"__{part}{at}__" for at in places] for part in ("code", "text"))
    return _rendered(FieldForm(edition, roles, field, "__row__", codes, texts))


def render_blank_row(edition: Edition, roles: RoleNames, field: Field) -> str:
    """Return an empty row for the script to copy. The script replaces `__row__` with a new key."""
    codes = [packed_code(code) for code, _text in field.subfields]
    return _rendered(FieldForm(edition, roles, field, "__row__", codes, [""] * len(codes)))


def _rendered(form: FieldForm) -> str:
    html = render_to_string("editor/form/row.html", {"form": form})
    return _INDENTATION.sub("><", html).strip()
