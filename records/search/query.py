"""The query tree, which the parsers for CCL and CQL build and `matching` turns into SQL.

A `Query` is a `SearchTerm`, a `Range`, `Everything`, or a `Combination` of queries. For example,
`WAU=bernoul* AND WYR=1700->1750` is:

    Combination("and", (
        SearchTerm("WAU", (Words("bernoul", truncated=True),)),
        Range("WYR", "1700", "1750"),
    ))
"""

from dataclasses import dataclass
from typing import Literal

LONGEST_QUERY = 1000  # characters
DEEPEST_NESTING = 10
MOST_WORDS = 60


class FaultyQuery(Exception):  # noqa: N818
    """A query that cannot be run. Its message tells the user how to mend it."""


@dataclass(frozen=True)
class Words:
    """One word, or a phrase, as typed. With `truncated`, the last word is a prefix."""

    text: str
    truncated: bool = False


@dataclass(frozen=True)
class SearchTerm:
    """A query for words in one index.

    In a word index, all of `parts` must occur. In a browse index, together they are the heading. An
    empty `index` seeks the words anywhere in the record.
    """

    index: str
    parts: tuple[Words, ...]

    @property
    def text(self) -> str:
        return " ".join(part.text for part in self.parts)


@dataclass(frozen=True)
class Range:
    """A query for a span of dates or system numbers. Ends are included, or empty for no limit."""

    index: str
    start: str
    end: str


@dataclass(frozen=True)
class Combination:
    """Queries joined by an operator.

    `not` takes the hits of the first operand, less those of the others.
    """

    operator: Literal["and", "or", "not"]
    operands: tuple["Query", ...]


@dataclass(frozen=True)
class Everything:
    """The query that matches every record, as an empty search does."""


Query = SearchTerm | Range | Combination | Everything


def sought_terms(query: Query) -> list[SearchTerm]:
    """Return the terms that a hit may contain, for ranking and highlighting."""
    if isinstance(query, Combination):
        operands = query.operands[:1] if query.operator == "not" else query.operands
        return [term for operand in operands for term in sought_terms(operand)]
    return [query] if isinstance(query, SearchTerm) else []
