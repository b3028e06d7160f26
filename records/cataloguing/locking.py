"""The lock by which writers take turns."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import connection, transaction

_WRITE_LOCK = int.from_bytes(b"HAN")


@contextmanager
def locked() -> Iterator[None]:
    """Open a transaction in which nobody else writes records, so that what it reads stays true."""
    with transaction.atomic():  # SQLite begins it as IMMEDIATE, which is its lock
        if connection.vendor == "postgresql":
            with connection.cursor() as cursor:
                cursor.execute("SELECT pg_advisory_xact_lock(%s)", [_WRITE_LOCK])
        yield
