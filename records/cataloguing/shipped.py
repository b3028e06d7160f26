"""Installing the rows that HAN ships, without undoing what an administrator has changed.

A `ShippedDigest` remembers each row as it was last shipped. So a row that was never shipped before
is added, one that is still as it was shipped follows the new release, and one that an
administrator has changed, renamed or deleted is left alone.
"""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

from django.db.models import Model

from records.cataloguing.locking import locked
from records.format.digests import digest
from records.models import ShippedDigest


class ShippedRow(NamedTuple):
    """One vocabulary, term or template from `fixtures/`."""

    key: str  # identifies it from release to release
    values: Mapping[str, Any]  # by column; the order in lists is the administrators' alone
    find: Callable[[], Model | None]  # returns the stored row with this key
    create: Callable[[], object]


def is_installed(rows: Iterable[ShippedRow]) -> bool:
    known = dict(ShippedDigest.objects.values_list("key", "digest"))
    return all(known.get(row.key) == digest(row.values) for row in rows)


def install(rows: Iterable[ShippedRow]) -> None:
    with locked():
        known = dict(ShippedDigest.objects.values_list("key", "digest"))
        due = [row for row in rows if known.get(row.key) != digest(row.values)]
        for row in due:
            stored = row.find()
            if stored is None and row.key not in known:
                row.create()
            elif stored and known.get(row.key) == _stored_digest(stored, row.values):
                for column, value in row.values.items():
                    setattr(stored, column, value)
                stored.save()
        ShippedDigest.objects.filter(key__in=[row.key for row in due]).delete()
        ShippedDigest.objects.bulk_create(ShippedDigest(r.key, digest(r.values)) for r in due)


def _stored_digest(stored: Model, columns: Iterable[str]) -> str:
    return digest({column: getattr(stored, column) for column in columns})
