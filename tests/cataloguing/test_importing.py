import pytest

from records.access import SYSTEM
from records.cataloguing.importing import Import, ImportReport, Sources, run
from records.files import aleph, tagged
from records.format import facts
from records.models import ChangeSet, Record
from tests.samples import dossier, fonds, manuscript, series
from tests.store import children, public_numbers, record
from tests.store import run as command

pytestmark = pytest.mark.django_db

HIDE = "909 __ $f hide_this"


@pytest.fixture
def file_of(tmp_path):
    def write(*descriptions, writer=aleph):
        path = tmp_path / "records.txt"
        path.write_bytes(b"".join(writer.write(descriptions, print)))
        return path

    return write


def imported(path, **options):
    remarks = []
    report = Import(SYSTEM, ImportReport(remarks.append, remarks.append), **options).run(
        Sources([path])
    )
    return report, [remark for remark in remarks if remark.finding.is_error]


def test_import_keeps_a_faulty_record_as_it_is_and_reports_it(file_of):
    faulty = manuscript("340 __ $a Tonband", "907 __ $e SR CD", "999 XY $q fremd", number=7)
    report, errors = imported(file_of(faulty))
    assert record(7).description == faulty
    assert report.complete
    assert "records.txt" in str(errors[0])
    assert "000000007, 340 $a" in str(errors[0])


def test_an_unreadable_line_is_reported_and_the_rest_imported(file_of):
    path = file_of(fonds(number=1), fonds(number=2))
    lines = path.read_text().splitlines()
    path.write_text("\n".join([*lines[:6], "kaputt", *lines[6:]]))
    report, errors = imported(path)
    assert [remark.position for remark in errors] == ["line 7"]
    assert (report.created, report.complete) == (2, False)


def test_a_number_that_exists_is_refused_unless_replacing(file_of):
    imported(file_of(fonds(number=1)))
    path = file_of(fonds("245 __ $a Neu", number=1), fonds(number=2))
    report, errors = imported(path)
    assert (report.created, report.refused, errors[0].finding.rule) == (1, 1, "number-exists")
    assert record(1).version == 1
    again, _ = imported(path, replace=True)
    assert (again.replaced, again.unchanged, record(2).version) == (1, 1, 1)
    assert record(1).title == "Neu"
    assert record(1).revisions.get(version=2).before == fonds(number=1)


def test_a_number_that_comes_twice_is_taken_once(file_of):
    report, errors = imported(file_of(fonds(number=1), fonds(number=2), series(number=1)))
    assert (report.created, [e.finding.rule for e in errors]) == (2, ["number-twice"])
    assert record(1).level == "fonds"


def test_records_without_numbers_are_not_doubled_by_a_second_run(file_of):
    path = file_of(fonds(), fonds(), manuscript(), writer=tagged)
    assert imported(path)[0].created == 3
    assert imported(path)[0].refused == 3
    assert public_numbers() == [900000001, 900000002, 900000003]


def test_a_dry_run_stores_nothing(file_of):
    report, errors = imported(file_of(series(number=2, parent=1)), dry_run=True)
    assert (report.created, [e.finding.rule for e in errors]) == (1, ["link-missing"])
    assert not Record.objects.exists()
    assert not ChangeSet.objects.exists()


def test_cycles_are_reported_and_the_rest_is_imported(file_of):
    looping = series(number=1, parent=1), series(number=2, parent=3), series(number=3, parent=2)
    report, errors = imported(file_of(*looping, dossier(number=4, parent=3)))
    assert [(e.number, e.finding.rule) for e in errors] == [(n, "link-cycle") for n in (1, 2, 3)]
    assert (report.created, children(3)) == (4, [4])


def test_an_interrupted_import_shows_nothing_and_can_be_run_again(file_of, monkeypatch):
    monkeypatch.setattr(run, "BATCH", 2)
    units = [dossier(number=n, parent=9) for n in range(1, 5)]
    path = file_of(*units, manuscript("340 __ $a Tonband", number=5), fonds(HIDE, number=9))

    def interrupt(remark):
        if remark.number == 5:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        Import(SYSTEM, ImportReport(interrupt)).run(Sources([path]))
    assert [stored.description for stored in Record.objects.order_by("number")] == units
    assert not SYSTEM.records().exists()
    report, _ = imported(path)
    assert (report.created, report.complete) == (6, True)
    assert (children(9), public_numbers()) == ([1, 2, 3, 4], [5])


def test_replacing_does_not_publish_what_leaves_a_hidden_unit(file_of, monkeypatch):
    monkeypatch.setattr(run, "BATCH", 1)
    imported(file_of(fonds(HIDE, number=1), series(number=2, parent=1), series(number=3, parent=1)))
    moved = series(number=2, parent=8), series(number=3, parent=9)
    report, _ = imported(file_of(*moved, fonds(number=8), fonds(HIDE, number=9)), replace=True)
    assert public_numbers() == [8]
    assert [facts.hides_itself(record(n).description) for n in (2, 3)] == [True, False]
    assert report.findings["warning", "kept-hidden"] == 1


def test_replacing_lifts_hide_this_only_when_the_units_below_have_theirs(file_of, monkeypatch):
    monkeypatch.setattr(run, "BATCH", 1)
    imported(file_of(fonds(HIDE, number=1), series(number=2, parent=1)))
    path = file_of(fonds(number=1), manuscript(number=3), series(HIDE, number=2, parent=1))
    seen = set()
    report = ImportReport(on_record=lambda taken: seen.update(public_numbers()))
    Import(SYSTEM, report, replace=True).run(Sources([path]))
    assert 2 not in seen
    assert public_numbers() == [1, 3]


@pytest.mark.parametrize("options", [(), ("--dry-run",)])
def test_the_command_says_what_hidden_matter_a_replacement_takes_away(file_of, capsys, options):
    gift = "541 __ $a Geschenk"
    stored = manuscript(f"{gift} $h 500 Fr.", number=2), manuscript("019 __ $a alt", number=3)
    imported(file_of(fonds(HIDE, number=1), *stored))
    coming = fonds(number=1), manuscript(gift, number=2), manuscript("019 __ $a neu", number=3)
    assert command("import", "--replace", *options, file_of(*coming)) == 0
    summary = " ".join(capsys.readouterr().err.split())
    assert "Records that lose hide_this: 1." in summary
    assert "Records that lose hidden text: 1." in summary
