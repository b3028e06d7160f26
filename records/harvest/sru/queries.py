"""Turning a CQL query into a `Search` of the public catalogue, or into the start of a scan."""

import re
from collections.abc import Sequence
from typing import Literal, cast

from records.access import PUBLIC
from records.format.description import parse_number
from records.harvest.sru.cql import BooleanClause, Clause, SortKey, parse_cql
from records.harvest.sru.diagnostics import Diagnostic
from records.harvest.sru.indexes import EVERYTHING, CqlIndex, index_named
from records.search.query import (
    DEEPEST_NESTING,
    MOST_WORDS,
    Combination,
    Everything,
    Query,
    Range,
    SearchTerm,
    Words,
    sought_terms,
)
from records.search.searching import Search
from records.search.words import words_of

_RANGES = ("<", "<=", ">", ">=", "within")
_RELATIONS = ("=", "==", "<>", "adj", "all", "any", *_RANGES)
_OF_VERSION_1_1 = {"scr": "=", "exact": "=="}
# These modifiers are accepted, because they ask for what every search does anyway.
_MODIFIERS = ("ignorecase", "ignoreaccents", "masked", "word", "relevant", "isodate")
_DATE = re.compile(r"[0-9]{3,4}([.-][0-9]{2}){0,2}")


def search_for(text: str, sort_keys: str = "") -> Search:
    """Return the search for a CQL query, or raise a `Diagnostic`.

    `sort_keys` is the `sortKeys` parameter of SRU 1.1, which `sortBy` has replaced.
    """
    parsed, keys = parse_cql(text)
    query = _query(parsed)
    words = sum(len(words_of(term.text)) for term in sought_terms(query))
    if _depth(query) > DEEPEST_NESTING or words > MOST_WORDS:
        raise Diagnostic(38)
    for key in sort_keys.lower().split():
        path, _schema, ascending, *_ = [*key.split(","), "", ""]
        keys.append(SortKey(path, ("descending",) if ascending == "0" else (), {}))
    return Search(PUBLIC, query, order=_order(keys))


def scan_start(text: str) -> tuple[str, str]:
    """Return the browse index that a scan clause names, and the text at which to open it."""
    clause, keys = parse_cql(text)
    if isinstance(clause, BooleanClause) or keys:
        raise Diagnostic(10, "A scan takes one index, one relation and one term.")
    index = index_named(clause.name, clause.prefixes)
    if not index.headings:
        raise Diagnostic(16, clause.name)
    if _relation(clause) not in ("=", "=="):
        raise Diagnostic(19, clause.relation)
    return index.headings, _unescaped(clause.term)


def _query(node: Clause | BooleanClause) -> Query:
    if isinstance(node, Clause):
        return _clause(node)
    if node.operator == "prox":
        raise Diagnostic(39)
    if node.modifiers:
        raise Diagnostic(46, node.modifiers[0])
    operator, left = cast(Literal["and", "or", "not"], node.operator), _query(node.left)
    same_operator = isinstance(left, Combination) and left.operator == operator
    earlier = left.operands if isinstance(left, Combination) and same_operator else (left,)
    return Combination(operator, (*earlier, _query(node.right)))


def _depth(query: Query) -> int:
    return 1 + max(map(_depth, query.operands)) if isinstance(query, Combination) else 0


def _relation(clause: Clause) -> str:
    relation = clause.relation.removeprefix("cql.")
    relation = _OF_VERSION_1_1.get(relation, relation)
    if relation not in _RELATIONS:
        raise Diagnostic(19, clause.relation)
    for modifier in clause.modifiers:
        if modifier.removeprefix("cql.") not in _MODIFIERS:
            raise Diagnostic(20, modifier)
    return relation


def _clause(clause: Clause) -> Query:
    index = index_named(clause.name, clause.prefixes)
    if index.name == EVERYTHING:
        return Everything()
    relation, term = _relation(clause), clause.term.strip()
    if not term:
        raise Diagnostic(27)
    if relation == "<>":
        return _without(Everything(), _clause(clause._replace(relation="=")))
    is_date = index.order == "date"
    if relation in _RANGES:
        if not (is_date or index.words == "SYS"):
            raise Diagnostic(22, f"{clause.name} {clause.relation}")
        return _range(index, relation, term)
    if relation == "=" and is_date and index.words and _DATE.fullmatch(term):
        return Range(index.words, term, term)
    if relation == "==" and index.headings:
        return SearchTerm(index.headings, (_words(term),))
    if (relation == "==" and index.words not in ("SYS", "WLB", "WLN")) or (
        index.words is None and relation != "="
    ):
        raise Diagnostic(22, f"{clause.name} {clause.relation}")
    name = index.headings if index.words is None else index.words
    if relation == "any":
        return Combination("or", tuple(SearchTerm(name, (_words(word),)) for word in term.split()))
    if relation == "all":
        return SearchTerm(name, tuple(map(_words, term.split())))
    # Like the search box, one word without an index finds its other forms, and a phrase does not.
    return SearchTerm(name, (_words(term, quoted=relation == "adj" or len(term.split()) > 1),))


def _range(index: CqlIndex, relation: str, term: str) -> Query:
    """Return the query for a comparison of dates or system numbers.

    A record's span of dates counts for `>= 1750` if any of it does, and for `> 1750` if all of it
    does.
    """
    name, ends = index.words or index.headings, term.split()
    is_valid = parse_number if name == "SYS" else _DATE.fullmatch
    if len(ends) != (2 if relation == "within" else 1) or not all(map(is_valid, ends)):
        raise Diagnostic(36, term)
    if relation == "within":
        return Range(name, *ends)
    up_to, onwards = Range(name, "", term), Range(name, term, "")
    if relation in ("<=", ">="):
        return up_to if relation == "<=" else onwards
    return _without(up_to, onwards) if relation == "<" else _without(onwards, up_to)


def _without(wanted: Query, unwanted: Query) -> Query:
    return Combination("not", (wanted, unwanted))


def _words(term: str, quoted: bool = False) -> Words:
    """Return a term as `Words`. The only mask that the index can look up is a final `*`."""
    bare = re.sub(r"(?s)\\.", "__", term)
    if "?" in bare:
        raise Diagnostic(28, "?")
    if "^" in bare:
        raise Diagnostic(31, "^")
    stem = bare.rstrip("*")
    if "*" in stem:
        raise Diagnostic(49, term)
    text, truncated = _unescaped(term[: len(stem)]), stem != bare
    if truncated and not words_of(text):
        raise Diagnostic(29, 1)
    return Words(text, truncated, quoted)


def _unescaped(term: str) -> str:
    return re.sub(r"(?s)\\(.)", r"\1", term)


def _order(keys: Sequence[SortKey]) -> str:
    if not keys:
        return "relevance"
    if len(keys) > 1:
        raise Diagnostic(84, 1)
    (key,) = keys
    order = index_named(key.name, key.prefixes).order
    if not order:
        raise Diagnostic(88, key.name)
    modifiers = {modifier.removeprefix("sort.") for modifier in key.modifiers}
    if unknown := modifiers - {"ascending", "descending", "ignorecase", "ignoreaccents"}:
        raise Diagnostic(82, min(unknown))
    if "descending" in modifiers and order != "date":
        raise Diagnostic(90, "descending")
    return "-date" if "descending" in modifiers else order
