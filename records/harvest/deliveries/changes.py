"""Finding the records that changed or went away since a given time, for an update delivery."""

from datetime import UTC, datetime

from django.db.models import Q

from records.access import Viewer
from records.exports import Deletion
from records.harvest import clock
from records.harvest.inheritance import heirs
from records.harvest.models import RecordHeader
from records.models import Institution, Record
from records.models.bulk import sql_int_list
from records.models.record import RecordQuerySet


def changes_since(viewer: Viewer, since: datetime) -> tuple[RecordQuerySet, list[Deletion]]:
    """Return the records that changed since then, and the deletions.

    A deletion is a record that no longer exists for the viewer. To the public, that includes a
    hidden one.
    """
    since = max(since, datetime.fromtimestamp(0, UTC))  # the year 1 has no place in UTC
    lowest = clock.lowest_stamp(RecordHeader, clock.stamp_of(since))
    moved = RecordHeader.objects.filter(stamp__gte=lowest)
    changed = Q(number__in=moved.filter(deleted=False).values("record"))
    gone = moved.filter(deleted=True).exclude(viewer.sees("record__"))
    # The owner that the public last saw, unless that has been merged into another.
    owners = set(Institution.objects.values_list("pk", flat=True))
    rows = gone.values_list("record", "institution", "record__institution", "stamp")
    deletions = {
        number: Deletion(number, then if then in owners else now, clock.moment_of(stamp))
        for number, then, now, stamp in rows
    }
    if viewer.is_staff:
        # Hidden records have no header that would move.
        edited = viewer.owns() & Q(changed_at__gte=since)
        # Each states its protection and conditions, which follow any unit above it.
        above = Record.objects.filter(changed_at__gte=since).values_list("number", flat=True)
        below = heirs(Record.objects.live().filter(is_public=False), list(above))
        changed |= edited | Q(number__in=sql_int_list(below))
        deleted = Record.objects.filter(edited, state=Record.State.DELETED)
        for number, owner, at in deleted.values_list("number", "institution", "changed_at"):
            deletions[number] = Deletion(number, owner, at)
    records = viewer.records().filter(changed).order_by("number")
    return records, [deletions[number] for number in sorted(deletions)]
