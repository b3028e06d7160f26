"""What every list shows of a unit beside its title: its date, which may come from below."""

from collections.abc import Collection, Container, Iterable
from typing import NamedTuple

from records.access import Viewer
from records.catalogue.dating import readable_date, readable_years
from records.catalogue.restrictions import RestrictionMark
from records.dates_below import dates_below
from records.format.dates import DateSpan
from records.models import Record


class ShownDate(NamedTuple):
    """A unit's date for a reader. `below` has the years of the units below, if it is theirs."""

    text: str
    below: DateSpan | None = None


class ListedUnit(NamedTuple):
    """One row of a list, as templates/catalogue/unit.html shows it."""

    record: Record
    date: ShownDate
    has_children: bool = False
    mark: RestrictionMark | None = None
    filing_title: str = ""  # where the list is sorted by another title than the one shown
    short_texts: tuple[str, ...] = ()


def shown_dates(
    viewer: Viewer, records: Collection[Record], parents: Container[int] | None = None
) -> dict[int, ShownDate]:
    """Return each record's date, in one query at most.

    A caller that knows which of them are `parents` often saves that query.
    """
    own = {record.number: _own_date(record) for record in records}
    found = {number: ShownDate(text) for number, text in own.items()}
    undated = [n for n, text in own.items() if not text and (parents is None or n in parents)]
    for number, span in dates_below(viewer, undated).items():
        found[number] = ShownDate(f"[{readable_years(span.earliest, span.latest)}]", span)
    return found


def listed(viewer: Viewer, records: Iterable[Record]) -> list[ListedUnit]:
    units = list(records)
    dates = shown_dates(viewer, units)
    return [ListedUnit(record, dates[record.number]) for record in units]


def _own_date(record: Record) -> str:
    worded = ", ".join(map(readable_date, record.date_text.split(", ")))
    return worded or readable_years(record.earliest, record.latest)
