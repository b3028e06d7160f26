"""Pairs the units of a revised finding aid or list with the stored ones. It needs no database.

A unit is known again by its name, which the reader makes of its id if it has one; then by a
shelfmark that is unique; then by its title and date, below the same parent.
"""

from collections import Counter, deque
from collections.abc import Callable, Collection, Sequence

from records.cataloguing.importing.earlier_units import FINDING_AID, UnitFacts, source_of


def match_units(units: Sequence[UnitFacts], stored: Collection[UnitFacts]) -> dict[str, str]:
    """Return, by the name of each unit that is known again, the name of the stored unit."""
    pairs = _Pairs(units, stored)
    # The names of namesakes differ only in a count, which shifts when one is added or removed.
    namesakes = {
        _stem(each.name) for side in (units, stored) for each in side if each.name[-2:] != "-1"
    }
    pairs.by_unique(lambda unit: "" if _stem(unit.name) in namesakes else _key(unit.name))
    pairs.by_unique(lambda unit: unit.distinct_shelfmark)
    pairs.by_title_and_date()
    if units[0].name.startswith(FINDING_AID):  # in a list, a bare number may only count the rows
        pairs.by_unique(lambda unit: unit.shelfmark)
        pairs.by_title_and_date()
    pairs.by_unique(lambda unit: _key(unit.name))
    return pairs.found


class _Pairs:
    """The pairs that were found so far. Each step looks only at the units that have none yet."""

    def __init__(self, units: Sequence[UnitFacts], stored: Collection[UnitFacts]) -> None:
        self._units, self._stored = units, stored
        self._free = {unit.name: unit for unit in stored}
        self.found: dict[str, str] = {}

    def by_unique(self, key: Callable[[UnitFacts], str]) -> None:
        """Pair the units whose key no other unit has, in the file or among the stored ones."""
        here, there = Counter(map(key, self._units)), Counter(map(key, self._stored))
        free = {key(unit): name for name, unit in self._free.items()}
        for unit in self._units:
            text = "" if unit.name in self.found else key(unit)
            if text and text in free and here[text] == there[text] == 1:
                self._pair(unit, free[text])

    def by_title_and_date(self) -> None:
        """Pair equals in their order. A unit's parent has to be paired before it."""
        free: dict[tuple[object, ...], deque[str]] = {}
        for old in self._free.values():
            key = old.parent, old.shelfmark, old.title, old.date
            free.setdefault(key, deque()).append(old.name)
        for unit in self._units:
            parent = (
                self.found.get(unit.parent, "") if isinstance(unit.parent, str) else unit.parent
            )
            names = free.get((parent, unit.shelfmark, unit.title, unit.date))
            if names and unit.name not in self.found:
                self._pair(unit, names.popleft())

    def _pair(self, unit: UnitFacts, stored_name: str) -> None:
        self.found[unit.name] = self._free.pop(stored_name).name


def free_name(name: str, source: str, taken: Collection[str]) -> str:
    """Return the name for a new unit of this source: its own, with a count that is not `taken`."""
    stem, _, count = (source + _key(name)).rpartition("-")
    number = int(count)
    while f"{stem}-{number}" in taken:
        number += 1
    return f"{stem}-{number}"


def _key(name: str) -> str:
    return name.removeprefix(source_of(name))


def _stem(name: str) -> str:
    return _key(name).rpartition("-")[0]
