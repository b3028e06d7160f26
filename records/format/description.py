"""The values that everything else is derived from: a field, and a record's ordered fields."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import wraps
from typing import Any, Literal, Self, TypeVar

import msgspec

Edition = Literal["2012", "2017", "marc21"]
EDITIONS: tuple[Edition, ...] = ("2012", "2017", "marc21")

Subfield = tuple[str, str]
T = TypeVar("T")

CONTROL_TAGS = frozenset({"FMT", "LDR", "SYS", *(f"00{digit}" for digit in range(10))})
# Fields whose content is addressed by position, where Aleph writes a blank as `-` or `^`.
POSITIONAL_TAGS = frozenset({"LDR", "006", "007", "008"})

# Numbers assigned here cannot collide with those of a later HAN import.
FIRST_OWN_NUMBER = 900_000_001
LAST_NUMBER = 999_999_999


class Field(msgspec.Struct, frozen=True, array_like=True, gc=False):
    """A data field has `subfields`; a control field has `value`. A blank indicator is a space."""

    tag: str
    indicators: str = "  "
    subfields: tuple[Subfield, ...] = ()
    value: str = ""

    @classmethod
    def control(cls, tag: str, value: str) -> Self:
        return cls(tag, "  ", (), value)

    @property
    def ind1(self) -> str:
        return self.indicators[0]

    @property
    def ind2(self) -> str:
        return self.indicators[1]

    def get(self, code: str) -> str:
        """The first subfield with this code, or an empty string."""
        for own, text in self.subfields:
            if own == code:
                return text
        return ""

    def all(self, codes: str) -> list[str]:
        """The subfields with any of these codes, in the order of entry."""
        return [text for code, text in self.subfields if code and code in codes]

    def with_subfields(self, subfields: Iterable[Subfield]) -> Self:
        return type(self)(self.tag, self.indicators, tuple(subfields), self.value)

    def with_subfield(self, code: str, text: str) -> Self:
        """This field with its first `code` set to `text`, appended if there is none."""
        subfields = list(self.subfields)
        at = next((i for i, (own, _) in enumerate(subfields) if own == code), len(subfields))
        subfields[at : at + 1] = [(code, text)]
        return self.with_subfields(subfields)


class Description:
    """What a record says: its fields in order, its system number and its edition.

    Treat it as immutable. SYS is `number`, not a field; it is None until the record is stored.
    """

    __slots__ = ("_by_tag", "edition", "fields", "known", "number")

    def __init__(
        self, fields: Sequence[Field], number: int | None = None, edition: Edition = "2012"
    ) -> None:
        self.fields = tuple(fields)
        self.number = number
        self.edition = edition
        self._by_tag: dict[str, list[Field]] | None = None
        self.known: dict[object, Any] = {}  # see `cached`

    def __iter__(self) -> Iterator[Field]:
        return iter(self.fields)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Description) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def __repr__(self) -> str:
        return f"Description({self.fields!r}, {self.number!r}, {self.edition!r})"

    def _key(self) -> tuple[object, ...]:
        return self.fields, self.number, self.edition

    @property
    def assigned_number(self) -> int:
        """`number`, for code that deals only with records that have been given one."""
        if self.number is None:
            raise ValueError("This record has no system number yet.")
        return self.number

    @property
    def by_tag(self) -> dict[str, list[Field]]:
        by_tag = self._by_tag
        if by_tag is None:
            by_tag = self._by_tag = {}
            for field in self.fields:
                if field.tag in by_tag:
                    by_tag[field.tag].append(field)
                else:
                    by_tag[field.tag] = [field]
        return by_tag

    def all(self, tag: str) -> Sequence[Field]:
        return self.by_tag.get(tag, ())

    def first(self, tag: str) -> Field | None:
        found = self.by_tag.get(tag)
        return found[0] if found else None

    def get(self, tag: str, code: str) -> str:
        """The first `tag $code` that has text, or an empty string."""
        for field in self.by_tag.get(tag, ()):
            if text := field.get(code):
                return text
        return ""

    def control(self, tag: str) -> str:
        found = self.by_tag.get(tag)
        return found[0].value if found else ""

    def with_fields(self, fields: Iterable[Field]) -> "Description":
        return Description(tuple(fields), self.number, self.edition)

    def with_number(self, number: int | None) -> "Description":
        return Description(self.fields, number, self.edition)

    def with_edition(self, edition: Edition) -> "Description":
        return Description(self.fields, self.number, edition)

    def with_added(self, field: Field) -> "Description":
        """This description with `field` after the last field whose tag does not sort later."""
        rank = tag_order(field.tag)
        at = len(self.fields)
        while at and tag_order(self.fields[at - 1].tag) > rank:
            at -= 1
        return self.with_fields((*self.fields[:at], field, *self.fields[at:]))


def cached(question: Callable[[Description], T]) -> Callable[[Description], T]:
    """For what validation, mirrors and tree all ask of one record. Leave the answer unchanged."""

    @wraps(question)
    def asked(description: Description) -> T:
        known = description.known
        if question not in known:
            known[question] = question(description)
        answer: T = known[question]
        return answer

    return asked


def tag_order(tag: str) -> tuple[int, str]:
    """Aleph's order of fields: FMT, the leader, the numbered tags, CAT."""
    return {"FMT": 0, "LDR": 1, "CAT": 3, "SYS": 4}.get(tag, 2), tag


def format_number(number: int) -> str:
    return f"{number:09}"


def parse_number(text: str) -> int | None:
    """A system number as typed in $w or on the command line, with or without leading zeros."""
    digits = text.strip().lstrip("0")
    return int(digits) if digits.isascii() and digits.isdigit() and len(digits) <= 9 else None


_decoder = msgspec.json.Decoder(tuple[Field, ...])
# A quotation mark within text is escaped, so text cannot be taken for a subfield.
_STORED_W = re.compile(r'\["w",("[^"\\]*(?:\\.[^"\\]*)*")')


def encode_fields(fields: Sequence[Field]) -> str:
    """The stored form: a JSON list of `[tag, indicators, [[code, text], …], value]`."""
    return msgspec.json.encode(fields).decode()


def decode_fields(stored: str) -> tuple[Field, ...]:
    return _decoder.decode(stored)


def stored_targets(stored: str) -> list[int]:
    """The system numbers in any $w, without the cost of decoding all fields."""
    return [
        number
        for text in _STORED_W.findall(stored)
        if (number := parse_number(msgspec.json.decode(text)))
    ]


def without_last_cats(stored: str) -> str:
    """A stored form cut short of the CATs at its end, which are half of most records."""
    at = stored.find(',["CAT","')
    # Each field has one `",[`, after its indicators. Text can add more, and then nothing is cut.
    if at < 0 or stored.count('",[', at) != stored.count(',["CAT","', at):
        return stored
    return stored[:at] + "]"
