"""Every example field of the format document, in a record that is otherwise valid."""

import json
from collections import defaultdict

import pytest

from records.format.description import POSITIONAL_TAGS, Description, Field
from records.format.fixed import POSITIONS
from records.format.validation import validate
from tests.outside import shared
from tests.samples import described, manuscript, vocabularies

EXAMPLES = [
    json.loads(line)
    for line in shared("formats/han/examples.jsonl").read_text("utf-8").splitlines()
]
GROUPS = defaultdict(list)
for example in EXAMPLES:
    GROUPS[example["group"]].append(example)
OLD_RECORDS = {example["group"] for example in EXAMPLES if example.get("fault") == "legacy"}
UNDETECTABLE = 856  # a 254 printed as a 245
KINDS = {"MX": "p", "MU": "d", "BK": "t"}
MATERIALS = {
    "a": ("BK", "t"), "b": ("SE", "a"), "c": ("MP", "e"), "d": ("MU", "c"), "e": ("MU", "j"),
    "g": ("CF", "m"), "h": ("VM", "g"), "i": ("VM", "k"), "j": ("VM", "o"),
}  # fmt: skip


def field_of(example):
    tag = example["tag"]
    if "value" in example:
        value = example["value"]
        return Field.control(tag, value.replace("-", " ") if tag in POSITIONAL_TAGS else value)
    indicators = (example["ind1"] or " ") + (example["ind2"] or " ")
    return Field(tag, indicators, tuple(map(tuple, example["subfields"])))


def completed(example):
    """The example as it is to be accepted: corrected if a slip, made whole if an excerpt."""
    field = field_of(example.get("corrected", example))
    if example.get("fault") != "fragment":
        return field
    if field.tag == "008":
        return POSITIONS["language"].set(manuscript(), field.value).first("008")
    whole = manuscript("490 __ $a Nachlass $v 1 $i 1 $w 1", "500 CA $a Kalb").first(field.tag)
    for code, text in field.subfields:
        whole = whole.with_subfield(code, text) if text else whole
    return whole


def record_with(field, example):
    """A file that has the field, and whatever the rules ask of a record with that field."""
    fmt, kind = "BK", "t"
    if field.tag == "FMT":
        fmt, kind = field.value, KINDS[field.value]
    elif field.tag == "906":
        fmt, kind = MATERIALS[field.subfields[0][0]]
    base = manuscript(
        f"FMT {fmt}",
        f"LDR 00000n{kind}{'s' if fmt == 'SE' else 'm'}_a22000004u_4500",
        "100 __ $a Muster, Anna",
        "340 __ $a Pergament",
        "351 __ $c Dossier=File",
    )
    notices = [completed(e) for e in GROUPS[example["group"]] if e["tag"] == "852" != field.tag]
    replaced = {field.tag, *(notice.tag for notice in notices)}
    return Description([*(f for f in base if f.tag not in replaced), *notices, field])


def errors(record):
    return [finding for finding in validate(record, vocabularies()) if finding.is_error]


def examples(*faults):
    chosen = [e for e in EXAMPLES if e.get("fault") in faults]
    return pytest.mark.parametrize("example", chosen, ids=lambda e: f"{e['line']}-{e['tag']}")


def test_no_example_is_left_out():
    assert len(EXAMPLES) == 306
    assert {e.get("fault") for e in EXAMPLES} == {None, "definition", "typo", "fragment", "legacy"}


@examples(None, "definition", "fragment", "typo")
def test_an_example_is_accepted_once_it_is_whole_and_correct(example):
    assert errors(record_with(completed(example), example)) == []


@examples("typo")
def test_an_example_with_a_slip_is_refused(example):
    found = errors(record_with(field_of(example), example))
    assert {f.tag for f in found} == (
        set() if example["line"] == UNDETECTABLE else {example["tag"]}
    )


@examples("legacy")
def test_a_field_in_the_old_format_is_reported(example):
    found = errors(record_with(field_of(example), example))
    # Imported CAT fields are not checked, since real ones often lack subfields.
    assert {f.tag for f in found} == {example["tag"]} - {"CAT"}


@pytest.mark.parametrize("group", sorted(OLD_RECORDS))
def test_a_record_in_the_old_format_is_reported_for_what_it_lacks(group):
    record = described().with_fields(field_of(e) for e in GROUPS[group] if e["tag"] != "SYS")
    assert {f.tag for f in errors(record) if f.rule == "field-missing"} == {"351", "852"}
