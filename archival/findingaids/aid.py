"""`FindingAid`, the input of every writer: a subtree's units, its publisher and its language."""

from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import NamedTuple

from records.files.markup import replace_forbidden
from records.files.writing import CHARACTERS_REPLACED, Report
from records.format.dates import DateSpan
from records.format.description import Description
from records.format.labels import RoleNames, role_names
from records.format.public import public_view
from records.format.vocabulary import Vocabularies
from records.format.wording import Message


class FindingAidUnit(NamedTuple):
    """A unit of description in a finding aid. The top has depth 0."""

    depth: int
    description: Description
    hidden: bool = False  # only in a finding aid for staff


class Repository(NamedTuple):
    """The institution that publishes the finding aid. Any of these may be empty."""

    name: str = ""
    isil: str = ""
    address: str = ""
    country: str = ""
    email: str = ""
    url: str = ""


@dataclass(frozen=True)
class FindingAid:
    """A subtree to be written as a finding aid, already cut to what its audience may see.

    `units` come in tree order and are read once. `context` has the top's ancestors, the highest
    first. `isils` has the ISIL for each archive name that 852 may use. `hidden` has the hidden
    records to which public ones link. `dates_below` has the years for units without a date.

        aid = FindingAid([Unit(0, fonds), Unit(1, letter)], language="de")
        xml = b"".join(write_ead(aid, report))
    """

    units: Iterable[FindingAidUnit]
    context: Sequence[Description] = ()
    repository: Repository = field(default_factory=Repository)
    language: str = "en"
    staff: bool = False
    made: date = field(default_factory=date.today)
    isils: Mapping[str, str] = field(default_factory=dict)
    vocabularies: Vocabularies = field(default_factory=dict)
    hidden: Container[int] = ()
    dates_below: Mapping[int, DateSpan] = field(default_factory=dict)

    def derived_dates(self, description: Description) -> DateSpan | None:
        """Return the years of the units below, for a unit that has no date of its own."""
        return self.dates_below.get(description.number or 0)

    @cached_property
    def roles(self) -> RoleNames:
        return role_names(self.vocabularies)


class MissingRequirements(Exception):  # noqa: N818
    """Raised when a finding aid needs data that nobody has entered, such as an ISIL.

    Each message in `needs` says what to enter, and where.
    """

    def __init__(self, needs: Sequence[Message]) -> None:
        super().__init__(" ".join(need.text() for need in needs))
        self.needs = needs


def public_units(
    units: Iterable[FindingAidUnit], hidden: Container[int] = ()
) -> Iterator[FindingAidUnit]:
    """Yield what the public may see of units that were read for staff."""
    hidden_at = None
    for unit in units:
        if hidden_at is None or unit.depth <= hidden_at:
            hidden_at = unit.depth if unit.hidden else None
        if hidden_at is None:
            yield FindingAidUnit(unit.depth, public_view(unit.description, hidden))


def report_replaced(written: str, description: Description, report: Report) -> None:
    """Report the fields in which a character that XML forbids became U+FFFD."""
    if "\ufffd" in written:
        for entered in description:
            if any(replace_forbidden(text) != text for _, text in entered.subfields):
                report(description.number, Message(CHARACTERS_REPLACED, {"tag": entered.tag}))
