"""The values that every reader yields (`Entry`, `Problem`), its exceptions and its size limits."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from records.format.description import Description
from records.format.protection import OPEN, Protection
from records.format.wording import Label, Message, gettext_noop

MEGABYTE = 1_000_000
FILE_LIMIT = 20_000 * MEGABYTE
RECORD_LIMIT = 10 * MEGABYTE
FIELD_LIMIT = 10_000  # in one record
SUBFIELD_LIMIT = 50_000

_TOO_LARGE = gettext_noop(
    "The record is larger than the limit of %(limit)s MB, %(fields)s fields or %(subfields)s "
    "subfields, and was left out."
)


class Entry(NamedTuple):
    """A record that was read, and where it starts: `line 12`, `record 3, byte 4410`.

    `identifier` is a provisional number, as `(source)12`, by which other entries' $w name this one.
    With `change`, the entry corrects the stored record that has its number: the function makes the
    new fields from the stored ones, and `version` is the version that the correction started from.
    `from_above` is protection that the record must have, unless it corrects one: from the units
    above it, or else in its own fields. `unit_id` is the id that a finding aid or list gives the
    unit, by which a later import knows it again.
    """

    description: Description
    position: str
    identifier: str = ""
    change: Callable[[Description], Description] | None = None
    version: int | None = None
    from_above: Protection = OPEN
    unit_id: str = ""


class Problem(NamedTuple):
    """A part of a file that could not be read, or a remark on how it was read.

    Reading goes on after it. `lost` is true if text of the file did not arrive. `position` is empty
    for what concerns the whole file. `text` is the line or field that the next record has lost; it
    is empty where a whole record was lost.
    """

    position: str
    message: Message
    number: int | None = None
    tag: str = ""
    lost: bool = True
    text: str = ""


class UnreadableFile(Exception):  # noqa: N818
    """Raised when a file cannot be read at all, or no further.

    If the fault lies in a member of a ZIP archive, `member` names both: `delivery.zip/list.csv`.
    """

    def __init__(self, message: Message) -> None:
        super().__init__(message.text())
        self.message = message
        self.member = ""

    def __str__(self) -> str:
        return ": ".join(filter(None, (self.member, super().__str__())))


class Column(NamedTuple):
    """A column of a table. The option `option` says where it goes; `target` is a suggestion.

    There is none for a column that may be about protection, since only the user can say.
    """

    option: str
    heading: str
    examples: Sequence[str]
    target: str = ""


class UnmappedTable(UnreadableFile):
    """A table that can be read once options give each column one of the `targets`."""

    def __init__(
        self, message: Message, columns: Sequence[Column], targets: Sequence[tuple[str, Label]]
    ) -> None:
        super().__init__(message)
        self.columns = columns
        self.targets = targets


def too_large(position: str, number: int | None = None) -> Problem:
    """Return the problem that reports a record beyond the limits of size or of fields."""
    limits = {"limit": RECORD_LIMIT // MEGABYTE, "fields": FIELD_LIMIT, "subfields": SUBFIELD_LIMIT}
    return Problem(position, Message(_TOO_LARGE, limits), number)
