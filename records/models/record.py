"""A record: a narrow row for lists and trees, and its fields beside it."""

from functools import cached_property
from typing import cast

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from records.format.description import Description, Edition, decode_fields, format_number
from records.format.sorting import without_marks
from records.models.institution import Institution
from records.models.level_labels import level_labels


def public_filter(prefix: str = "") -> models.Q:
    """The one query for what the public may know to exist."""
    return models.Q(**{f"{prefix}is_public": True})


class RecordQuerySet(models.QuerySet["Record"]):
    def live(self) -> "RecordQuerySet":
        return self.filter(state=Record.State.LIVE)

    def public(self) -> "RecordQuerySet":
        return self.filter(public_filter())

    def with_data(self) -> "RecordQuerySet":
        """For bulk work. `select_related` would tie each row and its content into a cycle."""
        return self.annotate(**{"data": models.F("content__data")})

    def fonds(self) -> "RecordQuerySet":
        """The units at the top of a finding aid: fonds, and single manuscripts or volumes."""
        return self.filter(fonds=models.F("number"))


class Record(models.Model):
    class State(models.TextChoices):
        LIVE = "live"
        PENDING = "pending"  # stored by an import that has not resolved its links yet
        DELETED = "deleted"  # kept, so that it can return and its number is never reused

    number = models.IntegerField(_("system number"), primary_key=True)
    state = models.CharField(max_length=7, choices=State)
    version = models.PositiveIntegerField()
    edition = models.CharField(max_length=6)
    changed_at = models.DateTimeField()
    # What identifies an imported record that brought no system number.
    origin = models.TextField(blank=True)

    # Derived from the record's own public fields.
    title = models.TextField(_("title"))
    level = models.CharField(max_length=16, blank=True)
    shelfmark = models.TextField(_("shelfmark"), blank=True)
    date_text = models.TextField(_("date"), blank=True)
    earliest = models.IntegerField(null=True)
    latest = models.IntegerField(null=True)
    hides = models.BooleanField()
    named_institution = models.ForeignKey(Institution, models.PROTECT, null=True, related_name="+")

    # Derived from its place in the tree.
    is_public = models.BooleanField()
    institution = models.ForeignKey(Institution, models.PROTECT, null=True, related_name="records")
    fonds = models.ForeignKey("self", models.PROTECT, null=True, related_name="units")

    objects = RecordQuerySet.as_manager()

    class Meta:
        verbose_name = _("record")
        verbose_name_plural = _("records")
        indexes = [
            models.Index(fields=["origin"], name="record_origin", condition=~models.Q(origin="")),
            models.Index(
                fields=["institution", "level"],
                name="record_tops",
                condition=models.Q(fonds=models.F("number")),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.sys} {self.shown_title}"

    def get_absolute_url(self) -> str:
        return reverse("record", args=[self.number])

    @property
    def sys(self) -> str:
        return format_number(self.number)

    @property
    def shown_title(self) -> str:
        return without_marks(self.title) or str(_("[No title]"))

    @property
    def level_label(self) -> str:
        return level_labels().get(self.level, "") if self.level else ""

    @cached_property
    def data(self) -> str:
        return self.content.data

    @cached_property
    def description(self) -> Description:
        """All fields, hidden ones included. Pages ask `records.access.show` instead."""
        return stored_description(self.number, self.edition, self.data)


class Content(models.Model):
    """The ordered fields of a record, which are its only truth."""

    record = models.OneToOneField(Record, models.CASCADE, primary_key=True, related_name="content")
    data = models.TextField()

    def __str__(self) -> str:
        return format_number(self.record_id)


def stored_description(number: int, edition: str, data: str) -> Description:
    return Description(decode_fields(data), number, cast(Edition, edition))
