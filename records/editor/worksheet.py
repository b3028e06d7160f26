"""A record while it is being typed: its rows, with subfields that are still blank.

The form and the tagged text are two ways to show the same rows.
"""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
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
    """The text as a text area can hold it: control characters are line breaks or spaces."""
    return _CONTROLS.sub(" ", _BREAKS.sub("\n", text))


def tidy(text: str) -> str:
    return unicodedata.normalize("NFC", typeable(text)).strip()


class Row(NamedTuple):
    """`key` is how the page knows the row: a number in the form, the line in the text."""

    key: int
    field: Field


class Problem(NamedTuple):
    """Typing that makes no field."""

    key: int
    message: Message


class Place(NamedTuple):
    """The row that a field of the description came from, and the places of its subfields there."""

    key: int
    subfields: Sequence[int]


@dataclass(frozen=True)
class Worksheet:
    rows: Sequence[Row]
    problems: Sequence[Problem] = ()
    typed_text: str | None = None

    @classmethod
    def of(cls, fields: Iterable[Field]) -> Self:
        own = (field for field in fields if field.tag not in SYSTEM_TAGS)
        return cls([Row(key, field) for key, field in enumerate(own, 1)])

    @classmethod
    def from_text(cls, text: str) -> Self:
        text = text.replace("\r\n", "\n").replace("\x00", " ")
        fields, problems = parse_lines(text)
        return cls([Row(*line) for line in fields], [Problem(*line) for line in problems], text)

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
        return type(self)([Row(key, field) if row.key == key else row for row in self.rows])

    def settled(self, opened: Description | None) -> tuple[list[Field], list[Place]]:
        """The fields to store. Typing is tidied and blanks go; what was opened stays as it was."""
        untouched = Counter(opened or ())
        stored = {(field.tag, each) for field in untouched for each in field.subfields if each[1]}
        fields, places = [], []
        for key, field in self.rows:
            if field.tag in SYSTEM_TAGS:
                continue
            if untouched[field]:
                untouched[field] -= 1
                fields.append(field)
                places.append(Place(key, range(len(field.subfields))))
                continue
            kept = {
                at: (code, text if (field.tag, (code, text)) in stored else tidy(text))
                for at, (code, text) in enumerate(field.subfields)
            }
            kept = {at: subfield for at, subfield in kept.items() if subfield[1]}
            value = typeable(field.value) if field.tag in POSITIONAL_TAGS else tidy(field.value)
            if kept or value:
                fields.append(Field(field.tag, field.indicators, tuple(kept.values()), value))
                places.append(Place(key, list(kept)))
        return fields, places

    def following(self, opened: Description | None, changed: Sequence[Field]) -> Self:
        """These rows after their settled fields have become `changed`. Blanks stay to fill in."""
        before, places = self.settled(opened)
        origins = origins_in(before, changed)
        filled = {place.key for place in places}
        blanks = [row for row in self.rows if row.key not in filled]
        typed = dict(self.rows)
        spare_key = max(typed, default=0)
        rows = []
        for at, field in enumerate(changed):
            if at in origins:
                key = places[origins[at]].key
            elif blank := next((row for row in blanks if _same_head(row.field, field)), None):
                blanks.remove(blank)
                key = blank.key
            else:
                key = spare_key = spare_key + 1
            rows.append(Row(key, with_blanks_of(typed.get(key, field), field)))
        for blank in blanks:
            rows.insert(_place_by_tag(rows, blank.field), blank)
        return type(self)(rows)


def with_blanks_of(model: Field, field: Field) -> Field:
    """`field`, with a blank in its old place for each blank subfield of `model` that it lacks."""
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


def _place_by_tag(rows: Sequence[Row], field: Field) -> int:
    rank = tag_order(field.tag)
    return max(
        (at + 1 for at, row in enumerate(rows) if tag_order(row.field.tag) <= rank), default=0
    )
