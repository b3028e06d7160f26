"""Keeping the nodes, and what records inherit, in step with the links."""

import sys
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from django.db.models import FilteredRelation, Q

from archival.tree.dates import review_dates
from archival.tree.layout import Bounds, Inherited, NodeInput, inherit, lay_out
from archival.tree.node import Node, insert_leaf
from records.models import Record
from records.models.bulk import chunks, delete_rows, insert_rows, sql_int_list, update_rows
from records.models.record import RecordQuerySet

_inherited = lru_cache(maxsize=1000)(Inherited)


@dataclass
class Trees:
    """Some whole trees: what their records' fields say, and what is stored."""

    inputs: dict[int, NodeInput] = field(default_factory=dict)
    bounds: dict[int, Bounds] = field(default_factory=dict)
    inherited: dict[int, Inherited] = field(default_factory=dict)
    # No longer live, but with a node or public; each with the parent that it had.
    gone: dict[int, int | None] = field(default_factory=dict)
    written: Collection[int] = ()  # the records whose own fields have changed their place

    def read(self, records: RecordQuerySet) -> None:
        rows = records.annotate(up=FilteredRelation("links", condition=Q(links__position=0)))
        columns = (
            *("up__target", "up__sort_key", "hides", "named_institution", "level"),
            *Inherited._fields,
            *(f"node__{name}" for name in Bounds._fields),
        )
        found: Iterator[tuple[Any, ...]] = rows.values_list("number", "state", *columns).iterator()
        for number, state, parent, key, hides, named, level, public, owner, fonds, *rest in found:
            bounds = Bounds._make(rest)
            is_placed = bounds.tree_id is not None
            if state != Record.State.LIVE:
                if is_placed or public:
                    self.gone[number] = bounds.parent
                continue
            # A whole catalogue may be read, and most of these values repeat.
            key, level = sys.intern(key or ""), sys.intern(level)
            self.inputs[number] = NodeInput(parent, key, hides, named, level)
            self.inherited[number] = _inherited(public, owner, fonds)
            if is_placed:
                self.bounds[number] = bounds

    def laid_out(self) -> Iterator[tuple[int, Bounds, Inherited]]:
        outside = {w.parent for w in self.inputs.values() if w.parent} - self.inputs.keys()
        known = Record.objects.filter(retraction=None).values_list("number", flat=True)
        absent = _gather(known, "number__in", outside)
        # A public record stays so while its missing parent is being imported. The guard announces
        # what that parent does to it when it arrives.
        coming = _gather(known.filter(state=Record.State.PENDING), "number__in", absent)
        for number, node in self.inputs.items() if coming else ():
            is_public = self.inherited[number].is_public
            if node.parent in coming and is_public and number not in self.written:
                self.inputs[number] = node._replace(parent=None)
        return lay_out(self.inputs, absent)

    def settle(self) -> list[int]:
        """Write the rows that differ, and return the records that are new or inherit otherwise."""
        changed = list(self.gone)
        parents = {*self.gone, *self.gone.values()}  # of units that came, went or changed
        for chunk in chunks(self.laid_out(), 20_000):
            new = [(n, *bounds) for n, bounds, _ in chunk if n not in self.bounds]
            moved = [(*bounds, n) for n, bounds, _ in chunk if self.bounds.get(n, bounds) != bounds]
            heirs = [
                (*values, n)
                for n, _, values in chunk
                if self.inherited[n] != values or n not in self.bounds
            ]
            insert_rows(Node, ("record", *Bounds._fields), sorted(new))
            update_rows(Node, Bounds._fields, moved)
            update_rows(Record, Inherited._fields, heirs)
            changed += [number for *_, number in heirs]
            for number, bounds, values in chunk:
                held = self.bounds.get(number)
                if not held or held.parent != bounds.parent or self.inherited[number] != values:
                    parents.update((bounds.parent, held.parent if held else None))
        delete_rows(Node, "record", self.gone)
        # A deleted record keeps its institution, which may bring it back.
        update_rows(Record, ("is_public", "fonds"), [(False, None, n) for n in self.gone])
        review_dates(parents)
        return changed


def place(numbers: Collection[int]) -> list[int]:
    trees = Trees(written=numbers)
    for chunk in chunks(numbers):
        trees.read(Record.objects.filter(number__in=sql_int_list(chunk)))
    nodes = Node.objects.order_by().values_list("tree_id", flat=True).distinct()
    waiting = _gather(nodes, "record__links__target__in", numbers, record__links__position=0)
    if len(numbers) == 1 and not waiting and _add_leaf(trees):
        return list(numbers)
    parents = {node.parent for node in trees.inputs.values() if node.parent} - trees.inputs.keys()
    touched = waiting | _gather(nodes, "record__in", [*parents, *trees.bounds, *trees.gone])
    trees.gone.clear()
    for chunk in chunks(touched):
        trees.read(Record.objects.filter(node__tree_id__in=chunk))
    return trees.settle()


def _add_leaf(trees: Trees) -> bool:
    """The everyday case, which need not read the tree: one new record below a placed one."""
    if trees.bounds or not trees.inputs:
        return False
    ((number, node),) = trees.inputs.items()
    nodes = Node.objects.select_related("record")
    parent = nodes.filter(record=node.parent).first() if node.parent else None
    if parent is None:
        return False
    insert_leaf(number, node.sort_key, parent)
    above = Inherited(parent.record.is_public, parent.record.institution_id, parent.record.fonds_id)
    update_rows(Record, Inherited._fields, [(*inherit(number, node, above), number)])
    review_dates([node.parent])
    return True


def _gather(query: Any, lookup: str, numbers: Iterable[int], **filters: object) -> set[int]:
    found = (query.filter(**{lookup: sql_int_list(chunk)}, **filters) for chunk in chunks(numbers))
    return {number for some in found for number in some}
