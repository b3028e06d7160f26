"""Converts records from one file format to another without a catalogue, for `han convert`."""

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from itertools import count
from typing import NamedTuple

from records.crosswalks.aseq.conversion import without_unmapped_notes
from records.crosswalks.marc21 import ExportContext, to_marc21
from records.files import aleph, iso2709, marcxml, mrk, tagged
from records.files.reading import Entry
from records.files.writing import Report
from records.format import facts
from records.format.conventions import conventions
from records.format.description import FIRST_OWN_NUMBER, Description, format_number
from records.format.paths import LinkText, line_to, link_text
from records.format.public import linked_numbers, public_view, without_hidden
from records.format.vocabulary import Vocabularies

Writer = Callable[[Iterable[Description], Report], Iterator[bytes]]

AS_READ: dict[str, Writer] = {"aleph": aleph.write, "tagged": tagged.write}
AS_MARC: dict[str, Writer] = {"marcxml": marcxml.write, "marc": iso2709.write, "mrk": mrk.write}


class _Unit(NamedTuple):
    """A record of the files, as far as the paths below it are concerned."""

    parent: int | None
    level: str
    title: str


class FileConversion:
    """One run of writing the records of some files in another format.

    The formats in `AS_READ` get the records unchanged. For those in `AS_MARC`, HAN records are
    mapped to MARC 21, and cut to the public view unless `staff` is set. `reread` yields the entries
    once more, since a record's parent or children may come anywhere in the files. `withheld` counts
    the hidden records left out, and `numbered` those that were given a made-up number.
    """

    def __init__(
        self, reread: Callable[[], Iterable[Entry]], vocabularies: Vocabularies, staff: bool
    ) -> None:
        self._reread, self._vocabularies, self._staff = reread, vocabularies, staff
        self._units: dict[int, _Unit] = {}  # read with `_tree`
        self.withheld = self.numbered = 0

    def write(self, entries: Iterable[Entry], format: str, report: Report) -> Iterator[bytes]:
        descriptions = map(self._numbered, entries)
        if format in AS_READ:
            return AS_READ[format](descriptions, report)
        return AS_MARC[format](self._as_marc(descriptions, report), report)

    def _as_marc(
        self, descriptions: Iterable[Description], report: Report
    ) -> Iterator[Description]:
        for description in descriptions:
            if not conventions(description.edition).is_han:
                # FMT is Aleph's own, and no field of MARC 21.
                marc = description.with_fields(f for f in description if f.tag != "FMT")
                yield marc if self._staff else without_unmapped_notes(marc)
                continue
            hidden, parents = self._tree
            if not self._staff:
                link = facts.parent_link(description)
                if facts.hides_itself(description) or (link and link.target in hidden):
                    self.withheld += 1
                    continue
                description = public_view(description, hidden, self._link_texts(description))
            context = ExportContext(
                vocabularies=self._vocabularies,
                has_children=description.number in parents,
                staff=self._staff,
            )
            yield to_marc21(description, context, report)

    def _link_texts(self, description: Description) -> dict[int, LinkText]:
        """Return the text of the record's links, from the titles that the files have."""
        units = self._units

        def parent_of(number: int) -> int | None:
            return units[number].parent if units[number].parent in units else None

        return {
            number: link_text(number, [units[each] for each in line_to(number, parent_of)])
            for number in linked_numbers(description)
            if number in units
        }

    @cached_property
    def _tree(self) -> tuple[set[int], set[int]]:
        """The numbers of the hidden records, and of those that have units below them."""
        below: dict[int | None, list[int]] = {}
        hiding: list[int] = []
        parents: set[int] = set()
        for entry in self._reread():
            description = self._linked(entry)
            links = facts.links(description)
            parents.update(k.target for k in links if k.target and k.field.tag == "490")
            if description.number:
                level = facts.level(description)
                self._units[description.number] = _Unit(
                    facts.parent_number(description),
                    level.name if level else "",
                    facts.title(without_hidden(description, ["245"])),
                )
            if description.number and links:
                below.setdefault(links[0].target, []).append(description.number)
            if description.number and facts.hides_itself(description):
                hiding.append(description.number)
        for number in hiding:
            hiding += below.pop(number, ())
        return set(hiding), parents

    @cached_property
    def _numbers(self) -> dict[str, int]:
        """Made-up numbers, by identifier, so that units of a finding aid or table can link."""
        entries = [(entry.identifier, entry.description.number) for entry in self._reread()]
        free = count(max(FIRST_OWN_NUMBER, *((number or 0) + 1 for _, number in entries)))
        return {name: number or next(free) for name, number in entries if name}

    def _numbered(self, entry: Entry) -> Description:
        self.numbered += bool(entry.identifier)
        return self._linked(entry)

    def _linked(self, entry: Entry) -> Description:
        description = entry.description
        if not entry.identifier:
            return description
        numbers = self._numbers
        fields = [
            field.with_subfield("w", format_number(numbers[field.get("w")]))
            if field.get("w") in numbers
            else field
            for field in description
        ]
        return Description(fields, numbers[entry.identifier], description.edition)
