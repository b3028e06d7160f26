"""A duplicate and an orphaned draft keep their source's protection, and the editor says so."""

import re

import pytest
from lxml import html

from records.access import SYSTEM, viewer_of
from records.cataloguing.writing import Edit, save
from records.editor.page import EditorPage
from records.editor.protection import preview_of
from records.editor.worksheet import Worksheet
from records.models import ProtectionChange
from tests.batches.pages import words
from tests.editor.pages import Editing, lines
from tests.restrictions.days import HIDE, hidden_until, public_from, usable_from
from tests.samples import dossier, fonds, series
from tests.store import edit, public_numbers, record, store

ELSEWHERE = "852 __ $a CH $b Anderes Archiv $c Keller $d X 1"
COPY, EDIT = "/records/new/?copy=000000002", "/records/000000002/edit/"


@pytest.fixture
def carla(cataloguer, client_of):
    return client_of(cataloguer)


def panel(editing, **more):
    """The words of the lists in the side panel, and their tick as it would be sent."""
    shown = html.fromstring(f"<div>{editing.ask('check', **more)['protection']}</div>")
    ticks = {box.name: box.get("value") for box in shown.xpath(".//input")}
    return " ".join(shown.text_content().split()), ticks


def saved(editing, **more):
    """The number of the saved record, and the words of the next page."""
    number = editing.save(**more)
    return number, " ".join(
        html.fromstring(editing.client.get("/drafts/").text).text_content().split()
    )


def without(*tags):
    return lambda text: "\n".join(line for line in text.split("\n") if line[:3] not in tags)


def hide_and_delete():
    edit(dossier(HIDE, number=2, parent=1))
    save(SYSTEM, Edit.deleting(record(2)))


def hide_and_give_away():
    edit(dossier(HIDE, ELSEWHERE, number=2, parent=1))


@pytest.fixture
def closed_fonds(institution):
    store(
        fonds(*hidden_until(2090), "355 0_ $a Schutzfrist $h 2090", number=1),
        dossier("355 5_ $a Sperrfrist $h 2020", number=2, parent=1),
        fonds(number=9),
    )


@pytest.mark.parametrize(
    "dropped", [(), ("source", "source_version", "has_source", "institutions")]
)
def test_a_duplicate_in_an_open_fonds_is_protected_as_long_as_its_original(
    carla, closed_fonds, dropped
):
    editing = Editing(carla, COPY).type("490", "w", "9")
    editing.controls = [control for control in editing.controls if control[0] not in dropped]
    number, told = saved(editing)
    assert (public_from(number), usable_from(number)) == (2091, 2091)
    assert re.search(r"hidden until \S*2090", told)
    assert "made from record 000000002" in told


def test_a_duplicate_beside_its_original_needs_no_fields_of_its_own(carla, closed_fonds):
    number = Editing(carla, COPY).save()
    assert (lines(number, "909"), public_numbers()) == ([], [9])


def test_the_draft_of_a_duplicate_remembers_the_original(carla, closed_fonds):
    address = Editing(carla, COPY).type("490", "w", "9").ask("draft")["url"]
    assert public_from(Editing(carla, address).save()) == 2091


def test_the_tick_frees_a_duplicate(carla, closed_fonds):
    editing = Editing(carla, COPY).type("490", "w", "9")
    _, tick = panel(editing)
    assert editing.ask("check")["concealed"]
    assert not editing.ask("check", **tick)["concealed"]
    assert editing.save(**tick) in public_numbers()


def test_removing_the_hiding_that_a_duplicate_showed_is_the_users_word(carla):
    store(dossier(HIDE, number=2))
    assert Editing(carla, COPY).retype(without("909")).save() in public_numbers()


@pytest.mark.parametrize("meanwhile", [hide_and_delete, hide_and_give_away])
@pytest.mark.parametrize("parent", ["1", "9"])
@pytest.mark.parametrize("way", ["resumed", "still open", "still open, without a draft"])
def test_a_draft_whose_record_was_hidden_and_lost_becomes_a_hidden_record(
    carla, stranger, meanwhile, parent, way
):
    store(fonds(number=1), dossier(number=2, parent=1), fonds(number=9))
    editing = Editing(carla, EDIT).type("245", "a", "Viel Arbeit").type("490", "w", parent)
    address = "" if "without" in way else editing.ask("draft")["url"]
    meanwhile()
    editing = Editing(carla, address) if way == "resumed" else editing.refused()
    assert "hidden without end" in editing.words
    number, told = saved(editing)
    assert (record(number).title, public_from(number)) == ("Viel Arbeit", None)
    assert "Its protection: hidden without end. It was made from" in told


def test_a_draft_whose_record_was_only_deleted_becomes_a_public_record(carla):
    store(fonds(number=1), dossier(number=2, parent=1))
    address = Editing(carla, EDIT).type("245", "a", "Viel Arbeit").ask("draft")["url"]
    save(SYSTEM, Edit.deleting(record(2)))
    assert Editing(carla, address).save() in public_numbers()


def test_another_institutions_hidden_record_answers_as_a_missing_one(carla, stranger):
    store(dossier(number=2), fonds(ELSEWHERE, *hidden_until(2090), number=7))
    as_source = [panel(Editing(carla, COPY).set("source", number)) for number in "78"]
    assert as_source[0] == as_source[1]
    assert "2090" not in as_source[0][0]
    as_parent = Editing(carla, EDIT).retype(lambda text: f"{text}\n490 __ $a X $w 7")
    assert panel(as_parent) == ("", {})


def test_lifting_a_hiding_is_listed_while_typing_and_needs_no_tick(carla):
    store(fonds(number=1), series(HIDE, number=2, parent=1), dossier(number=3, parent=2))
    editing = Editing(carla, EDIT)
    assert panel(editing) == ("", {})
    shown, ticks = panel(editing.retype(without("909")))
    assert "1 unit below hidden without end → public" in shown
    assert ticks == {}
    editing.save()
    assert public_numbers() == [1, 2, 3]


def test_leaving_the_public_is_said_before_and_after_saving(carla):
    store(fonds(number=1), dossier(number=2, parent=1), fonds(HIDE, number=9))
    editing = Editing(carla, EDIT).type("490", "w", "9")
    assert "would leave the public" in panel(editing)[0]
    assert "1 unit has left the public" in saved(editing)[1]


def test_a_tick_counts_only_for_the_list_that_it_stood_beside(carla, closed_fonds):
    editing = Editing(carla, EDIT).type("490", "w", "9")
    _, tick = panel(editing)
    edit(fonds(HIDE, number=1))
    again = editing.refused(**tick)
    assert "Check the list" in again.words
    again.save(**panel(again)[1])
    assert public_numbers() == [2, 9]
    assert ProtectionChange.objects.filter(record=2, word="tick").exists()


def test_a_tick_outlasts_the_choice_between_two_versions(carla, closed_fonds):
    editing = Editing(carla, EDIT).type("490", "w", "9").type("245", "a", "Meiner")
    edit(dossier("245 __ $a Seiner", "355 5_ $a Sperrfrist $h 2020", number=2, parent=1))
    conflict = editing.submit(**panel(editing)[1])
    assert "Two versions" in words(conflict)
    assert Editing(carla, conflict).save(**{"choice-0": "mine"}) in public_numbers()


def test_typing_that_leaves_protection_alone_asks_the_database_nothing(
    cataloguer, closed_fonds, django_assert_num_queries
):
    stored, viewer = record(2), viewer_of(cataloguer)
    page = EditorPage(Worksheet.of(stored.description), "2012", "form", stored, stored.version)
    with django_assert_num_queries(0):
        assert not preview_of(viewer, page).events
