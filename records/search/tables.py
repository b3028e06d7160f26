"""Tables of integers in memory, whose first row is the system numbers, in ascending order."""

from collections.abc import Callable
from functools import partial

import numpy as np
from django.db import connection
from numpy.typing import NDArray

from records.search.changes import InMemory
from records.search.sql_lists import number_list

Integers = NDArray[np.int32]
# Places in the arrays of `Units`, and a flag for each such place.
Rows = NDArray[np.intp]
Mask = NDArray[np.bool_]


def integers(text: str | None) -> Integers:
    """Return the numbers in a text that parts them by commas."""
    return np.fromstring(text or "", dtype=np.int32, sep=",")


def joined(column: str, separator: str = ",") -> str:
    """Return the SQL that joins a column's values, which is far quicker than fetching its rows."""
    if connection.vendor == "postgresql":
        return f"string_agg(({column})::text, '{separator}')"
    return f"group_concat({column}, '{separator}')"


def only(column: str, numbers: set[int] | None) -> tuple[str, list[str]]:
    """Return the SQL and parameters of a condition for these records, or for all."""
    if numbers is None:
        return "1 = 1", []
    listed = number_list(numbers)
    return f"{column} IN ({listed.sql})", list(listed.params)


def in_order(table: Integers) -> Integers:
    """Return the table by system number. The entries of one record keep their order."""
    if np.all(table[0][:-1] <= table[0][1:]):
        return np.ascontiguousarray(table)
    return table.take(np.argsort(table[0], kind="stable"), axis=1)


def renewed(read: Callable[[set[int]], Integers], table: Integers, changed: set[int]) -> Integers:
    """Return a copy of the table in which the entries of these records are read again."""
    kept = np.isin(table[0], np.fromiter(changed, np.int32), invert=True)
    return in_order(np.concatenate([table.compress(kept, axis=1), read(changed)], axis=1))


def table_in_memory(read: Callable[[set[int] | None], Integers]) -> InMemory[Integers]:
    """Keep a table in memory. `read` returns the entries of some records, or of all for None."""
    return InMemory(lambda: in_order(read(None)), partial(renewed, read))
