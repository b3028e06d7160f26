"""Computing each record's nested-set bounds and inherited values from the links. No database."""

from collections import defaultdict
from collections.abc import Container, Iterator, Mapping
from typing import NamedTuple

from records.format.levels import ABOVE_FONDS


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
    waiting = set(inputs)
    for root in roots:
        parent = inputs[root].parent
        above = CLOSED if parent is not None and parent in absent else OPEN
        yield from _tree(root, above, inputs, children, waiting)
    for number in list(waiting):
        if number in waiting:
            # The lowest number of a cycle becomes its root, whatever the order of arrival.
            cycle = _cycle_above(number, inputs)
            root = min(cycle)
            children[inputs[root].parent or root].remove(root)
            above = CLOSED if any(inputs[member].hides for member in cycle) else OPEN
            yield from _tree(root, above, inputs, children, waiting)


def _cycle_above(number: int, inputs: Mapping[int, NodeInput]) -> list[int]:
    trail: dict[int, int] = {}
    while number not in trail:
        trail[number] = len(trail)
        number = inputs[number].parent or number
    return list(trail)[trail[number] :]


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
