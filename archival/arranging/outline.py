"""The rows of the tree as one viewer sees them, a few at a time."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from django.db.models import Count, F, Max, Min, Q

from archival.models import Node
from records.access import Viewer
from records.format import facts
from records.format.relations import check_levels
from records.format.sorting import fold, without_marks
from records.hierarchy import hierarchy
from records.models import Link, Record

WINDOW = 50  # siblings shown at first
PAGE = 200  # siblings fetched at each request for more


class Child(NamedTuple):
    number: int
    virtual: bool = False  # linked by a further 490 or 773, and physically elsewhere


@dataclass(slots=True)
class Row:
    """`position` counts from 1 among `siblings` rows; `depth` from 1 at the top."""

    record: Record
    depth: int
    position: int
    siblings: int
    virtual: bool = False
    numbering: str = ""
    bound: bool = False  # part of a volume, by 773
    children: int = 0
    is_open: bool = False
    is_current: bool = False
    # For staff only:
    outside: bool = False  # its date lies outside its parent's
    misplaced: bool = False  # its level cannot stand below its parent's


@dataclass(slots=True)
class Gap:
    """The children from `start` up to `stop`, counted from 0, which are not shown yet."""

    parent: int
    depth: int
    start: int
    stop: int
    backwards: bool
    page_size: int = PAGE

    @property
    def size(self) -> int:
        return self.stop - self.start

    @property
    def page(self) -> int:
        return (self.stop - 1 if self.backwards else self.start) // PAGE + 1


class Extent(NamedTuple):
    units: int
    years: str


def outline_to(viewer: Viewer, number: int) -> list[Row | Gap]:
    """The way from the top to this unit and its children, with the siblings near that way."""
    path = [*hierarchy().paths([number])[number], number]
    seen = set(viewer.records().filter(number__in=path).values_list("number", flat=True))
    while not seen.issuperset(path):
        del path[0]
    if not path:
        return []
    levels = children_of(viewer, path)
    lines: list[_Line | Gap] = [_Line(Child(path[0]), 1, 1, 1)]
    at = 0
    for depth, (parent, onward) in enumerate(zip(path, [*path[1:], 0], strict=True), 2):
        level = levels[parent]
        focus = level.index(Child(onward)) if Child(onward) in level else 0
        start = max(0, min(focus - WINDOW // 2, len(level) - WINDOW))
        shown = list(_abridged(parent, level, depth, start))
        lines[at + 1 : at + 1] = shown
        ahead = (i for i, e in enumerate(shown, 1) if isinstance(e, _Line) and e.position > focus)
        at += next(ahead, 0)
    rows = _rows(viewer, lines)
    for row in rows:
        if isinstance(row, Row) and not row.virtual and row.record.number in path:
            row.is_open, row.is_current = True, row.record.number == number
    return rows


def opened(viewer: Viewer, parent: int, depth: int) -> list[Row | Gap]:
    """What appears when a unit is opened."""
    return _rows(viewer, list(_abridged(parent, children_of(viewer, [parent])[parent], depth, 0)))


def stretch(viewer: Viewer, level: Sequence[Child], depth: int, start: int) -> list[Row | Gap]:
    """One page of a level."""
    places = range(start, min(start + PAGE, len(level)))
    return _rows(viewer, [_Line(level[at], depth, at + 1, len(level)) for at in places])


def children_of(viewer: Viewer, parents: Collection[int]) -> dict[int, list[Child]]:
    """The physical children in their order, and then the virtual ones."""
    levels: dict[int, list[Child]] = defaultdict(list)
    nodes = Node.objects.filter(viewer.sees("record__"), parent__in=parents)
    ordered = nodes.order_by("parent_id", "sort_key", "record_id")
    for parent, number in ordered.values_list("parent", "record"):
        levels[parent or 0].append(Child(number))
    for parent, number in _virtual(viewer, parents):
        levels[parent].append(Child(number, virtual=True))
    return levels


def extent_below(viewer: Viewer, number: int) -> Extent:
    """How many units lie below this one at any depth, and the years that they span."""
    below = viewer.records().filter(hierarchy().within(number)).exclude(number=number)
    found = below.aggregate(units=Count("*"), first=Min("earliest"), last=Max("latest"))
    ends = (str(found[end] // 10_000) for end in ("first", "last") if found[end] is not None)
    return Extent(found["units"], "–".join(dict.fromkeys(ends)))


def outside_parent() -> Q:
    """A filter on records whose date begins before their parent's, or ends after it."""
    return Q(earliest__lt=F("node__parent__record__earliest")) | Q(
        latest__gt=F("node__parent__record__latest")
    )


def has_stale_paths(viewer: Viewer, record: Record) -> bool:
    """Whether the link of its first child lacks this unit's title, as after a change of title."""
    child = hierarchy().children(viewer.own_records(), record.number).first()
    link = facts.parent_link(child.description) if child else None
    return link is not None and fold(without_marks(record.title)) not in fold(
        without_marks(link.title)
    )


class _Line(NamedTuple):
    child: Child
    depth: int
    position: int
    siblings: int


def _abridged(parent: int, level: Sequence[Child], depth: int, start: int) -> Iterator[_Line | Gap]:
    """A window on the level, and always its two ends, so that either is one step away."""
    size, following = len(level), 0
    for at in sorted({0, *range(start, start + WINDOW), size - 1}):
        if 0 <= at < size:
            if at > following:
                yield Gap(parent, depth, following, at, backwards=at == start)
            yield _Line(level[at], depth, at + 1, size)
            following = at + 1


def _virtual(viewer: Viewer, parents: Collection[int]) -> list[tuple[int, int]]:
    links = Link.objects.filter(viewer.sees("record__"), target__in=parents, position__gt=0)
    rows = links.order_by("sort_key", "record_id").values_list(
        "target", "record", "record__node__parent"
    )
    return list(dict.fromkeys((to or 0, own) for to, own, up in rows if to not in (own, up)))


def _rows(viewer: Viewer, lines: Sequence[_Line | Gap]) -> list[Row | Gap]:
    numbers = {line.child.number for line in lines if isinstance(line, _Line)}
    listed = viewer.records().filter(number__in=numbers)
    records = listed.only("title", "level", "date_text", "is_public").in_bulk()
    upward = Link.objects.filter(record__in=numbers, position=0).order_by()
    links = {row[0]: row[1:] for row in upward.values_list("record", "numbering", "tag")}
    nodes = Node.objects.filter(viewer.sees("record__"), parent__in=numbers).order_by()
    counts: Counter[int] = Counter(dict(nodes.values_list("parent").annotate(units=Count("*"))))
    counts.update(parent for parent, _ in _virtual(viewer, numbers))
    outside: Collection[int] = ()
    upper_levels: dict[int, str] = {}
    if viewer.is_staff:
        own = listed.filter(viewer.owns(), viewer.sees("node__parent__record__"))
        outside = set(own.filter(outside_parent()).values_list("number", flat=True))
        upper_levels = dict(own.values_list("number", "node__parent__record__level"))
    rows: list[Row | Gap] = []
    for line in lines:
        if isinstance(line, Gap):
            rows.append(line)
        elif record := records.get(line.child.number):
            row = Row(record, line.depth, line.position, line.siblings, line.child.virtual)
            if not row.virtual:
                row.numbering, tag = links.get(record.number, ("", ""))
                row.bound = tag == "773"
                row.children, row.outside = counts[record.number], record.number in outside
                findings = check_levels(record.level, upper_levels.get(record.number, ""), tag)
                row.misplaced = any(finding.is_error for finding in findings)
            rows.append(row)
    return rows
