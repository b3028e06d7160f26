"""Helpers with which all readers normalise a field and remark on its oddities.

Reading makes only two changes: text becomes NFC, and `-` or `^` in leader and 006-008 a blank.
"""

import string
from collections.abc import Iterator
from unicodedata import normalize

from records.files.reading import Problem
from records.format.description import CONTROL_TAGS, POSITIONAL_TAGS, Field
from records.format.excerpts import excerpt
from records.format.wording import Message, gettext_noop

ORDINARY_CODES = frozenset(string.ascii_letters + string.digits)
_INSPECTED = 100  # subfields of one field, lest a broken one bring a million remarks

_EMPTY = gettext_noop("Field %(tag)s is empty.")
_ODD_CODE = gettext_noop(
    "Field %(tag)s has the subfield code “%(code)s”, which is not one of a-z and 0-9."
)
_DAMAGED_BEFORE = gettext_noop(
    "In %(tag)s $%(code)s the file has a sign that shows where an earlier program lost a letter."
)
UNCODED = gettext_noop("Field %(tag)s has text without a subfield code. It was read as $a.")


def control_field(tag: str, value: str) -> Field:
    """Return a control field with its value normalised."""
    if tag in POSITIONAL_TAGS:
        value = value.replace("-", " ").replace("^", " ")
    return Field(tag, "  ", (), normalize("NFC", value))


def composed(field: Field) -> Field:
    """Return the field with its text in NFC."""
    subfields = tuple([(code, normalize("NFC", text)) for code, text in field.subfields])
    return Field(field.tag, field.indicators, subfields, normalize("NFC", field.value))


def uncoded(tag: str, position: str, number: int | None = None) -> Problem:
    """Return the remark that text without a subfield code was read as $a."""
    return Problem(position, Message(UNCODED, {"tag": excerpt(tag)}), number, tag, lost=False)


def oddities(field: Field, position: str, number: int | None = None) -> Iterator[Problem]:
    """Yield remarks on a field that is kept although something is wrong with it."""
    tag = field.tag
    if not (field.subfields or field.value or tag in CONTROL_TAGS):
        yield Problem(position, Message(_EMPTY, {"tag": excerpt(tag)}), number, tag, lost=False)
    for code, text in field.subfields[:_INSPECTED]:
        if "\ufffd" in text:
            message = Message(_DAMAGED_BEFORE, {"tag": excerpt(tag), "code": excerpt(code)})
            yield Problem(position, message, number, tag, lost=False)
        if code not in ORDINARY_CODES:
            message = Message(_ODD_CODE, {"tag": excerpt(tag), "code": excerpt(code)})
            yield Problem(position, message, number, tag, lost=False)
