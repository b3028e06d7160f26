"""The order by relevance. A hit gets points, and among equals high levels and short titles lead."""

import numpy as np

from records.format.dates import DateSpan
from records.search.periods import Spans
from records.search.postings import Postings
from records.search.tables import Integers, Mask, Rows
from records.search.units import Units, audience

# The query is the record's shelfmark or its system number.
IDENTIFIED = 100_000
# For each word of the query, by the best place in which the record has it.
IN_TITLE, IN_HEADINGS = 400, 250
# A date touches the period sought. It gets more by the share of its years that lie within.
_TOUCHES, _WITHIN = 100, 200
# Several words are the whole title, or stand together in it.
WHOLE_TITLE, PHRASE_IN_TITLE = 200, 20
# All words stand as typed. That is worth as much as having 31 units below.
AS_TYPED = 50
_PER_DOUBLING = 10  # of the number of units in a subtree

_ROW_BITS, _WEIGHT_BITS = 30, 10


def by_relevance(postings: Postings, hits: Mask, points: Integers) -> Rows:
    """Return the rows of the hits, the most relevant first."""
    rows = np.flatnonzero(hits)
    total = (points + _size_points(postings)).take(rows).astype(np.int64)
    # One number that sorts by points, weight and row is much quicker than three keys.
    keys = ((-total << _WEIGHT_BITS) + postings.units.weights.take(rows) << _ROW_BITS) + rows
    keys.sort()
    return (keys & (1 << _ROW_BITS) - 1).astype(np.intp, copy=False)


def date_points(units: Units, dates: Spans, sought: DateSpan) -> Integers:
    """Return each record's points for the date that fits a period best, or 0 if none touches it."""
    touching = np.flatnonzero((dates.latest >= sought.earliest) & (dates.earliest <= sought.latest))
    earliest, latest = dates.earliest[touching], dates.latest[touching]
    first, last = earliest // 10_000, latest // 10_000
    shared = np.minimum(last, sought.years[1]) - np.maximum(first, sought.years[0]) + 1
    is_inside = (earliest >= sought.earliest) & (latest <= sought.latest)
    earned = _TOUCHES + _WITHIN * shared // (last - first + 1) + AS_TYPED * is_inside
    points = np.zeros(len(units), np.int32)
    np.maximum.at(points, dates.rows[touching], earned.astype(np.int32))
    return points


def _size_points(postings: Postings) -> Integers:
    """Return each record's points for the units below it that the viewer may see."""

    def derive() -> Integers:
        sizes = postings.units.gather(postings.visible.astype(np.int32), np.add)
        points: Integers = (_PER_DOUBLING * np.log2(np.maximum(sizes, 1))).astype(np.int32)
        return points

    return postings.units.derived(("sizes", audience(postings.viewer)), derive)
