"""What the reader of worded dates returns."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from records.format.dates import OPEN, DateSpan, covering
from records.format.wording import Message

DateType = Literal["s", "m", "q"]


class WordedDate(NamedTuple):
    """A date that was read from words: its sort form, and its code for 008/06.

    `kind` is `s` for a single year, `m` for several, and `q` for a presumed period.
    """

    span: DateSpan
    kind: DateType

    @classmethod
    def of(cls, span: DateSpan, presumed: bool = False) -> "WordedDate":
        """Return the span with the code that fits it. Unknown digits make a period presumed."""
        years = span.start[:4], span.end[:4]
        if not span.end or years[0] == years[1]:
            return cls(span, "s")
        is_vague = any("u" in year and year != OPEN for year in years)
        return cls(span, "q" if presumed or is_vague else "m")

    @property
    def text(self) -> str:
        """The date as 593 $a has it."""
        return self.span.text

    @property
    def fixed(self) -> str:
        """The date as 008/06-14 has it."""
        end = "" if self.kind == "s" else (self.span.end or self.span.start)[:4]
        return f"{self.kind}{self.span.start[:4]}{end:4}"


class DateReading(NamedTuple):
    """What a wording says: its dates, or why it gives none, or that there is no date to give.

    `is_rough` says that the dates are estimates, as in `um 1500` or `Ende 15. Jh.`
    """

    dates: tuple[WordedDate, ...] = ()
    problem: Message | None = None
    is_undated: bool = False
    is_rough: bool = False


def overall(dates: Sequence[WordedDate]) -> WordedDate | None:
    """Return one date from the earliest of these to the latest, as 008 needs it."""
    if len(dates) == 1:
        return dates[0]
    span = covering([date.span for date in dates])
    return span and WordedDate.of(span, any(date.kind == "q" for date in dates))
