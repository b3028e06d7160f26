"""Comparing what is derived from the fields with the fields, while others go on writing.

A first look takes no lock, and so may catch a write halfway. Whatever it finds is looked at
again under the write lock, which is held for that moment only.
"""

from collections.abc import Collection, Iterator
from typing import NamedTuple

import msgspec

from records.cataloguing.mirrors import MIRRORS, Change
from records.cataloguing.ownership import Owners
from records.cataloguing.storing import DELETED, SUMMARY, summary
from records.cataloguing.writing import locked
from records.format.description import Description
from records.models import Record
from records.models.bulk import chunks, update_rows
from records.models.record import stored_description

_COLUMNS = (*SUMMARY, "named_institution")
_BATCH = 500


class Difference(NamedTuple):
    number: int
    what: str
    repairable: bool = True


def batches_of_numbers() -> Iterator[list[int]]:
    """All system numbers, with no cursor left open between batches."""
    numbers = Record.objects.order_by("number").values_list("number", flat=True)
    last = 0
    while batch := list(numbers.filter(number__gt=last)[:_BATCH]):
        yield batch
        last = batch[-1]


def verify_records(numbers: Collection[int], repair: bool = False) -> list[Difference]:
    """The records' columns for lists, and their rows in every mirror."""
    suspects = {difference.number for difference in _compare(numbers, repair=False)}
    if not suspects:
        return []
    with locked():
        return sorted(_compare(suspects, repair))


def verify_leftovers(repair: bool = False) -> Iterator[Difference]:
    """Rows of records that are deleted or never existed."""
    for mirror in MIRRORS:
        if not mirror.leftovers():
            continue
        with locked():
            numbers = sorted(mirror.leftovers())
            for chunk in chunks(numbers if repair else ()):
                mirror.refresh([Change(n, Description((), n), None) for n in chunk])
        yield from (Difference(number, f"{mirror.name}, left over") for number in numbers)


def _compare(numbers: Collection[int], repair: bool) -> list[Difference]:
    found, descriptions, mended = [], [], []
    owners = Owners()
    rows = Record.objects.filter(number__in=numbers).exclude(state=DELETED)
    for number, edition, data, *held in rows.values_list(
        "number", "edition", "content__data", *_COLUMNS
    ):
        try:
            description = stored_description(number, edition, data or "")
        except msgspec.DecodeError:
            found.append(Difference(number, "the stored fields cannot be read", repairable=False))
            continue
        descriptions.append(description)
        due = (*summary(description), owners.named(description))
        if wrong := [name for name, a, b in zip(_COLUMNS, held, due, strict=True) if a != b]:
            found.append(Difference(number, f"summary ({', '.join(wrong)})"))
            mended.append((*due, number))
    if repair:
        update_rows(Record, _COLUMNS, mended)
    for mirror in MIRRORS if descriptions else ():
        differing = mirror.differing(descriptions)
        found += [Difference(number, mirror.name) for number in differing]
        if repair and differing:
            mirror.repair([each for each in descriptions if each.number in differing])
    return found
