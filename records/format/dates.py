"""Parses dates in sort form, the notation of 593 $a, 046 and 355 $h.

A date is `yyyy`, `yyyy.mm` or `yyyy.mm.dd`, with `u` for an unknown digit. Two dates joined by a
hyphen are a span: `1914.08-1918`. An end whose year is `uuuu` is open. For dates in words, see
`worded_dates`.
"""

import calendar
import re
from collections.abc import Sequence
from datetime import date
from functools import lru_cache
from typing import NamedTuple

OPEN = "uuuu"
# The values of `DateSpan.earliest` and `.latest` from which on an end is open.
OPEN_START, OPEN_END = 1231, 9999_0101

_DATE = r"[0-9u]{4}(?:\.[0-9u]{2}(?:\.[0-9u]{2})?)?"
_SPAN = re.compile(rf"({_DATE})(?:- ?({_DATE}))?")


class DateSpan(NamedTuple):
    """A date or span in sort form, with the first and last day that it allows.

    `start` and `end` are as entered, and `end` is empty for a single date. `earliest` and `latest`
    are integers yyyymmdd, because `datetime.date` has neither year 0 nor years BC.
    """

    start: str
    end: str
    earliest: int
    latest: int

    @property
    def text(self) -> str:
        return f"{self.start}-{self.end}" if self.end else self.start

    @property
    def years(self) -> tuple[int, int]:
        return self.earliest // 10_000, self.latest // 10_000

    @property
    def has_open_start(self) -> bool:
        return self.start.startswith(OPEN)

    @property
    def has_open_end(self) -> bool:
        return (self.end or self.start).startswith((OPEN, "9999"))

    def overlaps(self, other: "DateSpan") -> bool:
        return self.earliest <= other.latest and other.earliest <= self.latest

    def covers(self, other: "DateSpan") -> bool:
        return self.earliest <= other.earliest and other.latest <= self.latest

    def lies_outside(self, earliest: int, latest: int) -> bool:
        """Return whether a known end of this date lies before or after these two days."""
        ends = (self.earliest, self.has_open_start), (self.latest, self.has_open_end)
        return any(not (is_open or earliest <= day <= latest) for day, is_open in ends)


def covering(spans: Sequence[DateSpan]) -> DateSpan | None:
    """Return the span from the earliest of these to the latest, or None if there are none."""
    if len(spans) < 2:
        return spans[0] if spans else None
    first = min(spans, key=lambda span: span.earliest)
    last = max(spans, key=lambda span: span.latest)
    end = last.end or last.start
    return DateSpan(first.start, "" if end == first.start else end, first.earliest, last.latest)


@lru_cache(maxsize=8192)
def parse_span(text: str) -> DateSpan | None:
    """Parse a date or span. Return None if it is malformed, not a real day, or runs backwards."""
    match = _SPAN.fullmatch(text.strip())
    if not match:
        return None
    start, end = match[1], match[2] or ""
    first, last = _bounds(start), _bounds(end or start)
    if first is None or last is None or first[0] > last[1]:
        return None
    return DateSpan(start, end, first[0], last[1])


def last_day(text: str) -> date | None:
    """Return the day on which an embargo's 355 $h ends: 30 June 2025 for `2025.06`.

    Return None for anything but a single date without unknown digits.
    """
    span = parse_span(text)
    if span is None or span.end or "u" in span.start or span.latest < 10_000:
        return None
    return date(span.latest // 10_000, span.latest // 100 % 100, span.latest % 100)


def _bounds(text: str) -> tuple[int, int] | None:
    year, month, day = [*text.split("."), "uu", "uu"][:3]
    first_year, last_year = _range(year, 0, 9999)
    first_month, last_month = _range(month, 1, 12)
    if first_month > last_month:
        return None
    # Where the year is in doubt it may be a leap year.
    days = calendar.monthrange(2000 if "u" in year else last_year or 2000, last_month)[1]
    first_day, final_day = _range(day, 1, days)
    if first_day > final_day:
        return None
    return (
        first_year * 10_000 + first_month * 100 + first_day,
        last_year * 10_000 + last_month * 100 + final_day,
    )


def _range(digits: str, least: int, most: int) -> tuple[int, int]:
    return max(int(digits.replace("u", "0")), least), min(int(digits.replace("u", "9")), most)
