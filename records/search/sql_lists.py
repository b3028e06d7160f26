"""Handing the database a long list as one parameter, to select or to order rows by."""

import json
from collections.abc import Iterable, Sequence
from typing import Any
from weakref import WeakValueDictionary

from django.db import connection
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.models import F, Func, IntegerField
from django.db.models.expressions import RawSQL


def number_list(numbers: Iterable[int]) -> RawSQL:
    """Return a subquery of these numbers, for `__in`."""
    listed = ",".join(map(str, numbers))
    if connection.vendor == "postgresql":
        return RawSQL("SELECT unnest(%s::int[])", [f"{{{listed}}}"])
    return RawSQL("SELECT value FROM json_each(%s)", [f"[{listed}]"])


def text_list(texts: Iterable[str]) -> RawSQL:
    """Return a subquery of these texts, in the column `value`."""
    if connection.vendor == "postgresql":
        return RawSQL("SELECT value FROM unnest(%s::text[]) AS value", [list(texts)])
    return RawSQL("SELECT value FROM json_each(%s)", [json.dumps(list(texts))])


class _Places(dict[int, int]):
    """The place of each number in a list. Unlike a plain dictionary, it takes a weak reference."""


# SQLite has no value in which SQL can look a key up, so it asks Python. The queryset keeps its
# places alive.
_places_in_use: "WeakValueDictionary[int, _Places]" = WeakValueDictionary()


class PlaceIn(Func):
    """The place of a record in a list of system numbers, for `order_by`."""

    output_field: "IntegerField[int, int]" = IntegerField()

    def __init__(self, numbers: Sequence[int]) -> None:
        super().__init__(F("number"))
        self._places = _Places(zip(numbers, range(len(numbers)), strict=True))
        _places_in_use[id(self._places)] = self._places

    @property
    def identity(self) -> tuple[Any, ...]:
        return type(self), id(self._places)

    def as_sqlite(self, compiler: Any, connection: Any, **_extra: Any) -> Any:
        column, values = compiler.compile(self.get_source_expressions()[0])
        return f"han_place(%s, {column})", [id(self._places), *values]

    def as_postgresql(self, compiler: Any, connection: Any) -> Any:
        column, values = compiler.compile(self.get_source_expressions()[0])
        return f"(%s::jsonb -> {column}::text)::int", [json.dumps(self._places), *values]


def add_sql_functions(connection: BaseDatabaseWrapper, **_signal: Any) -> None:
    """Give a new connection to SQLite the function that `PlaceIn` calls."""
    if connection.vendor == "sqlite":
        connection.connection.create_function(
            "han_place", 2, lambda key, number: _places_in_use[key].get(number)
        )
