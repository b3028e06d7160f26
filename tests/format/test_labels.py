import pytest

from records.files.tagged import parse_field
from records.format import facts, labels, levels
from records.format.editions import definition
from records.format.relators import ROLE_VOCABULARIES
from tests.samples import vocabularies


def test_the_shipped_level_terms_are_those_of_the_format():
    shipped = vocabularies()[labels.LEVEL_VOCABULARY]
    assert {term.value for term in shipped.terms} == {
        term for level in levels.LEVELS for term in level.terms
    }
    for level in levels.LEVELS:
        assert shipped.find(level.terms[0]).label == level.label


@pytest.mark.parametrize("tag", ROLE_VOCABULARIES)
def test_the_shipped_role_terms_are_those_of_the_format(tag):
    terms = vocabularies()[ROLE_VOCABULARIES[tag]].terms
    indicators = definition("2012").fields[tag].ind1
    assert {term.value: term.relator for term in terms} == facts.ROLE_RELATORS[tag]
    assert {term.value: term.label for term in terms} == {
        value: each.label for value, each in indicators.items() if each.names_field
    }


@pytest.mark.parametrize(
    ("edition", "line", "label"),
    [
        ("2012", "901 2_ $a Muster", "Scribe"),
        ("2017", "700 1_ $a Muster $4 scr", "Scribe"),
        ("2017", "700 1_ $a Muster $e Schreiberin", "Scribe"),
        ("2012", "902 2_ $a Kloster", "Scriptorium"),
        ("2017", "710 2_ $a Kloster $4 scr", "Scriptorium"),
        ("2017", "710 2_ $a Fakultät $4 pra", "Praeses"),
        ("2017", "700 1_ $a Muster $e Verfasser $4 aut", "Author"),
        ("2017", "700 1_ $a Muster $4 aut $4 scr", "Author, Scribe"),
        ("2017", "700 1_ $a Muster $e Herausgeberin, $4 edt", "Herausgeberin"),
        ("2017", "700 1_ $a Muster $4 edt", "Herausgeber"),
        ("2017", "700 1_ $a Muster $4 xyz", "xyz"),
        ("2012", "999 __ $a Unbekannt", "999"),
    ],
)
@pytest.mark.parametrize("shipped", [True, False], ids=["with terms", "without terms"])
def test_a_name_is_labelled_with_its_roles(edition, line, label, shipped):
    field, roles = parse_field(line), labels.role_names(vocabularies() if shipped else {})
    assert labels.field_label(field, definition(edition).of(field), roles, "en") == label


def test_a_level_without_a_term_has_the_name_that_the_format_gives_it():
    assert labels.level_label(levels.FILE, {}, "it") == "Fascicolo"
