"""Keeps `DatesBelow`. A unit's rows follow from its children's dates and rows, so a change climbs
the tree only as far as it alters anything.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable

from django.db.models import Case, Max, Min, Q, When

from archival.tree.node import Node
from records.cataloguing.locking import before_commit
from records.format.dates import OPEN_END, OPEN_START
from records.models import DatesBelow, Record
from records.models.bulk import chunks, delete_rows, insert_rows, read_rows, sql_int_list

_COLUMNS = ("record", "is_public", "institution", "earliest", "latest")
# Where the year of one end is wholly unknown, as in `1950-uuuu`, the other end counts alone.
_HAS_START, _HAS_END = ~Q(earliest__range=(0, OPEN_START)), Q(latest__lt=OPEN_END)
_FIRST = Min(Case(When(_HAS_START, then="earliest"), When(_HAS_END, then="latest")))
_LAST = Max(Case(When(_HAS_END, then="latest"), When(_HAS_START, then="earliest")))

# By unit, then by whether the units below are public and, if not, by their institution.
_Spans = dict[int, dict[tuple[bool, int | None], tuple[int, int]]]


def review_dates(numbers: Iterable[int | None]) -> None:
    """Have the dates below these units, and below those above them, renewed before the commit."""
    before_commit(_renew, filter(None, numbers))


def review_dates_above(numbers: Collection[int]) -> None:
    review_dates(parent for (parent,) in read_rows(Node, ["parent"], "record", numbers))


def differing_dates(numbers: Collection[int]) -> dict[int, list[tuple[object, ...]]]:
    """Return the rows that are due, for those of the units that hold others."""
    among = sql_int_list(numbers)
    children = Record.objects.filter(node__parent__in=among).order_by()
    own = children.values_list("node__parent", "is_public", "institution").annotate(
        first=_FIRST, last=_LAST
    )
    deeper = DatesBelow.objects.filter(record__node__parent__in=among).values_list(
        "record__node__parent", *_COLUMNS[1:]
    )
    due = _merged([*own, *deeper])
    held = _merged(read_rows(DatesBelow, _COLUMNS, "record", numbers))
    return {
        number: [(number, *audience, *ends) for audience, ends in due.get(number, {}).items()]
        for number in due.keys() | held.keys()
        if due.get(number) != held.get(number)
    }


def _merged(rows: Iterable[tuple[int, bool, int | None, int | None, int | None]]) -> _Spans:
    spans: _Spans = {}
    for number, is_public, institution, earliest, latest in rows:
        if earliest is not None and latest is not None:
            own = spans.setdefault(number, {})
            audience = (True, None) if is_public else (False, institution)
            first, last = earliest // 10_000 * 10_000 + 101, latest // 10_000 * 10_000 + 1231
            known = own.get(audience, (first, last))
            own[audience] = min(first, known[0]), max(last, known[1])
    return spans


def _renew(numbers: set[int]) -> None:
    waiting: dict[int, set[int]] = defaultdict(set)
    depths = dict(read_rows(Node, ["record", "level"], "record", numbers))
    for number in numbers:
        waiting[depths.get(number, 0)].add(number)
    while waiting:
        depth = max(waiting)
        for chunk in chunks(sorted(waiting.pop(depth))):
            if not (due := differing_dates(chunk)):
                continue
            delete_rows(DatesBelow, "record", due)
            if rows := [row for own in due.values() for row in own]:
                insert_rows(DatesBelow, _COLUMNS, rows)
            if depth:
                parents = read_rows(Node, ["parent"], "record", due)
                waiting[depth - 1].update(parent for (parent,) in parents if parent)
