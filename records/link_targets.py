"""The stored records that links lead to: which of them are hidden, and their present titles.

This reads the links and not the tree's nodes, so it also answers in the middle of a write.
"""

from collections.abc import Iterable
from typing import NamedTuple

from django.db import connection

from records.format.paths import LinkText, line_to, link_text
from records.models import Link, Record, Retraction
from records.models.bulk import chunks, sql_int_list

_LIVE, _PENDING = Record.State.LIVE.value, Record.State.PENDING.value
_PARENT = (
    f"(SELECT target FROM {Link._meta.db_table}"
    " WHERE record_id = line.number AND position = 0 LIMIT 1)"
)
# CROSS JOIN keeps SQLite from walking all records.
_WITH_ANCESTORS = f"""
    WITH RECURSIVE line (number) AS (
        SELECT number FROM {Record._meta.db_table} WHERE number IN ({{numbers}})
        UNION SELECT {_PARENT} FROM line WHERE number IS NOT NULL
    )
    SELECT line.number, {_PARENT}, level, title, state, is_public, named_institution_id,
        EXISTS (SELECT 1 FROM {Retraction._meta.db_table} WHERE record_id = line.number)
    FROM line CROSS JOIN {Record._meta.db_table} AS unit WHERE unit.number = line.number
"""


class _Unit(NamedTuple):
    parent: int | None
    level: str
    title: str
    state: str
    is_public: bool
    named_institution: int | None
    is_retracted: bool


class LinkTargets:
    """Some records and the units above them, read once for all the links of a batch.

    `hidden` and `texts` are what `public_view` needs. A number that is in neither has no record.
    """

    def __init__(self, numbers: Iterable[int]) -> None:
        self._units: dict[int, _Unit] = {}
        self._parent_texts: dict[tuple[int, int | None, bool], LinkText | None] = {}
        wanted = set(numbers)
        for chunk in chunks(wanted):
            with connection.cursor() as cursor:
                cursor.execute(_WITH_ANCESTORS.format(numbers=sql_int_list(chunk).sql))
                self._units.update((row[0], _Unit._make(row[1:])) for row in cursor.fetchall())
        public = {number for number, unit in self._units.items() if unit.is_public}
        self.hidden = (wanted & self._units.keys()) - public
        self.texts = {n: link_text(n, self._line(n, public)) for n in wanted & public}
        self._live = {n for n, unit in self._units.items() if unit.state == _LIVE}
        self._coming = self._live | {
            n for n, unit in self._units.items() if unit.state == _PENDING and not unit.is_retracted
        }

    def __contains__(self, number: object) -> bool:
        return number in self._units

    def parent_text(
        self, number: int, named_institution: int | None, is_pending: bool
    ) -> LinkText | None:
        """Return the text of a record's link to its parent, for all who may see that record.

        It has the titles that are public or belong to the record's own institution, and is None if
        the parent's is neither. So it stays the same while a fonds is hidden and released. Only a
        record that is itself part of an unfinished import counts on the others.
        """
        key = (number, named_institution, is_pending)
        if key not in self._parent_texts:
            line = self._line(number, self._coming if is_pending else self._live)
            owners: list[int | None] = [None]
            for unit in line:
                owners.append(unit.named_institution or owners[-1])
            own = named_institution or owners[-1]
            pairs = zip(line, owners[1:], strict=True)
            seen = [unit for unit, owner in pairs if unit.is_public or owner == own]
            is_seen = bool(seen) and seen[-1] is line[-1]
            self._parent_texts[key] = link_text(number, seen) if is_seen else None
        return self._parent_texts[key]

    def _line(self, number: int, among: set[int]) -> list[_Unit]:
        def parent_of(below: int) -> int | None:
            parent = self._units[below].parent
            return parent if parent in among else None

        return [self._units[n] for n in line_to(number, parent_of)] if number in among else []
