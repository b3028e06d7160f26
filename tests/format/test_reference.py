from records.format.editions import definition
from records.format.reference import PATH, reference


def test_the_field_reference_is_current():
    assert PATH.read_text("utf-8") == reference(), "run: python -m records.format.reference"


def test_the_field_reference_has_a_section_for_every_field_of_2012():
    text = reference()
    assert [key for key in definition("2012").fields if f"\n### {key} " not in text] == []
