"""Words a sort date for the public pages, in the active language."""

import re
from datetime import date

from django.utils.formats import date_format
from django.utils.translation import gettext

from records.format.dates import parse_span

_BEFORE_CHRIST = re.compile(r"(-[0-9]{4})(?:-(-?[0-9][0-9u.]*))?")
_UNKNOWN = "?"


def readable_date(text: str) -> str:
    """Return `1664.12.20` in the reader's language, and `19uu` as 1900–1999.

    Text that is no sort date is returned as it is.
    """
    if early := _BEFORE_CHRIST.fullmatch(text):
        return "–".join(_day(end, 0) for end in early.groups() if end)
    span = parse_span(text)
    if span is None:
        return text
    first, last = _day(span.start, 0), _day(span.end or span.start, 9)
    if first == last:
        return first
    return f"{first} – {last}" if " " in first + last else f"{first}–{last}"


def readable_years(earliest: int | None, latest: int | None) -> str:
    """Return the years between two days that are given as yyyymmdd."""
    years = (_year(day // 10_000) for day in (earliest, latest) if day is not None)
    return "–".join(dict.fromkeys(years))


def _year(year: int) -> str:
    return gettext("%(year)s BC") % {"year": -year} if year < 0 else str(year)


def _day(text: str, unknown_digit: int) -> str:
    year, month, day = [*text.split("."), "uu", "uu"][:3]
    if year == month * 2 == day * 2 == "uuuu":
        return _UNKNOWN
    if month == day == "uu":
        return _year(int(year.replace("u", str(unknown_digit))))
    try:
        known = date(int(year), int(month), 1 if day == "uu" else int(day))
    except ValueError:
        return text.replace("u", _UNKNOWN)
    worded = date_format(known, "YEAR_MONTH_FORMAT" if day == "uu" else "DATE_FORMAT")
    return worded.replace(year, str(known.year))
