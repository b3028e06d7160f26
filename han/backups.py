"""A copy of the whole catalogue that either database can read.

The file is gzipped JSON, a value a line: a header with the applied migrations; for each table an
object with its columns, then its rows as lists; and an end mark. Restoring brings the database to
the header's migrations first and to today's afterwards, so a later release reads an earlier backup.
"""

import gzip
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import groupby
from pathlib import Path
from typing import Any

import msgspec
from django.contrib.auth.models import User
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import IntegrityError, connection, models, transaction
from django.db.migrations.executor import MigrationExecutor
from django.utils import timezone

from han import upgrades
from han.database import migration_lock
from records.cataloguing.refusals import Refused
from records.models import Institution, Record
from records.models.bulk import chunks, insert_rows, refresh_statistics
from records.models.record import stored_description
from records.search.mirror import SearchMirror

FORMAT = "han-backup-1"
_END = b'{"end":true}\n'
# Sign-ins belong to one installation, and the indexes are rebuilt for the database at hand.
_LEFT_OUT = (
    "sessions.",
    "axes.",
    "search.entry",
    "search.heading",
    "search.word",
    "search.indexchange",
)
_PLAIN = (models.CharField, models.TextField, models.IntegerField, models.BooleanField)

Model = type[models.Model]


def backup() -> Iterator[bytes]:
    """Yield the bytes of a backup of one moment's state. Others may go on writing."""
    packer = zlib.compressobj(1, wbits=31)
    with _snapshot():
        for lines in _lines():
            yield packer.compress(lines)
    yield packer.flush()


def restore(path: Path) -> None:
    """Read a backup. Raises `Refused` unless the file is whole and the catalogue empty."""
    migrations = [(app, name) for app, name in _checked_header(path)["migrations"]]
    with migration_lock():
        executor = MigrationExecutor(connection)
        graph = executor.loader.graph
        if any(
            key not in graph.nodes for key in migrations if key[0] in executor.loader.migrated_apps
        ):
            raise Refused(f"{path} comes from a later release of HAN; upgrade this installation")
        _refuse_unless_empty()
        known = [key for key in migrations if key in graph.nodes]
        _migrate_to(known)
        tables = {
            model._meta.label_lower: model
            for model in _tables(MigrationExecutor(connection), known)
        }
        is_current = len(known) == len(graph.nodes)
        try:
            with transaction.atomic():
                _load(path, tables)
                if is_current:
                    _rebuild_indexes()
                elif derivations := tables.get("records.derivation"):
                    # The upgrade then builds the indexes, even if this command is interrupted.
                    derivations._base_manager.filter(pk=SearchMirror().key).delete()
        except (IntegrityError, LookupError, ValueError) as error:
            raise Refused(f"{path} is damaged: {error}") from None
        finally:
            call_command("migrate", verbosity=0, interactive=False)
        refresh_statistics()
        upgrades.upgrade()


@contextmanager
def _snapshot() -> Iterator[None]:
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            with transaction.atomic():
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
                yield
        else:
            cursor.execute("BEGIN")  # `atomic` would take the write lock
            try:
                yield
            finally:
                cursor.execute("ROLLBACK")


def _lines() -> Iterator[bytes]:
    encode = msgspec.json.Encoder().encode_lines
    executor = MigrationExecutor(connection)
    applied = sorted(executor.loader.applied_migrations)
    yield encode([{"format": FORMAT, "made": timezone.now(), "migrations": applied}])
    for model in _tables(executor, [key for key in applied if key in executor.loader.graph.nodes]):
        if not model._meta.label_lower.startswith(_LEFT_OUT):
            columns = [field.name for field in model._meta.fields]
            yield encode([{"table": model._meta.label_lower, "columns": columns}])
            rows = model._base_manager.order_by("pk").values_list(*columns)
            yield from map(encode, chunks(rows.iterator()))
    yield _END


def _tables(executor: MigrationExecutor, migrations: list[tuple[str, str]]) -> list[Model]:
    state = executor.loader.project_state(migrations)
    found = state.apps.get_models(include_auto_created=True)
    return [model for model in found if not model._meta.proxy]


def _checked_header(path: Path) -> dict[str, Any]:
    """Return the header, after reading to the end, where gzip has a checksum of the whole."""
    header = None
    try:
        with gzip.open(path) as file:
            header = msgspec.json.decode(file.readline(1_000_000))
            if not isinstance(header, dict) or header.get("format") != FORMAT:
                raise Refused(f"{path} is not a backup of HAN")
            tail = b""
            while block := file.read(1 << 20):
                tail = (tail + block)[-len(_END) :]
    except (gzip.BadGzipFile, EOFError, zlib.error, msgspec.DecodeError) as error:
        fault = "is damaged" if header else "is damaged, or is not a backup of HAN"
        raise Refused(f"{path} {fault}: {error}") from None
    except OSError as error:
        raise Refused(f"cannot read {path}: {error.strerror}") from None
    if tail != _END:
        raise Refused(f"{path} is damaged: its end is missing")
    return header


def _refuse_unless_empty() -> None:
    present = connection.introspection.table_names()
    for model in (Record, User, Institution):
        if model._meta.db_table in present and model._base_manager.exists():
            raise Refused("the catalogue is not empty; restore into a new data folder or database")


def _migrate_to(wanted: list[tuple[str, str]]) -> None:
    graph = MigrationExecutor(connection).loader.graph
    first_unwanted = [
        key
        for key in graph.nodes
        if key not in wanted and all(parent.key in wanted for parent in graph.node_map[key].parents)
    ]
    executor = MigrationExecutor(connection)
    applied = executor.loader.applied_migrations
    backwards = dict.fromkeys(k for key in first_unwanted for k in graph.backwards_plan(key))
    executor.migrate([], [(graph.nodes[key], True) for key in backwards if key in applied])
    executor = MigrationExecutor(connection)
    forwards = dict.fromkeys(k for key in wanted for k in graph.forwards_plan(key))
    executor.migrate([], [(graph.nodes[key], False) for key in forwards if key not in applied])


def _load(path: Path, tables: dict[str, Model]) -> None:
    names = [model._meta.db_table for model in tables.values()]
    connection.ops.execute_sql_flush(connection.ops.sql_flush(no_style(), names))
    with gzip.open(path) as file:
        values = map(msgspec.json.decode, file)
        for is_rows, run in groupby(values, lambda value: isinstance(value, list)):
            if not is_rows:
                *_, table = run  # those before it were empty
                continue
            model, columns = tables[table["table"]], table["columns"]
            adapt = _adapter(model, columns)
            for rows in chunks(run):
                insert_rows(model, columns, list(map(adapt, rows)))
    with connection.cursor() as cursor:
        for statement in connection.ops.sequence_reset_sql(no_style(), list(tables.values())):
            cursor.execute(statement)


def _adapter(model: Model, columns: list[str]) -> Callable[[list[Any]], list[Any]]:
    fields = {field.name: field for field in model._meta.fields}
    special = [
        (at, field)
        for at, field in enumerate(map(fields.__getitem__, columns))
        if not isinstance(getattr(field, "target_field", field), (*_PLAIN, models.ForeignKey))
    ]

    def adapt(row: list[Any]) -> list[Any]:
        for at, field in special:
            row[at] = field.get_db_prep_save(field.to_python(row[at]), connection)
        return row

    return adapt


def _rebuild_indexes() -> None:
    records = Record.objects.exclude(state=Record.State.DELETED).order_by("number")
    for rows in chunks(records.values_list("number", "edition", "content__data").iterator()):
        SearchMirror().repair([stored_description(*row) for row in rows])
