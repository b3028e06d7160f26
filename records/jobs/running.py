"""Running one job: reporting its progress, keeping its checkpoints, and storing how it ended."""

import logging
import time
from typing import Any

from django.db import connection
from django.db.models import QuerySet
from django.utils import timezone, translation
from django.utils.translation import gettext

from records.access import PUBLIC, SYSTEM, Viewer, viewer_of
from records.cataloguing.progress import ProgressListener
from records.cataloguing.refusals import Refused
from records.jobs.kinds import KINDS
from records.jobs.models import Job
from records.models import ChangeSet

MOST_ATTEMPTS = 3
REPORT_EVERY = 0.3  # seconds
# SQLite has no queue: a waiting writer tries again every 0.1 s, and needs a gap that long.
PAUSE, PAUSE_EVERY = 0.11, 1.0

logger = logging.getLogger(__name__)


class Stopped(BaseException):
    """Raised in a job that the user has stopped, or that another run has taken over.

    A job's function must let it pass, which is why it is no `Exception`.
    """


class Run(ProgressListener):
    """One attempt at a job, and the only argument of the job's function.

    It gives the function the job's `parameters`, the `viewer` on whose behalf it works, and the
    `result` that earlier attempts have left. A job may be interrupted and run again, so the
    function notes what it has done:

        def rewrite(run: Run) -> None:
            numbers = run.parameters["numbers"]
            for start in range(run.result.get("done", 0), len(numbers), 500):
                run.progress(start, len(numbers))
                with locked():
                    ...
                    run.checkpoint(done=start + 500)

    To fail with a message for the user, the function raises `Refused`.
    """

    def __init__(self, job: Job) -> None:
        self.job = job
        self.parameters: dict[str, Any] = job.parameters
        self.result: dict[str, Any] = job.result
        self.viewer = _viewer(job)
        self._reported = 0.0
        self._paused = time.monotonic()

    def progress(self, done: int, total: int = 0, stage: str = "") -> None:
        """Show how far the work is, and let other writers in. Cheap enough to call often.

        Call it between transactions: inside one, nobody sees it before the commit.
        """
        job, now = self.job, time.monotonic()
        is_due = now - self._reported >= REPORT_EVERY or stage != job.stage
        job.done, job.total, job.stage = done, total, stage
        if not is_due:
            return
        self._reported = now
        if not self._claimed_row().filter(stop_requested=False).update(**self._progress_columns()):
            raise Stopped
        can_pause = connection.vendor == "sqlite" and not connection.in_atomic_block
        if can_pause and now - self._paused >= PAUSE_EVERY:
            time.sleep(PAUSE)
            self._paused = time.monotonic()

    def checkpoint(self, change_set: ChangeSet | None = None, **result: Any) -> None:
        """Add to `result`, which a later run finds again.

        Call it inside the transaction whose work it notes, so that both last or neither does.
        """
        self.result.update(result)
        columns = {"change_set": change_set} if change_set else {}
        if not self._claimed_row().update(result=self.result, attempts=1, **columns):
            raise Stopped
        if change_set:
            self.job.change_set = change_set

    def execute(self) -> None:
        """Call the job's function in its user's language, and store how the job ended."""
        with translation.override(self.job.language):
            try:
                self._check()
                KINDS[self.job.kind].work(self)
            except Stopped:
                self._end(Job.State.STOPPED)
            except Refused as refusal:
                self._end(Job.State.FAILED, error=str(refusal).replace("\0", "␀"))
            except Exception:
                logger.exception("Job %s failed", self.job)
                error = gettext("An unexpected error ended this work. The server’s log has it.")
                self._end(Job.State.FAILED, error=error)
            else:
                self._end(Job.State.DONE, result=self.result)

    def _check(self) -> None:
        if self.job.stop_requested:
            raise Stopped
        if not self.viewer.is_staff:
            raise Refused(gettext("The user who started this work is no longer a cataloguer."))
        if not self.job.is_open_to(self.viewer):
            raise Refused(gettext("The user who started this work has left its institution."))
        self.job.remember_rights(self.viewer)  # which may have grown while the job waited
        if self.job.attempts > MOST_ATTEMPTS:
            raise Refused(gettext("The server went down several times during this work."))

    def _claimed_row(self) -> QuerySet[Job]:
        """Select the job's row, or nothing once another run has claimed it."""
        return Job.objects.filter(pk=self.job.pk, claim=self.job.claim)

    def _progress_columns(self) -> dict[str, object]:
        job = self.job
        return {"done": job.done, "total": job.total, "stage": job.stage}

    def _end(self, state: str, **columns: object) -> None:
        if not connection.in_atomic_block and connection.errors_occurred:
            connection.close()  # it may be what failed
        self._claimed_row().update(
            state=state,
            claim=None,
            finished_at=timezone.now(),
            **self._progress_columns(),
            **columns,
        )


def _viewer(job: Job) -> Viewer:
    if not job.user_name:
        return SYSTEM
    return viewer_of(job.user) if job.user else PUBLIC
