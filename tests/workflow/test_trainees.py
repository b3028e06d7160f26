"""A trainee writes drafts and nothing else, by whatever way."""

import io
from datetime import date

import pytest
from django.contrib.auth.models import User

from archival.arranging import operations as arranging
from archival.embargoes.releasing import release
from archival.workflow.operations import hand_in, publish, send_back
from records.access import SYSTEM, viewer_of
from records.cataloguing.importing import Import, Sources
from records.cataloguing.institutions import merge_institutions
from records.cataloguing.refusals import Forbidden
from records.cataloguing.undoing import Obstacle, undo
from records.cataloguing.writing import Edit, save, writing
from records.files import aleph
from records.format import levels
from records.format.status import with_work_status
from records.models import ChangeSet, Record, Revision
from tests.arranging.made import unit
from tests.batches.pages import BASEL, previewed, words
from tests.samples import dossier, fonds, series
from tests.store import edit, public_numbers, record, run, store
from tests.workflow.made import DRAFT, REVIEW, statuses


@pytest.fixture
def tina(trainee):
    store(
        fonds("245 __ $a Basle", "355 0_ $a Schutzfrist $h 2001", number=1),
        unit(2, 1, 1),
        unit(3, 1, 1),
        unit(4, 1, 2, DRAFT, make=series, title="Basle"),
        unit(5, 4, 1, DRAFT),
        unit(6, 1, 3, DRAFT, "355 0_ $a Sperrfrist $h 2090", make=series),
        unit(7, 6, 1),
    )
    return viewer_of(trainee)


def withdraw(viewer, number):
    with writing(viewer, "undo") as write:
        write.withdraw([number])


def test_a_trainee_neither_publishes_nor_changes_what_is_published(tina):
    hand_in(tina, 5)
    revisions, plain = Revision.objects.count(), with_work_status(record(4).description, "")
    without_embargo = record(6).description.with_fields(
        field for field in record(6).description if field.tag != "355"
    )
    attempts = {
        "edit": lambda: edit(dossier(number=2, parent=1), tina),
        "make a draft of it": lambda: edit(with_work_status(record(2).description, "draft"), tina),
        "edit one that a draft hides": lambda: edit(dossier(number=7, parent=6), tina),
        "lift its embargo from above": lambda: edit(without_embargo, tina),
        "remove the mark": lambda: edit(plain, tina, reveal=True),
        "publish": lambda: publish(tina, 4, reveal=True),
        "send back": lambda: send_back(tina, 5, "Nein"),
        "delete": lambda: arranging.delete(tina, 2),
        "delete with a draft": lambda: arranging.delete(tina, 6, "delete"),
        "move": lambda: arranging.move(tina, [2], 4),
        "renumber siblings": lambda: arranging.move(tina, [5], 2, "after"),
        "insert": lambda: arranging.insert_level(tina, [2], "Neu", levels.BY_NAME["series"]),
        "release": lambda: release(tina, Record.objects.all(), date(2026, 1, 1)),
        "withdraw": lambda: withdraw(tina, 2),
    }
    allowed = []
    for name, attempt in attempts.items():
        try:
            attempt()
        except Forbidden:
            continue
        allowed.append(name)
    assert (allowed, Revision.objects.count()) == ([], revisions)


def test_a_trainee_makes_changes_moves_and_deletes_drafts(tina):
    made = save(tina, Edit(dossier(REVIEW, parent=1)))
    assert made.work_status == "draft"
    edit(dossier("500 __ $a Neu", number=made.number, parent=1), tina)
    arranging.move(tina, [5], 1, reveal=True)
    undo(tina, arranging.delete(tina, 5).change_set)
    assert (statuses().keys(), public_numbers()) == ({4, 5, 6, made.number}, [1, 2, 3])


@pytest.mark.parametrize("chunk_size", [1000, 0], ids=["small", "large"])
def test_a_trainee_undoes_only_what_concerns_drafts(tina, monkeypatch, chunk_size):
    published = publish(SYSTEM, 4, reveal=True).change_set
    monkeypatch.setattr("records.cataloguing.undoing.run.is_large", lambda _: not chunk_size)
    left = undo(tina, published, reveal=True).left
    assert left == {4: Obstacle.PUBLISHED, 5: Obstacle.PUBLISHED}
    made = save(tina, Edit(dossier(parent=1))).number
    assert undo(tina, ChangeSet.objects.latest("pk")).left == {}
    assert (record(made).state, public_numbers()) == ("deleted", [1, 2, 3, 4, 5])


def test_a_trainees_import_and_batch_stop_at_what_is_published(tina, trainee, client_of, tmp_path):
    brought = [dossier("500 __ $a Neu", number=number, parent=1) for number in (2, 5, 10)]
    (path := tmp_path / "neu.seq").write_bytes(b"".join(aleph.write(brought, print)))
    report = Import(tina, replace=True).run(Sources([path]))
    assert (report.created, report.refused, report.revealed) == (1, 1, 0)
    assert [bool(record(number).description.all("500")) for number in (2, 5)] == [False, True]
    assert (statuses().keys(), public_numbers()) == ({4, 5, 6, 10}, [1, 2, 3])

    client = client_of(trainee)
    address = previewed(client, BASEL)
    assert "which is published" in words(client.get(f"{address}?list=refused"))
    client.post(f"{address}apply")
    assert (record(1).title, record(4).title) == ("Basle", "Basel")


def test_pages_offer_a_trainee_only_what_is_allowed_and_say_why(tina, trainee, client_of):
    client = client_of(trainee)
    published, draft = (client.get(f"/records/00000000{number}/").text for number in (2, 4))
    for step in ("edit", "delete", "embargo"):
        assert f"/records/000000002/{step}/" not in published
        assert f"/records/000000004/{step}/" in draft
    assert "As a trainee you can add drafts below it" in published
    assert ("/hand-in/" in draft, "/publish/" in draft) == (True, False)
    assert "As a trainee you can change only drafts" in client.get("/records/000000002/edit/").text
    assert "Lift all" not in client.get("/embargoes/").text


def test_the_role_is_given_for_each_institution(stranger, institution, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.StringIO("ein langes Kennwort\n"))
    assert run("adduser", "theo", "--trainee") == 2
    assert run("adduser", "theo", "--trainee", "--institution", "Testarchiv") == 0
    theo, other = User.objects.get(username="theo"), stranger.institutions.get()
    assert list(institution.cataloguers.all()) == []
    other.cataloguers.add(theo)
    elsewhere = fonds("852 __ $a CH $b Anderes Archiv $c Magazin $d NL 1")
    made = [save(viewer_of(theo), Edit(each)).is_public for each in (fonds(), elsewhere)]
    assert made == [False, True]
    merge_institutions(other, [institution])
    assert (viewer_of(theo).institutions, viewer_of(theo).trainee_of) == ({other.pk}, set())


def test_the_admin_gives_one_role_in_an_institution(administrator, cataloguer, client_of):
    client, key = client_of(administrator), cataloguer.institutions.get().pk
    address = f"/admin/auth/user/{cataloguer.pk}/change/"
    form = {"username": "carla", "is_active": "on", "trainee_institutions": [key]}
    assert "either cataloguer or" in client.post(address, form | {"institutions": [key]}).text
    client.post(address, form)
    assert viewer_of(cataloguer).trainee_of == {key}
