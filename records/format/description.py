"""A record's content as plain values: `Field`, and `Description`, the ordered list of fields.

All tables, indexes and exports are derived from these. The module also has the notation of system
numbers, and the JSON in which the database stores fields.
"""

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
    """One field of a record, as in MARC: a tag, two indicators, and subfields or a value.

    A data field has `subfields`, which are pairs of code and text. A control field has `value`. A
    blank indicator is a space. Fields are immutable, and the `with_…` methods return copies.

        name = Field("100", "  ", (("a", "Euler, Leonhard"), ("d", "1707-1783")))
        name.get("d")  # "1707-1783"
        Field.control("FMT", "BK").value  # "BK"
    """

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
        """Return the text of the first subfield with this code, or an empty string."""
        for own, text in self.subfields:
            if own == code:
                return text
        return ""

    def all(self, codes: str) -> list[str]:
        """Return the texts of the subfields with any of these codes, in the order of entry."""
        return [text for code, text in self.subfields if code and code in codes]

    def with_subfields(self, subfields: Iterable[Subfield]) -> Self:
        return type(self)(self.tag, self.indicators, tuple(subfields), self.value)

    def with_subfield(self, code: str, text: str) -> Self:
        """Return a copy with the first subfield `code` set to `text`, or with it appended."""
        subfields = list(self.subfields)
        at = next((i for i, (own, _) in enumerate(subfields) if own == code), len(subfields))
        subfields[at : at + 1] = [(code, text)]
        return self.with_subfields(subfields)


class Description:
    """The content of one record: its fields in order, its system number and its edition.

    It needs no database: readers of files yield descriptions, and a stored `Record` has one as
    `record.description`. It keeps every field, whether the format defines it or not. Aleph's SYS is
    `number` and not a field, and is None until the record has been given one.

    Treat it as immutable. The `with_…` methods return copies:

        letter = Description([Field("245", "  ", (("a", "Brief an Euler"),))])
        noted = letter.with_added(Field("500", "  ", (("a", "Wasserschaden"),)))
        noted.get("500", "a")  # "Wasserschaden"
        letter.first("500")  # None

    For shelfmarks, dates, links and names, whose fields differ between editions, ask `facts`.
    """

    __slots__ = ("_by_tag", "edition", "fields", "known", "number")

    def __init__(
        self, fields: Sequence[Field], number: int | None = None, edition: Edition = "2012"
    ) -> None:
        self.fields = tuple(fields)
        self.number = number
        self.edition = edition
        self._by_tag: dict[str, list[Field]] | None = None
        self.known: dict[object, Any] = {}  # the results of `cached` functions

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
        """The system number of a record that is known to have one. Raises ValueError if not."""
        if self.number is None:
            raise ValueError("This record has no system number yet.")
        return self.number

    @property
    def by_tag(self) -> dict[str, list[Field]]:
        """The fields grouped by tag. The dictionary is cached, so do not change it."""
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
        """Return the fields with this tag, in order."""
        return self.by_tag.get(tag, ())

    def first(self, tag: str) -> Field | None:
        """Return the first field with this tag, or None."""
        found = self.by_tag.get(tag)
        return found[0] if found else None

    def get(self, tag: str, code: str) -> str:
        """Return the first `tag $code` that has text, or an empty string."""
        for field in self.by_tag.get(tag, ()):
            if text := field.get(code):
                return text
        return ""

    def control(self, tag: str) -> str:
        """Return the value of the first control field with this tag, or an empty string."""
        found = self.by_tag.get(tag)
        return found[0].value if found else ""

    def with_fields(self, fields: Iterable[Field]) -> "Description":
        return Description(tuple(fields), self.number, self.edition)

    def with_number(self, number: int | None) -> "Description":
        return Description(self.fields, number, self.edition)

    def with_edition(self, edition: Edition) -> "Description":
        return Description(self.fields, self.number, edition)

    def with_added(self, field: Field) -> "Description":
        """Return a copy with `field` added after the last field whose tag does not sort later."""
        rank = tag_order(field.tag)
        at = len(self.fields)
        while at and tag_order(self.fields[at - 1].tag) > rank:
            at -= 1
        return self.with_fields((*self.fields[:at], field, *self.fields[at:]))


def cached(question: Callable[[Description], T]) -> Callable[[Description], T]:
    """Decorate a function of a description, so that it runs once for each description.

    Validation, the mirrors and the tree all ask a record for the same facts. They share the result,
    so callers must not change it.
    """

    @wraps(question)
    def wrapper(description: Description) -> T:
        known = description.known
        if question not in known:
            known[question] = question(description)
        result: T = known[question]
        return result

    return wrapper


def tag_order(tag: str) -> tuple[int, str]:
    """Return a sort key for Aleph's order of fields: FMT, the leader, the numbered tags, CAT."""
    return {"FMT": 0, "LDR": 1, "CAT": 3, "SYS": 4}.get(tag, 2), tag


def format_number(number: int) -> str:
    """Return a system number with nine digits."""
    return f"{number:09}"


def parse_number(text: str) -> int | None:
    """Parse a system number with or without leading zeros. Return None if the text is not one."""
    digits = text.strip().lstrip("0")
    return int(digits) if digits.isascii() and digits.isdigit() and len(digits) <= 9 else None


_decoder = msgspec.json.Decoder(tuple[Field, ...])
# A quotation mark within text is escaped, so text cannot be taken for a subfield.
_STORED_W = re.compile(r'\["w",("[^"\\]*(?:\\.[^"\\]*)*")')


def encode_fields(fields: Sequence[Field]) -> str:
    """Return the stored form: a JSON list of `[tag, indicators, [[code, text], …], value]`."""
    return msgspec.json.encode(fields).decode()


def decode_fields(stored: str) -> tuple[Field, ...]:
    """Return the fields of a stored form that `encode_fields` made."""
    return _decoder.decode(stored)


def stored_targets(stored: str) -> list[int]:
    """Return the system numbers in any $w of a stored form, without decoding all its fields."""
    return [
        number
        for text in _STORED_W.findall(stored)
        if (number := parse_number(msgspec.json.decode(text)))
    ]


def without_last_cats(stored: str) -> str:
    """Return a stored form without the CAT fields at its end, so that it decodes faster.

    CAT is Aleph's log of who changed a record, and makes up half of most records.
    """
    at = stored.find(',["CAT","')
    # Each field has one `",[`, after its indicators. Text can add more, and then nothing is cut.
    if at < 0 or stored.count('",[', at) != stored.count(',["CAT","', at):
        return stored
    return stored[:at] + "]"
