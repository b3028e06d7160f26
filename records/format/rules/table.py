"""Validation rules that follow from the field definitions alone.

They cover unknown tags, indicators and subfields, what may repeat, what is mandatory, and closed
vocabularies. `validation` calls these functions itself, for every field.
"""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from records.format.definition import Definition, FieldDefinition, IndicatorValue
from records.format.description import Field
from records.format.excerpts import excerpt
from records.format.rules.base import (
    LATER,
    RuleSet,
    ValidationContext,
    ValidationRule,
    show_blanks,
)
from records.format.wording import gettext_noop as _

rules = RuleSet("The field table")

FIELD_MISSING = rules.error(
    "field-missing",
    _("A mandatory field is missing."),
    _("Every record needs field %(tag)s (%(label)s). Add it."),
    lenient_in=("marc21",),
)
FIELD_UNKNOWN = rules.error(
    "field-unknown",
    _("A field is not defined in the record's edition."),
    _(
        "Field %(tag)s is not defined, so the public does not see it. "
        "Correct the tag, or move the text to a defined field."
    ),
    lenient_in=LATER,
)
FIELD_NOT_USED = rules.warning(
    "field-not-used",
    _("A field is one that HAN does not use."),
    _("Field %(tag)s is not used in HAN. Move its content to another field, or remove it."),
)
FIELD_REPEATED = rules.error(
    "field-repeated",
    _("A field that does not repeat occurs twice."),
    _("Field %(key)s may occur only once. Merge this one into the first."),
    lenient_in=("marc21",),
)
FIELD_EMPTY = rules.error(
    "field-empty",
    _("A field has no content."),
    _("Field %(tag)s is empty. Fill it in, or remove it."),
    lenient_in=("marc21",),
)
INDICATORS = rules.error(
    "indicators-unknown",
    _("A field has indicators that are not defined for it."),
    _("Field %(tag)s does not take the indicators %(indicators)s. Use one of: %(allowed)s."),
    lenient_in=LATER,
)
SUBFIELD_MISSING = rules.error(
    "subfield-missing",
    _("A mandatory subfield is missing."),
    _("Field %(tag)s needs $%(code)s (%(label)s). Add it."),
    lenient_in=("marc21",),
)
SUBFIELD_UNKNOWN = rules.error(
    "subfield-unknown",
    _("A subfield is not defined for its field."),
    _("Field %(tag)s has no subfield $%(code)s. Move the text to one of: %(allowed)s."),
    lenient_in=LATER,
)
SUBFIELD_REPEATED = rules.error(
    "subfield-repeated",
    _("A subfield that does not repeat occurs twice in a field."),
    _("%(tag)s $%(code)s may occur only once in the field. Merge this one into the first."),
    lenient_in=("marc21",),
)
SUBFIELD_EMPTY = rules.error(
    "subfield-empty",
    _("A subfield has no text."),
    _("%(tag)s $%(code)s is empty. Fill it in, or remove it."),
    lenient_in=LATER,
)
TERM_UNKNOWN = rules.error(
    "term-unknown",
    _("A subfield with a closed list holds another term."),
    _("“%(text)s” in %(tag)s $%(code)s is not in the list “%(list)s”. Choose a term from it."),
    lenient_in=("marc21",),
)
TERM_RETIRED = rules.warning(
    "term-retired",
    _("A term is no longer in use."),
    _("“%(text)s” in %(tag)s $%(code)s is no longer in use. Choose a current term."),
)
NONFILING = rules.warning(
    "nonfiling-unclosed",
    _("The marks round words that are skipped in sorting do not pair up."),
    _("%(tag)s $%(code)s has << without >>. Close the mark after the words to skip in sorting."),
)


class StructureFault(NamedTuple):
    """A breach of a field's definition, not yet tied to a record, so that it can be cached."""

    rule: ValidationRule
    code: str = ""
    at: int | None = None
    values: Mapping[str, object] = {}


def structure_faults(
    definition: Definition, field: Field, codes: tuple[str, ...]
) -> Iterator[StructureFault]:
    """Yield what is wrong with a tag, its indicators and its subfield codes, whatever the text."""
    entry = definition.of(field)
    standard = definition.edition == "marc21"
    if entry is None:
        if standard and _is_local(field.tag):
            return
        kinds = [key[4:] for key in definition.fields if key[:3] == field.tag]
        yield _indicator_fault(field, kinds) if kinds else StructureFault(FIELD_UNKNOWN)
    elif entry.status == "not_used":
        yield StructureFault(FIELD_NOT_USED)
    elif not entry.control:
        if not codes:
            yield StructureFault(FIELD_EMPTY)
        if entry.status == "defined":
            yield from _indicator_faults(definition, entry, field)
            if codes:
                faults = _subfield_faults(entry, codes)
                yield from (fault for fault in faults if not (standard and fault.code == "9"))


def _is_local(tag: str) -> bool:
    """Return whether MARC 21 leaves this tag to each library, as it does subfield $9."""
    return "9" in tag or not tag.isdigit()


def _indicator_faults(
    definition: Definition, entry: FieldDefinition, field: Field
) -> Iterator[StructureFault]:
    if entry.key != entry.tag:
        return
    firsts, seconds = _values(entry.ind1), _values(entry.ind2)
    if field.indicators[:1] not in firsts or field.indicators[1:] not in seconds:
        kinds = [key[4:] for key in definition.fields if key[:3] == field.tag and key[4:]]
        yield _indicator_fault(field, [a + b for a in firsts for b in seconds] + kinds)


def _values(indicator: Mapping[str, IndicatorValue]) -> list[str]:
    return list(indicator) or [" "]


def _indicator_fault(field: Field, allowed: list[str]) -> StructureFault:
    values = {
        "indicators": show_blanks(field.indicators),
        "allowed": ", ".join(map(show_blanks, allowed)),
    }
    return StructureFault(INDICATORS, values=values)


def _subfield_faults(entry: FieldDefinition, codes: tuple[str, ...]) -> Iterator[StructureFault]:
    seen = set()
    for at, code in enumerate(codes):
        if code not in entry.subfields:
            allowed = ", ".join(f"${known}" for known in entry.subfields)
            yield StructureFault(SUBFIELD_UNKNOWN, code, at, {"allowed": allowed})
        elif code in seen and not entry.subfields[code].repeatable:
            yield StructureFault(SUBFIELD_REPEATED, code, at)
        seen.add(code)
    for code, subfield in entry.subfields.items():
        if subfield.mandatory and code not in seen:
            yield StructureFault(SUBFIELD_MISSING, code, None, {"label": subfield.label})


def check_term(
    context: ValidationContext, key: str, position: int, at: int, code: str, text: str
) -> None:
    """Report a subfield's text if a closed vocabulary lacks it, or if it is a retired term."""
    vocabulary = context.vocabularies.get(key)
    if vocabulary is None:
        return
    term = vocabulary.find(text)
    if term is None:
        if vocabulary.closed and text.strip():
            context.report(
                TERM_UNKNOWN, position, code, at, text=excerpt(text), list=vocabulary.label
            )
    elif term.retired and vocabulary.offered:
        context.report(TERM_RETIRED, position, code, at, text=excerpt(text))
