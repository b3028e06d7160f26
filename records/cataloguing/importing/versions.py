"""Judges whether a finding aid or list is a new version of a stored one. It needs no database."""

from collections import Counter
from collections.abc import Callable, Hashable, Sequence

from rapidfuzz import fuzz

from records.cataloguing.importing.unit_facts import FINDING_AID, TreeUnit

_SIMILAR_TITLE = 90  # per cent


def is_new_version(units: Sequence[TreeUnit], stored: Sequence[TreeUnit], is_placed: bool) -> bool:
    """Compare two sources of the same archive and place. `is_placed` says that these are known."""
    tops, old_tops = ([unit for unit in side if not unit.parent] for side in (units, stored))
    if not (tops and old_tops):
        return False
    top, old = tops[0], old_tops[0]
    is_aid = top.facts.name.startswith(FINDING_AID)
    if is_aid or (len(tops) == len(old_tops) == 1 and top.children and old.children):
        below, old_below = ([unit for unit in side if unit.parent] for side in (units, stored))
        return _is_same_fonds(top, old, below, old_below, is_placed)
    # Without an archive or a parent, a shelfmark alone says too little.
    marked = [[unit for unit in side if unit.distinct_mark] for side in (units, stored)]
    if _is_most(_shared(units, stored, _mark), *marked) and (
        is_placed or _shared(units, stored, _marked_title)
    ):
        return True
    alike = _shared(units, stored, lambda unit: (unit.distinct_mark, unit.label))
    return alike > 1 and _is_most(alike, units, stored)


def _is_same_fonds(
    top: TreeUnit,
    old: TreeUnit,
    below: Sequence[TreeUnit],
    old_below: Sequence[TreeUnit],
    is_placed: bool,
) -> bool:
    has_same_title = top.title == old.title
    has_same_mark = bool(top.distinct_mark) and top.mark == old.mark
    has_same_id = bool(top.facts.id) and top.key == old.key
    if (has_same_mark and (is_placed or has_same_title)) or (
        has_same_id and (has_same_title or not top.has_other_mark(old))
    ):
        # The parts of a large fonds may come as several files, each with the fonds at its top.
        keys = _mark, _identified_title, lambda unit: (unit.distinct_mark, unit.label)
        shares_units = any(_shared(below, old_below, key) for key in keys)
        shares_units = shares_units or _is_most(_shared(below, old_below, _label), below, old_below)
        return shares_units or not (below and old_below)

    def is_mostly_same(key: Callable[[TreeUnit], Hashable], least: int) -> bool:
        count = _shared(below, old_below, key)
        return count >= least and _is_most(count, below, old_below)

    if is_mostly_same(_marked_title, 2) and (is_placed or has_same_title):
        return True
    # Many fonds have the same headings, and many files the same ids, so the tops must agree too.
    if top.has_other_mark(old):
        is_renumbered = has_same_title or has_same_id
        return is_renumbered and is_mostly_same(_identified_title, 2)
    is_similar = has_same_title or fuzz.ratio(top.title, old.title) >= _SIMILAR_TITLE
    if (is_similar or not old.title) and is_mostly_same(_identified_title, 1):
        return True
    # Without a title of its own, the stored top is the wrapper that the first release kept.
    is_wrapped = not old.title and any(child.title == top.title for child in old.children)
    is_named_alike = has_same_title or is_wrapped or (is_similar and not top.facts.id)
    return is_named_alike and is_mostly_same(_label, 1)


def _mark(unit: TreeUnit) -> Hashable:
    return unit.distinct_mark


def _label(unit: TreeUnit) -> Hashable:
    return unit.label


def _marked_title(unit: TreeUnit) -> Hashable:
    return unit.distinct_mark and (unit.mark, unit.title)


def _identified_title(unit: TreeUnit) -> Hashable:
    return unit.key, unit.title


def _shared(
    units: Sequence[TreeUnit], stored: Sequence[TreeUnit], key: Callable[[TreeUnit], Hashable]
) -> int:
    """Return how many units both sides have, by this key."""
    here, there = (Counter(filter(None, map(key, side))) for side in (units, stored))
    return (here & there).total()


def _is_most(count: int, units: Sequence[TreeUnit], stored: Sequence[TreeUnit]) -> bool:
    return 2 * count > min(len(units), len(stored))
