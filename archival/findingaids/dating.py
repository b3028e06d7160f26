"""A unit's dates for finding aids: as worded, in sort form and in ISO 8601."""

from functools import lru_cache
from itertools import zip_longest
from typing import NamedTuple

from records.format import facts
from records.format.dates import DateSpan, covering
from records.format.description import Description
from records.format.worded_dates import read_dates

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
    spans = [(text, facts.sort_span(text)) for text in facts.sort_dates(description)]
    if not spans and (years := facts.date_span(description)):
        spans = [(years.text, years)]
    if len(worded) == 1 < len(spans) and (whole := _all_in(worded[0], [s for _, s in spans])):
        spans = [(whole.text, whole)]
    return [
        UnitDate(text or "", *(pair or ("", None))) for text, pair in zip_longest(worded, spans)
    ]


def _all_in(worded: str, spans: list[DateSpan | None]) -> DateSpan | None:
    """Return one span for all sort dates, if the wording lists them: `1900-1910 und 1925`."""
    listed = [date.span for date in read_dates(worded).dates]
    named = [span for span in spans if span and any(map(span.overlaps, listed))]
    return covering(named) if named == spans else None


@lru_cache(maxsize=4096)
def iso_bounds(span: DateSpan | None) -> tuple[str, str]:
    """Return the first and last date that a sort date allows, as exact as they are known.

    An open end is empty. Both are empty where the schemas would refuse them.
    """
    if span is None:
        return "", ""
    first, last = span.years
    if max(abs(first), 0 if span.has_open_end else last) > _LAST_YEAR:
        return "", ""
    return (
        "" if span.has_open_start else _known(span.start, first),
        "" if span.has_open_end else _known(span.end or span.start, last),
    )


def normal_form(span: DateSpan | None) -> str:
    """Return a sort date as EAD's `normal`, or nothing. The extreme years stand for open ends."""
    first, last = iso_bounds(span)
    return first if first == last else f"{first or '0000'}/{last or _LAST_YEAR}"


def _known(text: str, year: int) -> str:
    if year < 0:
        # ISO 8601 counts 1 BC as the year 0.
        return f"-{-year - 1:04}" if year < -1 else "0000"
    parts = text.removeprefix("-").split(".")
    known = next((at for at, part in enumerate(parts) if "u" in part), len(parts))
    return "-".join(parts[:known]) or f"{year:04}"
