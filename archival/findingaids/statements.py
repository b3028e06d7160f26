"""A description field by field, with what the public sees apart from what only staff see."""

from collections.abc import Container, Iterator
from functools import cache
from typing import NamedTuple

from archival.findingaids.omissions import omitted_codes, omitted_fields
from records.format import facts, prose
from records.format.definition import FieldDefinition
from records.format.description import Description, Field, parse_number
from records.format.editions import definition
from records.format.public import LINKING_TAGS, hidden_codes, is_hidden
from records.format.wording import Label


class Statement(NamedTuple):
    field: Field
    entry: FieldDefinition | None
    internal: bool
    whole: Field  # with the subfields that are omitted

    @property
    def key(self) -> str:
        return self.entry.key if self.entry else self.field.tag

    @property
    def codes(self) -> set[str]:
        return {code for code, _ in self.field.subfields}

    def label(self, language: str) -> str:
        return field_label(self.whole, self.entry, language)

    def text(self, wanted: set[str], language: str, itemised: bool = False) -> str:
        codes = [code for code, _ in self.field.subfields]
        pattern = prose.pattern(self.field.tag, codes, wanted, self.entry, language, itemised)
        return prose.fill(pattern, self.field.subfields)


def role_in_words(field: Field) -> str:
    """The code of that subfield."""
    return "j" if field.tag.endswith("11") else "e"


def field_label(field: Field, entry: FieldDefinition | None, language: str) -> str:
    """A name is labelled with its role, in whichever way its edition gives that."""
    if entry is None:
        return field.tag
    if entry.heading in ("person", "body", "meeting") and field.tag[0] in "17":
        roles = facts.relators(field)
        named = [_role_labels()[role].text(language) for role in roles if role in _role_labels()]
        code = role_in_words(field)
        if not named and roles != ("aut",) and code in entry.subfields:
            named = field.all(code)
        if named:
            return ", ".join(named)
    return entry.name_of(field, public=True).text(language)


@cache
def _role_labels() -> dict[str, Label]:
    return {
        relator: definition("2012").fields[tag].ind1[indicator].label
        for tag, roles in reversed(facts.ROLE_RELATORS.items())
        for indicator, relator in roles.items()
    }


def leads_to(field: Field, numbers: Container[int]) -> bool:
    targets = field.all("w") if field.tag in LINKING_TAGS else ()
    return any(parse_number(text) in numbers for text in targets)


def statements(
    description: Description, staff: bool, withheld: Container[int] = ()
) -> Iterator[Statement]:
    """`withheld` are records to which a link is internal."""
    edition = description.edition
    fields, skipped = definition(edition), omitted_fields(edition)
    for field in description:
        if field.tag in skipped:
            continue
        entry = fields.of(field)
        omitted = omitted_codes(edition, entry.key if entry else field.tag)
        subfields = [each for each in prose.with_text(field) if each[0] not in omitted]
        secret = hidden_codes(edition, field)
        hidden = is_hidden(edition, field) or leads_to(field, withheld)
        for internal in (False, True) if staff else (False,):
            if own := [each for each in subfields if (hidden or each[0] in secret) == internal]:
                yield Statement(
                    Field(field.tag, field.indicators, tuple(own)), entry, internal, field
                )
