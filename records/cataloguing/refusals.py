"""The exceptions by which the write path refuses a write. The catalogue is then unchanged."""

from collections.abc import Mapping, Sequence

from django.utils.translation import get_language, gettext

from records.format.description import format_number
from records.format.findings import Finding
from records.format.levels import LEVELS
from records.format.wording import Message
from records.models.level_labels import level_labels

_LEVELS: dict[object, str] = {level.label: level.name for level in LEVELS}


def worded(message: Message) -> str:
    """Return a message in the reader's language, with levels named as the admin has them."""
    if named := {key: _LEVELS[each] for key, each in message.values.items() if _is_level(each)}:
        levels = {key: level_labels()[name] for key, name in named.items()}
        message = Message(message.template, {**message.values, **levels})
    return message.text(get_language(), gettext)


def _is_level(value: object) -> bool:
    return any(value is label for label in _LEVELS)


class Refused(Exception):  # noqa: N818
    """The base class of all refusals. Its text is a sentence for the user."""


class Forbidden(Refused):
    """The viewer has no right to make this change."""


class Conflict(Refused):
    """The records are not in the versions that the edits were made from."""

    def __init__(self, numbers: Sequence[int]) -> None:
        self.numbers = list(numbers)
        super().__init__(
            gettext("Someone else has changed these records in the meantime: %(numbers)s")
            % {"numbers": ", ".join(map(format_number, numbers[:20]))}
        )


class Invalid(Refused):
    """The edits would add errors. `errors` has them by the edit's place in the list.

    The positions in the findings refer to the fields as they were handed in.
    """

    def __init__(self, errors: Mapping[int, Sequence[Finding]], number: int | None) -> None:
        self.errors = errors
        first = next(iter(errors.values()))[0]
        place = f"{format_number(number)}, {first.place}" if number else first.place
        super().__init__(f"{place}: {worded(first.message)}")


class HasChildren(Refused):
    """A record cannot be deleted while units stand below it."""

    def __init__(self, number: int) -> None:
        self.number = number
        super().__init__(
            gettext("Record %(number)s has units below it. Move or delete those first.")
            % {"number": format_number(number)}
        )


class AlreadyDone(Refused):
    """A form was submitted again. `numbers` are the records that its first submission wrote."""

    def __init__(self, numbers: Sequence[int]) -> None:
        self.numbers = list(numbers)
        super().__init__(gettext("This has been saved already."))
