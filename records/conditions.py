"""The conditions of access and use that stored records inherit from the units above them.

    for each in inherited_conditions(PUBLIC, [90157])[90157]:
        print(each.field.get("a"), "from", each.source.shown_title)

`records.format.conditions` says which fields these are.
"""

from collections.abc import Collection, Iterator
from typing import NamedTuple

from records.access import PUBLIC, Viewer
from records.format.conditions import condition_fields, without_repeats
from records.format.description import Description, Edition, Field
from records.format.public import public_view
from records.hierarchy import hierarchy
from records.models import Record
from records.models.bulk import chunks, sql_int_list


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
    above = ConditionReader(viewer).above(numbers)
    found: dict[int, list[InheritedField]] = {number: [] for number in numbers}
    for record in _records(viewer, above):
        found[record.number] = without_repeats(above[record.number], _seen(viewer, record))
    return found


class ConditionReader:
    """Reads the conditions above many records, and each higher unit only once.

    With `public_text`, staff too get no hidden text.
    """

    def __init__(self, viewer: Viewer, *, public_text: bool = False) -> None:
        self._viewer, self._reader = viewer, PUBLIC if public_text else viewer
        self._stated: dict[int, list[InheritedField]] = {}

    def above(self, numbers: Collection[int]) -> dict[int, list[InheritedField]]:
        """Return all conditions above those records that have any, nearest first, with repeats."""
        paths, stated = hierarchy().paths(numbers), self._stated
        unread = {above for path in paths.values() for above in path}.difference(stated)
        stated.update({number: [] for number in unread})
        for record in _records(self._viewer, unread):
            seen = _seen(self._reader, record)
            stated[record.number] = [InheritedField(field, seen.edition, record) for field in seen]
        return {
            number: found
            for number, path in paths.items()
            if (found := [each for above in reversed(path) for each in stated[above]])
        }


def _records(viewer: Viewer, numbers: Collection[int]) -> Iterator[Record]:
    for chunk in chunks(numbers):
        yield from viewer.records().with_data().filter(number__in=sql_int_list(chunk))


def _seen(viewer: Viewer, record: Record) -> Description:
    """Return the record's conditions, with hidden text only for its own staff."""
    stated = record.description.with_fields(condition_fields(record.description))
    return stated if viewer.is_staff_of(record.institution_id) else public_view(stated)
