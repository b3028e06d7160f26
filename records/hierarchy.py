"""The interface by which `records` uses the tree, which `archival` implements and registers."""

from collections.abc import Collection, Iterable
from typing import Protocol

from django.db.models import Q

from records.models.record import RecordQuerySet


class Hierarchy(Protocol):
    """The tree of records. `hierarchy()` returns the registered implementation."""

    def place(self, numbers: Collection[int]) -> list[int]:
        """Put these records where their links say, and pass down what is inherited.

        Returns the numbers of all records whose `is_public`, `institution` or `fonds` changed.
        """

    def dates_changed(self, numbers: Collection[int]) -> None:
        """Let the `DatesBelow` of the units above these records follow their new dates."""

    def within(self, number: int) -> Q:
        """A filter on records for this unit and all that is physically below it."""

    def in_order(self, records: RecordQuerySet) -> RecordQuerySet:
        """Each unit before its children, and siblings in the archive's order."""

    def children(self, records: RecordQuerySet, number: int) -> RecordQuerySet:
        """Those of `records` that stand directly below this unit, in order."""

    def parents_among(self, records: RecordQuerySet, numbers: Collection[int]) -> set[int]:
        """Those of `numbers` that have a child in `records`."""

    def sizes(self, numbers: Collection[int]) -> dict[int, int]:
        """How many units lie below each of these records, at any depth."""

    def paths(self, numbers: Iterable[int]) -> dict[int, list[int]]:
        """The numbers of each record's ancestors, the highest first."""


_registered: list[Hierarchy] = []


def register_hierarchy(tree: Hierarchy) -> None:
    _registered[:] = [tree]


def hierarchy() -> Hierarchy:
    return _registered[0]
