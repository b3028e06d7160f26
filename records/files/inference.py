"""Infers what a file does not say of its records: the edition and the system number.

It also hides a record if a line that could not be read may have been the one that hid it, and
puts back the `hide_this` that a staff export in MARC 21 has quoted in a note.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from records.files.formats import Reading
from records.files.reading import Entry, Problem
from records.format.description import FIRST_OWN_NUMBER, Description, Edition, parse_number
from records.format.editions import han_edition, recognise_edition
from records.format.hiding import with_marks_unquoted
from records.format.migrated import is_migrated
from records.format.protection import NO_END, Protection, Restriction
from records.format.protection_fields import with_protection
from records.format.wording import Message, gettext_noop

# How many records from the start of a file are sampled to tell whether the file is HAN.
_SAMPLE = 1000
_NUMBER = re.compile(r"(?:\((?:HAN|DSV05)\)|DSV05-?)?([0-9]{9})")
_LINE_NUMBER = re.compile(r"\s*([0-9]{9}) ")
# A 909, an embargo, or a link to a parent that may be hidden.
_MAY_HIDE = re.compile(
    r"""hide.?this|(?:^\W*(?:\S{4,12}\s+)?|tag=["']\s*|id=["']\s*)(?:909|355|490|773|830)""",
    re.IGNORECASE,
)
_HIDDEN_WITHOUT_END = Protection(Restriction(NO_END))

_KEPT_HIDDEN = gettext_noop(
    "A line that could not be read may have hidden this record, so it was given 909 $f hide_this."
    " Remove that field to publish it."
)


def infer_edition_and_number(
    reading: Reading, edition: Edition | None = None
) -> Iterator[Entry | Problem]:
    """Yield the file's items, each entry in its own edition or in `edition`.

    A HAN record without a system number gets the one that it states.
    """
    items = _hidden_in_doubt(reading)
    start = list(islice(items, _SAMPLE))
    sample = [item.description for item in start if isinstance(item, Entry)]
    by_fields = reading.editions == "any"
    is_han = not by_fields or _is_han(sample)
    named = reading.path.name.partition(".")[0] if len(sample) == 1 else ""
    for item in chain(start, items):
        if isinstance(item, Problem) or item.change:
            yield item
            continue
        description = with_marks_unquoted(item.description)
        known = edition or (description.edition if reading.editions == "reader" else None)
        description = _with_edition(description, known, is_han)
        if by_fields:
            description = _with_stated_number(description, named)
        yield item if description is item.description else item._replace(description=description)


def with_inferred_edition_and_number(
    description: Description, edition: Edition | None = None
) -> Description:
    """Return the record as `infer_edition_and_number` gives it from a MARC file of one record."""
    return _with_stated_number(_with_edition(description, edition, _is_han([description])), "")


def _with_edition(
    description: Description, known: Edition | None, in_han_file: bool
) -> Description:
    if known is None and in_han_file and not _was_marc21(description):
        known = han_edition(description)
    edition = known or recognise_edition(description) or "marc21"
    return description if edition == description.edition else description.with_edition(edition)


def _with_stated_number(description: Description, file_name: str) -> Description:
    if description.number is not None or description.edition == "marc21":
        return description
    return description.with_number(_stated_number(description, file_name))


def _is_han(sample: list[Description]) -> bool:
    """Return whether a file that starts with these records is a HAN file.

    One numbered HAN record is enough, as an Aleph export comes from one database. Other files may
    be gathered from anywhere, so half of their records must be HAN.
    """
    if any(each.number and recognise_edition(each) for each in sample):
        return True
    return 2 * sum(1 for each in sample if recognise_edition(each)) >= len(sample) > 0


def _was_marc21(description: Description) -> bool:
    """Return whether this may be a MARC 21 record from Alma, or from a catalogue like ours."""
    if "035" not in description.by_tag:
        return False
    return (description.number or 0) >= FIRST_OWN_NUMBER or is_migrated(description)


def _stated_number(description: Description, file_name: str) -> int | None:
    """Return the system number in 001, 035 or the file's name, where HAN's exports put it."""
    stated = [description.control("001"), *(field.get("a") for field in description.all("035"))]
    matches = (_NUMBER.fullmatch(text.strip()) for text in (*stated, file_name))
    return next((parse_number(match[1]) for match in matches if match), None)


def _hidden_in_doubt(items: Iterable[Entry | Problem]) -> Iterator[Entry | Problem]:
    """Hide, without end, each record that has lost a line which may have protected it."""
    in_doubt = False
    # A lost first line is reported before the previous record is yielded, so its number is kept.
    numbers: set[int | None] = set()
    for item in items:
        if isinstance(item, Problem):
            if item.lost and _MAY_HIDE.search(item.text):
                in_doubt = True
                if found := _LINE_NUMBER.match(item.text):
                    numbers.add(int(found[1]))
        elif in_doubt or (numbers and item.description.number in numbers):
            in_doubt, description = False, item.description
            hidden = with_protection(description, _HIDDEN_WITHOUT_END)
            if hidden != description and not item.change:
                yield Problem(
                    item.position, Message(_KEPT_HIDDEN), description.number, "909", False
                )
                yield item._replace(description=hidden)
                continue
        yield item
