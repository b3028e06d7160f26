"""The state of one record's MARC 21 export: its context in the catalogue, and the draft."""

from collections.abc import Callable, Mapping, Sequence
from datetime import datetime
from typing import NamedTuple

import msgspec

from records.format.conventions import conventions
from records.format.description import Description, Field, format_number
from records.format.vocabulary import Vocabularies, VocabularyTerm
from records.format.wording import Message

# Receives the system number of a record, and a message on what the export did to it.
Report = Callable[[int | None, Message], None]

# Stands in for a missing ISIL, so that 003, 035 and $w still agree and links resolve.
CATALOGUE_CODE = "HAN"


class MarcCondition(NamedTuple):
    """A condition of a higher unit in MARC 21: as that unit has it, and with the unit's name."""

    field: Field
    with_source: Field


class ExportContext(msgspec.Struct, frozen=True, kw_only=True, gc=False):
    """What the export needs to know that is not in the record: owner, audience and links.

    `has_children` says that lower units or volumes link to the record; parts that are only bound in
    it (773 _A) do not count. `linked` holds the linked records that this audience can get, each
    with its owner's ISIL. None means unknown, and keeps every link. `conditions` are those of the
    units above, nearest first.
    """

    vocabularies: Vocabularies = {}
    isil: str = ""
    institution: str = ""
    changed_at: datetime | None = None
    has_children: bool = False
    staff: bool = False
    linked: Mapping[int, str] | None = None
    conditions: Sequence[MarcCondition] = ()

    @property
    def agency(self) -> str:
        return self.isil or CATALOGUE_CODE

    def control_number(self, number: int) -> str:
        """Return a linked record's number as its own 035 has it."""
        isil = self.isil if self.linked is None else self.linked[number]
        return f"({isil or CATALOGUE_CODE}){format_number(number)}"

    def term(self, vocabulary: str, text: str) -> VocabularyTerm | None:
        found = self.vocabularies.get(vocabulary)
        return found.find(text) if found else None


class MarcDraft:
    """A MARC 21 record while it is being made from the HAN record `source`.

    `fields` holds what has been made so far, in any order.
    """

    __slots__ = ("_report", "context", "conventions", "fields", "kind", "multipart", "source")

    def __init__(
        self, source: Description, kind: str, context: ExportContext, report: Report
    ) -> None:
        self.source = source
        self.conventions = conventions(source.edition)
        self.kind = kind  # leader/06
        self.context = context
        self.fields: list[Field] = []
        self.multipart = "a" if context.has_children else " "  # leader/19
        if not self.conventions.is_han and source.control("LDR")[19:20] in ("a", "b", "c"):
            self.multipart = source.control("LDR")[19]
        self._report = report

    def report(self, template: str, **values: object) -> None:
        """Tell the caller of the export that something was repaired, moved or left out."""
        self._report(self.source.number, Message(template, values))


def note(text: str) -> Field:
    """Return a general note (500) with this text."""
    return Field("500", "  ", (("a", text),))


def name_of(field: Field) -> str:
    """Return what a cataloguer calls the field, such as `500 CA` or `245`."""
    if field.indicators == "  ":
        return field.tag
    return f"{field.tag} {field.indicators.replace(' ', '_')}"
