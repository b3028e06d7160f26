"""Reading the tree: subtrees, children and ancestors."""

from collections.abc import Collection, Iterable, Iterator

from django.db.models import Exists, OuterRef, Q

from archival.tree import placement
from archival.tree.dates import review_dates_above
from archival.tree.node import Node
from records.access import Shown, Viewer, shown
from records.models import Record
from records.models.bulk import chunks, read_rows
from records.models.record import RecordQuerySet


class Tree:
    """The `records.hierarchy.Hierarchy` of the catalogue."""

    def place(self, numbers: Collection[int]) -> list[int]:
        return placement.place(numbers)

    def dates_changed(self, numbers: Collection[int]) -> None:
        if numbers:
            review_dates_above(numbers)

    def within(self, number: int) -> Q:
        # Subqueries, so that a write between two queries cannot shift the bounds.
        top = Node.objects.filter(record=number).order_by()
        return Q(
            node__tree_id=top.values("tree_id")[:1],
            node__lft__gte=top.values("lft")[:1],
            node__lft__lt=top.values("rght")[:1],
        )

    def in_order(self, records: RecordQuerySet) -> RecordQuerySet:
        return records.order_by("node__tree_id", "node__lft")

    def children(self, records: RecordQuerySet, number: int) -> RecordQuerySet:
        return records.filter(node__parent=number).order_by("node__sort_key", "node__record_id")

    def parents_among(self, records: RecordQuerySet, numbers: Collection[int]) -> set[int]:
        below = records.filter(node__parent=OuterRef("pk"))
        parents = Node.objects.filter(Exists(below)).order_by().values_list("record", flat=True)
        return {number for chunk in chunks(numbers) for number in parents.filter(record__in=chunk)}

    def sizes(self, numbers: Collection[int]) -> dict[int, int]:
        bounds = Node.objects.order_by().values_list("record", "lft", "rght")
        return {
            number: (right - left) // 2
            for chunk in chunks(numbers)
            for number, left, right in bounds.filter(record__in=chunk)
        }

    def paths(self, numbers: Iterable[int]) -> dict[int, list[int]]:
        # A query a level on the primary key; comparing bounds would read half the tree.
        wanted = asked = set(numbers)
        parents: dict[int, int | None] = {}
        while wanted:
            parents.update(dict.fromkeys(wanted))
            parents.update(read_rows(Node, ["record", "parent"], "record", wanted))
            wanted = {above for n in wanted if (above := parents[n]) and above not in parents}
        found: dict[int, list[int]] = {}
        for number in asked:
            path = found[number] = []
            above = parents[number]
            while above and above not in path:
                path.insert(0, above)
                above = parents[above]
        return found


def walk(viewer: Viewer, number: int) -> Iterator[tuple[int, Shown]]:
    """A subtree as the viewer sees it, in order, with each unit's depth below the top."""
    tree = Tree()
    units = tree.in_order(Record.objects.filter(tree.within(number)))
    open_until: list[int] = []
    for unit in shown(viewer, units, "node__lft", "node__rght"):
        left, right = unit.extra
        while open_until and open_until[-1] < left:
            open_until.pop()
        yield len(open_until), unit
        open_until.append(right)
