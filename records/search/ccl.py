"""The parser for the search box: plain words, or Aleph's Common Command Language (CCL).

A query in CCL reads like `WAU=bernoulli AND WYR=1700->1750 NOT WLN=lat`.
"""

import re
from collections.abc import Iterable
from typing import NamedTuple

from django.utils.translation import gettext

from records.search.indexes import BROWSE_INDEXES, NOTE_INDEXES, ROLE_INDEXES, WORD_INDEXES
from records.search.plain import (
    PHRASE,
    QUOTES,
    plain_parts,
    quoted_phrase,
    typed_word,
    with_operators,
)
from records.search.query import (
    DEEPEST_NESTING,
    LONGEST_QUERY,
    MOST_WORDS,
    Ambiguous,
    Combination,
    Everything,
    FaultyQuery,
    Query,
    Range,
    SearchTerm,
    Words,
)
from records.search.typed_dates import period
from records.search.words import words_of

_TOKEN = re.compile(
    rf"""(?P<index>[A-Za-z0-9]{{2,5}})\s*=
      | (?P<bracket>[()])
      | (?P<arrow>->)
      | {PHRASE}
      | (?P<quote>[{QUOTES}])
      | (?P<word>(?:(?!->)[^\s(){QUOTES}])+)""",
    re.VERBOSE,
)
_OPERATORS = ("AND", "OR", "NOT")
_INDEXES = frozenset({*WORD_INDEXES, *BROWSE_INDEXES, *NOTE_INDEXES, *ROLE_INDEXES})


class _Token(NamedTuple):
    kind: str
    text: str
    words: Words = Words("")


def parse_ccl(text: str) -> Query:
    """Parse plain words or CCL into a query tree. Raises `FaultyQuery` with a hint.

    What is no valid CCL and names no index is plain words.
    """
    if len(text) > LONGEST_QUERY:
        raise _too_long()
    text = text.replace("\0", " ").strip()
    if not text:
        return Everything()
    found = list(_TOKEN.finditer(text))
    names = [each["index"].upper() for each in found if each["index"]]
    if not _INDEXES.isdisjoint(names):
        return _parsed(text)
    parts = plain_parts(text)
    if not parts:
        raise _missing_word()
    literal = SearchTerm("", tuple(parts))
    if unknown := [name for name in names if len(name) <= 4]:
        return Ambiguous(text, literal, str(_unknown_index(unknown[0])), prefers_literal=True)
    if any(each["arrow"] or each["word"] in _OPERATORS for each in found):
        try:
            return Ambiguous(text, literal, _parsed(text))
        except FaultyQuery:
            return literal
    if (meant := with_operators(parts)) != literal:
        return Ambiguous(text, literal, meant)
    if (meant := with_operators(parts, negate_by_word=True)) != literal:
        return Ambiguous(text, literal, meant, prefers_literal=True)
    return literal


def _parsed(text: str) -> Query:
    if len(words_of(text)) > MOST_WORDS:
        raise _too_long()
    parser = _Parser(_tokens(text))
    query = parser.alternatives("", 0)
    if parser.peek() != "end":
        raise _unpaired_bracket()
    return query


def as_ccl(query: Query, is_operand: bool = False) -> str:
    """Return the CCL for a query without indexes, to show how plain words were understood."""
    if isinstance(query, Combination):
        text = f" {query.operator.upper()} ".join(as_ccl(each, True) for each in query.operands)
        return f"({text})" if is_operand and query.operator == "or" else text.strip()
    if isinstance(query, Range):
        return f"{query.start}->{query.end}"
    return " ".join(map(str, query.parts)) if isinstance(query, SearchTerm) else ""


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
            if name.upper() in _INDEXES:
                tokens.append(_Token("index", name.upper()))
            elif len(name) <= 4 and not (tokens and tokens[-1].kind == "index"):
                raise _unknown_index(name.upper())
            else:
                tokens.append(_Token("word", name, Words(name)))  # as in the term `Serie=Series`
        elif found["quote"]:
            raise FaultyQuery(gettext("A quotation mark is not closed."))
        elif found["phrase"] is not None:
            phrase = quoted_phrase(found)
            tokens.append(_Token("phrase", phrase.text, phrase))
        else:
            kind = "word" if found["word"] else found[0]
            tokens.append(_Token(kind, found[0], typed_word(found[0])))
    # `Not` and `or` are German and French words. They are operators in capitals, or in a query
    # that names an index.
    names_index = any(token.kind == "index" for token in tokens)
    return [
        _Token(spelt, spelt) if token.kind == "word" and spelt in _OPERATORS else token
        for token in tokens
        for spelt in [token.text.upper() if names_index else token.text]
    ]


def _too_long() -> FaultyQuery:
    return FaultyQuery(gettext("The query is too long. Search for a few telling words."))


def _unknown_index(name: str) -> FaultyQuery:
    hint = gettext("There is no index %(name)s. Try WTI for titles or WAU for authors.")
    return FaultyQuery(hint % {"name": name})


def _missing_word() -> FaultyQuery:
    return FaultyQuery(
        gettext("A word is missing. Put one on each side of AND and OR, and after “=”.")
    )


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
            start, end = (" ".join(t.text for t in each) for each in (typed, self._typed_words()))
            if not index:
                period(start, end)  # or the arrow belongs to a title
            return Range(index, start, end)
        parts = tuple(token.words for token in typed if words_of(token.text))
        if not parts:
            raise _missing_word()
        return SearchTerm(index, parts) if index else with_operators(parts)

    def _typed_words(self) -> list[_Token]:
        typed = []
        while token := self._take("word") or self._take("phrase"):
            typed.append(token)
        return typed
