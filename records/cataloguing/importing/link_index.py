"""Resolves links that name their target by another system's number, such as `(DE-101)123`."""

from collections.abc import Container, Iterator
from functools import cached_property
from typing import NamedTuple

from django.db.models import Q

from records.access import Viewer
from records.cataloguing.depths import TreeDepths
from records.cataloguing.importing.origins import ImportIdentity, is_universal, name_in, names_of
from records.cataloguing.importing.refused import RefusedRecords
from records.format import facts
from records.format.conventions import MARC21, conventions
from records.format.description import Description, Field, format_number, parse_number
from records.format.migrated import migrated_number
from records.format.public import LINKING_TAGS
from records.models import Link, Record
from records.models.record import stored_description

_SEVERAL = 0  # in place of a number: records of several files have this name
_NO_FILE = 0  # in place of a file: the record was stored by an earlier import


class _OpenLinks(NamedTuple):
    """The unresolved links of a MARC 21 record, each a position and a name."""

    file: int
    names: list[tuple[int, str]]
    parent_at: int | None  # the position of the link to its parent


class _EarlierImports(NamedTuple):
    numbers: dict[str, int]
    open_links: dict[int, _OpenLinks]


class LinkIndex:
    """A map from the names that a $w may use to our system numbers, for one import.

    A name is sought in its own file, then in the other files, then in the catalogue. Alma's name
    for a HAN record leads, failing these, to the HAN record with that system number.
    """

    def __init__(
        self,
        viewer: Viewer,
        accepted: Container[int | str],
        depths: TreeDepths,
        refused: RefusedRecords,
    ) -> None:
        self._viewer, self._accepted = viewer, accepted
        self._depths, self._refused = depths, refused
        self._is_stored: dict[int, bool] = {}
        self._in_file: dict[tuple[int, str], int] = {}
        self._anywhere: dict[str, int] = {}
        self._open: dict[int, _OpenLinks] = {}
        self._has_marc21 = False
        self.is_complete = False  # all files have been read

    def enter(self, identity: ImportIdentity, description: Description) -> None:
        """Register the names of a record that has its system number."""
        number = description.assigned_number
        self._has_marc21 |= not conventions(description.edition).is_han
        for name in identity.names:
            # A record's own number outranks the same one that another had in an earlier catalogue.
            if name == identity.origin or (identity.file, name) not in self._in_file:
                self._in_file[identity.file, name] = number
            if self._anywhere.setdefault(name, number) != number:
                self._anywhere[name] = _SEVERAL

    def withdraw(self, identity: ImportIdentity, number: int) -> None:
        """Forget the names of a refused record, whose number may go to another."""
        for name in identity.names:
            if self._in_file.get((identity.file, name)) == number:
                del self._in_file[identity.file, name]
            if self._anywhere.get(name) == number:
                del self._anywhere[name]

    def resolved(self, description: Description, file: int) -> Description:
        """Return the record with our number in each link whose target is known.

        MARC 21 keeps the other system's number beside ours. In HAN, ours replaces the provisional
        one.
        """
        fields = list(description.fields)
        keeps_name = not conventions(description.edition).is_han
        for at, name in open_links(description):
            number = self._find(name, file, keeps_name)
            if number and fields[at] is description.fields[at]:
                fields[at] = _linked(fields[at], number, keeps_name)
        same = tuple(fields) == description.fields
        return description if same else description.with_fields(fields)

    def await_targets(self, description: Description, file: int) -> None:
        """Note the record's unresolved links, for `late_links`."""
        if links := _open_links_of(description, file):
            self._open[description.assigned_number] = links

    def late_links(self) -> Iterator[tuple[int, int, dict[int, int]]]:
        """Yield the records stored before their targets: number, file, and targets by position."""
        unresolved = Link.objects.filter(target=None, record__edition=MARC21)
        if not (self._has_marc21 or unresolved.exists()):
            return
        waiting = self._catalogue.open_links | self._open
        found = {
            number: {at: n for at, name in reversed(names) if (n := self._find(name, file, True))}
            for number, (file, names, _) in waiting.items()
        }
        too_deep = self._depths.refused(
            {
                number: found[number][at]
                for number, (_, _, at) in waiting.items()
                if at is not None and at in found[number]
            }
        )
        for number, (file, names, _) in waiting.items():
            if number in too_deep:
                self._refused.add_names(name for _, name in names)
            elif found[number]:
                yield number, file, found[number]

    def _find(self, name: str, file: int, keeps_name: bool) -> int | None:
        if number := self._in_file.get((file, name)):
            return number
        if keeps_name and is_universal(name):
            number = self._anywhere.get(name) or self._catalogue.numbers.get(name)
            return number or (self._han_record(name) if self.is_complete else None)
        return self._anywhere.get(name) if self.is_complete and file != _NO_FILE else None

    def _han_record(self, name: str) -> int | None:
        """Return the number in `(HAN)000054361DSV05`, if that record is here or has just come."""
        number = migrated_number(name)
        if number is None or number in self._accepted:
            return number
        if number not in self._is_stored:
            self._is_stored[number] = self._viewer.records().filter(number=number).exists()
        return number if self._is_stored[number] else None

    @cached_property
    def _catalogue(self) -> _EarlierImports:
        """What earlier imports brought: numbers by name, and the viewer's open links."""
        numbers: dict[str, int] = {}
        waiting = {}
        viewer = self._viewer
        rows = Record.objects.exclude(origin="").filter(viewer.sees() & Q(edition=MARC21))
        for number, data, owner in rows.values_list(
            "number", "content__data", "institution"
        ).iterator(500):
            description = stored_description(number, MARC21, data)
            for name in names_of(description):
                numbers.setdefault(name, number)
            if viewer.is_staff_of(owner) and (links := _open_links_of(description, _NO_FILE)):
                waiting[number] = links
        return _EarlierImports(numbers, waiting)


def open_links(description: Description) -> Iterator[tuple[int, str]]:
    """Yield the names in links that have none of our numbers, each with its field's position.

    Of several names in one field the last comes first, as it is that of the exporting catalogue.
    """
    for at, field in enumerate(description.fields):
        if field.tag in LINKING_TAGS and not any(map(parse_number, targets := field.all("w"))):
            yield from ((at, name) for name in map(name_in, reversed(targets)) if name)


def _open_links_of(description: Description, file: int) -> _OpenLinks | None:
    names, link = list(open_links(description)), facts.parent_link(description)
    if not names:
        return None
    return _OpenLinks(file, names, description.fields.index(link.field) if link else None)


def _linked(field: Field, number: int, keep: bool) -> Field:
    if keep:
        return field.with_subfields((*field.subfields, ("w", format_number(number))))
    return field.with_subfield("w", format_number(number))
