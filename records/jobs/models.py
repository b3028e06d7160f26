"""The model of a background job."""

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from records.jobs.kinds import KINDS
from records.models import ChangeSet
from records.models.staff_work import StaffWork


class Job(StaffWork):
    """One piece of background work, with its parameters, state, progress and result.

    It is a row in the database, so that it outlives the page and the process that started it.
    """

    class State(models.TextChoices):
        WAITING = "waiting", _("Waiting")
        RUNNING = "running", _("Running")
        DONE = "done", _("Done")
        FAILED = "failed", _("Failed")
        STOPPED = "stopped", _("Stopped")

    ACTIVE = (State.WAITING, State.RUNNING)

    kind = models.CharField(max_length=40)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    # Empty for the site's own work. A deleted user's job keeps the name, and gains no rights.
    user_name = models.CharField(max_length=150, blank=True)
    language = models.CharField(max_length=10)
    parameters = models.JSONField(default=dict)
    # A form's token or a day's name: asking again with the same key gives the same job.
    key = models.CharField(max_length=100, blank=True)
    page = models.TextField(blank=True)
    created_at = models.DateTimeField(default=timezone.now)

    state = models.CharField(max_length=7, choices=State, default=State.WAITING, db_index=True)
    stop_requested = models.BooleanField(default=False)
    # Names the run that holds the job. A run that has lost it can no longer report.
    claim = models.UUIDField(null=True)
    heartbeat = models.DateTimeField(null=True)
    # Runs since the last checkpoint. Work that kills its process must not do so for ever.
    attempts = models.PositiveIntegerField(default=0)

    stage = models.TextField(blank=True)
    done = models.BigIntegerField(default=0)
    total = models.BigIntegerField(default=0)
    result = models.JSONField(default=dict)
    change_set = models.ForeignKey(ChangeSet, models.SET_NULL, null=True, related_name="jobs")
    error = models.TextField(blank=True)
    finished_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint("kind", "key", name="job_key", condition=~models.Q(key=""))
        ]

    def __str__(self) -> str:
        return f"{self.kind} {self.pk}"

    def get_absolute_url(self) -> str:
        return self.page or reverse("job", args=[self.pk])

    @property
    def label(self) -> str:
        return str(KINDS[self.kind].label) if self.kind in KINDS else self.kind

    @property
    def is_active(self) -> bool:
        return self.state in self.ACTIVE

    @property
    def can_stop(self) -> bool:
        stoppable = self.kind in KINDS and KINDS[self.kind].stoppable
        return self.is_active and stoppable and not self.stop_requested

    @property
    def can_resume(self) -> bool:
        return self.state in (self.State.FAILED, self.State.STOPPED)

    @property
    def percent(self) -> int | None:
        return min(100, 100 * self.done // self.total) if self.total else None
