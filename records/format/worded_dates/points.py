"""Reads one date of a wording: a day, month, year, decade or century, or a part of one.

The patterns match the characters of `lexicon.Kind`: `nMY` is a number, a month and a year.
"""

import re
from dataclasses import dataclass
from typing import Literal

from records.format.dates import OPEN
from records.format.worded_dates import problems
from records.format.worded_dates.calendars import republican_days
from records.format.worded_dates.lexicon import LAST, REPUBLICAN, TWO_YEARS, Kind
from records.format.worded_dates.problems import UnreadableError, not_understood
from records.format.worded_dates.tokens import Token, kinds

LAST_YEAR = 2199  # a higher number is a year only beside a day and month

# "early", "mid" or "late", or a fraction as (which, of how many).
Part = str | tuple[int, int]
_PARTS_OF_CENTURY = {"early": (0, 25), "mid": (40, 60), "late": (75, 99)}
_PARTS_OF_DECADE = {"early": (0, 3), "mid": (4, 6), "late": (7, 9)}

_END = r"(?=[-/,;&okB<>]|$)"
# In `1920, Mai 1921` the month belongs to the second year.
_NO_YEAR_FOLLOWS = r"(?![^;Y]*Y(?!,?n?M))"
_YEAR_FIRST = (
    rf"Y-M-n{_END}|Y(?:P?Mn?|nM|S|P){_END}"
    rf"|Y,(?:P?Mn?|nM|S|P){_END}{_NO_YEAR_FOLLOWS}"
)
_MONTH_FIRST = r"Mn(?:,?Y)?|M[,/-]?Y(?!M)|M"
_DAY_FIRST = r"n-[Mr]-Y|n/[Mr]/Y|[nr]M(?:,?Y(?!M))?|nr(?![Cs])Y?"


@dataclass(slots=True)
class Point:
    """One date as far as it is written. `grammar` fills in what it shares with its neighbours.

    A `number` stands alone, and may turn out to be a day, a century or a Republican year. The
    `year` of a century is its ordinal, and that of a decade its first three digits, or only the
    third. `order` says which part of a day is written first.
    """

    unit: Literal["date", "decade", "century", "number", "part", "open"]
    text: str
    year: str = ""
    month: str = ""
    day: str = ""
    last_year: str = ""
    part: Part | None = None
    order: Literal["year", "month", "day", ""] = ""
    is_season: bool = False
    is_roman: bool = False
    is_completed: bool = False
    limit: Token | None = None


class Cursor:
    """The tokens of a wording, and how many of them have been read."""

    def __init__(self, tokens: list[Token]) -> None:
        self._tokens, self._kinds, self._at = tokens, kinds(tokens), 0

    @property
    def next(self) -> Token | None:
        return self._tokens[self._at] if self._at < len(self._tokens) else None

    def take(self, pattern: str) -> list[Token]:
        """Read and return the next tokens if their kinds match the pattern."""
        match = re.compile(pattern).match(self._kinds, self._at)
        if match is None:
            return []
        self._at = match.end()
        return self._tokens[match.start() : match.end()]

    def stuck(self) -> UnreadableError:
        return not_understood((self.next or self._tokens[-1]).text)


def read_point(cursor: Cursor) -> Point:
    """Read the date at the cursor, with a word such as `vor` on either side of it."""
    limit = cursor.take("[<>]")
    part = _part(cursor.take("P|[nr]?F"))
    point = _decade(cursor) or _date(cursor) or _century(cursor) or _fragment(cursor)
    if point is None and part is None:
        raise cursor.stuck()
    point = point or Point("part", "")
    if part and point.part:
        raise UnreadableError(problems.AMBIGUOUS)
    point.part = part or point.part
    # `ab 1920 ff.` says the same twice, and `vor 1920 ff.` contradicts itself.
    limit += cursor.take(f"[<>]{_END}")
    if len(set(kinds(limit))) > 1:
        raise UnreadableError(problems.AMBIGUOUS)
    point.limit = limit[0] if limit else None
    return point


def _part(tokens: list[Token]) -> Part | None:
    if not tokens:
        return None
    first, last = tokens[0], tokens[-1]
    if first.kind is Kind.PART:
        return first.value
    if first.text.lower() in ("metà", "meta"):
        return "mid"
    count = 2 if kinds(tokens) == "n" else int(last.value)
    which = count if first.value == LAST else int(first.value)
    if first.kind is Kind.FRACTION or not 1 <= which <= count or count not in (2, 3, 4, 10):
        raise not_understood(first.text)
    return which, count


def _decade(cursor: Cursor) -> Point | None:
    if not (tokens := cursor.take("E")):
        return None
    text, digits = tokens[0].text, tokens[0].value
    if re.fullmatch(r"1\d00'?s", text.lower()):  # the 1800s are ten years or a hundred
        raise UnreadableError(problems.AMBIGUOUS)
    if len(digits) == 1 and (century := _century(cursor)):
        digits = f"{int(century.year) - 1:02}{digits}"
    return Point("decade", text, digits)


def _century(cursor: Cursor) -> Point | None:
    tokens = cursor.take(rf"[Cs]r|Cn|[nr][Cs]|K|r(?=(?:P|nF){_END})")
    if not tokens and (token := cursor.next) and not re.fullmatch(r"(?i)[ivxj]+\.?", token.text):
        tokens = cursor.take("r")  # an ordinal, as in `XVIIe`
    if not tokens:
        return None
    number = next(token for token in tokens if token.kind in "nrK")
    figures = "|n/n|n" if number.kind is Kind.ROMAN else ""
    after = cursor.take(rf"(?:,?P|,?[nr]?F{figures})[Cs]?{_END}")
    part = _part([token for token in after if token.kind not in ",Cs"])
    return Point("century", number.text, number.value, part=part)


def _date(cursor: Cursor) -> Point | None:
    season = cursor.take("S")
    if tokens := cursor.take(rf"Y[-/]n{_END}(?![-/,&]n*[Mr])|Yf"):
        point = _two_years(tokens)
    elif not season and (tokens := cursor.take(_YEAR_FIRST)):
        point = _from_tokens(tokens, "year")
        season = [token for token in tokens if token.kind is Kind.SEASON]
    elif tokens := cursor.take(_DAY_FIRST):
        point = _from_tokens(tokens, "day")
    elif tokens := cursor.take(_MONTH_FIRST):
        point = _from_tokens(tokens, "month")
    elif tokens := cursor.take(",?Y" if season else "Y|n,?Y(?!M)"):
        point = _from_tokens(tokens, "")
    elif season:
        point = Point("date", season[0].text)
    else:
        return None
    if season and point.month:
        raise not_understood(season[0].text)
    if season:
        _set_season(point, season[0].value, runs_on=bool(cursor.next and cursor.next.text == "/"))
    return point


def _from_tokens(tokens: list[Token], order: Literal["year", "month", "day", ""]) -> Point:
    point = Point("date", tokens[0].text, order=order)
    for token in tokens:
        if token.kind is Kind.YEAR:
            point.year = token.value
        elif token.kind is Kind.MONTH or (token.kind is Kind.ROMAN and point.day):
            point.month = token.value
        elif token.kind in "nr":
            point.day = token.value
    return point


def _set_season(point: Point, value: str, runs_on: bool) -> None:
    """A season gives its year, as its months are a matter of opinion. A fixed feast gives more."""
    point.is_season = True
    if value != TWO_YEARS:
        point.month, _, point.day = value.partition(".")
    elif point.year.isdigit() and not (point.last_year or runs_on):
        point.last_year = f"{int(point.year) + 1:04}"


def _two_years(tokens: list[Token]) -> Point:
    """Read `1914-18`, `1899/00`, `1914/5` and `1920 f.`, and tell them from the month `1920-05`."""
    first, mark, short = tokens[0], tokens[1].text, tokens[-1].value
    point = Point("date", first.text, first.value)
    if first.value.startswith(REPUBLICAN) and short.isdigit():
        point.last_year = REPUBLICAN + short
        return point
    if not (first.value.isdigit() and (short.isdigit() or not short)):
        raise not_understood(tokens[-1].text)
    year = int(first.value)
    later = (int(short) - year) % 10 ** len(short) if short else 1
    may_be_month = len(short) == 2 and 1 <= int(short) <= 12 and mark in "-/"
    same_century = year % 100 + later < 100
    if may_be_month and not (later == 1 and mark == "/"):
        if later and (same_century or (mark == "/" and later <= 10)):
            raise UnreadableError(problems.AMBIGUOUS)
        point.month, point.order = short, "year"
    elif len(short) == 1 and later != 1:
        raise UnreadableError(problems.AMBIGUOUS)
    elif not later or (not same_century and later > 25):
        raise UnreadableError(problems.BACKWARDS)
    else:
        point.last_year = f"{year + later:04}"
    return point


def _fragment(cursor: Cursor) -> Point | None:
    if tokens := cursor.take("[UN]"):
        return Point("open", tokens[0].text)
    if tokens := cursor.take("[nr]"):
        is_roman = tokens[0].kind is Kind.ROMAN
        return Point("number", tokens[0].text, day=tokens[0].value, is_roman=is_roman)
    return None


def ends_of(point: Point) -> tuple[str, str]:
    """Return the first and last date of a completed point, in sort form."""
    if point.unit == "open":
        return OPEN, OPEN
    if not point.year or (point.unit == "decade" and len(point.year) < 3):
        raise UnreadableError(problems.NO_YEAR)
    if point.unit == "century":
        if not 1 <= int(point.year) <= 21:
            raise not_understood(point.text)
        return _period(f"{int(point.year) - 1:02}", point.part)
    if point.day and not point.month:
        raise not_understood(point.text)
    if point.year.startswith(REPUBLICAN) or point.month.startswith(REPUBLICAN):
        return _republican(point)
    if int(point.year.ljust(4, "u").replace("u", "0")) > LAST_YEAR and not point.day:
        raise not_understood(point.text)
    if point.unit == "decade":
        return _period(point.year, point.part)
    if isinstance(point.part, tuple) and not point.month:
        which, count = point.part
        if 12 % count or point.last_year or point.is_season:
            raise UnreadableError(problems.AMBIGUOUS)
        months = 12 // count
        return f"{point.year}.{(which - 1) * months + 1:02}", f"{point.year}.{which * months:02}"
    parts = [point.year, *(part.zfill(2) for part in (point.month, point.day) if part)]
    text = re.sub(r"(\.uu)+$", "", ".".join(parts))
    return text, point.last_year or text


def _period(digits: str, part: Part | None) -> tuple[str, str]:
    """Return the ends of the century or decade whose years begin with these digits."""
    width = 4 - len(digits)
    if part is None:
        return digits + "u" * width, digits + "u" * width
    if isinstance(part, str):
        first, last = (_PARTS_OF_CENTURY if width == 2 else _PARTS_OF_DECADE)[part]
    else:
        (which, count), years = part, 10**width
        first, last = years * (which - 1) // count, min(years * which // count, years - 1)
    return f"{digits}{first:0{width}}", f"{digits}{last:0{width}}"


def _republican(point: Point) -> tuple[str, str]:
    year, month = (text.removeprefix(REPUBLICAN) for text in (point.year, point.month))
    if year == point.year or (month and month == point.month):
        raise UnreadableError(problems.AMBIGUOUS)
    if not month:
        last = point.last_year.removeprefix(REPUBLICAN) or year
        if not int(year) <= int(last) <= 14:
            raise UnreadableError(problems.AMBIGUOUS)
        return str(1791 + int(year)), str(1792 + int(last))
    days = republican_days(int(year), int(month), int(point.day) if point.day else None)
    if days is None:
        raise UnreadableError(problems.NO_SUCH_DAY)
    return f"{days[0]:%Y.%m.%d}", f"{days[1]:%Y.%m.%d}"
