"""What holds for every edition, and what makes them one catalogue."""

import pytest

from records.files.tagged import parse_field
from records.format.description import EDITIONS
from records.format.editions import definition, index_names, recognise_edition
from records.format.editions.notation import Layer
from records.format.wording import LANGUAGES
from tests.samples import described, vocabularies


def indexes(edition, line):
    field = parse_field(line)
    entry = definition(edition).of(field)
    return {
        each.index
        for each in (*entry.word_indexes, *entry.browse_indexes)
        if each.applies_to(field) and field.all(each.codes)
    }


@pytest.mark.parametrize("edition", EDITIONS)
def test_everything_has_a_label_in_four_languages(edition):
    for entry in definition(edition).fields.values():
        parts = (*entry.subfields.values(), *entry.ind1.values(), *entry.ind2.values())
        for label in entry.label, entry.public_label, entry.help, *(p.label for p in parts):
            assert all(getattr(label, language) for language in LANGUAGES), entry.key


@pytest.mark.parametrize("edition", ["2012", "2017"])
def test_every_han_field_has_help_of_its_own(edition):
    assert [key for key, e in definition(edition).fields.items() if e.help == e.label] == []


@pytest.mark.parametrize("edition", EDITIONS)
def test_every_vocabulary_that_a_subfield_names_exists(edition):
    entries = definition(edition).fields.values()
    named = {subfield.vocabulary for entry in entries for subfield in entry.subfields.values()}
    assert named - {""} <= vocabularies().keys()


@pytest.mark.parametrize("kind", ["word", "browse"])
@pytest.mark.parametrize("edition", EDITIONS)
def test_indexes_have_names_and_take_defined_subfields(edition, kind):
    used = {"SYS"} if kind == "browse" else set()  # the system number is no field
    for entry in definition(edition).fields.values():
        for each in getattr(entry, f"{kind}_indexes"):
            used.add(each.index)
            assert set(each.codes) <= entry.subfields.keys(), entry.key
    assert used <= index_names(kind).keys()
    assert edition == "marc21" or used == index_names(kind).keys()


@pytest.mark.parametrize("edition", ["2017", "marc21"])
@pytest.mark.parametrize(
    ("earlier", "later"),
    [
        ("593 __ $a 1724", "046 __ $a s $c 1724"),
        ("752 __ $d Basel", "751 __ $a Basel"),
        ("260 __ $a Basileae", "264 _0 $a Basileae"),
        ("852 __ $b Basel UB", "852 __ $a Basel UB"),
        ("852 __ $d L 1", "852 __ $p L 1 $j L 1"),
        ("700 __ $a Muster", "700 1_ $a Muster"),
        ("700 __ $a Muster", "700 1_ $a Muster $4 aut $4 pra"),
        ("901 9_ $a Muster", "700 1_ $a Muster $4 rcp"),
        ("901 9_ $a Muster", "700 1_ $a Muster $e Adressatin"),
        ("901 3_ $a Muster", "700 1_ $a Muster $4 ann"),
        ("902 3_ $a Mühle", "710 2_ $a Mühle $4 ppm"),
        ("902 P_ $a Verein", "710 2_ $a Verein $4 cre"),
        ("500 A_ $a Beilage", "525 __ $a Beilage"),
    ],
)
def test_the_same_fact_is_in_the_same_indexes_in_every_edition(edition, earlier, later):
    assert indexes(edition, later) == indexes("2012", earlier) | (
        {"ABF"} if "pra" in later else set()
    )


def test_the_indicator_names_a_special_entry():
    person, body = parse_field("901 3_ $a Muster"), parse_field("902 3_ $a Mühle")
    assert definition("2012").of(person).name_of(person).de == "Annotator/Korrektor"
    assert definition("2012").of(body).name_of(body, public=True).de == "Papierhersteller"


@pytest.mark.parametrize(
    ("lines", "edition"),
    [
        (["CAT __ $l DSV05"], "2012"),
        (["351 __ $c Dossier=File"], "2012"),
        (["852 __ $a CH $b Archiv $d NL 1"], "2012"),
        (["852 __ $n CH $p NL 1"], "2017"),
        (["CAT __ $l DSV05", "046 __ $c 1724"], "2017"),
        (["351 __ $c Dossier = File", "264 _0 $c 1724"], "2017"),
        (["CAT __ $l DSV01", "264 _1 $c 2015"], None),
        (["351 __ $c Series", "852 __ $a DLC $b Manuscripts $d Old 1 $p 1234"], None),
    ],
)
def test_the_edition_is_recognised_from_the_record(lines, edition):
    assert recognise_edition(described(*lines)) == edition


@pytest.mark.parametrize(
    "slip", [{"flags": "hiden"}, {"subfields": ["x hiden"]}, {"words": "WRD;a"}, {"hidden": True}]
)
def test_a_slip_in_the_definition_is_refused_and_names_the_field(slip):
    layer = Layer({"599": {"label": "a | b | c | d", "area": "notes", **slip}})
    with pytest.raises(ValueError, match="599"):
        list(layer.field_definitions())
