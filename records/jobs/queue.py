"""Starting, claiming, stopping and resuming jobs. Several servers may share the queue."""

import threading
from collections.abc import Mapping
from datetime import timedelta
from typing import Any
from uuid import uuid4

from django.conf import settings
from django.db import transaction
from django.db.models import F, Q, QuerySet
from django.db.models.functions import Now
from django.utils import timezone
from django.utils.translation import get_language

from records.access import SYSTEM, Viewer
from records.jobs.kinds import KINDS
from records.jobs.models import Job
from records.jobs.running import Run
from records.models.staff_work import open_to

# A running job without a heartbeat for this long has lost its process.
HEARTBEAT_TIMEOUT = timedelta(seconds=30)
DAILY_JOBS_KEPT = timedelta(days=30)

# Wakes this process's workers, which otherwise find a new job only when they next poll.
job_queued = threading.Event()


def start_job(
    viewer: Viewer,
    kind: str,
    parameters: Mapping[str, object] | None = None,
    *,
    key: object = "",
    page: str = "",
    at_once: bool = False,
) -> Job:
    """Queue a job and return it, or return the one that has this `key` already.

    `page` is the address that shows it. With `at_once`, work that is known to be short is done in
    this thread, and does not wait behind longer jobs.
    """
    if kind not in KINDS:
        raise ValueError(f"No job of the kind {kind!r} is registered.")
    if viewer.user_id is None and viewer != SYSTEM:
        raise ValueError("A job is started by a user or by the system.")
    columns = {
        "user_id": viewer.user_id,
        "user_name": viewer.name if viewer.user_id else "",
        "language": get_language() or settings.LANGUAGE_CODE,
        "parameters": dict(parameters or {}),
        "page": page,
    }
    job = Job.objects.filter(kind=kind, key=str(key)).first() if key else None
    job = job or _create_job(viewer, kind, str(key) if key else "", columns)
    if at_once and (claimed := claim_job(Q(pk=job.pk))):
        Run(claimed).execute()
        job.refresh_from_db()
    else:
        transaction.on_commit(job_queued.set)
    return job


@transaction.atomic
def _create_job(viewer: Viewer, kind: str, key: str, columns: Mapping[str, Any]) -> Job:
    if key:  # another request may be creating the same job
        job, is_new = Job.objects.get_or_create(kind=kind, key=key, defaults=columns)
    else:
        job, is_new = Job.objects.create(kind=kind, **columns), True
    if is_new:
        job.remember_rights(viewer)
    return job


def jobs_of(viewer: Viewer) -> QuerySet[Job]:
    """Return those of `all_jobs_of` that the viewer may open."""
    return all_jobs_of(viewer).filter(open_to(viewer))


def all_jobs_of(viewer: Viewer) -> QuerySet[Job]:
    """Return the viewer's own jobs, or all jobs for an administrator, newest first."""
    jobs = Job.objects.order_by("-pk")
    return jobs if viewer.is_admin else jobs.filter(user=viewer.user_id, user__isnull=False)


def stop_job(job: Job) -> None:
    """Stop a job: at once if it waits, else when it next reports. What it has written stays."""
    row = Job.objects.filter(pk=job.pk)
    row.filter(state=Job.State.WAITING).update(state=Job.State.STOPPED, finished_at=timezone.now())
    row.filter(state=Job.State.RUNNING).update(stop_requested=True)


def resume_job(job: Job) -> None:
    """Put a failed or stopped job back into the queue."""
    Job.objects.filter(pk=job.pk, state__in=(Job.State.FAILED, Job.State.STOPPED)).update(
        state=Job.State.WAITING, stop_requested=False, attempts=0, error="", finished_at=None
    )
    transaction.on_commit(job_queued.set)


def start_daily_jobs() -> None:
    """Queue today's daily jobs unless that has been done, and delete old ones."""
    today = timezone.localdate()
    daily = [name for name, kind in KINDS.items() if kind.daily]
    for name in daily:
        start_job(SYSTEM, name, key=today)
    Job.objects.filter(kind__in=daily, finished_at__lt=timezone.now() - DAILY_JOBS_KEPT).delete()


def claim_job(*conditions: Q) -> Job | None:
    """Claim and return the oldest job that nobody works on, or None.

    Of two workers that try at once, only one gets it.
    """
    # The database's clock, because those of several servers may differ.
    abandoned = Q(state=Job.State.RUNNING, heartbeat__lt=Now() - HEARTBEAT_TIMEOUT)
    free = Job.objects.filter(Q(state=Job.State.WAITING) | abandoned, kind__in=list(KINDS))
    for pk in free.filter(*conditions).order_by("pk").values_list("pk", flat=True):
        claim = uuid4()
        if free.filter(pk=pk).update(
            state=Job.State.RUNNING, claim=claim, heartbeat=Now(), attempts=F("attempts") + 1
        ):
            return Job.objects.filter(pk=pk, claim=claim).first()
    return None


def run_pending() -> None:
    """Do all waiting jobs in this thread, where no server runs."""
    while job := claim_job():
        Run(job).execute()
