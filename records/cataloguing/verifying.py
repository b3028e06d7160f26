"""Comparing what is derived from the fields with the fields, while others go on writing.

A first look takes no lock, and so may catch a write halfway. Whatever it finds is looked at
again under the write lock, which is held for that moment only.
"""

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

import msgspec

from records.cataloguing.link_texts import review_links
from records.cataloguing.locking import locked
from records.cataloguing.mirrors import MIRRORS, Change, Mirror
from records.cataloguing.ownership import Owners
from records.cataloguing.storing import DELETED, SUMMARY, summary
from records.format.description import Description
from records.models import Record
from records.models.bulk import chunks, update_rows
from records.models.record import stored_description

_COLUMNS = (*SUMMARY, "named_institution")
_BATCH = 500


class Difference(NamedTuple):
    """A record whose derived data is wrong, and where."""

    number: int
    what: str
    repairable: bool = True


def batches_of_numbers() -> Iterator[list[int]]:
    """Yield all system numbers, with no cursor left open between batches."""
    numbers = Record.objects.order_by("number").values_list("number", flat=True)
    last = 0
    while batch := list(numbers.filter(number__gt=last)[:_BATCH]):
        yield batch
        last = batch[-1]


def verify_records(numbers: Collection[int], repair: bool = False) -> list[Difference]:
    """Compare these records' derived columns, and their rows in every mirror, with their fields."""
    suspects = {difference.number for difference in _compare(numbers, repair=False)}
    if not suspects:
        return []
    with locked():
        return sorted(_compare(suspects, repair))


def verify_leftovers(repair: bool = False) -> Iterator[Difference]:
    """Find the mirrors' rows of records that are deleted or never existed."""
    for mirror in MIRRORS:
        if not mirror.leftovers():
            continue
        with locked():
            numbers = sorted(mirror.leftovers())
            for chunk in chunks(numbers if repair else ()):
                mirror.refresh([Change(n, Description((), n), None) for n in chunk])
        yield from (Difference(number, f"{mirror.name}, left over") for number in numbers)


def read_descriptions(numbers: Collection[int]) -> tuple[list[Description], list[int]]:
    """Return the fields of these records, deleted ones apart, and the numbers of damaged ones."""
    descriptions, unreadable = [], []
    rows = Record.objects.filter(number__in=numbers).exclude(state=DELETED)
    for number, edition, data in rows.values_list("number", "edition", "content__data"):
        try:
            descriptions.append(stored_description(number, edition, data or ""))
        except msgspec.DecodeError:
            unreadable.append(number)
    return descriptions, unreadable


class SummaryMirror(Mirror):
    """The columns of `Record` that are derived from its fields, seen as a mirror.

    It is not registered, because `storing` writes these columns with the record's row. Its version
    also stands for the code that lays out the tree, which every upgrade checks.
    """

    name = "summary"
    version = 2

    def wrong_columns(self, descriptions: Sequence[Description]) -> dict[int, list[str]]:
        due = self._due(descriptions)
        rows = Record.objects.filter(number__in=list(due)).values_list("number", *_COLUMNS)
        return {
            number: [c for c, a, b in zip(_COLUMNS, held, due[number], strict=True) if a != b]
            for number, *held in rows
            if tuple(held) != due[number]
        }

    def differing(self, descriptions: Sequence[Description]) -> set[int]:
        return set(self.wrong_columns(descriptions))

    def repair(self, descriptions: Sequence[Description]) -> None:
        update_rows(Record, _COLUMNS, [(*v, n) for n, v in self._due(descriptions).items()])
        review_links(each.assigned_number for each in descriptions)

    def _due(self, descriptions: Sequence[Description]) -> dict[int, tuple[object, ...]]:
        owners = Owners()
        return {each.assigned_number: (*summary(each), owners.named(each)) for each in descriptions}


def _compare(numbers: Collection[int], repair: bool) -> list[Difference]:
    descriptions, unreadable = read_descriptions(numbers)
    found = [
        Difference(n, "the stored fields cannot be read", repairable=False) for n in unreadable
    ]
    summaries = SummaryMirror()
    wrong = summaries.wrong_columns(descriptions)
    found += [Difference(n, f"summary ({', '.join(columns)})") for n, columns in wrong.items()]
    if repair:
        summaries.repair([each for each in descriptions if each.number in wrong])
    for mirror in MIRRORS if descriptions else ():
        differing = mirror.differing(descriptions)
        found += [Difference(number, mirror.name) for number in differing]
        if repair and differing:
            mirror.repair([each for each in descriptions if each.number in differing])
            review_links(differing)  # the paths below may have been made from what was wrong
    return found
