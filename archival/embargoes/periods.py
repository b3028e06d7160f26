"""Counting a period such as "30 Jahre" from the last date of a unit."""

from datetime import date
from typing import NamedTuple

from django.db.models import Max
from django.utils.formats import date_format
from django.utils.translation import gettext, ngettext

from records.access import Viewer
from records.catalogue.dating import readable_date
from records.format import facts
from records.format.dates import OPEN_END, OPEN_START, last_day
from records.format.periods import years_after
from records.hierarchy import hierarchy
from records.models import Record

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
    units = viewer.records().filter(hierarchy().within(record.number))
    spans = facts.date_spans(record.description)
    own = max((span.latest for span in spans if not span.has_open_end), default=0)
    last = max(own, units.filter(latest__lt=OPEN_END).aggregate(last=Max("latest"))["last"] or 0)
    unfinished = units.filter(latest__gte=OPEN_END, earliest__gt=OPEN_START)
    begun = dict(unfinished.values_list("number", "earliest"))
    starts = [
        *filter(None, begun.values()),
        *(span.earliest for span in spans if span.has_open_end),
    ]
    # An open end stays open, unless the dates of the units below say how far it has come.
    if max(starts, default=0) > max(last, OPEN_START) or (
        begun and begun.keys() - hierarchy().parents_among(viewer.records(), list(begun))
    ):
        raise UndatedError(
            gettext(
                "The latest date in this unit has no end, so there is nothing to count from. Type"
                " the last day of the embargo."
            )
        )
    if last < _YEAR_ONE:
        raise UndatedError(
            gettext(
                "Neither this unit nor any below it has a last date to count from. Enter the unit’s"
                " date first, or type the last day of the embargo."
            )
        )
    return EmbargoPeriod(
        years, years_after(last, 0), years_after(last, years), is_from_below=last > own
    )
