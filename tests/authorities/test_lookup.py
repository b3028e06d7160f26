import pytest

from records.access import PUBLIC, viewer_of
from records.authorities.lookup import create_from_field, linked, see_references, suggest
from records.authorities.models import Authority
from records.cataloguing.refusals import Forbidden, Refused
from records.files.tagged import format_field, parse_field
from records.search.browsing import lines_from
from tests.authorities.made import authority
from tests.samples import manuscript
from tests.store import store

pytestmark = pytest.mark.django_db


def test_an_authority_is_found_once_by_the_start_of_any_of_its_names():
    authority("$a Müller, Anna $d 1850-1920", "$a Meier, Anna", "$a Meier, Anni", gnd="1-9")
    authority("$a Meier, Zita")
    authority("$a Meierhof", kind="place")
    assert [each.text for each in suggest("person", "meier")] == [
        "Meier, Zita",
        "Müller, Anna, 1850-1920",
    ]
    assert len(suggest("person", "meier", 1)) == 1
    (found,) = suggest("person", "Muller, A")
    assert found.subfields == (("a", "Müller, Anna"), ("d", "1850-1920"), ("0", "(DE-588)1-9"))
    assert suggest("title", "Meier") == []


@pytest.mark.parametrize(
    ("kind", "name", "edition", "before", "after"),
    [
        ("place", "$a Baden $g Aargau", "2012", "752 __ $d Bad", "752 __ $d Baden (Aargau)"),
        ("place", "$a Baden $g Aargau", "2017", "651 _7 $a Bad", "651 _7 $a Baden $g Aargau"),
        ("meeting", "$a Konzil $d 1431 $c Basel", "2012", "711 __ $a K",
         "711 __ $a Konzil (1431 : Basel)"),
        ("person", "$a Keller, Paul", "2012", "901 2_ $a K $d 1700 $3 1r-4v $0 (DE-588)7",
         "901 2_ $a Keller, Paul $3 1r-4v"),
        ("body", "$a Chor $g Bern", "2017", "710 2_ $a C $t Lieder $g Auswahl $1 (DE-588)7",
         "710 2_ $a Chor $g Bern $t Lieder $g Auswahl"),
    ],
)  # fmt: skip
def test_a_suggestion_fits_its_field_and_keeps_what_is_no_name(kind, name, edition, before, after):
    authority(name, kind=kind, gnd="5")
    field = parse_field(before)
    (found,) = suggest(kind, "", field=field, edition=edition)
    assert format_field(linked(field, found.subfields, edition)) == f"{after} $0 (DE-588)5"


def test_a_cataloguer_makes_an_authority_from_a_field(cataloguer):
    field = create_from_field(viewer_of(cataloguer), parse_field("901 9_ $a Keller, Paul $3 1r"))
    made = Authority.objects.get()
    assert (made.kind, made.name) == ("person", (("a", "Keller, Paul"),))
    assert format_field(field) == f"901 9_ $a Keller, Paul $3 1r $0 {made.identifier}"


def test_a_gnd_number_in_the_field_becomes_the_identifier(cataloguer):
    authority("$a Basel", kind="place")
    field = parse_field("752 __ $d Basel $0 https://d-nb.info/gnd/4004617-5")
    assert create_from_field(viewer_of(cataloguer), field) == field
    assert Authority.objects.get(identifier="(DE-588)4004617-5").text == "Basel"


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ("100 __ $a KELLER,  Paul", "already"),
        ("100 __ $a Anders $0 (DE-588)5", "linked to the authority “Keller, Paul”"),
        ("100 __ $d 1900", "Enter the name"),
        ("245 __ $a Titel", "takes no authority"),
    ],
)
def test_no_authority_is_made_twice_or_from_nothing(cataloguer, line, reason):
    authority("$a Keller, Paul", gnd="5")
    with pytest.raises(Refused, match=reason):
        create_from_field(viewer_of(cataloguer), parse_field(line))
    assert Authority.objects.count() == 1


def test_a_visitor_makes_no_authority():
    with pytest.raises(Forbidden):
        create_from_field(PUBLIC, parse_field("100 __ $a Keller, Paul"))


def test_a_see_reference_leads_to_the_key_of_the_browse_list():
    authority("$a Müller, Anna $d 1850-1920", "$a Meier, Anna", "$a Zünd, Anna")
    authority("$a Basel", "$a Milano am Rhein", kind="place")
    store(manuscript("100 __ $a Müller, Anna $d 1850-1920", number=1))
    (line,) = lines_from(PUBLIC, "PER", "", 9)
    (reference,) = see_references("PER", "m", "n")
    assert reference[1:] == ("Meier, Anna", line.key)
    assert [each.target_key for each in see_references("ORT", "")] == ["basel"]
    assert see_references("TIT", "") == []
