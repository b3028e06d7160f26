"""The years that the units below a unit span, which stand in where it has no date of its own."""

from collections.abc import Iterable

from django.db.models import Q

from records.access import Viewer
from records.format.dates import DateSpan
from records.models import DatesBelow
from records.models.bulk import read_rows

# A filter for the records that say nothing of their date, not even "undated".
UNDATED = Q(date_text="", earliest=None)
_COLUMNS = ("record", "is_public", "institution", "earliest", "latest")


def dates_below(viewer: Viewer, units: Iterable[int]) -> dict[int, DateSpan]:
    """Return the years of what the viewer may see below each of these units.

    It takes one query for a page of units. One with nothing dated below it is left out.
    """
    days: dict[int, list[int]] = {}
    for number, is_public, institution, *ends in read_rows(DatesBelow, _COLUMNS, "record", units):
        if is_public or viewer.is_staff_of(institution):
            days.setdefault(number, []).extend(ends)
    return {number: _span(min(ends), max(ends)) for number, ends in days.items()}


def _span(earliest: int, latest: int) -> DateSpan:
    start, end = (
        f"{'-' * (year < 0)}{abs(year):04}" for year in (earliest // 10_000, latest // 10_000)
    )
    return DateSpan(start, end if end != start else "", earliest, latest)
