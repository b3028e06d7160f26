"""Maps a record to simple Dublin Core, for OAI-PMH and SRU.

It starts from the record's MARC 21 export, so that one list of rules serves all editions.
"""

from collections.abc import Callable
from typing import NamedTuple

from records.crosswalks.marc21.punctuation import joined, plain
from records.format.dates import DateSpan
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


class DublinCoreRule(NamedTuple):
    """A mapping from the subfields `codes` of the MARC fields `tags` to one element.

    The subfields of a field are joined by `mark`. If that is empty, each gives an element of its
    own. The subfield `scope` says what the field is about, and follows each text in brackets.
    """

    element: str
    tags: str
    codes: str
    mark: str = " "
    applies: Callable[[Field], bool] = _always
    scope: str = ""


RULES = (
    DublinCoreRule("title", "245", "anpb"),
    DublinCoreRule("creator", "100", "abcqd", ", "),
    DublinCoreRule("creator", "110 111", "abcdgn", ". "),
    DublinCoreRule("creator", "700", "abcqd", ", ", _creates),
    DublinCoreRule("creator", "710 711", "abcdgn", ". ", _creates),
    DublinCoreRule("contributor", "700 720", "abcqd", ", ", _contributes),
    DublinCoreRule("contributor", "710 711", "abcdgn", ". ", _contributes),
    DublinCoreRule("subject", "600", "abcqdt", ", "),
    DublinCoreRule("subject", "610 611 630", "abcdgntp", ". "),
    DublinCoreRule("subject", "650", "agxyz", " -- "),
    DublinCoreRule("subject", "653", "a", ""),
    DublinCoreRule("description", "520 545", "ab"),
    DublinCoreRule("description", "505", "agtr", " – "),
    DublinCoreRule("description", "500 502", "a"),
    DublinCoreRule("publisher", "264", "b", "", lambda field: field.ind2 == "1"),
    DublinCoreRule("date", "264", "c", ""),
    DublinCoreRule("type", "655", "a"),
    DublinCoreRule("format", "300", "abce", " ; "),
    DublinCoreRule("format", "340", "a", ""),
    DublinCoreRule("identifier", "035", "a"),
    DublinCoreRule("identifier", "852", "abj", ", ", lambda field: bool(field.get("j"))),
    DublinCoreRule("identifier", "020 022", "a"),
    DublinCoreRule("identifier", "024", "a", applies=lambda field: field.ind1 == "7"),
    DublinCoreRule("identifier", "856", "u", ""),
    DublinCoreRule("source", "534 535", "atn"),
    DublinCoreRule("relation", "490", "av", " ; "),
    DublinCoreRule("relation", "773", "tg", ", "),
    DublinCoreRule("relation", "544", "n", ""),
    DublinCoreRule("coverage", "651", "agxz", " -- "),
    DublinCoreRule("rights", "506 540", "ac", "", scope="3"),
    DublinCoreRule("rights", "355", "ah", scope="b"),
)


def to_dublin_core(marc: Description, address: str = "") -> list[tuple[str, str]]:
    """Return pairs of element and text, in the order of `ELEMENTS`.

    `marc` is the public MARC 21 export of the record, and `address` the URL of its page.
    """
    found = [*_coded(marc), *[("identifier", address)] * bool(address)]
    for rule in RULES:
        for tag in rule.tags.split():
            for field in filter(rule.applies, marc.all(tag)):
                scope = "".join(f" [{text}]" for text in field.all(rule.scope))
                found += [(rule.element, plain(t + scope)) for t in _texts(field, rule) if t]
    return sorted(dict.fromkeys(found), key=lambda each: ELEMENTS.index(each[0]))


def _texts(field: Field, rule: DublinCoreRule) -> list[str]:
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
        found.append(("date", iso_period(span)))
    return found


def iso_period(span: DateSpan) -> str:
    """Return a date in ISO 8601, or two with a slash between them."""
    first, last = span.years
    start, end = _iso_date(span.start, first), _iso_date(span.end or span.start, last)
    return start if start == end else f"{start}/{end}"


def _iso_date(text: str, year: int) -> str:
    """Return the known parts of `yyyy.mm.dd` in ISO 8601, or `year` if the year is uncertain."""
    if year < 0:
        return f"-{-year - 1:04}" if year < -1 else "0000"  # ISO 8601 counts 1 BC as the year 0
    parts = text.split(".")
    known = next((at for at, part in enumerate(parts) if "u" in part), len(parts))
    return "-".join(parts[:known]) or f"{year:04}"
