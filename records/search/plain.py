"""Reading plain words: quotes and truncation, and the operators that people type by habit.

Those are a minus before a word, and words such as `oder` and `ohne`.
"""

import re
from collections.abc import Sequence

from records.search.language import lexicon
from records.search.query import Combination, Everything, Query, SearchTerm, Words
from records.search.words import words_of

QUOTES = '"“”„«»'
PHRASE = rf"(?P<minus>(?<!\S)-)?[{QUOTES}](?P<phrase>[^{QUOTES}]*)[{QUOTES}](?P<star>[*?]?)"
_PART = re.compile(rf"{PHRASE}|(?P<word>[^\s{QUOTES}]+)")
_DASH_IN_DATE = re.compile(r"(?<=[0-9.])\s*(?:->|[-–—])\s*(?=[0-9])")
_LIST_MARK = re.compile(r"(?<=[^\W\d]{2})[,;/+](?=[^\W\d]{2})")
_ELIDED = re.compile(r"^(?:[dl]|qu|un|(?:d[ae]|ne|su|a)ll)['’ʼ](?=[^\W\d]{3})", re.IGNORECASE)
_EXCLUDED = re.compile(r"-\*?\w")
_OPEN_START = re.compile(r"-?[*?]+\w")


def plain_parts(text: str) -> list[Words]:
    """Split any text into words and quoted phrases. What has no meaning is left out."""
    parts: list[Words] = []
    for found in _PART.finditer(_DASH_IN_DATE.sub("-", text)):
        if found["word"]:
            parts += map(typed_word, _LIST_MARK.split(_ELIDED.sub("", found["word"])))
        else:
            parts.append(quoted_phrase(found))
    return [part for part in parts if words_of(part.text)]


def typed_word(text: str) -> Words:
    """Return a word with its truncation, as in `Bernoul*` and `*stimmrecht`."""
    stem = text.rstrip("?*")
    if _OPEN_START.match(stem) and len(words_of(stem)) == 1:
        return Words(re.sub("[*?]", "", stem), stem != text, open_start=True)
    return Words(stem, stem != text)


def quoted_phrase(found: re.Match[str]) -> Words:
    """Return what `PHRASE` has matched."""
    text = found["phrase"].strip().lstrip("-") + found["star"]
    stem = text.rstrip("?*")
    return Words((found["minus"] or "") + stem, stem != text, quoted=True)


def with_operators(parts: Sequence[Words], negate_by_word: bool = False) -> Query:
    """Return the query for plain words, among which `-1958` excludes and `oder` joins neighbours.

    With `negate_by_word`, the word after `ohne` or `not` is excluded too.
    """
    wanted: list[list[Words]] = []  # each with its alternatives
    unwanted: list[Query] = []
    at = 0
    while at < len(parts):
        part, following = parts[at], parts[at + 1 : at + 2]
        if _is_excluded(parts, at):
            unwanted.append(SearchTerm("", (_without_minus(part),)))
        elif wanted and following and _is_among(part, lexicon.OR_WORDS):
            wanted[-1].append(following[0])
            at += 1
        elif wanted and following and negate_by_word and _is_among(part, lexicon.NOT_WORDS):
            unwanted.append(SearchTerm("", (following[0],)))
            at += 1
        else:
            wanted.append([part])
        at += 1
    single = tuple(first for first, *others in wanted if not others)
    operands: list[Query] = [SearchTerm("", single)] if single else []
    operands += [
        Combination("or", tuple(SearchTerm("", (part,)) for part in alternatives))
        for alternatives in wanted
        if len(alternatives) > 1
    ]
    query = Combination("and", tuple(operands)) if operands[1:] else [*operands, Everything()][0]
    return Combination("not", (query, *unwanted)) if unwanted else query


def is_small_word(part: Words) -> bool:
    """Return whether a query does not depend on this word. In capitals, AN may be a shelfmark."""
    words = words_of(part.text)
    if not part.is_plain or len(words) != 1:
        return False
    return words[0] in (lexicon.AND_WORDS if part.text.isupper() else lexicon.SMALL_WORDS)


def _is_among(part: Words, words: frozenset[str]) -> bool:
    # With a capital, `Not` is a noun and `O` may belong to a shelfmark.
    is_operator = part.text.islower() or (part.text.isupper() and len(part.text) > 1)
    return part.is_plain and is_operator and part.text.lower() in words


def _is_excluded(parts: Sequence[Words], at: int) -> bool:
    if not _EXCLUDED.match(parts[at].text):
        return False
    # German leaves out what compounds share: `Frauenstimm- und -wahlrecht`.
    before = parts[at - 1].text.lower() if at else ""
    return not (before in ("und", "oder", "u.", "bzw.") or before.endswith((",", "-")))


def _without_minus(part: Words) -> Words:
    return Words(part.text[1:], part.truncated, part.quoted, part.open_start)
