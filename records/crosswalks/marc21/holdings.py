"""Where the original is kept, in 852 and 924, and where a copy is online, in 856."""

from collections.abc import Iterable

from records.crosswalks.marc21.context import Draft
from records.format.codes import COUNTRIES, iso_country
from records.format.description import Field, format_number

# HAN writes the country of the archive in ISO 3166, and MARC has codes of its own.
_COUNTRIES = {
    iso_country(code): code
    for code in sorted(COUNTRIES)
    if iso_country(code) and (len(code) == 2 or code.startswith("xx"))
}
_NOT_ACTIVE = {"A": "Alternative Signatur", "E": "Frühere Signatur"}
_NOT_ACTIVE_NOTES = frozenset(("z", words) for words in _NOT_ACTIVE.values())


def shelfmark(made: Field, entered: Field, draft: Draft) -> Iterable[Field]:
    subfields = made.subfields
    if kind := _NOT_ACTIVE.get(entered.indicators[0]):
        subfields += (("z", kind),)
    if country := entered.get("a" if draft.source.edition == "2012" else "n"):
        code = _COUNTRIES.get(country.upper())
        subfields += (("n", code) if code else ("e", country),)
    return (Field("852", made.indicators, subfields),)


def is_superseded(field: Field) -> bool:
    """Whether this is an 852 made from an alternative or a former shelfmark."""
    return field.tag == "852" and not _NOT_ACTIVE_NOTES.isdisjoint(field.subfields)


def interlibrary_holdings(locations: Iterable[Field], draft: Draft) -> list[Field]:
    """One 924 for the owner, from the 852 fields that are in force."""
    owner = draft.setting.isil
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
    subfields.append(("b", owner or draft.setting.institution or draft.setting.agency))
    return [Field("924", "1 " if draft.kind == "m" else "0 ", (*subfields, *shelfmarks))]


def electronic_location(made: Field, entered: Field, draft: Draft) -> Iterable[Field]:
    by_http = made.get("u").lower().startswith(("http:", "https:"))
    return (Field("856", ("4" if by_http else " ") + made.ind2, made.subfields),)
