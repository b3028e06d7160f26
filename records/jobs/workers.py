"""The threads in which a server runs background jobs."""

import logging
import threading
from collections.abc import Callable
from datetime import date
from typing import Any

from django.db import close_old_connections, connection
from django.db.models import Q
from django.db.models.functions import Now
from django.utils import timezone

from records.jobs.models import Job
from records.jobs.queue import claim_job, job_queued, start_daily_jobs
from records.jobs.running import Run

# Two, so that a short job need not wait for a long import.
WORKERS = 2
POLL_EVERY = BEAT_EVERY = 3.0  # seconds

logger = logging.getLogger(__name__)


class Workers:
    """A server's job threads: `WORKERS` that run jobs, and one for heartbeats and daily jobs.

    They are daemon threads. A job that a shutdown cuts short loses its heartbeat, and is claimed
    again after the next start.
    """

    def __init__(self) -> None:
        self._running: dict[int, Job] = {}
        self._day: date | None = None
        self._ending = threading.Event()
        self._threads = [
            threading.Thread(target=self._repeat, args=[step], name="han-jobs", daemon=True)
            for step in (self._beat, *[self._work] * WORKERS)
        ]

    def start(self) -> None:
        for thread in self._threads:
            thread.start()

    def stop(self) -> None:
        """Wait for the running jobs, and take no more."""
        self._ending.set()
        job_queued.set()
        for thread in self._threads:
            thread.join()

    def _repeat(self, step: Callable[[], None]) -> None:
        while not self._ending.is_set():
            try:
                close_old_connections()
                step()
            except Exception:
                # The database may be away for a while. The thread must be there when it is back.
                logger.exception("Background work was interrupted")
                connection.close()
                self._ending.wait(POLL_EVERY)
        connection.close()

    def _work(self) -> None:
        job = claim_job(~Q(pk__in=list(self._running)))
        if job is None:
            if job_queued.wait(POLL_EVERY) and not self._ending.is_set():
                job_queued.clear()
            return
        self._running[job.pk] = job
        try:
            Run(job).execute()
        finally:
            del self._running[job.pk]

    def _beat(self) -> None:
        for job in list(self._running.values()):
            Job.objects.filter(pk=job.pk, claim=job.claim).update(heartbeat=Now())
        if self._day != (today := timezone.localdate()):
            start_daily_jobs()
            self._day = today
        self._ending.wait(BEAT_EVERY)


def start_workers(**_signal: Any) -> None:
    """Start the threads. This is the receiver of the signal `serving`."""
    Workers().start()
