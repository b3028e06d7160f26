import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from records.authorities.models import Authority, Variant
from records.models import ChangeSet
from tests.authorities.made import authority, lines
from tests.outside import shared
from tests.samples import manuscript
from tests.store import record, store

GND = "/admin/authorities/authority/gnd/"


@pytest.fixture
def anna(db):
    made = authority("$a Muster, Anna $d 1900-1980", "$a Beispiel, Änni", gnd="118540238")
    store(manuscript(f"600 __ $a Muster, Anna $d 1900-1980 $0 {made.identifier}", number=1))
    return made


def test_an_authority_is_added_and_found_by_variant_and_number(ada):
    ada.add(
        Authority,
        kind="person",
        heading="Gosteli, Marthe $d 1917-2017",
        variant_names="Gosteli, Martha\r\n\r\n$a Göstli, M.",
        gnd_number="https://d-nb.info/gnd/119441748",
    )
    for query in ("marthe gosteli", "Göstli", "119441748"):
        found = ada.column(Authority, "identifier", f"q={query}")
        assert found == {"Gosteli, Marthe, 1917-2017": "(DE-588)119441748"}
    assert ada.column(Authority, "identifier", "q=Keller") == {}


@pytest.mark.parametrize("name", ["Muster, Anna $d 1900-1980", "Beispiel, Änni"])
def test_a_name_that_another_authority_has_earns_a_warning(ada, anna, name):
    assert "has this name too" not in ada.add(Authority, kind="body", heading="Beispiel, Änni")
    assert "118540238) has this name too" in ada.add(Authority, kind="person", heading=name)


def test_a_rename_reaches_the_records(ada, anna):
    assert "1 record was corrected" in ada.change(anna, heading="$a Muster, Anne $d 1900-1981")
    assert lines(1, "600") == ["600 __ $a Muster, Anne $d 1900-1981 $0 (DE-588)118540238"]
    assert [str(each) for each in anna.variants.all()] == ["Beispiel, Änni"]
    assert ada.column(Authority, "record_count") == {"Muster, Anne, 1900-1981": "1"}


def test_a_wrong_gnd_number_is_corrected_and_then_set_free(ada, anna):
    ada.change(anna, gnd_number="4004617-5")
    assert lines(1, "600")[0].endswith("$0 (DE-588)4004617-5")
    other = {"kind": "person", "heading": "Goethe", "gnd_number": "118540238"}
    assert "has this number" in ada.add(Authority, **other)
    ada.change(anna, given_up=anna.former_identifiers.get().pk)
    ada.add(Authority, **other)
    assert Authority.objects.get(identifier="(DE-588)118540238").text == "Goethe"


def test_merging_b_into_a_leaves_one_600_in_one_change_set(ada, anna):
    double = authority("$a Muster, A.")
    short = f"600 __ $a Muster, A. $0 {double.identifier}"
    store(manuscript(*lines(1, "600"), short, number=2), manuscript(short, number=3))
    assert "Which one stays?" in ada.act("merge_selected", [anna, double])
    assert "2 records were corrected" in ada.act("merge_selected", [anna, double], kept=anna.pk)
    assert lines(2, "600") == lines(3, "600") == lines(1, "600")
    assert ChangeSet.objects.get(kind="authority").revisions.count() == 2
    assert Authority.objects.get() == anna


def test_a_person_and_a_place_are_not_merged(ada, anna):
    bern = authority("$a Bern", kind="place")
    assert "of the same kind" in ada.act("merge_selected", [anna, bern], kept=bern.pk)
    assert (Authority.objects.count(), record(1).version) == (2, 1)


def test_an_authority_in_use_cannot_be_deleted(ada, anna):
    assert "is used by 1 record." in ada.delete(anna)
    assert Authority.objects.count() == 1


@pytest.mark.parametrize(
    ("typed", "reason"),
    [
        ({"heading": "$d 1900"}, "must start with $a"),
        ({"variant_names": "$a Muster $t Werke"}, "may have these subfields"),
        ({"gnd_number": "keine"}, "A GND number reads like"),
    ],
)
def test_typing_that_makes_no_authority_is_refused(ada, anna, typed, reason):
    assert reason in ada.change(anna, **typed)
    assert record(1).version == 1


@pytest.mark.parametrize("name", ["dnb-ada.mrc", "dnb-DUMP.mrc.gz"])
def test_a_gnd_file_is_loaded(ada, name):
    with shared(f"data/samples/gnd/{name}").open("rb") as file:
        words = ada.post(GND, {"file": file})
    assert Authority.objects.exists()
    assert f"Authorities added: {Authority.objects.count()}." in words

    variants = Variant.objects.values_list("authority", "subfields")
    loaded = sorted(variants.all())
    for each in Authority.objects.all():
        assert "was changed successfully" in ada.change(each, note="Geprüft")
    assert sorted(variants.all()) == loaded


def test_a_picture_is_no_gnd_file(ada):
    words = ada.post(GND, {"file": SimpleUploadedFile("a.png", b"\x89PNG\r\n\x1a\n" + bytes(99))})
    assert "picture" in words and "Authorities added" not in words
