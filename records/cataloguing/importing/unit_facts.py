"""The facts by which a unit of a finding aid or list is known again. It needs no database.

The readers name a unit `(ead:SOURCE)KEY-1` or `(sheet:SOURCE)KEY-1`, and a new unit's name becomes
its origin. SOURCE follows from the top unit or the first row. KEY is a digest of the unit's id, or
else of what it said at first. The count tells equal keys apart, and means nothing.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from records.files.ead.labels import DATE_WORDS
from records.files.units import SUPPLIED, digest
from records.format import facts
from records.format.description import Description
from records.format.excerpts import excerpt
from records.format.sorting import fold, without_marks

FINDING_AID = "(ead:"
_SOURCE = re.compile(r"\((?:ead|sheet):[0-9a-f]+\)")
_WORD = re.compile(r"[^\W_]+")
_ADDRESS = re.compile(r"\(?\w+://\S+")
_ADDED_TO_DATE = re.compile(rf"(?<!\w)(?:{'|'.join(map(re.escape, DATE_WORDS))})(?!\w)")
# Fields that follow from a unit's place, protection or handling, or that count by themselves.
_NO_DETAILS = frozenset({"245", "260", "351", "355", "490", "583", "593", "852", "909", "CAT"})


class UnitFacts(NamedTuple):
    """What a stored or incoming unit says.

    `parent` is the name of a unit of the same source, a system number, or None. `details` is the
    rest of its description, which tells namesakes apart. Only an incoming unit has its `id`.
    """

    name: str
    parent: str | int | None
    shelfmark: str
    title: str
    date: str
    details: str = ""
    id: str = ""

    @property
    def caption(self) -> str:
        """What messages call the unit."""
        parts = self.shelfmark, without_marks(self.title), self.date
        return ", ".join(filter(None, map(excerpt, parts)))

    @property
    def key(self) -> str:
        if self.id:
            return digest(self.id)
        return self.name.removeprefix(source_of(self.name)).rpartition("-")[0]


def source_of(name: str) -> str:
    """Return the part of a name or origin that stands for its finding aid or list, if any."""
    match = _SOURCE.match(name)
    return match[0] if match else ""


def unit_facts(name: str, parent: str | int | None, description: Description) -> UnitFacts:
    shelfmark = facts.active_shelfmark(description)
    details = [description.get("852", "z"), description.get("490", "v")]
    details += [text for f in description if f.tag not in _NO_DETAILS for _, text in f.subfields]
    return UnitFacts(
        name,
        parent,
        shelfmark.text if shelfmark else "",
        facts.title(description),
        facts.date_wording(description) or ", ".join(facts.sort_dates(description)),
        " ".join(filter(None, details)),
    )


@dataclass(slots=True, eq=False)
class TreeUnit:
    """A unit in its tree, with its facts in the form in which they are compared.

    That form leaves out what differs between releases of the readers, such as a date at the end of
    a title. `mark` is the unit's own shelfmark: not one that it has from its parent.
    """

    facts: UnitFacts
    key: str
    title: str
    date: str
    mark: str = ""
    parent: "TreeUnit | None" = None
    children: list["TreeUnit"] = field(default_factory=list)

    @property
    def label(self) -> tuple[str, str]:
        return self.title, self.date

    @property
    def distinct_mark(self) -> str:
        """The shelfmark, unless it is a bare number, which may only count the units."""
        return "" if self.mark.isdigit() else self.mark

    @property
    def content(self) -> tuple[object, ...]:
        """All that the unit says, with the titles and dates of the units in it."""
        return self.mark, self.label, self.facts.details, *sorted(c.label for c in self.children)

    def words(self) -> frozenset[object]:
        """Return the words and pairs of words that it has beside title and date."""
        own = words_of(f"{self.mark} {self.facts.details}")
        return frozenset([*own, *pairwise(own), *(child.label for child in self.children)])

    def subtree(self) -> list["TreeUnit"]:
        found, seen = [self], {self}
        for unit in found:
            found += [child for child in unit.children if child not in seen]  # links may circle
            seen.update(unit.children)
        return found

    def has_other_mark(self, other: "TreeUnit") -> bool:
        return bool(self.distinct_mark and other.distinct_mark and self.mark != other.mark)


def tree_units(units: Iterable[UnitFacts]) -> list[TreeUnit]:
    """Return the units in their order, linked to each other."""
    by_name = {unit.name: _compared(unit) for unit in units}
    for unit in by_name.values():
        shelfmark = unit.facts.shelfmark
        unit.parent = by_name.get(str(unit.facts.parent))
        if unit.parent:
            unit.parent.children.append(unit)
        is_inherited = unit.parent and unit.parent.facts.shelfmark == shelfmark
        # The first release ran a link and a shelfmark together.
        if not (is_inherited or shelfmark in SUPPLIED or "://" in shelfmark):
            unit.mark = " ".join(shelfmark.split())
    return list(by_name.values())


def words_of(text: str) -> list[str]:
    return _WORD.findall(fold(text))


def _compared(unit: UnitFacts) -> TreeUnit:
    parts = [words_of(part) for part in re.split("[,()]", _ADDED_TO_DATE.sub("", unit.date))]
    title = [] if unit.title in SUPPLIED else words_of(_ADDRESS.sub("", unit.title))
    in_date = set(words_of(unit.date))
    while title and title[-1] in in_date:
        title.pop()
    date = ", ".join(sorted(" ".join(part) for part in parts if part))
    return TreeUnit(unit, unit.key, " ".join(title), date)
