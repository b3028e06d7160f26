"""Loading authorities from MARC 21 records of the GND, the Integrated Authority File."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from django.utils.translation import gettext

from records.authorities import operations
from records.authorities.heading_updates import HeadingUpdate
from records.authorities.models import Authority
from records.authorities.names import GND_PREFIX, Name, identifier_in, name_in, starts_with_a
from records.cataloguing.positions import worded_position
from records.cataloguing.refusals import worded
from records.cataloguing.writing import locked
from records.files.formats import read_file
from records.files.reading import Problem
from records.format.description import Description
from records.models.bulk import chunks

# By the last two digits of the tag: 100 is a person's name, and 400 a variant of it.
_KINDS = {"00": "person", "10": "body", "11": "meeting", "50": "subject", "51": "place"}
_DELETED = ("d", "s", "x")  # leader/05


class _GndRecord(NamedTuple):
    """What is kept of one GND record."""

    kind: str
    name: Name
    variants: list[Name]
    identifier: str
    former: list[str]  # identifiers that the GND has merged into this one


class _UnusableRecord(Exception):  # noqa: N818
    """Raised for a record that is left out. Its message gives the reason."""


@dataclass
class GndLoader:
    """Loads files of GND records into the authority file, and counts what it did.

    Authorities are matched by GND number, so loading a file twice adds nothing. The catalogue's
    records are not changed here: apply `heading_update` afterwards.
    """

    added: int = 0
    updated: int = 0
    unchanged: int = 0
    works: int = 0  # titles, for which there is no kind of authority
    problems: list[str] = field(default_factory=list)
    renamed: set[str] = field(default_factory=set)  # identifiers whose name or number changed

    def load(self, path: Path, file_name: str) -> None:
        """Load one file, which `problems` will call `file_name`. Raises `UnreadableFile`."""
        for chunk in chunks(self._read(path, file_name), 200):
            with locked():
                for place, incoming in chunk:
                    try:
                        self._store(incoming)
                    except _UnusableRecord as reason:
                        self.problems.append(f"{place}: {reason}")

    @property
    def heading_update(self) -> HeadingUpdate:
        """The update for records whose authority has a new name or number in the GND."""
        return HeadingUpdate(gettext("Changes in the GND"), sorted(self.renamed))

    @property
    def summary(self) -> str:
        return gettext(
            "Authorities added: %(added)s. Updated: %(updated)s. Unchanged: %(unchanged)s."
            " Works, which are not kept here: %(works)s."
        ) % vars(self)

    def _read(self, path: Path, file_name: str) -> Iterator[tuple[str, _GndRecord]]:
        with read_file(path) as reading:
            for item in reading:
                place = ", ".join(filter(None, (file_name, worded_position(item.position))))
                if isinstance(item, Problem):
                    self.problems.append(f"{place}: {worded(item.message)}")
                    continue
                try:
                    incoming = _gnd_record(item.description)
                except _UnusableRecord as reason:
                    self.problems.append(f"{place}: {reason}")
                    continue
                if incoming:
                    yield place, incoming
                else:
                    self.works += 1

    def _store(self, incoming: _GndRecord) -> None:
        known = list(operations.with_identifiers([incoming.identifier, *incoming.former]))
        if other := next((each for each in known if each.kind != incoming.kind), None):
            raise _UnusableRecord(
                gettext("Its number belongs to “%(name)s”, an authority of another kind.")
                % {"name": other}
            )
        known.sort(key=lambda each: each.identifier != incoming.identifier)
        authority, *duplicates = known or [
            Authority(kind=incoming.kind, identifier=incoming.identifier)
        ]
        if authority.identifier not in (incoming.identifier, *incoming.former):
            self.unchanged += 1  # the record of a number that was merged into another
            return
        operations.merge(authority, duplicates)
        old_name, old_identifier = authority.name, authority.identifier
        is_renamed = old_name != incoming.name or old_identifier != incoming.identifier
        differs = is_renamed or bool(duplicates)
        if differs:
            authority.identifier = incoming.identifier
            operations.set_name(authority, incoming.kind, incoming.name).save()
        additions = operations.add_variants(authority, [old_name, *incoming.variants])
        additions += operations.add_former_identifiers(
            authority, [old_identifier, *incoming.former]
        )
        if not known:
            self.added += 1
        elif differs or additions:
            self.updated += 1
        else:
            self.unchanged += 1
        if known and differs:
            self.renamed.add(authority.identifier)


def _gnd_record(record: Description) -> _GndRecord | None:
    """Read a MARC 21 authority record. Returns None for a work, which is not kept."""
    leader = record.control("LDR")
    if leader[6:7] != "z":
        raise _UnusableRecord(gettext("This is not an authority record: leader/06 is not z."))
    if leader[5:6] in _DELETED:
        raise _UnusableRecord(
            gettext("The GND has deleted this record (leader/05), so it was left out.")
        )
    heading = next((each for each in record if each.tag.startswith("1")), None)
    if heading and (heading.tag == "130" or heading.get("t")):
        return None
    kind = _KINDS.get(heading.tag[1:], "") if heading else ""
    name = name_in(heading, kind) if heading and kind else ()
    if not heading or not starts_with_a(name):
        raise _UnusableRecord(gettext("The record has no name in $a of 100, 110, 111, 150 or 151."))
    numbers = _gnd_identifiers(t for tag in ("035", "024") for t in _texts(record, tag, "a0"))
    if not numbers:
        raise _UnusableRecord(gettext("The record has no GND number in 035 $a or 024."))
    variants = [
        name_in(each, kind) for each in record.all(f"4{heading.tag[1:]}") if not each.get("t")
    ]
    variants = [variant for variant in variants if starts_with_a(variant)]
    return _GndRecord(
        kind, name, variants, numbers[0], _gnd_identifiers(_texts(record, "035", "z"))
    )


def _texts(record: Description, tag: str, codes: str) -> list[str]:
    return [text for each in record.all(tag) for text in each.all(codes)]


def _gnd_identifiers(texts: Iterable[str]) -> list[str]:
    found = (identifier_in(("0", text)) for text in texts)
    return [each for each in found if each.startswith(GND_PREFIX)]
