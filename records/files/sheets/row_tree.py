"""A table's rows as units: the names by which they are known again, and the tree that they make."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from records.files.sheets import coded
from records.files.sheets.cells import SheetRow, join_values
from records.files.sheets.targets import (
    DATE,
    IDENTIFIER,
    LEVEL,
    NOTE,
    NUMBER,
    PARENT,
    SHELFMARK,
    TITLE,
    ColumnTarget,
)
from records.files.units import chosen_parent, digest, level_below
from records.format.description import Field, format_number, parse_number
from records.format.excerpts import excerpt
from records.format.levels import DEPTH_LIMIT, FILE, FONDS, Level
from records.format.wording import Message, gettext_noop

_UNCLEAR_PARENT = gettext_noop(
    "The row was left out, because its parent “%(text)s” is neither the number or shelfmark of "
    "exactly one row, nor a system number."
)


@dataclass(slots=True, eq=False)
class RowUnit:
    """One row while the table is being linked: its cells by target, and its place in the tree."""

    row: SheetRow
    cells: dict[ColumnTarget, str]
    number: int | None = None
    version: int | None = None
    name: str = ""  # what a $w calls it
    level: Level | None = None
    parent: "RowUnit | None" = None
    outside: str = ""  # the $w of a parent that is not in the table
    order: int = 0
    children: int = 0
    fault: Message | None = None
    own_id: str = ""  # by which a revised table names the same unit
    fields: Sequence[Field] = ()  # that no kind of column stands for

    def get(self, target: ColumnTarget) -> str:
        return self.cells.get(target, "")

    def add(self, target: ColumnTarget, cell: str) -> None:
        """Add text to a cell, as further values where it can have several."""
        separator = " | " if target.repeats else target.separator
        self.cells[target] = separator.join(filter(None, (self.get(target), cell)))

    def ancestors(self) -> list["RowUnit"]:
        """Return the units above this one, the highest first."""
        found: list[RowUnit] = []
        unit = self.parent
        while unit and unit is not self and len(found) < DEPTH_LIMIT:  # links may run in a circle
            found.insert(0, unit)
            unit = unit.parent
        return found


def name_units(units: Sequence[RowUnit], options: Mapping[str, str]) -> None:
    """Give each row a name that a later import repeats, even if the table has grown."""
    first = [units[0].get(target) for target in (NUMBER, SHELFMARK, TITLE)] if units else []
    table = digest(*first, chosen_parent(options))
    marks = Counter(unit.get(SHELFMARK) for unit in units)
    seen: Counter[str] = Counter()
    for unit in units:
        if unit.number:
            unit.name = format_number(unit.number)
            continue
        mark = unit.get(SHELFMARK)
        # A short one may be a running number, which another list has too.
        is_enough = marks[mark] == 1 and mark and not mark.isdigit()
        key = (
            digest(mark)
            if is_enough
            else digest(mark, unit.get(TITLE), *DATE.values(unit.get(DATE)))
        )
        seen[key] += 1
        unit.name = f"(sheet:{table}){key}-{seen[key]}"


def link_units(units: Sequence[RowUnit], top: str, is_network: bool, is_foreign: bool) -> None:
    """Give each unit its parent, order and level. `is_foreign` marks another system's own sheet."""
    if is_foreign or any(unit.get(PARENT) or unit.number for unit in units):
        _link_by_names(units, is_network)
    else:
        _link_by_levels(units)
    for unit in units:
        if unit.parent:
            unit.parent.children += 1
            # Below a stored record, a unit without a sort form comes after those that are there.
            unit.order = 0 if unit.parent.number else unit.parent.children
        elif not unit.number:
            unit.outside = unit.outside or top
    for unit in units if is_foreign else ():
        _drop_misplaced_level(unit)
    for unit in units:
        for each in () if unit.level else (*unit.ancestors(), unit):
            above = each.parent.level if each.parent else None
            each.level = each.level or level_below(above, bool(each.children))


def _drop_misplaced_level(unit: RowUnit) -> None:
    """Keep only in a note a level that other systems allow here, as a collection within a fonds."""
    above = next((each.level for each in reversed(unit.ancestors()) if each.level), None)
    if above and unit.level and (unit.level.rank < above.rank or unit.level is above is FONDS):
        unit.add(NOTE, join_values([f"Level: {unit.cells.pop(LEVEL)}"]))
        unit.level = None


def _link_by_names(units: Sequence[RowUnit], is_network: bool) -> None:
    named: dict[tuple[ColumnTarget, str], list[RowUnit]] = {}
    for unit in units:
        for target in IDENTIFIER, NUMBER, SHELFMARK:
            text = unit.get(target)
            key = text if target is SHELFMARK else coded.nine_digits(text)
            named.setdefault((target, key), []).append(unit)
    for unit in units:
        if not (text := unit.get(PARENT)):
            continue
        digits = coded.nine_digits(text)
        # Nine digits, and any number in an exported row, name a record and not a shelfmark.
        is_number = bool(parse_number(text)) and (len(text) == 9 or unit.number or is_network)
        found = named.get((IDENTIFIER, digits)) or named.get((NUMBER, digits))
        found = found or (None if is_number else named.get((SHELFMARK, text)))
        if found and (len(found) == 1 or (found[0].number and found[0].name == digits)):
            unit.parent = found[0]
        elif (is_number or unit.number) and not found:
            unit.outside = digits
        else:
            unit.fault = unit.fault or Message(_UNCLEAR_PARENT, {"text": excerpt(text)})


def _link_by_levels(units: Sequence[RowUnit]) -> None:
    """Link each row to the nearest row above it that has a higher level."""
    above: list[tuple[int, RowUnit]] = []
    for unit in units:
        while above and above[-1][0] >= (unit.level or FILE).rank:
            above.pop()
        unit.parent = above[-1][1] if above else None
        if unit.level:
            above.append((unit.level.rank, unit))
