"""The OAI-PMH headers: what harvesters are told about each record and finding aid.

A record that was never public has no header.
"""

from django.db import models

from records.format.description import format_number
from records.models import Record
from records.models.mirrors import MirrorRow


class Header(models.Model):
    """The base of both kinds of header: a datestamp, the sets, and whether it is deleted.

    `records.harvest.clock` explains `stamp` and `settled`, and `records.harvest.sets` packs the
    sets.
    """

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
    """The header of a single record.

    It also notes institution, fonds and whether there are children, because a change in these
    alters the public form of this record, of those that link to it, or of a finding aid.
    """

    record = models.OneToOneField(Record, models.CASCADE, primary_key=True, related_name="header")
    institution = models.IntegerField(null=True)
    fonds = models.IntegerField(null=True)
    has_children = models.BooleanField()


class AidHeader(Header):
    """The header of a fonds' finding aid, whose datestamp moves with each unit in the fonds."""


class Mention(MirrorRow):
    """A mirror of the records named in a $w that is no `Link`, as in 776 or 830."""

    record = models.ForeignKey(Record, models.CASCADE, related_name="mentions")
    target = models.IntegerField(db_index=True)

    def __str__(self) -> str:
        return format_number(self.target)
