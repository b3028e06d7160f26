"""Roman numerals, and the calendar of the French Republic."""

import re
from datetime import date, timedelta

_ROMAN = re.compile(r"m{0,2}(cm|cd|d?c{0,4})(xc|xl|l?x{0,4})(ix|iv|v?i{0,4})")
_ROMAN_VALUES = {"i": 1, "v": 5, "x": 10, "l": 50, "c": 100, "d": 500, "m": 1000}

# The day of September on which each year began, from year I (1792) to year XV.
_NEW_YEARS = (22, 22, 22, 23, 22, 22, 22, 23, 23, 23, 23, 24, 23, 23, 23)
LAST_REPUBLICAN_YEAR = 14


def roman(word: str) -> int:
    """Return the value of a Roman numeral in lower case, or 0. A final `j` counts as `i`."""
    if word.endswith("ij"):
        word = f"{word[:-1]}i"
    if not _ROMAN.fullmatch(word):
        return 0
    values = [_ROMAN_VALUES[letter] for letter in word]
    return sum(-a if a < b else a for a, b in zip(values, [*values[1:], 0], strict=False))


def republican_days(year: int, month: int, day: int | None) -> tuple[date, date] | None:
    """Return the first and last day of a Republican month or day, or None if there is none such.

    Month 13 is the five or six complementary days.
    """
    first = _new_year(year) + timedelta(30 * (month - 1))
    last = min(first + timedelta(29), _new_year(year + 1) - timedelta(1))
    if day is None:
        return first, last
    meant = first + timedelta(day - 1)
    return (meant, meant) if first <= meant <= last else None


def _new_year(year: int) -> date:
    return date(1791 + year, 9, _NEW_YEARS[year - 1])
