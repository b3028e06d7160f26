"""Datestamps that no harvest can slip past.

A harvester asks for what changed since its last visit. A change that was dated before that visit
and committed after it would never reach it. So a write dates its headers provisionally, and they
are dated again, and `settled`, after the commit. Until then they count as changed just now.

A stamp is in microseconds since 1970. Writers take turns, so a changed header always moves behind
all others, and a list in the order of stamps can be resumed at any place.
"""

import time
from collections import defaultdict
from datetime import UTC, datetime, timedelta

from django.db import connection, transaction
from django.db.models import Min

from records.cataloguing.writing import locked
from records.harvest.models import AidHeader, Header, RecordHeader

SECOND = 1_000_000
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


def now() -> int:
    return time.time_ns() // 1000


def stamp_of(moment: datetime) -> int:
    return (moment - _EPOCH) // timedelta(microseconds=1)


def moment_of(stamp: int) -> datetime:
    return _EPOCH + timedelta(microseconds=stamp)


def lowest_stamp(model: type[Header], since: int) -> int:
    """Return the lowest stamp of a header that has changed since then, or is not settled yet."""
    due = model._default_manager.filter(settled=False).aggregate(first=Min("stamp"))["first"]
    return since if due is None or since > now() else min(since, int(due))


def settle() -> None:
    """Give all provisional headers their final stamp, also those of a process that died."""
    with locked():
        for model in (RecordHeader, AidHeader):
            model._default_manager.filter(settled=False).update(stamp=now(), settled=True)


class HeaderTransaction:
    """What one transaction has done to the headers. It settles their stamps after the commit."""

    def __init__(self) -> None:
        self.began = now()
        # Nobody outside has seen these headers yet.
        self.added: dict[type[Header], set[int]] = defaultdict(set)

    @classmethod
    def current(cls) -> "HeaderTransaction":
        # Django forgets the callback on a rollback, which a variable of ours would outlive.
        for _savepoints, callback, *_ in connection.run_on_commit:
            if isinstance(turn := getattr(callback, "__self__", None), cls):
                return turn
        turn = cls()
        transaction.on_commit(turn.end, robust=True)
        return turn

    def end(self) -> None:
        settle()
