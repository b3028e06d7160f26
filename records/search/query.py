"""The query tree, which the parsers for CCL and CQL build and `matching` evaluates.

A `Query` is a `SearchTerm`, a `Range`, `Everything`, a `Combination` of queries, or `Ambiguous`.
For example, `WAU=bernoul* AND WYR=1700->1750` is:

    Combination("and", (
        SearchTerm("WAU", (Words("bernoul", truncated=True),)),
        Range("WYR", "1700", "1750"),
    ))
"""

from dataclasses import dataclass
from typing import Literal

LONGEST_QUERY = 1000  # characters
DEEPEST_NESTING = 10
MOST_WORDS = 60  # in a query with operators; a pasted title may have more


class FaultyQuery(Exception):  # noqa: N818
    """A query that cannot be run. Its message tells the user how to mend it."""


@dataclass(frozen=True)
class Words:
    """One word, or a phrase, as typed.

    With `truncated` the last word is a prefix, and with `open_start` the word is the end of longer
    ones. What is `quoted` finds no other forms.
    """

    text: str
    truncated: bool = False
    quoted: bool = False
    open_start: bool = False

    @property
    def is_plain(self) -> bool:
        return not (self.truncated or self.quoted or self.open_start)

    def __str__(self) -> str:
        text = f'"{self.text}"' if self.quoted else self.text
        return f"{'*' * self.open_start}{text}{'*' * self.truncated}"


@dataclass(frozen=True)
class SearchTerm:
    """A query for words in one index.

    In a word index, all of `parts` must occur. In a browse index, together they are the heading. An
    empty `index` seeks them as plain words: anywhere in the record or its path, and in any form.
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


@dataclass(frozen=True)
class Ambiguous:
    """Text whose operators may be none, such as the OR in a pasted title.

    It is read as the plain words of `literal` if a title has this very `text`, or with
    `prefers_literal` if they find anything at all. Otherwise it is `meant`, which is a query, or
    the hint for a faulty one.
    """

    text: str
    literal: SearchTerm
    meant: "Query | str"
    prefers_literal: bool = False


Query = SearchTerm | Range | Combination | Everything | Ambiguous


def sought_terms(query: Query) -> list[SearchTerm]:
    """Return the terms that a hit may contain."""
    if isinstance(query, Ambiguous):
        return [query.literal] if isinstance(query.meant, str) else sought_terms(query.meant)
    if isinstance(query, Combination):
        operands = query.operands[:1] if query.operator == "not" else query.operands
        return [term for operand in operands for term in sought_terms(operand)]
    return [query] if isinstance(query, SearchTerm) else []
