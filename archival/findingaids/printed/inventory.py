"""Composes a printed finding aid as plain data, which the PDF and the web page both lay out."""

from collections.abc import Iterable, Iterator
from typing import Literal

import msgspec

from archival.findingaids import wording
from archival.findingaids.aid import FindingAid, FindingAidUnit
from archival.findingaids.printed import concordance
from archival.findingaids.printed.concordance import ConcordanceLine
from archival.findingaids.printed.entries import EntryBuilder, InventoryEntry, InventoryRow
from records.format import facts, levels
from records.format.areas import AREAS
from records.format.description import Description
from records.format.levels import Level
from records.format.sorting import filing_form, natural_key, without_marks
from records.format.wording import COLON, Label

InventoryKind = Literal["inventory", "boxlist", "labels"]
_NAMES = {"inventory": wording.FINDING_AID, "boxlist": wording.BOX_LIST, "labels": wording.LABELS}
# The constants of `wording` that the layouts print.
_WORDS = (
    "contents description inventory internal as_of shelfmark title dates extent part_of staff_only"
)


class InventorySection(msgspec.Struct):
    """One ISAD(G) area in the description of the top unit."""

    heading: str
    rows: list[InventoryRow]


class InventoryIndexTerm(msgspec.Struct):
    """A name in an index, with the letter that it is filed under."""

    name: str
    letter: str
    references: list[tuple[int, str]]  # the place and shelfmark of each entry that names it


class InventoryIndex(msgspec.Struct):
    """The index of persons, of bodies or of places."""

    heading: str
    terms: list[InventoryIndexTerm]


class Shelf(msgspec.Struct):
    """The folders at one location, in the order of their shelfmarks."""

    location: str
    entries: list[InventoryEntry]


class Inventory(msgspec.Struct):
    """All the text of a printed finding aid, in the order of its pages.

    An inventory has `sections`, `entries`, `indexes` and a `concordance`. A box list and labels
    have `shelves`.
    `inventory.typ` and templates/findingaids/inventory.html read these attributes by name.
    """

    kind: InventoryKind
    name: str
    language: str
    words: dict[str, str]
    staff: bool
    made: str
    repository: str
    address: list[str]
    context: list[str]
    top: InventoryEntry
    sections: list[InventorySection] = []
    entries: list[InventoryEntry] = []
    indexes: list[InventoryIndex] = []
    shelves: list[Shelf] = []
    concordance: list[ConcordanceLine] = []

    def divisions(self) -> list[InventoryEntry]:
        """Return the headings that the table of contents lists."""
        return [entry for entry in self.entries if entry.is_heading and entry.depth <= 2]


def compose(
    aid: FindingAid, kind: InventoryKind = "inventory", overview: bool = False
) -> Inventory:
    """Return the text of a finding aid. `overview` only changes what it is called."""
    language, units = aid.language, list(aid.units)
    builder = EntryBuilder(aid)
    entries = list(builder.entries(units, with_rows=kind == "inventory"))
    top = units[0].description
    shelfmark = facts.active_shelfmark(top)
    repository = aid.repository
    inventory = Inventory(
        kind,
        (wording.OVERVIEW if overview and kind == "inventory" else _NAMES[kind]).text(language),
        language,
        {word: getattr(wording, word.upper()).text(language) for word in _WORDS.split()}
        | {word: label.text(language) for word, label in concordance.WORDS.items()}
        | {"colon": COLON.text(language)},
        aid.staff,
        f"{aid.made:%d.%m.%Y}" if language != "en" else aid.made.isoformat(),
        repository.name or (shelfmark.archive if shelfmark else ""),
        list(filter(None, [*repository.address.splitlines(), repository.email, repository.url])),
        [wording.title_of(each, language) for each in aid.context],
        entries[0],
    )
    if kind == "inventory":
        inventory.sections = [
            InventorySection(AREAS[area].text(language), rows)
            for area, rows in builder.areas(units[0]).items()
        ]
        inventory.entries = entries[1:]
        inventory.indexes = _indexes(units, entries, language)
        inventory.concordance = concordance.concordance(units, entries)
    else:
        inventory.shelves = _shelves(entries)
    return inventory


def down_to(units: Iterable[FindingAidUnit], lowest: Level) -> Iterator[FindingAidUnit]:
    """Yield the units down to a level. One without a level counts as one step below its parent."""
    ranks: list[int] = []
    for unit in units:
        del ranks[unit.depth :]
        level = facts.level(unit.description)
        above = ranks[-1] if ranks else levels.FONDS.rank - 1
        ranks.append(max(level.rank, above if ranks else 0) if level else above + 1)
        if unit.depth == 0 or ranks[-1] <= lowest.rank:
            yield unit


def _shelves(entries: list[InventoryEntry]) -> list[Shelf]:
    """Return what can be taken from a shelf: each file, and each last unit that lies in no file."""
    found: dict[str, list[InventoryEntry]] = {}
    folder = None
    for entry in entries:
        if folder and entry.depth > folder.depth:
            # Whoever hands out the folder must know of a restriction on anything in it.
            folder.restriction = folder.restriction or entry.restriction
        elif entry.is_heading:
            folder = None
        else:
            folder = entry
            found.setdefault(entry.location, []).append(entry)
    return [
        Shelf(location, sorted(found[location], key=lambda entry: natural_key(entry.shelfmark)))
        for location in sorted(found, key=natural_key)
    ]


def _indexed_names(description: Description) -> Iterator[tuple[Label, str]]:
    for agent in facts.agents(description):
        yield wording.PERSONS if agent.kind == "person" else wording.BODIES, agent.name
    for place in [*facts.places(description), *(each.get("a") for each in description.all("651"))]:
        yield wording.PLACES, place


def _indexes(
    units: list[FindingAidUnit], entries: list[InventoryEntry], language: str
) -> list[InventoryIndex]:
    found: dict[Label, dict[str, list[tuple[int, str]]]] = {
        heading: {} for heading in (wording.PERSONS, wording.BODIES, wording.PLACES)
    }
    for unit, entry in zip(units, entries, strict=True):
        reference = entry.place, entry.shelfmark or entry.title
        for heading, name in {
            (h, " ".join(name.split())) for h, name in _indexed_names(unit.description)
        }:
            if name:
                found[heading].setdefault(name, []).append(reference)
    indexes = []
    for heading, names in found.items():
        filed = sorted((natural_key(filing_form(name)), name) for name in names)
        terms = [
            InventoryIndexTerm(
                without_marks(name), key[:1].upper() if key[:1].isalpha() else "", names[name]
            )
            for key, name in filed
        ]
        if terms:
            indexes.append(InventoryIndex(heading.text(language), terms))
    return indexes
