"""Simple Dublin Core, for OAI-PMH and SRU. Read off MARC 21, one list serves all editions."""

from collections.abc import Callable
from typing import NamedTuple

from records.crosswalks.marc21.punctuation import joined, plain
from records.format.description import Description, Field
from records.format.facts import date_span, languages

ELEMENTS = (
    "title", "creator", "subject", "description", "publisher", "contributor", "date", "type",
    "format", "identifier", "source", "language", "relation", "coverage", "rights",
)  # fmt: skip

_DCMI_TYPES = {
    **dict.fromkeys("acdt", "Text"), **dict.fromkeys("efk", "StillImage"), "g": "MovingImage",
    **dict.fromkeys("ij", "Sound"), "m": "Dataset", **dict.fromkeys("op", "Collection"),
    "r": "PhysicalObject",
}  # fmt: skip
_TITLE_MARKS = {"b": " : ", "n": ". ", "p": ". "}


def _always(field: Field) -> bool:
    return True


def _creates(field: Field) -> bool:
    return not {"aut", "cre", "cmp"}.isdisjoint(field.all("4"))


def _contributes(field: Field) -> bool:
    return not _creates(field) and not field.get("t")


class Rule(NamedTuple):
    """These subfields of each such field give one element. An empty `mark` gives one each."""

    element: str
    tags: str
    codes: str
    mark: str = " "
    applies: Callable[[Field], bool] = _always


RULES = (
    Rule("title", "245", "anpb"),
    Rule("creator", "100", "abcqd", ", "),
    Rule("creator", "110 111", "abcdgn", ". "),
    Rule("creator", "700", "abcqd", ", ", _creates),
    Rule("creator", "710 711", "abcdgn", ". ", _creates),
    Rule("contributor", "700 720", "abcqd", ", ", _contributes),
    Rule("contributor", "710 711", "abcdgn", ". ", _contributes),
    Rule("subject", "600", "abcqdt", ", "),
    Rule("subject", "610 611 630", "abcdgntp", ". "),
    Rule("subject", "650", "agxyz", " -- "),
    Rule("subject", "653", "a", ""),
    Rule("description", "520 545", "ab"),
    Rule("description", "505", "agtr", " – "),
    Rule("description", "500 502", "a"),
    Rule("publisher", "264", "b", "", lambda field: field.ind2 == "1"),
    Rule("date", "264", "c", ""),
    Rule("type", "655", "a"),
    Rule("format", "300", "abce", " ; "),
    Rule("format", "340", "a", ""),
    Rule("identifier", "035", "a"),
    Rule("identifier", "852", "abj", ", ", lambda field: bool(field.get("j"))),
    Rule("identifier", "020 022", "a"),
    Rule("identifier", "024", "a", applies=lambda field: field.ind1 == "7"),
    Rule("identifier", "856", "u", ""),
    Rule("source", "534 535", "atn"),
    Rule("relation", "490", "av", " ; "),
    Rule("relation", "773", "tg", ", "),
    Rule("relation", "544", "n", ""),
    Rule("coverage", "651", "agxz", " -- "),
    Rule("rights", "506 540", "ac", ""),
    Rule("rights", "355", "ah"),
)


def to_dublin_core(marc: Description, address: str = "") -> list[tuple[str, str]]:
    """Elements and their texts, in the order of `ELEMENTS`, from the public MARC 21 export.

    `address` is that of the record's page.
    """
    found = [*_coded(marc), *[("identifier", address)] * bool(address)]
    for rule in RULES:
        for tag in rule.tags.split():
            for field in filter(rule.applies, marc.all(tag)):
                found += [(rule.element, plain(text)) for text in _texts(field, rule) if text]
    return sorted(dict.fromkeys(found), key=lambda each: ELEMENTS.index(each[0]))


def _texts(field: Field, rule: Rule) -> list[str]:
    if not rule.mark:
        return field.all(rule.codes)
    text = ""
    for code, part in field.subfields:
        if code in rule.codes:
            marked = part.startswith(("= ", "; ", ". "))
            mark = _TITLE_MARKS.get(code, " ") if field.tag == "245" and not marked else rule.mark
            text = joined(text, mark, part)
    return [text]


def _coded(marc: Description) -> list[tuple[str, str]]:
    leader = marc.control("LDR")
    kind = "Collection" if leader[7] == "c" else _DCMI_TYPES[leader[6]]
    found = [("type", kind), *(("language", c) for c in languages(marc) if c != "und")]
    if span := date_span(marc):
        first, last = span.years
        start, end = _iso_date(span.start, first), _iso_date(span.end or span.start, last)
        found.append(("date", start if start == end else f"{start}/{end}"))
    return found


def _iso_date(text: str, year: int) -> str:
    """As much of `yyyy.mm.dd` as is known. `year` stands for one that is not."""
    if year < 0:
        return f"-{-year - 1:04}" if year < -1 else "0000"  # ISO 8601 counts 1 BC as the year 0
    parts = text.split(".")
    known = next((at for at, part in enumerate(parts) if "u" in part), len(parts))
    return "-".join(parts[:known]) or f"{year:04}"
