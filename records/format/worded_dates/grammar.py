"""Joins the dates of a wording into spans and lists.

wording = item { separator item }
item    = [ "between" ] point [ "to" point ]  |  "to" point  |  point "to"
"""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from records.format.dates import OPEN, DateSpan, parse_span
from records.format.worded_dates import problems
from records.format.worded_dates.cleaning import cleaned
from records.format.worded_dates.lexicon import PRESUMED, REPUBLICAN, Kind
from records.format.worded_dates.neighbours import complete
from records.format.worded_dates.places import without_place
from records.format.worded_dates.points import Cursor, Point, ends_of, read_point
from records.format.worded_dates.problems import UnreadableError, not_understood, other_calendar
from records.format.worded_dates.readings import DateReading, WordedDate, overall
from records.format.worded_dates.tokens import Token, kinds, tokenise

_SUPPLIED_DIGITS = re.compile(r"\((\d\d)\)(?=\d\d\b)")
# Without `um` or `n. Chr.`, a lower number is more likely a count than a year.
_FIRST_PLAIN_YEAR = 500
# By how much catalogues differ over the years that `s. XV in.` stands for, as yyyymmdd.
_LEEWAY = 25_0000


class _Item(NamedTuple):
    """One date or span of a list, and the kind of the separator before it."""

    span: DateSpan
    join: str
    is_presumed: bool
    is_century: bool  # or the years that were given for one
    is_completed: bool


def parse(text: str) -> DateReading:
    """Read a wording, or raise `UnreadableError`.

    Brackets mostly mark what the cataloguer supplied, so it is read without them first. Only if
    that fails do they set a second date apart.
    """
    text = _SUPPLIED_DIGITS.sub(r"\1", text)
    without_square = re.sub(r"[\[\]]", "", text)
    attempts = dict.fromkeys((re.sub("[()]", " ", without_square), without_square, text))
    errors = []
    for attempt in attempts:
        try:
            return _reading(tokenise(attempt))
        except UnreadableError as error:
            errors.append(error)
    raise errors[0]


def _reading(tokens: list[Token]) -> DateReading:
    shape = kinds(tokens)
    if Kind.OTHER_CALENDAR in shape:
        raise other_calendar(tokens[shape.index(Kind.OTHER_CALENDAR)].text)
    if Kind.REFUSED in shape:
        raise not_understood(tokens[shape.index(Kind.REFUSED)].text)
    tokens = cleaned(without_place(tokens))
    if not kinds(tokens).strip("U-/"):
        if Kind.UNDATED in shape or not shape.strip("q-/,;k"):
            return DateReading(is_undated=True)
        raise UnreadableError(problems.NO_YEAR)
    points, joins = _points(Cursor(tokens))
    complete(points, joins)
    is_rough = bool(re.search("~|(?<![-/])q(?![-/])|[^-/,;k]q", shape))
    if not re.search("[~A]", shape):
        _refuse_small_numbers(points)
    items = _merged(list(_items(points, joins)))
    dates = dict.fromkeys(WordedDate.of(item.span, is_rough or item.is_presumed) for item in items)
    is_rough = is_rough or any(point.part and point.unit != "date" for point in points)
    return DateReading(_as_one_if_days(tuple(dates)), is_rough=is_rough)


def _points(cursor: Cursor) -> tuple[list[Point], list[str]]:
    """Return the points, and the kind of the separator after each but the last."""
    points: list[Point] = []
    joins: list[str] = []
    while True:
        if dash := cursor.take("[-/]"):
            if (joins and joins[-1] in "-/k") or _is_negative(dash[0], cursor.next):
                raise UnreadableError(problems.AMBIGUOUS)
            points.append(Point("open", dash[0].text))
            joins.append(Kind.TO)
        between = cursor.take("b")
        points.append(read_point(cursor))
        if between:
            if not cursor.take("[-/&]"):
                raise not_understood(between[0].text)
            points[-1].limit = Token(Kind.AFTER, between[0].text, PRESUMED)
            points.append(read_point(cursor))
            joins.append(Kind.TO)
        if dash := cursor.take("[-/](?=[,;&B]|$)"):
            points.append(Point("open", dash[0].text))
            joins.append(Kind.TO)
        if cursor.next is None:
            return points, joins
        if not (join := cursor.take("[-/,;&okB]")):
            raise cursor.stuck()
        joins.append(join[0].kind)


def _is_negative(dash: Token, following: Token | None) -> bool:
    """Return whether `-350` or `-0350` may be a year before Christ."""
    is_early = bool(following and following.kind is Kind.YEAR and following.value < "1000")
    return dash.text == "-" and is_early


def _refuse_small_numbers(points: Sequence[Point]) -> None:
    for point in points:
        if point.unit == "date" and point.year.isdigit() and int(point.year) < _FIRST_PLAIN_YEAR:
            raise not_understood(point.text)


def _items(points: Sequence[Point], joins: Sequence[str]) -> Iterator[_Item]:
    before, at = [Kind.SEMICOLON, *joins, Kind.SEMICOLON], 0
    while at < len(points):
        first, join = points[at], before[at + 1]
        is_span = join in "-/o" or (join in ",&" and _are_limits(first, points[at + 1]))
        last = points[at + is_span]
        if is_span and before[at + 2] in "-/o":
            raise UnreadableError(problems.AMBIGUOUS)
        span = _span(first, last)
        if is_span:
            _refuse_alternatives(span, join)
        ends = (first, last)
        is_presumed = join == Kind.OR or any(
            end.unit in ("century", "decade") or (end.limit and end.limit.value == PRESUMED)
            for end in ends
        )
        yield _Item(
            span,
            before[at],
            is_presumed or (not is_span and first.year.startswith(REPUBLICAN)),
            all(end.unit == "century" for end in ends),
            first.is_completed or last.is_completed,
        )
        at += 1 + is_span


def _are_limits(first: Point, last: Point) -> bool:
    """Return whether two points are the ends of one span: `nach 1900 und vor 1910`."""
    return kinds([end.limit for end in (first, last) if end.limit]) == "><"


def _span(first: Point, last: Point) -> DateSpan:
    start, end = ends_of(first)[0], ends_of(last)[1]
    if any(parse_span(day) is None for point in (first, last) for day in ends_of(point)):
        raise UnreadableError(problems.NO_SUCH_DAY)
    if first.limit and first.limit.kind is Kind.BEFORE:
        start = OPEN
    if (last.limit and last.limit.kind is Kind.AFTER) or end.startswith("9999"):
        end = OPEN
    if end == OPEN and start.startswith((OPEN, "9999")):
        raise UnreadableError(problems.NO_YEAR)
    span = parse_span(start if start == end else f"{start}-{end}")
    if span is None:
        raise UnreadableError(problems.BACKWARDS)
    return span


def _refuse_alternatives(span: DateSpan, join: str) -> None:
    """`1920 oder 1921` is a span, but not `1500 oder 1600`, or `10./20. Mai 1650` in two styles."""
    first, last = span.years
    if join == Kind.OR and last - first > 1:
        raise UnreadableError(problems.AMBIGUOUS)
    is_days = len(span.start) == len(span.end) == len("yyyy.mm.dd")
    if join == Kind.SLASH and is_days and last < 1800 and 10 <= span.latest - span.earliest <= 11:
        raise UnreadableError(problems.AMBIGUOUS)


def _merged(items: Sequence[_Item]) -> list[_Item]:
    """Drop the items that only say another one again: bulk dates, and centuries beside years."""
    kept: list[_Item] = []
    is_bulk = False
    for item in items:
        is_bulk = is_bulk or item.join == Kind.BULK
        if is_bulk and any(item.span.overlaps(other.span) for other in kept):
            continue
        if not kept:
            kept.append(item)
            continue
        last = kept[-1]
        if (item.is_completed or last.is_completed) and item.span.earliest < last.span.earliest:
            raise UnreadableError(problems.AMBIGUOUS)  # `31 Dec. & 4 Jan. 1975`
        if _gives_years_of(item, last, item.join):
            kept[-1] = item._replace(is_presumed=True, is_century=True, join=last.join)
        elif item.join == Kind.BRACKET and not (last.is_century or item.is_century):
            kept[-1:] = _with_bracketed(last, item)
        else:
            kept.append(item)
    # `1472, May 15; s. XV; 1400-1499` is one day.
    return [
        item
        for before, item in zip([None, *kept], kept, strict=False)
        if not (before and _gives_years_of(before, item, item.join))
    ]


def _gives_years_of(years: _Item, century: _Item, join: str) -> bool:
    if years.is_century or not century.is_century or join == Kind.AND:
        return False
    inner, outer = years.span, century.span
    is_near = outer.earliest - _LEEWAY <= inner.earliest and inner.latest <= outer.latest + _LEEWAY
    return is_near and inner.overlaps(outer)


def _with_bracketed(one: _Item, other: _Item) -> list[_Item]:
    """Read `an XII (1804)` as one date, and `1900-1910 (1925)` as a span with a later addition."""
    narrow, wide = sorted((one, other), key=lambda item: item.span.latest - item.span.earliest)
    years = wide.span.years[1] - wide.span.years[0]
    if wide.span.covers(narrow.span):
        return [narrow if years <= wide.is_presumed else wide]
    if years and not one.span.overlaps(other.span):
        return [one, other]
    raise UnreadableError(problems.AMBIGUOUS)


def _as_one_if_days(dates: tuple[WordedDate, ...]) -> tuple[WordedDate, ...]:
    """Several days are those on which one document was written: give the first to the last."""
    whole = overall(dates)
    ends = [end for date in dates for end in (date.span.start, date.span.end) if end]
    if whole is None or any(len(end) != len("yyyy.mm.dd") or "u" in end for end in ends):
        return dates
    return (whole,) if whole.kind == "s" or len(ends) == len(dates) else dates
