"""Keeps trees within `levels.DEPTH_LIMIT`, for the write path and for imports."""

from collections.abc import Iterable, Iterator, Mapping

from django.db.models import QuerySet

from records.format import facts, levels
from records.format.description import Description
from records.format.findings import Finding
from records.format.relations import too_deep
from records.models import Link, Record
from records.models.bulk import chunks, sql_int_list


class TreeDepths:
    """Says which new parent links would make a tree too deep, and remembers the others.

    It reads the stored links that it needs. What it remembers serves an import, whose records may
    come before their parents and, in a dry run, are never stored.
    """

    def __init__(self) -> None:
        self._parents: dict[int, int | None] = {}
        self._below: dict[int, int] = {}  # how many levels are known to lie below a unit

    def refused(self, moves: Mapping[int, int | None]) -> set[int]:
        """Take the new parent of each unit, and return the units that cannot have it."""
        before = {number: self._parents[number] for number in moves if number in self._parents}
        self._parents.update(moves)
        placed = [number for number, parent in moves.items() if parent]
        self._load_above(moves.values())
        self._load_below(moves)
        lines = {number: self._above(number) for number in placed}
        refused = {
            number
            for number, above in lines.items()
            if len(above) + 1 + self._below.get(number, 0) > levels.DEPTH_LIMIT
        }
        if refused:
            refused.update([n for n, above in lines.items() if not refused.isdisjoint(above)])
        for number in placed:
            if number not in refused:
                self._note_below(number, lines[number])
            elif number in before:
                self._parents[number] = before[number]
            else:
                del self._parents[number]
        return refused

    def _above(self, number: int) -> list[int]:
        """Return the units above, nearest first, as far as the limit or round a cycle."""
        found: list[int] = []
        parent = self._parents[number]
        while parent and parent != number and parent not in found:
            if parent not in self._parents or len(found) == levels.DEPTH_LIMIT:
                break
            found.append(parent)
            parent = self._parents[parent]
        return found

    def _note_below(self, number: int, above: Iterable[int]) -> None:
        for distance, unit in enumerate(above, self._below.get(number, 0) + 1):
            if self._below.get(unit, 0) >= distance:
                break
            self._below[unit] = distance

    def _load_above(self, parents: Iterable[int | None]) -> None:
        while wanted := {number for number in parents if number and number not in self._parents}:
            found = dict(_links("record", wanted))
            self._parents.update(dict.fromkeys(wanted) | found)
            parents = found.values()

    def _load_below(self, moves: Mapping[int, int | None]) -> None:
        tops = {number: number for number, parent in moves.items() if parent}
        for distance in range(1, levels.DEPTH_LIMIT + 1):
            tops = {
                child: tops[parent]
                for child, parent in _links("target", tops)
                if parent and child not in moves
            }
            for top in set(tops.values()):
                self._below[top] = max(self._below.get(top, 0), distance)


def _links(column: str, numbers: Iterable[int]) -> Iterator[tuple[int, int | None]]:
    """Yield child and parent of the stored parent links with one of the numbers in a column."""
    for chunk in chunks(numbers):
        links: QuerySet[Link] = Link.objects.filter(**{f"{column}__in": sql_int_list(chunk)})
        links = links.filter(position=0).exclude(record__state=Record.State.DELETED)
        yield from links.order_by().values_list("record", "target")


def depth_finding(description: Description) -> Finding:
    """Return the error for a record whose parent link was refused."""
    field = facts.links(description)[0].field
    return too_deep(field.tag, description.fields.index(field))
