import threading
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from unittest.mock import patch

import pytest
from django.db import connection, transaction
from django.utils import timezone, translation

from records.access import SYSTEM, viewer_of
from records.cataloguing.refusals import Refused
from records.cataloguing.writing import locked
from records.jobs import running
from records.jobs.kinds import KINDS, register_daily, register_job
from records.jobs.models import Job
from records.jobs.queue import claim_job, run_pending, start_daily_jobs, start_job
from records.jobs.running import Run
from records.jobs.workers import Workers
from records.models import Institution

pytestmark = pytest.mark.django_db


@pytest.fixture(autouse=True)
def only_these_kinds():
    with patch.dict(KINDS, clear=True):
        yield


def started(work, viewer=SYSTEM, **options):
    register_job("test", "Test", work, stoppable=True)
    return start_job(viewer, "test", **options)


def finished(job):
    run_pending()
    job.refresh_from_db()
    return job


def fall_silent():
    Job.objects.update(heartbeat=timezone.now() - timedelta(minutes=1))


def test_a_job_runs_as_its_starter_and_in_their_language(cataloguer):
    def work(run):
        run.result.update(who=run.viewer.name, language=translation.get_language())

    with translation.override("fr"):
        job = started(work, viewer_of(cataloguer))
    assert finished(job).result == {"who": "carla", "language": "fr"}
    assert job.state == "done"


def test_the_job_of_a_deleted_user_does_not_run_as_the_system(cataloguer):
    job = started(lambda run: run.checkpoint(ran=True), viewer_of(cataloguer))
    cataloguer.delete()
    assert (finished(job).state, job.result) == ("failed", {})


def test_a_form_sent_twice_starts_one_job():
    assert started(print, key="token") == started(print, key="token")


@pytest.mark.parametrize(
    ("error", "shown"), [(Refused("Not now."), "Not now."), (KeyError("inner"), "An unexpected")]
)
def test_a_failure_is_noted_and_the_next_job_runs(error, shown):
    def work(run):
        if run.parameters:
            raise error

    failing, following = started(work, parameters={"fail": 1}), started(work)
    assert finished(failing).error.startswith(shown)
    assert (failing.state, finished(following).state) == ("failed", "done")


def test_a_job_whose_process_died_goes_on_from_its_checkpoint():
    job = started(lambda run: run.checkpoint(found=run.result["at"]))
    Run(claim_job()).checkpoint(at=7)
    assert finished(job).state == "running"
    fall_silent()
    assert finished(job).result == {"at": 7, "found": 7}


def test_a_run_that_was_given_up_for_dead_writes_nothing_more():
    def work(run):
        with transaction.atomic():
            Institution.objects.create(name="Once")
            run.checkpoint(written=True)

    job = started(work)
    sleeper = Run(claim_job())
    fall_silent()
    run_pending()
    sleeper.execute()
    assert (finished(job).state, Institution.objects.count()) == ("done", 1)


def test_a_job_that_keeps_killing_its_process_is_given_up():
    job = started(print)
    for _ in range(running.MOST_ATTEMPTS):
        claim_job()
        fall_silent()
    assert "went down" in finished(job).error


def test_daily_work_is_done_once_a_day():
    days = []
    register_daily("daily", "Daily", lambda run: days.append(run.viewer))
    for later in (0, 0, 1):
        day = timezone.localdate() + timedelta(days=later)
        with patch("django.utils.timezone.localdate", return_value=day):
            start_daily_jobs()
        run_pending()
    assert days == [SYSTEM, SYSTEM]


def test_a_job_can_be_watched_stopped_and_resumed_by_its_starter_alone(
    cataloguer, stranger, client_of
):
    client, seen = client_of(cataloguer), []

    def work(run):
        if not seen:
            run.progress(1, 4, "Reading <b>")
            seen.append(client.get(f"/jobs/{job.pk}/progress").json())
            client.post(f"/jobs/{job.pk}/stop")
        run.progress(2, 4, "Writing")

    job = started(work, viewer_of(cataloguer))
    assert finished(job).state == "stopped"
    assert seen[0]["percent"] == 25
    assert "Reading &lt;b&gt;" in seen[0]["html"]
    assert "was stopped" in client.get(f"/jobs/{job.pk}/").text
    assert "Stopped" in client.get("/jobs/").text
    assert client_of(stranger).post(f"/jobs/{job.pk}/resume").status_code == 404
    client.post(f"/jobs/{job.pk}/resume")
    assert finished(job).state == "done"


def test_servers_that_claim_at_once_get_each_job_once(shared_db):
    jobs = [started(print).pk for _ in range(12)]

    def claim_all(_):
        try:
            return [job.pk for job in iter(claim_job, None)]
        finally:
            connection.close()

    with ThreadPoolExecutor(4) as pool:
        assert sorted(pk for claimed in pool.map(claim_all, range(4)) for pk in claimed) == jobs


def test_other_people_write_between_the_transactions_of_a_long_job(shared_db):
    working, saved = threading.Event(), threading.Event()

    def work(run):
        for step in range(200):
            with locked():
                working.set()
                if saved.wait(0.1):
                    return run.checkpoint(let_in=True)
            run.progress(step, 200)
        return None

    workers = Workers()
    workers.start()
    job = started(work)
    assert working.wait(20)
    with locked():
        saved.set()
    workers.stop()
    assert finished(job).result == {"let_in": True}
