"""The pairs of incoming and stored units that a matching has found so far."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import TypeVar

from records.cataloguing.importing.unit_facts import TreeUnit

_Key = TypeVar("_Key", bound=Hashable)
Pair = tuple[TreeUnit, TreeUnit]


def grouped(
    units: Iterable[TreeUnit], key: Callable[[TreeUnit], _Key]
) -> dict[_Key, list[TreeUnit]]:
    groups: dict[_Key, list[TreeUnit]] = defaultdict(list)
    for unit in units:
        groups[key(unit)].append(unit)
    return dict(groups)


class Pairs:
    """Incoming and stored units. A unit is open while it has no partner on the other side."""

    def __init__(self, incoming: list[TreeUnit], stored: list[TreeUnit]) -> None:
        self.incoming, self.stored = incoming, stored
        self.partner: dict[TreeUnit, TreeUnit] = {}  # in both directions
        self.new: set[TreeUnit] = set()  # by the user's answer
        # What only the user can decide: for an incoming unit, the stored ones that it may be.
        self.disputed: dict[TreeUnit, list[TreeUnit]] = {}
        self._in_dispute: set[TreeUnit] = set()

    def add(self, unit: TreeUnit, stored: TreeUnit) -> None:
        self.partner[unit], self.partner[stored] = stored, unit

    def dispute(self, unit: TreeUnit, *stored: TreeUnit) -> None:
        """Keep these units out of all further steps."""
        known = self.disputed.setdefault(unit, [])
        known += [each for each in stored if each not in known]
        self._in_dispute.update((unit, *stored))

    def is_open(self, unit: TreeUnit) -> bool:
        return not (unit in self.partner or unit in self._in_dispute or unit in self.new)

    def open(self, units: Iterable[TreeUnit]) -> list[TreeUnit]:
        return [unit for unit in units if self.is_open(unit)]

    def found(self) -> Iterator[Pair]:
        return ((unit, self.partner[unit]) for unit in self.incoming if unit in self.partner)

    def sharing(self, key: Callable[[TreeUnit], Hashable]) -> list[Pair]:
        """Return the open pairs with a key that no other unit has, on either side."""
        here, there = Counter(map(key, self.incoming)), grouped(self.stored, key)
        return [
            (unit, others[0])
            for unit in self.open(self.incoming)
            if (value := key(unit))
            and here[value] == len(others := there.get(value, [])) == 1
            and self.is_open(others[0])
        ]

    def families(self) -> list[tuple[list[TreeUnit], list[TreeUnit]]]:
        """Return the top units of both sides, and the children of each pair, open or not."""
        here, there = ([u for u in side if not u.parent] for side in (self.incoming, self.stored))
        below = [(u.children, s.children) for u, s in self.found() if u.children and s.children]
        return [(here, there), *below]
