"""From links to bounds and inherited values. No database."""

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
    is_public: bool
    institution: int | None
    fonds: int | None


class Bounds(NamedTuple):
    parent: int | None
    sort_key: str
    tree_id: int
    lft: int
    rght: int
    level: int


OPEN = Inherited(True, None, None)
CLOSED = Inherited(False, None, None)


def inherit(number: int, wish: NodeInput, above: Inherited) -> Inherited:
    return Inherited(
        above.is_public and not wish.hides,
        wish.institution or above.institution,
        above.fonds or (None if wish.level in ABOVE_FONDS else number),
    )


def lay_out(
    wishes: Mapping[int, NodeInput], absent: Container[int]
) -> Iterator[tuple[int, Bounds, Inherited]]:
    """Place whole trees, children before their parents.

    A record whose parent is not among `wishes` is a root. If that parent is `absent` (deleted, or
    still being imported), nobody can say that it does not hide the record, which stays hidden.
    """
    children: dict[int, list[int]] = defaultdict(list)
    roots = []
    for number, wish in wishes.items():
        if wish.parent is not None and wish.parent in wishes:
            children[wish.parent].append(number)
        else:
            roots.append(number)
    waiting = set(wishes)
    for root in roots:
        parent = wishes[root].parent
        above = CLOSED if parent is not None and parent in absent else OPEN
        yield from _tree(root, above, wishes, children, waiting)
    for number in list(waiting):
        if number in waiting:
            # The lowest number of a cycle becomes its root, whatever the order of arrival.
            cycle = _cycle_above(number, wishes)
            root = min(cycle)
            children[wishes[root].parent or root].remove(root)
            above = CLOSED if any(wishes[member].hides for member in cycle) else OPEN
            yield from _tree(root, above, wishes, children, waiting)


def _cycle_above(number: int, wishes: Mapping[int, NodeInput]) -> list[int]:
    trail: dict[int, int] = {}
    while number not in trail:
        trail[number] = len(trail)
        number = wishes[number].parent or number
    return list(trail)[trail[number] :]


def _tree(
    root: int,
    above: Inherited,
    wishes: Mapping[int, NodeInput],
    children: Mapping[int, list[int]],
    waiting: set[int],
) -> Iterator[tuple[int, Bounds, Inherited]]:
    def below(number: int) -> Iterator[int]:
        return iter(sorted(children.get(number, ()), key=lambda n: (wishes[n].sort_key, n)))

    edge = 1
    stack = [(root, edge, inherit(root, wishes[root], above), below(root))]
    while stack:
        number, left, inherited, rest = stack[-1]
        edge += 1
        if (child := next(rest, None)) is not None:
            stack.append((child, edge, inherit(child, wishes[child], inherited), below(child)))
            continue
        stack.pop()
        waiting.discard(number)
        parent = stack[-1][0] if stack else None
        yield (
            number,
            Bounds(parent, wishes[number].sort_key, root, left, edge, len(stack)),
            inherited,
        )
