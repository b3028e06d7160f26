"""Keeping the nodes, and what records inherit, in step with the links."""

import sys
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from django.db.models import FilteredRelation, Q

from archival.tree.layout import Bounds, Inherited, NodeInput, inherit, lay_out
from archival.tree.node import Node, insert_leaf
from records.models import Record
from records.models.bulk import chunks, delete_rows, insert_rows, sql_int_list, update_rows
from records.models.record import RecordQuerySet

_inherited = lru_cache(maxsize=1000)(Inherited)


@dataclass
class Trees:
    """Some whole trees: what their records wish for, and what is stored."""

    wishes: dict[int, NodeInput] = field(default_factory=dict)
    bounds: dict[int, Bounds] = field(default_factory=dict)
    inherited: dict[int, Inherited] = field(default_factory=dict)
    gone: list[int] = field(default_factory=list)  # no longer live, but with a node or public

    def read(self, records: RecordQuerySet) -> None:
        rows = records.annotate(up=FilteredRelation("links", condition=Q(links__position=0)))
        columns = (
            *("up__target", "up__sort_key", "hides", "named_institution", "level"),
            *Inherited._fields,
            *(f"node__{name}" for name in Bounds._fields),
        )
        row: tuple[Any, ...]
        for row in rows.values_list("number", "state", *columns).iterator():
            number, placed = row[0], row[12] is not None
            if row[1] != Record.State.LIVE:
                if placed or row[7]:
                    self.gone.append(number)
                continue
            # A whole catalogue may be read, and most of these values repeat.
            key, level = sys.intern(row[3] or ""), sys.intern(row[6])
            self.wishes[number] = NodeInput(row[2], key, row[4], row[5], level)
            self.inherited[number] = _inherited(*row[7:10])
            if placed:
                self.bounds[number] = Bounds._make(row[10:])

    def laid_out(self) -> Iterator[tuple[int, Bounds, Inherited]]:
        outside = {w.parent for w in self.wishes.values() if w.parent} - self.wishes.keys()
        absent = _gather(Record.objects.values_list("number", flat=True), "number__in", outside)
        return lay_out(self.wishes, absent)

    def settle(self) -> list[int]:
        """Write the rows that differ, and return the records whose inherited values did."""
        changed = list(self.gone)
        for chunk in chunks(self.laid_out(), 20_000):
            new = [(n, *bounds) for n, bounds, _ in chunk if n not in self.bounds]
            moved = [(*bounds, n) for n, bounds, _ in chunk if self.bounds.get(n, bounds) != bounds]
            heirs = [(*values, n) for n, _, values in chunk if self.inherited[n] != values]
            insert_rows(Node, ("record", *Bounds._fields), sorted(new))
            update_rows(Node, Bounds._fields, moved)
            update_rows(Record, Inherited._fields, heirs)
            changed += [row[-1] for row in heirs]
        delete_rows(Node, "record", self.gone)
        # A deleted record keeps its institution, which may bring it back.
        update_rows(Record, ("is_public", "fonds"), [(False, None, n) for n in self.gone])
        return changed


def place(numbers: Collection[int]) -> list[int]:
    trees = Trees()
    for chunk in chunks(numbers):
        trees.read(Record.objects.filter(number__in=sql_int_list(chunk)))
    nodes = Node.objects.order_by().values_list("tree_id", flat=True).distinct()
    waiting = _gather(nodes, "record__links__target__in", numbers, record__links__position=0)
    if len(numbers) == 1 and not waiting and _add_leaf(trees):
        return list(numbers)
    parents = {wish.parent for wish in trees.wishes.values() if wish.parent} - trees.wishes.keys()
    touched = waiting | _gather(nodes, "record__in", [*parents, *trees.bounds, *trees.gone])
    trees.gone.clear()
    for chunk in chunks(touched):
        trees.read(Record.objects.filter(node__tree_id__in=chunk))
    return trees.settle()


def _add_leaf(trees: Trees) -> bool:
    """The everyday case, which need not read the tree: one new record below a placed one."""
    if trees.bounds or not trees.wishes:
        return False
    ((number, wish),) = trees.wishes.items()
    parent = Node.objects.select_related("record").filter(record=wish.parent or 0).first()
    if parent is None:
        return False
    insert_leaf(number, wish.sort_key, parent)
    above = Inherited(parent.record.is_public, parent.record.institution_id, parent.record.fonds_id)
    update_rows(Record, Inherited._fields, [(*inherit(number, wish, above), number)])
    return True


def _gather(query: Any, lookup: str, numbers: Iterable[int], **filters: object) -> set[int]:
    found = (query.filter(**{lookup: sql_int_list(chunk)}, **filters) for chunk in chunks(numbers))
    return {number for some in found for number in some}
