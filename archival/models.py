"""The tree and the embargoes, both derived from the records' fields."""

from django.db import models

from archival.tree.node import Node
from records.models import Record
from records.models.mirrors import MirrorRow

__all__ = ["Embargo", "Node"]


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
