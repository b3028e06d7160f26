"""The tree and the embargoes, both derived from the records' fields, and reviewers' remarks."""

from django.conf import settings
from django.db import models

from archival.tree.node import Node
from records.models import ChangeSet, Record
from records.models.mirrors import MirrorRow

__all__ = ["Embargo", "Node", "Remark"]


class Embargo(MirrorRow):
    """An embargo, from field 355. `ends` is its last day, or None without a readable $h."""

    class Covers(models.TextChoices):
        DOCUMENT = "document"
        RECORD = "record"

    record = models.ForeignKey(Record, models.CASCADE, related_name="embargoes")
    covers = models.CharField(max_length=8, choices=Covers)
    kind = models.TextField(blank=True)
    end_text = models.TextField(blank=True)
    ends = models.DateField(null=True, db_index=True)

    def __str__(self) -> str:
        return f"{self.kind} {self.end_text}"


class Remark(models.Model):
    """What a reviewer wrote on sending a record back. Only the record's staff see it."""

    record = models.ForeignKey(Record, models.CASCADE, related_name="remarks")
    change_set = models.OneToOneField(ChangeSet, models.CASCADE, related_name="+")
    # Whoever had handed the record in.
    recipient = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+"
    )
    text = models.TextField()

    def __str__(self) -> str:
        return self.text
