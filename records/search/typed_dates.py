"""Dates as readers type them: in the boxes of the date filter, and among the words of a query."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from django.utils.translation import gettext

from records.format.dates import DateSpan, parse_span
from records.format.worded_dates import read_dates, read_worded_date
from records.search.language.lexicon import DATE_WORDS
from records.search.query import FaultyQuery, Words
from records.search.words import words_of

_YEAR_FIRST = re.compile(r"[0-9]{1,4}|[0-9u]{3,4}([.-][0-9u]{2}){1,2}")
_YEAR = re.compile(r"(?<![0-9])(1[0-9]{3}|20[0-9]{2})(?![0-9])")
_NUMBER = re.compile(r"[0-9]|\b[IVX]+(e|ème)?\b")
_LETTERS = re.compile(r"[^\W\d]{2}")
_TEN_YEARS = 10 * 10_000  # between two days yyyymmdd
_MOST_WORDS = 5  # of one date


class Stretch(NamedTuple):
    """One word of a query, or the words of one date with the period that they mean."""

    parts: tuple[Words, ...]
    span: DateSpan | None = None


def typed_date(text: str) -> DateSpan | None:
    """Return the period that a text means, such as `850`, `19.11.1927` or `15. Jh.`, or None."""
    if _YEAR_FIRST.fullmatch(text := text.strip()):
        year, dot, rest = text.replace("-", ".").partition(".")
        if span := parse_span(year.zfill(4) + dot + rest):
            return span
    date = read_worded_date(text)
    return date.span if date else parse_span(text)


def period(start: str, end: str) -> tuple[int | None, int | None]:
    """Return the first and the last day of a period as yyyymmdd. Either end may be empty."""
    first, last = (_required(text) if text.strip() else None for text in (start, end))
    return (first.earliest if first else None), (last.latest if last else None)


def with_dates(parts: Sequence[Words]) -> Iterator[Stretch]:
    """Yield plain words one by one, but those that make a date together, with its period."""
    at = 0
    while at < len(parts):
        longest = min(_MOST_WORDS, len(parts) - at)
        stretches = (tuple(parts[at : at + length]) for length in range(longest, 0, -1))
        found = next(filter(None, map(_as_date, stretches)), Stretch((parts[at],)))
        yield found
        at += len(found.parts)


def _as_date(parts: tuple[Words, ...]) -> Stretch | None:
    span = _span(parts)
    # The reader passes over some words, such as a place. They remain words of the query.
    for end, rest in (parts[0], parts[1:]), (parts[-1], parts[:-1]):
        if span is None or (span == _span(rest) and DATE_WORDS.isdisjoint(words_of(end.text))):
            return None
    return Stretch(parts, span)


def _span(parts: tuple[Words, ...]) -> DateSpan | None:
    text = " ".join(part.text for part in parts).strip("()[],;:")
    if not _NUMBER.search(text) or not all(part.is_plain for part in parts):
        return None
    dates = read_dates(text).dates
    if len(dates) != 1:
        return None
    span = dates[0].span
    # Other numbers belong to shelfmarks, unless a word makes them a century.
    is_century = span.latest - span.earliest > _TEN_YEARS and bool(_LETTERS.search(text))
    is_closed = not (span.has_open_start or span.has_open_end)
    return span if _YEAR.search(text) or (is_century and is_closed) else None


def _required(text: str) -> DateSpan:
    if span := typed_date(text):
        return span
    hint = gettext("“%(text)s” is not a date. Write it as 1789 or 1789.01.15.")
    raise FaultyQuery(hint % {"text": text.strip()})
