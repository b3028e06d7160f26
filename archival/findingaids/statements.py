"""A description field by field, with what the public sees apart from what only staff see."""

from collections.abc import Iterator
from typing import NamedTuple

from archival.findingaids import prose
from archival.findingaids.omissions import omitted_codes, omitted_fields
from records.format.definition import FieldDefinition
from records.format.description import Description, Field
from records.format.editions import definition
from records.format.public import hidden_codes, is_hidden


class Statement(NamedTuple):
    field: Field
    entry: FieldDefinition | None
    internal: bool

    @property
    def key(self) -> str:
        return self.entry.key if self.entry else self.field.tag

    @property
    def codes(self) -> set[str]:
        return {code for code, _ in self.field.subfields}

    def label(self, language: str) -> str:
        if self.entry is None:
            return self.field.tag
        return self.entry.name_of(self.field, public=True).text(language)

    def text(self, wanted: set[str], language: str, itemised: bool = False) -> str:
        codes = [code for code, _ in self.field.subfields]
        pattern = prose.pattern(self.field.tag, codes, wanted, self.entry, language, itemised)
        return prose.fill(pattern, self.field.subfields)


def statements(description: Description, staff: bool) -> Iterator[Statement]:
    edition = description.edition
    fields, skipped = definition(edition), omitted_fields(edition)
    for field in description:
        if field.tag in skipped:
            continue
        entry = fields.of(field)
        omitted = omitted_codes(edition, entry.key if entry else field.tag)
        subfields = [each for each in prose.with_text(field) if each[0] not in omitted]
        secret = hidden_codes(edition, field)
        hidden = is_hidden(edition, field)
        for internal in (False, True) if staff else (False,):
            if own := [each for each in subfields if (hidden or each[0] in secret) == internal]:
                yield Statement(Field(field.tag, field.indicators, tuple(own)), entry, internal)
