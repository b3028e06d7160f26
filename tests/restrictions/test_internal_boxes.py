"""A cataloguer can tell which box is internal, and finds it in the template."""

import tomllib

import pytest

from han.folders import shipped
from records.format.description import EDITIONS
from records.format.editions import definition
from records.format.wording import LANGUAGES


@pytest.mark.parametrize("edition", ["2012", "2017"])
def test_the_fonds_template_has_the_boxes_for_address_and_price(edition):
    file = tomllib.loads((shipped("fixtures") / "templates" / f"{edition}.toml").read_text())
    assert "541 __ $a $b $c $d $h\n" in file["templates"][0]["text"]


@pytest.mark.parametrize("edition", EDITIONS)
@pytest.mark.parametrize("language", LANGUAGES)
def test_the_help_of_a_partly_internal_field_names_what_is_internal(edition, language):
    for entry in definition(edition).fields.values():
        named = [f"${code}" for code, subfield in entry.subfields.items() if subfield.hidden]
        named += [f" {value}" for value, indicator in entry.ind1.items() if indicator.hides]
        for text in () if entry.hidden else named:
            assert text.rstrip() in entry.help.text(language), entry.key
