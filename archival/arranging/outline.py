"""Building the rows of the tree panel, as one viewer may see them.

A unit may have thousands of children, so only a window of them is loaded. A `TreeGap` stands for
the rest.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import NamedTuple

from django.db.models import Count, F, FilteredRelation, Q, TextField, Value
from django.db.models.functions import Coalesce

from archival.models import Node
from records.access import Viewer
from records.catalogue.listing import ShownDate, shown_dates
from records.catalogue.restrictions import RestrictionMark, restriction_marks
from records.format import facts
from records.format.dates import OPEN_END, OPEN_START
from records.format.relations import check_levels
from records.format.sorting import fold, without_marks
from records.hierarchy import hierarchy
from records.models import Link, Record

WINDOW = 50  # siblings shown at first
PAGE_SIZE = 200  # siblings fetched at each request for more
_LINK_COLUMNS = ("numbering", "tag")  # of the link to the parent
_ROW_COLUMNS = (
    "title",
    "author",
    "level",
    "date_text",
    "earliest",
    "latest",
    "is_public",
    "work_status",
)


class Child(NamedTuple):
    """A child of a unit, physical or virtual."""

    number: int
    virtual: bool = False  # linked by a further 490 or 773, and physically elsewhere


@dataclass(slots=True)
class TreeRow:
    """One unit in the tree panel.

    `position` counts from 1 among `siblings` rows; `depth` from 1 at the top.
    """

    record: Record
    depth: int
    position: int
    siblings: int
    date: ShownDate
    virtual: bool = False
    numbering: str = ""
    bound: bool = False  # part of a volume, by 773
    children: int = 0
    is_open: bool = False
    is_current: bool = False
    mark: RestrictionMark | None = None
    # For staff only:
    outside: bool = False  # its date lies outside its parent's
    misplaced: bool = False  # its level cannot stand below its parent's


@dataclass(slots=True)
class TreeGap:
    """A row that stands for children not shown yet: from `start` up to `stop`, counted from 0."""

    parent: int
    depth: int
    start: int
    stop: int
    backwards: bool
    page_size: int = PAGE_SIZE

    @property
    def size(self) -> int:
        return self.stop - self.start

    @property
    def page(self) -> int:
        return (self.stop - 1 if self.backwards else self.start) // PAGE_SIZE + 1


def outline_to(viewer: Viewer, number: int) -> list[TreeRow | TreeGap]:
    """Return the rows from the top down to this unit's children, with nearby siblings."""
    path = [*hierarchy().paths([number])[number], number]
    seen = set(viewer.records().filter(number__in=path).values_list("number", flat=True))
    while not seen.issuperset(path):
        del path[0]
    if not path:
        return []
    levels = children_of(viewer, path)
    lines: list[_Line | TreeGap] = [_Line(Child(path[0]), 1, 1, 1)]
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
        if isinstance(row, TreeRow) and not row.virtual and row.record.number in path:
            row.is_open, row.is_current = True, row.record.number == number
    return rows


def child_rows(viewer: Viewer, parent: int, depth: int) -> list[TreeRow | TreeGap]:
    """Return the rows that appear when a unit is expanded."""
    return _rows(viewer, list(_abridged(parent, children_of(viewer, [parent])[parent], depth, 0)))


def page_of_rows(
    viewer: Viewer, level: Sequence[Child], depth: int, start: int
) -> list[TreeRow | TreeGap]:
    """Return the rows for one page of the siblings in `level`, from `start` on."""
    places = range(start, min(start + PAGE_SIZE, len(level)))
    return _rows(viewer, [_Line(level[at], depth, at + 1, len(level)) for at in places])


def children_of(viewer: Viewer, parents: Collection[int]) -> dict[int, list[Child]]:
    """Return each parent's physical children in their order, followed by the virtual ones."""
    levels: dict[int, list[Child]] = defaultdict(list)
    nodes = Node.objects.filter(viewer.sees("record__"), parent__in=parents)
    ordered = nodes.order_by("parent_id", "sort_key", "record_id")
    for parent, number in ordered.values_list("parent", "record"):
        if parent is not None:
            levels[parent].append(Child(number))
    for parent, number in _virtual(viewer, parents):
        levels[parent].append(Child(number, virtual=True))
    return levels


def outside_parent() -> Q:
    """Return a filter on records whose date has a known end outside their parent's."""
    first, last = (F(f"node__parent__record__{end}") for end in ("earliest", "latest"))
    has_start, has_end = ~Q(earliest__range=(0, OPEN_START)), Q(latest__lt=OPEN_END)
    return (has_start & (Q(earliest__lt=first) | Q(earliest__gt=last))) | (
        has_end & (Q(latest__gt=last) | Q(latest__lt=first))
    )


def has_stale_paths(viewer: Viewer, record: Record) -> bool:
    """Return whether the first child's link lacks this unit's title, as after a change of title."""
    child = hierarchy().children(viewer.own_records(), record.number).first()
    link = facts.parent_link(child.description) if child else None
    return link is not None and fold(without_marks(record.title)) not in fold(
        without_marks(link.title)
    )


class _Line(NamedTuple):
    """A row whose record is not loaded yet."""

    child: Child
    depth: int
    position: int
    siblings: int


def _abridged(
    parent: int, level: Sequence[Child], depth: int, start: int
) -> Iterator[_Line | TreeGap]:
    """Yield a window on the siblings, and always the first and last, with gaps in between."""
    size, following = len(level), 0
    for at in sorted({0, *range(start, start + WINDOW), size - 1}):
        if 0 <= at < size:
            if at > following:
                yield TreeGap(parent, depth, following, at, backwards=at == start)
            yield _Line(level[at], depth, at + 1, size)
            following = at + 1


def _virtual(viewer: Viewer, parents: Collection[int]) -> list[tuple[int, int]]:
    """Return (parent, child) for each virtual link to these parents."""
    links = Link.objects.filter(viewer.sees("record__"), target__in=parents, position__gt=0)
    rows = links.order_by("sort_key", "record_id").values_list(
        "target", "record", "record__node__parent"
    )
    pairs = (
        (target, child)
        for target, child, physical_parent in rows
        if target is not None and target not in (child, physical_parent)
    )
    return list(dict.fromkeys(pairs))


def _rows(viewer: Viewer, lines: Sequence[_Line | TreeGap]) -> list[TreeRow | TreeGap]:
    """Load the records, numbering, child counts and restrictions for these lines."""
    numbers = {line.child.number for line in lines if isinstance(line, _Line)}
    listed = viewer.records().filter(number__in=numbers)
    linked = listed.annotate(up=FilteredRelation("links", condition=Q(links__position=0)))
    upward = {
        name: Coalesce(f"up__{name}", Value(""), output_field=TextField()) for name in _LINK_COLUMNS
    }
    records = linked.only(*_ROW_COLUMNS).annotate(**upward).in_bulk()
    nodes = Node.objects.filter(viewer.sees("record__"), parent__in=numbers).order_by()
    counts: Counter[int] = Counter(dict(nodes.values_list("parent").annotate(units=Count("*"))))
    counts.update(parent for parent, _ in _virtual(viewer, numbers))
    dates = shown_dates(viewer, records.values(), counts)
    marks = restriction_marks(records.keys())
    outside: Collection[int] = ()
    upper_levels: dict[int, str] = {}
    if viewer.is_staff:
        own = listed.filter(viewer.owns(), viewer.sees("node__parent__record__"))
        outside = set(own.filter(outside_parent()).values_list("number", flat=True))
        upper_levels = dict(own.values_list("number", "node__parent__record__level"))
    rows: list[TreeRow | TreeGap] = []
    for line in lines:
        if isinstance(line, TreeGap):
            rows.append(line)
        elif record := records.get(line.child.number):
            place = line.depth, line.position, line.siblings
            row = TreeRow(record, *place, dates[record.number], line.child.virtual)
            row.mark = marks.get(record.number)
            if not row.virtual:
                row.numbering, tag = attrgetter(*_LINK_COLUMNS)(record)
                row.bound = tag == "773"
                row.children, row.outside = counts[record.number], record.number in outside
                findings = check_levels(record.level, upper_levels.get(record.number, ""), tag)
                row.misplaced = any(finding.is_error for finding in findings)
            rows.append(row)
    return rows
