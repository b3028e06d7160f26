"""Selects the fields for TEI and print, and splits each into its public and its internal part."""

from collections.abc import Container, Iterator
from typing import NamedTuple

from archival.findingaids.aid import FindingAid
from archival.findingaids.omissions import omitted_codes, omitted_fields
from records.format import prose
from records.format.definition import FieldDefinition
from records.format.description import Description, Field, parse_number
from records.format.editions import definition
from records.format.labels import field_label
from records.format.public import LINKING_TAGS, hidden_codes, is_hidden


class ExportedField(NamedTuple):
    """The public or the internal subfields of one field, with the field's definition."""

    field: Field
    entry: FieldDefinition | None
    internal: bool
    whole: Field  # as entered, with the omitted subfields that give a role

    @property
    def key(self) -> str:
        return self.entry.key if self.entry else self.field.tag

    @property
    def codes(self) -> set[str]:
        return {code for code, _ in self.field.subfields}

    def label(self, aid: FindingAid) -> str:
        return field_label(self.whole, self.entry, aid.roles, aid.language)

    def text(self, wanted: set[str], language: str, itemised: bool = False) -> str:
        return prose.read(self.field, wanted, self.entry, language, itemised)


def leads_to(field: Field, numbers: Container[int]) -> bool:
    """Return whether the field links to one of these records."""
    targets = field.all("w") if field.tag in LINKING_TAGS else ()
    return any(parse_number(text) in numbers for text in targets)


def exported_fields(
    description: Description, staff: bool, withheld: Container[int] = ()
) -> Iterator[ExportedField]:
    """Yield the fields that a finding aid carries, with their internal parts if for `staff`.

    A link to one of the records in `withheld` is internal.
    """
    edition = description.edition
    fields, skipped = definition(edition), omitted_fields(edition)
    for field in description:
        if field.tag in skipped:
            continue
        entry = fields.of(field)
        omitted = omitted_codes(edition, entry.key if entry else field.tag)
        subfields = [each for each in prose.with_text(field) if each[0] not in omitted]
        hidden_subfields = hidden_codes(edition, field)
        hidden = is_hidden(edition, field) or leads_to(field, withheld)
        for internal in (False, True) if staff else (False,):
            if own := [
                each for each in subfields if (hidden or each[0] in hidden_subfields) == internal
            ]:
                yield ExportedField(
                    Field(field.tag, field.indicators, tuple(own)), entry, internal, field
                )
