"""The conditions of access and use that stored records inherit from the units above them.

    for each in inherited_conditions(PUBLIC, [90157])[90157]:
        print(each.field.get("a"), "from", each.source.shown_title)

`records.format.conditions` says which fields these are.
"""

from collections.abc import Collection, Iterator
from typing import NamedTuple

from records.access import Viewer
from records.format.conditions import CONDITION_TAGS, condition_fields
from records.format.description import Description, Edition, Field
from records.format.public import public_view
from records.hierarchy import hierarchy
from records.models import Record
from records.models.bulk import chunks, sql_int_list

_STORED_TAGS = [f'["{tag}",' for tag in CONDITION_TAGS]


class InheritedField(NamedTuple):
    """A 355 0_, 506 or 540 of the higher unit `source`, in that unit's edition."""

    field: Field
    edition: Edition
    source: Record


def inherited_conditions(
    viewer: Viewer, numbers: Collection[int]
) -> dict[int, list[InheritedField]]:
    """Return for each number the conditions from above as the viewer sees them, nearest first.

    What the record itself or a nearer unit states is not repeated. A record that does not exist
    for the viewer has none.
    """
    sources = ConditionReader(viewer).above(numbers)
    found: dict[int, list[InheritedField]] = {number: [] for number in numbers}
    for record in _records(viewer, [number for number in numbers if number in sources]):
        stated = {(field.tag, field.subfields) for field in _seen(viewer, record)}
        for source in sources[record.number]:
            seen = _seen(viewer, source)
            for field in seen:
                if (field.tag, field.subfields) not in stated:
                    stated.add((field.tag, field.subfields))
                    found[record.number].append(InheritedField(field, seen.edition, source))
    return found


class ConditionReader:
    """Finds the units that lay conditions on many records, and reads each unit only once.

    It gives the units that the viewer may see, nearest first, and omits records that have none.
    """

    def __init__(self, viewer: Viewer) -> None:
        self._viewer = viewer
        self._read: set[int] = set()
        self._stating: dict[int, Record] = {}

    def above(self, numbers: Collection[int]) -> dict[int | None, list[Record]]:
        """Return the units from which each of these records inherits conditions."""
        return self._sources(hierarchy().paths(numbers))

    def through(self, parents: Collection[int]) -> dict[int | None, list[Record]]:
        """Return the units from which a child of each of these records inherits conditions."""
        return self._sources({n: [*path, n] for n, path in hierarchy().paths(parents).items()})

    def _sources(self, paths: dict[int, list[int]]) -> dict[int | None, list[Record]]:
        unread = {unit for path in paths.values() for unit in path} - self._read
        self._read |= unread
        stating = self._stating
        for record in _records(self._viewer, unread):
            # Most units have none, which shows without decoding them.
            if any(tag in record.data for tag in _STORED_TAGS) and condition_fields(
                record.description
            ):
                stating[record.number] = record
        return {
            number: found
            for number, path in paths.items()
            if (found := [stating[unit] for unit in reversed(path) if unit in stating])
        }


def _records(viewer: Viewer, numbers: Collection[int]) -> Iterator[Record]:
    for chunk in chunks(numbers):
        yield from viewer.records().with_data().filter(number__in=sql_int_list(chunk))


def _seen(viewer: Viewer, record: Record) -> Description:
    """Return the record's conditions, with hidden text only for its own staff."""
    stated = record.description.with_fields(condition_fields(record.description))
    return stated if viewer.is_staff_of(record.institution_id) else public_view(stated)
