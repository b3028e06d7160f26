"""Ready-made corrections for what the HAN format has abolished: 909 $a and $b, 595 and 711 $b.

They apply the same mends that the editor offers for a single record.
"""

from collections.abc import Callable
from typing import NamedTuple

from records.format.description import Description
from records.format.excerpts import excerpt
from records.format.findings import Finding
from records.format.mends import mends
from records.format.rules import nonbook, table
from records.format.vocabulary import Vocabularies, term_key
from records.format.wording import Message, gettext_noop


class Corrected(NamedTuple):
    """The result of correcting one record."""

    description: Description
    questions: tuple[Message, ...] = ()  # what a person has to decide


class FormatConversion(NamedTuple):
    """A ready-made correction, which a batch runs instead of steps."""

    name: str  # a message id, as is `explanation`
    explanation: str
    convert: Callable[[Description, Vocabularies], Corrected]


# The format abolished these, and gives them no target.
_WITHOUT_SUCCESSOR = {
    *(("a", code) for code in "dgkmwx"),
    ("b", term_key("Original, nicht autograph")),
}
_CHOOSE = gettext_noop("909 $%(code)s “%(text)s” has several successors. The editor offers them.")
_BY_HAND = gettext_noop(
    "909 $%(code)s “%(text)s” has no certain successor here. Say it in 245 $h, 250, 300 $b, 655 or"
    " 906/907."
)


def _mended_versions(
    description: Description, vocabularies: Vocabularies, rule: str, position: int, at: int | None
) -> list[Description]:
    """Return the record as each mend for `rule` at this field and subfield would leave it."""
    field = description.fields[position]
    code = "" if at is None else field.subfields[at][0]
    finding = Finding(rule, "warning", Message(""), field.tag, code, position, at)
    return [m.description for m in mends(description, vocabularies, [finding]) if m.rule == rule]


def _subfields(description: Description, tag: str, codes: tuple[str, ...]) -> list[tuple[int, int]]:
    """Return (field index, subfield index) for each subfield with this tag and such a code."""
    return [
        (position, at)
        for position, field in enumerate(description.fields)
        if field.tag == tag
        for at, (code, _) in enumerate(field.subfields)
        if code in codes
    ]


def _has_no_successor(subfield: tuple[str, str]) -> bool:
    code, text = subfield
    return (code, term_key(text)) in _WITHOUT_SUCCESSOR


def _old_codes(description: Description, vocabularies: Vocabularies) -> Corrected:
    """Move each 909 $a and $b that has exactly one successor, and ask about the unclear ones."""
    questions, passed = [], 0
    # A mend shifts the positions, so they are sought again each time.
    while places := _subfields(description, "909", ("a", "b"))[passed:]:
        position, at = places[0]
        code, text = description.fields[position].subfields[at]
        mended = _mended_versions(description, vocabularies, nonbook.ABOLISHED.name, position, at)
        if len(mended) == 1:
            description = mended[0]
            continue
        passed += 1
        if not _has_no_successor((code, text)):
            values = {"code": code, "text": excerpt(text)}
            questions.append(Message(_CHOOSE if mended else _BY_HAND, values))
    return Corrected(description, tuple(questions))


def _dead_codes(description: Description, _vocabularies: Vocabularies) -> Corrected:
    """Remove the 909 $a and $b that have no successor."""
    fields = []
    for field in description.fields:
        if field.tag != "909" or not any(map(_has_no_successor, field.subfields)):
            fields.append(field)
        elif kept := [each for each in field.subfields if not _has_no_successor(each)]:
            fields.append(field.with_subfields(kept))
    return Corrected(description.with_fields(fields))


def _renumbered(description: Description, vocabularies: Vocabularies) -> Corrected:
    """Change 595 to 596, and 711 $b to $e."""
    # These two mends leave every field and subfield in its place.
    places: list[tuple[str, int, int | None]] = [
        (table.FIELD_UNKNOWN.name, position, None)
        for position, field in enumerate(description.fields)
        if field.tag == "595"
    ]
    places += [(table.SUBFIELD_UNKNOWN.name, *at) for at in _subfields(description, "711", ("b",))]
    for place in places:
        (description,) = _mended_versions(description, vocabularies, *place)
    return Corrected(description)


CONVERSIONS = {
    "old-codes": FormatConversion(
        gettext_noop("Convert the old codes in 909 $a and $b"),
        gettext_noop(
            "Moves each code to 245 $h, 250, 300 $b, 655 or 906/907, as the format prescribes."
            " Codes without one certain successor stay, and are listed for your decision."
        ),
        _old_codes,
    ),
    "dead-codes": FormatConversion(
        gettext_noop("Remove the old codes that have no successor"),
        gettext_noop(
            "Removes 909 $a d, g, k, m, w and x, and 909 $b “Original, nicht autograph”. The format"
            " abolished them, and puts nothing in their place."
        ),
        _dead_codes,
    ),
    "renumbered": FormatConversion(
        gettext_noop("Change 595 to 596, and 711 $b to $e"),
        gettext_noop("Indicators and text stay as they are."),
        _renumbered,
    ),
}
