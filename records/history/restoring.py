"""Restoring an earlier version or a deleted record. Either adds a version, and removes none."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from uuid import UUID

from django.db.models import F, Q
from django.utils.translation import gettext

from records.access import Viewer
from records.cataloguing import guard
from records.cataloguing.protection_events import EventKind, ProtectionEvent, list_digest, lowered
from records.cataloguing.refusals import Conflict, Refused
from records.cataloguing.undoing import Obstacle
from records.cataloguing.versions import version_of
from records.cataloguing.writing import Consent, Edit, WriteMode, same_but_for_cat, writing
from records.format import facts
from records.format.protection import Unit, unit_of
from records.format.status import work_status
from records.hierarchy import hierarchy
from records.models import ChangeSet, Record
from records.models.record import RecordQuerySet, stored_description
from records.protection import protections


def with_history(viewer: Viewer) -> RecordQuerySet:
    """Return the records whose history the viewer may see: their own, deleted ones included."""
    records = Record.objects.exclude(state=Record.State.PENDING)
    if viewer.is_admin:
        return records
    # A record that was deleted before its import had ended has only the institution it names.
    return records.filter(
        viewer.owns() | Q(institution=None, named_institution__in=viewer.institutions)
    )


class Restoration:
    """What restoring one version of a record would do. It changes nothing.

    The confirmation page shows it, and `restore` works it out again under the write lock.
    `brings_back` says that the record is deleted now.
    """

    def __init__(self, viewer: Viewer, record: Record, version: int) -> None:
        self.viewer, self.record, self.version = viewer, record, version
        self.description = version_of(record, version)
        self.brings_back = record.state == Record.State.DELETED

    @cached_property
    def parent(self) -> Record | None:
        """Return the parent that the restored version names, even if it is deleted."""
        number = facts.parent_number(self.description)
        return None if number is None else Record.objects.filter(number=number).first()

    @property
    def changes_nothing(self) -> bool:
        return not self.brings_back and same_but_for_cat(self.description, self.record.description)

    @property
    def moves(self) -> bool:
        return facts.parent_number(self.description) != facts.parent_number(self.record.description)

    @property
    def would_be_public(self) -> bool:
        return protections().of_unit(unit_of(self.description)).hidden is None

    @cached_property
    def events(self) -> list[ProtectionEvent]:
        """Return what would happen to protection, if the user allowed all of it."""
        proposal = guard.Proposal(dict(self.units()))
        return guard.assess(self.viewer, proposal, reveal=True).events

    @property
    def falls(self) -> list[ProtectionEvent]:
        return lowered(self.events)

    @property
    def withdrawals(self) -> list[ProtectionEvent]:
        return [event for event in self.events if event.kind == EventKind.WITHDRAWN]

    def units(self) -> Iterator[tuple[int, Unit]]:
        yield self.record.number, unit_of(self.description)
        yield from ((each.number, unit_of(each.description)) for each in self.deleted_below)

    @cached_property
    def _deletion(self) -> ChangeSet:
        return self.record.revisions.get(version=self.record.version).change_set

    @cached_property
    def deleted_parent(self) -> Record | None:
        """Return the deleted parent that the record would come to stand below, if there is one."""
        if self.parent and self.parent.state == Record.State.DELETED and self.parent != self.record:
            return self.parent if self.brings_back or self.moves else None
        return None

    @cached_property
    def obstacle(self) -> str:
        """Return why the version cannot be restored, or an empty string."""
        is_draft = work_status(self.record.description) and work_status(self.description)
        if self.viewer.is_trainee_for(self.record) and not is_draft:
            return str(Obstacle.PUBLISHED.label)
        # Records that name each other as parents can be imported, and must be able to return.
        if (parent := self.deleted_parent) and parent not in self.deleted_below:
            return gettext("Its parent unit %(number)s is deleted. Bring that back first.") % {
                "number": parent.sys
            }
        if self.moves and self.parent and not self.brings_back:
            below = Record.objects.filter(hierarchy().within(self.record.number))
            if below.filter(number=self.parent.number).exists():
                return gettext(
                    "In this version it stands below %(number)s, which now stands below it."
                ) % {"number": self.parent.sys}
        return ""

    @cached_property
    def deleted_below(self) -> list[Record]:
        """Return the units below a deleted record that were deleted in the same change set."""
        if not self.brings_back:
            return []
        gone = with_history(self.viewer).filter(
            state=Record.State.DELETED,
            revisions__change_set=self._deletion,
            revisions__version=F("version"),
        )
        children = defaultdict(list)
        for number, edition, data in gone.values_list("pk", "edition", "content__data").iterator():
            if number != self.record.number:
                children[facts.parent_number(stored_description(number, edition, data))].append(
                    number
                )
        numbers = [self.record.number]
        for number in numbers:  # the list grows as children are found
            numbers += children.pop(number, ())
        return list(Record.objects.with_data().in_bulk(numbers[1:]).values())


def restore(
    viewer: Viewer,
    number: int,
    version: int,
    *,
    seen: int,
    token: UUID,
    reveal: Consent,
    with_below: bool,
) -> tuple[int, list[ProtectionEvent]]:
    """Make `version` the record's present one. Return the number of records, and the events.

    `seen` is the record's version when the user confirmed; a later one raises `Conflict`. No
    protection falls without `reveal`. `with_below` also brings back the units that were deleted
    with it.
    """
    note = gettext("Version %(number)s") % {"number": version}
    with writing(viewer, ChangeSet.Kind.RESTORE, note, token) as write:
        record = Record.objects.get(number=number)
        if record.version != seen:
            raise Conflict([record.number])
        plan = Restoration(viewer, record, version)
        if plan.obstacle:
            raise Refused(plan.obstacle)
        if reveal == list_digest(plan.falls):  # which counts the units below, wanted or not
            reveal = True
        edits = [Edit(plan.description, record.version)]
        if with_below:
            edits += [Edit(each.description, each.version) for each in plan.deleted_below]
        return len(write.apply(edits, WriteMode.RESTORE, reveal=reveal)), write.events
