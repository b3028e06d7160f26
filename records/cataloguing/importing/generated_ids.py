"""Notices ids that a system makes of the units' positions, so that they pass from unit to unit."""

from collections.abc import Callable, Hashable, Sequence
from itertools import pairwise

from records.cataloguing.importing.namesakes import likeness
from records.cataloguing.importing.pairs import Pair, Pairs, grouped
from records.cataloguing.importing.unit_facts import TreeUnit, words_of
from records.format.sorting import natural_key


def may_count(units: Sequence[TreeUnit]) -> bool:
    """Return whether the ids of all siblings are in order, as generated ones are."""
    return all(map(_ascend, grouped(units, lambda unit: unit.parent).values()))


def _ascend(siblings: Sequence[TreeUnit]) -> bool:
    ids = [unit.facts.id for unit in siblings if unit.facts.id]
    if not all(any(map(str.isdigit, each)) for each in ids if len(ids) > 1):
        return False
    return all(natural_key(one) < natural_key(other) or one < other for one, other in pairwise(ids))


def have_shifted(pairs: Pairs, by_id: Sequence[Pair]) -> bool:
    """Return whether a unit is found again under an id that was, or now is, another unit's."""
    partner = dict(by_id) | {old: unit for unit, old in by_id}
    keys: tuple[Callable[[TreeUnit], Hashable], ...] = (
        lambda unit: unit.content,
        lambda unit: (unit.mark, unit.label),
        lambda unit: unit.label,
        lambda unit: unit.distinct_mark,
    )
    sides = [unit for unit in pairs.open(pairs.incoming) if unit.facts.id], pairs.open(pairs.stored)
    for key in keys if by_id else ():
        by_mark = key is keys[-1]
        settled = {
            u for u, p in partner.items() if key(u) == key(p) or (by_mark and u.label == p.label)
        }
        here, there = (grouped((u for u in side if u not in settled), key) for side in sides)
        for value, units in here.items():
            if value and value in there and any(u in partner for u in (*units, *there[value])):
                return True
    return False


def may_have_taken_place(unit: TreeUnit, old: TreeUnit) -> bool:
    """Return whether so much differs that the unit may only stand where the stored one stood."""
    if unit.label == old.label or (unit.distinct_mark and unit.mark == old.mark):
        return False
    if unit.facts.details and old.facts.details:
        own, its = (frozenset[object](words_of(each.facts.details)) for each in (unit, old))
        return likeness(own, its) < 0.5
    return unit.has_other_mark(old) and unit.title != old.title and unit.date != old.date
