"""Holds one record against the field table of its edition and the rules in `rules/`."""

from functools import cache, lru_cache
from typing import NamedTuple

from records.format.definition import FieldDefinition
from records.format.description import Description, Edition, Field
from records.format.editions import definition
from records.format.findings import Finding
from records.format.rules import access, coded, dating, nonbook, notes, physical, table, titles
from records.format.rules.inspection import FieldCheck, Inspection, Rule
from records.format.vocabulary import Vocabularies

RULE_SETS = tuple(
    module.rules for module in (table, coded, titles, physical, dating, notes, access, nonbook)
)
RULES: dict[str, Rule] = {rule.name: rule for subject in RULE_SETS for rule in subject.rules}

_SYSTEM_TAGS = ("CAT", "SYS")
# A third of the real 2017 records have no level, and their MARC exports have no FMT.
_OFTEN_ABSENT = {"2017": ("351", "FMT")}


class _Plan(NamedTuple):
    """What there is to do for every field with one tag, indicators and row of subfield codes."""

    faults: tuple[table.Fault, ...]
    single: str  # the entry's key, if the field does not repeat
    terms: tuple[tuple[int, str], ...]  # index of a subfield, and its vocabulary
    nonfiling: tuple[int, ...]
    checks: tuple[FieldCheck, ...]


def validate(description: Description, vocabularies: Vocabularies) -> list[Finding]:
    """The findings in the order of the fields, then those on fields that are missing."""
    record = Inspection(description, vocabularies)
    edition = description.edition
    seen: set[str] = set()
    for position, field in enumerate(description.fields):
        tag = field.tag
        if tag == "CAT":
            if description.number is None:
                _check_typed_cat(record, field, position)
            continue
        codes: tuple[str, ...] = ()
        for code, text in field.subfields:
            if not text or text.isspace():
                record.fault(table.SUBFIELD_EMPTY, position, code, len(codes))
            codes += (code,)
        faults, single, terms, nonfiling, checks = _plan(edition, tag, field.indicators, codes)
        for fault in faults:
            record.fault(fault.rule, position, fault.code, fault.at, **fault.values)
        if single:
            if single in seen:
                record.fault(table.FIELD_REPEATED, position, key=single)
            seen.add(single)
        for at, vocabulary in terms:
            table.check_term(record, vocabulary, position, at, *field.subfields[at])
        for at in nonfiling:
            code, text = field.subfields[at]
            if "<<" in text and text.rfind("<<") > text.rfind(">>"):
                record.fault(table.NONFILING, position, code, at)
        for check in checks:
            check(record, field, position)
    present = description.by_tag
    for entry in _mandatory(edition):
        if entry.tag not in present:
            record.missing(table.FIELD_MISSING, entry.tag, label=entry.label)
    return record.findings


def _check_typed_cat(record: Inspection, field: Field, position: int) -> None:
    """A record without a system number comes from no system, so someone typed its CAT.

    Real CAT fields often lack subfields or have empty ones (E12): only a strange code counts.
    """
    codes = tuple(code for code, _ in field.subfields)
    for fault in _plan(record.description.edition, "CAT", "  ", codes).faults:
        if fault.rule is table.SUBFIELD_UNKNOWN:
            record.fault(fault.rule, position, fault.code, fault.at, **fault.values)


@cache
def _mandatory(edition: Edition) -> list[FieldDefinition]:
    entries = definition(edition).fields.values()
    excused = (*_SYSTEM_TAGS, *_OFTEN_ABSENT.get(edition, ()))
    return [entry for entry in entries if entry.mandatory and entry.tag not in excused]


@lru_cache(maxsize=8192)
def _plan(edition: Edition, tag: str, indicators: str, codes: tuple[str, ...]) -> _Plan:
    fields = definition(edition)
    field = Field(tag, indicators)
    entry = fields.of(field)
    known = entry.subfields if entry else {}
    subfields = [(at, known[code]) for at, code in enumerate(codes) if code in known]
    return _Plan(
        tuple(table.faults_of_shape(fields, field, codes)),
        entry.key if entry and not entry.repeatable else "",
        tuple((at, subfield.vocabulary) for at, subfield in subfields if subfield.vocabulary),
        tuple(at for at, subfield in subfields if subfield.nonfiling),
        tuple(
            hook.check
            for subject in RULE_SETS
            for hook in subject.hooks
            if hook.tag == tag
            and edition in hook.editions
            and indicators.startswith(hook.indicators)
            and (not hook.codes or not set(hook.codes).isdisjoint(codes))
        ),
    )
