"""The conditions of access and use (355 0_, 506, 540), which hold for all below their unit."""

from collections.abc import Iterable
from typing import Protocol, TypeVar

from records.format.description import Description, Field, Subfield

CONDITION_TAGS = ("355", "506", "540")


class _Stating(Protocol):
    @property
    def field(self) -> Field: ...


S = TypeVar("S", bound=_Stating)


def condition_fields(description: Description) -> list[Field]:
    """Return the record's own conditions. A 355 5_ is about the record, and so is none."""
    return [
        field
        for tag in CONDITION_TAGS
        for field in description.all(tag)
        if (tag, field.ind1) != ("355", "5")
    ]


def without_repeats(inherited: Iterable[S], description: Description) -> list[S]:
    """Return those inherited conditions that neither the record nor an earlier one states."""
    stated = {_wording(field) for field in condition_fields(description)}
    fresh = []
    for each in inherited:
        if (wording := _wording(each.field)) not in stated:
            stated.add(wording)
            fresh.append(each)
    return fresh


def _wording(field: Field) -> tuple[str, tuple[Subfield, ...]]:
    return field.tag, field.subfields
