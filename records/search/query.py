"""A query as a tree, whichever language it was asked in."""

from dataclasses import dataclass
from typing import Literal

LONGEST_QUERY = 1000
DEEPEST_NESTING = 10
MOST_WORDS = 60


class FaultyQuery(Exception):  # noqa: N818
    """Its text is a hint for the user."""


@dataclass(frozen=True)
class Words:
    """Words that must stand in a row, as typed. `truncated` lets the last one go on."""

    text: str
    truncated: bool = False


@dataclass(frozen=True)
class Term:
    """All of `parts` in one word index, or as a heading of one browse index. No index: anywhere."""

    index: str
    parts: tuple[Words, ...]

    @property
    def text(self) -> str:
        return " ".join(part.text for part in self.parts)


@dataclass(frozen=True)
class Range:
    """Either end may be empty."""

    index: str
    start: str
    end: str


@dataclass(frozen=True)
class Combination:
    """`not` takes the hits of the first operand, less those of the others."""

    operator: Literal["and", "or", "not"]
    operands: tuple["Query", ...]


@dataclass(frozen=True)
class Everything:
    pass


Query = Term | Range | Combination | Everything


def sought_terms(query: Query) -> list[Term]:
    """The terms that a hit may contain, for ranking and highlighting."""
    if isinstance(query, Combination):
        operands = query.operands[:1] if query.operator == "not" else query.operands
        return [term for operand in operands for term in sought_terms(operand)]
    return [query] if isinstance(query, Term) else []
