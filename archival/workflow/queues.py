"""What waits for somebody: records up for review, drafts, and what was sent back."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from typing import NamedTuple

from django.db.models import Exists, OuterRef, Q, QuerySet

from archival.models import Remark
from records.access import Viewer, paths
from records.format.status import DRAFT, REVIEW, Status
from records.models import ChangeSet, Record, Revision
from records.models.record import RecordQuerySet

STATUS_KINDS = (ChangeSet.Kind.HAND_IN, ChangeSet.Kind.SEND_BACK, ChangeSet.Kind.PUBLISH)


class QueueRow(NamedTuple):
    """A unit in a queue. It stands for the `below` units under it that have the same status."""

    record: Record
    path: list[Record]
    below: int
    change_set: ChangeSet  # that handed it in, or for a draft the last
    may_publish: bool


def queue(viewer: Viewer, status: Status) -> RecordQuerySet:
    """Return the highest units that have this status: the longest waiting, or the newest drafts."""
    units = _with_status(viewer, status)
    tops = units.filter(Q(node__parent=None) | ~Q(node__parent__in=units.values("number")))
    return tops.order_by("changed_at" if status == REVIEW else "-changed_at", "number")


def queue_rows(viewer: Viewer, status: Status, tops: Iterable[Record]) -> list[QueueRow]:
    """Return the rows for some units of a `queue`, with the same few queries for any number."""
    records = {record.number: record for record in tops}
    if not records:
        return []
    bounds = Record.objects.filter(number__in=records).values_list(
        "number", "node__tree_id", "node__lft", "node__rght"
    )
    places: dict[int, list[int]] = defaultdict(list)
    alike = _with_status(viewer, status).filter(node__tree_id__in={row[1] for row in bounds})
    for tree, place in alike.values_list("node__tree_id", "node__lft"):
        places[tree].append(place)
    below = {n: sum(left < at < right for at in places[tree]) for n, tree, left, right in bounds}
    above = paths(viewer, records)
    acts = last_handed_in(records) if status == REVIEW else _last_changes(records)
    return [
        QueueRow(record, above[n], below[n], acts[n], viewer.may_publish(record))
        for n, record in records.items()
    ]


def last_handed_in(numbers: Collection[int]) -> dict[int, ChangeSet]:
    """Return the change set that last handed each record in. If none did, its last one counts."""
    return _last_changes(numbers) | _last_changes(numbers, change_set__kind=ChangeSet.Kind.HAND_IN)


def remarks_of(viewer: Viewer) -> QuerySet[Remark]:
    """Return the remarks on the viewer's unpublished records, the latest first."""
    remarks = Remark.objects.filter(viewer.owns("record__"), record__state=Record.State.LIVE)
    remarks = remarks.exclude(record__work_status="")
    return remarks.select_related("record", "change_set").order_by("-pk")


def open_remarks(viewer: Viewer) -> QuerySet[Remark]:
    """Return the remarks whose records have not been handed in again."""
    later = Revision.objects.filter(
        record=OuterRef("record"),
        change_set__gt=OuterRef("change_set"),
        change_set__kind__in=STATUS_KINDS,
        change_set__undone_by=None,
    )
    return remarks_of(viewer).filter(~Exists(later), record__work_status=DRAFT)


def _with_status(viewer: Viewer, status: Status) -> RecordQuerySet:
    return viewer.own_records().unpublished().filter(work_status=status)


def _last_changes(numbers: Collection[int], **filters: object) -> dict[int, ChangeSet]:
    revisions = Revision.objects.filter(record__in=list(numbers), **filters).order_by("version")
    keys = dict(revisions.values_list("record", "change_set"))
    change_sets = ChangeSet.objects.in_bulk(set(keys.values()))
    return {number: change_sets[key] for number, key in keys.items()}
