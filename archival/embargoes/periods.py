"""Counting a period such as "30 Jahre" from the last date of a unit."""

from datetime import date
from typing import NamedTuple

from django.db.models import Max, Q
from django.utils.formats import date_format
from django.utils.translation import gettext, ngettext

from records.access import Viewer
from records.catalogue.dating import readable_date
from records.format import facts
from records.format.dates import last_day, parse_span
from records.format.periods import years_after
from records.hierarchy import hierarchy
from records.models import Record

# From here on, the last year of a date is wholly unknown, as in `1950-uuuu`.
_OPEN_END = 9000_0000
_YEAR_ONE = 1_0000


class EmbargoPeriod(NamedTuple):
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


def count_period(viewer: Viewer, record: Record, years: int) -> EmbargoPeriod:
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
    return EmbargoPeriod(
        years, years_after(last, 0), years_after(last, years), is_from_below=last > own
    )
