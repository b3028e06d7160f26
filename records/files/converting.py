"""Converts records from one file format to another without a catalogue, for `han convert`."""

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from itertools import count

from records.crosswalks.aseq.conversion import without_unmapped_notes
from records.crosswalks.marc21 import ExportContext, to_marc21
from records.crosswalks.marc21.conditions import handed_down
from records.files import aleph, iso2709, marcxml, mrk, tagged
from records.files.file_tree import FileTree
from records.files.reading import Entry
from records.files.writing import Report
from records.format import facts
from records.format.conditions import standing_alone
from records.format.conventions import conventions
from records.format.description import FIRST_OWN_NUMBER, Description, format_number
from records.format.protection_fields import with_protection
from records.format.public import public_view
from records.format.vocabulary import Vocabularies

Writer = Callable[[Iterable[Description], Report], Iterator[bytes]]

AS_READ: dict[str, Writer] = {"aleph": aleph.write, "tagged": tagged.write}
AS_MARC: dict[str, Writer] = {"marcxml": marcxml.write, "marc": iso2709.write, "mrk": mrk.write}


class FileConversion:
    """One run of writing the records of some files in another format.

    The formats in `AS_READ` get the records unchanged. For those in `AS_MARC`, HAN records are
    mapped to MARC 21, and cut to the public view unless `staff` is set. Records that are MARC 21
    already keep all their text, but hidden ones too need `staff`. `reread` yields the entries
    once more, since a record's parent or children may come anywhere in the files. `withheld` counts
    the hidden records left out, and `numbered` those that were given a made-up number.
    """

    def __init__(
        self, reread: Callable[[], Iterable[Entry]], vocabularies: Vocabularies, staff: bool
    ) -> None:
        self._reread, self._vocabularies, self._staff = reread, vocabularies, staff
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
            is_han = conventions(description.edition).is_han
            if not self._staff and self._is_hidden(description):
                self.withheld += 1
            elif is_han:
                yield self._mapped(description, report)
            else:
                # FMT is Aleph's own, and no field of MARC 21.
                marc = description.with_fields(f for f in description if f.tag != "FMT")
                yield self._marked(marc) if self._staff else without_unmapped_notes(marc)

    def _mapped(self, description: Description, report: Report) -> Description:
        tree = self._tree
        above = tree.stating_above(description)
        context = ExportContext(
            vocabularies=self._vocabularies,
            has_children=description.number in tree.wholes,
            staff=self._staff,
            conditions=[own for unit in above for own in handed_down(unit)],
        )
        if self._staff:
            seen = standing_alone(description, tree.protections, [unit.number for unit in above])
        else:
            seen = public_view(description, tree.hidden, tree.link_texts(description))
        return to_marc21(seen, context, report)

    def _marked(self, marc: Description) -> Description:
        """Return a MARC 21 record with the protection that it has from above in its own fields."""
        return with_protection(marc, self._tree.above(marc)) if facts.links(marc) else marc

    def _is_hidden(self, description: Description) -> bool:
        if facts.hides_itself(description):
            return True
        return bool(facts.links(description) and self._tree.above(description).hidden)

    @cached_property
    def _tree(self) -> FileTree:
        return FileTree(map(self._linked, self._reread()))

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
