"""The MARC 21 layer against the standard's Avram schema."""

import json

from records.format.editions import definition
from tests.outside import shared

SCHEMA = json.loads(shared("schemas/marc21-bibliographic.avram.json").read_bytes())["fields"]
FIELDS = definition("marc21").fields


def test_the_fields_are_the_standard_ones_and_a_few_known_additions():
    assert SCHEMA.keys() <= FIELDS.keys()
    added = {key: FIELDS[key].hidden for key in FIELDS.keys() - SCHEMA.keys()}
    assert sorted(key for key, hidden in added.items() if not hidden) == [
        "090", "249", "689", "924", "SYS"
    ]  # fmt: skip


def test_every_standard_subfield_and_indicator_is_allowed():
    for tag, standard in SCHEMA.items():
        entry = FIELDS[tag]
        # A record may have dates of several kinds, each in a 046 of its own.
        assert entry.repeatable == (standard["repeatable"] or tag == "046"), tag
        subfields = standard.get("subfields", {})
        assert subfields.keys() <= entry.subfields.keys(), tag
        assert entry.subfields.keys() - subfields.keys() <= set("iw" if tag == "490" else "9"), tag
        for code, subfield in subfields.items():
            assert entry.subfields[code].repeatable or not subfield.get("repeatable"), (tag, code)
        for name, allowed in ("indicator1", entry.ind1), ("indicator2", entry.ind2):
            assert (standard.get(name) or {}).get("codes", {}).keys() <= allowed.keys(), tag


def test_what_the_standard_calls_private_is_hidden_and_beyond_that_only_personal_data():
    personal = {("506", "d"), ("540", "d"), ("541", "b"), ("541", "h")}
    for tag, standard in SCHEMA.items():
        entry = FIELDS[tag]
        assert not entry.hidden, tag
        for code, subfield in standard.get("subfields", {}).items():
            nonpublic = "nonpublic" in subfield.get("label", "").lower().replace("-", "")
            assert entry.subfields[code].hidden == (nonpublic or (tag, code) in personal), (
                tag,
                code,
            )
        for value, meaning in (standard.get("indicator1") or {}).get("codes", {}).items():
            is_private = meaning["label"] == "Private" or (tag, value) == ("542", " ")
            assert entry.ind1[value].hides == is_private, (tag, value)
