"""Words a sort date for readers, in the same way on pages, in print and in EAD and TEI."""

import re

from records.format.dates import OPEN, parse_span
from records.format.wording import Label

_MONTHS = Label(
    "Januar Februar März April Mai Juni Juli August September Oktober November Dezember",
    "janvier février mars avril mai juin juillet août septembre octobre novembre décembre",
    "gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre",
    "January February March April May June July August September October November December",
)
_UNKNOWN_MONTH = Label("[Monat unbekannt]", "[mois inconnu]", "[mese ignoto]", "[month unknown]")
_DAY = Label("{}.", "{}", "{}", "{}")
_FIRST_DAY = Label("1.", "1er", "1", "1")
_BEFORE_CHRIST = Label("{} v. Chr.", "{} av. J.-C.", "{} a.C.", "{} BC")
_EARLY_SPAN = re.compile(r"(-[0-9][0-9u]{3})(?:-(-[0-9][0-9u]{3}|[0-9u]{4}(?:\.[0-9u]{2}){0,2}))?")


def readable_date(text: str, language: str | None) -> str:
    """Return `1919.03.04` as `4 March 1919`, `19uu` as `1900–1999` and `1950-uuuu` as `1950–?`.

    Text that is no sort date is returned as it is.
    """
    if early := _EARLY_SPAN.fullmatch(text):
        start, end = early[1], early[2]
    elif span := parse_span(text):
        start, end = span.start, span.end
    else:
        return text
    first = _one_end(start, language, is_last=False)
    last = _one_end(end or start, language, is_last=True)
    if first == last:
        return first
    return f"{first} – {last}" if " " in first + last and not early else f"{first}–{last}"


def readable_year(year: int, language: str | None) -> str:
    """Return a year, which is negative before Christ."""
    return _BEFORE_CHRIST.text(language).format(-year) if year < 0 else str(year)


def _one_end(text: str, language: str | None, is_last: bool) -> str:
    year, month, day = [*text.split("."), "uu", "uu"][:3]
    if "u" in month and "u" in day:
        if year in (OPEN, "9999"):
            return "?"
        is_highest = is_last != year.startswith("-")
        return readable_year(int(year.replace("u", "9" if is_highest else "0")), language)
    names = _MONTHS.text(language).split()
    is_known = month.isdigit() and 1 <= int(month) <= len(names)
    parts = [
        "" if day == "uu" else _day(day, language),
        names[int(month) - 1] if is_known else _UNKNOWN_MONTH.text(language),
        year.lstrip("0").replace("u", "?"),
    ]
    return " ".join(filter(None, parts))


def _day(day: str, language: str | None) -> str:
    if day == "01":
        return _FIRST_DAY.text(language)
    return _DAY.text(language).format(day.lstrip("0").replace("u", "?"))
