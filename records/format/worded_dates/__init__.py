"""Reads a date as people word it, such as `15. Jan. [17]89`, `XVIIe siècle` or `seit 1920`.

The reader accounts for every word, or gives no date and says why: a wrong date is worse than none.
`tokens` looks the words up in `lexicon`, `places` sets a letter's place aside, `points` reads one
date, and `grammar` joins them into spans and lists. docs/dates.md lists the wordings.
"""

from functools import lru_cache

from records.format.dates import last_day, parse_span
from records.format.worded_dates import problems
from records.format.worded_dates.grammar import parse
from records.format.worded_dates.points import LAST_YEAR
from records.format.worded_dates.readings import DateReading, DateType, WordedDate, overall

__all__ = [
    "DateReading",
    "DateType",
    "WordedDate",
    "overall",
    "read_dates",
    "read_last_day",
    "read_worded_date",
]

_LONGEST = 400


def read_dates(text: str) -> DateReading:
    """Return the dates that the text gives, such as two for `1900-1910 und 1925`.

    Dates in figures are read day first. An open end is `uuuu`.
    """
    return _read(text) if len(text) <= _LONGEST else DateReading(problem=problems.TOO_LONG)


def read_worded_date(text: str) -> WordedDate | None:
    """Return one date that covers all that the text gives, or None."""
    return overall(read_dates(text).dates)


def read_last_day(text: str) -> str | None:
    """Return in sort form the end of an embargo, such as `30. Juni 2045` or `bis 2045`, or None."""
    dates = read_dates(text).dates
    if len(dates) != 1:
        return None
    span, kind = dates[0]
    end = span.end if span.has_open_start and kind == "m" else span.text
    return end if last_day(end) else None


@lru_cache(maxsize=8192)
def _read(text: str) -> DateReading:
    if span := parse_span(text):
        years = [end[:4] for end in (span.start, span.end) if end and end[:4] != "uuuu"]
        if years and all(0 < int(year.replace("u", "1")) <= LAST_YEAR for year in years):
            return DateReading((WordedDate.of(span),))
    try:
        return parse(text)
    except problems.UnreadableError as error:
        return DateReading(problem=error.problem)
