"""The HTML of the two views."""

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
from records.editor.worksheet import Row, Worksheet, typeable
from records.format.description import Edition, Field
from records.format.editions import definition

View = Literal["form", "text"]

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
_GAP = re.compile("__(row|code[0-9]+|text[0-9]+)__")


class Area(NamedTuple):
    key: str
    name: object
    rows: SafeString
    shown: bool


def draw(worksheet: Worksheet, edition: Edition, view: View) -> SafeString:
    if view == "text":
        return render_to_string("editor/text.html", {"text": worksheet.text})
    drawn: dict[str, list[str]] = {key: [] for key in AREAS}
    for row in worksheet.rows:
        entry = definition(edition).of(row.field)
        drawn[entry.area if entry else "control"].append(draw_row(edition, row))
    manuscript = any(f.tag == "LDR" and f.value[6:7] in _MANUSCRIPTS for f in worksheet.fields)
    areas = [
        Area(
            key,
            AREAS[key],
            mark_safe("".join(rows)),
            bool(rows or manuscript or key != "codicology"),
        )
        for key, rows in drawn.items()
    ]
    order = " ".join(str(row.key) for row in worksheet.rows)
    context = {
        "areas": areas,
        "order": order,
        "commands": COMMANDS,
        "large": len(worksheet.rows) > _LARGE,
    }
    return render_to_string("editor/form/areas.html", context)


def draw_row(edition: Edition, row: Row) -> str:
    """Rendering a form is slow, so rows of one shape share it and only fill its gaps."""
    field = row.field
    fillings = {"row": str(row.key)}
    for at, (code, text) in enumerate(field.subfields):
        fillings[f"code{at}"] = packed_code(code, text)
        fillings[f"text{at}"] = escape(typeable(text))
    shape = field.with_subfields((code, "") for code, _text in field.subfields)
    return _GAP.sub(
        lambda gap: fillings.get(gap[1], gap[0]), _shape(edition, shape, get_language())
    )


@lru_cache(maxsize=2048)
def _shape(edition: Edition, field: Field, _language: str) -> str:
    places = range(len(field.subfields))
    codes, texts = ([f"__{part}{at}__" for at in places] for part in ("code", "text"))
    return _rendered(FieldForm(edition, field, "__row__", codes, texts))


def draw_blank(edition: Edition, field: Field) -> str:
    """A row for the page to copy. It puts a number of its own for `__row__`."""
    codes = [packed_code(*subfield) for subfield in field.subfields]
    return _rendered(FieldForm(edition, field, "__row__", codes, [""] * len(codes)))


def _rendered(form: FieldForm) -> str:
    html = render_to_string("editor/form/row.html", {"form": form})
    return _INDENTATION.sub("><", html).strip()
