"""The conditions of access and use of a unit hold for all below it."""

import pytest

from archival.findingaids.exports import FindingAidLoader
from archival.findingaids.printed.inventory import compose
from records.access import PUBLIC, SYSTEM
from records.conditions import inherited_conditions
from records.exports import Export
from records.files import tagged
from records.files.tagged import format_field
from tests.crosswalks.dach_checker import faults
from tests.crosswalks.exporting import lines, records_in
from tests.harvest.asking import Harvester, identifier, oai, sru, texts
from tests.outside import shared
from tests.samples import dossier, fonds, manuscript, series
from tests.store import edit, import_files, record, run, store

pytestmark = pytest.mark.django_db

MOULD = "506 __ $a Schimmel $d Erbin Quellbach"
NO_COPIES = "540 __ $a Keine Reproduktionen."
ON_REQUEST = "355 0_ $a Schutzfrist $h 2070"


def inherited(viewer, number):
    found = inherited_conditions(viewer, [number])[number]
    return [(format_field(each.field), each.source.number) for each in found]


def test_conditions_come_nearest_first_without_repeats_and_as_the_viewer_sees_them():
    store(
        fonds(ON_REQUEST, "355 5_ $a Sperrfrist $h 2090", MOULD, NO_COPIES, number=1),
        series(ON_REQUEST, number=2, parent=1),
        dossier(NO_COPIES, number=3, parent=2),
        dossier("909 __ $f hide_this", number=4, parent=2),
    )
    assert inherited(PUBLIC, 3) == [(ON_REQUEST, 2), ("506 __ $a Schimmel", 1)]
    assert inherited(SYSTEM, 3) == [(ON_REQUEST, 2), (MOULD, 1)]
    assert inherited(PUBLIC, 1) == inherited(PUBLIC, 4) == inherited(PUBLIC, 99) == []


def conditions_in(path):
    """The conditions of each record in a file of MARC 21, which must have no fault."""
    records = list(records_in(path))
    assert [fault for each in records for fault in faults(each)] == []
    return {int(each.control("001")): lines(each, "355", "506", "540") for each in records}


def archive():
    return [
        fonds(MOULD, NO_COPIES, number=1),
        series(ON_REQUEST, "852 __ $a CH $b Testarchiv $c Magazin $d NL 1 : A", number=2, parent=1),
        dossier(NO_COPIES, number=3, parent=2),
        manuscript(number=4, parent=3),
    ]


@pytest.mark.parametrize("audience", [[], ["--staff"]])
@pytest.mark.parametrize("command", ["export", "convert"])
def test_marc_states_the_public_conditions_from_above_and_their_source(command, audience, tmp_path):
    store(*archive())
    (tmp_path / "in").write_bytes(b"".join(tagged.write(archive(), print)))
    source = [tmp_path / "in"] if command == "convert" else ["--root", 3]
    assert run(command, *source, "--to", "marcxml", "-o", tmp_path / "out", *audience) == 0
    assert conditions_in(tmp_path / "out")[3] == [
        "355 0_ $a Schutzfrist $h 20701231 $b Gilt für: Korrespondenz (NL 1 : A)",
        "506 __ $3 Nachlass Anna Muster (NL 1) $a Schimmel",
        NO_COPIES,
    ]


def test_the_marc_record_of_a_file_in_a_closed_fonds(tmp_path):
    import_files(shared("cases/inputs/closed-fonds.txt"))
    assert run("export", "--to", "marc", "-o", tmp_path / "out") == 0
    whole = "$3 Archiv des Turnvereins Hinterwil (TV)"
    assert conditions_in(tmp_path / "out")[900003] == [
        "355 0_ $a Schutzfrist $h 20701231 $b Gilt für: Vorstand (TV 1)",
        f"506 __ {whole} $a Der ganze Bestand ist wegen Schimmels nicht benutzbar.",
        f"540 __ {whole} $a Keine Reproduktionen.",
    ]


def test_harvesters_get_the_conditions_from_above():
    store(*archive())
    reply = oai("GetRecord", identifier=identifier(3), metadataPrefix="oai_dc")
    assert "Schimmel [Nachlass Anna Muster (NL 1)]" in texts(reply, "rights")
    assert texts(sru(query="chronik"), "subfield").count("Schimmel") == 1


@pytest.mark.parametrize("form", ["ead", "html"])
def test_the_finding_aid_of_a_part_states_the_conditions_above_it(form, client):
    store(*archive())
    written = client.get(f"/records/000000004/export/{form}").getvalue().decode()
    for words in "Schimmel", "Keine Reproduktionen", "2070", ": Nachlass Anna Muster (NL 1)":
        assert words in written
    assert "Quellbach" not in written


def test_a_box_list_shows_the_embargo_from_above_beside_a_files_own():
    store(*archive()[:2], dossier("355 0_ $a Sperrfrist $h 2030", number=3, parent=2))
    aid = FindingAidLoader(Export.of_subtree(PUBLIC, record(1)), PUBLIC).of(record(1))
    (folder,) = compose(aid, "boxlist").shelves[0].entries
    assert folder.restriction == "Sperrfrist bis 2030; Schutzfrist bis 2070"


@pytest.fixture
def harvester(institution, monkeypatch):
    store(*archive(), series(number=5, parent=1))
    harvester = Harvester(monkeypatch)
    harvester.visit()
    return harvester


def test_datestamps_move_below_a_unit_whose_public_conditions_change(harvester):
    edit(fonds(MOULD, NO_COPIES + " $d Kopist Moosbrugger", number=1))
    assert harvester.visit() == {1}
    edit(fonds(NO_COPIES, number=1))
    assert harvester.visit() == {1, 2, 3, 4, 5}
    edit(fonds(NO_COPIES, "852 __ $a CH $b Testarchiv $c Magazin $d NL 2", number=1))
    assert harvester.visit() == {1, 2, 3, 4, 5}


def test_datestamps_move_below_a_unit_that_gets_other_conditions_by_a_move(harvester):
    edit(dossier(NO_COPIES, number=3, parent=5), reveal=True)
    assert {3, 4} <= harvester.visit()


def test_datestamps_move_below_a_parent_that_arrives(harvester):
    store(fonds(number=11, parent=10), series(number=12, parent=11), dossier(number=13, parent=12))
    harvester.visit()
    store(fonds(NO_COPIES, "351 __ $c Abteilung=Division", number=10))
    assert harvester.visit() == {10, 11, 12, 13}
