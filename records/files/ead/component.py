"""Maps the elements of one EAD `archdesc` or component to HAN fields."""

from collections import defaultdict

from records.files.ead import identifiers, losses, notes, physical
from records.files.ead.dates import read_unit_dates
from records.files.ead.embargoes import HIDDEN_FROM_ABOVE, read_embargo
from records.files.ead.headings import NAMES, TERMS, HeadingReader, Place
from records.files.ead.labels import label, labelled
from records.files.ead.text import (
    attribute,
    has_own_words,
    is_internal,
    line,
    name_of,
    take_out,
    text,
)
from records.files.ead.titles import read_titles
from records.files.ead.unit import Component
from records.files.units import level_named, word_key
from records.files.xmlstream import Element
from records.format.description import Field
from records.format.levels import FONDS

_GROUPS = frozenset(
    {"did", "descgrp", "dsc", "controlaccess", "index", "physdescset", "add", "admininfo"}
)
_LINKS = frozenset({"dao", "daogrp", "daoset"})
# The elements that make a field together, by the name under which they are gathered.
_GATHERED = {
    **{name: name for name in ("unittitle", "unitid", "container", "physloc", "langmaterial")},
    **dict.fromkeys(("unitdate", "unitdatestructured"), "unitdate"),
    **dict.fromkeys(("physdesc", "physdescstructured"), "physdesc"),
}
# The notes whose names have to do with the unit. Those in a bibliography, say, have not.
_NOTES_WITH_NAMES = frozenset(
    {"abstract", "scopecontent", "bioghist", "custodhist", "acqinfo", "odd", "note", "didnote"}
)
# Headings of groups that say no more than the elements in them.
_PLAIN_HEADS = frozenset(
    {"personen", "korperschaften", "orte", "gattung", "gattungen", "sachschlagworter",
     "descripteurs"}
)  # fmt: skip


class ComponentReader:
    """Fills a `Component` from its element, from which the components below have been removed.

    Most elements become fields at once. Those that make a field together, such as titles, dates and
    shelfmarks, are gathered first.
    """

    def __init__(self, unit: Component) -> None:
        self._unit = unit
        self._headings = HeadingReader(unit)
        self._gathered: dict[str, list[Element]] = defaultdict(list)
        self._internal_locations: list[str] = []
        self._group_heads: list[str] = []
        self._notice = ""

    def read(self, element: Element, is_top: bool) -> None:
        unit, gathered = self._unit, self._gathered
        unit.id = attribute(element, "id")
        unit.hidden_from_above = attribute(element, "altrender") == HIDDEN_FROM_ABOVE
        self._level(element)
        unit.level = unit.level or (FONDS if is_top else None)
        self._withhold(element)
        self._walk(element)
        dates = read_titles(unit, gathered["unittitle"], self._headings)
        wording = read_unit_dates(unit, [*gathered["unitdate"], *dates])
        # Other rules let a date stand for the title. HAN brackets a title that is supplied.
        unit.title = unit.title or (wording and f"[{wording.strip('[]')}]")
        identifiers.read_identifiers(unit, gathered["unitid"])
        self._whereabouts()
        physical.read_physical(unit, gathered["physdesc"], self._headings)
        physical.read_languages(unit, gathered["langmaterial"])
        self._headings.finish()
        # The headings of sections mean nothing to a reader once the sections are gone.
        heads = (head for head in self._group_heads if word_key(head) not in _PLAIN_HEADS)
        unit.add("583", "0 ", ("a", "\n".join(filter(None, heads))))

    def _level(self, element: Element) -> None:
        unit, named = self._unit, attribute(element, "level")
        other = attribute(element, "otherlevel", "OTHERlevel")
        unit.level_word = other if level_named(other) else named
        unit.level = level_named(unit.level_word)
        stated = other or named
        if not level_named(stated) and stated not in ("", "otherlevel", "class"):
            unit.note(labelled(label("otherlevel", unit.language), stated))

    def _withhold(self, element: Element) -> None:
        """Take out what is internal, at any depth, before anything reads the text round it."""
        for child in list(element):
            if not is_internal(child):
                self._withhold(child)
            elif name_of(child) == "did":
                self._unit.hidden, self._unit.hidden_from_above = True, False
                self._withhold(child)
            else:
                take_out(child)
                if name_of(child) == "physloc":
                    self._internal_locations.append(line(child))
                else:
                    notes.read_note(self._unit, child, hidden=True)

    def _walk(self, group: Element, head: str = "") -> None:
        self._unit.note(" ".join((group.text or "").split()))
        for element in group:
            self._element(element, head)
            self._unit.note(" ".join((element.tail or "").split()))

    def _element(self, element: Element, head: str) -> None:
        unit, name = self._unit, name_of(element)
        if name in _GROUPS:
            own_head = notes.heading_of(element, Field("500"))
            self._group_heads.append(own_head)
            self._walk(element, own_head)
        elif name in _GATHERED:
            self._gathered[_GATHERED[name]].append(element)
        elif name in NAMES or name in TERMS:
            self._headings.access_point(element, Place.INDEX, head)
        elif name == "indexentry":
            self._index_entry(element)
        elif name == "repository":
            identifiers.read_repository(unit, element)
        elif name == "origination":
            self._origination(element)
        elif name == "arrangement":
            words = labelled(notes.heading_of(element, Field("351")), text(element))
            unit.arrangement = "\n".join(filter(None, (unit.arrangement, words)))
        elif element.get("encodinganalog") in ("490$v", "773$g"):
            unit.numbering = line(element)
        elif stated := read_embargo(element):
            unit.fields.append(stated[0])
            self._group_heads.append(stated[1])
        elif element.get("encodinganalog") in ("852$e", "852$q") and not self._notice:
            notes.heading_of(element, None)
            self._notice = line(element)
        elif name in _LINKS:
            notes.read_links(unit, element)
        elif name == "p" and head:
            unit.note(labelled(head, text(element)))
        else:
            if name in _NOTES_WITH_NAMES:
                self._headings.within(element, Place.NOTE)
            notes.read_note(unit, element)

    def _origination(self, element: Element) -> None:
        self._headings.origination(element)
        names = sum(name_of(each) in NAMES for each in element)
        if names and (names < len(element) or has_own_words(element)):
            notes.read_note(self._unit, element)

    def _index_entry(self, entry: Element) -> None:
        """Read the names of an entry. If it also says where they occur, a note keeps that."""
        says_more = has_own_words(entry)
        for each in entry.iterdescendants():
            name = name_of(each)
            if name in NAMES or name in TERMS:
                self._headings.access_point(each, Place.INDEX)
            elif name in ("ref", "ptr", "note") and line(each):
                says_more = True
            elif target := attribute(each, "target"):
                self._unit.lose(losses.NO_ADDRESS, name, target)
        if says_more:
            self._unit.note(labelled(label("index", self._unit.language), line(entry)))

    def _whereabouts(self) -> None:
        unit = self._unit
        boxes = ", ".join(filter(None, map(identifiers.container, self._gathered["container"])))
        places = "; ".join(dict.fromkeys(filter(None, map(line, self._gathered["physloc"]))))
        unit.holding = unit.holding._replace(location=places)
        unit.spare_shelfmark = boxes or unit.spare_shelfmark
        internal = "; ".join(self._internal_locations)
        unit.holding_notes = ("e", self._notice), ("x", internal), ("z", boxes)
