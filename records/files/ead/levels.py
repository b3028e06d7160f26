"""Gives each unit of a finding aid a level that fits its place in the tree."""

from records.files.ead.unit import Component
from records.files.units import level_below, word_key
from records.format.levels import BY_NAME, FILE, FONDS, Level

# EAD's words for any group of records. They mean a fonds only at the top.
_GROUP_WORDS = frozenset({"collection", "recordgrp", "subgrp", "sammlung", "collezione"})
_SUBFONDS, _SERIES = BY_NAME["subfonds"], BY_NAME["series"]
# What a unit becomes if its level is too low for the units in it: the first that fits.
_FOR_HEADINGS = [BY_NAME[name] for name in ("file", "series", "subseries", "subfonds", "subfile")]


def fitting_level(unit: Component, parent: Level | None) -> Level:
    """Return the stated level if it can stand below `parent` and above the units in it."""
    stated = unit.level
    if parent is None:
        return stated or FONDS
    if stated is FONDS and parent.rank >= FONDS.rank:
        stated = None if _is_group(unit) else _SUBFONDS
    is_kept = stated is not None and _fits(stated, parent)
    # A group of records is no single item, and a series no file, even with no units in it.
    is_heading = bool(unit.children) or unit.level_word == "class" or stated is _SERIES
    is_heading = is_heading or (_is_group(unit) and parent.rank >= FILE.rank)
    level = stated if stated and is_kept else level_below(parent, is_heading)
    below = [
        child.level
        for child in unit.children
        if child.level and child.level.rank >= _SERIES.rank and not _is_group(child)
    ]
    highest = min(below, key=lambda each: each.rank, default=None)
    # The series in a series become sub-series, and a letter with its enclosures is still an item.
    if highest is None or _fits(highest, level) or (is_kept and level is highest is not FILE):
        return level
    return next((e for e in _FOR_HEADINGS if _fits(e, parent) and _fits(highest, e)), level)


def _is_group(unit: Component) -> bool:
    return word_key(unit.level_word) in _GROUP_WORDS


def _fits(level: Level, parent: Level) -> bool:
    return level.rank > parent.rank or (level is parent and level.nests)
