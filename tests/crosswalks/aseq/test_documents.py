"""The examples printed in the ASEQ documentation and in the D-A-CH paper on multipart works.

They come from the reference data, whose README says which differences a comparison must allow.
"""

import json
import re
from unicodedata import normalize

import pytest

from records.crosswalks.aseq.conversion import convert
from records.crosswalks.aseq.source import SourceField, SourceRecord
from tests.outside import shared

LINES = shared("formats/dach/aseq-examples.jsonl").read_text("utf-8").splitlines()
EXAMPLES = [json.loads(line) for line in LINES]
CHECKS = (
    "usable",
    "usable_in_rda_record",
    "expect",
    "expect_partial",
    "expect_008",
    "expect_absent",
)
CASES = [
    pytest.param(example, form, id=f"{example['line']}-{form}")
    for example in EXAMPLES
    if any(example.get(key) for key in CHECKS)
    for form in (["aseq", "mab2"] if example.get("mab2_usable") else ["aseq"])
]
MULTIPART = json.loads(shared("formats/dach/multipart-examples.json").read_text("utf-8"))
PAIRS = [
    pytest.param(next(r for r in example["mab"] if r["id"] == pair["id"]), pair, id=pair["id"])
    for example in MULTIPART["examples"]
    for pair in example["pairs"]
]
RDA = {"tag": "030", "data": "a|1urr"}


def converted(printed):
    fields = [
        SourceField(
            field["tag"],
            (field.get("ind1") or " ").replace("_", " "),
            tuple(map(tuple, field.get("subfields") or [("a", field["data"])])),
        )
        for field in printed
        if field["tag"] != "LDR"
    ]
    leader = next((field["data"] for field in printed if field["tag"] == "LDR"), "")
    return convert(SourceRecord(tuple(fields), leader and leader[:23].ljust(23) + leader[-1]))


def allowing(subfields, compare):
    kept = []
    for code, text in subfields:
        text = normalize("NFC", text)
        if "nonsort" in compare:
            text = re.sub("(?:¬|<<)(.*?)(?:¬|>>)", "\x98\\1\x9c", text)
        if "ignore-nonsort" in compare:
            text = re.sub("<<|>>|[¬\x98\x9c]", "", text)
        if "link-number" in compare and code == "8":
            text = re.sub(r"^\d+(?=\\p)", "n", text)
        if "w-prefix" in compare and code == "w":
            text = re.sub(r"^\(.*?\)", "", text)
        if not ("term-optional" in compare and code == "a"):
            kept.append((code, text))
    if "any-order" in compare:
        return sorted(kept)
    if "control-order" in compare:
        return sorted(kept, key=lambda pair: pair[0] if pair[0] in "0824ej" else "")
    return kept


def assert_has(description, printed, compare, whole):
    wanted = allowing(printed["subfields"], compare)
    found = [
        allowing(field.subfields, compare)
        for field in description.all(printed["tag"])
        if printed["ind1"] in (None, field.ind1) and printed["ind2"] in (None, field.ind2)
    ]
    assert wanted in found if whole else any(set(wanted) <= set(own) for own in found)


@pytest.mark.parametrize(("example", "form"), CASES)
def test_an_example_of_document_003_gives_the_printed_marc(example, form):
    compare = example.get("compare", [])
    description = converted(example[form]).description
    for printed in (example["marc"] if example["usable"] else []) + example.get("expect", []):
        assert_has(description, printed, compare, whole=True)
    for printed in example.get("expect_partial", []):
        assert_has(description, printed, compare, whole=False)
    for positions, value in example.get("expect_008", {}).items():
        first, last = map(int, positions.split("-"))
        assert description.control("008")[first : last + 1] == value
    for tag in example.get("expect_absent", []):
        assert not description.all(tag)
    if example.get("usable_in_rda_record"):
        for printed in example["marc"]:
            assert_has(converted([RDA, *example[form]]).description, printed, compare, whole=True)
    provenance = [field.get("8") for field in description.all("883")]
    linked = {link for f in description if f.tag != "883" for link in f.all("8") if "\\p" in link}
    assert sorted(provenance) == sorted(linked)


@pytest.mark.parametrize(("record", "pair"), PAIRS)
def test_a_record_of_document_001_gives_the_printed_marc(record, pair):
    description = converted(record["fields"]).description
    for position, value in pair["expect_leader"].items():
        assert description.control("LDR")[int(position)] == value
    for printed in pair["expect_partial"]:
        tag = "264" if printed["tag"] == "260" else printed["tag"]
        assert_has(description, {**printed, "tag": tag}, ["w-prefix"], whole=False)


def defined_fields():
    table = shared("formats/dach/aseq-fields.md").read_text("utf-8").split("## What a whole")[0]
    rows = [line.split(" | ") for line in table.splitlines() if re.match(r"\| \d", line)]
    assert len(rows) == 71
    return [(row[0][2:5], row[3], row[4]) for row in rows]


@pytest.mark.parametrize(("tag", "indicators", "subfields"), defined_fields())
def test_every_field_of_document_003_has_a_mapping(tag, indicators, subfields):
    if tag == "030":
        assert converted([RDA]).description.get("040", "e") == "rda"
        return
    tag = {"1XX": "100", "2XX": "200", "9XX": "902"}.get(tag, tag)
    indicator = "b" if tag == "904" else " " if indicators.startswith("blank") else indicators[0]
    codes = "t" if tag == "303" else subfields[1]
    fields = [{"tag": tag, "ind1": indicator, "subfields": [[codes, "1984"]]}]
    if tag == "904":
        fields.append({"tag": "902", "subfields": [["s", "Brief"]]})
    conversion = converted(fields)
    assert not conversion.unmapped
    assert "1984" in repr(conversion.description)
