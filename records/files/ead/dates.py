"""Reads EAD's `unitdate` and `unitdatestructured` as 260 $c and the sort dates of 593."""

import re
from collections.abc import Sequence

from records.files.ead.text import attribute, line, name_of
from records.files.xmlstream import Element
from records.format.dates import parse_span
from records.format.worded_dates import WordedDate, read_worded_date

_ISO = re.compile(r"([0-9]{4})(?:-?([0-9]{2})(?:-?([0-9]{2}))?)?(?:T.*)?")
# What other systems write for an end that they do not know.
_OPEN_ENDS = ("0000", "9999")
# Marks the years that our export takes from the units below. They are not the unit's own.
DERIVED_DATE = {"certainty": "inferred", "altrender": "from-units-below"}


def read_dates(elements: Sequence[Element]) -> tuple[str, list[WordedDate]]:
    """Return the wording and the sort dates of a unit's date elements."""
    wordings: list[str] = []
    dates: list[WordedDate] = []
    bulk: list[WordedDate] = []
    # EAD3 may say the same in words and in parts. The words are the wording.
    for element in sorted(elements, key=lambda each: name_of(each) != "unitdate"):
        if element.get("altrender") == DERIVED_DATE["altrender"]:
            continue
        words = line(element)
        if name_of(element) == "unitdate":
            found = [_best(attribute(element, "normal"), words)]
        else:
            found = [_structured(part) for part in element.iter("{*}daterange", "{*}datesingle")]
        new = [date for date in found if date and not _among(date, dates + bulk)]
        is_bulk = attribute(element, "type", "unitdatetype") == "bulk"
        (bulk if is_bulk else dates).extend(new)
        if name_of(element) != "unitdate" and all(found) and found and not new:
            continue
        if words and words not in wordings and not _is_sort_date(element, words):
            wordings.append(f"({words})" if is_bulk and wordings and "(" not in words else words)
    return ", ".join(wordings).replace(", (", " ("), dates or bulk


def _is_sort_date(element: Element, words: str) -> bool:
    """Return whether the text is a sort date, which our export writes where there is no wording."""
    return element.get("encodinganalog") == "593$a" and bool(read_sort_form(words))


def read_sort_form(words: str) -> WordedDate | None:
    span = parse_span(words)
    return span and (read_worded_date(words) or WordedDate(span, "q" if span.end else "s"))


def _among(date: WordedDate, others: Sequence[WordedDate]) -> bool:
    days = date.span.earliest, date.span.latest
    return any((other.span.earliest, other.span.latest) == days for other in others)


def _structured(element: Element) -> WordedDate | None:
    ends = [end for end in element if name_of(end) in ("fromdate", "todate")] or [element]
    normal = "/".join(attribute(end, "standarddate") for end in ends)
    return _best(normal, line(element))


def _best(normal: str, words: str) -> WordedDate | None:
    """Return the date in `normal`, unless the words say it more exactly: `16uu` for `1600/1699`."""
    worded, coded = read_sort_form(words) or read_worded_date(words), _coded(normal)
    if coded is None or (worded and (_among(worded, [coded]) or "u" in words == worded.text)):
        return worded
    return coded


def _coded(normal: str) -> WordedDate | None:
    ends = []
    for end in normal.split("/"):
        match = _ISO.fullmatch(end.strip())
        if not match or match[1] in _OPEN_ENDS:
            return None
        ends.append(".".join(filter(None, match.groups())))
    return read_sort_form("-".join(dict.fromkeys(ends)))
