"""The system numbers behind the names that links in a file use."""

from collections.abc import Iterator
from functools import cached_property

from django.db.models import Q

from records.access import Viewer
from records.cataloguing.importing.origins import Identity, is_universal, name_in, names_of
from records.format.conventions import MARC21, conventions
from records.format.description import Description, Field, format_number, parse_number
from records.format.public import LINKING_TAGS
from records.models import Record
from records.models.record import stored_description

_SEVERAL = 0
_NO_FILE = 0


class LinkIndex:
    """A name is sought in its own file, then in the other files, then in the catalogue."""

    def __init__(self, viewer: Viewer) -> None:
        self._viewer = viewer
        self._in_file: dict[tuple[int, str], int] = {}
        self._anywhere: dict[str, int] = {}
        # The MARC 21 records whose links are still open: their file, and position and name.
        self._open: dict[int, tuple[int, list[tuple[int, str]]]] = {}
        self._has_strangers = False
        self.is_complete = False  # all files have been read

    def enter(self, identity: Identity, description: Description) -> None:
        number = description.number or 0
        self._has_strangers |= not conventions(description.edition).is_han
        for name in identity.names:
            self._in_file.setdefault((identity.file, name), number)
            if self._anywhere.setdefault(name, number) != number:
                self._anywhere[name] = _SEVERAL

    def withdraw(self, identity: Identity, number: int) -> None:
        """The record was refused, and its number may go to another."""
        for name in identity.names:
            if self._in_file.get((identity.file, name)) == number:
                del self._in_file[identity.file, name]
            if self._anywhere.get(name) == number:
                del self._anywhere[name]

    def resolved(self, description: Description, file: int) -> Description:
        """MARC 21 keeps the other system's number beside ours. A provisional number gives way."""
        fields = list(description.fields)
        lasting = not conventions(description.edition).is_han
        for at, name in open_links(description):
            number = self._find(name, file, lasting)
            if number and fields[at] is description.fields[at]:
                fields[at] = _linked(fields[at], number, lasting)
        same = tuple(fields) == description.fields
        return description if same else description.with_fields(fields)

    def await_targets(self, description: Description, file: int) -> None:
        if links := list(open_links(description)):
            self._open[description.number or 0] = file, links

    def late_links(self) -> Iterator[tuple[int, int, dict[int, int]]]:
        """Records stored before their targets came: number, file, and target by position."""
        if not self._has_strangers:
            return
        _, earlier = self._catalogue
        for number, (file, links) in (earlier | self._open).items():
            found = {at: n for at, name in reversed(links) if (n := self._find(name, file, True))}
            if found:
                yield number, file, found

    def _find(self, name: str, file: int, lasting: bool) -> int | None:
        if number := self._in_file.get((file, name)):
            return number
        if lasting and is_universal(name):
            return self._anywhere.get(name) or self._catalogue[0].get(name)
        return self._anywhere.get(name) if self.is_complete and file != _NO_FILE else None

    @cached_property
    def _catalogue(self) -> tuple[dict[str, int], dict[int, tuple[int, list[tuple[int, str]]]]]:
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
            if viewer.is_staff_of(owner) and (links := list(open_links(description))):
                waiting[number] = _NO_FILE, links
        return numbers, waiting


def open_links(description: Description) -> Iterator[tuple[int, str]]:
    """The names in links that have none of our numbers, each with the position of its field."""
    for at, field in enumerate(description.fields):
        if field.tag in LINKING_TAGS and not any(map(parse_number, targets := field.all("w"))):
            yield from ((at, name) for name in map(name_in, targets) if name)


def _linked(field: Field, number: int, keep: bool) -> Field:
    if keep:
        return field.with_subfields((*field.subfields, ("w", format_number(number))))
    return field.with_subfield("w", format_number(number))
