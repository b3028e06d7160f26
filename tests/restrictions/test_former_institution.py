"""Work for an institution is withheld from a cataloguer who has left it, until they return."""

from importlib import import_module

import pytest
from django.apps import apps

from records.batches.models import Batch
from records.cataloguing.institutions import merge_institutions
from records.editor.models import Draft, RecordTemplate
from records.imports.models import Upload
from records.jobs.models import Job
from records.jobs.queue import run_pending
from records.models import Record
from tests.batches.pages import applied, last_change
from tests.editor.pages import Editing
from tests.imports.test_upload_page import upload, written
from tests.restrictions.days import HIDE
from tests.samples import dossier, fonds
from tests.store import edit, record, store

EDIT = "/records/000000001/edit/"
LISTS = "/drafts/", "/imports/", "/batches/", "/jobs/", "/journal/", "/deliveries/"
ELSEWHERE = "852 __ $a CH $b Anderes Archiv $c Keller $d X 1"


@pytest.fixture
def carla(cataloguer, client_of):
    store(fonds("245 __ $a Intimum", HIDE, number=1))
    return client_of(cataloguer)


@pytest.fixture
def move(cataloguer, stranger):
    """Moves Carla to the other archive, or to the institutions given."""
    return lambda *to: cataloguer.institutions.set(to or stranger.institutions.all())


@pytest.fixture
def work(carla):
    """The addresses of one piece of Carla's work of each kind."""
    step = {"action": "replace", "spot": "245 $a", "find": "Intimum", "text": "Intimum 2"}
    batch = applied(carla, step).request["PATH_INFO"]
    undo = carla.post(f"/journal/{last_change()}/undo/").url
    draft = Editing(carla, EDIT).type("245", "a", "Intimum, getippt").ask("draft")["url"]
    content = written(dossier("245 __ $a Intimum", HIDE, number=2))
    uploaded = upload(carla, content, "Intimum.seq").request["PATH_INFO"]
    delivery = carla.post("/deliveries/", {"scope": "all", "format": "marcxml", "staff": "on"}).url
    run_pending()
    like = f"/batches/new/?like={Batch.objects.get().pk}"
    jobs = [f"/jobs/{job.pk}/" for job in Job.objects.filter(user_name="carla")]
    return [
        batch,
        like,
        undo,
        draft,
        uploaded,
        f"{uploaded}report",
        delivery,
        f"{delivery}file",
        *jobs,
    ]


def opening(client, addresses):
    return [address for address in addresses if client.get(address).status_code == 200]


def test_work_is_withheld_after_a_move_and_there_again_after_the_return(
    carla, work, move, institution
):
    assert opening(carla, work) == work
    change = last_change() - 1
    move()
    assert opening(carla, work) == []
    pages = [*LISTS, f"/journal/{change}/", f"/journal/{change}/undo/"]
    assert opening(carla, pages) == pages
    assert [address for address in (*pages, *work) if "Intimum" in carla.get(address).text] == []
    assert all("no longer belong" in carla.get(address).text for address in LISTS[:4])
    move(institution)
    assert opening(carla, work) == work
    assert "Intimum" in carla.get("/journal/").text


def test_withheld_work_can_be_neither_carried_on_nor_discarded(carla, work, move):
    pending = Upload.objects.get()
    move()
    address = pending.get_absolute_url()
    assert carla.post(f"{address}import", {"preview": pending.previewing_id}).status_code == 403
    assert carla.post(f"{address}discard").status_code == 403
    carla.post(f"{Draft.objects.get().get_absolute_url()}discard/")
    assert (Upload.objects.get().importing, Draft.objects.count()) == (None, 1)


def test_a_job_that_was_waiting_does_not_run_for_the_new_institution(carla, move):
    page = upload(carla, written(fonds(ELSEWHERE, number=2), fonds(number=3)))
    carla.post(f"{page.request['PATH_INFO']}import", {"preview": page.context["job"].pk})
    move()
    run_pending()
    assert "has left its institution" in Upload.objects.get().importing.error
    assert Record.objects.count() == 1


@pytest.mark.parametrize("dropped", [(), ("institutions",)], ids=["today", "first release"])
def test_typing_that_the_browser_hands_in_after_the_move_waits_for_the_return(
    carla, move, institution, dropped
):
    editing = Editing(carla, EDIT).type("245", "a", "Intimum, spät")
    editing.controls = [control for control in editing.controls if control[0] not in dropped]
    move()
    address = editing.ask("draft")["url"]
    editing.ask("templates", name="Mitgenommen")
    for response in (editing.submit(), carla.get(address), carla.get("/drafts/")):
        assert "no longer belong" in response.text
        assert "Intimum" not in response.text
    assert not RecordTemplate.objects.filter(name="Mitgenommen").exists()
    move(institution)
    assert (Editing(carla, address).save(), record(1).title) == (1, "Intimum, spät")


def test_a_draft_stays_open_when_its_author_leaves_some_other_institution(
    carla, move, institution, stranger
):
    move(institution, stranger.institutions.get())
    address = Editing(carla, EDIT).type("245", "a", "Getippt").ask("draft")["url"]
    move(institution)
    assert Editing(carla, address).save() == 1


def test_an_administrators_preview_of_a_cataloguers_upload_is_not_shown_to_them(
    carla, stranger, administrator, client_of
):
    store(fonds(ELSEWHERE, "597 __ $a Geheimnis", number=7))
    address = upload(carla, written(fonds(ELSEWHERE, number=7))).request["PATH_INFO"]
    assert (
        "Geheimnis" in client_of(administrator).post(address, {"replace": "on"}, follow=True).text
    )
    assert "Geheimnis" not in carla.get(address).text
    assert carla.get(f"{address}report").status_code == 403


def test_work_follows_a_merge_of_institutions(carla, move, institution, stranger):
    other = stranger.institutions.get()
    move(institution, other)
    address = upload(carla, written(fonds(number=2))).request["PATH_INFO"]
    merge_institutions(other, [institution])
    assert list(Upload.objects.get().institutions.all()) == [other]
    assert carla.get(address).status_code == 200


def test_work_of_the_first_release_is_assigned_by_what_it_concerns(carla, work, move, institution):
    for model in (Batch, Draft, Job, Upload):
        model.institutions.through.objects.all().delete()
    move()
    import_module("records.jobs.migrations.0003_fill_staff_work").fill(apps, None)
    assert opening(carla, work) == []
    move(institution)
    assert opening(carla, work) == work


def test_a_draft_of_the_first_release_outlasts_its_record_being_given_away(carla, stranger):
    address = Editing(carla, EDIT).type("245", "a", "Getippt").ask("draft")["url"]
    Draft.institutions.through.objects.all().delete()
    edit(fonds(ELSEWHERE, number=1))
    import_module("records.jobs.migrations.0003_fill_staff_work").fill(apps, None)
    assert "Getippt" in carla.get(address).text
