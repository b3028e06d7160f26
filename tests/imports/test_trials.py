"""Files that broke the import of other cataloguing systems, through `han import`."""

import gzip
import io
import sys
from datetime import datetime
from unittest.mock import patch

import pytest

from records.files import iso2709, marcxml
from records.format import fixed
from records.models import Record
from tests.files.made import titled, written
from tests.samples import fonds
from tests.store import children, record, run

FIRST = 900000001


@pytest.fixture
def han_import(db, tmp_path, capsys):
    def given(content, *options):
        (tmp_path / "file").write_bytes(content)
        return run("import", tmp_path / "file", *options), capsys.readouterr().err

    return given


def titles():
    return list(Record.objects.live().order_by("number").values_list("title", flat=True))


def test_a_broken_directory_costs_only_its_record(han_import):
    first, second, third = (written(iso2709, titled(title)) for title in ("Eins", "Zwei", "Drei"))
    status, said = han_import(first + second[:24] + b"?" * 12 + second[36:] + third)
    assert (status, titles()) == (1, ["Eins", "Drei"])
    assert f"file, record 2, byte {len(first)}" in said


@pytest.mark.parametrize(("text", "claim"), [(b"B\xe8ucher", b"a"), ("Bücher".encode(), b" ")])
def test_a_leader_that_claims_the_wrong_encoding_garbles_nothing(han_import, text, claim):
    raw = written(iso2709, titled("x" * len(text))).replace(b"x" * len(text), text)
    assert han_import(raw[:9] + claim + raw[10:])[0] == 0
    assert titles() == ["Bücher"]


def test_an_empty_field_and_an_odd_code_are_reported_and_0_stays_in_place(han_import):
    lines = "100 1_ $a Muster $0 (DE-588)1 $d 1900", "500 __ $q leer", "520 __ $z Text"
    xml = written(marcxml, titled("Titel", *lines)).decode()
    xml = xml.replace('<subfield code="q">leer</subfield>', "").replace('code="z"', 'code="ā"')
    _, said = han_import(xml.encode())
    assert "Field 500 is empty" in said
    assert "subfield code “ā”" in said
    assert [code for code, _ in record(FIRST).description.first("100").subfields] == ["a", "0", "d"]


def test_an_invalid_ead_without_ids_is_imported_in_order(han_import):
    parts = "".join(f"<c><wrong/><did><unittitle>{t}</unittitle></did></c>" for t in "ZAAM")
    did = "<did><unittitle>Nachlass</unittitle></did>"
    assert han_import(f"<ead><archdesc>{did}<dsc>{parts}</dsc></archdesc></ead>".encode())[0] == 0
    assert [record(number).title for number in children(FIRST)] == list("ZAAM")


@pytest.mark.parametrize(
    ("content", "kind"), [(b"%PDF-1.7\n\xe2\xe3", "a PDF"), (b"\x89PNG\r\n\x1a\n\0", "a picture")]
)
def test_a_pdf_or_a_picture_gets_one_sentence(han_import, content, kind):
    status, said = han_import(content)
    assert (status, said.count("\n")) == (2, 1)
    assert f"This is {kind}, not a file of records" in said
    assert "MARCXML" in said


def test_a_packed_file_can_be_piped_in(db, file_of, monkeypatch):
    packed = gzip.compress(file_of(fonds(number=1)).read_bytes())
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(packed)))
    assert (run("import", "-"), titles()) == (0, ["Nachlass Anna Muster"])


def test_an_option_reaches_the_reader(han_import, imported, file_of):
    imported(file_of(fonds(number=1)))
    ead = b"<ead><archdesc level='series'><did><unittitle>Briefe</unittitle></did></archdesc></ead>"
    assert han_import(ead, "--option", "parent")[0] == 2
    assert han_import(ead, "--option", "parent=1")[0] == 0
    assert children(1) == [FIRST]


LIST = b"Signatur;Titel;Laufzeit\nA 1;Protokolle;1950\n"
AID = b"<ead><archdesc><did><unitid>A 1</unitid><unittitle>Akten</unittitle></did></archdesc></ead>"


@pytest.mark.parametrize("option", ["parnet=1", "column:zwei=title", "parent=900000777"])
def test_a_mistyped_option_stops_the_import_before_it_starts(han_import, option):
    status, said = han_import(LIST, "--option", option)
    assert (status, said.count("\n"), titles()) == (2, 1, [])


def test_a_table_can_be_named_by_its_kind(han_import):
    assert (han_import(LIST, "--from", "csv")[0], titles()) == (0, ["Protokolle"])


@pytest.mark.parametrize("content", [LIST, AID])
def test_an_archive_that_was_forgotten_is_added_by_importing_again(han_import, content):
    assert "--replace --option country=… --option archive=…" in han_import(content)[1]
    place = "--option=country=CH", "--option=location=Magazin", "--replace"
    assert "0 new, 1 replaced" in han_import(content, *place, "--option=archive=Aarau")[1]
    assert "0 new, 0 replaced" in han_import(content, *place, "--option=archive=Aarau")[1]
    assert "1 new, 0 replaced" in han_import(content, *place, "--option=archive=Baden")[1]
    assert [record(number).institution.name for number in (FIRST, FIRST + 1)] == ["Aarau", "Baden"]


def test_a_dry_run_shows_the_fields_that_would_change(db, file_of, capsys):
    run("import", file_of(fonds(number=1)))
    run("import", file_of(fonds("245 __ $a Neu", number=1)), "--replace", "--dry-run")
    assert capsys.readouterr().out.splitlines() == [
        "000000001 - 245 __ $a Nachlass Anna Muster",
        "000000001 + 245 __ $a Neu",
    ]


@pytest.mark.parametrize("content", [LIST, AID, b"### 00000nM2.01200024      h\n001 1\n331 Buch\n"])
def test_the_same_file_on_a_later_day_changes_nothing(han_import, content):
    with patch.object(fixed, "datetime") as clock:
        clock.now.return_value = datetime(2020, 1, 31)
        han_import(content)
    assert "0 new, 0 replaced, 0 refused" in han_import(content, "--replace")[1]
    assert record(FIRST).description.control("008")[:6] == "200131"
