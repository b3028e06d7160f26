"""Working out what an undo means for each record of a change set, regardless of the others."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from django.db.models import Case, Count, FilteredRelation, Max, Min, Q, When

from records.cataloguing.storing import DELETED, PENDING
from records.cataloguing.versions import fields_before, following_revisions
from records.cataloguing.writing import same_but_for_cat
from records.format.description import Description
from records.format.protection import ABSENT, Unit, unit_of
from records.models import ChangeSet, Record, Revision
from records.models.bulk import chunks
from records.models.record import stored_description


@dataclass(slots=True)
class Reversal:
    """The undo of one record: its present state, and its place now and before the change set.

    It holds no fields, so that those of a whole catalogue fit in memory. The fields are read again
    when they are written.
    """

    number: int
    version: int
    state: str
    is_public: bool
    institution: int | None
    revision: int  # the record's first in the change set, which has the fields to go back to
    now: Unit
    before: Unit  # `ABSENT` if the change set added the record, or brought it back
    changed_since: bool = False
    is_back: bool = False  # it is as it was before the change set

    @property
    def deletes(self) -> bool:
        return self.before is ABSENT

    @property
    def brings_back(self) -> bool:
        return not self.deletes and self.state in (DELETED, PENDING)

    @property
    def arrives(self) -> bool:
        """Return whether the record will stand below a unit that it is not below now."""
        return self.brings_back or (not self.deletes and self.before.parent != self.now.parent)

    @property
    def is_draft(self) -> bool:
        """Return whether the record is published neither now nor after the undo."""
        return all(unit is ABSENT or unit.own.draft for unit in (self.now, self.before))

    @property
    def shapes_tree(self) -> bool:
        """Return whether the undo adds, removes or moves the record, or changes its protection."""
        return self.deletes or self.brings_back or self.before != self.now


class _Span(NamedTuple):
    """A record's revisions within the change set."""

    number: int
    first: int
    first_version: int
    last_version: int
    steps: int


class _RecordRow(NamedTuple):
    """A record's present state."""

    version: int
    state: str
    is_public: bool
    institution: int | None
    named_institution: int | None
    parent: int | None
    edition: str
    protecting_data: str | None  # the stored fields, if they may hide or restrict the record


def reversals(change_set: ChangeSet) -> Iterator[list[tuple[Reversal, Description | None]]]:
    """Yield the reversals in chunks, each with the fields that it puts back (None to delete)."""
    spans = (
        change_set.revisions.values_list("record")
        .annotate(Min("pk"), Min("version"), Max("version"), Count("pk"))
        .order_by("record")
    )
    # Few enough that their fields are gone before the garbage collector comes to look at them.
    for chunk in chunks(map(_Span._make, spans), 200):
        yield _read(chunk)


def _read(spans: list[_Span]) -> list[tuple[Reversal, Description | None]]:
    firsts = Revision.objects.in_bulk([span.first for span in spans])
    protects = Q(hides=True) | Q(content__data__contains='"355"')
    records = Record.objects.filter(number__in=[span.number for span in spans]).annotate(
        up=FilteredRelation("links", condition=Q(links__position=0)),
        protecting_data=Case(When(protects, then="content__data")),
    )
    columns = ("version", "state", "is_public", "institution", "named_institution", "up__target")
    rows = {
        number: _RecordRow._make(row)
        for number, *row in records.values_list("number", *columns, "edition", "protecting_data")
    }
    later = {s.number: s.last_version for s in spans if rows[s.number].version != s.last_version}
    current = Record.objects.with_data().in_bulk(later)
    following = following_revisions(later.items())
    found = []
    for span in spans:
        number, first = span.number, firsts[span.first]
        version, state, is_public, owner, named, parent, edition, data = rows[number]
        now = unit_of(stored_description(number, edition, data)) if data else Unit(parent)
        before = fields_before(first)
        units = ABSENT if state == DELETED else now, unit_of(before) if before else ABSENT
        reversal = Reversal(number, version, state, is_public, owner or named, first.pk, *units)
        # Somebody wrote between two steps of long work.
        reversal.changed_since = span.last_version - span.first_version >= span.steps
        if number in later:
            fields = None if state == DELETED else current[number].description
            reversal.is_back = _same(fields, before)
            after = fields_before(following[number, span.last_version])
            reversal.changed_since |= not _same(fields, after)
        else:
            reversal.is_back = state == DELETED and before is None
        found.append((reversal, before))
    return found


def _same(one: Description | None, other: Description | None) -> bool:
    return one is other if one is None or other is None else same_but_for_cat(one, other)
