"""All dates of all records, in memory: for the date filter, the order by date and the histogram."""

from typing import NamedTuple

import numpy as np
from django.db import connection

from records.access import Viewer
from records.format.dates import OPEN_END, OPEN_START
from records.search.models import Entry
from records.search.tables import Integers, Mask, Rows, integers, joined, only, table_in_memory
from records.search.units import Units, audience

_MOST_BARS = 24
_BAR_WIDTHS = (10, 20, 50, 100, 200, 500)  # years
_NEVER = np.iinfo(np.int32).max


class Period(NamedTuple):
    """A bar of the date histogram, with the number of hits whose dates touch its years."""

    first: int
    last: int
    hits: int


class Spans(NamedTuple):
    """Dates as days yyyymmdd, each with the row of its record. Those of one record are in order."""

    rows: Rows
    earliest: Integers
    latest: Integers

    def touching(self, units: Units, first: int | None, last: int | None) -> Mask:
        """Return the records that have a date which touches the period. An end may be None."""
        after = self.latest >= (-_NEVER if first is None else first)
        before = self.earliest <= (_NEVER if last is None else last)
        return units.mask([self.rows[after & before]])

    def known_ends(self) -> tuple[Integers, Integers]:
        """Return the first and last days, with the other end in the place of an open one."""
        has_open_start = (self.earliest >= 0) & (self.earliest <= OPEN_START)
        return (
            np.where(has_open_start, self.latest, self.earliest),
            np.where(self.latest >= OPEN_END, self.earliest, self.latest),
        )


def own_dates(units: Units) -> Spans:
    """Return the dates that the records have themselves."""
    stamp, table = _in_memory.current()

    def located() -> Spans:
        rows, is_live = units.locate(table[0])
        return Spans(rows[is_live], table[1][is_live], table[2][is_live])

    return units.derived(("own dates", stamp), located)


def all_dates(units: Units, viewer: Viewer) -> Spans:
    """Return the own dates, and for a unit without any, the span of those that lie below it."""

    def with_those_below() -> Spans:
        own = own_dates(units)
        seen = units.seen_by(viewer)[own.rows]
        first, last = _extremes(units, own.rows[seen], own.earliest[seen], own.latest[seen])
        is_undated = first == _NEVER
        first, last = units.gather(first, np.minimum), units.gather(last, np.maximum)
        rows = np.flatnonzero(is_undated & (first != _NEVER))
        return Spans(
            np.concatenate([own.rows[seen], rows]),
            np.concatenate([own.earliest[seen], first[rows]]),
            np.concatenate([own.latest[seen], last[rows]]),
        )

    return units.derived(("dates", _in_memory.current().stamp, audience(viewer)), with_those_below)


def by_date(units: Units, spans: Spans, rows: Rows, newest_first: bool) -> Rows:
    """Return the rows in the order of their dates, and those without a date last."""
    first, last = (days[rows] for days in _extremes(units, spans.rows, *spans.known_ends()))
    return rows[np.lexsort((-first, -last) if newest_first else (last, first))]


def histogram(spans: Spans, hits: Mask) -> list[Period]:
    """Return the narrowest bars that cover the hits' dates since the year 0.

    An open end counts in all bars on its side, and adds none.
    """
    chosen = np.flatnonzero(hits.take(spans.rows) & (spans.latest >= 0))
    if not len(chosen):
        return []
    spans = Spans(spans.rows.take(chosen), spans.earliest.take(chosen), spans.latest.take(chosen))
    starts, ends = spans.known_ends()
    is_known = ends < OPEN_END  # the span below a unit may be open at both ends
    if not is_known.any():
        return []
    first, last = max(int(starts[is_known].min()), 0) // 10_000, int(ends[is_known].max()) // 10_000
    width = next(each for each in _BAR_WIDTHS if last // each - first // each < _MOST_BARS)
    bars = range(first // width, last // width + 1)
    start, end = (
        np.clip(days // (width * 10_000) - bars.start, 0, len(bars) - 1)
        for days in (spans.earliest, spans.latest)
    )
    # A record counts once in a bar, so each further date starts after the bars of the earlier ones.
    if len(further := np.flatnonzero(spans.rows[1:] == spans.rows[:-1]) + 1):
        record = np.cumsum(np.diff(spans.rows, prepend=-1) != 0) * _MOST_BARS
        reached = np.maximum.accumulate(record + end) - record
        start[further] = np.maximum(start[further], reached[further - 1] + 1)
        end[further] = np.maximum(end[further], start[further] - 1)
    size = len(bars) + 1
    counts = np.cumsum(np.bincount(start, minlength=size) - np.bincount(end + 1, minlength=size))
    return [
        Period(bar * width, (bar + 1) * width - 1, count)
        for bar, count in zip(bars, counts.tolist(), strict=False)
    ]


def _extremes(
    units: Units, rows: Rows, earliest: Integers, latest: Integers
) -> tuple[Integers, Integers]:
    """Return each record's first and last day, or `_NEVER` and its negative."""
    first, last = (np.full(len(units), none, np.int32) for none in (_NEVER, -_NEVER))
    np.minimum.at(first, rows, earliest)
    np.maximum.at(last, rows, latest)
    return first, last


def _read(numbers: set[int] | None) -> Integers:
    condition, values = only("record_id", numbers)
    # Each semicolon starts a date, and makes way for the system number.
    triples = joined("replace(spans, ';', ',' || record_id || ',')", separator="")
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT {triples} FROM {Entry._meta.db_table} WHERE {condition}", values)
        return integers((cursor.fetchone()[0] or "")[1:]).reshape(-1, 3).T


_in_memory = table_in_memory(_read)
