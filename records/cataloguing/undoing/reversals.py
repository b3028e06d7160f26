"""Working out what an undo means for each record of a change set, regardless of the others."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from django.db.models import Count, Max, Min

from records.cataloguing.storing import DELETED, PENDING
from records.cataloguing.undoing.places import ABSENT, PARENT, TreePlace, place_before, with_parents
from records.cataloguing.versions import fields_before, following_revisions
from records.cataloguing.writing import same_but_for_cat
from records.format.description import Description
from records.models import ChangeSet, Record, Revision
from records.models.bulk import chunks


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
    now: TreePlace
    before: TreePlace
    changed_since: bool = False
    is_back: bool = False  # it is as it was before the change set
    keep_hidden: bool = False

    @property
    def deletes(self) -> bool:
        return not self.before.exists

    @property
    def brings_back(self) -> bool:
        return self.before.exists and self.state in (DELETED, PENDING)

    @property
    def arrives(self) -> bool:
        """Return whether the record will stand below a unit that it is not below now."""
        return self.brings_back or (self.before.exists and self.before.parent != self.now.parent)

    @property
    def shapes_tree(self) -> bool:
        """Return whether the undo adds, removes, moves, hides or unhides the record."""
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
    hides: bool
    parent: int | None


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
    records = with_parents(Record.objects.filter(number__in=[span.number for span in spans]))
    columns = ("version", "state", "is_public", "institution", "named_institution", "hides")
    rows = {
        number: _RecordRow._make(row)
        for number, *row in records.values_list("number", *columns, PARENT)
    }
    later = {s.number: s.last_version for s in spans if rows[s.number].version != s.last_version}
    current = Record.objects.with_data().in_bulk(later)
    following = following_revisions(later.items())
    found = []
    for span in spans:
        number, first = span.number, firsts[span.first]
        version, state, is_public, owner, named, hides, parent = rows[number]
        now = ABSENT if state == DELETED else TreePlace(parent, hides)
        before = fields_before(first)
        reversal = Reversal(
            number, version, state, is_public, owner or named, first.pk, now, place_before(first)
        )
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
