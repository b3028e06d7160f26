"""Reads EAD's `unitdate` and `unitdatestructured` as 260 $c and the sort dates of 593."""

import re
from collections.abc import Sequence
from datetime import date

from records.files.ead import losses
from records.files.ead.labels import label
from records.files.ead.text import attribute, line, name_of
from records.files.ead.unit import Component
from records.files.units import sort_date_fields
from records.files.xmlstream import Element
from records.format.dates import parse_span
from records.format.sorting import fold
from records.format.worded_dates import WordedDate, overall, read_dates

# Marks the years that our export takes from the units below. They are not the unit's own.
DERIVED_DATE = {"certainty": "inferred", "altrender": "from-units-below"}

_ISO = re.compile(r"(\d{4})(?:-(\d\d)(?:-(\d\d))?|(\d\d)(\d\d)?)?(?:T.*)?", re.ASCII)
# What other systems write for an end that they do not know.
_OPEN_END = re.compile(r"(?:0000|9999|2999)(?:-?\d\d){0,2}|\.*|\?+|open|unknown")
_ROUGH = re.compile(r"\b(um|ca|c|circa|etwa|gegen|vers|env|verso|about|around|approx\w*)\b")
_OUR_CALENDARS = re.compile("^$|greg|julia|julie|giulia")
_ISLAMIC = re.compile("islam|hi[dj]|hegir")
_BEFORE_CHRIST = re.compile(r"\b(b\.? ?c|v(or|\.)? ?(chr|u\b|uz)|av(ant|anti)?\b|a\.? ?c\b)")
_UNKNOWN_DIGIT_OF_DAY = re.compile(r"\b\d\?|\?\d\b")  # `1?. Mai 1920`
_NUMBER = re.compile(r"\d+")


def read_unit_dates(unit: Component, elements: Sequence[Element]) -> str:
    """Give the unit its 260 $c, its 593 and its date for 008. Return the wording."""
    wordings: list[str] = []
    dates: list[WordedDate] = []
    bulk: list[WordedDate] = []
    # EAD3 may say the same in words and in parts. The words are the wording.
    for element in sorted(elements, key=lambda e: (_is_bulk(e), name_of(e) != "unitdate")):
        if element.get("altrender") == DERIVED_DATE["altrender"]:
            continue
        if name_of(element) == "unitdate":
            found = _dates_of(unit, element, attribute(element, "normal"))
        else:
            parts = element.iter("{*}daterange", "{*}datesingle")
            found = [each for part in parts for each in _dates_of(unit, part, _standard(part))]
        new = [each for each in found if not _among(each, dates + bulk)]
        (bulk if _is_bulk(element) else dates).extend(new)
        # Our export writes the sort date as text where there is no wording.
        is_sort_date = element.get("encodinganalog") == "593$a"
        if found and (is_sort_date or (name_of(element) != "unitdate" and not new)):
            continue
        words = _wording(element, unit.language) or ("" if found else _unread_normal(element))
        if words and _is_bulk(element) and wordings and "(" not in words:
            words = f"({words})"
        if words and words not in wordings:
            wordings.append(words)
    wording = ", ".join(wordings).replace(", (", " (")
    unit.add("260", "  ", ("c", wording))
    unit.fields += sort_date_fields(dates or bulk)
    unit.date = overall(dates or bulk)
    return wording


def _is_bulk(element: Element) -> bool:
    return attribute(element, "type", "unitdatetype").lower() == "bulk"


def _is_before_christ(element: Element) -> bool:
    return bool(_BEFORE_CHRIST.match(fold(attribute(element, "era"))))


def _other_calendar(element: Element) -> str:
    calendar = attribute(element, "calendar")
    return "" if _OUR_CALENDARS.search(fold(calendar)) else calendar


def _wording(element: Element, language: str) -> str:
    """Return the date's text, with words for what only its attributes say."""
    words = line(element)
    if not words:
        return ""
    is_bare = not any(map(str.isalpha, words))
    if _is_before_christ(element) and not _BEFORE_CHRIST.search(fold(words)):
        words = f"{words} {label('bce', language)}"
    elif (calendar := _other_calendar(element)) and is_bare:
        words = f"AH {words}" if _ISLAMIC.search(fold(calendar)) else f"{words} ({calendar})"
    elif is_bare and attribute(element, "certainty").lower() in ("approximate", "circa", "ca."):
        words = f"{label('approximate', language)} {words}"
    return f"{label('bulk', language)} {words}" if is_bare and _is_bulk(element) else words


def _unread_normal(element: Element) -> str:
    """Return a `normal` that gives no sort date, such as `1930/1920`, unless it says nothing."""
    normal = attribute(element, "normal")
    return "" if all(map(_OPEN_END.fullmatch, normal.split("/"))) else normal


def _dates_of(unit: Component, element: Element, normal: str) -> Sequence[WordedDate]:
    words = line(element)
    reading = read_dates(words)
    worded, coded = _sort_form(words) or reading.dates, _coded(normal)
    dated = element if name_of(element) == "unitdate" else next(element.iterancestors(), element)
    if _is_before_christ(dated):
        worded = coded = ()
    elif _other_calendar(dated):
        # Only years that were converted are of our calendar.
        years = set(map(int, _NUMBER.findall(words)))
        worded, coded = (
            [each for each in some if years.isdisjoint(each.span.years)] for some in (worded, coded)
        )
    elif _UNKNOWN_DIGIT_OF_DAY.search(words) and coded:
        worded = ()
    if not (worded or coded or (words and reading.is_undated)) and (
        said := _wording(element, unit.language) or _unread_normal(element)
    ):
        unit.lose(losses.NO_SORT_DATE, name_of(dated), said)
    if not (worded and coded):
        return worded or coded
    if not any(_overlap(one, other) for one in worded for other in coded):
        unit.lose(losses.TWO_DATES, name_of(dated), f"{words} ≠ {normal}")
    # Our export's `normal` is the cataloguer's sort date, and `um 1900` is not exact.
    is_rough = element.get("encodinganalog") == "260$c" or bool(_ROUGH.search(fold(words)))
    return worded if _is_wording_better(worded, coded, is_rough) else coded


def _is_wording_better(
    worded: Sequence[WordedDate], coded: Sequence[WordedDate], is_rough: bool
) -> bool:
    """Return whether the wording says all that `normal` does, and at least as exactly."""
    if all(_among(each, worded) for each in coded):
        return True
    first, last = coded[0].span, coded[-1].span
    span = worded[0].span
    # `normal` cannot leave an end open, so it has the other end alone, or the present.
    if span.end == "uuuu" and span.years[0] == first.years[0]:
        return last.years[1] == first.years[0] or last.years[1] >= date.today().year - 1
    if span.start == "uuuu" and span.years[1] == last.years[1]:
        return first.years[0] in (last.years[1], 0, 1)
    is_within = all(
        first.earliest <= w.span.earliest and w.span.latest <= last.latest for w in worded
    )
    return is_within and (len(worded) > 1 or not is_rough)


def _overlap(one: WordedDate, other: WordedDate) -> bool:
    return one.span.earliest <= other.span.latest and other.span.earliest <= one.span.latest


def _among(one: WordedDate, others: Sequence[WordedDate]) -> bool:
    days = one.span.earliest, one.span.latest
    return any((other.span.earliest, other.span.latest) == days for other in others)


def _standard(element: Element) -> str:
    """Return the standard dates of EAD3's `datesingle` or `daterange` as a `normal`."""
    if name_of(element) == "datesingle":
        return attribute(element, "standarddate")
    ends = {name_of(end): attribute(end, "standarddate") or line(end) for end in element}
    return f"{ends.get('fromdate', '')}/{ends.get('todate', '')}"


def _sort_form(text: str) -> Sequence[WordedDate]:
    span = parse_span(text)
    if span is None or not text.strip("u.-"):
        return ()
    return read_dates(text).dates or [WordedDate(span, "q" if span.end else "s")]


def _coded(normal: str) -> Sequence[WordedDate]:
    """Return the dates in `normal`: in ISO 8601, or as some systems write it: `1909-1910`."""
    ends = []
    for end in map(str.strip, normal.split("/")):
        if _OPEN_END.fullmatch(end):
            ends.append("uuuu")
        elif match := _ISO.fullmatch(end):
            ends.append(".".join(part for part in match.groups() if part and int(part)))
        else:
            return () if normal.startswith("-") else read_dates(normal).dates
    return _sort_form("-".join(dict.fromkeys(ends)))
