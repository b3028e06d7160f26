"""The protection of stored records: as it is, or as it was before some revision.

    protection_of(90157).closed  # None, or until when the documents are closed and by which unit

`records.format.protection` has the rule, and `records.cataloguing.guard` keeps it from falling.
"""

from collections.abc import Collection, Iterable
from typing import NamedTuple

from django.db.models import Min

from records.format.protection import ABSENT, Protection, Protections, Unit, unit_of
from records.models import ChangeSet, Record, Revision
from records.models.bulk import chunks, sql_int_list
from records.models.record import stored_description


def protection_of(number: int) -> Protection:
    return protections([number]).of(number)


def protections(numbers: Iterable[int | None] = ()) -> Protections:
    """Return the protections of the stored tree, having read `numbers` and their ancestors."""
    units = StoredUnits()
    units.load(numbers)
    return Protections(units)


class StoredRow(NamedTuple):
    """One record as `StoredUnits` has read it. `unit` is from its fields, whatever its state."""

    unit: Unit
    state: str
    is_public: bool = False
    is_retracted: bool = False


class StoredUnits:
    """A `UnitLookup` on the database, which reads records on demand and caches them.

    With `before`, it answers as the tree was just before the revision with that key.
    """

    def __init__(self, before: int | None = None) -> None:
        self._before = before
        self.rows: dict[int, StoredRow | None] = {}

    def __call__(self, number: int) -> Unit | None:
        row = self.row(number)
        if row and row.state == Record.State.LIVE:
            return row.unit
        return None if row is None or row.is_retracted else ABSENT

    def row(self, number: int) -> StoredRow | None:
        if number not in self.rows:
            self.load([number])
        return self.rows[number]

    def load(self, numbers: Iterable[int | None]) -> None:
        """Read these records and their ancestors, a level at a time."""
        while wanted := {n for n in numbers if n is not None and n not in self.rows}:
            for chunk in chunks(wanted):
                self._read(chunk)
            numbers = [row.unit.parent for number in wanted if (row := self.rows[number])]

    def _read(self, numbers: Collection[int]) -> None:
        self.rows.update(dict.fromkeys(numbers))
        rows = Record.objects.filter(number__in=sql_int_list(numbers))
        for number, edition, data, state, is_public, retraction in rows.values_list(
            "number", "edition", "content__data", "state", "is_public", "retraction"
        ):
            unit = unit_of(stored_description(number, edition, data))
            self.rows[number] = StoredRow(unit, state, is_public, retraction is not None)
        if self._before is not None:
            since = Revision.objects.filter(record__in=numbers, pk__gte=self._before)
            firsts = since.values("record").annotate(first=Min("pk")).values("first")
            for revision in Revision.objects.filter(pk__in=firsts):
                self.rows[revision.record_id] = _row_before(revision)


def units_before(change_set: ChangeSet | int) -> StoredUnits:
    """Return a lookup on the tree as it was just before this change set."""
    first = Revision.objects.filter(change_set=change_set).aggregate(pk=Min("pk"))["pk"]
    return StoredUnits(before=first)


def _row_before(revision: Revision) -> StoredRow | None:
    """Return the record as it was just before this revision, or None if it did not exist."""
    if revision.action == Revision.Action.CREATE or revision.before is None:
        return None
    was_deleted = revision.action == Revision.Action.RESTORE
    return StoredRow(
        unit_of(revision.before), Record.State.DELETED if was_deleted else Record.State.LIVE
    )
