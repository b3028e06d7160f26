"""Reads title, shelfmarks, dates, links and names from a description, whatever its edition.

The editions keep these in different fields: the sort date is in 593 in 2012, and in 046 later. Code
outside `format` calls these functions, and need not know that.
"""

import re
from collections.abc import Sequence
from datetime import date
from typing import Literal, NamedTuple

from records.format import hiding
from records.format.conventions import CONVENTIONS, MARC21
from records.format.dates import DateSpan, covering, last_day, parse_span
from records.format.description import Description, Edition, Field, cached, parse_number
from records.format.levels import BY_NAME, Level, level_of_term
from records.format.migrated import migrated_number
from records.format.nonfiling import with_marked_article
from records.format.relators import guess_relator, role_term_code

HIDING_CODE = hiding.HIDING_CODE
HIDING_FIELD = Field("909", "  ", (("f", HIDING_CODE),))
# The fields on which a record's `links` depend.
LINK_DECIDING_TAGS = ("LDR", "351", "490", "773", "830")

ShelfmarkKind = Literal["active", "alternative", "former"]
_SHELFMARK_KINDS: dict[str, ShelfmarkKind] = {"A": "alternative", "E": "former"}
# MARC 21 has no indicator for these kinds, so 852 $z says it, by HAN's indicator.
SHELFMARK_NOTES = {"A": "Alternative Signatur", "E": "Frühere Signatur"}
# The codes of country, archive, location, shelfmark and access in 852.
SHELFMARK_CODES = {key: "".join(each.shelfmark_codes) for key, each in CONVENTIONS.items()}

# The relator code of each first indicator of 901 and 902.
_RELATORS = {
    "1": "bnd", "2": "scr", "3": "ann", "4": "dte", "5": "dto", "6": "fmo",
    "7": "pra", "8": "rsp", "9": "rcp", "A": "ill", "B": "pat", "P": "cre",
}  # fmt: skip
ROLE_RELATORS = {
    "901": _RELATORS,
    "902": {**{k: v for k, v in _RELATORS.items() if k not in "78"}, "3": "ppm"},
}

SPECIAL_ROLES = frozenset(code for roles in ROLE_RELATORS.values() for code in roles.values())

AgentKind = Literal["person", "body", "meeting"]
_AGENT_KINDS: dict[str, AgentKind] = {
    "100": "person", "600": "person", "700": "person", "901": "person",
    "110": "body", "610": "body", "710": "body", "902": "body",
    "111": "meeting", "611": "meeting", "711": "meeting",
}  # fmt: skip
_NAME_CODES = {"person": "abcqd", "body": "ab", "meeting": "aendc"}
_PLACES = {"2012": [("752", "d")], "2017": [("751", "a")], "marc21": [("751", "a"), ("752", "d")]}
_ISBD_MARK = re.compile(r"(?: [/:;=]|[/=,]) *$")
_BEFORE_CHRIST = re.compile(r"(-[0-9u]{4})(?:-(-[0-9u]{4}|[0-9u][0-9u.]*))?")
_APPRAISAL = re.compile(r"\b(?:Appraisal|Bewertung|Scarto)\b", re.IGNORECASE)
_GND = re.compile(r"(?:\(DE-588\)|https?://d-nb\.info/gnd/)([0-9X-]+)")


class Shelfmark(NamedTuple):
    """One 852: where a unit is kept or was kept, and under which shelfmark."""

    kind: ShelfmarkKind
    country: str
    archive: str
    location: str
    text: str
    access: str
    field: Field


class Link(NamedTuple):
    """A link to a higher unit: a 490 or 773 that has a $w, or in MARC 21 such an 830.

    `target` is None where $w is none of our system numbers, as in `(DE-101)5`.
    """

    target: int | None
    title: str
    numbering: str
    sort_form: str
    field: Field


class Embargo(NamedTuple):
    """One 355: a restriction on the document or on its record. `ends` is its last day."""

    covers: Literal["document", "record"]
    kind: str
    end_text: str
    ends: date | None
    field: Field


class Agent(NamedTuple):
    """A person, body or meeting that a field names. `relators` are MARC relator codes."""

    kind: AgentKind
    name: str
    use: Literal["main", "added", "subject"]
    relators: tuple[str, ...]
    gnd: str
    field: Field


def title(description: Description) -> str:
    """Return the title proper with its parts, still with any `<<…>>`."""
    field = description.first("245")
    if field is None:
        return ""
    parts = field.all("anp")
    if description.edition != "2012":
        # Exports in MARC 21 end a subfield with the ISBD mark that introduces the next.
        parts = [part.rstrip(" .,") for part in parts[:-1]] + parts[-1:]
        return _ISBD_MARK.sub("", ". ".join(parts))
    return ". ".join(parts)


def filing_title(description: Description) -> str:
    """Return the title with marks round all that sorting skips, also by the count in 245.

    A fonds sorts by its normalised title in 240, if it has one.
    """
    normalised = description.first("240")
    if normalised and normalised.get("a") and is_fonds(description):
        return with_marked_article(normalised, description.edition).get("a")
    field = description.first("245")
    marked = field and with_marked_article(field, description.edition)
    return title(description.with_fields([marked]) if marked and marked != field else description)


def level(description: Description) -> Level | None:
    return level_of_term(description.get("351", "c"))


def is_fonds(description: Description) -> bool:
    """Return whether the unit is a fonds or a sub-fonds, or stands above them."""
    own = level(description)
    return own is not None and own.rank <= BY_NAME["subfonds"].rank


def is_appraisal(action: Field) -> bool:
    """Return whether a 583 is about appraisal and destruction."""
    return bool(_APPRAISAL.search(action.get("b")))


@cached
def shelfmarks(description: Description) -> Sequence[Shelfmark]:
    country, archive, location, shelfmark, access = tuple(SHELFMARK_CODES[description.edition])
    standard = description.edition == "marc21"
    return [
        Shelfmark(
            _SHELFMARK_KINDS.get(_noted_kind(field) if standard else field.ind1, "active"),
            field.get(country),
            field.get(archive),
            field.get(location),
            field.get(shelfmark) or (" ".join(field.all("khim")) if standard else ""),
            field.get(access),
            field,
        )
        for field in description.all("852")
    ]


def _noted_kind(field: Field) -> str:
    notes = field.all("z")
    return next((kind for kind, note in SHELFMARK_NOTES.items() if note in notes), field.ind1)


def active_shelfmark(description: Description) -> Shelfmark | None:
    """Return the first 852 in force that names a shelfmark or an archive."""
    for shelfmark in shelfmarks(description):
        if shelfmark.kind == "active" and (shelfmark.text or shelfmark.archive):
            return shelfmark
    return None


@cached
def links(description: Description) -> Sequence[Link]:
    """Return the links upwards. The first is the physical parent, and the others are virtual."""
    found = [
        Link(parse_number(target), field.get(name), field.get(numbering), order, field)
        for tag, name, numbering, orders in (("490", "a", "v", "i"), ("773", "t", "g", "jq"))
        for field in description.all(tag)
        if (target := _target(field))
        for order in field.all(orders)[:1] or [""]
    ]
    if description.edition == MARC21 and "830" in description.by_tag:
        return _with_series_links(description, found)
    return found


def _with_series_links(description: Description, found: list[Link]) -> list[Link]:
    """Add the 830s that stand for HAN's 490, as they do in Alma and in our own export.

    A publisher's series is no higher unit. So the record has to be archival, or part of a set.
    """
    multipart, is_archival = description.control("LDR")[19:20], level(description) is not None
    series = []
    for field in description.all("830"):
        target, numbering = _target(field), field.get("v")
        in_alma = any(map(migrated_number, field.all("w")))
        is_archival = is_archival or in_alma
        if target and (is_archival or (multipart in ("b", "c") and parse_number(target))):
            order = field.get("9") or (numbering if in_alma else "")  # Alma has 490 $i in $v
            series.append(Link(parse_number(target), field.get("a"), numbering, order, field))
    hosts = [link for link in found if link.field.tag == "773"]
    # A 773 without another system's number was made here, by moving the record.
    is_moved = bool(hosts) and all(map(parse_number, hosts[0].field.all("w")))
    at = len(found) - (len(hosts) if is_archival and multipart != "c" and not is_moved else 0)
    return [*found[:at], *series, *found[at:]]


def _target(field: Field) -> str:
    """Return our $w, the one without a prefix. MARC 21 has one for each catalogue."""
    return next(filter(parse_number, field.all("w")), field.get("w"))


def parent_link(description: Description) -> Link | None:
    """Return the link to the physical parent, if there is one."""
    found = links(description)
    return found[0] if found else None


def parent_number(description: Description) -> int | None:
    link = parent_link(description)
    return link.target if link else None


def is_hiding(code: str) -> bool:
    """Return whether a 909 $f hides its record. Case and a prefix such as `HAN` are ignored."""
    return hiding.is_mark(code)


def hides_itself(description: Description) -> bool:
    """Return whether the record's own `hide_this` hides it, whatever the units above it say."""
    return bool(hiding.hiding_marks(description))


def embargoes(description: Description) -> list[Embargo]:
    return [
        Embargo(
            "record" if field.ind1 == "5" else "document", field.get("a"), end, last_day(end), field
        )
        for field in description.all("355")
        for end in [embargo_end(field, description.edition)]
    ]


def embargo_end(field: Field, edition: Edition) -> str:
    """Return a 355's $h, or the latest of several. MARC 21's `20901231` comes as `2090.12.31`."""
    ends = (
        _dotted(end) if edition == MARC21 and len(end) == len("yyyymmdd") else end
        for end in field.all("h")
    )
    return max(ends, key=lambda end: last_day(end) or date.max, default="")


def sort_dates(description: Description) -> list[str]:
    """Return the dates of origin in sort form, as entered: 593 $a, or 046 $c and $e."""
    if description.edition == "2012":
        return [text for field in description.all("593") if (text := field.get("a"))]
    return [text for field in description.all("046") if (text := _coded_date(field))]


def _coded_date(field: Field) -> str:
    """Return a 046 in sort form, with a minus before a year BC: `-0300-0050`."""
    ends = []
    for before_christ, after_christ in ("b", "c"), ("d", "e"):
        if year := field.get(before_christ).strip():
            ends.append(f"-{year.zfill(4)}")
        elif text := field.get(after_christ).strip():
            ends.append(_dotted(text))
    return "-".join(ends)


def _dotted(text: str) -> str:
    """Return MARC 21's `850` and `17241121` as HAN writes them: `0850` and `1724.11.21`."""
    if not (text.isascii() and text.isdigit()):
        return text
    return ".".join(filter(None, (text[:4].zfill(4), text[4:6], text[6:])))


def _span_before_christ(text: str) -> DateSpan | None:
    match = _BEFORE_CHRIST.fullmatch(text)
    if not match:
        return None
    start, end = match[1], match[2] or ""
    earliest = int(start.replace("u", "9")) * 10_000 + 101
    if end[:1].isalnum():
        span = parse_span(end)
        return DateSpan(start, end, earliest, span.latest) if span else None
    latest = int((end or start).replace("u", "0")) * 10_000 + 1231
    return DateSpan(start, end, earliest, latest) if earliest <= latest else None


@cached
def date_spans(description: Description) -> Sequence[DateSpan]:
    """Return all readable sort dates, else the years of 008."""
    spans = [span for text in sort_dates(description) if (span := sort_span(text))]
    return spans or [*filter(None, [_years_of_008(description)])]


@cached
def date_span(description: Description) -> DateSpan | None:
    """Return one span from the earliest of the record's dates to the latest."""
    return covering(date_spans(description))


def sort_span(text: str) -> DateSpan | None:
    """Parse one of a record's `sort_dates`, which may lie before Christ."""
    return parse_span(text) or _span_before_christ(text)


def _years_of_008(description: Description) -> DateSpan | None:
    fixed = description.control("008")
    start, end = fixed[7:11], fixed[11:15]
    ranged = fixed[6:7] in ("m", "q", "i", "k") and end.strip()
    span = parse_span(f"{start}-{end.replace('9999', 'uuuu')}" if ranged else start)
    is_unknown = span is None or (span.has_open_start and span.has_open_end)
    return None if is_unknown or fixed[6:7] == "b" else span


def date_wording(description: Description) -> str:
    """Return the date as the cataloguer worded it, in 260 $c or 264 $c."""
    text = description.get("260", "c") or description.get("264", "c")
    return text or (description.get("245", "f") if description.edition == "marc21" else "")


def date_text(description: Description) -> str:
    """Return the date to show in a list: as worded, else in sort form."""
    return date_wording(description) or ", ".join(sort_dates(description))


def languages(description: Description) -> list[str]:
    """Return the language codes of 008 and 041, each once, the main language first."""
    codes = [description.control("008")[35:38]]
    codes += [code for field in description.all("041") for code in field.all("a")]
    return [code for code in dict.fromkeys(codes) if len(code) == 3 and code.isalpha()]


def places(description: Description) -> list[str]:
    """Return the places of origin in their standard form."""
    sources = _PLACES[description.edition]
    return [text for tag, code in sources for f in description.all(tag) if (text := f.get(code))]


def gnd_number(field: Field) -> str:
    """Return a heading's GND number, from `(DE-588)…` or the GND's URI, or an empty string."""
    matches = (_GND.match(text.strip()) for text in field.all("01"))
    return next((match[1] for match in matches if match), "")


def relators(field: Field) -> tuple[str, ...]:
    """Return the roles that a name field gives, as MARC relator codes."""
    if field.tag in ROLE_RELATORS:
        role = ROLE_RELATORS[field.tag].get(field.ind1)
        return (role,) if role else ()
    # $4 may be the relator's URI.
    codes = [text.strip(" .,").rpartition("/")[2] for text in field.all("4")]
    if not codes:
        codes = [guess_relator(word) for word in field.all(role_term_code(field.tag))]
    return tuple(dict.fromkeys(filter(None, codes)))


def agents(description: Description) -> list[Agent]:
    return [_agent(field) for field in description.fields if field.tag in _AGENT_KINDS]


def _agent(field: Field) -> Agent:
    kind = _AGENT_KINDS[field.tag]
    parts = [text.rstrip(" ,") for text in field.all(_NAME_CODES[kind])]
    return Agent(
        kind,
        (", " if kind == "person" else ". ").join(parts),
        "main" if field.tag[0] == "1" else "subject" if field.tag[0] == "6" else "added",
        relators(field),
        gnd_number(field),
        field,
    )
