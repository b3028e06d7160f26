"""The process is killed, or the disk fills, in the middle of the work."""

import sys
import time
from contextlib import suppress
from itertools import count
from random import Random
from threading import Timer

import pytest
from requests import RequestException

from records.format.facts import HIDING_FIELD
from tests.batches.pages import form
from tests.editor.pages import Editing
from tests.operation.site import Person, archive, parent_in
from tests.outside import IS_LONG

KILLS = 13 if IS_LONG else 1  # for each of the four kinds of work


def seconds_for(work):
    started = time.monotonic()
    work()
    return time.monotonic() - started


@pytest.fixture
def carla(site, request):
    """Signed in on a running site, whose fonds 1 has the series 2 and 3, and files from 4 on."""
    site.han("import", site.file(archive(1, getattr(request, "param", 30))))
    site.add_cataloguers(["carla"])
    site.serve()
    return Person(site).signed_in("carla")


def killed_during(site, work, after):
    timer = Timer(after, site.servers[0].kill)
    timer.start()
    with suppress(RequestException):
        work()
    timer.join()
    site.kill()
    site.han("verify")


def test_a_killed_import_leaves_whole_records_and_can_be_run_again(site):
    def arriving(top):
        # Children first, so that they are stored before the series that hides them.
        records = list(archive(top, 2_100))
        records[1] = records[1].with_added(HIDING_FIELD)
        return site.file(reversed(records))

    start = seconds_for(lambda: site.han("search", "nichts"))
    end = seconds_for(lambda: site.han("import", arriving(1)))
    random, tops = Random(1), [1]
    for _ in range(KILLS):
        tops.append(tops[-1] + 10_000)
        path = arriving(tops[-1])
        with site.begin("import", path) as process:
            time.sleep(random.uniform(start, end))
            process.kill()
        site.han("verify")
        assert site.han("search", "briefe") == ""
        site.han("import", path, status=(0, 1))  # 1 where the first run had finished
        exported = site.han("export", "--to", "aleph", "--staff", "--root", tops[-1])
        assert sorted(exported.splitlines()) == sorted(path.read_text().splitlines())
    site.han("verify")
    assert sorted(site.stored()) == [number for top in tops for number in (top, top + 2)]


def test_every_acknowledged_save_outlives_a_kill(site, carla):
    def save_on():
        for turn in turns:
            sent.append(note := f"500   L $$aNotiz {turn}")
            carla.noting(4, note[11:]).save()
            acknowledged.append(note)

    random, turns, sent, acknowledged = Random(2), count(), [], []
    carla.noting(5, "Zum Aufwärmen").save()
    for _ in range(KILLS):
        killed_during(site, save_on, random.uniform(0.3, 1.5))
        notes = [line for line in site.stored("--staff")[4] if line.startswith("500")]
        assert set(acknowledged) <= set(notes) <= set(sent)
        assert len(notes) == len(set(notes))
        site.serve()
        carla.noting(5, f"Es geht weiter {len(sent)}").save()


@pytest.mark.parametrize("carla", [150], indirect=True)
def test_a_killed_move_is_whole_or_has_not_happened(site, carla):
    def move_on():
        while True:
            carla.move(files, 5 - places[-1])
            places.append(5 - places[-1])

    random, files, places = Random(3), range(4, 154), [2]
    moves = (
        "from records.models import ChangeSet; print(ChangeSet.objects.filter(kind='move').count())"
    )
    for _ in range(KILLS):
        killed_during(site, move_on, random.uniform(0.1, 2))
        stored = site.stored("--staff")
        (parent,) = {parent_in(stored[number]) for number in files}
        if parent != places[-1]:  # written, but killed before it could say so
            places.append(parent)
        assert int(site.python(moves)) == len(places) - 1
        site.serve()
    carla.move(files, 5 - places[-1])


@pytest.mark.parametrize("carla", [1_200], indirect=True)
def test_a_killed_batch_goes_on_by_itself_and_changes_each_record_once(site, carla):
    def previewed():
        step = {"action": "replace", "spot": "245 $a", "find": "aus ", "text": "aus x"}
        address = carla.post("/batches/new/", form(step)).url
        wait_until(address, "will be changed")
        return address

    def wait_until(address, words):
        deadline = time.monotonic() + 300
        while words not in carla.get(address).text:
            assert time.monotonic() < deadline, site.log.read_text()
            time.sleep(0.2)

    def apply(address):
        carla.post(f"{address}apply")
        wait_until(address, "were changed")

    first = previewed()
    random, length = Random(4), seconds_for(lambda: apply(first))
    for done in range(2, KILLS + 2):
        address = previewed()
        assert carla.post(f"{address}apply").status_code == 302
        killed_during(site, lambda: None, random.uniform(0, length))
        # Spares the half minute of silence after which a job counts as abandoned.
        site.python(
            "from records.jobs.models import Job;"
            "Job.objects.filter(state='running').update(heartbeat='2000-01-01T00:00Z')"
        )
        site.serve()
        wait_until(address, "were changed")
        assert len(site.han("search", f"WTI={'x' * done}basle").splitlines()) == 1_200
    site.han("verify")


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux")
def test_a_full_disk_refuses_a_save_keeps_the_typing_and_harms_nothing(site, carla, database_url):
    from resource import RLIM_INFINITY, RLIMIT_FSIZE, prlimit

    if database_url:
        pytest.skip("needs SQLite")  # the limit below would not reach PostgreSQL's files
    journal = site.folder / "data/catalogue.sqlite3-wal"
    prlimit(site.servers[0].pid, RLIMIT_FSIZE, (journal.stat().st_size + 700_000, RLIM_INFINITY))
    for turn in range(30):
        response = carla.noting(4, f"Notiz {turn}").submit()
        if response.status_code != 302:
            break
    assert (response.status_code, turn > 0) == (503, True)
    again = Editing(carla, response)
    assert "disk is full" in again.words
    assert Person(site).get("/search/", q="notiz").status_code == 200

    prlimit(site.servers[0].pid, RLIMIT_FSIZE, (RLIM_INFINITY, RLIM_INFINITY))
    again.save()
    notes = [line[11:] for line in site.stored("--staff")[4] if line.startswith("500")]
    assert notes == [f"Notiz {n}" for n in range(turn + 1)]
    site.han("verify")
