"""The parser for CQL 1.1 and 1.2, the query language of SRU.

It checks only the syntax. `records.harvest.sru.queries` turns its result into a search.
"""

import re
from collections.abc import Mapping
from typing import NamedTuple

from records.harvest.sru.diagnostics import Diagnostic
from records.search.query import DEEPEST_NESTING, LONGEST_QUERY, MOST_WORDS

_TOKEN = re.compile(
    r'"(?P<quoted>(?:\\.|[^"\\])*)"|(?P<symbol><=|>=|<>|==|[<>=()/"])|(?P<word>[^\s<>=()/"]+)',
    re.DOTALL,
)
_COMPARISONS = ("=", "==", "<", ">", "<=", ">=", "<>")
_BOOLEANS = ("and", "or", "not", "prox")
_RESERVED = (*_BOOLEANS, "sortby")

# Context sets by prefix. The empty prefix is for indexes without one.
Prefixes = Mapping[str, str]


class Clause(NamedTuple):
    """A search clause, such as `dc.title any "brief"`.

    Index and relation are in lower case. `term` keeps its backslashes.
    """

    name: str  # of the index
    relation: str
    modifiers: tuple[str, ...]
    term: str
    prefixes: Prefixes


class BooleanClause(NamedTuple):
    """Two clauses joined by `and`, `or`, `not` or `prox`."""

    operator: str
    modifiers: tuple[str, ...]
    left: "Clause | BooleanClause"
    right: "Clause | BooleanClause"


class SortKey(NamedTuple):
    """One key after `sortBy`, with modifiers such as `sort.descending`."""

    name: str  # of the index
    modifiers: tuple[str, ...]
    prefixes: Prefixes


class _Token(NamedTuple):
    kind: str  # "quoted", "symbol", "word" or "end"
    text: str


def parse_cql(text: str) -> tuple[Clause | BooleanClause, list[SortKey]]:
    """Parse a query into its clauses and its sort keys, or raise a `Diagnostic`."""
    if len(text) > LONGEST_QUERY:
        raise Diagnostic(12, LONGEST_QUERY)
    return _Parser(text).sorted_query()


class _Parser:
    """A recursive-descent parser for CQL. All booleans bind alike, from left to right."""

    def __init__(self, text: str) -> None:
        found = _TOKEN.finditer(text.replace("\0", " "))
        tokens = [_Token(str(each.lastgroup), each[each.lastgroup or 0]) for each in found]
        if _Token("symbol", '"') in tokens:
            raise Diagnostic(14)
        if tokens.count(_Token("symbol", "(")) != tokens.count(_Token("symbol", ")")):
            raise Diagnostic(13)
        # The next token is the last of the list.
        self._stack = [_Token("end", ""), *reversed(tokens)]
        self._booleans = 0

    def sorted_query(self) -> tuple[Clause | BooleanClause, list[SortKey]]:
        prefixes = self._prefixes({})
        query = self._clauses(prefixes, 0)
        keys: list[SortKey] = []
        if self._take("word", "sortby"):
            while not keys or self._stack[-1].kind != "end":
                keys.append(SortKey(self._term().lower(), self._modifiers(), prefixes))
        if self._stack[-1].kind != "end":
            raise self._unexpected()
        return query, keys

    def _prefixes(self, outer: Prefixes) -> Prefixes:
        prefixes = dict(outer)
        while self._take("symbol", ">"):
            first = self._term()
            name, uri = (first.lower(), self._term()) if self._take("symbol", "=") else ("", first)
            prefixes[name] = uri
        return prefixes

    def _clauses(self, prefixes: Prefixes, depth: int) -> Clause | BooleanClause:
        query = self._clause(prefixes, depth)
        while operator := self._take("word", *_BOOLEANS):
            self._booleans += 1
            if self._booleans > MOST_WORDS:
                raise Diagnostic(38, MOST_WORDS)
            query = BooleanClause(operator, self._modifiers(), query, self._clause(prefixes, depth))
        return query

    def _clause(self, prefixes: Prefixes, depth: int) -> Clause | BooleanClause:
        if self._take("symbol", "("):
            if depth >= DEEPEST_NESTING:
                raise Diagnostic(13)
            query = self._clauses(self._prefixes(prefixes), depth + 1)
            if not self._take("symbol", ")"):
                raise self._unexpected()
            return query
        first = self._term()
        relation = self._take("symbol", *_COMPARISONS)
        kind, text = self._stack[-1]
        if not relation and (
            kind == "quoted" or (kind == "word" and text.lower() not in _RESERVED)
        ):
            relation = self._term().lower()
        if not relation:
            return Clause("cql.serverchoice", "=", (), first, {})
        return Clause(first.lower(), relation, self._modifiers(), self._term(), prefixes)

    def _modifiers(self) -> tuple[str, ...]:
        modifiers = []
        while self._take("symbol", "/"):
            modifier = self._term().lower()
            if comparison := self._take("symbol", *_COMPARISONS):
                modifier += comparison + self._term()
            modifiers.append(modifier)
        return tuple(modifiers)

    def _term(self) -> str:
        if self._stack[-1].kind not in ("word", "quoted"):
            raise self._unexpected()
        return self._stack.pop().text

    def _take(self, kind: str, *texts: str) -> str:
        own, text = self._stack[-1]
        return self._stack.pop().text.lower() if own == kind and text.lower() in texts else ""

    def _unexpected(self) -> Diagnostic:
        kind, text = self._stack[-1]
        return Diagnostic(10, "A term is missing at the end." if kind == "end" else f"At “{text}”.")
