"""The live records as columns in memory: who may see each, where it stands, and how it ranks."""

from collections.abc import Callable, Hashable, Iterable
from functools import cached_property
from threading import RLock
from typing import Any, TypeVar

import numpy as np
from django.db import connection
from numpy.typing import NDArray

from records.access import Viewer
from records.models import Record
from records.search.changes import InMemory, Stamp
from records.search.models import Entry
from records.search.tables import Integers, Mask, Rows, in_order, integers, joined, only, renewed

T = TypeVar("T")

_COLUMNS = (
    "number", "CAST(is_public AS integer)", "institution_id", "fonds_id", "parent", "weight",
    "title_digest",
)  # fmt: skip
_MOST_DERIVED = 12
_MANY = 10_000


class Units:
    """One state of the catalogue's live records. It never changes, so threads can share it.

    Each array has one value for each record, by system number, with 0 for none. A set of records is
    a `Mask` over these rows.
    """

    def __init__(self, table: Integers) -> None:
        self.table = table
        self.numbers: Integers = table[0]
        self.is_public: Mask = table[1] == 1
        self.institutions: Integers = table[2]
        self.fonds: Integers = table[3]
        self._parent_numbers: Integers = table[4]
        self.weights: Integers = table[5]
        self.title_digests: Integers = table[6]
        self._derived: dict[Hashable, Any] = {}
        self._lock = RLock()

    def __len__(self) -> int:
        return len(self.numbers)

    def nothing(self) -> Mask:
        return np.zeros(len(self), np.bool_)

    def mask(self, rows: Iterable[Rows]) -> Mask:
        """Return the set of all these rows."""
        mask = self.nothing()
        for some in rows:
            mask[some] = True
        return mask

    def locate(self, numbers: Integers) -> tuple[Rows, Mask]:
        """Return a row for each system number, and whether it is that record's."""
        if not len(self):
            return np.zeros(len(numbers), np.intp), np.zeros(len(numbers), np.bool_)
        if len(numbers) < _MANY:
            rows = self.numbers[:-1].searchsorted(numbers)  # so that none lies beyond the last
        else:
            # This looks beside the previous row first, which suits the engines' ascending numbers.
            rows = np.interp(numbers, *self._row_by_number).astype(np.intp)
        return rows, self.numbers.take(rows) == numbers

    def rows(self, numbers: Integers) -> Rows:
        """Return the rows of those of these records that are live."""
        rows, is_live = self.locate(numbers)
        return rows if is_live.all() else rows[is_live]

    def among(self, numbers: Iterable[int]) -> Mask:
        """Return the set of the records with these system numbers."""
        return self.mask([self.rows(np.fromiter(numbers, np.int32))])

    def owned_by(self, viewer: Viewer) -> Mask:
        """Return the records whose hidden text the viewer sees, as `Viewer.owns` does."""
        owned = np.full(len(self), viewer.is_admin)
        for institution in viewer.institutions:
            owned |= self.institutions == institution
        return owned

    def seen_by(self, viewer: Viewer) -> Mask:
        """Return the records that exist for the viewer, as `Viewer.sees` does."""
        return self.is_public | self.owned_by(viewer)

    def with_descendants(self, mask: Mask) -> Mask:
        """Return these records, and all that lie below them."""
        found = mask.copy()
        for rows, parents in self._levels if mask.any() else ():
            found[rows.compress(found.take(parents))] = True
        return found

    def gather(self, values: Integers, combine: np.ufunc) -> Integers:
        """Return each record's value, combined with those of all records below it."""
        gathered = values.copy()
        for rows, parents in reversed(self._levels):
            combine.at(gathered, parents, gathered[rows])
        return gathered

    def derived(self, key: Hashable, derive: Callable[[], T]) -> T:
        """Return an array that follows from this state, and work it out only once."""
        with self._lock:
            if key not in self._derived:
                if len(self._derived) >= _MOST_DERIVED:
                    self._derived.clear()
                self._derived[key] = derive()
            value: T = self._derived[key]
        return value

    @cached_property
    def _row_by_number(self) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        return self.numbers.astype(np.float64), np.arange(len(self), dtype=np.float64)

    @cached_property
    def _levels(self) -> list[tuple[Rows, Rows]]:
        """The rows at each depth below the roots, from the top down, with their parents' rows."""
        rows, has_parent = self.locate(self._parent_numbers)
        parents = np.where(has_parent, rows, np.arange(len(self)))
        depths, tops = _depths(parents)
        if len(in_cycles := np.unique(tops[parents[tops] != tops])):
            for row in in_cycles.tolist():
                _break_cycle(parents, row)
            depths, _ = _depths(parents)
        by_depth = np.argsort(depths, kind="stable")
        levels = np.split(by_depth, np.cumsum(np.bincount(depths))[:-1])
        return [(level, parents[level]) for level in levels[1:]]


def audience(viewer: Viewer) -> Hashable:
    """Return a key that is the same for all viewers who see the same records."""
    return viewer.is_admin or viewer.institutions


def _depths(parents: Rows) -> tuple[Rows, Rows]:
    """Return each row's depth and its root, by steps that double. A root is its own parent."""
    depths, tops = (parents != np.arange(len(parents))).astype(np.intp), parents
    for _ in range(len(parents).bit_length()):
        if np.array_equal(higher := tops[tops], tops):
            break
        depths, tops = depths + depths[tops], higher
    return depths, tops


def _break_cycle(parents: Rows, row: int) -> None:
    """Make the lowest number of a cycle its root, as the tree does."""
    cycle = set()
    while row not in cycle:
        cycle.add(row)
        row = int(parents[row])
    if parents[row] != row:
        parents[min(cycle)] = min(cycle)


def _read(numbers: set[int] | None) -> Integers:
    columns = ", ".join(joined(f"coalesce({column}, 0)") for column in _COLUMNS)
    condition, values = only("number", numbers)
    with connection.cursor() as cursor:
        cursor.execute(
            f"SELECT {columns} FROM {Record._meta.db_table}"
            f" LEFT JOIN {Entry._meta.db_table} ON record_id = number"
            f" WHERE state = %s AND {condition}",
            [Record.State.LIVE.value, *values],
        )
        return np.stack([integers(column) for column in cursor.fetchone()])


_in_memory = InMemory(
    lambda: Units(in_order(_read(None))),
    lambda units, changed: Units(renewed(_read, units.table, changed)),
)


def current_units() -> tuple[Stamp | None, Units]:
    """Return the records as they are now, with the stamp of that state."""
    return _in_memory.current()
