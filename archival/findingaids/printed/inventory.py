"""A finding aid as plain text in the order of its pages. The PDF and the web page show it."""

from collections.abc import Iterable, Iterator
from typing import Literal

import msgspec

from archival.findingaids import wording
from archival.findingaids.aid import FindingAid, Unit
from archival.findingaids.printed.entries import Entry, Row, Wording
from records.format import facts, levels
from records.format.areas import AREAS
from records.format.description import Description
from records.format.levels import Level
from records.format.sorting import filing_form, natural_key, without_marks
from records.format.wording import COLON, Label

Kind = Literal["inventory", "boxlist", "labels"]
_NAMES = {"inventory": wording.FINDING_AID, "boxlist": wording.BOX_LIST, "labels": wording.LABELS}
_WORDS = (
    "contents description inventory internal as_of shelfmark title dates extent part_of staff_only"
)


class Section(msgspec.Struct):
    heading: str
    rows: list[Row]


class Term(msgspec.Struct):
    name: str
    letter: str
    references: list[tuple[int, str]]  # the place and shelfmark of each entry that names it


class Index(msgspec.Struct):
    heading: str
    terms: list[Term]


class Shelf(msgspec.Struct):
    location: str
    entries: list[Entry]


class Inventory(msgspec.Struct):
    kind: Kind
    name: str
    language: str
    words: dict[str, str]
    staff: bool
    made: str
    repository: str
    address: list[str]
    context: list[str]
    top: Entry
    sections: list[Section] = []
    entries: list[Entry] = []
    indexes: list[Index] = []
    shelves: list[Shelf] = []

    def divisions(self) -> list[Entry]:
        """The headings that the table of contents lists."""
        return [entry for entry in self.entries if entry.is_heading and entry.depth <= 2]


def compose(aid: FindingAid, kind: Kind = "inventory", overview: bool = False) -> Inventory:
    language, units = aid.language, list(aid.units)
    words = Wording(aid)
    entries = list(words.entries(units, with_rows=kind == "inventory"))
    top = units[0].description
    shelfmark = facts.active_shelfmark(top)
    repository = aid.repository
    inventory = Inventory(
        kind,
        (wording.OVERVIEW if overview and kind == "inventory" else _NAMES[kind]).text(language),
        language,
        {word: getattr(wording, word.upper()).text(language) for word in _WORDS.split()}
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
            Section(AREAS[area].text(language), rows)
            for area, rows in words.areas(units[0]).items()
        ]
        inventory.entries = entries[1:]
        inventory.indexes = _indexes(units, entries, language)
    else:
        inventory.shelves = _shelves(entries)
    return inventory


def down_to(units: Iterable[Unit], lowest: Level) -> Iterator[Unit]:
    """The units of an overview. One without a level counts as one step below its parent."""
    ranks: list[int] = []
    for unit in units:
        del ranks[unit.depth :]
        level = facts.level(unit.description)
        above = ranks[-1] if ranks else levels.FONDS.rank - 1
        ranks.append(max(level.rank, above if ranks else 0) if level else above + 1)
        if unit.depth == 0 or ranks[-1] <= lowest.rank:
            yield unit


def _shelves(entries: list[Entry]) -> list[Shelf]:
    """What can be taken from a shelf: each file, and each last unit that lies in no file."""
    found: dict[str, list[Entry]] = {}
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


def _named(description: Description) -> Iterator[tuple[Label, str]]:
    for agent in facts.agents(description):
        yield wording.PERSONS if agent.kind == "person" else wording.BODIES, agent.name
    for place in [*facts.places(description), *(each.get("a") for each in description.all("651"))]:
        yield wording.PLACES, place


def _indexes(units: list[Unit], entries: list[Entry], language: str) -> list[Index]:
    found: dict[Label, dict[str, list[tuple[int, str]]]] = {
        heading: {} for heading in (wording.PERSONS, wording.BODIES, wording.PLACES)
    }
    for unit, entry in zip(units, entries, strict=True):
        reference = entry.place, entry.shelfmark or entry.title
        for heading, name in {(h, " ".join(name.split())) for h, name in _named(unit.description)}:
            if name:
                found[heading].setdefault(name, []).append(reference)
    indexes = []
    for heading, names in found.items():
        filed = sorted((natural_key(filing_form(name)), name) for name in names)
        terms = [
            Term(without_marks(name), key[:1].upper() if key[:1].isalpha() else "", names[name])
            for key, name in filed
        ]
        if terms:
            indexes.append(Index(heading.text(language), terms))
    return indexes
