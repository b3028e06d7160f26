"""Loading the authority file from GND records in MARC 21. A record is known by its number."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from django.utils.translation import gettext

from records.authorities import keeping
from records.authorities.heading_updates import HeadingUpdate
from records.authorities.models import Authority
from records.authorities.names import GND_PREFIX, Name, identifier_in, name_in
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


class Arrival(NamedTuple):
    kind: str
    name: Name
    variants: list[Name]
    identifier: str
    former: list[str]


class _Unusable(Exception):  # noqa: N818
    pass


@dataclass
class Loading:
    added: int = 0
    updated: int = 0
    unchanged: int = 0
    works: int = 0  # titles, for which there is no kind of authority
    problems: list[str] = field(default_factory=list)
    renamed: set[str] = field(default_factory=set)

    def load(self, path: Path, file_name: str) -> None:
        """Raises UnreadableFile."""
        for chunk in chunks(self._arrivals(path, file_name), 200):
            with locked():
                for place, arrival in chunk:
                    try:
                        self._take(arrival)
                    except _Unusable as reason:
                        self.problems.append(f"{place}: {reason}")

    @property
    def following(self) -> HeadingUpdate:
        """For the records of the authorities whose name or number the GND has changed."""
        return HeadingUpdate(gettext("Changes in the GND"), sorted(self.renamed))

    @property
    def summary(self) -> str:
        return gettext(
            "Authorities added: %(added)s. Updated: %(updated)s. Unchanged: %(unchanged)s."
            " Works, which are not kept here: %(works)s."
        ) % vars(self)

    def _arrivals(self, path: Path, file_name: str) -> Iterator[tuple[str, Arrival]]:
        with read_file(path) as reading:
            for item in reading:
                place = ", ".join(filter(None, (file_name, worded_position(item.position))))
                if isinstance(item, Problem):
                    self.problems.append(f"{place}: {worded(item.message)}")
                    continue
                try:
                    arrival = _arrival(item.description)
                except _Unusable as reason:
                    self.problems.append(f"{place}: {reason}")
                    continue
                if arrival:
                    yield place, arrival
                else:
                    self.works += 1

    def _take(self, arrival: Arrival) -> None:
        known = list(keeping.with_identifiers([arrival.identifier, *arrival.former]))
        if other := next((each for each in known if each.kind != arrival.kind), None):
            raise _Unusable(
                gettext("Its number belongs to “%(name)s”, an authority of another kind.")
                % {"name": other}
            )
        known.sort(key=lambda each: each.identifier != arrival.identifier)
        authority, *doubles = known or [Authority(kind=arrival.kind, identifier=arrival.identifier)]
        if authority.identifier not in (arrival.identifier, *arrival.former):
            self.unchanged += 1  # the record of a number that was merged into another
            return
        keeping.merge(authority, doubles)
        old_name, old_identifier = authority.name, authority.identifier
        differs = bool(doubles) or (old_name, old_identifier) != (arrival.name, arrival.identifier)
        if differs:
            authority.identifier = arrival.identifier
            keeping.named(authority, arrival.kind, arrival.name).save()
        grown = keeping.add_variants(authority, [old_name, *arrival.variants])
        grown += keeping.add_former_identifiers(authority, [old_identifier, *arrival.former])
        if not known:
            self.added += 1
        elif differs or grown:
            self.updated += 1
        else:
            self.unchanged += 1
        if known and differs:
            self.renamed.add(authority.identifier)


def _arrival(record: Description) -> Arrival | None:
    """None for a work."""
    leader = record.control("LDR")
    if leader[6:7] != "z":
        raise _Unusable(gettext("This is not an authority record: leader/06 is not z."))
    if leader[5:6] in _DELETED:
        raise _Unusable(gettext("The GND has deleted this record (leader/05), so it was left out."))
    heading = next((each for each in record if each.tag.startswith("1")), None)
    if heading and (heading.tag == "130" or heading.get("t")):
        return None
    kind = _KINDS.get(heading.tag[1:], "") if heading else ""
    name = name_in(heading, kind) if heading and kind else ()
    if not heading or not name or name[0][0] != "a":
        raise _Unusable(gettext("The record has no name in $a of 100, 110, 111, 150 or 151."))
    numbers = _gnd_identifiers(t for tag in ("035", "024") for t in _texts(record, tag, "a0"))
    if not numbers:
        raise _Unusable(gettext("The record has no GND number in 035 $a or 024."))
    variants = [
        name_in(each, kind) for each in record.all(f"4{heading.tag[1:]}") if not each.get("t")
    ]
    variants = [variant for variant in variants if variant and variant[0][0] == "a"]
    return Arrival(kind, name, variants, numbers[0], _gnd_identifiers(_texts(record, "035", "z")))


def _texts(record: Description, tag: str, codes: str) -> list[str]:
    return [text for each in record.all(tag) for text in each.all(codes)]


def _gnd_identifiers(texts: Iterable[str]) -> list[str]:
    found = (identifier_in(("0", text)) for text in texts)
    return [each for each in found if each.startswith(GND_PREFIX)]
