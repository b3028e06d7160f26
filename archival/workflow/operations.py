"""Handing in, sending back and publishing a unit with all below it. Each is one change set.

    hand_in(trainee, 101)
    publish(cataloguer, 101, reveal=True)

The write path decides who may do what. These functions only choose the records.
"""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from django.utils.translation import gettext

from archival.models import Remark
from archival.workflow.queues import last_handed_in
from records.access import Viewer
from records.cataloguing import guard
from records.cataloguing.protection_events import ProtectionEvent, lowered
from records.cataloguing.refusals import Forbidden, Refused
from records.cataloguing.writing import ASK, Consent, Edit, WriteMode, Writing, writing
from records.format.digests import digest
from records.format.protection import unit_of
from records.format.status import DRAFT, PUBLISHED, REVIEW, Status, with_work_status
from records.hierarchy import hierarchy
from records.models import ChangeSet, Record
from records.models.record import RecordQuerySet

UNPUBLISHED: Sequence[Status] = (DRAFT, REVIEW)


class Outcome(NamedTuple):
    """The records whose status has changed. Without any there is no change set."""

    numbers: list[int]
    change_set: ChangeSet | None


class ChangedSinceSeen(Refused):
    """The units to publish are not those, or not in the versions, that the user has looked at."""

    def __init__(self) -> None:
        super().__init__(
            gettext("These units have changed since you opened this page. Please check them again.")
        )


def unpublished_within(viewer: Viewer, number: int) -> RecordQuerySet:
    return viewer.own_records().unpublished().filter(hierarchy().within(number))


def units_of(viewer: Viewer, number: int, statuses: Collection[Status]) -> list[Record]:
    """Return the viewer's units of a subtree that have one of these statuses, in its order."""
    units = unpublished_within(viewer, number).filter(work_status__in=statuses)
    return list(hierarchy().in_order(units).with_data())


def publishable(viewer: Viewer, number: int, statuses: Collection[Status]) -> list[Record]:
    return list(filter(viewer.may_publish, units_of(viewer, number, statuses)))


def versions_digest(units: Sequence[Record]) -> str:
    """Return the value for `seen`, which stands for these very versions of these units."""
    return digest([(unit.number, unit.version) for unit in units])


def publishing_falls(viewer: Viewer, units: Sequence[Record]) -> list[ProtectionEvent]:
    """Return the list that the guard will ask about when these units are published."""
    after = {u.number: unit_of(with_work_status(u.description, PUBLISHED)) for u in units}
    return lowered(guard.assess(viewer, guard.Proposal(dict(after)), reveal=True).events)


def hand_in(viewer: Viewer, number: int) -> Outcome:
    """Put the drafts of a subtree up for review."""
    with writing(viewer, ChangeSet.Kind.HAND_IN, _title(viewer, number)) as write:
        return _set_status(write, units_of(viewer, number, [DRAFT]), REVIEW)


def send_back(viewer: Viewer, number: int, remark: str) -> Outcome:
    """Make drafts again of a unit that is up for review, and of all such below it."""
    with writing(viewer, ChangeSet.Kind.SEND_BACK, _title(viewer, number)) as write:
        _check_reviewer(viewer, number)
        units = publishable(viewer, number, [REVIEW])
        if not units or units[0].number != number:
            raise Refused(gettext("This record is not up for review."))
        recipient = last_handed_in([number])[number].user_id
        outcome = _set_status(write, units, DRAFT)
        Remark.objects.create(
            record_id=number, change_set=write.change_set, recipient_id=recipient, text=remark
        )
        return outcome


def publish(
    viewer: Viewer,
    number: int,
    statuses: Collection[Status] = UNPUBLISHED,
    *,
    reveal: Consent = ASK,
    seen: str | None = None,
) -> Outcome:
    """Publish the units of a subtree. Their embargoes, and any plain `hide_this`, stay in force.

    `reveal` is the user's word; without it `ConsentNeeded` lists what would fall. `seen` is the
    `versions_digest` of the units that the user has looked at.
    """
    with writing(viewer, ChangeSet.Kind.PUBLISH, _title(viewer, number)) as write:
        _check_reviewer(viewer, number)
        units = publishable(viewer, number, statuses)
        if units and seen not in (None, versions_digest(units)):
            raise ChangedSinceSeen
        return _set_status(write, units, PUBLISHED, reveal or ASK)


def not_a_reviewer() -> str:
    return gettext("Only a cataloguer of the institution can publish a record or send it back.")


def _check_reviewer(viewer: Viewer, number: int) -> None:
    record = viewer.own_records().filter(number=number).first()
    if record is None or not viewer.may_publish(record):
        raise Forbidden(not_a_reviewer())


def _title(viewer: Viewer, number: int) -> str:
    """Return the change set's note, which needs no translation."""
    record = viewer.own_records().filter(number=number).first()
    return record.shown_title if record else ""


def _set_status(
    write: Writing, units: Sequence[Record], status: Status, reveal: Consent = False
) -> Outcome:
    if not units:
        return Outcome([], None)
    edits = [
        Edit(with_work_status(unit.description, status), unit.version, basis=unit.description)
        for unit in units
    ]
    # In this mode nothing but the status and the CAT changes.
    return Outcome(write.apply(edits, WriteMode.RESTORE, reveal=reveal), write.change_set)
