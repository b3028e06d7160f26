"""Names and subjects: indicators, roles, authority numbers and the chains in 689."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import takewhile

from records.crosswalks.marc21.context import Draft
from records.crosswalks.marc21.punctuation import joined
from records.crosswalks.marc21.terms import RELATOR_TERMS
from records.format.description import Field, Subfield
from records.format.facts import ROLE_RELATORS

GND = "(DE-588)"

_ADDITION = re.compile(r" ?<([^<>]*)>")
_FAMILY = re.compile(r"\b(?:famili[ea]|famille|famiglia|family)\b", re.IGNORECASE)
_QUALIFIED_NUMBER = re.compile(r"\([^()]+\).|https?://")
_RELATOR_OF_TERM = {"Autor": "aut", **{term: code for code, term in RELATOR_TERMS.items()}}
# MARC has no code for the creator of a fonds, and RDA's term for `cre` means an author.
_SPECIAL_TERMS = {**RELATOR_TERMS, "cre": "Aktenbildner"}
_ROLE_VOCABULARIES = {"901": "person-role", "902": "body-role"}
# With the kind of entity, as 689 $D has it.
SUBJECTS = {"600": "p", "610": "b", "611": "f", "630": "u", "650": "s", "651": "g"}
_CHAIN_LENGTH = 10  # an indicator has one digit


def name(made: Field, entered: Field, draft: Draft) -> Iterable[Field]:
    """1XX and 7XX. A name with a title stands for the work, and needs no role."""
    heading = _heading(made, entered, draft)
    if heading.get("t") and not entered.all(role_codes(made.tag)):
        return (heading,)
    return with_roles(heading, role_subfields(entered, made.tag))


def special_entry(made: Field, entered: Field, draft: Draft) -> Iterable[Field]:
    """901 and 902, whose first indicator is the role."""
    role = draft.setting.term(_ROLE_VOCABULARIES[entered.tag], entered.ind1)
    code = (role and role.relator) or ROLE_RELATORS[entered.tag].get(entered.ind1, "oth")
    term = _SPECIAL_TERMS.get(code) or (role.label.de if role else code)
    heading = _heading(made, entered, draft)
    if not heading.get("t"):
        return with_roles(heading, (("e", term), ("4", code)))
    # Here the number is the name's, and would be taken for the work's.
    subfields = heading.subfields
    return (
        heading.with_subfields([*(s for s in subfields if s[0] != "t"), ("e", term), ("4", code)]),
        heading.with_subfields(s for s in subfields if s[0] != "0"),
    )


def with_roles(heading: Field, roles: tuple[Subfield, ...]) -> tuple[Field, ...]:
    """The entry for a work has no role, so its author gets a second entry for that."""
    tag, subfields = heading.tag, heading.subfields
    if tag[0] == "1" or not heading.get("t"):
        return (Field(tag, heading.indicators, subfields + roles),)
    author = [s for s in takewhile(lambda s: s[0] != "t", subfields) if s[0] not in "0i"]
    return (Field(tag, heading.ind1 + " ", (*author, *roles)), heading) if author else (heading,)


def role_codes(tag: str) -> str:
    """The codes of a role's term and of its relator code."""
    return "j4" if tag[1:] == "11" else "e4"


def heading_without_role(made: Field, entered: Field, draft: Draft) -> Iterable[Field]:
    return (_heading(made, entered, draft),)


def correspondent(made: Field, entered: Field, draft: Draft) -> Iterable[Field]:
    return (made.with_subfields((*made.subfields, ("e", RELATOR_TERMS["crp"]), ("4", "crp"))),)


def place_of_origin(made: Field, entered: Field, draft: Draft) -> Iterable[Field]:
    place = _heading(made, entered, draft)
    if len(entered.subfields) > 1 and place.all("e4"):
        return (place,)
    return (Field("751", "  ", (*place.subfields, ("e", "Entstehungsort"), ("4", "prp"))),)


def subject(made: Field, entered: Field, draft: Draft) -> Iterable[Field]:
    """Only a heading with its number counts as GND. `swd` is the one other source in HAN."""
    heading = _heading(made, entered, draft)
    if _is_gnd(heading):
        ind2, source = "7", [("2", "gnd")]
    elif entered.get("2").lower() == "swd":
        ind2, source = "7", [("2", "swd")]
    else:
        ind2, source = "4", []
    return (Field(made.tag, heading.ind1 + ind2, (*heading.subfields, *source)),)


def subject_chains(subjects: Iterable[Field], agency: str) -> Iterator[Field]:
    """689 for the GND headings. HAN does not order its headings, so they chain as entered."""
    linked = [field for field in subjects if field.tag in SUBJECTS and _is_gnd(field)]
    for chain, start in enumerate(range(0, len(linked), _CHAIN_LENGTH)[:_CHAIN_LENGTH]):
        for place, field in enumerate(linked[start : start + _CHAIN_LENGTH]):
            entity = "u" if field.get("t") else SUBJECTS[field.tag]
            dropped = "26" + role_codes(field.tag)
            subfields = [each for each in field.subfields if each[0] not in dropped]
            yield Field("689", f"{chain}{place}", (("D", entity), *subfields))
        yield Field("689", f"{chain} ", (("5", agency),))


def with_closed_chains(fields: Sequence[Field], agency: str) -> list[Field]:
    """A chain that the record brought ends with the ISIL of whoever delivers it, if with none."""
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
    """The terms and codes of a name's roles, each supplied where only the other is given."""
    term_code = role_codes(tag)[0]
    terms, codes = entered.all(term_code), entered.all("4")
    if not codes:
        known = [_RELATOR_OF_TERM[term] for term in terms if term in _RELATOR_OF_TERM]
        codes = known or ["aut" if tag[0] == "1" else "oth"]
    terms = terms or [RELATOR_TERMS.get(code, RELATOR_TERMS["oth"]) for code in codes]
    return (*[(term_code, term) for term in terms], *[("4", code) for code in codes])


def without_angle_brackets(field: Field) -> Field:
    """`Universität <Basel>` becomes `$a Universität $g Basel`; a person's addition goes to $c."""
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
    """What a field says, for a note."""
    text = ""
    for code, part in field.subfields:
        if not code.isdigit():
            text = joined(text, ". ", part)
    return text


def _is_gnd(field: Field) -> bool:
    return any(code == "0" and text.startswith(GND) for code, text in field.subfields)


def _heading(made: Field, entered: Field, draft: Draft) -> Field:
    for _, text in made.subfields:
        if "<" in text:
            made = without_angle_brackets(made)
            break
    subfields, indicators = made.subfields, made.indicators
    for code, text in entered.subfields:
        if code in ("0", "1"):
            qualified = _QUALIFIED_NUMBER.match(text)
            subfields += (("0", text if qualified else f"({draft.setting.agency}){text}"),)
    if made.tag[1:] == "00" and (entered.tag == "901" or entered.ind1 not in "013"):
        indicators = _name_form(made) + made.ind2
    return Field(made.tag, indicators, subfields)


def _name_form(person: Field) -> str:
    """First indicator of a personal name: forename, surname or family."""
    parts = dict(person.subfields)
    name = parts.get("a", "")
    if ("c" in parts or "ami" in name) and _FAMILY.search(f"{name} {parts.get('c', '')}"):
        return "3"
    return "1" if "," in name and "b" not in parts else "0"
