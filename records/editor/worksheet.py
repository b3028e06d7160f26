"""A record while it is being typed: its rows, including subfields that are still blank."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import NamedTuple, Self

from records.editor.merging import origins_in
from records.files.tagged import format_field, parse_lines
from records.format.description import POSITIONAL_TAGS, Description, Field, tag_order
from records.format.wording import Message

# The system writes these. What is typed under their tags is not stored.
SYSTEM_TAGS = frozenset({"CAT", "SYS"})

_BREAKS = re.compile("\r\n|[\r\v\f\x85\u2028\u2029]")
_CONTROLS = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\ufeff\ufffe\uffff]")


def typeable(text: str) -> str:
    """Return the text as a text area can hold it, with breaks or spaces for control characters."""
    return _CONTROLS.sub(" ", _BREAKS.sub("\n", text))


def tidy(text: str) -> str:
    """Return typed text as it is stored: without control characters, in NFC, and stripped."""
    return unicodedata.normalize("NFC", typeable(text)).strip()


class WorksheetRow(NamedTuple):
    """One field on the page. `key` is its row number in the form view, or its line in the text."""

    key: int
    field: Field


class TypingProblem(NamedTuple):
    """Input that cannot be read as a field, with the key of its row."""

    key: int
    message: Message


class FieldOrigin(NamedTuple):
    """The row that a cleaned field came from, and the index there of each of its subfields."""

    key: int
    subfields: Sequence[int]


class CleanedFields(NamedTuple):
    """The fields that a worksheet would store, and for each the row that it came from."""

    fields: list[Field]
    origins: list[FieldOrigin]


@dataclass(frozen=True)
class Worksheet:
    """The rows of an editor page, exactly as typed.

    The form view and the text view show the same rows. Unlike a `Description`, a worksheet may have
    blank subfields and unreadable lines. `cleaned` gives the fields to store:

        Worksheet.from_text("245 __ $a Brief $h").cleaned().fields  # one 245, without $h
    """

    rows: Sequence[WorksheetRow]
    problems: Sequence[TypingProblem] = ()
    typed_text: str | None = None

    @classmethod
    def of(cls, fields: Iterable[Field]) -> Self:
        """Return a worksheet with a row for each field, except those that the system writes."""
        own = (field for field in fields if field.tag not in SYSTEM_TAGS)
        return cls([WorksheetRow(key, field) for key, field in enumerate(own, 1)])

    @classmethod
    def from_text(cls, text: str) -> Self:
        text = text.replace("\r\n", "\n").replace("\x00", " ")
        fields, problems = parse_lines(text)
        return cls(
            [WorksheetRow(*line) for line in fields],
            [TypingProblem(*line) for line in problems],
            text,
        )

    @property
    def fields(self) -> list[Field]:
        return [row.field for row in self.rows]

    @property
    def text(self) -> str:
        if self.typed_text is not None:
            return self.typed_text
        return "\n".join(map(format_field, self.fields))

    def field_at(self, key: int | None) -> Field | None:
        return next((row.field for row in self.rows if row.key == key), None)

    def with_field(self, key: int, field: Field) -> Self:
        return type(self)(
            [WorksheetRow(key, field) if row.key == key else row for row in self.rows]
        )

    def with_rows(self, tag: str, fields: Sequence[Field]) -> Self:
        """Return this worksheet with `fields` in the rows that have this tag. There must be one.

        Rows are added after these if they are too few. Those that are left over stay, emptied.
        """
        rows = list(self.rows)
        places = [at for at, row in enumerate(rows) if row.field.tag == tag]
        spare_key = max(row.key for row in rows)
        for _ in fields[len(places) :]:
            spare_key += 1
            rows.insert(places[-1] + 1, WorksheetRow(spare_key, rows[places[-1]].field))
            places.append(places[-1] + 1)
        for at, new in zip_longest(places, fields):
            key, old = rows[at]
            blank = old.with_subfields((code, "") for code, _ in old.subfields)
            filled = Field(tag, old.indicators, new.subfields, new.value) if new else blank
            rows[at] = WorksheetRow(key, with_blanks_of(blank, filled))
        return type(self)(rows)

    def cleaned(self, opened: Description | None = None) -> CleanedFields:
        """Return the fields to store: typing is tidied, and blanks are dropped.

        Fields and subfields that are unchanged from `opened` stay exactly as they were.
        """
        untouched = Counter(opened or ())
        stored = {(field.tag, each) for field in untouched for each in field.subfields if each[1]}
        fields, origins = [], []
        for key, field in self.rows:
            if field.tag in SYSTEM_TAGS:
                continue
            if untouched[field]:
                untouched[field] -= 1
                fields.append(field)
                origins.append(FieldOrigin(key, range(len(field.subfields))))
                continue
            kept = {
                at: (code, text if (field.tag, (code, text)) in stored else tidy(text))
                for at, (code, text) in enumerate(field.subfields)
            }
            kept = {at: (code, text) for at, (code, text) in kept.items() if text}
            value = typeable(field.value) if field.tag in POSITIONAL_TAGS else tidy(field.value)
            if kept or value:
                fields.append(Field(field.tag, field.indicators, tuple(kept.values()), value))
                origins.append(FieldOrigin(key, list(kept)))
        return CleanedFields(fields, origins)

    def with_cleaned_fields(self, opened: Description | None, changed: Sequence[Field]) -> Self:
        """Return this worksheet with `changed` in place of its cleaned fields, as after a mend.

        Rows keep their keys, and blank rows and subfields stay to be filled in.
        """
        before, origins = self.cleaned(opened)
        sources = origins_in(before, changed)
        filled = {origin.key for origin in origins}
        blanks = [row for row in self.rows if row.key not in filled]
        typed = dict(self.rows)
        spare_key = max(typed, default=0)
        rows = []
        for at, field in enumerate(changed):
            if at in sources:
                key = origins[sources[at]].key
            elif blank := next((row for row in blanks if _same_head(row.field, field)), None):
                blanks.remove(blank)
                key = blank.key
            else:
                key = spare_key = spare_key + 1
            rows.append(WorksheetRow(key, with_blanks_of(typed.get(key, field), field)))
        for blank in blanks:
            rows.insert(_place_by_tag(rows, blank.field), blank)
        return type(self)(rows)


def with_blanks_of(model: Field, field: Field) -> Field:
    """Return `field` with each blank subfield of `model` that it lacks, in its old place."""
    subfields, at = list(field.subfields), 0
    for code, text in model.subfields:
        codes = [own for own, _ in subfields]
        if code in codes:
            at = codes.index(code) + 1
        elif not text:
            subfields.insert(at, (code, ""))
            at += 1
    return field.with_subfields(subfields)


def _same_head(one: Field, other: Field) -> bool:
    return (one.tag, one.indicators) == (other.tag, other.indicators)


def _place_by_tag(rows: Sequence[WorksheetRow], field: Field) -> int:
    rank = tag_order(field.tag)
    return max(
        (at + 1 for at, row in enumerate(rows) if tag_order(row.field.tag) <= rank), default=0
    )
