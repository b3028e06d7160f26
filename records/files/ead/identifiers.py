"""Reads what says where a unit is found: `unitid`, `container`, `physloc` and `repository`."""

import re
from collections.abc import Sequence

from records.files.ead.headings import NAMES
from records.files.ead.labels import labelled
from records.files.ead.text import attribute, line, name_of, take_addresses, take_out, text
from records.files.ead.unit import Component
from records.files.units import word_key
from records.files.xmlstream import Element
from records.format.addresses import web_address
from records.format.sorting import fold

# What the type or label of a `unitid` says that it is. The first that fits counts.
_KINDS = {
    "alternative": r"alternativ|weitere|andere|nebensig|autres? cote|\bother\b|\baltra\b"
                   r"|mi[ck]rof",
    "former": r"former|\bold\b|previous|obsolete|supersed|\balte?\b|altsig|vorsig|fruher|frueher"
              r"|ehemal|ancien|vecchi|preceden|antica|\bolim\b|bisherig|vormalig|ursprung"
              r"|registratur|\b(ex|original|prior|legacy)\W(cote|segn|ref|call|shelf)",
    "accession": r"accession|akzession|a[ck]quisi|zugang|erwerb|entree|versement|ingresso"
                 r"|\b(akz|acc)\b|ablieferung|versamento",
    "numbering": r"division|series code|ordnungsn|gliederung|systemstelle|\b(lfd|laufende)\b",
    "technical": r"\b(ur[iln]|ark|doi|handle|uuid|guid|bib ?id|barcode|permalink|pid|system)\b"
                 r"|aktenzeichen|\b(intern\w*|database|record|datensatz)\W?id\b",
    "provisional": r"vorl(\b|auf|aeuf)|provis|provvis|tempora",
    "shelfmark": r"^$|signatur|\bcotes?\b|segnatura|shelf|call n|reference|bestell|collocazione",
}  # fmt: skip
_PATTERNS = {kind: re.compile(pattern) for kind, pattern in _KINDS.items()}
_RANKS = {"shelfmark": 0, "provisional": 2}
_WORD_IN_WORD = re.compile(r"_|(?<=[a-z])(?=[A-Z])")  # `former_id`, `oldId`
_PERSISTENT = re.compile(r"(ark|urn|doi|hdl):\S+", re.I)
_ISIL = re.compile(r"([A-Z]{2})-\w|(FR)(?:A[CDN]|\d{3}|[A-Z]{2,4}_?\d)")
_NOT_KEEPERS = re.compile("aggregator|eigentumer|owner|proprietaire")


def read_identifiers(unit: Component, elements: Sequence[Element]) -> None:
    """Put each `unitid` where its kind belongs. The first that can be the shelfmark is that."""
    others: list[tuple[str, str]] = []
    kinds = [(_kind(element), element) for element in elements]
    for kind, element in sorted(kinds, key=lambda pair: _RANKS.get(pair[0], 1)):
        addresses = take_addresses(element)
        words, called = line(element), attribute(element, "type", "localtype", "label").strip(" :")
        if not unit.holding.country:
            unit.holding = unit.holding._replace(country=country_of(element))
        if (given := attribute(element, "identifier")) and given != words:
            _number(unit, given, "identifier")
        if (" " not in words and web_address(words)) or _PERSISTENT.fullmatch(words):
            kind = "technical"
        for address in addresses:
            if address != words:
                unit.add("856", "  ", ("u", address))
        if not words:
            continue
        if kind in ("shelfmark", "provisional", "") and not unit.shelfmark:
            unit.shelfmark = words
        elif kind in ("shelfmark", "provisional", "alternative", "former"):
            # Our own export calls each shelfmark in force a `call number`.
            indicator = "E" if kind == "former" else " " if called == "call number" else "A"
            others.append((indicator, words))
        elif kind == "accession":
            unit.add("541", "  ", ("e", words))
            unit.spare_shelfmark = unit.spare_shelfmark or words
        elif kind == "numbering":
            unit.numbering = f"{unit.numbering} {words}".strip()
        else:
            _number(unit, words, called or words.partition(":")[0])
    unit.other_shelfmarks = tuple(sorted(others, key=lambda other: other[0] != " "))


def _number(unit: Component, number: str, system: str) -> None:
    if " " not in number and web_address(number):
        unit.add("856", "  ", ("u", number))
    else:
        unit.add("090", "  ", ("a", number), ("b", system))


def _kind(unitid: Element) -> str:
    """Return the key in `_KINDS` for the element's type, else for its label, or an empty string."""
    given = [attribute(unitid, "type", "localtype"), attribute(unitid, "label")]
    for words in [fold(_WORD_IN_WORD.sub(" ", each)) for each in given if each] or [""]:
        for kind, pattern in _PATTERNS.items():
            if pattern.search(words):
                return kind
    return ""


def country_of(element: Element) -> str:
    """Return the country that an element states, or that begins the ISIL of its archive."""
    if len(code := attribute(element, "countrycode").upper()) == 2:
        return code
    codes = [attribute(element, "repositorycode"), attribute(element, "mainagencycode")]
    if name_of(element) == "corpname":
        codes += attribute(element, "authfilenumber", "identifier"), attribute(element, "id")
    elif name_of(element) != "unitid":
        # French archives begin the id of a finding aid with their code, such as `FRAD051`.
        ids = attribute(element, "identifier"), line(element)
        codes += [each for each in ids if each.startswith("FR") or name_of(element) == "agencycode"]
    return next((found[1] or found[2] for found in map(_ISIL.match, codes) if found), "")


def container(element: Element) -> str:
    """Return a container with its kind, such as `Kasten 3`, whether or not its text has that."""
    words, kind = line(element), attribute(element, "type", "localtype", "label")
    if not words or word_key(words).startswith(word_key(kind)):
        return words
    return f"{kind[:1].upper()}{kind[1:]} {words}"


def read_repository(unit: Component, element: Element) -> None:
    """Take the archive that keeps the unit. Its address and any other name become a note."""
    names = [each for each in element if name_of(each) in NAMES]
    keepers = [each for each in names if not _NOT_KEEPERS.search(fold(attribute(each, "role")))]
    for other in names:
        if other not in keepers and (keepers or unit.holding.archive):
            unit.note(labelled(attribute(other, "role"), line(other)))
            take_out(other)
    country = ""
    if named := [each for each in element if name_of(each) in NAMES][:1]:
        archive, country = line(named[0]) or attribute(named[0], "normal"), country_of(named[0])
        take_out(named[0])
        rest = text(element)
    else:
        links = [a for each in element if name_of(each) == "extref" for a in take_addresses(each)]
        archive, _, rest = "\n".join([text(element), *links]).partition("\n")
    if unit.holding.archive:
        unit.note(f"{archive}\n{rest}".strip())
    else:
        unit.holding = unit.holding._replace(archive=archive, country=country)
        unit.note(rest and labelled(archive, rest.replace("\n", ", ")))
