import pytest

from records.authorities.lookup import suggest
from records.authorities.models import Authority, Variant
from tests.authorities.made import authority, lines
from tests.outside import shared
from tests.samples import manuscript
from tests.store import run, store

pytestmark = pytest.mark.django_db


def gnd_file(tmp_path, *records):
    path = tmp_path / "gnd.txt"
    texts = ["\n".join(["LDR 00000nz__a2200000nc_4500", *fields]) for fields in records]
    path.write_text("\n\n".join(texts), "utf-8")
    return path


def test_real_gnd_files_load_and_loading_twice_makes_no_duplicates(capsys):
    files = sorted(shared("data/samples/gnd").iterdir())
    assert run("authorities", *files) == 1
    first = capsys.readouterr().err
    assert "added: 7." in first and "Works, which are not kept here: 4." in first
    assert "dnb-DUMP.mrc.gz, record 8" in first and "not an authority record" in first
    variants = Variant.objects.count()
    run("authorities", *files)
    assert "added: 0. Updated: 0." in capsys.readouterr().err
    assert (Authority.objects.count(), Variant.objects.count()) == (7, variants)
    (ada,) = suggest("person", "Byron, Ada")
    assert ada.subfields == (("a", "Lovelace, Ada"), ("d", "1815-1852"), ("0", "(DE-588)119232022"))
    assert suggest("person", "Goethe, J")[0].text == "Goethe, Johann Wolfgang von, 1749-1832"
    assert suggest("body", "AAS")[0].text == "Association for Artichoke Studies"


def test_a_name_and_a_number_that_the_gnd_has_changed_reach_the_records(tmp_path):
    authority("$a Basle", "$a Eigene Form", kind="place", gnd="1")
    authority("$a Bâle", kind="place", gnd="2")
    store(manuscript("752 __ $d Basle $0 (DE-588)1", number=1))
    merged = [
        "035 __ $a (DE-588)3",
        "035 __ $z (DE-588)1",
        "035 __ $z (DE-588)2",
        "151 __ $a Basel",
    ]
    outdated = ["035 __ $a (DE-588)1", "151 __ $a Basle"]
    assert run("authorities", gnd_file(tmp_path, merged, outdated)) == 0
    basel = Authority.objects.get()
    assert {str(each) for each in basel.variants.all()} == {"Basle", "Bâle", "Eigene Form"}
    assert lines(1, "752") == ["752 __ $d Basel $0 (DE-588)3"]


def test_a_record_that_cannot_be_used_is_named_and_the_rest_is_loaded(tmp_path, capsys):
    authority("$a Keller, Paul", gnd="1")
    path = gnd_file(
        tmp_path,
        ["150 __ $a Ohne Nummer"],
        ["035 __ $a (DE-588)2"],
        ["035 __ $a (DE-588)1", "150 __ $a Keller"],
        ["035 __ $a (DE-588)3", "150 __ $a Komet"],
    )
    assert run("authorities", path) == 1
    said = capsys.readouterr().err
    assert "gnd.txt, line 1: The record has no GND number" in said
    assert "no name in $a" in said and "another kind" in said
    assert [str(each) for each in Authority.objects.all()] == ["Keller, Paul", "Komet"]


def test_a_file_that_holds_no_records_does_not_start(tmp_path, capsys):
    (tmp_path / "a.pdf").write_bytes(b"%PDF-1.4")
    assert run("authorities", tmp_path / "a.pdf") == 2
    assert "This is a PDF" in capsys.readouterr().err
