"""Maps a record to what reference managers and search engines read.

These are RIS, Dublin Core meta tags, COinS and schema.org. All start from one `Reference`.
"""

import re
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple
from urllib.parse import quote, urlencode

from records.crosswalks.dublin_core import iso_period
from records.format import authorship, facts, levels, prose
from records.format.addresses import gnd_address
from records.format.codes import language_name
from records.format.dates import DateSpan
from records.format.description import Description
from records.format.sorting import without_marks

_MANUSCRIPT_KINDS = ("t", "d", "f")  # of LDR/06: text, music, map
_CONTROLS = re.compile(r"[\s\x00-\x1f\x7f-\x9f]+")
_SINGLE_DATE = re.compile(r"[0-9]{4}(?:-[0-9]{2}){0,2}")
_UNKNOWN_YEARS = ("0000", "9999")

Pairs = list[tuple[str, str]]


class Reference(NamedTuple):
    """What a citation needs of a unit. `date` is in ISO 8601, with `..` for an open end."""

    title: str
    authors: list[facts.Agent]
    addressees: list[facts.Agent]
    date: str
    place: str
    extent: str
    abstract: str
    languages: list[str]
    subjects: list[str]
    archive: str
    shelfmark: str
    address: str
    is_letter: bool
    is_manuscript: bool
    is_collection: bool

    @property
    def zotero_type(self) -> str:
        return "letter" if self.is_letter else "manuscript"

    @property
    def location(self) -> str:
        return ", ".join(filter(None, (self.archive, self.shelfmark)))


def reference(
    public: Description, archive: str, shelfmark: str, address: str, below: DateSpan | None = None
) -> Reference:
    """Return the reference for a record's public view. `below` stands in for a missing date."""
    span, level = facts.date_span(public) or below, facts.level(public)
    ends = iso_period(span).split("/") if span else []
    known = [".." if end in _UNKNOWN_YEARS else end for end in ends]
    subjects = [without_marks(each.name) for each in facts.agents(public) if each.use == "subject"]
    subjects += [without_marks(f.get("a")) for tag in ("650", "651") for f in public.all(tag)]
    is_collection = level not in (None, levels.ITEM)
    return Reference(
        without_marks(facts.title(public)),
        authorship.authors(public),
        authorship.addressees(public),
        "/".join(known) if set(known) - {".."} else "",
        "; ".join(facts.places(public)) or public.get("260", "a") or public.get("264", "a"),
        "; ".join(prose.read(field, "abcef", None, "en") for field in public.all("300")),
        " ".join(text for field in public.all("520") for text in field.all("a")),
        [code for code in facts.languages(public) if code != "und"],
        list(dict.fromkeys(filter(None, subjects))),
        archive,
        shelfmark,
        address,
        authorship.is_letter(public),
        not is_collection and public.control("LDR")[6:7] in _MANUSCRIPT_KINDS,
        is_collection,
    )


def to_ris(unit: Reference) -> str:
    """Return one RIS record. Zotero reads DB as the archive, and AN as the place in it."""
    year = re.search(r"(?<![0-9-])[0-9]{4}", unit.date)
    if _SINGLE_DATE.fullmatch(unit.date):
        date = "/".join([*unit.date.split("-"), "", "", ""][:4])
    else:
        date = unit.date.replace("/", "–").replace("..", "")
    pairs = [
        ("TY", "PCOMM" if unit.is_letter else "MANSCPT"),
        ("TI", unit.title),
        *_names("AU", unit.authors),
        *_names("A2", unit.addressees if unit.is_letter else ()),
        ("PY", year[0] if year else ""),
        ("DA", date),
        ("CY", unit.place),
        ("AB", unit.abstract),
        ("N1", unit.extent),
        ("LA", ", ".join(unit.languages)),
        *(("KW", subject) for subject in unit.subjects),
        ("DB", unit.archive),
        ("AN", unit.shelfmark),
        ("CN", unit.shelfmark),
        ("UR", unit.address),
    ]
    return "".join(f"{tag}  - {text}\r\n" for tag, text in _filled(pairs)) + "ER  - \r\n\r\n"


def to_meta_tags(unit: Reference) -> Pairs:
    """Return names and contents. Dublin Core has no archive or addressee, so Zotero's terms do."""
    return _filled(
        [
            ("DC.title", unit.title),
            *_names("DC.creator", unit.authors),
            ("DC.date", unit.date),
            ("DC.type", unit.zotero_type),
            ("DC.description", unit.abstract),
            ("DC.format", unit.extent),
            *(("DC.language", code) for code in unit.languages),
            *(("DC.subject", subject) for subject in unit.subjects),
            ("DC.identifier", unit.address),
            ("DC.identifier", unit.location if unit.shelfmark else ""),
            ("Z.itemType", unit.zotero_type),
            *_names("Z.recipients", unit.addressees),
            ("Z.place", unit.place),
            ("Z.archive", unit.archive),
            ("Z.archiveLocation", unit.shelfmark),
        ]
    )


def to_coins(unit: Reference) -> str:
    """Return an OpenURL context object. Having no archive, it names that in the description."""
    pairs = [
        ("ctx_ver", "Z39.88-2004"),
        ("rft_val_fmt", "info:ofi/fmt:kev:mtx:dc"),
        ("rft.type", unit.zotero_type),
        ("rft.title", unit.title),
        *_names("rft.creator", unit.authors),
        ("rft.date", unit.date),
        ("rft.source", unit.location),
        ("rft.description", unit.location),
        ("rft.language", ", ".join(unit.languages)),
        ("rft.identifier", unit.address),
    ]
    return urlencode(_filled(pairs), quote_via=quote)


def to_schema_org(
    unit: Reference, conditions: Sequence[str] = (), parent: tuple[str, str] | None = None
) -> dict[str, Any]:
    """Return the unit as JSON-LD. `parent` has the title and the address of the unit above."""
    kinds = {
        "ArchiveComponent": True,
        "Collection": unit.is_collection,
        "Manuscript": unit.is_manuscript,
        "Message": unit.is_letter,
    }
    found = {
        "@context": "https://schema.org",
        "@type": [kind for kind, applies in kinds.items() if applies],
        "@id": unit.address,
        "url": unit.address,
        "name": unit.title,
        "identifier": unit.shelfmark,
        "author": [_agent(each) for each in unit.authors],
        "recipient": [_agent(each) for each in unit.addressees if unit.is_letter],
        "temporalCoverage" if "/" in unit.date else "dateCreated": unit.date,
        "locationCreated": unit.place and {"@type": "Place", "name": unit.place},
        "materialExtent": unit.extent,
        "description": unit.abstract,
        "inLanguage": [_language(code) for code in unit.languages],
        "keywords": unit.subjects,
        "conditionsOfAccess": "\n".join(conditions),
        "holdingArchive": unit.archive and {"@type": "ArchiveOrganization", "name": unit.archive},
        "isPartOf": parent and {"@type": "ArchiveComponent", "name": parent[0], "@id": parent[1]},
    }
    return {name: value for name, value in found.items() if value}


def _agent(agent: facts.Agent) -> dict[str, str]:
    kind = "Person" if agent.kind == "person" else "Organization"
    known = {"sameAs": gnd_address(agent.gnd)} if agent.gnd else {}
    return {"@type": kind, "name": authorship.plain_name(agent), **known}


def _language(code: str) -> dict[str, str]:
    # A bare code would be read as BCP 47, which MARC's codes are not.
    return {"@type": "Language", "name": language_name(code, "en")}


def _names(key: str, agents: Iterable[facts.Agent]) -> Pairs:
    return [(key, authorship.plain_name(agent)) for agent in agents]


def _filled(pairs: Pairs) -> Pairs:
    """Return the pairs that have text, each on one line."""
    return [(key, line) for key, text in pairs if (line := _CONTROLS.sub(" ", text).strip())]
