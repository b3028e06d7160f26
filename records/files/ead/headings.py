"""Makes headings of the names and terms in a finding aid, each in the field for its role."""

import re
from collections.abc import Sequence
from enum import Enum, auto

from records.files.ead import losses
from records.files.ead.labels import label, labelled
from records.files.ead.roles import MAKER, SUBJECT, Role, read_roles
from records.files.ead.text import attribute, line, name_of
from records.files.ead.unit import Component
from records.files.units import filled, name_and_dates
from records.files.xmlstream import Element
from records.format import levels
from records.format.description import Field
from records.format.facts import ROLE_RELATORS
from records.format.sorting import fold

NAMES = frozenset({"persname", "famname", "name", "corpname"})
TERMS = frozenset({"subject", "function", "occupation", "geogname", "title", "genreform"})

_OF_BODIES = {"100": "710", "600": "610", "700": "710", "901": "902"}
_GND = re.compile(
    r"(\(DE-588[a-c]?\)|(?:https?://)?d-nb\.info/gnd/|gnd:? ?)? ?([0-9][0-9X-]*)/?", re.I
)
_IDREF = re.compile(r"(\(IDREF\)|https?://(?:www\.)?idref\.fr/|ppn ?)?([0-9]{8}[0-9X])", re.I)
_GND_SOURCES = re.compile(r"\b(gnd|pnd|de-588)\b|gemeinsame normdatei", re.I)
_IDREF_SOURCES = re.compile(r"\b(sudoc|idref)\b", re.I)
# Kalliope puts such remarks after a name.
_REMARK = re.compile(r"(?<=\S)(?: \[[^\[\]]*\])+$")
_DENIED = re.compile(r"\[(fälschlich|irrtümlich)")
_WORD = re.compile(r"\w+")


class Place(Enum):
    """Where a name stands, which says what it means without a role."""

    ORIGINATION = auto()
    INDEX = auto()
    TITLE = auto()
    NOTE = auto()


class HeadingReader:
    """Collects the headings of one unit. `finish` adds them to it, each once.

    HAN has fields for some roles. Any other contributor becomes an added entry. Since that counts
    as an author, a name in any further role becomes a subject. A note gives the role of both.
    """

    def __init__(self, unit: Component) -> None:
        self._unit = unit
        self._fields: dict[Field, None] = {}
        self._authors: dict[Field, bool] = {}  # with whether each may be the main entry
        self._genres: dict[str, None] = {}

    def origination(self, element: Element) -> None:
        """Read the names in an `origination`. Its label is the role of those that have none."""
        roles = read_roles(attribute(element, "label"), self._unit.language)
        analogue = attribute(element, "encodinganalog")[:3]
        if analogue in ("901", "902"):
            roles = (Role("cre", ""),)
        elif analogue == "100":
            roles = (Role("aut", ""),)
        elif self._has_creator and not any(role.code for role in roles):
            roles = ()  # above the file, a label is the system's word for the creator
        for name in [each for each in element if name_of(each) in NAMES] or [element]:
            own = self._roles(name)
            # Libraries code any maker as `cre`. Our own export adds the field that it means.
            if not analogue.isdigit() and "cre" in _WORD.findall(
                attribute(name, "role", "relator")
            ):
                own = [Role(MAKER, "") if role.code == "cre" else role for role in own]
            self._name(name, own or roles or [Role(MAKER, "")], Place.ORIGINATION)

    def access_point(self, element: Element, place: Place, head: str = "") -> None:
        """Read a name or a term. `head` is the heading of its group, which may be a role."""
        name = name_of(element)
        roles = self._roles(element) or [r for r in read_roles(head, self._unit.language) if r.code]
        if name in NAMES:
            is_added = attribute(element, "encodinganalog").startswith("7")
            self._name(element, roles or [Role("ctb" if is_added else SUBJECT, "")], place)
        elif name == "genreform":
            self._genres[line(element) or attribute(element, "normal")] = None
        else:
            self._term(element, roles, place)

    def within(self, element: Element, place: Place) -> None:
        """Read the names and terms that are marked up in a title or a note."""
        for each in element:
            name = name_of(each)
            if name in NAMES or (name in TERMS and name != "genreform"):
                is_standard = attribute(each, "normal", "authfilenumber", "identifier")
                is_meant = place is Place.TITLE or attribute(each, "role", "relator")
                if is_standard or (is_meant and name != "title"):
                    self.access_point(each, place)
            if len(each) and name not in ("bibref", "archref"):  # which are about other documents
                self.within(each, place)

    def finish(self) -> None:
        unit = self._unit
        main = next((field for field, may in self._authors.items() if may), None)
        if main:
            self._fields.pop(main, None)
            unit.fields.append(Field("100", "  ", main.subfields))
        others = [field for field in self._authors if field != main]
        unit.fields += dict.fromkeys([*others, *self._fields])
        if genres := "; ".join(filter(None, self._genres)):
            # 655 takes only the terms of HAN's own list.
            unit.note(labelled(label("genreform", unit.language), genres))

    @property
    def _has_creator(self) -> bool:
        """Whether the unit is a body of records, which has a creator rather than an author."""
        level = self._unit.level
        return level.rank < levels.FILE.rank if level else bool(self._unit.children)

    def _roles(self, element: Element) -> Sequence[Role]:
        return read_roles(attribute(element, "role", "relator"), self._unit.language)

    def _name(self, element: Element, roles: Sequence[Role], place: Place) -> None:
        words, normal = line(element), attribute(element, "normal")
        name, dates = normal or _REMARK.sub("", words), ""
        if not name:
            return
        is_body = name_of(element) == "corpname"
        if not is_body:
            name, dates = name_and_dates(name)
            dates = dates or name_and_dates(_REMARK.sub("", words))[1]
        subfields = ("a", name), ("d", dates), ("0", self._authority(element))
        says_more = place in (Place.ORIGINATION, Place.INDEX) and _says_more(words, name, dates)
        for role in roles:
            tag, indicator, says_role = self._field_for(role, is_body)
            if _DENIED.search(words):
                tag, indicator, says_role = "600", " ", False
            elif not role.code:
                self._unit.lose(losses.ROLE, name_of(element), role.word)
            own_tag = _OF_BODIES[tag] if is_body else "700" if tag == "100" else tag
            field = filled(own_tag, f"{indicator} ", *subfields)
            if tag == "100":
                may_be_main = not is_body and place is not Place.NOTE
                self._authors[field] = self._authors.get(field) or may_be_main
            else:
                self._fields[field] = None
            if says_more or (role.word and not says_role):
                self._note(role.word, words if says_more else name)

    def _field_for(self, role: Role, is_body: bool) -> tuple[str, str, bool]:
        """Return a person's tag and first indicator, and whether these express the role."""
        code = role.code
        if code == MAKER:
            code = "cre" if self._has_creator else "aut"
        is_plain = "[" not in role.word
        if code in ("aut", SUBJECT):
            return "100" if code == "aut" else "600", " ", is_plain
        for indicator, relator in ROLE_RELATORS["902" if is_body else "901"].items():
            if relator == ("fmo" if code == "dnr" else code):
                return "901", indicator, is_plain and code != "dnr"
        return "700" if role.is_contribution else "600", " ", False

    def _term(self, element: Element, roles: Sequence[Role], place: Place) -> None:
        name, words = name_of(element), line(element)
        term = attribute(element, "normal") or words
        if not term:
            return
        codes = {role.code for role in roles}
        says_more = place is Place.INDEX and _says_more(words, term)
        if name == "title" and attribute(element, "type", "localtype") == "incipit":
            self._fields[filled("690", "A1", ("a", term))] = None
            return
        number = "0", self._authority(element)
        if name == "geogname" and "prp" in codes:
            field = filled("752", "  ", ("d", term), number)
        elif name == "title" and SUBJECT not in codes:
            field = filled("730", "  ", ("a", term), number)
        else:
            field = filled("651" if name == "geogname" else "650", " 7", ("a", term), number)
        self._fields[field] = None
        unsaid = [r.word for r in roles if r.code not in (SUBJECT, "prp") and name != "title"]
        if unsaid or says_more:
            self._note(", ".join(role.word for role in roles), words if says_more else term)

    def _note(self, role: str, name: str) -> None:
        self._fields[filled("500", "  ", ("a", labelled(role, name)))] = None

    def _authority(self, element: Element) -> str:
        """Return the $0 of a heading. An identifier of any other authority file is reported."""
        given, source = (
            attribute(element, "authfilenumber", "identifier"),
            attribute(element, "source"),
        )
        if (gnd := _GND.fullmatch(given)) and (gnd[1] or _GND_SOURCES.search(source)):
            return f"(DE-588){gnd[2].upper()}"
        if (idref := _IDREF.fullmatch(given)) and (idref[1] or _IDREF_SOURCES.search(source)):
            return f"(IDREF){idref[2].upper()}"
        if given:
            host = given.partition("://")[2].partition("/")[0]
            is_faulty = _GND_SOURCES.search(source) or _IDREF_SOURCES.search(source)
            origin = f"{source} {given}" if is_faulty else source or host or "?"
            self._unit.lose(losses.AUTHORITY, name_of(element), origin)
        return ""


def _says_more(words: str, *heading: str) -> bool:
    """Return whether a name as written has words that its heading lacks."""
    return not set(_WORD.findall(fold(words))) <= set(_WORD.findall(fold(" ".join(heading))))
