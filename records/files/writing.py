"""What the writers of record files share: the report callback, messages and a default leader."""

from collections.abc import Callable, Iterable, Iterator

from records.format.description import Description
from records.format.wording import Message, gettext_noop

# A callback. It gets a system number, and what had to be changed or left out in that record.
Report = Callable[[int | None, Message], None]

CHARACTERS_REPLACED = gettext_noop(
    "Field %(tag)s has control characters that this format forbids. They were replaced."
)
NO_FIELDS = gettext_noop("The record has no fields, and was left out.")

DEFAULT_LEADER = "00000n   a2200000uu 4500"


def with_fields(descriptions: Iterable[Description], report: Report) -> Iterator[Description]:
    """Yield the records that have fields, and report those that have none."""
    for description in descriptions:
        if description.fields:
            yield description
        else:
            report(description.number, Message(NO_FIELDS))
