"""Reads the end of an embargo from a cell: a year, a day, or a number of years."""

import re
from datetime import date, timedelta

from records.files.sheets.embargoes import ENDLESS, MARK, shown_end
from records.files.sheets.protective_words import answer_in
from records.format.dates import last_day
from records.format.periods import read_years, years_after
from records.format.sorting import fold
from records.format.worded_dates import read_dates, read_last_day, read_worded_date
from records.format.wording import LANGUAGES

_ENDLESS = {
    *(fold(ENDLESS.text(language)) for language in LANGUAGES),
    *("unbegrenzt", "unbeschrankt", "dauernd", "dauerhaft", "permanent", "permanente", "9999"),
    *("illimitee", "indetermine", "indeterminato", "unlimited", "indefinitely", "∞"),
}
_UNTIL = re.compile(
    r"^(?:(?:gesperrt )?bis(?: zum| und mit| ende)?|ende|jusqu['’](?:en|au|a)|fin|fino al?"
    r"|(?:closed )?until|till|end of) "
)
_DAY = re.compile(r"([0-9]{1,2})([./-]) ?([0-9]{1,2})\2 ?([0-9]{4})")
_ISO = re.compile(r"([0-9]{4})(?:[./-]([0-9]{2}|[0-9](?=[./-]))(?:[./-]([0-9]{1,2}))?)?")
_COMPACT = re.compile(r"([0-9]{4})([0-9]{2})([0-9]{2})")
_MONTH = re.compile(r"([0-9]{1,2})[./]([0-9]{4})")
_TIME = re.compile(r"[ t][0-9]{1,2}:[0-9]{2}(?::[0-9]{2})?z?$")
# A year that was typed into a date cell is shown as a day of 1905, and 30 as one of 1900.
_EARLIEST = 1910


def plain_end(text: str) -> str:
    """Return a cell's text folded, and without "until", a time of day or a number's `.0`."""
    plain = _UNTIL.sub("", " ".join(fold(text[:200]).split()))
    return re.sub(r"^([0-9]+)[.,]0+$", r"\1", _TIME.sub("", plain))


def years_in(plain: str) -> int | None:
    """Return the length of an embargo that is given as `30 Jahre` or `30`. A bare 1 is a yes."""
    is_bare = re.fullmatch(r"\+? ?[0-9]{1,3}", plain) and not answer_in(plain)
    return read_years(f"{plain} years" if is_bare else plain)


def end_in(plain: str, order: str) -> str | None:
    """Return the end as `shown_end` writes it, nothing for a no, and None if it is not understood.

    Where no `order` says how to read `01/02/2050`, the later day counts.
    """
    if answer := answer_in(plain):
        return "" if answer in ("no", "open") else MARK
    if plain in _ENDLESS:
        return MARK
    forms = [form for form in _sort_forms(plain, order) if last_day(form)]
    return shown_end(max(forms)) if forms and int(forms[0][:4]) >= _EARLIEST else None


def end_after(years: int, dates: list[str]) -> str | None:
    """Return the end of so many years from the last of these dates, if they are all understood."""
    worded = map(read_worded_date, dates)
    spans = [each.span for each in worded if each and not each.span.has_open_end]
    if not spans or len(spans) < len(dates):
        return None
    last = max(span.latest for span in spans)
    return shown_end(years_after(last, years)) if 1 <= last // 10_000 + years <= 9999 else None


def _sort_forms(plain: str, order: str) -> list[str]:
    """Return each date that the text may mean, in sort form. They need not be real days."""
    if match := _ISO.fullmatch(plain) or _COMPACT.fullmatch(plain):
        return [".".join(part.zfill(2) for part in match.groups() if part)]
    if match := _DAY.fullmatch(plain):
        first, mark, second, year = match.groups()
        day_first, month_first = (
            f"{year}.{second:0>2}.{first:0>2}",
            f"{year}.{first:0>2}.{second:0>2}",
        )
        if mark == "." or order == "dmy":
            return [day_first]
        return [month_first] if order == "mdy" else [day_first, month_first]
    if match := _MONTH.fullmatch(plain):
        return [f"{match[2]}.{match[1]:0>2}"]
    if re.fullmatch(r"[2-9][0-9]{4}", plain):  # a date cell that has lost its format
        return [f"{date(1899, 12, 30) + timedelta(int(plain)):%Y.%m.%d}"]
    # An end that protects has to be sure, so neither an estimate nor a season will do.
    worded = "" if read_dates(plain).is_rough else read_last_day(plain) or ""
    return [worded] if "." in worded else []
