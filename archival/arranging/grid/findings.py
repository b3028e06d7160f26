"""The findings of a grid, and those checks that new rows and stored units share."""

from collections import Counter
from collections.abc import Collection, Hashable, Iterator, Mapping
from typing import Literal, NamedTuple, TypeVar

from django.utils.translation import gettext

from records.access import Viewer
from records.cataloguing.refusals import worded
from records.files.units import SUPPLIED
from records.format import facts
from records.format.description import Description, format_number
from records.format.findings import Severity
from records.format.relations import relation_finding
from records.format.sorting import natural_key
from records.models import Record, Shelfmark
from records.models.bulk import chunks

# A note only says what saving will do.
Weight = Severity | Literal["note"]
Row = TypeVar("Row", bound=Hashable)


class CellFinding(NamedTuple):
    """A finding at its cell: in the new `row`, or in the row of the stored `unit`.

    `column` is None if it concerns the whole row. If somebody else has changed the cell, `theirs`
    is the version that has their text, and the user must choose.
    """

    row: int | None
    column: int | None
    severity: Weight
    text: str
    unit: int | None = None
    theirs: int | None = None


def unassigned_column() -> str:
    return gettext("Choose a field for this column.")


def stray_date(description: Description, parent: Record | None) -> str:
    """Return a warning if the unit's date lies outside its parent's, and else an empty string."""
    span = facts.date_span(description)
    if span is None or parent is None or parent.earliest is None or parent.latest is None:
        return ""
    if span.lies_outside(parent.earliest, parent.latest):
        return gettext("The date of this unit lies outside its parent’s.")
    return ""


def shared_shelfmarks(
    viewer: Viewer, rows: Mapping[Row, Description], giving_up: Collection[int]
) -> Iterator[tuple[Row, str]]:
    """Yield a warning for each row whose shelfmark a stored record or another row has too.

    `giving_up` are the stored records that get another shelfmark along with these. A row may have
    the shelfmark of the unit above it.
    """
    marks = {
        row: (natural_key(shelfmark.text), shelfmark.archive)
        for row, description in rows.items()
        if (shelfmark := facts.active_shelfmark(description)) and shelfmark.text
        if not (description.all("773") or shelfmark.text in SUPPLIED)
    }
    stored = Shelfmark.objects.filter(viewer.sees("record__"), kind="active")
    held = {
        (key, archive, number)
        for chunk in chunks({key for key, _ in marks.values()})
        for key, archive, number in stored.filter(key__in=chunk).values_list(
            "key", "archive", "record"
        )
        if number not in giving_up
    }
    holders = {(key, archive): number for key, archive, number in sorted(held, reverse=True)}
    marks = {
        row: mark
        for row, mark in marks.items()
        if (*mark, facts.parent_number(rows[row])) not in held
    }
    counts = Counter(marks.values())
    for row, mark in marks.items():
        if mark in holders:
            target = format_number(holders[mark])
            yield (
                row,
                worded(relation_finding("shelfmark-in-use", "852", "", target=target).message),
            )
        elif counts[mark] > 1:
            yield row, gettext("Another row has this shelfmark too. Check that it is meant.")
