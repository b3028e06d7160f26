"""Validates one record against the definition of its edition and the rules in `rules/`.

The rules that compare a record with other records are in `relations`.
"""

from functools import cache, lru_cache
from typing import NamedTuple

from records.format.definition import FieldDefinition
from records.format.description import Description, Edition, Field
from records.format.editions import definition
from records.format.findings import Finding
from records.format.rules import access, coded, dating, nonbook, notes, physical, table, titles
from records.format.rules.base import FieldCheck, ValidationContext, ValidationRule
from records.format.vocabulary import Vocabularies

RULE_SETS = tuple(
    module.rules for module in (table, coded, titles, physical, dating, notes, access, nonbook)
)
RULES: dict[str, ValidationRule] = {
    rule.name: rule for rule_set in RULE_SETS for rule in rule_set.rules
}

_SYSTEM_TAGS = ("CAT", "SYS")
# A third of the real 2017 records have no level, and their MARC exports have no FMT.
_OFTEN_ABSENT = {"2017": ("351", "FMT")}


class _FieldPlan(NamedTuple):
    """How to validate any field with a given tag, indicators and sequence of subfield codes.

    The same combinations recur throughout a catalogue, so a plan is worked out once and cached.
    """

    faults: tuple[table.StructureFault, ...]
    single: str  # the entry's key, if the field does not repeat
    terms: tuple[tuple[int, str], ...]  # index of a subfield, and its vocabulary
    nonfiling: tuple[int, ...]  # indexes of the subfields that may have <<…>>
    checks: tuple[FieldCheck, ...]


def validate(description: Description, vocabularies: Vocabularies) -> list[Finding]:
    """Return a record's findings in the order of its fields, then those on missing fields."""
    context = ValidationContext(description, vocabularies)
    edition = description.edition
    seen: set[str] = set()
    for position, field in enumerate(description.fields):
        tag = field.tag
        if tag == "CAT":
            if description.number is None:
                _check_typed_cat(context, field, position)
            continue
        codes: tuple[str, ...] = ()
        for code, text in field.subfields:
            if not text or text.isspace():
                context.report(table.SUBFIELD_EMPTY, position, code, len(codes))
            codes += (code,)
        faults, single, terms, nonfiling, checks = _plan(edition, tag, field.indicators, codes)
        for fault in faults:
            context.report(fault.rule, position, fault.code, fault.at, **fault.values)
        if single:
            if single in seen:
                context.report(table.FIELD_REPEATED, position, key=single)
            seen.add(single)
        for at, vocabulary in terms:
            table.check_term(context, vocabulary, position, at, *field.subfields[at])
        for at in nonfiling:
            code, text = field.subfields[at]
            if "<<" in text and text.rfind("<<") > text.rfind(">>"):
                context.report(table.NONFILING, position, code, at)
        for check in checks:
            check(context, field, position)
    present = description.by_tag
    for entry in _mandatory(edition):
        if entry.tag not in present:
            context.report_missing(table.FIELD_MISSING, entry.tag, label=entry.label)
    return context.findings


def _check_typed_cat(context: ValidationContext, field: Field, position: int) -> None:
    """Check the CAT of a record that has no system number, since no system wrote that CAT.

    Real CAT fields often lack subfields or have empty ones, so only an unknown code is reported.
    """
    codes = tuple(code for code, _ in field.subfields)
    for fault in _plan(context.description.edition, "CAT", "  ", codes).faults:
        if fault.rule is table.SUBFIELD_UNKNOWN:
            context.report(fault.rule, position, fault.code, fault.at, **fault.values)


@cache
def _mandatory(edition: Edition) -> list[FieldDefinition]:
    entries = definition(edition).fields.values()
    excused = (*_SYSTEM_TAGS, *_OFTEN_ABSENT.get(edition, ()))
    return [entry for entry in entries if entry.mandatory and entry.tag not in excused]


@lru_cache(maxsize=8192)
def _plan(edition: Edition, tag: str, indicators: str, codes: tuple[str, ...]) -> _FieldPlan:
    fields = definition(edition)
    field = Field(tag, indicators)
    entry = fields.of(field)
    known = entry.subfields if entry else {}
    subfields = [(at, known[code]) for at, code in enumerate(codes) if code in known]
    return _FieldPlan(
        tuple(table.structure_faults(fields, field, codes)),
        entry.key if entry and not entry.repeatable else "",
        tuple((at, subfield.vocabulary) for at, subfield in subfields if subfield.vocabulary),
        tuple(at for at, subfield in subfields if subfield.nonfiling),
        tuple(
            registered.check
            for rule_set in RULE_SETS
            for registered in rule_set.checks
            if registered.tag == tag
            and edition in registered.editions
            and indicators.startswith(registered.indicators)
            and (not registered.codes or not set(registered.codes).isdisjoint(codes))
        ),
    )
