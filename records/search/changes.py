"""The log of changed records, by which each process keeps its data in memory current.

A write logs the numbers of its records in its own transaction. Before a search uses data from
memory, it compares that data's `Stamp` with the end of the log. Writers take turns, so the log's
rows become visible in the order of their keys.
"""

import secrets
from collections.abc import Callable, Collection
from threading import Lock
from typing import Generic, NamedTuple, TypeVar

from django.db import connection

from records.search.models import IndexChange

T = TypeVar("T")

_KEPT = 2000  # rows of the log; a process that is further behind loads its data anew
_MOST_UPDATED = 50_000  # records; for more, loading anew is quicker
_LAST = f"SELECT id, token FROM {IndexChange._meta.db_table} ORDER BY id DESC LIMIT 1"


class Stamp(NamedTuple):
    """A row of the log, which stands for the state of the catalogue after that write."""

    key: int
    token: int


def log_change(numbers: Collection[int]) -> None:
    """Note that these records have changed. The caller holds the write lock."""
    if numbers:
        listed = " ".join(map(str, numbers))
        change = IndexChange.objects.create(token=secrets.randbits(63), numbers=listed)
        if change.pk % 100 == 0:
            IndexChange.objects.filter(pk__lte=change.pk - _KEPT).delete()


def changed_since(stamp: Stamp | None) -> set[int] | None:
    """Return the records that changed after a stamp, or None if the log does not have it."""
    if stamp is None:
        return None
    later = IndexChange.objects.filter(pk__gte=stamp.key).order_by("pk")
    rows = list(later.values_list("pk", "token", "numbers"))
    if not rows or rows[0][:2] != stamp:
        return None
    return {int(number) for *_, numbers in rows[1:] for number in numbers.split()}


class Stamped(NamedTuple, Generic[T]):
    """Data in memory, which has every write up to `stamp`."""

    stamp: Stamp | None
    data: T


class InMemory(Generic[T]):
    """Data from the database that a process loads on first use, and then keeps current.

    `update` gets the earlier data and the numbers of the changed records. It returns new data, and
    leaves the earlier as it is, because other threads may be using it.
    """

    def __init__(self, load: Callable[[], T], update: Callable[[T, set[int]], T]) -> None:
        self._load, self._update = load, update
        self._held: Stamped[T] | None = None
        self._lock = Lock()

    def current(self) -> Stamped[T]:
        """Return the data, with all writes that this thread's connection sees."""
        held = self._held
        if held and held.stamp and held.stamp == _last_stamp():
            return held
        with self._lock:
            # The stamp is read before the data. A write between the two is then read again.
            held, stamp = self._held, _last_stamp()
            if held and stamp and held.stamp == stamp:
                return held
            changed = changed_since(held.stamp) if held else None
            if held and changed is not None and len(changed) <= _MOST_UPDATED:
                self._held = Stamped(stamp, self._update(held.data, changed))
            else:
                held = self._held = None  # frees its memory
                self._held = Stamped(stamp, self._load())
            return self._held


def _last_stamp() -> Stamp | None:
    with connection.cursor() as cursor:
        cursor.execute(_LAST)
        row = cursor.fetchone()
    return Stamp(*row) if row else None
