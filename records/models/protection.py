"""The journal of changes to protection, and the mark on records whose creation was undone."""

from django.db import models

from records.format.description import format_number
from records.models.history import ChangeSet
from records.models.record import Record


class ProtectionChange(models.Model):
    """A line of the journal: what one change set did to the protection of a record and all below.

    The change set says who gave the word, and when. `before` and `after` are lists of last
    days, as in `records.format.protection.Ends`.
    """

    class Kind(models.TextChoices):
        LOWERED = "lowered"  # by `word`
        KEPT = "kept"  # `after` was entered into the record's own fields, so that it did not fall
        WAITING = "waiting"  # hidden until its missing parent arrives
        WITHDRAWN = "withdrawn"  # it has left the public

    class Word(models.TextChoices):
        FIELDS = "fields"  # a change to the record's own 355 or 909
        TICK = "tick"  # beside the list, or by a release
        PARENT = "parent"  # the missing parent has arrived

    change_set = models.ForeignKey(ChangeSet, models.PROTECT, related_name="protection_changes")
    record = models.ForeignKey(Record, models.PROTECT, related_name="protection_changes")
    kind = models.CharField(max_length=9, choices=Kind)
    word = models.CharField(max_length=6, choices=Word, blank=True)
    before = models.JSONField()
    after = models.JSONField()
    below = models.PositiveIntegerField()  # how many units lay below the record
    became_public = models.BooleanField()

    def __str__(self) -> str:
        return f"{format_number(self.record_id)} {self.kind}"


class Retraction(models.Model):
    """Marks a record that an undo has taken away again.

    The records below a deleted one are hidden. A retracted one counts as if it had never existed,
    so a record that named it as its parent, and was public before it came, is public again.
    """

    record = models.OneToOneField(
        Record, models.CASCADE, primary_key=True, related_name="retraction"
    )

    def __str__(self) -> str:
        return format_number(self.record_id)
