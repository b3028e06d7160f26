"""The models for batches and their items, and for the findings behind the quality report."""

from functools import cached_property

import msgspec
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.text import Truncator
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from records.batches.wording import step_words
from records.cataloguing.corrections.conversions import CONVERSIONS
from records.cataloguing.corrections.correction import Correction
from records.cataloguing.protection_preview import ProtectionPreview
from records.format.description import format_number
from records.jobs.models import Job
from records.models import Record
from records.models.staff_work import StaffWork


class Batch(StaffWork):
    """A batch correction: which records (`selection`) get which correction (`plan`).

    Neither ever changes, so that what is applied is what was previewed. `previewing` and `applying`
    are the two jobs.
    """

    user = models.ForeignKey("auth.User", models.SET_NULL, null=True, related_name="+")
    user_name = models.CharField(max_length=150)
    token = models.UUIDField(unique=True)
    note = models.TextField(blank=True)
    created_at = models.DateTimeField(default=timezone.now)
    selection = models.TextField()  # a query string, for `Selection`
    plan = models.JSONField()
    previewing = models.ForeignKey(Job, models.PROTECT, null=True, related_name="+")
    applying = models.ForeignKey(Job, models.PROTECT, null=True, related_name="batches")

    def __str__(self) -> str:
        if self.note:
            return self.note
        if self.correction.conversion:
            return gettext(CONVERSIONS[self.correction.conversion].name)
        steps = "; ".join(step_words(step).sentence for step in self.correction.steps)
        return Truncator(steps).chars(100)

    def get_absolute_url(self) -> str:
        return reverse("batch", args=[self.pk])

    @cached_property
    def correction(self) -> Correction:
        return msgspec.convert(self.plan, Correction)

    @property
    def job(self) -> Job | None:
        return self.applying or self.previewing

    @property
    def protection_preview(self) -> ProtectionPreview:
        return ProtectionPreview.from_result(self.previewing.result if self.previewing else {})


class Item(models.Model):
    """One record in a batch's preview: one that it would change, or has something to say about."""

    class Outcome(models.TextChoices):
        READY = "ready", _("Will be changed")
        APPLIED = "applied", _("Changed")
        REFUSED = "refused", _("Cannot be changed")
        STALE = "stale", _("Changed by someone since the preview")
        SAME = "same", _("Stays as it is")

    class Exposure(models.IntegerChoices):
        """How an item bears on protection. Low ones are written first, so that no gap opens."""

        PROTECTS = -3  # its own 355 and 909 protect more
        MOVES_SAFELY = -2  # to a place where it loses nothing
        EXCHANGES = -1  # it gains one protection, and loses another
        NONE = 0
        LEAVES = 1  # a unit that protects it, before the batch can lower that one
        LOWERS = 2  # its own 355 and 909 protect less, or hidden text becomes public

    batch = models.ForeignKey(Batch, models.CASCADE, related_name="items", db_index=False)
    record = models.ForeignKey(Record, models.CASCADE, related_name="+", db_index=False)
    version = models.PositiveIntegerField()
    outcome = models.CharField(max_length=7, choices=Outcome)
    exposure = models.SmallIntegerField()  # an `Exposure`
    shows_more = models.BooleanField(default=False)  # it loses its hiding, or bares hidden text
    cause = models.TextField(blank=True)
    questions = models.TextField(blank=True)

    class Meta:
        indexes = [models.Index(fields=["batch", "outcome", "exposure", "id"], name="batch_items")]

    def __str__(self) -> str:
        return format_number(self.record_id)


class Breaches(models.Model):
    """The names of the rules that a record breaks. One row holds them all, to keep imports fast."""

    marks = models.TextField()  # see `quality.marks`

    class Meta:
        abstract = True


class OwnBreaches(Breaches):
    """The rules that a record's own fields break. They are stored on each write."""

    record = models.OneToOneField(Record, models.CASCADE, primary_key=True, related_name="+")

    def __str__(self) -> str:
        return self.marks


class RelationBreaches(Breaches):
    """The rules that a record breaks in relation to others, such as a link to a missing one.

    They are brought up to date when the quality page is opened.
    """

    record = models.OneToOneField(Record, models.CASCADE, primary_key=True, related_name="+")

    def __str__(self) -> str:
        return self.marks


class LastCheck(models.Model):
    """The single row that says up to which revision, and by which rules, breaches are current."""

    yardstick = models.CharField(max_length=64)  # a digest of the rules and vocabularies
    revision = models.BigIntegerField(default=0)
    # Change sets that were under way, and whose records may have taken their places since.
    unfinished = models.JSONField(default=list)

    def __str__(self) -> str:
        return str(self.revision)
