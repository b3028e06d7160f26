"""Finds the incoming units that have no match, but may well be a stored unit that has none."""

import re
from collections import Counter
from collections.abc import Container, Iterator

from rapidfuzz import fuzz, process

from records.cataloguing.importing.namesakes import likeness
from records.cataloguing.importing.pairs import Pairs, grouped
from records.cataloguing.importing.unit_facts import TreeUnit

_MOST_CANDIDATES = 3
_SIMILAR_TITLE = 70  # per cent
_MOST_TITLE_COMPARISONS = 25_000_000
_NUMBER = re.compile(r"\d+")
_YEAR = re.compile(r"\d{4}")


def possible_matches(
    pairs: Pairs, surely_new: Container[TreeUnit]
) -> dict[TreeUnit, list[TreeUnit]]:
    """Return the candidates of each unit in doubt, the likeliest first, in the file's order.

    The units below one in doubt are left for when that is answered.
    """
    found = {
        unit: sorted(candidates, key=lambda old: old.label != unit.label)
        for unit, candidates in pairs.disputed.items()
    }
    for units, stored in pairs.families():
        unmatched = [unit for unit in pairs.open(units) if unit not in surely_new]
        if unmatched and (missed := pairs.open(stored)):
            siblings = _Siblings(units, stored, missed)
            found.update((unit, list(siblings.resembling(unit))) for unit in unmatched)
    by_label = grouped(pairs.open(pairs.stored), lambda old: old.label)
    for unit in pairs.open(pairs.incoming):
        if any(unit.label) and unit not in surely_new:
            moved = (
                old for old in by_label.get(unit.label, ())[:50] if _may_move(pairs, unit, old)
            )
            found.setdefault(unit, []).extend(moved)
    doubts = {}
    for unit in pairs.incoming:
        free = [old for old in dict.fromkeys(found.get(unit, ())) if old not in pairs.partner]
        if free and unit not in pairs.partner and unit not in pairs.new:
            doubts[unit] = free[:_MOST_CANDIDATES]
    later = {below for unit in doubts for below in unit.subtree()[1:]}
    return {unit: candidates for unit, candidates in doubts.items() if unit not in later} or doubts


def _may_move(pairs: Pairs, unit: TreeUnit, old: TreeUnit) -> bool:
    """Return whether two namesakes in different places may be one unit."""
    # Many files have a unit `Letters`. One that is gone is not that of a file that is new.
    has_known_parent = unit.parent in pairs.partner or old.parent in pairs.partner
    return not unit.has_other_mark(old) and (has_known_parent or bool(unit.date))


class _Siblings:
    """The stored units below one parent that have no match, and what they can be found by."""

    def __init__(
        self, units: list[TreeUnit], stored: list[TreeUnit], missed: list[TreeUnit]
    ) -> None:
        self._missed = missed
        self._is_small = len(units) * len(missed) <= _MOST_TITLE_COMPARISONS
        self._titles = [old.title for old in missed]
        self._by_title = grouped(missed, lambda old: old.title)
        self._by_fact: dict[tuple[str, str], list[TreeUnit]] = {}
        for old in missed:
            for fact in _facts(old):
                self._by_fact.setdefault(fact, []).append(old)
        self._counts = [Counter(f for u in side for f in _facts(u)) for side in (units, stored)]
        self._headings = {old: old.words() for old in missed if old.children}

    def resembling(self, unit: TreeUnit) -> Iterator[TreeUnit]:
        namesakes = self._by_title.get(unit.title, [])[:50]
        yield from (old for old in namesakes if old.date == unit.date)
        yield from (old for old in self._others(unit, namesakes) if not unit.has_other_mark(old))

    def _others(self, unit: TreeUnit, namesakes: list[TreeUnit]) -> Iterator[TreeUnit]:
        for fact in _facts(unit):  # one that no other sibling has
            if all(count[fact] == 1 for count in self._counts):
                yield from self._by_fact.get(fact, ())
        years = set(_YEAR.findall(unit.date))
        for old in namesakes if unit.title else ():
            if not (unit.date and old.date) or years.intersection(_YEAR.findall(old.date)):
                yield old
        if unit.title and self._is_small:
            similar = process.extract(
                unit.title, self._titles, scorer=fuzz.ratio, score_cutoff=_SIMILAR_TITLE, limit=10
            )
            yield from (
                old for *_, at in similar if _may_be_retitled(unit, old := self._missed[at])
            )
        if unit.children and self._is_small:
            words = unit.words()
            yield from (old for old, its in self._headings.items() if likeness(words, its) >= 0.5)


def _facts(unit: TreeUnit) -> list[tuple[str, str]]:
    named = {
        "mark": unit.mark,
        "title": unit.title,
        "details": unit.facts.details,
        "date": unit.date,
    }
    return [fact for fact in named.items() if fact[1]]


def _may_be_retitled(unit: TreeUnit, old: TreeUnit) -> bool:
    """Return whether nothing but spelling differs. `Folder 7` is not `Folder 12`."""
    numbers, old_numbers = _NUMBER.findall(unit.title), _NUMBER.findall(old.title)
    if numbers and old_numbers and numbers != old_numbers:
        return False
    return unit.date == old.date or not (unit.date and old.date)
