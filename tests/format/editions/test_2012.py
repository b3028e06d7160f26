"""The definition against the format's field table, as amended by the errata and our rulings."""

import json

import pytest

from records.format.editions import definition
from tests.outside import shared

TABLE = {row["id"]: row for row in json.loads(shared("formats/han/fields.json").read_bytes())}
DEFINED = [key for key, row in TABLE.items() if row["status"] == "defined"]
FIELDS = definition("2012").fields

HIDDEN_BY_RULING = {"019", "909", "CAT", "541$b"}
MANDATORY = {"LDR": True, "583$b": False, "650$a": True, "651$a": True, "655$a": True}
# Two rows of the format's index table name the wrong subfield.
INDEXED_INSTEAD = {("340", "e"): "i", ("611", "b"): "e"}


def test_only_generated_and_unused_fields_are_added_to_the_table():
    added = {key: FIELDS[key].status for key in FIELDS.keys() - TABLE.keys()}
    assert added == {"006": "generated", "007": "generated", "770": "not_used", "772": "not_used"}
    assert {key: FIELDS[key].status for key in TABLE} == {k: r["status"] for k, r in TABLE.items()}


@pytest.mark.parametrize("key", DEFINED)
def test_a_field_has_the_indicators_and_subfields_of_the_table(key):
    row, entry = TABLE[key], FIELDS[key]
    assert entry.control == row["control_field"]
    assert entry.repeatable == bool(row["repeatable"])
    assert entry.mandatory == MANDATORY.get(key, bool(row["mandatory"]))
    if not entry.control:
        assert set(entry.ind1) == set(row["ind1"] or " ") | ({" "} if key == "535" else set())
        assert set(entry.ind2) == set(row["ind2"] or " ")
    assert set(entry.subfields) == set(row["subfields"]) | ({"0"} if entry.heading else set())
    for code, printed in row["subfields"].items():
        subfield = entry.subfields[code]
        assert (code, subfield.repeatable, subfield.mandatory, subfield.nonfiling) == (
            code,
            bool(printed["repeatable"]),
            MANDATORY.get(f"{key}${code}", bool(printed["mandatory"])),
            printed["nonfiling"],
        )


@pytest.mark.parametrize("key", DEFINED)
def test_a_field_hides_what_the_table_and_the_rulings_hide(key):
    row, entry = TABLE[key], FIELDS[key]
    assert entry.hidden == (row["hidden"] is True or key in HIDDEN_BY_RULING)
    hiding = row["hidden"]["ind1"] if isinstance(row["hidden"], dict) else []
    assert [value for value, each in entry.ind1.items() if each.hides] == hiding
    unbrowsed = row.get("no_browse_if", {}).get("ind1", [])
    assert [value for value, each in entry.ind1.items() if each.unbrowsed] == unbrowsed
    if not entry.hidden:
        for code, printed in row["subfields"].items():
            hidden = printed["hidden"] or f"{key}${code}" in HIDDEN_BY_RULING
            assert entry.subfields[code].hidden == hidden, code


def printed_indexes(key, kind, ind1):
    row = TABLE[key]
    by_indicator = row.get(f"{kind}_by_ind1", {}).get(ind1, {})
    tables = [by_indicator] if key == "520" else [row[kind], by_indicator]
    if kind == "word_indexes":
        tables.append(row.get("direct_indexes", {}))
    found = set()
    for table in tables:
        for code, indexes in table.items():
            code = INDEXED_INSTEAD.get((key, code), code)
            if key == "008" or code in row["subfields"]:
                found |= {(index, code) for index in indexes}
    return found | ({("WRD", "b")} if (key, kind) == ("260", "word_indexes") else set())


def places(indexing):
    start, end = indexing.positions or (0, 0)
    return [f"{start:02}-{end - 1:02}"] if end else indexing.codes


def declared_indexes(indexings, ind1):
    return {
        (each.index, code)
        for each in indexings
        if ind1 in (each.ind1 or ind1)
        for code in places(each)
    }


@pytest.mark.parametrize("kind", ["word_indexes", "browse_indexes"])
@pytest.mark.parametrize("key", DEFINED)
def test_a_field_fills_the_indexes_of_the_table(key, kind):
    for ind1 in FIELDS[key].ind1 or " ":
        declared = declared_indexes(getattr(FIELDS[key], kind), ind1)
        assert declared == printed_indexes(key, kind, ind1)


def test_the_system_number_is_a_word_index():
    assert [each.index for each in FIELDS["SYS"].word_indexes] == ["SYS"]


def test_fields_map_to_the_elements_of_isad():
    elements = {
        "852": "3.1.1", "245": "3.1.2", "260": "3.1.3", "351": "3.1.4", "300": "3.1.5",
        "500 B_": "3.2.1", "545": "3.2.2", "561": "3.2.3", "541": "3.2.4", "520": "3.3.1",
        "584": "3.3.3", "506": "3.4.1", "355": "3.4.1", "540": "3.4.2", "546": "3.4.3",
        "340": "3.4.4", "555": "3.4.5", "535": "3.5.1", "530": "3.5.2", "544": "3.5.3",
        "510": "3.5.4", "581": "3.5.4", "500": "3.6.1", "583": "3.7.1", "LDR": "3.7.2",
        "CAT": "3.7.3",
    }  # fmt: skip
    assert {key: FIELDS[key].isad for key in elements} == elements
    assert FIELDS["351"].subfields["a"].isad == "3.3.4"
