"""What every reader yields."""

from typing import NamedTuple

from records.format.description import Description
from records.format.excerpts import excerpt as excerpt
from records.format.wording import Message, gettext_noop

MEGABYTE = 1_000_000
FILE_LIMIT = 20_000 * MEGABYTE
RECORD_LIMIT = 10 * MEGABYTE

_TOO_LARGE = gettext_noop("The record is larger than the limit of %(limit)s MB, and was left out.")


class Entry(NamedTuple):
    """A record that was read, and where it starts: `line 12`, `record 3, byte 4410`."""

    description: Description
    position: str


class Problem(NamedTuple):
    """Something that could not be read. Reading goes on after it.

    `lost` says that text of the file did not arrive, as against a remark on how it was read.
    `position` is empty for what concerns the whole file.
    """

    position: str
    message: Message
    number: int | None = None
    tag: str = ""
    lost: bool = True


class UnreadableFile(Exception):  # noqa: N818
    """The file as a whole is not something that can be read."""

    def __init__(self, message: Message) -> None:
        super().__init__(message.text())
        self.message = message


def too_large(position: str, number: int | None = None) -> Problem:
    return Problem(position, Message(_TOO_LARGE, {"limit": RECORD_LIMIT // MEGABYTE}), number)
