"""Which records start as drafts, and that nothing but publishing makes one public."""

from datetime import date
from uuid import uuid4

import pytest

from archival.arranging import operations as arranging
from archival.embargoes.watchlists import WATCHLISTS
from archival.workflow.operations import publish
from records.access import SYSTEM, viewer_of
from records.cataloguing.protection_events import ConsentNeeded
from records.cataloguing.undoing import undo
from records.cataloguing.writing import Edit, save
from records.editor.next_record import sibling_after
from records.format import levels
from records.format.status import with_work_status
from records.history.restoring import restore
from records.models import ChangeSet, Institution, Record
from tests.editor.pages import Editing, lines
from tests.harvest.asking import commit, error, identifier, numbers, oai
from tests.restrictions.days import HIDE, hidden_until, listed, public_from
from tests.samples import dossier, fonds, series
from tests.store import edit, public_numbers, record, store
from tests.workflow.made import DRAFT, REVIEW, statuses

pytestmark = pytest.mark.django_db


def test_the_institution_chooses_whether_new_records_start_as_drafts(cataloguer, client_of):
    viewer = viewer_of(cataloguer)
    store(fonds(number=1), dossier(number=2, parent=1))
    assert save(viewer, Edit(dossier(parent=1))).is_public
    Institution.objects.update(starts_drafts=True)
    typed = save(viewer, Edit(dossier(parent=1))).number
    copying = Editing(client_of(cataloguer), "/records/new/?copy=2")
    assert "will be saved as a draft" in copying.words
    copy = copying.save()
    assert copying.save() == copy  # sent again, as after a lost answer
    store(dossier(number=3, parent=1))
    edit(dossier("500 __ $a Neu", number=2, parent=1), viewer)
    assert statuses() == {typed: "draft", copy: "draft"}

    commit()
    assert sorted(numbers(oai("ListIdentifiers", metadataPrefix="oai_dc"))) == public_numbers()
    arranging.delete(viewer, copy)
    commit()
    asked = oai("GetRecord", metadataPrefix="oai_dc", identifier=identifier(copy))
    assert error(asked) == ["idDoesNotExist"]

    inserted = arranging.insert_level(viewer, [2, 3], "Briefe", levels.BY_NAME["series"])
    assert {(event.number, event.kind) for event in inserted.events} == {
        (2, "withdrawn"),
        (3, "withdrawn"),
    }
    publish(viewer, inserted.units[0].number, reveal=True)
    assert {2, 3} <= set(public_numbers())


def test_what_leaves_a_draft_stays_unpublished_and_keeps_its_embargo():
    store(
        fonds(number=1),
        series(DRAFT, number=2, parent=1),
        series(REVIEW, *hidden_until(2030), number=3, parent=1),
        dossier(number=4, parent=2),
        dossier(number=5, parent=3),
        dossier(number=6, parent=2),
        dossier(*hidden_until(2027), number=7, parent=1),
        series(*hidden_until(2090), number=8, parent=1),
        dossier(number=9, parent=8),
    )
    arranging.move(SYSTEM, [4, 5], 1)
    arranging.move(SYSTEM, [9], 2)
    copy = save(SYSTEM, Edit(dossier(parent=1), source=6)).number
    below = save(SYSTEM, Edit(dossier(parent=2))).number
    assert [lines(number, "355", "909") for number in (4, copy, below)] == [[DRAFT]] * 3
    assert public_numbers() == [1]
    assert [f.get("f") for f in sibling_after(record(4)).all("909")] == ["hide_this draft"]

    publish(SYSTEM, 1, reveal=True)
    assert (statuses(), public_numbers()) == ({}, [1, 2, 4, 6, copy, below])
    assert [public_from(number) for number in (3, 5, 7, 9)] == [2031, 2031, 2028, 2091]


def test_only_the_tick_publishes(cataloguer, client_of):
    client = client_of(cataloguer)
    store(
        fonds(number=1),
        series(number=2, parent=1),
        series(DRAFT, HIDE, number=3, parent=1),
        dossier(REVIEW, number=4, parent=3),
    )
    edit(series(DRAFT, number=2, parent=1))
    withdrawal = ChangeSet.objects.latest("pk")
    undo(SYSTEM, withdrawal)
    restore(SYSTEM, 2, 1, seen=record(2).version, token=uuid4(), reveal=False, with_below=False)
    for number in (2, 4):
        edit(with_work_status(record(number).description, ""))
    with pytest.raises(ConsentNeeded):
        publish(SYSTEM, 4, reveal=False)
    assert "Make public now" not in client.get("/records/000000003/embargo/").text
    client.post("/records/000000003/unhide/")
    assert lines(3, "909") == [DRAFT]
    assert (statuses(), public_numbers()) == ({2: "draft", 3: "draft", 4: "review"}, [1])
    today = date(2026, 1, 1)
    assert not any(Record.objects.filter(each.condition(today)) for each in WATCHLISTS.values())

    assert "not published → public" in listed(client.get("/records/000000002/history/1/"))["reveal"]
    undo(SYSTEM, withdrawal, reopen=True)
    assert public_numbers() == [1, 2]
