"""Maps where the original is kept (852 and 924), and where a copy is online (856)."""

from collections.abc import Iterable

from records.crosswalks.marc21.context import MarcDraft
from records.format.codes import COUNTRIES, iso_country
from records.format.description import Field, format_number
from records.format.facts import SHELFMARK_NOTES

# HAN writes the country of the archive in ISO 3166, and MARC has codes of its own.
_COUNTRIES = {
    iso_country(code): code
    for code in sorted(COUNTRIES)
    if iso_country(code) and (len(code) == 2 or code.startswith("xx"))
}
_NOT_ACTIVE_NOTES = frozenset(("z", words) for words in SHELFMARK_NOTES.values())


def shelfmark(mapped: Field, entered: Field, draft: MarcDraft) -> Iterable[Field]:
    """Map 852: note a former or alternative shelfmark in $z, and give the country's MARC code."""
    subfields = mapped.subfields
    if kind := SHELFMARK_NOTES.get(entered.indicators[0]):
        subfields += (("z", kind),)
    if country := entered.get(draft.conventions.shelfmark_codes.country):
        code = _COUNTRIES.get(country.upper())
        subfields += (("n", code) if code else ("e", country),)
    return (Field("852", mapped.indicators, subfields),)


def is_superseded(field: Field) -> bool:
    """Return whether this is an 852 made from an alternative or a former shelfmark."""
    return field.tag == "852" and not _NOT_ACTIVE_NOTES.isdisjoint(field.subfields)


def interlibrary_holdings(locations: Iterable[Field], draft: MarcDraft) -> list[Field]:
    """Return one 924 for the owner, made from the 852 fields that are in force."""
    owner = draft.context.isil
    shelfmarks = []
    for location in locations:
        if not is_superseded(location):
            parts = dict(location.subfields)
            owner = owner or parts.get("a", "")
            if "j" in parts:
                shelfmarks.append(("g", parts["j"]))
    if not shelfmarks:
        return []
    number = draft.source.number
    subfields = [("a", format_number(number))] if number else []
    subfields.append(("b", owner or draft.context.institution or draft.context.agency))
    return [Field("924", "1 " if draft.kind == "m" else "0 ", (*subfields, *shelfmarks))]


def electronic_location(mapped: Field, entered: Field, draft: MarcDraft) -> Iterable[Field]:
    """Map 856, whose first indicator says whether the address is HTTP."""
    by_http = mapped.get("u").lower().startswith(("http:", "https:"))
    return (Field("856", ("4" if by_http else " ") + mapped.ind2, mapped.subfields),)
