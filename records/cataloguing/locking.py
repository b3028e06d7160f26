"""The lock by which writers take turns, and the work that waits for the end of a turn."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from threading import local

from django.db import connection, transaction

_WRITE_LOCK = int.from_bytes(b"HAN")

Work = Callable[[set[int]], None]


class _Turn(local):
    """What this thread has put off with `before_commit`. `due` is None outside `locked`."""

    due: dict[Work, set[int]] | None = None


_turn = _Turn()


@contextmanager
def locked() -> Iterator[None]:
    """Open a transaction in which nobody else writes records, so that what it reads stays true."""
    with transaction.atomic():  # SQLite begins it as IMMEDIATE, which is its lock
        if connection.vendor == "postgresql":
            with connection.cursor() as cursor:
                cursor.execute("SELECT pg_advisory_xact_lock(%s)", [_WRITE_LOCK])
        if _turn.due is not None:
            yield
            return
        due: dict[Work, set[int]] = {}
        _turn.due = due
        try:
            yield
            while due:
                work, numbers = due.popitem()
                work(numbers)
        finally:
            _turn.due = None


def before_commit(work: Work, numbers: Iterable[int]) -> None:
    """Run `work` once, at the end of the outermost `locked`, for all numbers given until then.

    It must bear numbers whose change was rolled back. Outside `locked` it runs at once.
    """
    if not (wanted := set(numbers)):
        return
    if _turn.due is None:
        with locked():
            work(wanted)
    else:
        _turn.due.setdefault(work, set()).update(wanted)
