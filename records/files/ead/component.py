"""Maps the elements of one EAD `archdesc` or component to HAN fields."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

from records.files.ead import notes
from records.files.ead.dates import read_dates
from records.files.ead.embargoes import HIDDEN_FROM_ABOVE, read_embargo
from records.files.ead.text import attribute, is_internal, line, name_of, take_out, text
from records.files.units import Holding, filled, level_named
from records.files.xmlstream import Element
from records.format import codes, levels
from records.format.description import Field, Subfield
from records.format.levels import Level
from records.format.worded_dates import WordedDate

_GROUPS = frozenset({"did", "descgrp", "dsc", "controlaccess", "physdescset", "add", "admininfo"})
_LINKS = frozenset({"dao", "daogrp", "daoset"})
_TITLE_PARTS = {"subtitle": "b", "parallel": "d", "further": "i"}
_FORMER = ("former", "old", "alt", "ancien", "fruher", "früher", "vecchi", "obsolete")
_TECHNICAL = ("uri", "url", "urn", "ark", "doi", "handle", "aspace_uri", "uuid", "bibid")


@dataclass(slots=True)
class Component:
    """One unit of a finding aid, as read from its own elements, with the units below it."""

    line: int
    id: str = ""
    level: Level | None = None
    hidden: bool = False
    hidden_from_above: bool = False  # says the file: its own fields do not hide it
    title: str = ""
    numbering: str = ""
    date: WordedDate | None = None
    language: str = ""
    holding: Holding = field(default_factory=Holding)
    # The first indicator of 852, and its subfields from $d on.
    shelfmarks: list[tuple[str, tuple[Subfield, ...]]] = field(default_factory=list)
    arrangement: str = ""
    fields: list[Field] = field(default_factory=list)
    children: list["Component"] = field(default_factory=list)


class ComponentReader:
    """Fills a `Component` from its element, from which the components below have been removed.

    Most elements become fields at once. Those that make a field together, such as titles, dates and
    shelfmarks, are gathered in `deferred` first.
    """

    def __init__(self, unit: Component, language: str) -> None:
        self.unit, self.language = unit, language
        self.fields = unit.fields
        self.deferred: dict[str, list[Element]] = defaultdict(list)
        self.physical: dict[str, list[str]] = defaultdict(list)
        self.internal_locations: list[str] = []
        self.headings: list[str] = []
        self.notice = ""

    def read(self, element: Element) -> None:
        unit = self.unit
        unit.id = attribute(element, "id")
        unit.hidden_from_above = attribute(element, "altrender") == HIDDEN_FROM_ABOVE
        stated = attribute(element, "otherlevel") or attribute(element, "level")
        unit.level = level_named(stated) or level_named(attribute(element, "level"))
        if not level_named(stated) and stated not in ("", "otherlevel", "class"):
            self._note(notes.labelled(notes.label("otherlevel", self.language), stated))
        self._withhold(element)
        self._walk(element)
        self._titles()
        self._shelfmarks()
        self._extent()
        self._languages()
        # The headings of sections mean nothing to a reader once the sections are gone.
        self.fields.append(filled("583", "0 ", ("a", "\n".join(filter(None, self.headings)))))

    def _withhold(self, element: Element) -> None:
        """Take out what is internal, at any depth, before anything reads the text round it."""
        for child in list(element):
            if not is_internal(child):
                self._withhold(child)
            elif name_of(child) == "did":
                self.unit.hidden, self.unit.hidden_from_above = True, False
                self._withhold(child)
            else:
                take_out(child)
                if name_of(child) == "physloc":
                    self.internal_locations.append(line(child))
                else:
                    self.fields += notes.note(child, self.language, hidden=True)

    def _walk(self, group: Element) -> None:
        self._note(" ".join((group.text or "").split()))
        for element in group:
            name = name_of(element)
            if name in _GROUPS:
                self.headings.append(notes.heading_of(element, Field("500")))
                self._walk(element)
            elif name in ("unittitle", "unitid", "container", "physloc", "langmaterial"):
                self.deferred[name].append(element)
            elif name in ("unitdate", "unitdatestructured"):
                self.deferred["unitdate"].append(element)
            elif name in ("physdesc", "physdescstructured"):
                self._physical(element)
            elif name == "repository":
                self._repository(element)
            elif name == "origination":
                self.fields += self._creators(element)
            elif name == "arrangement":
                words = notes.labelled(notes.heading_of(element, Field("351")), text(element))
                self.unit.arrangement = "\n".join(filter(None, (self.unit.arrangement, words)))
            elif element.get("encodinganalog") in ("490$v", "773$g"):
                self.unit.numbering = line(element)
            elif stated := read_embargo(element):
                self.fields.append(stated[0])
                self.headings.append(stated[1])
            elif element.get("encodinganalog") in ("852$e", "852$q") and not self.notice:
                notes.heading_of(element, None)
                self.notice = line(element)
            elif name in _LINKS:
                self.fields += notes.links(element)
            elif name in notes.NAMES or name in notes.TERMS:
                self.fields += notes.access_point(element, self.language)
            else:
                self.fields += notes.note(element, self.language)
            self._note(" ".join((element.tail or "").split()))

    def _note(self, words: str) -> None:
        if words:
            self.fields.append(filled("500", "  ", ("a", words)))

    def _titles(self) -> None:
        unit, parts = self.unit, list[Subfield]()
        for element in self.deferred["unittitle"]:
            for date in element.findall("{*}unitdate"):
                self.deferred["unitdate"].append(date)
                # A date that ends the title is no part of it; one in the middle is.
                if date.getnext() is None and not (date.tail or "").strip(" \t\n.,"):
                    date.tail = None
                    take_out(date)
                    if not len(element):
                        element.text = (element.text or "").rstrip(" \t\n,")
            words = line(element)
            if not words:
                continue
            if code := _TITLE_PARTS.get(attribute(element, "type", "localtype")):
                parts.append((code, words))
            elif unit.title:
                self.fields.append(filled("246", "  ", ("a", words)))
            else:
                unit.title = words
        wording, dates = read_dates(self.deferred["unitdate"])
        unit.date = dates[0] if dates else None
        # Other rules let a date stand for the title. HAN brackets a title that is supplied.
        unit.title = unit.title or (wording and f"[{wording}]")
        self.fields.append(filled("245", "  ", ("a", unit.title), *parts))
        self.fields.append(filled("260", "  ", ("c", wording)))
        self.fields += [filled("593", "  ", ("a", date.text)) for date in dates]

    def _shelfmarks(self) -> None:
        unit, active, others = self.unit, list[str](), []
        for element in sorted(self.deferred["unitid"], key=_shelfmark_rank):
            words, kind = line(element), attribute(element, "type", "localtype").lower()
            if not words:
                continue
            if country := country_of(element):
                unit.holding = unit.holding._replace(country=unit.holding.country or country)
            if kind.startswith("alternativ") or (active and not kind):
                others.append(("A", (("d", words),)))
            elif kind.startswith(_FORMER):
                others.append(("E", (("d", words),)))
            elif kind in _TECHNICAL or (active and kind != "call number"):
                self.fields.append(filled("090", "  ", ("a", words), ("b", kind)))
            else:
                active.append(words)
        boxes = ", ".join(filter(None, map(_container, self.deferred["container"])))
        places = "; ".join(dict.fromkeys(filter(None, map(line, self.deferred["physloc"]))))
        unit.holding = unit.holding._replace(location=places)
        first = (
            ("d", active[0] if active else boxes),
            ("e", self.notice),
            ("x", "; ".join(self.internal_locations)),
            ("z", boxes if active else ""),
        )
        if any(unit.holding) or any(words for _, words in first):
            unit.shelfmarks.append((" ", first))
        unit.shelfmarks += [(" ", (("d", words),)) for words in active[1:]] + others

    def _repository(self, element: Element) -> None:
        named = next((each for each in element if name_of(each) in notes.NAMES), None)
        if named is not None:
            archive = line(named)
            take_out(named)
            rest = text(element)
        else:
            archive, _, rest = text(element).partition("\n")
        if self.unit.holding.archive:
            rest = f"{archive}\n{rest}".strip()
        else:
            self.unit.holding = self.unit.holding._replace(archive=archive)
            rest = rest and notes.labelled(archive, rest.replace("\n", ", "))
        self._note(rest)

    def _creators(self, element: Element) -> Iterator[Field]:
        """Yield the names in an `origination`: a fonds' creator in role P, an author in 100."""
        names = [each for each in element if name_of(each) in notes.NAMES]
        level = self.unit.level
        for name in names or [element]:
            if not (line(name) or name.get("normal")):
                continue
            analogue = attribute(element, "encodinganalog")[:3]
            is_creator = bool(self.unit.children) or not level or level.rank < levels.FILE.rank
            if analogue in ("901", "902") or (is_creator and analogue != "100"):
                yield notes.name_field(name, "901", "cre")
            else:
                taken = any(each.tag == "100" for each in self.fields)
                yield notes.name_field(name, "700" if taken else "100")
        if names and (len(names) < len(element) or _has_own_words(element)):
            yield from notes.note(element, self.language)

    def _physical(self, element: Element) -> None:
        parts = {"extent": "a", "physfacet": "b", "dimensions": "c"}
        if attribute(element, "localtype") in notes.TYPED_NOTES:
            self.fields += notes.note(element, self.language)
        elif _has_own_words(element) or name_of(element) == "physdescstructured":
            self.physical["a"].append(line(element))
        else:
            for part in element:
                if name_of(part) in parts and part.get("type") not in notes.TYPED_NOTES:
                    words, unit = line(part), attribute(part, "unit")
                    words += f" {unit}" if words and unit and unit not in words else ""
                    self.physical[parts[name_of(part)]].append(words)
                else:
                    self.fields += notes.note(part, self.language)

    def _extent(self) -> None:
        physical = self.physical
        features = "; ".join(filter(None, physical["b"]))
        sizes = [("c", words) for words in physical["c"]]
        self.fields.append(
            filled("300", "  ", *(("a", words) for words in physical["a"]), ("b", features), *sizes)
        )

    def _languages(self) -> None:
        found: dict[str, None] = {}
        for element in self.deferred["langmaterial"]:
            for language in element.iter("{*}language"):
                if (code := attribute(language, "langcode").lower()) in codes.LANGUAGES:
                    found[code] = None
            self.fields.append(filled("546", "  ", ("a", text(element).replace("\n", ", "))))
        self.unit.language = next(iter(found), "")
        if len(found) > 1:
            self.fields.append(filled("041", "  ", *(("a", code) for code in found)))


def _shelfmark_rank(unitid: Element) -> int:
    """Sort first the identifiers that can be the shelfmark: of no kind, or `call number`."""
    return attribute(unitid, "type", "localtype").lower() not in ("", "call number")


def country_of(element: Element) -> str:
    code = attribute(element, "countrycode").upper()
    return code if len(code) == 2 else ""


def _has_own_words(element: Element) -> bool:
    loose = filter(None, [element.text, *(each.tail for each in element)])
    return any(map(str.isalnum, "".join(loose)))


def _container(element: Element) -> str:
    words = line(element)
    kind = attribute(element, "type", "localtype", "label")
    return f"{kind[:1].upper()}{kind[1:]} {words}".strip() if words else ""
