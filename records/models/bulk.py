"""Bulk reads and writes of plain rows, which model instances would make ten times slower."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Any, TypeVar

from django.db import connection, models
from django.db.models.expressions import RawSQL

T = TypeVar("T")
RowValues = Sequence[Any]

# Well below the number of variables that SQLite takes in one statement.
CHUNK = 2000
_FEW_ROWS = 500  # for which the worst plan is quick enough


def chunks(items: Iterable[T], size: int = CHUNK) -> Iterator[list[T]]:
    iterator = iter(items)
    while chunk := list(islice(iterator, size)):
        yield chunk


def sql_int_list(numbers: Iterable[int]) -> RawSQL:
    """Return numbers as SQL for `__in`. Django's way of preparing each is slower than the query."""
    return RawSQL(", ".join([f"{number:d}" for number in numbers]) or "NULL", ())


def read_rows(
    model: type[models.Model], fields: Sequence[str], field: str, values: Iterable[int]
) -> Iterator[tuple[Any, ...]]:
    """Yield the raw rows whose `field` is among `values`. On SQLite, a boolean is a number."""
    *columns, key = _columns(model, [*fields, field])
    select = f"SELECT {', '.join(columns)} FROM {_table(model)} WHERE {key} IN"
    with connection.cursor() as cursor:
        for chunk in chunks(values):
            cursor.execute(f"{select} ({sql_int_list(chunk).sql})")
            yield from cursor.fetchall()


def insert_rows(
    model: type[models.Model], fields: Sequence[str], rows: Sequence[RowValues]
) -> None:
    target = f"{_table(model)} ({', '.join(_columns(model, fields))})"
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            with cursor.copy(f"COPY {target} FROM STDIN") as copy:
                for row in rows:
                    copy.write_row(row)
        else:
            places = ", ".join(["%s"] * len(fields))
            cursor.executemany(f"INSERT INTO {target} VALUES ({places})", rows)


def update_rows(
    model: type[models.Model], fields: Sequence[str], rows: Sequence[RowValues]
) -> None:
    """Update rows, each given as the values of `fields` and then the primary key."""
    *columns, key = _columns(model, [*fields, model._meta.pk.name])
    assignments = ", ".join(f"{column} = %s" for column in columns)
    with connection.cursor() as cursor:
        cursor.executemany(f"UPDATE {_table(model)} SET {assignments} WHERE {key} = %s", rows)


def delete_rows(model: type[models.Model], field: str, values: Iterable[int]) -> None:
    (column,) = _columns(model, [field])
    with connection.cursor() as cursor:
        for chunk in chunks(values):
            places = ", ".join(["%s"] * len(chunk))
            cursor.execute(f"DELETE FROM {_table(model)} WHERE {column} IN ({places})", chunk)


def refresh_statistics(*only: type[models.Model]) -> None:
    """Run ANALYZE on PostgreSQL, which after a bulk write would plan for the old table sizes."""
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            tables = map(_table, only) if only else connection.introspection.table_names(cursor)
            cursor.execute(f"ANALYZE {', '.join(tables)}")


def refresh_statistics_after(model: type[models.Model], rows: int) -> None:
    """Refresh all statistics, if that many changed rows are much for this table."""
    if connection.vendor == "postgresql" and rows > _FEW_ROWS:
        with connection.cursor() as cursor:
            cursor.execute(
                "SELECT reltuples FROM pg_class WHERE oid = %s::regclass", [_table(model)]
            )
            (known,) = cursor.fetchone()
        if rows > known / 10:
            refresh_statistics()


def _table(model: type[models.Model]) -> str:
    return connection.ops.quote_name(model._meta.db_table)


def _columns(model: type[models.Model], fields: Sequence[str]) -> list[str]:
    columns = {field.name: field.column for field in model._meta.fields}
    return [connection.ops.quote_name(str(columns[name])) for name in fields]
