"""Where records stand and whether they hide: today, or at an earlier point of the journal."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from django.db.models import FilteredRelation, Min, Q

from records.cataloguing.storing import LIVE
from records.format import facts
from records.format.description import Description
from records.models import Record, Revision
from records.models.bulk import chunks
from records.models.record import RecordQuerySet


class Place(NamedTuple):
    parent: int | None
    hides: bool
    exists: bool = True


# As in the tree: what hangs below a deleted record is hidden, below an unknown one it is not.
ABSENT = Place(None, hides=True, exists=False)
UNKNOWN = Place(None, hides=False, exists=False)

PARENT: str = "up__target"

Lookup = Callable[[int], Place]


def place_of(description: Description) -> Place:
    link = facts.parent_link(description)
    return Place(link.target if link else None, facts.hides_itself(description))


def place_before(revision: Revision) -> Place:
    if revision.action == Revision.Action.CREATE:
        return UNKNOWN
    before = revision.before if revision.action != Revision.Action.RESTORE else None
    return place_of(before) if before else ABSENT


def with_parents(records: RecordQuerySet) -> RecordQuerySet:
    """The column `PARENT` is then the number of each record's physical parent."""
    return records.annotate(up=FilteredRelation("links", condition=Q(links__position=0)))


def upwards(number: int, lookup: Lookup) -> Iterator[int]:
    """The record and its ancestors. In a cycle the last one is the first that comes again."""
    seen = set()
    at: int | None = number
    while at is not None:
        yield at
        if at in seen:
            return
        seen.add(at)
        at = lookup(at).parent


def is_concealed(number: int, lookup: Lookup) -> bool:
    return any(lookup(each).hides for each in upwards(number, lookup))


class Places:
    """The tree as it is, or as it was just before the revision with the key `before`."""

    def __init__(self, before: int | None = None) -> None:
        self._before = before
        self.known: dict[int, Place] = {}

    def __call__(self, number: int) -> Place:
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
            self.known[number] = Place(parent, hides) if state == LIVE else ABSENT
        if self._before is not None:
            since = Revision.objects.filter(record__in=numbers, pk__gte=self._before)
            firsts = since.values("record").annotate(first=Min("pk")).values("first")
            for revision in Revision.objects.filter(pk__in=firsts):
                self.known[revision.record_id] = place_before(revision)
