"""What an import leaves out still protects the records that it takes."""

import gzip
from random import Random

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from archival.arranging.operations import move
from records.access import SYSTEM, viewer_of
from records.cataloguing.undoing import undo
from records.files import aleph, marcxml, mrk, tagged
from records.imports.models import Upload
from tests.editor.pages import lines
from tests.restrictions.days import HIDE, hidden_until, listed, public_from, usable_from
from tests.samples import dossier, fonds, series
from tests.store import public_numbers, record, run, store

UNKNOWN = "852 __ $a CH $b Unbekanntes Archiv $d X 1"


@pytest.fixture(name="take")
def _take(institution, file_of, imported):
    yield lambda *descriptions, **options: imported(file_of(*descriptions), **options)
    assert run("verify") == 0


def warnings(report):
    wanted = ("kept-hidden", "kept-restricted", "parent-missing")
    return [(r.number, r.finding.rule) for r in report.remarks if r.finding.rule in wanted]


@pytest.mark.parametrize("parent", [1, 2], ids=["directly below", "below a stored series"])
def test_a_refused_fonds_still_protects_the_new_file_below_it(take, parent):
    store(fonds(number=1), series(number=2, parent=1))
    protected = fonds(*hidden_until(2090), "355 0_ $a Schutzfrist $h 2030", number=1)
    file = protected, dossier(number=3, parent=parent)
    assert warnings(take(*file, dry_run=True)) == [(3, "kept-hidden"), (3, "kept-restricted")]
    report = take(*file)
    assert (report.refused, warnings(report)) == (1, [(3, "kept-hidden"), (3, "kept-restricted")])
    assert (public_numbers(), public_from(3), usable_from(3)) == ([1, 2], 2091, 2031)


def test_a_refused_fonds_that_is_open_hides_nothing(take):
    store(fonds(number=1))
    assert warnings(take(fonds(number=1), dossier(number=3, parent=1))) == []
    assert public_numbers() == [1, 3]


def test_the_hidden_one_of_two_copies_in_a_file_counts(take):
    take(fonds(number=1), dossier(number=2, parent=1), fonds(HIDE, number=1))
    assert public_numbers() == []


def test_the_child_of_a_fonds_that_is_not_the_cataloguers_waits_for_it(take, cataloguer):
    file = fonds(HIDE, UNKNOWN, number=1), dossier(number=2, parent=1)
    assert warnings(take(*file, viewer=viewer_of(cataloguer))) == [(2, "parent-missing")]
    assert public_from(2) is None
    take(fonds(*hidden_until(2030), number=1))
    assert (lines(2, "909"), public_from(2)) == ([], 2031)


def test_the_preview_counts_a_waiting_child_as_hidden(cataloguer, client_of):
    file = fonds(HIDE, UNKNOWN, number=1), dossier(number=2, parent=1)
    upload = SimpleUploadedFile("nachlass.seq", b"".join(aleph.write(file, print)))
    page = client_of(cataloguer).post("/imports/", {"uploaded": upload}, follow=True)
    assert "Briefe der Familie hidden until its parent is imported" in listed(page)[""]
    result = Upload.objects.get().job.result
    assert (result["created"], result["refused"], result["hidden"]) == (1, 1, 1)


def _padding(seed):
    """Notes that do not pack well, so that half of a packed file is more than its beginning."""
    return [f"500 __ $a {Random(seed + n).randbytes(900).hex()}" for n in range(0, 600, 100)]


@pytest.mark.parametrize("writer", [aleph, marcxml, mrk, tagged])
def test_a_record_that_the_cut_goes_through_does_not_lose_its_hiding(
    institution, imported, tmp_path, writer
):
    whole = (fonds(HIDE, *_padding(n), number=n) for n in range(10, 80))
    packed = gzip.compress(b"".join(writer.write(whole, print)))
    (tmp_path / "cut.gz").write_bytes(packed[: len(packed) // 2])
    assert imported(tmp_path / "cut.gz").created > 5
    assert public_numbers() == []


@pytest.fixture
def cut(take, imported, tmp_path):
    """Series 2 and file 3 have come from a packed file whose end, with fonds 9000, is missing."""
    others = (fonds(*_padding(n), number=n) for n in range(10, 80))
    whole = series(number=2, parent=9000), dossier(number=3, parent=2), *others, fonds(number=9000)
    packed = gzip.compress(b"".join(aleph.write(whole, print)))
    (tmp_path / "cut.seq.gz").write_bytes(packed[: len(packed) // 2])
    report = imported(tmp_path / "cut.seq.gz")
    assert (report.unreadable, warnings(report)) == (1, [(2, "parent-missing")])
    assert 10 in public_numbers()


def test_a_record_whose_parent_was_cut_off_is_hidden_until_that_arrives(cut, take):
    assert public_from(3) is None
    arrival = take(fonds(number=9000)).change_set
    assert record(3).is_public
    assert list(arrival.protection_changes.values_list("record", "word")) == [(2, "parent")]
    undo(SYSTEM, arrival)
    assert not record(3).is_public


def test_a_record_that_leaves_a_waiting_unit_stays_hidden(cut, take):
    move(SYSTEM, [3], 10)
    take(fonds(number=9000))
    assert (record(2).is_public, public_from(3)) == (True, None)


def test_another_institution_cannot_end_the_waiting(cut, take, stranger):
    take(fonds("852 __ $a CH $b Anderes Archiv $d X 1", number=9000), viewer=viewer_of(stranger))
    assert not record(2).is_public


def test_a_parent_that_a_whole_file_lacks_hides_nothing(take):
    take(dossier(number=2, parent=1))
    assert public_numbers() == [2]


def test_the_command_says_what_it_kept_and_what_it_lowered(institution, file_of, capsys):
    store(fonds(*hidden_until(2090), number=1), dossier(number=2, parent=1), fonds(HIDE, number=5))
    run("import", "--replace", file_of(dossier(number=2, parent=5), fonds(number=5)))
    said = capsys.readouterr().err
    assert "Kept protected, in its own fields: 000000002 Briefe der Familie: hidden until" in said
    assert "Less protected: 000000005 Nachlass Anna Muster: hidden without end -> public" in said


@pytest.mark.parametrize(
    ("own", "damaged"),
    [
        (["355 0_ $a Sperrfrist $h 2090"], b"3550  L"),
        (hidden_until(2020), b"909   L"),
        (hidden_until(2020), b"490   L"),
        (["355 5_ $a Sperrfrist $h 2090", *hidden_until(2020)], b"3555  L"),
    ],
)
def test_no_release_frees_a_record_that_has_lost_a_protecting_line(
    institution, imported, tmp_path, own, damaged
):
    whole = b"".join(aleph.write([fonds(number=1), dossier(*own, number=2, parent=1)], print))
    (tmp_path / "damaged.seq").write_bytes(whole.replace(damaged, damaged[:3], 1))
    assert imported(tmp_path / "damaged.seq").unreadable == 1
    assert public_from(2) is None


def test_a_new_row_is_left_out_with_the_exported_row_above_it(institution, imported, tmp_path):
    store(fonds(number=1))
    rows = "Systemnummer;HAN-Stand;Übergeordnet;Titel;Verborgen", "1;;;Fonds;x", ";;000000001;Akte;"
    (tmp_path / "list.csv").write_text("\n".join(rows), "utf-8")
    assert (imported(tmp_path / "list.csv").unreadable, public_numbers()) == (2, [1])


def test_a_record_that_is_hidden_through_a_cycle_is_announced(take):
    store(fonds(*hidden_until(2090), number=1), series(number=2, parent=3))
    report = take(series(number=2, parent=1), series(number=3, parent=2))
    assert public_numbers() == []
    assert [event.number for event in report.events if event.kind == "withdrawn"] == [2]
