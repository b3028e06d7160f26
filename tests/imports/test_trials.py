"""Files that broke the import of other cataloguing systems, through `han import`."""

import gzip
import io
import sys

import pytest

from records.files import iso2709, marcxml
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
