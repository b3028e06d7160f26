"""The corrections that `mends` offers for a record's sort dates and the years in 008."""

from collections.abc import Iterator, Sequence

from records.format import facts
from records.format.conventions import conventions
from records.format.dates import DateSpan, covering, parse_span
from records.format.description import Description
from records.format.rules.base import show_blanks
from records.format.sort_dates import (
    has_years,
    reading_beside_sort_date,
    sort_spans,
    with_sort_dates,
    with_years,
    years_agree,
)
from records.format.worded_dates import WordedDate, overall
from records.format.wording import Message
from records.format.wording import gettext_noop as _

Offer = tuple[Message, Description]


def sort_dates_from_wording(description: Description) -> Iterator[Offer]:
    """Offer the wording's dates in the place of missing or contradicting sort dates."""
    reading = reading_beside_sort_date(facts.date_wording(description))
    if not reading.dates:
        return
    tag = conventions(description.edition).sort_date_tag
    values = {"tag": tag, "text": "; ".join(date.text for date in reading.dates)}
    mended = with_sort_dates(description, reading.dates)
    # The format has the years in 008 typed by hand, so those of a record's own are left alone.
    if has_years(description) and not years_agree(description, covering(sort_spans(description))):
        yield Message(_("Enter %(text)s in %(tag)s"), values), mended
    else:
        message = Message(_("Enter %(text)s in %(tag)s, and its years in 008"), values)
        yield message, with_years(mended, overall(reading.dates))


def without_sort_dates(description: Description) -> Offer:
    """Offer to take out the sort dates, and the years in 008 that came from them."""
    mended = with_sort_dates(description, ())
    if years_agree(description, covering(sort_spans(description))):
        mended = with_years(mended, None)
    return Message(_("Remove the sort date")), mended


def years_for_008(description: Description, is_faulty: bool) -> Iterator[Offer]:
    """Offer the sort dates' years where those of 008 are faulty, unknown or outside their span."""
    date = _date_for_008(description, sort_spans(description))
    fixed = description.control("008")
    if date is None or not fixed:
        return
    typed = parse_span(f"{fixed[7:11]}-{fixed[11:15]}".rstrip("- "))
    if is_faulty or not has_years(description) or (typed and not typed.overlaps(date.span)):
        message = Message(_("Set 008/06-14 to %(text)s"), {"text": show_blanks(date.fixed)})
        yield message, with_years(description, date)


def _date_for_008(description: Description, spans: Sequence[DateSpan]) -> WordedDate | None:
    span = covering(spans)
    if span is None or span.earliest < 0 or (span.has_open_start and span.has_open_end):
        return None
    # Only the wording tells a presumed period from several years.
    worded = overall(reading_beside_sort_date(facts.date_wording(description)).dates)
    return worded if worded and worded.span == span else WordedDate.of(span)
