"""Keeps a record's sort dates (593 or 046) and the years in 008 in step with the date's wording."""

import re
from collections.abc import Sequence
from datetime import date

from records.format import facts
from records.format.conventions import conventions
from records.format.dates import DateSpan, covering, parse_span
from records.format.description import Description, Field
from records.format.fixed import POSITIONS
from records.format.worded_dates import DateReading, WordedDate, overall, read_dates
from records.format.wording import Message
from records.format.wording import gettext_noop as _

_UNDATED = "nuuuuuuuu"
_YEARS = slice(POSITIONS["date-type"].start, POSITIONS["end-year"].end)
_SUPPLIED = re.compile(r"\[([^\[\]]+)\]\W*$")
# How far a sort date may lie from an estimate such as `um 1500`, as yyyymmdd.
_LEEWAY = 10_0000
_LAST_JULIAN_YEAR = 1812  # in Switzerland


def with_sort_dates(description: Description, dates: Sequence[WordedDate]) -> Description:
    """Return the record with a 593 or 046 for each date, in the place of those it had."""
    tag = conventions(description.edition).sort_date_tag
    old = [f for f in description.all(tag) if facts.sort_dates(description.with_fields([f]))]
    new = []
    for at, each in enumerate(dates):
        own, codes = (coded_date(each), "abcde") if tag == "046" else ((("a", each.text),), "a")
        others = [pair for field in old[at : at + 1] for pair in field.subfields]
        new.append(Field(tag, "  ", (*own, *(pair for pair in others if pair[0] not in codes))))
    if not old:
        for field in new:
            description = description.with_added(field)
        return description
    fields = [field for field in description if field not in old]
    at = description.fields.index(old[0])
    return description.with_fields((*fields[:at], *new, *fields[at:]))


def coded_date(date: WordedDate) -> tuple[tuple[str, str], ...]:
    """Return the subfields of 046."""
    end = (("e", date.span.end),) if date.span.end else ()
    return (("a", date.kind), ("c", date.span.start), *end)


def with_years(description: Description, date: WordedDate | None) -> Description:
    """Return the record with this date in 008/06-14, or coded as undated."""
    fixed = date.fixed if date else _UNDATED
    for key, text in (("date-type", fixed[0]), ("start-year", fixed[1:5]), ("end-year", fixed[5:])):
        description = POSITIONS[key].set(description, text)
    return description


def has_years(description: Description) -> bool:
    """Return whether 008 says anything of the years."""
    return bool(description.control("008")[7:15].strip("u |"))


def years_agree(description: Description, span: DateSpan | None) -> bool:
    """Return whether 008 has the first and last year of this span."""
    start, end = POSITIONS["start-year"].of(description), POSITIONS["end-year"].of(description)
    typed = parse_span(f"{start}-{end}" if end else start)
    return bool(span and typed and typed.years == span.years)


def sort_spans(description: Description) -> list[DateSpan]:
    """Return the sort dates, or nothing if any of them is malformed."""
    spans = [facts.sort_span(text) for text in facts.sort_dates(description)]
    return [span for span in spans if span] if all(spans) else []


def reading_beside_sort_date(wording: str) -> DateReading:
    """Read a wording. One that the cataloguer has resolved, `Ostermontag [1901]`, means that."""
    reading = read_dates(wording)
    if reading.problem and (supplied := _SUPPLIED.search(wording[-200:])):
        return resolved if (resolved := read_dates(supplied[1])).dates else reading
    return reading


def contradict(spans: Sequence[DateSpan], reading: DateReading) -> bool:
    """Return whether sort dates and wording differ by more than being more or less exact."""
    worded = [date.span for date in reading.dates]
    whole, whole_worded = covering(spans), covering(worded)
    if whole is None or whole_worded is None or _is_gregorian_for(whole, whole_worded):
        return False
    if reading.is_rough:
        worded = [
            span._replace(earliest=span.earliest - _LEEWAY, latest=span.latest + _LEEWAY)
            for span in worded
        ]
    if _has_stray(spans, worded) and _has_stray(worded, spans):
        return True
    if reading.is_rough or "u" in whole.text + whole_worded.text:
        return False
    # `1900-1950` and `1940-1990` overlap, but neither is a more exact form of the other.
    (first, last), (first_worded, last_worded) = whole.years, whole_worded.years
    return (first - first_worded) * (last - last_worded) > 0


def _has_stray(spans: Sequence[DateSpan], others: Sequence[DateSpan]) -> bool:
    return any(not any(map(span.overlaps, others)) for span in spans)


def _is_gregorian_for(span: DateSpan, worded: DateSpan) -> bool:
    """Return whether a sort date is the day that a letter gives in the old style."""
    year = worded.years[0]
    if any(each.earliest != each.latest for each in (span, worded)) or span.years[0] < 1582:
        return False
    new, old = (date.fromisoformat(f"{each.earliest:08}") for each in (span, worded))
    century = (year - (old.month < 3)) // 100
    return year <= _LAST_JULIAN_YEAR and (new - old).days == century - century // 4 - 2


def following(description: Description, previous: Description | None) -> Description:
    """Return the record with sort dates and 008 that follow a corrected wording.

    Each follows only if it agreed with the wording of `previous`, and was not changed with it.
    """
    if previous is None or not conventions(description.edition).is_han:
        return description
    was, wording = facts.date_wording(previous), facts.date_wording(description)
    if was == wording or previous.edition != description.edition:
        return description
    old, new = reading_beside_sort_date(was), reading_beside_sort_date(wording)
    if not (old.dates and new.dates) or old.dates == new.dates:
        return description
    spans = sort_spans(previous)
    is_untouched = facts.sort_dates(description) == facts.sort_dates(previous)
    if is_untouched and _should_follow(spans, old, new):
        description = with_sort_dates(description, new.dates)
    now = sort_spans(description)
    if (
        description.control("008")[_YEARS] != previous.control("008")[_YEARS]
        or contradict(spans, old)
        or contradict(now, new)
        or (now and is_untouched and now == spans and _days(now) != _days_of(new))
    ):
        return description
    before = covering(spans), covering([date.span for date in old.dates]), *spans[:1]
    if any(years_agree(previous, span) for span in before):
        own = _days(now) not in ([], _days_of(new))
        description = with_years(
            description, overall([WordedDate.of(span) for span in now] if own else new.dates)
        )
    return description


def _should_follow(spans: Sequence[DateSpan], old: DateReading, new: DateReading) -> bool:
    """A sort date that says more than the wording is the cataloguer's own work, and stays."""
    whole = covering(spans)
    if whole is None:
        return False
    if _days(spans) == _days_of(old):
        return True
    worded = covering([date.span for date in old.dates])
    if len(old.dates) > 1 and worded and _days([whole]) == _days([worded]):
        return True
    return all(whole.covers(date.span) for date in old.dates) and contradict(spans, new)


def _days(spans: Sequence[DateSpan]) -> list[tuple[int, int]]:
    return sorted((span.earliest, span.latest) for span in spans)


def _days_of(reading: DateReading) -> list[tuple[int, int]]:
    return _days([date.span for date in reading.dates])


def followed(before: Description, after: Description) -> Message | None:
    """Return a sentence for the user, if the sort date has changed with its corrected wording."""
    old, new = facts.sort_dates(before), facts.sort_dates(after)
    wording = facts.date_wording(after)
    if not old or old == new or wording == facts.date_wording(before):
        return None
    if new != [date.text for date in reading_beside_sort_date(wording).dates]:
        return None
    return Message(
        _("The sort date follows the corrected wording: %(old)s becomes %(new)s."),
        {"old": "; ".join(old), "new": "; ".join(new)},
    )
