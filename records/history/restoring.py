"""Restoring an earlier version or a deleted record. Either adds a version, and removes none."""

from collections import defaultdict
from functools import cached_property
from uuid import UUID

from django.db.models import F, Q
from django.utils.translation import gettext

from records.access import Viewer
from records.cataloguing.refusals import Conflict, Refused
from records.cataloguing.undoing.places import TreeSnapshot, is_concealed
from records.cataloguing.versions import version_of
from records.cataloguing.writing import Edit, WriteMode, same_but_for_cat, writing
from records.format import facts
from records.format.description import Description
from records.format.facts import HIDING_FIELD
from records.hierarchy import hierarchy
from records.models import ChangeSet, Record
from records.models.record import RecordQuerySet, stored_description


def with_history(viewer: Viewer) -> RecordQuerySet:
    """Return the records whose history the viewer may see: their own, deleted ones included."""
    records = Record.objects.exclude(state=Record.State.PENDING)
    if viewer.is_admin:
        return records
    # A record that was deleted before its import had ended has only the institution it names.
    return records.filter(
        viewer.owns() | Q(institution=None, named_institution__in=viewer.institutions)
    )


def _parent_number(description: Description) -> int | None:
    link = facts.parent_link(description)
    return link.target if link else None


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
        number = _parent_number(self.description)
        return None if number is None else Record.objects.filter(number=number).first()

    @property
    def changes_nothing(self) -> bool:
        return not self.brings_back and same_but_for_cat(self.description, self.record.description)

    @property
    def moves(self) -> bool:
        return _parent_number(self.description) != _parent_number(self.record.description)

    @property
    def would_be_public(self) -> bool:
        return not facts.hides_itself(self.description) and (
            self.parent is None or self.parent.is_public
        )

    @cached_property
    def reveals(self) -> bool:
        """Return whether restoring would make a hidden record public."""
        if self.brings_back and not self.moves:
            # The unit that hid it may have been published, or left behind, in the meantime.
            then = TreeSnapshot(before=self._deletion.revisions.earliest("pk").pk)
            was_hidden = self.record.hides or is_concealed(self.record.number, then)
            return self.would_be_public and was_hidden
        return self.would_be_public and not self.record.is_public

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
                children[_parent_number(stored_description(number, edition, data))].append(number)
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
    reveal: bool,
    with_below: bool,
) -> int:
    """Make `version` the record's present one, and return the number of records written.

    `seen` is the record's version when the user confirmed; a later one raises `Conflict`. A hidden
    record stays hidden unless `reveal` is set. `with_below` also brings back the units that were
    deleted with it.
    """
    note = gettext("Version %(number)s") % {"number": version}
    with writing(viewer, ChangeSet.Kind.RESTORE, note, token) as write:
        record = Record.objects.get(number=number)
        if record.version != seen:
            raise Conflict([record.number])
        plan = Restoration(viewer, record, version)
        if plan.obstacle:
            raise Refused(plan.obstacle)
        description = plan.description
        if plan.reveals and not reveal:
            description = description.with_added(HIDING_FIELD)
        edits = [Edit(description, record.version)]
        if with_below:
            edits += [Edit(each.description, each.version) for each in plan.deleted_below]
        return len(write.apply(edits, WriteMode.RESTORE, reveal=True))
