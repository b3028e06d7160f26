"""The facet values of all records, in memory, to filter hits by and to count them."""

from collections.abc import Iterator
from heapq import nsmallest
from itertools import chain, repeat

import numpy as np
from django.db import connection
from numpy.typing import NDArray

from records.search.changes import InMemory
from records.search.facet_values import PERSON, SEPARATOR
from records.search.models import Entry
from records.search.tables import Integers, Mask, Rows, in_order, only, renewed
from records.search.units import Units

_BATCH = 2000


class FacetTable:
    """A pair of system number and value for each facet value of each record.

    A value is a text that starts with its facet's letter. The table has its place in `values`.
    """

    def __init__(
        self, earlier: "FacetTable | None" = None, changed: set[int] | None = None
    ) -> None:
        self.places: dict[str, int] = dict(earlier.places) if earlier else {}
        self.pairs: Integers = (
            renewed(self._read, earlier.pairs, changed or set())
            if earlier
            else in_order(self._read(None))
        )
        self.values = list(self.places)
        self.letters = np.array([value[0] for value in self.values], dtype="U1")

    def _read(self, numbers: set[int] | None) -> Integers:
        places, batches = self.places, [np.empty((2, 0), np.int32)]
        for rows in _entries(numbers):
            values = [
                traits.split(SEPARATOR)[1:-1] + [PERSON + n for n in names.split(SEPARATOR)[1:-1]]
                for _, traits, names in rows
            ]
            owners = (repeat(row[0], len(own)) for row, own in zip(rows, values, strict=True))
            found = [places.setdefault(each, len(places)) for each in chain.from_iterable(values)]
            batches.append(np.array([list(chain.from_iterable(owners)), found], np.int32))
        return np.concatenate(batches, axis=1)


class FacetColumns:
    """The current `FacetTable`, with the rows of `units` in the place of system numbers."""

    def __init__(self, units: Units) -> None:
        self.stamp, self._table = _in_memory.current()
        self._units = units

        def located() -> tuple[Rows, Integers]:
            rows, is_live = units.locate(self._table.pairs[0])
            places = self._table.pairs[1]
            return (rows, places) if is_live.all() else (rows[is_live], places[is_live])

        self._rows, self._places = units.derived(("facets", self.stamp), located)

    def having(self, value: str) -> Mask:
        """Return the records that have a value."""
        return self._units.mask([self._rows[self._places == self._table.places.get(value, -1)]])

    def count(self, hits: Mask) -> "ValueCounts":
        found = self._places.compress(hits.take(self._rows))
        return ValueCounts(self._table, np.bincount(found, minlength=len(self._table.values)))


class ValueCounts:
    """The number of hits for each facet value."""

    def __init__(self, table: FacetTable, counts: NDArray[np.intp]) -> None:
        self._table, self._counts = table, counts
        self._present = np.flatnonzero(counts)

    def of(self, value: str) -> int:
        place = self._table.places.get(value)
        return 0 if place is None else int(self._counts[place])

    def commonest(self, letter: str, most: int) -> dict[str, int]:
        """Return the commonest values of a facet, without its letter. Equals go by the alphabet."""
        places = self._present[self._table.letters[self._present] == letter]
        if len(places) > most:
            least = np.partition(self._counts[places], -most)[-most]
            places = places[self._counts[places] >= least]
        values = (self._table.values[place][1:] for place in places.tolist())
        ranked = zip((-self._counts[places]).tolist(), values, strict=True)
        return {value: -count for count, value in nsmallest(most, ranked) if value}


def _entries(numbers: set[int] | None) -> Iterator[list[tuple[int, str, str]]]:
    condition, values = only("record_id", numbers)
    with connection.cursor() as cursor:
        sql = f"SELECT record_id, traits, names FROM {Entry._meta.db_table} WHERE {condition}"
        cursor.execute(sql, values)
        while rows := cursor.fetchmany(_BATCH):
            yield rows


_in_memory = InMemory(FacetTable, FacetTable)
