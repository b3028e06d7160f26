"""What an export knows beyond the record itself, and the MARC record while it is being made."""

from collections.abc import Callable, Mapping
from datetime import datetime

import msgspec

from records.format.description import Description, Field, format_number
from records.format.vocabulary import Term, Vocabularies
from records.format.wording import Message

Report = Callable[[int | None, Message], None]

# Stands in for a missing ISIL, so that 003, 035 and $w still agree and links resolve.
CATALOGUE_CODE = "HAN"


class ExportContext(msgspec.Struct, frozen=True, kw_only=True, gc=False):
    """The place of one record in its catalogue.

    `has_children` says that lower units or volumes link to the record; parts that are only
    bound in it (773 _A) do not count. `linked` holds the linked records that this audience
    can get, each with its owner's ISIL. None means unknown, and keeps every link.
    """

    vocabularies: Vocabularies = {}
    isil: str = ""
    institution: str = ""
    changed_at: datetime | None = None
    has_children: bool = False
    staff: bool = False
    linked: Mapping[int, str] | None = None

    @property
    def agency(self) -> str:
        return self.isil or CATALOGUE_CODE

    def control_number(self, number: int) -> str:
        """A linked record's number as its own 035 has it."""
        isil = self.isil if self.linked is None else self.linked[number]
        return f"({isil or CATALOGUE_CODE}){format_number(number)}"

    def term(self, vocabulary: str, text: str) -> Term | None:
        found = self.vocabularies.get(vocabulary)
        return found.find(text) if found else None


class Draft:
    """The MARC fields made so far from `source`, in any order."""

    __slots__ = ("_report", "fields", "kind", "multipart", "setting", "source")

    def __init__(
        self, source: Description, kind: str, setting: ExportContext, report: Report
    ) -> None:
        self.source = source
        self.kind = kind  # leader/06
        self.setting = setting
        self.fields: list[Field] = []
        self.multipart = "a" if setting.has_children else " "  # leader/19
        if source.edition == "marc21" and source.control("LDR")[19:20] in ("a", "b", "c"):
            self.multipart = source.control("LDR")[19]
        self._report = report

    def tell(self, template: str, **values: object) -> None:
        self._report(self.source.number, Message(template, values))


def note(text: str) -> Field:
    return Field("500", "  ", (("a", text),))


def name_of(field: Field) -> str:
    """`500 CA` or `245`, as a cataloguer calls the field."""
    if field.indicators == "  ":
        return field.tag
    return f"{field.tag} {field.indicators.replace(' ', '_')}"
