"""Turns the records of a MAB2 or ASEQ file into MARC 21, joining each volume with its head."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from records.crosswalks.aseq import multipart
from records.crosswalks.aseq.conversion import convert
from records.crosswalks.aseq.source import SourceRecord
from records.files.reading import Entry, Problem, UnreadableFile
from records.format.excerpts import excerpt
from records.format.wording import Message, gettext_noop

# How many volumes may wait in memory for a head that comes later in the file.
WAITING_LIMIT = 50_000

UNMAPPED = gettext_noop(
    "These fields have no mapping to MARC 21, or none for a part of their content: %(fields)s. "
    "An import keeps them as internal notes."
)
_EMPTY = gettext_noop("The record has no field with any content, and was left out.")
_NOT_A_TITLE = gettext_noop(
    "Record %(identifier)s is of type “%(type)s”, and was left out. "
    "Only title records (h, u and y) can be read."
)
_DELETED = gettext_noop("Record %(identifier)s is marked as deleted, and was left out.")
_NO_HEAD = gettext_noop(
    "The head record %(identifier)s is not in the file, so the volume lacks its title and names."
)
_FOLDED = gettext_noop(
    "Record %(identifier)s is a subdivision. It has no record of its own in MARC 21, "
    "and is stated in its volumes."
)
_REPLACED = gettext_noop(
    "Field %(tag)s has a replacement character (U+FFFD): it was damaged before it reached the file."
)


class PositionedRecord(NamedTuple):
    """A MAB2 record, and where it starts in its file."""

    record: SourceRecord
    position: str


def as_marc(items: Iterable[PositionedRecord | Problem]) -> Iterator[Entry | Problem]:
    """Yield the records in MARC 21, in file order, but a volume that precedes its head last."""
    file = _MultipartJoiner()
    try:
        for item in items:
            if isinstance(item, Problem):
                yield item
            elif refusal := _refusal(item):
                yield refusal
            else:
                yield from file.add(item)
    except UnreadableFile:
        yield from file.close()
        raise
    yield from file.close()


def _refusal(item: PositionedRecord) -> Problem | None:
    record, position = item
    values = {"identifier": excerpt(record.identifier), "type": excerpt(record.leader[23:24])}
    if not any(text.strip() for field in record.fields for _, text in field.subfields):
        return Problem(position, Message(_EMPTY))
    if record.leader[23:24] not in " huy":
        return Problem(position, Message(_NOT_A_TITLE, values))
    if record.leader[5:6] == "d":
        return Problem(position, Message(_DELETED, values), lost=False)
    return None


class _MultipartJoiner:
    """Keeps the heads of a file's multipart works, and the volumes that still wait for theirs."""

    def __init__(self) -> None:
        self.wholes: dict[str, SourceRecord] = {}
        self.waiting: list[PositionedRecord] = []
        self.subdivisions: list[PositionedRecord] = []
        self.folded: set[SourceRecord] = set()

    def add(self, item: PositionedRecord) -> Iterator[Entry | Problem]:
        record = item.record
        if multipart.may_be_whole(record):
            self.wholes[record.identifier] = multipart.inheritable_part(record)
        if record.is_subdivision:
            self.subdivisions.append(item)
        elif self._lacks_head(record) and len(self.waiting) < WAITING_LIMIT:
            self.waiting.append(item)
        else:
            yield from self._converted(item)

    def close(self) -> Iterator[Entry | Problem]:
        for item in self.waiting:
            yield from self._converted(item)
        for item in self.subdivisions:
            if item.record in self.folded:
                message = Message(_FOLDED, {"identifier": excerpt(item.record.identifier)})
                yield Problem(item.position, message, lost=False)
            else:
                yield from self._converted(item)

    def _lacks_head(self, record: SourceRecord) -> bool:
        if not record.head_identifier or multipart.carries_head(record):
            return False
        return all(whole.is_subdivision for whole in multipart.ancestors(record, self.wholes))

    def _converted(self, item: PositionedRecord) -> Iterator[Entry | Problem]:
        record, position = item
        lacks_head = self._lacks_head(record)
        for field in record.fields:
            if any("\ufffd" in text for _, text in field.subfields):
                message = Message(_REPLACED, {"tag": excerpt(field.tag)})
                yield Problem(position, message, tag=field.tag, lost=False)
        if record.is_volume and not multipart.carries_head(record):
            above = multipart.ancestors(record, self.wholes)
            self.folded.update(whole for whole in above if whole.is_subdivision)
            record = multipart.completed(record, above)
            if lacks_head:
                message = Message(_NO_HEAD, {"identifier": excerpt(record.head_identifier)})
                yield Problem(position, message, tag="010", lost=False)
        description, unmapped = convert(record, self.wholes)
        if unmapped:
            fields = ", ".join(map(excerpt, unmapped))
            yield Problem(position, Message(UNMAPPED, {"fields": fields}), lost=False)
        yield Entry(description, position)
