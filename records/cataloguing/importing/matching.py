"""Pairs the units of a revised finding aid or list with the stored ones. It needs no database.

A unit is known again by its id, then by a shelfmark that is unique, then by its title and date.
Its position never decides. What these leave uncertain is a doubt, which the user has to answer.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from records.cataloguing.importing.doubts import possible_matches
from records.cataloguing.importing.generated_ids import (
    have_shifted,
    may_count,
    may_have_taken_place,
)
from records.cataloguing.importing.namesakes import pair_namesakes
from records.cataloguing.importing.pairs import Pair, Pairs, grouped
from records.cataloguing.importing.unit_facts import (
    FINDING_AID,
    TreeUnit,
    UnitFacts,
    tree_units,
)

# The answers to a doubt, beside the name of a stored unit. `SAME` means the first that is proposed.
NEW, SAME = "new", "same"


class Doubt(NamedTuple):
    """An incoming unit that may be one of the stored `candidates`, all by name.

    `answer` is one of them, `NEW`, or empty while the doubt is open.
    """

    name: str
    candidates: Sequence[str]
    answer: str = ""


class Matching(NamedTuple):
    """The outcome, by the names of the units."""

    pairs: dict[str, str]  # from incoming to stored
    doubts: list[Doubt]
    held_back: set[str]  # the incoming units in open doubt, and all below them
    gone: list[str]  # the stored units that the file surely does not have


def match_units(
    units: Sequence[UnitFacts],
    stored: Sequence[UnitFacts],
    answer: Callable[[UnitFacts], str] = lambda unit: "",
) -> Matching:
    """Match the units of one source. `answer` gives the user's answer for a unit in doubt."""
    return _Matcher(Pairs(tree_units(units), tree_units(stored)), answer).run()


class _Matcher:
    """The steps of one matching. Each looks only at the units that are still open."""

    def __init__(self, pairs: Pairs, answer: Callable[[UnitFacts], str]) -> None:
        self._pairs, self._answer = pairs, answer
        self._is_aid = pairs.incoming[0].facts.name.startswith(FINDING_AID)
        self._answered: list[Doubt] = []
        # Where the other units have kept their ids, these are no namesakes of stored ones.
        self._with_new_id: set[TreeUnit] = set()

    def run(self) -> Matching:
        pairs = self._pairs
        self._tops()
        self._by_id()
        self._by_shelfmark()
        for pair in pairs.sharing(lambda unit: any(unit.label) and unit.label):
            pairs.add(*pair)
        while True:
            self._by_family()
            doubts = possible_matches(pairs, self._with_new_id)
            if not self._take_answers(doubts):
                return self._outcome(doubts)

    def _tops(self) -> None:
        """Pair the units at the top of two versions of a finding aid, whatever they say."""
        tops, old_tops = self._pairs.families()[0]
        if not (self._is_aid and tops and old_tops):
            return
        top, old = tops[0], old_tops[0]
        # The first release kept EAD(DDB)'s wrapper as a record above the fonds.
        has_namesake = any(child.title == top.title for child in top.children)
        if len(old.children) == 1 and not has_namesake:
            is_same = old.title == old.children[0].title == top.title
            old = old.children[0] if is_same or (top.title and not old.title) else old
        self._pairs.add(top, old)

    def _by_id(self) -> None:
        pairs = self._pairs
        found = [(unit, old) for unit, old in pairs.sharing(lambda u: u.key) if unit.facts.id]
        may_be_generated = may_count(pairs.incoming)
        if may_be_generated and have_shifted(pairs, found):
            return
        for unit, old in found:
            if may_be_generated and may_have_taken_place(unit, old):
                pairs.dispute(unit, old)
            else:
                pairs.add(unit, old)
        are_most = 2 * len(found) >= min(len(pairs.incoming), len(pairs.stored))
        have_all = all(unit.facts.id for unit in pairs.incoming if unit.parent)
        # A stored unit keeps the id that it first had, which a generated one may have left since.
        if are_most and have_all and not may_be_generated:
            known = {old.key for old in pairs.stored}
            self._with_new_id = {u for u in pairs.incoming if u.facts.id and u.key not in known}

    def _by_shelfmark(self) -> None:
        """Pair by shelfmark, unless titles show that the shelfmarks have passed to other units."""
        pairs = self._pairs
        for unit, old in pairs.sharing(lambda each: each.distinct_mark):
            if unit.label == old.label:
                pairs.add(unit, old)
        sides = pairs.incoming, pairs.stored
        here, there = (grouped(pairs.open(side), _label) for side in sides)
        everywhere = [Counter(map(_label, side)) for side in sides]
        for unit, old in pairs.sharing(lambda each: each.distinct_mark):
            was_here = len(there.get(unit.label, ())) >= len(here[unit.label])
            is_still_here = len(here.get(old.label, ())) >= len(there[old.label])
            moved = [each for each, has in ((unit, was_here), (old, is_still_here)) if has]
            is_telling = any(all(n[each.label] == 1 for n in everywhere) for each in moved)
            if len(moved) < 2 and not is_telling:
                pairs.add(unit, old)
                continue
            pairs.dispute(unit, *there.get(unit.label, [])[:2], old)
            if len(rivals := here.get(old.label, [])) == 1:
                pairs.dispute(rivals[0], old)

    def _by_family(self) -> None:
        """Pair by the units above and below, for as long as one pair leads to another."""
        steps: tuple[Callable[[], Iterable[Pair]], ...] = (
            lambda: self._by_children(is_retitled=False),
            self._among_siblings,
            self._by_first_version,
            self._by_bare_number,
            lambda: self._by_children(is_retitled=True),
        )
        while True:
            before = len(self._pairs.partner)
            for step in steps:
                for unit, old in step():
                    if self._pairs.is_open(unit) and self._pairs.is_open(old):
                        self._pairs.add(unit, old)
                if len(self._pairs.partner) > before:
                    break
            else:
                return

    def _candidates(self, units: Iterable[TreeUnit]) -> list[TreeUnit]:
        return [unit for unit in self._pairs.open(units) if unit not in self._with_new_id]

    def _by_children(self, is_retitled: bool) -> Iterable[Pair]:
        """Yield each heading with the stored one that had most of the same units in it."""
        partner = self._pairs.partner
        for unit in self._candidates(self._pairs.incoming):
            parents = Counter(partner[c].parent for c in unit.children if c in partner)
            for old, count in parents.most_common(1):
                if old and 2 * count > max(parents.total(), len(old.children)):
                    may_be_retitled = is_retitled and count > 1 and not unit.has_other_mark(old)
                    if may_be_retitled or unit.label == old.label:
                        yield unit, old

    def _among_siblings(self) -> Iterable[Pair]:
        for units, stored in self._pairs.families():
            if not self._candidates(units):
                continue
            there = grouped(stored, _label)
            for label, namesakes in grouped(units, _label).items():
                old = there.get(label, [])
                candidates = self._candidates(namesakes)
                if len(namesakes) == len(old) == 1:
                    yield from zip(candidates, old, strict=False)
                elif candidates:
                    yield from pair_namesakes(candidates, self._pairs.open(old))

    def _by_first_version(self) -> Iterable[Pair]:
        """Yield the units that the file has as it first had them, and a cataloguer has changed."""
        for unit, old in self._pairs.sharing(lambda each: each.key):
            if not unit.facts.id and (unit.date == old.date or not (unit.date and old.date)):
                yield unit, old

    def _by_bare_number(self) -> Iterable[Pair]:
        """Return those with the same number for a shelfmark, if no unit has changed its own."""
        marks = ((unit.mark, old.mark) for unit, old in self._pairs.found())
        has_shifted = any(new != old and new.isdigit() and old.isdigit() for new, old in marks)
        # In a list, a number may count the rows even so.
        return self._pairs.sharing(lambda u: u.mark) if self._is_aid and not has_shifted else ()

    def _take_answers(self, doubts: dict[TreeUnit, list[TreeUnit]]) -> bool:
        """Follow the user's answers, and return whether there was one."""
        pairs, before = self._pairs, len(self._answered)
        answers = {unit: self._answer(unit.facts) for unit in doubts}
        # Of two that want one stored unit, it goes to the explicit answer, or to the equal title.
        for unit in sorted(
            doubts, key=lambda u: (answers[u] == SAME, u.label != doubts[u][0].label)
        ):
            free = {old.facts.name: old for old in doubts[unit] if old not in pairs.partner}
            answer = next(iter(free), NEW) if answers[unit] == SAME else answers[unit]
            if answer in free:
                pairs.add(unit, free[answer])
            elif answer == NEW:
                pairs.new.add(unit)
            else:
                continue
            self._answered.append(Doubt(unit.facts.name, _names(doubts[unit]), answer))
        return len(self._answered) > before

    def _outcome(self, doubts: dict[TreeUnit, list[TreeUnit]]) -> Matching:
        pairs = self._pairs
        held_back = {below for unit in doubts for below in unit.subtree()}
        undecided = {old for candidates in doubts.values() for old in candidates}
        undecided |= {pairs.partner[unit] for unit in held_back if unit in pairs.partner}
        spared = {below for old in undecided for below in old.subtree()}
        return Matching(
            {unit.facts.name: old.facts.name for unit, old in pairs.found()},
            [*(Doubt(u.facts.name, _names(old)) for u, old in doubts.items()), *self._answered],
            set(_names(held_back)),
            _names(old for old in pairs.stored if old not in pairs.partner and old not in spared),
        )


def _names(units: Iterable[TreeUnit]) -> list[str]:
    return [unit.facts.name for unit in units]


def _label(unit: TreeUnit) -> tuple[str, str]:
    return unit.label
