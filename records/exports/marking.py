"""Marks the records of a staff export with the protection that they have from above.

Another catalogue that imports them lacks those higher units, and would publish the records.
"""

from collections.abc import Iterator

from records.access import Shown, Viewer, shown, shown_in_batches
from records.format import facts
from records.format.protection import OPEN, Protections
from records.format.protection_fields import with_protection
from records.models.bulk import chunks, sql_int_list
from records.models.record import RecordQuerySet
from records.protection import StoredUnits


def shown_with_protection(viewer: Viewer, records: RecordQuerySet, *extra: str) -> Iterator[Shown]:
    """Like `shown`, for a format that keeps the tree.

    For staff, a record whose parent is not among `records` has that parent's protection in its own
    fields. All other records are as stored.
    """
    if not viewer.is_staff:
        yield from shown(viewer, records, *extra)
        return
    units = StoredUnits()
    protections = Protections(units)
    exported = records.filter(viewer.sees()).order_by().values_list("number", flat=True)
    for batch in shown_in_batches(viewer, records, *extra):
        units.load(batch.targets)
        left_behind = {number for number in batch.targets if protections.of(number) != OPEN}
        for some in chunks(list(left_behind)):
            left_behind.difference_update(exported.filter(number__in=sql_int_list(some)))
        for each in batch.records:
            if left_behind and (parent := facts.parent_number(each.description)) in left_behind:
                marked = with_protection(each.description, protections.of(parent))
                each = each._replace(description=marked)
            yield each
