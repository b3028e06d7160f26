"""Finish functions for names and subjects: indicators, roles, authority numbers and 689."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import takewhile

from records.crosswalks.marc21.context import MarcDraft
from records.crosswalks.marc21.punctuation import joined
from records.format.description import Field, Subfield
from records.format.facts import ROLE_RELATORS
from records.format.relators import RELATOR_TERMS, ROLE_VOCABULARIES, role_term_code

GND = "(DE-588)"

_ADDITION = re.compile(r" ?<([^<>]*)>")
_FAMILY = re.compile(r"\b(?:famili[ea]|famille|famiglia|family)\b", re.IGNORECASE)
_QUALIFIED_NUMBER = re.compile(r"\([^()]+\).|https?://")
_RELATOR_OF_TERM = {"Autor": "aut", **{term: code for code, term in RELATOR_TERMS.items()}}
# MARC has no code for the creator of a fonds, and RDA's term for `cre` means an author.
_SPECIAL_TERMS = {**RELATOR_TERMS, "cre": "Aktenbildner"}
# With the kind of entity, as 689 $D has it.
SUBJECTS = {"600": "p", "610": "b", "611": "f", "630": "u", "650": "s", "651": "g"}
_CHAIN_LENGTH = 10  # an indicator has one digit


def name(mapped: Field, entered: Field, draft: MarcDraft) -> Iterable[Field]:
    """Map a name in 1XX or 7XX. A name with a title stands for the work, and needs no role."""
    heading = _heading(mapped, entered, draft)
    if heading.get("t") and not entered.all(role_codes(mapped.tag)):
        return (heading,)
    return with_roles(heading, role_subfields(entered, mapped.tag))


def special_entry(mapped: Field, entered: Field, draft: MarcDraft) -> Iterable[Field]:
    """Map 901 or 902, whose first indicator is the role, to 700 or 710."""
    role = draft.context.term(ROLE_VOCABULARIES[entered.tag], entered.ind1)
    code = (role and role.relator) or ROLE_RELATORS[entered.tag].get(entered.ind1, "oth")
    term = _SPECIAL_TERMS.get(code) or (role.label.de if role else code)
    heading = _heading(mapped, entered, draft)
    if not heading.get("t"):
        return with_roles(heading, (("e", term), ("4", code)))
    # Here the number is the name's, and would be taken for the work's.
    subfields = heading.subfields
    return (
        heading.with_subfields([*(s for s in subfields if s[0] != "t"), ("e", term), ("4", code)]),
        heading.with_subfields(s for s in subfields if s[0] != "0"),
    )


def with_roles(heading: Field, roles: tuple[Subfield, ...]) -> tuple[Field, ...]:
    """Return the heading with its roles.

    An added entry for a work cannot have a role, so its author gets a second entry for that.
    """
    tag, subfields = heading.tag, heading.subfields
    if tag[0] == "1" or not heading.get("t"):
        return (Field(tag, heading.indicators, subfields + roles),)
    author = [s for s in takewhile(lambda s: s[0] != "t", subfields) if s[0] not in "0i"]
    return (Field(tag, heading.ind1 + " ", (*author, *roles)), heading) if author else (heading,)


def role_codes(tag: str) -> str:
    """Return the subfield codes for a role's term and for its relator code."""
    return role_term_code(tag) + "4"


def heading_without_role(mapped: Field, entered: Field, draft: MarcDraft) -> Iterable[Field]:
    return (_heading(mapped, entered, draft),)


def correspondent(mapped: Field, entered: Field, draft: MarcDraft) -> Iterable[Field]:
    return (mapped.with_subfields((*mapped.subfields, ("e", RELATOR_TERMS["crp"]), ("4", "crp"))),)


def place_of_origin(mapped: Field, entered: Field, draft: MarcDraft) -> Iterable[Field]:
    place = _heading(mapped, entered, draft)
    if len(entered.subfields) > 1 and place.all("e4"):
        return (place,)
    return (Field("751", "  ", (*place.subfields, ("e", "Entstehungsort"), ("4", "prp"))),)


def subject(mapped: Field, entered: Field, draft: MarcDraft) -> Iterable[Field]:
    """Map a subject heading. Its source is the GND only if it has a GND number.

    The only other source that HAN names is `swd`.
    """
    heading = _heading(mapped, entered, draft)
    if _is_gnd(heading):
        ind2, source = "7", [("2", "gnd")]
    elif entered.get("2").lower() == "swd":
        ind2, source = "7", [("2", "swd")]
    else:
        ind2, source = "4", []
    return (Field(mapped.tag, heading.ind1 + ind2, (*heading.subfields, *source)),)


def subject_chains(subjects: Iterable[Field], agency: str) -> Iterator[Field]:
    """Yield the 689 chains of the GND headings, in the order of entry, as HAN has no other."""
    linked = [field for field in subjects if field.tag in SUBJECTS and _is_gnd(field)]
    for chain, start in enumerate(range(0, len(linked), _CHAIN_LENGTH)[:_CHAIN_LENGTH]):
        for place, field in enumerate(linked[start : start + _CHAIN_LENGTH]):
            entity = "u" if field.get("t") else SUBJECTS[field.tag]
            dropped = "26" + role_codes(field.tag)
            subfields = [each for each in field.subfields if each[0] not in dropped]
            yield Field("689", f"{chain}{place}", (("D", entity), *subfields))
        yield Field("689", f"{chain} ", (("5", agency),))


def with_closed_chains(fields: Sequence[Field], agency: str) -> list[Field]:
    """Close each 689 chain that the record left open, with the ISIL of the delivering agency."""
    chains: dict[str, list[Field]] = {}
    for field in fields:
        if field.tag == "689":
            chains.setdefault(field.ind1, []).append(field)
    for chain, members in chains.items():
        if members[-1].ind2 != " ":
            members.append(Field("689", f"{chain} ", (("5", agency),)))
    others = [field for field in fields if field.tag != "689"]
    return others + [field for members in chains.values() for field in members]


def role_subfields(entered: Field, tag: str) -> tuple[Subfield, ...]:
    """Return the terms and codes of a name's roles, supplying whichever is missing."""
    term_code = role_term_code(tag)
    terms, codes = entered.all(term_code), entered.all("4")
    if not codes:
        known = [_RELATOR_OF_TERM[term] for term in terms if term in _RELATOR_OF_TERM]
        codes = known or ["aut" if tag[0] == "1" else "oth"]
    terms = terms or [RELATOR_TERMS.get(code, RELATOR_TERMS["oth"]) for code in codes]
    return (*[(term_code, term) for term in terms], *[("4", code) for code in codes])


def without_angle_brackets(field: Field) -> Field:
    """Turn `Universität <Basel>` into `$a Universität $g Basel`. A person's addition goes to $c."""
    subfields = []
    for code, text in field.subfields:
        bare = _ADDITION.sub("", text).strip() if code in "abtp" else ""
        if bare:
            addition = "c" if field.tag[1:] == "00" and code in "ab" else "g"
            subfields.append((code, bare))
            subfields += [(addition, each) for each in _ADDITION.findall(text) if each]
        else:
            subfields.append((code, _ADDITION.sub(lambda found: f" {found[1]}", text).strip()))
    return field.with_subfields(subfields)


def as_text(field: Field) -> str:
    """Return the text of a field as one string, for a note."""
    text = ""
    for code, part in field.subfields:
        if not code.isdigit():
            text = joined(text, ". ", part)
    return text


def _is_gnd(field: Field) -> bool:
    return any(code == "0" and text.startswith(GND) for code, text in field.subfields)


def _heading(mapped: Field, entered: Field, draft: MarcDraft) -> Field:
    for _, text in mapped.subfields:
        if "<" in text:
            mapped = without_angle_brackets(mapped)
            break
    subfields, indicators = mapped.subfields, mapped.indicators
    for code, text in entered.subfields:
        if code in ("0", "1"):
            qualified = _QUALIFIED_NUMBER.match(text)
            subfields += (("0", text if qualified else f"({draft.context.agency}){text}"),)
    if mapped.tag[1:] == "00" and (entered.tag == "901" or entered.ind1 not in "013"):
        indicators = _name_form(mapped) + mapped.ind2
    return Field(mapped.tag, indicators, subfields)


def _name_form(person: Field) -> str:
    """Return the first indicator of a personal name: forename, surname or family."""
    parts = dict(person.subfields)
    name = parts.get("a", "")
    if ("c" in parts or "ami" in name) and _FAMILY.search(f"{name} {parts.get('c', '')}"):
        return "3"
    return "1" if "," in name and "b" not in parts else "0"
