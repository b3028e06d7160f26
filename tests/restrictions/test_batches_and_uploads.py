"""Batches and uploads list what they do to protection, and a batch opens no gap on its way."""

from unittest.mock import patch

import pytest
from lxml import html

from records.batches import applying
from records.jobs.models import Job
from records.jobs.running import Run
from records.protection import protection_of
from tests.batches.pages import applied, previewed, words
from tests.imports.test_upload_page import confirm, upload, written
from tests.restrictions.days import HIDE, hidden_until, listed, public_from, tick
from tests.samples import dossier, fonds, series
from tests.store import edit, public_numbers, store

CLOSED = "355 0_ $a Sperrfrist $h 2090"
NOTICE = "852 __ $a CH $b Testarchiv $c Magazin $d NL 1 $e Benutzung eingeschränkt"
MOVE = {"action": "set", "spot": "490 $w", "text": "9"}


@pytest.fixture
def carla(cataloguer, client_of):
    with patch.object(applying, "CHUNK_SIZE", 1):
        yield client_of(cataloguer)


def replacing(spot, find, text):
    return {"action": "replace", "spot": spot, "find": find, "text": text}


def required_ticks(response):
    return html.fromstring(response.text).xpath("//form//input[@type='checkbox'][@required]/@name")


def test_a_batch_that_shortens_an_embargo_lists_it_and_requires_a_tick(carla):
    store(fonds(CLOSED, NOTICE, number=1), dossier(number=2, parent=1))
    address = previewed(carla, replacing("355 $h", "2090", "2030"))
    page = carla.get(address)
    assert "1 unit below closed until" in listed(page)["confirm"]
    assert required_ticks(page) == ["confirm"]
    assert "by the word of carla" in words(carla.post(f"{address}apply", follow=True))


def test_a_batch_that_leaves_protection_alone_has_no_list(carla):
    store(fonds(HIDE, number=1))
    assert listed(carla.get(previewed(carla, replacing("245 $a", "Anna", "Berta")))) == {}


@pytest.mark.parametrize("is_ticked", [False, True])
def test_a_batch_frees_what_it_moves_only_with_the_tick(carla, is_ticked):
    store(fonds(*hidden_until(2090), number=1), fonds(number=9))
    store(dossier(number=2, parent=1), dossier(number=3, parent=1))
    address = previewed(carla, MOVE, source="numbers", numbers="2 3")
    page = carla.get(address)
    assert listed(page)["reveal"].count("→ public") == 2
    assert required_ticks(page) == []
    done = words(carla.post(f"{address}apply", tick(page) if is_ticked else {}, follow=True))
    assert public_numbers() == ([2, 3, 9] if is_ticked else [9])
    assert ("by the word of carla" if is_ticked else "keep their protection") in done


def test_a_batchs_tick_lapses_if_more_would_fall_than_was_listed(carla):
    store(fonds(*hidden_until(2027), number=1), dossier(number=2, parent=1), fonds(number=9))
    address = previewed(carla, MOVE, source="numbers", numbers="2")
    edit(fonds(*hidden_until(2090), number=1))
    done = carla.post(f"{address}apply", tick(carla.get(address)), follow=True)
    assert "had changed since the preview" in words(done)
    assert public_from(2) == 2091


def test_a_batch_says_what_leaves_the_public(carla):
    store(fonds(number=1), dossier(number=2, parent=1), fonds(HIDE, number=9))
    address = previewed(carla, MOVE, source="numbers", numbers="2")
    assert "would leave the public" in words(carla.get(address))
    assert "have left the public" in words(carla.post(f"{address}apply", follow=True))


def test_an_embargo_that_a_batch_hands_down_holds_between_its_chunks(carla):
    store(fonds(CLOSED, NOTICE, number=1))
    store(dossier("355 0_ $a Sperrfrist $h 2001", NOTICE, number=2, parent=1))
    ends = []
    with patch.object(Run, "progress", lambda *_: ends.append(protection_of(2).closed.until.year)):
        applied(carla, replacing("355 $h", "2090", "2030"), replacing("355 $h", "2001", "2090"))
    assert (set(ends), protection_of(1).closed.until.year) == ({2090}, 2030)


def test_a_file_that_leaves_a_fonds_which_the_same_batch_opens_stays_hidden_as_previewed(carla):
    store(fonds(HIDE, number=1), dossier(HIDE, number=2, parent=1), fonds(number=9))
    steps = {"action": "remove", "spot": "909"}, replacing("490 $w", "1", "9")
    address = previewed(carla, *steps)
    assert listed(carla.get(address)).keys() == {"confirm", "reveal"}
    carla.post(f"{address}apply")
    assert public_numbers() == [1, 9]


def test_an_upload_lists_what_falls_and_what_is_kept_before_and_after(carla):
    store(fonds(CLOSED, NOTICE, number=1), series(number=2, parent=1), fonds(HIDE, number=9))
    content = written(series(number=2, parent=9), fonds(number=9))
    page = upload(carla, content, replace="on")
    assert "hidden without end → public" in listed(page)["confirm"]
    assert "closed until" in listed(page)[""]
    assert required_ticks(page) == ["confirm"]
    done = words(confirm(carla, page))
    assert "by the word of carla" in done
    assert "keep their protection" in done


def test_a_preview_of_the_first_release_still_warns(carla):
    store(fonds(HIDE, number=1))
    page = upload(carla, written(fonds(number=1)), replace="on")
    job = Job.objects.get()
    del job.result["events"]
    job.save()
    assert "takes away hide_this" in carla.get(page.request["PATH_INFO"]).text
