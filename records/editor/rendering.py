"""Rendering a worksheet's rows as HTML, for the form view or the text view."""

import re
from functools import lru_cache
from html import escape
from typing import Literal, NamedTuple

from django.template.loader import render_to_string
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from records.editor.forms import FieldForm, packed_code
from records.editor.keys import COMMANDS
from records.editor.worksheet import Worksheet, WorksheetRow, typeable
from records.format.description import Edition, Field
from records.format.editions import definition

ViewMode = Literal["form", "text"]

AREAS = {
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
_LARGE = 80  # from this many rows on, the browser lays out only those in view
_INDENTATION = re.compile(r">\s*\n\s*<")
_PLACEHOLDER = re.compile("__(row|code[0-9]+|text[0-9]+)__")


class FormArea(NamedTuple):
    """One section of the form view, such as "Identity", with the HTML of its rows."""

    key: str
    name: object
    rows: SafeString
    shown: bool


def render_worksheet(worksheet: Worksheet, edition: Edition, view: ViewMode) -> SafeString:
    """Return the HTML of all rows. The form view groups them by the areas of ISAD(G)."""
    if view == "text":
        return render_to_string("editor/text.html", {"text": worksheet.text})
    by_area: dict[str, list[str]] = {key: [] for key in AREAS}
    for row in worksheet.rows:
        entry = definition(edition).of(row.field)
        by_area[entry.area if entry else "control"].append(_render_row(edition, row))
    manuscript = any(f.tag == "LDR" and f.value[6:7] in _MANUSCRIPTS for f in worksheet.fields)
    areas = [
        FormArea(
            key,
            AREAS[key],
            mark_safe("".join(rows)),
            bool(rows or manuscript or key != "codicology"),
        )
        for key, rows in by_area.items()
    ]
    order = " ".join(str(row.key) for row in worksheet.rows)
    context = {
        "areas": areas,
        "order": order,
        "commands": COMMANDS,
        "large": len(worksheet.rows) > _LARGE,
    }
    return render_to_string("editor/form/areas.html", context)


def _render_row(edition: Edition, row: WorksheetRow) -> str:
    """Return the HTML of one row of the form view.

    Rendering a Django form is slow. So rows with the same tag, indicators and subfield codes share
    cached HTML, and only its placeholders are filled in.
    """
    field = row.field
    values = {"row": str(row.key)}
    for at, (code, text) in enumerate(field.subfields):
        values[f"code{at}"] = packed_code(code, text)
        values[f"text{at}"] = escape(typeable(text))
    shape = field.with_subfields((code, "") for code, _text in field.subfields)
    return _PLACEHOLDER.sub(
        lambda placeholder: values.get(placeholder[1], placeholder[0]),
        _row_html(edition, shape, get_language()),
    )


@lru_cache(maxsize=2048)
def _row_html(edition: Edition, field: Field, _language: str) -> str:
    """Render a row with placeholders for its key and texts. `_language` is only a cache key."""
    places = range(len(field.subfields))
    codes, texts = ([f"__{part}{at}__" for at in places] for part in ("code", "text"))
    return _rendered(FieldForm(edition, field, "__row__", codes, texts))


def render_blank_row(edition: Edition, field: Field) -> str:
    """Return an empty row for the script to copy. The script replaces `__row__` with a new key."""
    codes = [packed_code(*subfield) for subfield in field.subfields]
    return _rendered(FieldForm(edition, field, "__row__", codes, [""] * len(codes)))


def _rendered(form: FieldForm) -> str:
    html = render_to_string("editor/form/row.html", {"form": form})
    return _INDENTATION.sub("><", html).strip()
