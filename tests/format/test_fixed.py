import json

import pytest

from records.format.fixed import BLANK, FORMATS, POSITIONS, format_of_leader
from tests.outside import shared
from tests.samples import described, manuscript

FIXED = "991131m19611965xx ||||||-||||00|| |ger d"


def listed(name):
    lists = json.loads(shared("formats/han/vocabularies.json").read_text("utf-8"))
    return next(entry for entry in lists if entry["id"] == name)


@pytest.mark.parametrize("key", ["kind", "unit", "completeness", "date-type"])
def test_the_choices_are_those_of_the_format(key):
    assert set(POSITIONS[key].choices) == set(listed(POSITIONS[key].name)["terms"])


def test_the_format_follows_from_the_leader():
    assert set(FORMATS) == set(listed("FMT")["terms"])
    for entry in listed("LDR/06")["entries"]:
        assert {format_of_leader(f"00000n{entry['term']}{unit}") for unit in "ms"} == set(
            entry["fmt"]
        )
    assert format_of_leader("") == ""


def test_writing_one_position_leaves_the_rest_untouched():
    assert POSITIONS["country"].write(FIXED, "xxk") == FIXED.replace("xx ", "xxk")
    assert POSITIONS["end-year"].write(FIXED, "") == FIXED.replace("1965", "    ")


@pytest.mark.parametrize("value", [FIXED, FIXED[:9], ""])
def test_writing_back_what_was_read_changes_nothing(value):
    for position in POSITIONS.values():
        assert position.write(value, position.read(value)) == value


def test_a_value_that_would_shift_other_positions_is_refused():
    with pytest.raises(ValueError, match="008/35-37"):
        POSITIONS["language"].write(FIXED, "deutsch")


def test_a_position_is_set_in_a_record_with_or_without_the_field():
    language = POSITIONS["language"]
    assert language.of(language.set(manuscript(), "lat")) == "lat"
    assert language.set(described("245 __ $a Urbar"), "lat").control("008") == BLANK["008"].replace(
        "und", "lat"
    )
    assert (len(BLANK["LDR"]), len(BLANK["008"])) == (24, 40)


def test_options_are_named_in_the_readers_language():
    assert ("sz", "Suisse") in POSITIONS["country"].options("fr")
    assert ("lat", "Latino") in POSITIONS["language"].options("it")
    assert ("d", "Musikmanuskript") in POSITIONS["kind"].options("de")
    assert POSITIONS["start-year"].options("de") == []
