"""An embargo that is given as a period, such as "30 Jahre" from a unit's last date."""

import calendar
import re

from records.format.sorting import fold

_PERIOD = re.compile(r"\+? ?([0-9]{1,3}) ?(j|jahr|jahren?|ans?|annees?|ann[io]|y|yrs?|years?)\.?")


def read_years(text: str) -> int | None:
    """Return the number in "30 Jahre", "30 ans", "30 anni" or "30 years", else None."""
    match = _PERIOD.fullmatch(fold(" ".join(text.split())))
    return int(match[1]) if match else None


def years_after(day: int, years: int) -> str:
    """Return the day yyyymmdd so many years later, in sort form.

    The last day of a year or a month gives just that year or month.
    """
    year, month, day = day // 10_000, day // 100 % 100, day % 100
    parts = [f"{year + years:04}", f"{month:02}", f"{day:02}"]
    if (month, day) == (12, 31):
        return parts[0]
    return ".".join(parts[:2] if day >= calendar.monthrange(year, month)[1] else parts)
