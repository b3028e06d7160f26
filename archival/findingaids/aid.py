"""What every finding aid is made from."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from records.format.description import Description


class Unit(NamedTuple):
    """A unit of description. The top of the finding aid has depth 0."""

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
    """A subtree, already cut to what its audience may see.

    `units` come in tree order and are read once. `context` has the top's ancestors,
    the highest first.
    """

    units: Iterable[Unit]
    context: Sequence[Description] = ()
    repository: Repository = field(default_factory=Repository)
    language: str = "en"
    staff: bool = False
    made: date = field(default_factory=date.today)
