"""What harvesters are told of each record. A record that was never public has no row here."""

from django.db import models

from records.format.description import format_number
from records.models import Record
from records.models.mirrors import MirrorRow


class Header(models.Model):
    """See `clock` for `stamp` and `settled`, and `sets` for the lists of sets."""

    record = models.OneToOneField(Record, models.CASCADE, primary_key=True, related_name="+")
    stamp = models.BigIntegerField()
    settled = models.BooleanField()
    # Deleted or hidden. The other columns stay as they were when the public last saw it.
    deleted = models.BooleanField()
    sets = models.TextField()
    former_sets = models.TextField()

    class Meta:
        abstract = True
        indexes = [
            models.Index(fields=["stamp", "record"], name="%(class)s_order"),
            models.Index(fields=["stamp"], name="%(class)s_due", condition=models.Q(settled=False)),
        ]

    def __str__(self) -> str:
        return format_number(self.record_id)


class RecordHeader(Header):
    """A single record, with those of its circumstances whose change concerns others."""

    record = models.OneToOneField(Record, models.CASCADE, primary_key=True, related_name="header")
    institution = models.IntegerField(null=True)
    fonds = models.IntegerField(null=True)
    has_children = models.BooleanField()


class AidHeader(Header):
    """The finding aid of a fonds, which changes with each unit in it."""


class Mention(MirrorRow):
    """A record named in a $w that is no `Link`, as in 776 or 830."""

    record = models.ForeignKey(Record, models.CASCADE, related_name="mentions")
    target = models.IntegerField(db_index=True)

    def __str__(self) -> str:
        return format_number(self.target)
