"""The one way to ask for a unit: by words of its title, its shelfmark or its system number.

A form gives its field a `UnitInput`, cleans it with `typed_unit`, and includes
`editor/pickers.html`. The editor's F3 shows the same `unit_options` in its own dialog.
"""

from django import forms
from django.urls import reverse_lazy
from django.utils.text import format_lazy
from django.utils.translation import gettext, gettext_lazy

from records.access import Viewer, paths
from records.format import levels
from records.format.description import parse_number
from records.format.excerpts import excerpt
from records.format.sorting import fold
from records.models import Record
from records.search.searching import find_units

_LISTED, _SEARCHED, _NAMED_IN_ERROR = 20, 60, 5


class UnitInput(forms.TextInput):
    """A text box that offers units while the user types. With `own`, only those they may change."""

    def __init__(self, own: bool = False) -> None:
        source = format_lazy("{}{}", reverse_lazy("pick-unit"), "?own=1" if own else "")
        hint = gettext_lazy("Title, shelfmark or system number")
        super().__init__(
            {
                "data-picker": "unit",
                "data-options": source,
                "placeholder": hint,
                "autocomplete": "off",
            }
        )


def unit_options(
    viewer: Viewer, text: str, own: bool = False, outside: int | None = None
) -> list[dict[str, str]]:
    """Return the units that match `text`, or without any the user's latest.

    `outside` leaves out that record and all below it.
    """
    units = _matching(viewer, text, own) if text.strip() else _latest(viewer)
    above = paths(viewer, [unit.number for unit in units])
    options = []
    for unit in units:
        line = [*above[unit.number], unit]
        if all(each.number != outside for each in line):
            top = line[0].shown_title if len(line) > 1 else ""
            note = " · ".join(filter(None, (unit.level_label, unit.shelfmark, top)))
            options.append({"number": unit.sys, "name": unit.caption, "note": note})
    return options


def typed_unit(viewer: Viewer, text: str, own: bool = False) -> str:
    """Return the system number for a shelfmark or title that was typed and not chosen.

    A number comes back as it is. Text that names no unit, or several, is a `ValidationError`.
    """
    if not text or text.isdigit():
        return text
    units = _matching(viewer, text, own)
    exact = [unit for unit in units if _is_named(unit, text)]
    if len(exact) == 1:
        return exact[0].sys
    if not units:
        message = gettext("No unit matches “%(text)s”.")
        raise forms.ValidationError(message % {"text": excerpt(text)})
    named = (
        " ".join(filter(None, (unit.sys, unit.shelfmark, excerpt(unit.caption))))
        for unit in (exact or units)[:_NAMED_IN_ERROR]
    )
    message = gettext("Choose a unit from the list, or enter its system number: %(units)s")
    raise forms.ValidationError(message % {"units": "; ".join(named)})


def _matching(viewer: Viewer, text: str, own: bool) -> list[Record]:
    """Order the hits by how well they are named, and then the higher levels first."""
    found = find_units(viewer, text, _SEARCHED)
    units = [unit for unit in found if not own or viewer.is_staff_of(unit.institution_id)]
    number, words = parse_number(text), fold(text).split()
    units.sort(
        key=lambda unit: (
            unit.number != number,
            not _is_named(unit, text),
            not all(word in fold(f"{unit.caption} {unit.shelfmark}") for word in words),
            levels.BY_NAME.get(unit.level, levels.ITEM).rank,
        )
    )
    return units[:_LISTED]


def _is_named(unit: Record, text: str) -> bool:
    typed, *names = (
        "".join(fold(each).split()) for each in (text, unit.shelfmark, unit.shown_title)
    )
    return typed in names


def _latest(viewer: Viewer) -> list[Record]:
    latest = viewer.own_records().filter(revisions__change_set__user=viewer.user_id)
    return list(dict.fromkeys(latest.order_by("-revisions__change_set")[:_LISTED]))
