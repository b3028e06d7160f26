"""Each record's parent, and whether it hides itself: today, or before some earlier revision."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from django.db.models import FilteredRelation, Min, Q

from records.cataloguing.storing import LIVE
from records.format import facts
from records.format.description import Description
from records.models import Record, Revision
from records.models.bulk import chunks
from records.models.record import RecordQuerySet


class TreePlace(NamedTuple):
    """A record's place in the tree: its parent's number, and whether it hides itself."""

    parent: int | None
    hides: bool
    exists: bool = True


# As in the tree: what hangs below a deleted record is hidden, below an unknown one it is not.
ABSENT = TreePlace(None, hides=True, exists=False)
UNKNOWN = TreePlace(None, hides=False, exists=False)

PARENT: str = "up__target"

PlaceLookup = Callable[[int], TreePlace]


def place_of(description: Description) -> TreePlace:
    link = facts.parent_link(description)
    return TreePlace(link.target if link else None, facts.hides_itself(description))


def place_before(revision: Revision) -> TreePlace:
    """Return the record's place just before this revision."""
    if revision.action == Revision.Action.CREATE:
        return UNKNOWN
    before = revision.before if revision.action != Revision.Action.RESTORE else None
    return place_of(before) if before else ABSENT


def with_parents(records: RecordQuerySet) -> RecordQuerySet:
    """Annotate records so that the column `PARENT` is the number of the physical parent."""
    return records.annotate(up=FilteredRelation("links", condition=Q(links__position=0)))


def upwards(number: int, lookup: PlaceLookup) -> Iterator[int]:
    """Yield the record's number, then its ancestors'. A cycle ends with the first repeated one."""
    seen = set()
    at: int | None = number
    while at is not None:
        yield at
        if at in seen:
            return
        seen.add(at)
        at = lookup(at).parent


def is_concealed(number: int, lookup: PlaceLookup) -> bool:
    """Return whether the record, or one above it, hides itself."""
    return any(lookup(each).hides for each in upwards(number, lookup))


class TreeSnapshot:
    """The tree as it is, or as it was just before the revision with the key `before`.

    Call it with a system number to get a `TreePlace`. Places are read on demand, and cached in
    `known`.
    """

    def __init__(self, before: int | None = None) -> None:
        self._before = before
        self.known: dict[int, TreePlace] = {}

    def __call__(self, number: int) -> TreePlace:
        if number not in self.known:
            self.load([number])
        return self.known[number]

    def load(self, numbers: Iterable[int | None]) -> None:
        """Read these records and their ancestors, a level at a time."""
        while wanted := {n for n in numbers if n is not None and n not in self.known}:
            for chunk in chunks(wanted):
                self._read(chunk)
            numbers = [self.known[number].parent for number in wanted]

    def _read(self, numbers: list[int]) -> None:
        self.known.update(dict.fromkeys(numbers, UNKNOWN))
        rows = with_parents(Record.objects.filter(number__in=numbers))
        for number, state, parent, hides in rows.values_list("number", "state", PARENT, "hides"):
            self.known[number] = TreePlace(parent, hides) if state == LIVE else ABSENT
        if self._before is not None:
            since = Revision.objects.filter(record__in=numbers, pk__gte=self._before)
            firsts = since.values("record").annotate(first=Min("pk")).values("first")
            for revision in Revision.objects.filter(pk__in=firsts):
                self.known[revision.record_id] = place_before(revision)
