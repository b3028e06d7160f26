"""Reading a record's earlier versions from its revisions.

A revision stores the fields from before its change. So the fields of a version are found in the
revision that follows it, or in the record itself if there is none.
"""

from collections.abc import Collection

from records.format.description import Description
from records.models import Record, Revision


def version_of(record: Record, version: int) -> Description:
    """Return the fields that the record had in this version."""
    if version < record.version:
        later = record.revisions.filter(version__gt=version).exclude(previous="")
        if (revision := later.order_by("version").first()) and revision.before:
            return revision.before
    return record.description


def following_revisions(versions: Collection[tuple[int, int]]) -> dict[tuple[int, int], Revision]:
    """Map each (system number, version) to the revision that ended it, and so has its fields."""
    revisions = Revision.objects.filter(record__in={number for number, _ in versions})
    keys = revisions.values_list("pk", "record", "version")
    wanted = [pk for pk, number, version in keys if (number, version - 1) in versions]
    return {(r.record_id, r.version - 1): r for r in Revision.objects.filter(pk__in=wanted)}


def fields_before(revision: Revision) -> Description | None:
    """Return the fields before this revision, or None if the record was new or deleted then."""
    existed = revision.action in (Revision.Action.UPDATE, Revision.Action.DELETE)
    return revision.before if existed else None
