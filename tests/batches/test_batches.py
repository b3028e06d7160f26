from datetime import timedelta
from unittest.mock import patch

import pytest
from django.utils import timezone
from lxml import html

from records.access import SYSTEM
from records.batches import applying, views
from records.batches.models import Batch
from records.jobs.models import Job
from records.jobs.queue import run_pending, start_job
from records.jobs.running import Run
from records.models import ChangeSet
from tests.batches.pages import BASEL, applied, but_for_cat, form, previewed, title, words
from tests.samples import dossier, manuscript
from tests.store import edit, public_numbers, record, run, store


def corrected():
    return [number for number in (3, 4, 5, 9) if "Basel" in title(number)]


@pytest.fixture
def long_work():
    """Every batch goes to the background, and writes one record in each transaction."""
    with patch.object(views, "FOREGROUND_LIMIT", 0), patch.object(applying, "CHUNK_SIZE", 1):
        yield


def test_the_preview_counts_and_shows_the_changes_and_saves_nothing(carla):
    page = carla.get(previewed(carla, BASEL, source="root", root="1"))
    assert "2 records will be changed, of 4 selected." in words(page)
    assert page.text.count("<ins>Basel</ins>") == 2
    assert corrected() == []


@pytest.mark.parametrize(
    ("selection", "expected"),
    [
        ({"source": "root", "root": "000000002"}, [3, 4]),
        ({"source": "numbers", "numbers": "000000003,\n5; 5"}, [3, 5]),
        ({"source": "search", "q": "WTI=fotos or WTI=verein"}, [4, 5]),
        ({"source": "all"}, [3, 4, 5]),
        ({"conditions": [{"spot": "500", "test": "missing"}]}, [3, 5]),
    ],
)
def test_a_batch_changes_the_selected_records_as_one_change_set(carla, selection, expected):
    page = applied(carla, BASEL, **selection)
    assert f"{len(expected)} records were changed." in words(page)
    assert corrected() == expected
    change_set = ChangeSet.objects.get(kind="batch", finished=True, user_name="carla")
    assert sorted(change_set.revisions.values_list("record", flat=True)) == expected


@pytest.mark.parametrize(
    ("query", "source", "name", "value"),
    [
        ("root=000000002", "root", "root", "000000002"),
        ("q=WTI%3Dfotos", "search", "q", "WTI=fotos"),
        ("numbers=3+4", "numbers", "numbers", "3 4"),
    ],
)
def test_a_link_fills_in_the_selection(carla, query, source, name, value):
    page = html.fromstring(carla.get(f"/batches/new/?{query}").text)
    inputs = page.find_class("batch-form")[0].fields
    assert (inputs["source"], inputs[name].strip()) == (source, value)


def test_the_filters_of_a_search_narrow_the_batch(carla):
    applied(carla, BASEL, source="search", q="basle", carried="q=basle&within=1")
    assert corrected() == [3, 4]


@pytest.mark.parametrize(
    ("steps", "inputs", "complaint"),
    [
        ([BASEL], {"source": "numbers", "numbers": "3 drei"}, "no system numbers: drei"),
        ([BASEL], {"source": "numbers", "numbers": "3 9 77"}, "change: 000000009, 000000077"),
        ([BASEL], {"source": "root", "root": "9"}, "system number of an existing unit"),
        ([BASEL], {"source": "search", "q": "intimum"}, "None of your records"),
        ([BASEL], {"source": "search", "q": "WTI=(basle"}, "bracket"),
        ([BASEL | {"spot": "Tittel"}], {}, "“Tittel” names no field"),
        ([BASEL | {"find": "(", "matching": "pattern"}], {}, "cannot be used"),
        ([BASEL | {"text": "a\0b"}], {}, "Null characters"),
        ([{"action": "remove", "spot": "CAT"}], {}, "kept by the system"),
        ([], {}, "Say what is to be changed"),
    ],
)
def test_a_faulty_form_says_what_to_mend(carla, steps, inputs, complaint):
    page = carla.post("/batches/new/", form(*steps, **inputs))
    assert complaint in words(page)
    assert "Intimum" not in page.text
    assert not Batch.objects.exists()


def test_sending_the_forms_twice_makes_one_batch_and_one_change(carla):
    data = form({"action": "replace", "spot": "245", "find": "Basle", "text": "Basle!"})
    (address,) = {carla.post("/batches/new/", data).url for _ in range(2)}
    for _ in range(2):
        carla.post(f"{address}apply")
    assert title(5) == "Verein Basle!"


def test_a_record_that_would_get_an_error_is_named_and_the_others_are_changed(carla):
    step = {
        "action": "replace",
        "spot": "245",
        "find": "Verein Basle|Briefe",
        "matching": "pattern",
    }
    page = applied(carla, step)
    refused = words(carla.get(page.request["PATH_INFO"], {"list": "refused"}))
    assert "Verein Basle 000000005" in refused
    assert (title(3), title(5)) == ("aus Basle", "Verein Basle")


def test_a_record_saved_after_the_preview_is_left_and_can_be_tried_again(carla):
    address = previewed(carla, BASEL)
    edit(dossier("245 __ $a Karten aus Basle", number=3, parent=2))
    page = carla.post(f"{address}apply", follow=True)
    assert "Changed by someone since the preview 1" in words(page)
    assert title(3) == "Karten aus Basle"
    again = carla.get("/batches/new/", {"like": Batch.objects.get().pk, "only": "stale"})
    carla.post("/batches/new/", _inputs(again), follow=True)
    carla.post(f"{Batch.objects.latest('pk').get_absolute_url()}apply")
    assert title(3) == "Karten aus Basel"


def _inputs(response):
    page = html.fromstring(response.text)
    for blank in page.findall(".//template"):
        blank.drop_tree()
    return dict(page.find_class("batch-form")[0].form_values())


def test_the_preview_warns_before_anything_hidden_becomes_public(carla):
    store(dossier("909 __ $f hide_this", number=6), dossier("597 __ $a Intern", number=7))
    address = previewed(
        carla,
        {"action": "remove", "spot": "909 $f"},
        {"action": "move", "spot": "597", "target": "500"},
    )
    assert "In 2 records this takes away hide_this" in words(carla.get(address))
    assert 6 not in public_numbers()


def test_a_migration_converts_what_is_certain_and_lists_the_rest(carla):
    store(manuscript("909 __ $a c", number=6), manuscript("909 __ $a r", number=7))
    assert "conversion=old-codes" in carla.get("/batches/").text
    page = applied(carla, conversion="old-codes")
    assert record(6).description.first("250").get("a") == "Konzept"
    assert not record(6).description.all("909")
    decide = words(carla.get(page.request["PATH_INFO"], {"list": "questions"}))
    assert "000000007" in decide
    assert "909 $a “r” has several successors" in decide


def test_a_batch_is_its_authors_alone(carla, client_of, stranger):
    address, sven = previewed(carla, BASEL), client_of(stranger)
    assert sven.get(address).status_code == sven.post(f"{address}apply").status_code == 404
    assert address not in sven.get("/batches/").text
    assert corrected() == []


@pytest.mark.parametrize("address", ["/batches/", "/batches/new/", "/journal/", "/quality/"])
def test_the_pages_are_for_staff(carla, client, address):
    assert carla.get(address).status_code == 200
    assert "login" in client.get(address).url


def test_long_work_shows_progress_and_cannot_be_applied_before_its_preview(carla, long_work):
    address = previewed(carla, BASEL)
    assert "Waiting for its turn" in words(carla.post(f"{address}apply", follow=True))
    run_pending()
    assert corrected() == []
    assert "You can close this page" in words(carla.post(f"{address}apply", follow=True))
    run_pending()
    assert "3 records were changed." in words(carla.get(address))


def test_a_batch_whose_process_was_killed_changes_each_record_once(carla, long_work):
    before = but_for_cat(3, 4, 5)
    address = previewed(carla, BASEL | {"text": "Basle!"})
    run_pending()
    carla.post(f"{address}apply")
    with patch.object(Run, "progress", side_effect=[None, SystemExit]), pytest.raises(SystemExit):
        run_pending()
    assert [title(number).count("!") for number in (3, 4, 5)] == [1, 0, 0]
    change = ChangeSet.objects.get(kind="batch").pk
    assert carla.post(f"/journal/{change}/undo/").status_code == 409

    Job.objects.update(heartbeat=timezone.now() - timedelta(minutes=1))
    run_pending()
    assert [title(number).count("!") for number in (3, 4, 5)] == [1, 1, 1]
    assert ChangeSet.objects.get(kind="batch").finished
    carla.post(f"/journal/{change}/undo/")
    assert but_for_cat(3, 4, 5) == before
    assert run("verify") == 0


def test_only_old_previews_that_were_never_applied_are_removed(carla):
    forgotten = previewed(carla, BASEL)
    applied(carla, BASEL, source="root", root="1")
    Batch.objects.update(created_at=timezone.now() - timedelta(days=31))
    recent = previewed(carla, BASEL)
    start_job(SYSTEM, "clear-previews", at_once=True)
    assert [carla.get(address).status_code for address in (forgotten, recent)] == [404, 200]
    assert [batch.items.count() for batch in Batch.objects.order_by("pk")] == [2, 1]
    assert not Job.objects.filter(page=forgotten).exists()
