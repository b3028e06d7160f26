from unittest.mock import patch

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from records.access import SYSTEM
from records.cataloguing.undoing import run as undoing
from records.cataloguing.writing import Edit, save
from records.history.journal import views
from records.jobs.queue import run_pending
from records.jobs.running import Run
from records.models import ChangeSet
from tests.batches.pages import BASEL, applied, but_for_cat, last_change, title, words
from tests.samples import dossier
from tests.store import edit, public_numbers, record, store


def retitled(text, **options):
    edit(dossier(f"245 __ $a {text}", number=3, parent=2), **options)
    return last_change()


def undone(client, change, **inputs):
    return client.post(f"/journal/{change}/undo/", inputs, follow=True)


def test_every_kind_of_change_set_is_listed_and_can_be_undone(carla):
    for kind in ChangeSet.Kind:
        change = retitled(kind.value, kind=kind)
        assert f"{kind.label} {change}" in words(carla.get("/journal/", {"kind": kind.value}))
        assert "The change has been undone." in words(undone(carla, change))
        assert title(3) == "Briefe aus Basle"


def test_a_change_set_shows_what_it_changed_even_after_later_edits(carla):
    change = retitled("Briefe aus Bern")
    retitled("Briefe aus Chur")
    page = carla.get(f"/journal/{change}/").text
    assert "<del>Basle</del>" in page
    assert "<ins>Bern</ins>" in page


def test_an_undo_names_and_keeps_the_records_that_were_changed_since(carla):
    before = but_for_cat(4, 5)
    applied(carla, BASEL)
    batch = last_change()
    retitled("Karten aus Basel")
    preview = words(carla.get(f"/journal/{batch}/undo/"))
    assert "2 records get their earlier fields back." in preview
    assert "Karten aus Basel 000000003 · NL 1 It has been changed since." in preview
    assert title(4) == "Fotos aus Basel"
    result = words(undone(carla, batch))
    assert "undone in part" in result
    assert "000000003" in result
    assert (title(3), but_for_cat(4, 5)) == ("Karten aus Basel", before)


def test_an_undo_can_be_undone(carla):
    change = retitled("Karten")
    undone(carla, change)
    assert "undone" in words(carla.get(f"/journal/{change}/"))
    undone(carla, last_change())
    assert title(3) == "Karten"
    assert "undone" not in words(carla.get(f"/journal/{change}/"))


def test_undoing_a_deletion_brings_the_record_back_and_an_import_takes_it_away(carla):
    store(dossier(number=6, parent=2))
    imported = last_change()
    save(SYSTEM, Edit.deleting(record(6)), "delete")
    assert "1 deleted record comes back." in words(carla.get(f"/journal/{last_change()}/undo/"))
    undone(carla, last_change())
    assert 6 in public_numbers()
    undone(carla, imported)
    assert record(6).state == "deleted"


def test_nothing_of_another_institution_is_shown_or_undone(carla, client_of, administrator):
    applied(client_of(administrator), BASEL, note="Auch Intimum")
    shared = last_change()
    pages = [carla.get(a) for a in ("/journal/", f"/journal/{shared}/", f"/journal/{shared}/undo/")]
    pages += [carla.get("/journal/", {"record": 9}), undone(carla, shared)]
    for page in pages:
        assert page.status_code == 200
        assert "Intimum" not in page.text
        assert "000000009" not in page.text
    assert "No change fits" in words(pages[3])
    assert (title(5), title(9)) == ("Verein Basle", "Intimum aus Basel")


def test_a_change_of_another_institution_alone_does_not_exist(carla, client_of, stranger):
    change, sven = retitled("Karten"), client_of(stranger)
    assert f"/journal/{change}/" not in sven.get("/journal/").text
    assert sven.get(f"/journal/{change}/").status_code == undone(sven, change).status_code == 404


def test_a_large_undo_and_its_preview_run_in_the_background(carla):
    before = but_for_cat(3, 4, 5)
    applied(carla, BASEL)
    address = f"/journal/{last_change()}/undo/"
    with patch.object(undoing, "CHUNK_SIZE", 1), patch.object(views, "FOREGROUND_LIMIT", 1):
        preview = carla.get(address).url
        run_pending()
        assert "3 records get their earlier fields back." in words(carla.get(preview))
        result = carla.post(address).url
        assert "Waiting for its turn" in words(carla.get(result))
        run_pending()
    assert "The change has been undone." in words(carla.get(result))
    assert but_for_cat(3, 4, 5) == before


def test_two_people_do_not_undo_the_same_change_at_once(carla, client_of, administrator):
    applied(carla, BASEL)
    address = f"/journal/{last_change()}/undo/"
    with patch.object(undoing, "CHUNK_SIZE", 1):
        waiting = carla.post(address).url
        dying = patch.object(Run, "progress", side_effect=[None, None, SystemExit])
        with dying, pytest.raises(SystemExit):
            run_pending()
    assert client_of(administrator).post(address).status_code == 409
    assert carla.post(address).url == waiting


def test_a_batch_is_named_by_its_steps_and_says_that_it_was_undone(carla):
    address = applied(carla, BASEL).request["PATH_INFO"]
    assert "In 245 $a, replace “Basle” with “Basel”" in words(carla.get("/journal/"))
    undone(carla, last_change())
    assert "3 records were changed. undone" in words(carla.get(address))
    assert "carla Undone" in words(carla.get("/batches/"))


@pytest.mark.parametrize(("back", "goes"), [("/batches/", True), ("//example.org/", False)])
def test_an_undo_leads_back_only_to_this_site(carla, back, goes):
    response = carla.post(f"/journal/{retitled('Karten')}/undo/", {"next": back})
    assert (response.url == back) == goes


@pytest.mark.parametrize(
    ("filters", "found"),
    [
        ({"record": "000000003", "start": "0001-01-01", "end": "9999-12-31"}, True),
        ({"record": "4"}, False),
        ({"user": "carla"}, False),
        ({"end": "2001-01-01"}, False),
        ({"record": "drei"}, False),
    ],
)
def test_the_journal_can_be_filtered(carla, filters, found):
    change = retitled("Karten")
    assert (f"/journal/{change}/" in carla.get("/journal/", filters).text) == found


def test_the_journal_makes_no_query_per_line(carla):
    def queries():
        with CaptureQueriesContext(connection) as made:
            carla.get("/journal/")
        return len(made)

    few = queries()
    for number in range(5):
        retitled(f"Karten {number}")
    assert queries() == few
