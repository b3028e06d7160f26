"""The tree of the records in some files, as far as a conversion without a catalogue needs it."""

from collections.abc import Iterable
from itertools import count
from typing import NamedTuple

from records.format import facts
from records.format.conditions import CONDITION_TAGS, condition_fields
from records.format.description import Description, parse_number
from records.format.migrated import migrated_number
from records.format.paths import LinkText, line_to, link_text
from records.format.protection import OPEN, Protection, Protections, Unit, unit_of
from records.format.public import linked_numbers, without_hidden

# Enough to state a unit's conditions and to name it.
_KEPT_TAGS = frozenset({*CONDITION_TAGS, "245", "852"})


class _PathUnit(NamedTuple):
    """What is kept of a record to build the 490 paths of those below it."""

    parent: int | None
    level: str
    title: str


class FileTree:
    """What the records hand down to those below them: protection, conditions and titles.

    `hidden` has the numbers of the hidden records, and `wholes` of those with units below them.
    MARC 21 records link by another system's identifiers, which get negative numbers here.
    """

    def __init__(self, descriptions: Iterable[Description]) -> None:
        self.wholes: set[int] = set()
        self._units: dict[int, Unit] = {}
        self._titled: dict[int, _PathUnit] = {}
        self._stating: dict[int, Description] = {}
        self._stand_ins: dict[str, int] = {}
        self._free = count(-1, -1)
        for description in descriptions:
            self._add(description)
        self.protections = Protections(self._units.get)
        self.hidden = {number for number in self._units if self.protections.of(number).hidden}

    def above(self, description: Description) -> Protection:
        """Return the protection that the record has from the units above it."""
        return self.protections.of(self._parent(description))

    def stating_above(self, description: Description) -> list[Description]:
        """Return the units above the record that have conditions, nearest first."""
        parent = self._parent(description)
        line = self.protections.line(parent) if parent and self._stating else ()
        return [self._stating[number] for number in line if number in self._stating]

    def link_texts(self, description: Description) -> dict[int, LinkText]:
        """Return the text of the record's links, from the titles that the files have."""
        units = self._titled

        def parent_of(number: int) -> int | None:
            return units[number].parent if units[number].parent in units else None

        return {
            number: link_text(number, [units[each] for each in line_to(number, parent_of)])
            for number in linked_numbers(description)
            if number in units
        }

    def _add(self, description: Description) -> None:
        links = facts.links(description)
        self.wholes.update(k.target for k in links if k.target and k.field.tag == "490")
        unit = unit_of(description)._replace(parent=self._parent(description))
        if unit != Unit(None):
            for number in self._numbers(description):
                # Of a record that comes twice, the stricter protection counts.
                earlier = self._units[number].own if number in self._units else OPEN
                self._units[number] = unit._replace(own=unit.own.latest(earlier))
        if description.number:
            level, title = facts.level(description), without_hidden(description, ["245"])
            self._titled[description.number] = _PathUnit(
                unit.parent, level.name if level else "", facts.title(title)
            )
        if description.number and condition_fields(description):
            kept = (field for field in description if field.tag in _KEPT_TAGS)
            self._stating[description.number] = description.with_fields(kept)

    def _numbers(self, description: Description) -> list[int]:
        """Return the numbers by which a link may name this record."""
        if description.number:
            return [description.number]
        own, agency = description.control("001"), description.control("003").strip()
        names = [own, own and f"({agency}){own}", *(f.get("a") for f in description.all("035"))]
        return [parse_number(name) or self._stand_in(name) for name in names if name.strip()]

    def _parent(self, description: Description) -> int | None:
        link = facts.parent_link(description)
        return link and (link.target or self._stand_in(link.field.get("w")))

    def _stand_in(self, name: str) -> int:
        if number := migrated_number(name):
            return number
        name = "".join(name.split())
        if name not in self._stand_ins:
            self._stand_ins[name] = next(self._free)
        return self._stand_ins[name]
