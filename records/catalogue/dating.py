"""Words dates for the pages, in the active language."""

from django.utils.translation import get_language

from records.format import readable_dates
from records.format.dates import OPEN_END, OPEN_START


def readable_date(text: str) -> str:
    """Return a sort date as readers write it. Other text is returned as it is."""
    return readable_dates.readable_date(text, get_language())


def readable_years(earliest: int | None, latest: int | None) -> str:
    """Return the years between two days that are given as yyyymmdd. An open end is `?`."""
    years = (
        "?"
        if 0 <= day <= OPEN_START or day >= OPEN_END
        else readable_dates.readable_year(day // 10_000, get_language())
        for day in (earliest, latest)
        if day is not None
    )
    return "–".join(dict.fromkeys(years))
