"""The parser for the search box: plain words, or Aleph's Common Command Language (CCL).

A query in CCL reads like `WAU=bernoulli AND WYR=1700->1750 NOT WLN=lat`.
"""

import re
from collections.abc import Iterable
from typing import NamedTuple

from django.utils.translation import gettext

from records.search.indexes import BROWSE_INDEXES, WORD_INDEXES
from records.search.query import (
    DEEPEST_NESTING,
    LONGEST_QUERY,
    MOST_WORDS,
    Combination,
    Everything,
    FaultyQuery,
    Query,
    Range,
    SearchTerm,
    Words,
)
from records.search.words import words_of

_QUOTES = '"“”„«»'
_TOKEN = re.compile(
    rf"""(?P<index>[A-Za-z0-9]{{2,5}})\s*=
      | (?P<bracket>[()])
      | (?P<arrow>->)
      | [{_QUOTES}](?P<phrase>[^{_QUOTES}]*)[{_QUOTES}](?P<star>[*?]?)
      | (?P<quote>[{_QUOTES}])
      | (?P<word>(?:(?!->)[^\s(){_QUOTES}])+)""",
    re.VERBOSE,
)
_OPERATORS = ("AND", "OR", "NOT")


class _Token(NamedTuple):
    kind: str
    text: str


def parse_ccl(text: str) -> Query:
    """Parse plain words or CCL into a query tree. Raises `FaultyQuery` with a hint."""
    if len(text) > LONGEST_QUERY or len(words_of(text)) > MOST_WORDS:
        raise FaultyQuery(gettext("The query is too long. Search for a few telling words."))
    tokens = _tokens(text.replace("\0", " "))
    if not tokens:
        return Everything()
    parser = _Parser(tokens)
    query = parser.alternatives("", 0)
    if parser.peek() != "end":
        raise _unpaired_bracket()
    return query


def build_ccl(rows: Iterable[tuple[str, str, str]]) -> str:
    """Return the CCL for the rows of the advanced search form.

    Each row is an operator, an index and words. The operators apply in the order of the rows.
    """
    query = ""
    for operator, index, words in rows:
        if not (words := words.strip()):
            continue
        if re.search(r"[()=]|\b(and|or|not)\b", words, re.IGNORECASE):
            words = f"({words})"
        term = f"{index}={words}" if index else words
        if not query:
            query = f"NOT {term}" if operator == "NOT" else term
        else:
            query = f"({query})" if operator != "OR" and " OR " in query else query
            query = f"{query} {operator} {term}"
    return query


def _tokens(text: str) -> list[_Token]:
    tokens = []
    for found in _TOKEN.finditer(text):
        if name := found["index"]:
            if name.upper() in WORD_INDEXES or name.upper() in BROWSE_INDEXES:
                tokens.append(_Token("index", name.upper()))
            elif len(name) <= 4 and not (tokens and tokens[-1].kind == "index"):
                raise FaultyQuery(
                    gettext("There is no index %(name)s. Try WTI for titles or WAU for authors.")
                    % {"name": name.upper()}
                )
            else:
                tokens.append(_Token("word", name))  # as in the term `Serie=Series`
        elif found["quote"]:
            raise FaultyQuery(gettext("A quotation mark is not closed."))
        elif found["phrase"] is not None:
            tokens.append(_Token("phrase", found["phrase"].strip() + found["star"]))
        else:
            tokens.append(_Token("word" if found["word"] else found[0], found[0]))
    # `Not` and `or` are German and French words. They are operators in capitals, or in a query
    # that names an index.
    names_index = any(token.kind == "index" for token in tokens)
    return [
        _Token(spelt, spelt) if kind == "word" and spelt in _OPERATORS else _Token(kind, word)
        for kind, word in tokens
        for spelt in [word.upper() if names_index else word]
    ]


def _unpaired_bracket() -> FaultyQuery:
    return FaultyQuery(gettext("A bracket has no partner. Close it, or take it away."))


class _Parser:
    """A recursive-descent parser for CCL.

    AND and NOT bind more tightly than OR. An index holds until the next operator.
    """

    def __init__(self, tokens: list[_Token]) -> None:
        # The next token is the last of the list.
        self._stack = [_Token("end", ""), *reversed(tokens)]

    def peek(self) -> str:
        return self._stack[-1].kind

    def _take(self, kind: str) -> _Token | None:
        return self._stack.pop() if self.peek() == kind else None

    def alternatives(self, index: str, depth: int) -> Query:
        operands = [self._conjunction(index, depth)]
        while self._take("OR"):
            operands.append(self._conjunction(index, depth))
        return operands[0] if len(operands) == 1 else Combination("or", tuple(operands))

    def _conjunction(self, index: str, depth: int) -> Query:
        wanted: list[Query] = []
        unwanted: list[Query] = []
        while not (wanted or unwanted) or self.peek() not in ("end", ")", "OR"):
            if wanted or unwanted:
                self._take("AND")
            (unwanted if self._take("NOT") else wanted).append(self._operand(index, depth))
        query = Combination("and", tuple(wanted)) if len(wanted) > 1 else [*wanted, Everything()][0]
        return Combination("not", (query, *unwanted)) if unwanted else query

    def _operand(self, index: str, depth: int) -> Query:
        if named := self._take("index"):
            index = named.text
        if self._take("("):
            if depth >= DEEPEST_NESTING:
                raise FaultyQuery(gettext("The query has too many brackets within brackets."))
            query = self.alternatives(index, depth + 1)
            if not self._take(")"):
                raise _unpaired_bracket()
            return query
        typed = self._typed_words()
        if self._take("->"):
            return Range(index, " ".join(typed), " ".join(self._typed_words()))
        parts = tuple(_words(text) for text in typed if words_of(text))
        if not parts:
            raise FaultyQuery(
                gettext("A word is missing. Put one on each side of AND and OR, and after “=”.")
            )
        return SearchTerm(index, parts)

    def _typed_words(self) -> list[str]:
        typed = []
        while token := self._take("word") or self._take("phrase"):
            typed.append(token.text)
        return typed


def _words(text: str) -> Words:
    stem = text.rstrip("?*")
    if re.search(r"(^|\w)[?*]\w", stem) and "://" not in stem:
        raise FaultyQuery(gettext("“?” and “*” can only end a word, as in Bernoul*."))
    return Words(stem, stem != text)
