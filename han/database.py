"""Creating, migrating and upgrading the database, which every command does first."""

import sqlite3
import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import Any

from django.conf import settings
from django.core.files import locks
from django.core.management import call_command
from django.db import DatabaseError, connection
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.recorder import MigrationRecorder
from django.utils import timezone

from han import upgrades

_MIGRATION_LOCK = int.from_bytes(b"HANm")


def prepare_database() -> None:
    """Return once the tables, the shipped data and all derived data are those of this release."""
    if _is_migrated() and upgrades.is_up_to_date():
        return
    with migration_lock():
        if not _is_migrated():
            call_command("migrate", verbosity=0, interactive=False)
        upgrades.upgrade()


def _is_migrated() -> bool:
    executor = MigrationExecutor(connection)
    loader = executor.loader
    unknown = loader.applied_migrations.keys() - loader.disk_migrations.keys()
    if any(app in loader.migrated_apps for app, _ in unknown):
        raise DatabaseError("it was written by a later release of HAN; upgrade this installation")
    return not executor.migration_plan(loader.graph.leaf_nodes())


@contextmanager
def migration_lock() -> Iterator[None]:
    """Hold the lock that lets one process upgrade while others that start meanwhile wait."""
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_lock(%s)", [_MIGRATION_LOCK])
            try:
                yield
            finally:
                cursor.execute("SELECT pg_advisory_unlock(%s)", [_MIGRATION_LOCK])
    else:
        with (settings.DATA_DIR / "migration.lock").open("wb") as file:
            locks.lock(file, locks.LOCK_EX)
            yield


def copy_before_upgrade(plan: list[Any] | None = None, **_signal: Any) -> None:
    """Copy a SQLite database before `migrate` changes it. PostgreSQL has its own backups."""
    if connection.vendor != "sqlite" or not plan:
        return
    if not MigrationRecorder(connection).applied_migrations():
        return
    path = settings.DATA_DIR / f"before-upgrade-{timezone.localtime():%Y%m%d-%H%M%S}.sqlite3"
    draft = path.with_suffix(".part")
    try:
        with closing(sqlite3.connect(draft)) as copy, connection.wrap_database_errors:
            connection.connection.backup(copy)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
    print(f"Upgrading the database. It was first copied to {path}", file=sys.stderr)


def set_up_after_migrate(**_signal: Any) -> None:
    """Make a new catalogue usable after a plain `migrate` or `flush`, as in tests."""
    if _is_migrated():
        upgrades.set_up_new_catalogue()
