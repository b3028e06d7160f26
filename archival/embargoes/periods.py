"""Counting a period such as "30 Jahre" from the last date of a unit."""

import calendar
import re
from datetime import date
from typing import NamedTuple

from django.db.models import Max, Q
from django.utils.formats import date_format
from django.utils.translation import gettext, ngettext

from records.access import Viewer
from records.catalogue.dating import readable_date
from records.format import facts
from records.format.dates import last_day, parse_span
from records.format.sorting import fold
from records.hierarchy import hierarchy
from records.models import Record

_PERIOD = re.compile(r"\+? ?([0-9]{1,3}) ?(j|jahr|jahren?|ans?|annees?|ann[io]|y|yrs?|years?)\.?")
# From here on, the last year of a date is wholly unknown, as in `1950-uuuu`.
_OPEN_END = 9000_0000
_YEAR_ONE = 1_0000


class Period(NamedTuple):
    """So many years after a unit's last date. `start` and `end` are in sort form."""

    years: int
    start: str
    end: str
    is_from_below: bool  # the last date is that of a unit below

    @property
    def text(self) -> str:
        """How the end was counted, as a sentence."""
        if self.is_from_below:
            text = ngettext(
                "%(years)s year from the last date of the units below (%(start)s): until %(end)s.",
                "%(years)s years from the last date of the units below (%(start)s): until %(end)s.",
                self.years,
            )
        else:
            text = ngettext(
                "%(years)s year from the last date of this unit (%(start)s): until %(end)s.",
                "%(years)s years from the last date of this unit (%(start)s): until %(end)s.",
                self.years,
            )
        end = date_format(last_day(self.end) or date.max)
        return text % {"years": self.years, "start": readable_date(self.start), "end": end}


class UndatedError(ValueError):
    """There is no last date to count from. Its text is a sentence for the user."""


def read_years(text: str) -> int | None:
    """Return the number in "30 Jahre", "30 ans", "30 anni" or "30 years", else None."""
    match = _PERIOD.fullmatch(fold(" ".join(text.split())))
    return int(match[1]) if match else None


def count_period(viewer: Viewer, record: Record, years: int) -> Period:
    """Count from the last date of the unit, or of the units below it if that is later."""
    known = Q(latest__lt=_OPEN_END)
    found = (
        viewer.records()
        .filter(hierarchy().within(record.number))
        .aggregate(last=Max("latest", filter=known), begun=Max("earliest", filter=~known))
    )
    spans = filter(None, map(parse_span, facts.sort_dates(record.description)))
    ends = (record.latest or 0, *(span.latest for span in spans))
    own = max((day for day in ends if day < _OPEN_END), default=0)
    last = max(own, found["last"] or 0)
    if last < _YEAR_ONE:
        raise UndatedError(
            gettext(
                "Neither this unit nor any below it has a last date to count from. Enter the unit’s"
                " date first, or type the last day of the embargo."
            )
        )
    if (found["begun"] or 0) > last:
        raise UndatedError(
            gettext(
                "The latest date in this unit has no end, so there is nothing to count from. Type"
                " the last day of the embargo."
            )
        )
    return Period(years, _after(last, 0), _after(last, years), is_from_below=last > own)


def _after(day: int, years: int) -> str:
    """Return the day yyyymmdd so many years later, as a year or month if it is the last of one."""
    year, month, day = day // 10_000, day // 100 % 100, day % 100
    parts = [f"{year + years:04}", f"{month:02}", f"{day:02}"]
    if (month, day) == (12, 31):
        return parts[0]
    return ".".join(parts[:2] if day >= calendar.monthrange(year, month)[1] else parts)
