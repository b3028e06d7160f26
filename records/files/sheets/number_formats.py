"""Shows a cell's value as its number format does: `12` with `"NL "000` as `NL 012`.

A function returns None for a format that it cannot apply. Days are always written `31.12.1999`,
because the order of day and month on the screen depends on the reader's computer.
"""

import operator
import re
from datetime import date, datetime, time, timedelta
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import lru_cache
from itertools import zip_longest
from typing import NamedTuple

_TOKEN = re.compile(
    r'"(?P<quoted>[^"]*)"?|\\(?P<escaped>.)|(?P<space>_.)|\*.|\[\$(?P<currency>[^\]-]*)[^\]]*\]'
    r"|\[(?P<condition>(?:<[>=]?|>=?|=)-?[0-9]+(?:\.[0-9]+)?)\]|\[(?P<elapsed>[hms])+\]|\[[^\]]*\]"
    r"|(?P<code>general|am/pm|a/p|e[+-]|y+|m+|d+|h+|s+|[0#?.,%/@;])|(?P<plain>.)",
    re.IGNORECASE | re.DOTALL,
)
_CONDITION = re.compile(r"([<>=]+)(.*)")
_COMPARISONS = {
    "<": operator.lt, "<=": operator.le, "=": operator.eq,
    ">": operator.gt, ">=": operator.ge, "<>": operator.ne,
}  # fmt: skip
_DIGITS = ("0", "#", "?")
_ROUNDING = Context(prec=600, rounding=ROUND_HALF_UP)  # room for the largest number and format


class _Token(NamedTuple):
    """A code of the format in lower case, or with an empty `code` some literal text."""

    code: str
    text: str


class _Section(NamedTuple):
    """A part of a format between semicolons: for positive or negative numbers, zero, or text."""

    tokens: list[_Token]
    conditions: list[str]

    @property
    def codes(self) -> list[str]:
        return [token.code for token in self.tokens]


@lru_cache(maxsize=1024)
def _sections(pattern: str) -> list[_Section]:
    sections = [_Section([], [])]
    for match in _TOKEN.finditer(pattern[:255]):
        kind, section = match.lastgroup, sections[-1]
        text = match[kind] if kind else ""
        if kind == "code" and text == ";":
            sections.append(_Section([], []))
        elif kind == "condition":
            section.conditions.append(text)
        elif kind in ("code", "elapsed"):
            section.tokens.append(_Token(text.lower(), text))
        elif text:
            section.tokens.append(_Token("", " " if kind == "space" else text))
    return sections


def plain_number(value: float) -> str:
    """Return a number as the format General shows it in a wide column."""
    return f"{value:.15g}" if isinstance(value, float) else str(value)


def shown_text(value: str, pattern: str) -> str:
    """Return a text with the words that its format puts round it, as `"NL "@` does."""
    section = _sections(pattern)[-1]
    if "@" not in section.codes:
        return value
    return "".join(value if code == "@" else text for code, text in section.tokens)


def shown_number(value: float, pattern: str) -> str | None:
    """Return a number as its format shows it. One that the format blanks out is still given."""
    sections = [each for each in _sections(pattern)[:3] if "@" not in each.codes]
    if not sections:
        return shown_text(plain_number(value), pattern)
    section = _section_for(value, sections)
    if section is None or not Decimal(value).is_finite():
        return None
    if "general" in section.codes:
        general = plain_number(abs(value))
        shown: str | None = "".join(general if c == "general" else t for c, t in section.tokens)
    else:
        shown = _in_digits(Decimal(plain_number(abs(value))), section.tokens)
    if shown is None or not shown.strip():
        return shown if shown is None or value == 0 else plain_number(value)
    has_own_sign = section is not sections[0] and not sections[0].conditions
    return shown if value >= 0 or has_own_sign else f"-{shown.lstrip()}"


def _section_for(value: float, sections: list[_Section]) -> _Section | None:
    if not any(section.conditions for section in sections):
        at = 1 if value < 0 else 2 if value == 0 else 0
        return sections[at if at < len(sections) else 0]
    for section in sections:
        tests = filter(None, map(_CONDITION.fullmatch, section.conditions))
        if all(_COMPARISONS[test[1]](value, float(test[2])) for test in tests):
            return section
    return None


def _in_digits(value: Decimal, tokens: list[_Token]) -> str | None:
    codes = [token.code for token in tokens]
    if not {"", ".", ",", "%", *_DIGITS}.issuperset(codes):  # a fraction or an exponent
        return None
    places = [at for at, code in enumerate(codes) if code in _DIGITS]
    if not places:
        return "".join(token.text for token in tokens)
    point = codes.index(".") if "." in codes else len(codes)
    whole, decimals = [at for at in places if at < point], [at for at in places if at > point]
    texts = [token.text for token in tokens]
    is_grouped = False
    for at, code in enumerate(codes):
        if code == "%":
            value *= 100
        elif code == "," and whole and whole[0] < at < whole[-1]:
            texts[at], is_grouped = "", True
        elif code == "," and at and codes[at - 1] in (",", *_DIGITS):  # counts in thousands
            texts[at], value = "", value / 1000
    rounded = value.quantize(Decimal(1).scaleb(-len(decimals)), context=_ROUNDING)
    before, _, after = f"{rounded:f}".partition(".")
    for at, digit in zip_longest(decimals, after.rstrip("0")):
        texts[at] = digit or ("0" if codes[at] == "0" else "")
    zeros = next((len(whole) - n for n, at in enumerate(whole) if codes[at] == "0"), 0)
    digits = list(before.lstrip("0").rjust(zeros, "0"))
    if is_grouped:
        for at in range(len(digits) - 4, -1, -3):
            digits[at] += ","
    # The places are filled from the right, and the first takes all that is left.
    for at in reversed(whole[1:]):
        texts[at] = digits.pop() if digits else ""
    first = whole[0] if whole else point
    texts[first] = "".join(digits) + ("" if whole else texts[first])
    return "".join(texts)


def day_text(value: date) -> str:
    return f"{value.day:02}.{value.month:02}.{value.year:04}"


def shown_date(value: date, pattern: str) -> str | None:
    """Return those parts of a date that its format shows, with any words before and after them."""
    tokens = _sections(pattern)[0].tokens
    parts = _parts(tokens)
    if "y" not in parts.values():
        return None
    if "d" in parts.values():
        text = day_text(value)
    else:
        text = f"{value.month:02}." * ("m" in parts.values()) + f"{value.year:04}"
    if "h" in parts.values() and isinstance(value, datetime) and value.time() != time():
        text += f" {value:%H:%M}"
    before, after = (
        "".join(token.text for token in some if token.code in ("", ".", "?"))
        for some in (tokens[: min(parts)], tokens[max(parts) + 1 :])
    )
    return before + text + after


def shown_time(value: time | timedelta, pattern: str) -> str:
    """Return a time of day or a duration, as `1:05:30`, `1:05` or `65:30`."""
    if isinstance(value, time):
        value = timedelta(hours=value.hour, minutes=value.minute, seconds=value.second)
    minutes, seconds = divmod(round(value.total_seconds()), 60)
    parts = set(_parts(_sections(pattern)[0].tokens).values())
    if parts == {"minute", "s"}:
        return f"{minutes:02}:{seconds:02}"
    hours = f"{minutes // 60}:{minutes % 60:02}"
    return hours if parts == {"h", "minute"} else f"{hours}:{seconds:02}"


def _parts(tokens: list[_Token]) -> dict[int, str]:
    """Return what each code of a date format shows, by position. `m` may be month or minute."""
    found = [(at, code[0]) for at, (code, _) in enumerate(tokens) if code and code[0] in "ymdhs"]
    letters = "".join(letter for _, letter in found)
    minutes = {match.start() for match in re.finditer("(?<=h)m|m(?=s)", letters)}
    return {at: "minute" if n in minutes else letter for n, (at, letter) in enumerate(found)}
