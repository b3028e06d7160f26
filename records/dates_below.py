"""The years that the units below a unit span, which stand in where it has no date of its own."""

from collections.abc import Collection

from django.db.models import Q

from records.access import Viewer
from records.format.dates import DateSpan
from records.models import DatesBelow
from records.models.record import RecordQuerySet

# A filter for the records that say nothing of their date, not even "undated".
UNDATED = Q(date_text="", earliest=None)


def dates_below(viewer: Viewer, units: Collection[int] | RecordQuerySet) -> dict[int, DateSpan]:
    """Return the years of what the viewer may see below each of these units, in one query.

    A unit with nothing dated below it is left out.
    """
    rows = DatesBelow.objects.filter(record__in=units)
    if not viewer.is_admin:
        rows = rows.filter(Q(is_public=True) | viewer.owns())
    days: dict[int, list[int]] = {}
    for number, *ends in rows.values_list("record", "earliest", "latest"):
        days.setdefault(number, []).extend(ends)
    return {number: _span(min(ends), max(ends)) for number, ends in days.items()}


def _span(earliest: int, latest: int) -> DateSpan:
    start, end = (
        f"{'-' * (year < 0)}{abs(year):04}" for year in (earliest // 10_000, latest // 10_000)
    )
    return DateSpan(start, end if end != start else "", earliest, latest)
