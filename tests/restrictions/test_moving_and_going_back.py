"""Protection outlasts moves, restored versions and undos, unless the user says otherwise."""

from types import SimpleNamespace
from uuid import uuid4

import pytest

from archival.arranging.operations import delete, insert_level, move
from records.access import SYSTEM
from records.cataloguing.importing import Import, Sources
from records.cataloguing.undoing import undo
from records.files import aleph
from records.format import levels
from records.models import ChangeSet, ProtectionChange
from tests.batches.pages import applied, last_change
from tests.editor.pages import Editing, lines
from tests.restrictions.days import HIDE, hidden_until, listed, public_from, tick, usable_from
from tests.samples import dossier, fonds, series
from tests.store import edit, public_numbers, record, run, store

RESTRICTED = "355 0_ $a Schutzfrist $h 2090"
CLOSED = "355 0_ $a Sperrfrist $h 2090"


@pytest.fixture
def carla(cataloguer, client_of):
    yield client_of(cataloguer)
    assert run("verify") == 0


def imported(tmp_path, *descriptions, **options):
    path = tmp_path / "records.seq"
    path.write_bytes(b"".join(aleph.write(descriptions, print)))
    return Import(SYSTEM, **options).run(Sources([path]))


def in_the_tree(client, _tmp_path):
    data = {"units": 2, "target": 9, "position": "into"}
    assert client.post("/arrange/move/", data).json()["done"]


def in_the_editor(client, _tmp_path):
    Editing(client, "/records/000000002/edit/").type("490", "w", "9").save()


def by_batch(client, _tmp_path):
    step = {"action": "set", "spot": "490 $w", "text": "9"}
    applied(client, step, source="numbers", numbers="2")


def by_sheet(client, tmp_path):
    text = client.get("/records/000000002/export/csv?staff=1").getvalue().decode()
    (tmp_path / "moved.csv").write_text(text.replace("000000001", "000000009"))
    Import(SYSTEM).run(Sources([tmp_path / "moved.csv"]))


def by_import(_client, tmp_path):
    stored = record(2).description
    link = stored.first("490")
    moved = [link.with_subfield("w", "9") if field is link else field for field in stored]
    imported(tmp_path, stored.with_fields(moved), replace=True)


@pytest.fixture(params=[in_the_tree, in_the_editor, by_batch, by_sheet, by_import])
def moved(request, carla, tmp_path):
    """File 2, with file 3 below it, goes from fonds 1 to fonds 9. Each has the given lines."""

    def go(old=(), own=(), new=()):
        store(
            fonds(*old, number=1),
            series(*own, number=2, parent=1),
            dossier(number=3, parent=2),
            fonds(*new, number=9),
        )
        request.param(carla, tmp_path)
        assert record(2).node.parent_id == 9
        assert lines(3, "355", "909") == []

    return go


def test_an_ended_embargo_of_its_own_does_not_release_a_moved_unit(moved):
    moved(old=hidden_until(2090), own=["355 5_ $a Sperrfrist $h 2020"])
    assert public_from(2) == public_from(3) == 2091


def test_a_unit_that_was_hidden_without_end_stays_so_despite_an_end_of_its_own(moved):
    moved(old=[HIDE], own=hidden_until(2020))
    assert public_from(3) is None


def test_a_place_that_is_hidden_for_less_long_does_not_shorten_the_hiding(moved):
    moved(old=hidden_until(2090), new=hidden_until(2027))
    assert public_from(3) == 2091


def test_a_place_that_is_protected_as_long_needs_no_entry(moved):
    moved(old=[*hidden_until(2030), RESTRICTED], new=[*hidden_until(2090), CLOSED])
    assert lines(2, "355", "909") == []


def test_a_moved_unit_stays_restricted(moved):
    moved(old=[RESTRICTED])
    assert lines(2, "355") == [RESTRICTED]
    assert lines(2, "852")[0].endswith("$e Benutzung eingeschränkt")
    assert (public_from(3), usable_from(3)) == (2026, 2091)


def test_closed_documents_do_not_become_usable_on_request(moved):
    moved(old=[CLOSED], new=[RESTRICTED])
    assert lines(2, "355") == [CLOSED]


def test_the_tree_shows_the_list_and_takes_the_tick_for_that_list_only(carla):
    store(fonds(HIDE, number=1), series(number=2, parent=1), dossier(number=3, parent=2))
    store(fonds(number=9))

    def ask(**more):
        data = {"units": 2, "target": 9, "position": "into", **more}
        return carla.post("/arrange/move/", data).json()

    shown = SimpleNamespace(text=ask(reveal="ask")["falls"])
    assert (
        "Korrespondenz NL 1 · 1 unit below hidden without end → public" in listed(shown)["reveal"]
    )
    store(dossier(number=4, parent=2))
    again = SimpleNamespace(text=ask(**tick(shown))["falls"])
    assert public_numbers() == [9]
    assert "1 unit is public now" in ask(**tick(again))["message"]
    assert public_numbers() == [2, 3, 4, 9]
    assert "by the word of carla" in listed(carla.get(f"/journal/{last_change()}/"))[""]


def test_a_move_into_a_hidden_unit_is_announced(carla):
    store(fonds(number=1), dossier(number=2, parent=1), fonds(HIDE, number=9))
    answer = carla.post("/arrange/move/", {"units": 2, "target": 9, "position": "into"}).json()
    assert "1 unit has left the public" in answer["message"]


@pytest.mark.parametrize("ticked", [False, True])
def test_dissolving_a_level_lists_what_it_protected(carla, ticked):
    store(fonds(number=1), series(CLOSED, number=2, parent=1), dossier(number=3, parent=2))
    page = carla.get("/records/000000002/delete/")
    assert "closed until" in listed(page)["reveal"]
    data = {"children": "keep", "below": 1, "token": uuid4(), **(tick(page) if ticked else {})}
    assert carla.post("/records/000000002/delete/", data).status_code == 302
    assert usable_from(3) == (2026 if ticked else 2091)


def test_a_new_level_within_a_protected_unit_needs_no_entries(carla):
    store(fonds(HIDE, CLOSED, number=1), dossier(number=2, parent=1))
    insert_level(SYSTEM, [2], "Akten", levels.BY_NAME["series"])
    assert not ProtectionChange.objects.exists()


def restored(client, number, version, ticked=False):
    address = f"/records/{number:09}/history/{version}/"
    page = client.get(address)
    data = {"token": uuid4(), "seen": record(number).version, "with_below": "on"}
    assert client.post(address, data | (tick(page) if ticked else {})).status_code == 302
    return listed(page)


@pytest.mark.parametrize(("ticked", "year"), [(False, None), (True, 2031)])
def test_a_public_first_version_stays_hidden_without_end(carla, ticked, year):
    store(fonds(number=1), dossier(number=2, parent=1))
    edit(dossier(HIDE, number=2, parent=1))
    edit(fonds(*hidden_until(2030), number=1))
    assert "hidden without end → hidden until" in restored(carla, 2, 1, ticked)["reveal"]
    assert public_from(2) == year


@pytest.mark.parametrize(("ticked", "year"), [(False, 2091), (True, 2026)])
def test_an_extended_embargo_outlasts_the_earlier_version(carla, ticked, year):
    store(fonds(*hidden_until(2020), "355 0_ $a Schutzfrist $h 2020", number=1))
    notice = "852 __ $a CH $b Testarchiv $c Magazin $d NL 1 $e Nur mit Bewilligung der Erben"
    edit(fonds(*hidden_until(2090), RESTRICTED, notice, number=1))
    restored(carla, 1, 1, ticked)
    assert (public_from(1), usable_from(1)) == (year, year)
    assert (notice in lines(1, "852")) != ticked


@pytest.mark.parametrize(("ticked", "year"), [(False, 2091), (True, 2026)])
def test_a_deleted_unit_comes_back_as_protected_as_it_was(carla, ticked, year):
    store(
        fonds(*hidden_until(2090), number=1),
        series(number=2, parent=1),
        dossier(number=3, parent=2),
    )
    delete(SYSTEM, 2, "delete")
    edit(fonds(number=1))
    assert "1 unit below" in restored(carla, 2, 2, ticked)["reveal"]
    assert (public_from(3), lines(3, "909")) == (year, [])


@pytest.mark.parametrize(
    ("name", "public"), [(None, []), ("reopen", [1, 2]), ("reveal", [1, 2, 4, 5])]
)
def test_undoing_a_hiding_names_what_has_come_since(carla, name, public):
    store(fonds(number=1), dossier(number=2, parent=1))
    store(fonds(HIDE, number=3), dossier("245 __ $a Personalakte", number=4, parent=3))
    edit(fonds(HIDE, number=1))
    address = f"/journal/{last_change()}/undo/"
    move(SYSTEM, [4], 1)
    store(dossier("245 __ $a Krankenakte", number=5, parent=1))
    page = carla.get(address)
    assert "Nachlass Anna Muster" in listed(page)["reopen"]
    assert all(title in listed(page)["reveal"] for title in ("Personalakte", "Krankenakte"))
    result = carla.post(
        address, {"token": uuid4(), **(tick(page, name) if name else {})}, follow=True
    )
    assert public_numbers() == public
    assert ("keep their protection" in result.text) == (name != "reveal")
    assert ChangeSet.objects.filter(undone_by__isnull=False).exists() == bool(name)
    assert carla.get(f"/journal/{last_change()}/").status_code == 200


@pytest.mark.parametrize("rounds", [1, 2])
def test_an_orphan_is_public_as_before_when_its_parents_import_is_undone(carla, tmp_path, rounds):
    store(dossier(number=2, parent=1))
    for _ in range(rounds):
        undo(SYSTEM, imported(tmp_path, fonds(number=1)).change_set)
    assert (public_numbers(), lines(2, "909")) == ([2], [])


@pytest.mark.parametrize(("reopen", "year"), [(False, 2091), (True, 2026)])
def test_an_orphan_that_its_parent_has_hidden_needs_the_word(carla, tmp_path, reopen, year):
    store(dossier(number=2, parent=1))
    report = imported(tmp_path, fonds(*hidden_until(2090), number=1))
    assert report.findings["warning", "left-public"] == 1
    undo(SYSTEM, ChangeSet.objects.latest("pk"), reopen=reopen)
    assert public_from(2) == year


def test_a_records_history_does_not_name_another_institutions_hidden_unit(carla):
    foreign = "852 __ $a CH $b Anderes Archiv $c Keller $d X 1"
    store(fonds(HIDE, foreign, "245 __ $a Fall Quastenbein", number=1))
    store(dossier(foreign, number=2), dossier(number=3))
    move(SYSTEM, [2, 3], 1)
    assert "Quastenbein" in ChangeSet.objects.latest("pk").note
    assert "Quastenbein" not in carla.get("/records/000000003/history/").text


def test_another_systems_mark_hides_and_frees_a_stored_unit(carla, tmp_path):
    store(fonds(number=1), dossier(number=2, parent=1))
    imported(tmp_path, fonds("900 __ $f HANhide_this", number=1), replace=True)
    assert public_numbers() == []
    imported(tmp_path, fonds(number=1), replace=True)
    assert public_numbers() == [1, 2]
