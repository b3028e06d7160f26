"""Computing each record's nested-set bounds and inherited values from the links. No database."""

from collections import defaultdict
from collections.abc import Container, Iterator, Mapping
from functools import partial
from typing import NamedTuple

from records.format.levels import ABOVE_FONDS
from records.format.protection import ABSENT, NO_END, Protection, Protections, Restriction, Unit


class NodeInput(NamedTuple):
    """What a record's own fields say about its place."""

    parent: int | None
    sort_key: str
    hides: bool
    institution: int | None
    level: str


class Inherited(NamedTuple):
    """The columns of `Record` that depend on the units above it."""

    is_public: bool
    institution: int | None
    fonds: int | None


class Bounds(NamedTuple):
    """The columns of a `Node`: its parent, and its place in django-mptt's nested sets."""

    parent: int | None
    sort_key: str
    tree_id: int
    lft: int
    rght: int
    level: int


OPEN = Inherited(True, None, None)
CLOSED = Inherited(False, None, None)
_HIDDEN = Protection(Restriction(NO_END))


def inherit(number: int, node: NodeInput, above: Inherited) -> Inherited:
    return Inherited(
        above.is_public and not node.hides,
        node.institution or above.institution,
        above.fonds or (None if node.level in ABOVE_FONDS else number),
    )


def lay_out(
    inputs: Mapping[int, NodeInput], absent: Container[int]
) -> Iterator[tuple[int, Bounds, Inherited]]:
    """Place whole trees, children before their parents.

    A record whose parent is not among `inputs` is a root. If that parent is `absent` (deleted, or
    still being imported), nobody can say that it does not hide the record, which stays hidden.
    """
    children: dict[int, list[int]] = defaultdict(list)
    roots = []
    for number, node in inputs.items():
        if node.parent is not None and node.parent in inputs:
            children[node.parent].append(number)
        else:
            roots.append(number)
    protections = Protections(partial(_unit, inputs, absent))
    waiting = set(inputs)
    for root in roots:
        above = CLOSED if protections.of(inputs[root].parent).hidden else OPEN
        yield from _tree(root, above, inputs, children, waiting)
    for number in list(waiting):
        if number in waiting:
            # The lowest number of a cycle becomes its root, whatever the order of arrival.
            line = list(protections.line(number))
            root = min(line[line.index(inputs[line[-1]].parent or number) :])
            children[inputs[root].parent or root].remove(root)
            above = CLOSED if protections.of(root).hidden else OPEN
            yield from _tree(root, above, inputs, children, waiting)


def _unit(inputs: Mapping[int, NodeInput], absent: Container[int], number: int) -> Unit | None:
    """Return a record for the rule of protection. The tree asks only whether it is hidden."""
    if node := inputs.get(number):
        return Unit(node.parent, _HIDDEN) if node.hides else Unit(node.parent)
    return ABSENT if number in absent else None


def _tree(
    root: int,
    above: Inherited,
    inputs: Mapping[int, NodeInput],
    children: Mapping[int, list[int]],
    waiting: set[int],
) -> Iterator[tuple[int, Bounds, Inherited]]:
    def below(number: int) -> Iterator[int]:
        return iter(sorted(children.get(number, ()), key=lambda n: (inputs[n].sort_key, n)))

    edge = 1
    stack = [(root, edge, inherit(root, inputs[root], above), below(root))]
    while stack:
        number, left, inherited, rest = stack[-1]
        edge += 1
        if (child := next(rest, None)) is not None:
            stack.append((child, edge, inherit(child, inputs[child], inherited), below(child)))
            continue
        stack.pop()
        waiting.discard(number)
        parent = stack[-1][0] if stack else None
        yield (
            number,
            Bounds(parent, inputs[number].sort_key, root, left, edge, len(stack)),
            inherited,
        )
