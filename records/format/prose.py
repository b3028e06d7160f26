"""Joins a field's subfields into running text, with the punctuation that records leave out.

    300 __ $a 2 Bl. $c 22 x 17 cm   reads   2 Bl. ; 22 x 17 cm

`read` does this for one field. The punctuation depends only on the subfield codes, so an export
works out a `pattern` once and calls `fill` for many fields. A newline in the result separates
paragraphs.
"""

from collections.abc import Container, Sequence
from typing import NamedTuple

from records.format.definition import FieldDefinition
from records.format.description import Field, Subfield
from records.format.sorting import without_marks
from records.format.wording import COLON

PART = "3"  # the subfield that says which part of the unit a statement is about

# What stands before a subfield that is not the first; `*` is for any other code.
_WORK = {"m": ", ", "n": ", ", "r": ", ", "o": "; ", "*": ". "}
_NAME = {"b": " ", "c": ", ", "d": ", ", "q": ", ", **_WORK}
_BODY = {"c": ", ", "d": ", ", "g": ", ", "*": ". "}
_SUBJECT = {"g": ", ", "*": " – "}
_PUNCTUATION = {
    "100 600 700 901": _NAME,
    "110 111 610 611 710 711 902": _BODY,
    "130 240 630 730": _WORK,
    "650 651 655 690 751": _SUBJECT,
    "041 044 773 852 913": {"*": ", "},
    "260 264": {"b": ": ", "c": ", ", "*": "; "},
    "340 490": {"*": "; "},
    "506 520 545": {"*": "\n"},
    "245": {"b": " : ", "c": " / ", "d": " = ", "i": " ; ", "*": ". "},
    "250": {"*": " / "},
    "300": {"b": " : ", "c": " ; ", "e": " + ", "*": ", "},
    "505": {"g": " ", "r": " / ", "i": "\n", "s": "\n", "v": "\n", "*": ". "},
    "509": {"r": " / ", "*": ". "},
}
_JOINTS = {tag: joints for tags, joints in _PUNCTUATION.items() for tag in tags.split()}
_ANY = {"*": ". "}
# After these subfields the text runs on: a leaf number, or words that introduce what follows.
_LEADING = {"505": "ng", "246": "i", "510": "i", "581": "i", "773": "i"}
# Fields whose subfields mean nothing without their names.
_ITEMISED = frozenset({"355", "541", "542", "583"})
_STOPS = (".", "!", "?", ":", ";", ",", "…")


class PatternPiece(NamedTuple):
    """One subfield in a pattern: its position, and the punctuation and label before it."""

    position: int
    joint: str
    label: str
    nonfiling: bool


Pattern = tuple[PatternPiece, ...]


def subfield_label(entry: FieldDefinition | None, code: str, language: str) -> str:
    """Return the subfield's name, or `$x` for one that the format does not define."""
    subfield = entry.subfields.get(code) if entry else None
    return subfield.label.text(language) if subfield else f"${code}"


def pattern(
    tag: str,
    codes: Sequence[str],
    wanted: Container[str],
    entry: FieldDefinition | None,
    language: str,
    itemised: bool = False,
) -> Pattern:
    """Return how to join the `wanted` subfields of a field that has these `codes`.

    With `itemised`, each subfield gets a paragraph of its own that starts with its label.
    """
    positions = [at for at, code in enumerate(codes) if code in wanted]
    if not itemised:
        introduction = "i" if _LEADING.get(tag) == "i" else ""
        positions.sort(key=lambda at: (codes[at] != PART, codes[at] != introduction))
    joints = _JOINTS.get(tag, _ANY)
    pieces = []
    previous = ""
    for at in positions:
        code, label = codes[at], ""
        if itemised or (tag in _ITEMISED and code != "a"):
            joint, label = "\n", subfield_label(entry, code, language) + COLON.text(language)
        elif previous == PART:
            joint = ": " if code != PART else ", "
        elif previous and previous in _LEADING.get(tag, ""):
            joint = ". " if previous == "n" else ": "
        elif (tag, previous, code) == ("505", "r", "t"):
            joint = ": "
        else:
            joint = joints.get(code, joints["*"])
        subfield = entry.subfields.get(code) if entry else None
        pieces.append(PatternPiece(at, joint, label, bool(subfield and subfield.nonfiling)))
        previous = code
    return tuple(pieces)


def fill(pieces: Pattern, subfields: Sequence[Subfield]) -> str:
    """Return the text of `subfields`, joined as the pattern says."""
    text = ""
    for position, joint, label, nonfiling in pieces:
        part = subfields[position][1]
        if nonfiling and "<<" in part:
            part = without_marks(part)
        if not text:
            text = label + part
        elif (joint == ". " and text.endswith(_STOPS)) or text[-1] == joint.strip():
            # A record from MARC 21 may bring its own punctuation.
            text = f"{text} {label}{part}"
        else:
            text = f"{text}{joint}{label}{part}"
    return text


def with_text(field: Field) -> Sequence[Subfield]:
    """Return the subfields that are not blank."""
    for _, text in field.subfields:
        if not text or text.isspace():
            return [subfield for subfield in field.subfields if subfield[1].strip()]
    return field.subfields


def read(
    field: Field,
    wanted: Container[str],
    entry: FieldDefinition | None,
    language: str,
    itemised: bool = False,
) -> str:
    """Return the `wanted` subfields of a field as running text."""
    subfields = with_text(field)
    codes = [code for code, _ in subfields]
    return fill(pattern(field.tag, codes, wanted, entry, language, itemised), subfields)


def paragraphs(text: str) -> list[str]:
    return [line for line in text.replace("\r", "\n").split("\n") if line.strip()]
