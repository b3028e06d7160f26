"""A unit's dates for finding aids: as worded, in sort form, in ISO 8601 and for a reader."""

from functools import lru_cache
from itertools import zip_longest
from typing import NamedTuple

from archival.findingaids import wording
from records.format import facts
from records.format.dates import DateSpan, parse_span
from records.format.description import Description

_LAST_YEAR = 2999  # that EAD's pattern for `normal` allows


class UnitDate(NamedTuple):
    """One date of a unit. Any part may be missing; `span` is the sort form, once it is read."""

    worded: str
    sort_form: str
    span: DateSpan | None


def unit_dates(description: Description) -> list[UnitDate]:
    """Pair each worded date with the sort date in its position, or with 008 if there is none."""
    worded = [
        text
        for field in (*description.all("260"), *description.all("264"))
        for text in field.all("c")
    ]
    spans = [(text, parse_span(text)) for text in facts.sort_dates(description)]
    # Only `facts` reads 008, and years before Christ.
    if not (spans and spans[0][1]) and (main := facts.date_span(description)):
        spans = [(text, main if text == main.text else span) for text, span in spans]
        spans = spans or [(main.text, main)]
    return [
        UnitDate(text or "", *(pair or ("", None))) for text, pair in zip_longest(worded, spans)
    ]


@lru_cache(maxsize=4096)
def iso_bounds(span: DateSpan | None, this_year: int) -> tuple[str, str]:
    """Return the first and last date that a sort date allows, as exact as they are known.

    An end that is wholly unknown cannot lie after the present. Both are empty where the schemas
    would refuse them.
    """
    if span is None:
        return "", ""
    first, last = span.years
    end = span.end or span.start
    if end.startswith("u"):
        last = max(first, this_year)
    if max(last, -first) > _LAST_YEAR or (span.start.startswith("u") and end.startswith("u")):
        return "", ""
    return _known(span.start, first), _known(end, last)


def _known(text: str, year: int) -> str:
    if year < 0:
        # ISO 8601 counts 1 BC as the year 0.
        return f"-{-year - 1:04}" if year < -1 else "0000"
    parts = text.removeprefix("-").split(".")
    known = next((at for at, part in enumerate(parts) if "u" in part), len(parts))
    return "-".join(parts[:known]) or f"{year:04}"


def readable(sort_form: str, span: DateSpan | None, language: str) -> str:
    """Return `1919.03.04-1920` as `4.3.1919–1920`, and `19uu` as `19??`."""
    if span is None:
        return sort_form
    return "–".join(_readable(end, language) for end in (span.start, span.end) if end)


def _readable(text: str, language: str) -> str:
    if text.startswith("-"):
        return f"{text.lstrip('-0')} {wording.BEFORE_CHRIST.text(language)}".replace("u", "?")
    parts = text.split(".")
    while len(parts) > 1 and parts[-1] == "uu":
        parts.pop()
    if language == "en":
        return "-".join(parts).replace("u", "?")
    return ".".join(part.lstrip("0") or "0" for part in reversed(parts)).replace("u", "?")
