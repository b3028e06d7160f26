"""A record's notes by kind, whatever its edition.

The 2012 edition tells the kinds by the indicators of 500. Later ones have fields of their own.
"""

from collections.abc import Iterator
from typing import NamedTuple

from records.format.description import Description

BINDING = "EB"  # the kind of a 563, which no 500 has
NOTE_TAGS = ("500", "563", "592", "593")
# The kind of each subfield, as the indicators of the 500 that had its text in 2012.
_KINDS_SINCE_2017 = {
    "592": {"a": "CA", "b": "CB", "c": "CC"},
    "593": {"a": "DA", "b": "DB", "c": "DC", "d": "L", "e": "L", "f": "Z"},
}


class NoteText(NamedTuple):
    """One note. `part` names the part of the document that it is about."""

    kind: str
    text: str
    part: str


def notes(description: Description) -> Iterator[NoteText]:
    """Yield the notes of 500, then those on the binding, the book block and the script."""
    for field in description.all("500"):
        yield NoteText(field.indicators.strip(), "; ".join(field.all("ab")), field.get("3"))
    for field in description.all("563"):
        yield NoteText(BINDING, "; ".join(field.all("a")), field.get("3"))
    for tag, kinds in _KINDS_SINCE_2017.items() if description.edition == "2017" else ():
        for field in description.all(tag):
            for code, text in field.subfields:
                if code in kinds:
                    yield NoteText(kinds[code], text, field.get("3"))
