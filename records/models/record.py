"""The `Record` model, and `Content`, which stores a record's fields."""

from functools import cached_property
from typing import cast

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from records.format.description import Description, Edition, decode_fields, format_number
from records.format.sorting import without_marks
from records.models.institution import Institution
from records.models.level_labels import level_labels


def public_filter(prefix: str = "") -> models.Q:
    """Return the condition for records that the public may know to exist.

    `prefix` is the path from another model to the record, such as `record__`.
    """
    return models.Q(**{f"{prefix}is_public": True})


class RecordQuerySet(models.QuerySet["Record"]):
    """Queries for records. Pages start from `Viewer.records()`, which applies access rules."""

    def live(self) -> "RecordQuerySet":
        """Return the records that are neither deleted nor part of an unfinished import."""
        return self.filter(state=Record.State.LIVE)

    def public(self) -> "RecordQuerySet":
        return self.filter(public_filter())

    def unpublished(self) -> "RecordQuerySet":
        """Return the drafts and the records that are up for review."""
        return self.exclude(work_status="")  # in the words of the index

    def with_data(self) -> "RecordQuerySet":
        """Read the stored fields in the same query, for bulk work.

        `select_related("content")` would tie each row and its content into a reference cycle.
        """
        return self.annotate(**{"data": models.F("content__data")})

    def fonds(self) -> "RecordQuerySet":
        """Return the tops of finding aids: fonds, and single manuscripts or volumes."""
        return self.filter(fonds=models.F("number"))


class Record(models.Model):
    """One unit of description, such as a fonds, a file or a manuscript.

    What the record says is its `description`, an ordered list of fields that `Content` stores. This
    row is kept narrow, with what lists and trees need. Those columns are derived on each write, so
    change a record through `records.cataloguing.writing`, and never with `save()`.

        record = Record.objects.get(number=101)
        record.description.get("245", "a")
    """

    class State(models.TextChoices):
        LIVE = "live"
        PENDING = "pending"  # stored by an import that has not resolved its links yet
        DELETED = "deleted"  # kept, so that it can return and its number is never reused

    class WorkStatus(models.TextChoices):
        """The values of `records.format.status`. A published record has none."""

        DRAFT = "draft", pgettext_lazy("work status", "Draft")
        REVIEW = "review", pgettext_lazy("work status", "In review")

    number = models.IntegerField(_("system number"), primary_key=True)
    state = models.CharField(max_length=7, choices=State)
    version = models.PositiveIntegerField()
    edition = models.CharField(max_length=6)
    changed_at = models.DateTimeField()
    # What identifies an imported record that brought no system number.
    origin = models.TextField(blank=True)

    # Derived from the record's own public fields.
    title = models.TextField(_("title"))
    author = models.TextField(blank=True, default="")  # such as the writer of a letter
    level = models.CharField(max_length=16, blank=True)
    shelfmark = models.TextField(_("shelfmark"), blank=True)
    date_text = models.TextField(_("date"), blank=True)
    earliest = models.IntegerField(null=True)
    latest = models.IntegerField(null=True)
    letter_count = models.IntegerField(default=0)  # 0 for no letters, or an unknown number
    hides = models.BooleanField()
    work_status = models.CharField(max_length=6, choices=WorkStatus, blank=True, default="")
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
            models.Index(
                fields=["work_status", "institution"],
                name="record_unpublished",
                condition=~models.Q(work_status=""),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.sys} {self.shown_title}"

    def get_absolute_url(self) -> str:
        return reverse("record", args=[self.number])

    @property
    def sys(self) -> str:
        """The system number with its nine digits."""
        return format_number(self.number)

    @property
    def shown_title(self) -> str:
        """The title without the marks `<<…>>`, or a placeholder where there is none."""
        return without_marks(self.title) or str(_("[No title]"))

    @property
    def caption(self) -> str:
        """Author and title in one line, which tells one "Brief an X" from the next."""
        return f"{self.author}: {self.shown_title}" if self.author else self.shown_title

    @property
    def level_label(self) -> str:
        """The name of the level in the active language, or an empty string."""
        return level_labels().get(self.level, "") if self.level else ""

    @cached_property
    def data(self) -> str:
        """The fields as stored, in JSON. `with_data()` saves the query that this takes."""
        return self.content.data

    @cached_property
    def description(self) -> Description:
        """All fields, hidden ones included. Pages ask `records.access.show` instead."""
        return stored_description(self.number, self.edition, self.data)


class Content(models.Model):
    """The ordered fields of a record, as JSON. All else about the record is derived from them."""

    record = models.OneToOneField(Record, models.CASCADE, primary_key=True, related_name="content")
    data = models.TextField()

    def __str__(self) -> str:
        return format_number(self.record_id)


def stored_description(number: int, edition: str, data: str) -> Description:
    """Return a description from its stored columns, without a model instance."""
    return Description(decode_fields(data), number, cast(Edition, edition))
