"""Splits a wording into tokens. A date in figures becomes the same tokens as one in words."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from records.format.sorting import fold
from records.format.worded_dates.calendars import LAST_REPUBLICAN_YEAR, roman
from records.format.worded_dates.lexicon import (
    BEGINNINGS,
    PHRASES,
    PRESUMED,
    REPUBLICAN,
    Kind,
    look_up,
)


class Token(NamedTuple):
    """A word, phrase, number or sign. `text` is as written, with the full stop that follows it."""

    kind: Kind
    text: str
    value: str = ""


_LETTER = r"[^\W\d_¹²³⁴¼½¾]"
_TWO = r"(?:\d\d?|xx|uu|\?\?)"
_YEAR = r"(?:\d{3,4}(?![\dxu?])|\d{4}(?!\d)|\d\d(?:\d[xu?]|xx|uu|\?\?))"
_ZONE = r"(?::? ?(?:z|utc|gmt)\b| ?[+-][01]\d:?(?:00|30|45)(?![-./]?\d))?"
# The first that matches wins. `_figures` splits the dates among them.
_SHAPES = {
    "time": rf"(?:(?<=\d)t|\b)[012]?\d:[0-5]\d(?::\d\d(?:\.\d+)?)?{_ZONE}(?: ?(?:uhr|[ap]\.?m)\b)?"
    rf"|(?<=\d)t\d{{4,6}}{_ZONE}|\d\d?(?:\.\d\d)? ?(?:uhr(?: früh)?|heures|[ap]m)\b|\d\d?h\d\d\b",
    "ymd": rf"\d{{4}}(?P<s1>[./-]){_TWO}(?P=s1){_TWO}(?!\d|\.\d|\. ?\d{{4}})"
    r"|[12]\d{7}(?!\d)|\d{4}\.\d\d(?!\d|\.\d)"
    r"|\d{4}-(?:0\d|1[012])(?=/\d{4})|(?<=-\d\d/)\d{4}-(?:0\d|1[012])(?!\d)",
    "dmy": rf"{_TWO} ?(?P<s2>[./]) ?{_TWO} ?(?P=s2) ?{_YEAR}|\d\d?-\d\d?-\d{{4}}(?!\d)",
    "my": r"\d\d?[./]\d{4}(?!\d)",
    "numbered_month": r"(?:[789]|10|vii|viii|ix|x)[. ]?b(?:re|ris|er|r)\b",
    "dm": r"\d\d?\. ?\d\d?\.(?! ?(?:jh|jahrh))|\d\d?\.\d\d?(?= ?-)",
    "masked": r"(?:1\d|20)(?:(?P<s3>[-.?*xu_])(?P=s3)(?!\.)|\.{3,}|\d[-.?*xu_])(?![\da-z])(?! \d)",
    "no_year": r"(?:uuuu|xxxx|\?{4}|9999|0000)(?!\w)",
    "decade": r"(?:\d\d)?\d0(?:'?s|-?er(?:[- ]?jahren?)?)\b|'\d0(?!\d)",
    "ordinal": r"\d\d?(?:st|nd|rd|th|[ .]?(?:er|[eè]re|[eè]me|s?te[nrs]?)|\.?r|re"
    r"|[mtd]?[oa]|e|d)\b",
    "number": r"\d+",
    "raised": r"[¹²³⁴][/⁄][²³⁴₂₃₄]|[¹²¼¾]",
    "roman_year": r"(?-i:M(?:[. ]{1,2}[DC]+)+(?:[. ]{0,2}[LXVI]+)*)\b",
    "word": rf"{_LETTER}+",
    "dash": r"-+|\.{3,}|(?<=[-/])\.\.|\.\.(?=[/\d])",
    "limit": r"[<>](?= ?\d)",
    "blank": r"""[\s.°"“”„«»©]|'(?!\d)""",
    "sign": r"'\d+|.",
}
_TOKEN = re.compile("|".join(f"(?P<{name}>{shape})" for name, shape in _SHAPES.items()), re.I)
_OTHER_DIGITS = re.compile(r"[^\D0-9]+")
_NEXT_WORD = re.compile(rf"[ .'-]{{1,3}}({_LETTER}+)")
_SMALL_ROMAN = re.compile(r"([IVX]+|[ivx]+j?)(e|es|eme|er|o|th)?")
_SPELLING = str.maketrans(
    {**dict.fromkeys("‐‑‒–—―−", "-"), **dict.fromkeys("’‘`´", "'"), "…": "...", "\u00ad": ""}
)
_SIGNS = {
    ",": Kind.COMMA, ":": Kind.COMMA, ";": Kind.SEMICOLON, "|": Kind.SEMICOLON, "/": Kind.SLASH,
    "&": Kind.AND, "+": Kind.AND, "?": Kind.QUERY, "~": Kind.ROUGH, "±": Kind.ROUGH,
    **dict.fromkeys("()[]", Kind.BRACKET),
}  # fmt: skip
_NUMBERED_MONTHS = {"7": 9, "vii": 9, "8": 10, "viii": 10, "9": 11, "ix": 11, "10": 12, "x": 12}
_PREFIXES = ("mid", "mi", "early", "late", "pre", "post", "ante")


def tokenise(text: str) -> list[Token]:
    """Return the tokens of a wording. What is not known becomes a token too."""
    text = " ".join(unicodedata.normalize("NFC", text).translate(_SPELLING).split())
    if foreign := _OTHER_DIGITS.search(text):
        return [Token(Kind.REFUSED, foreign[0])]
    tokens: list[Token] = []
    at = 0
    while match := _TOKEN.match(text, at):
        shape, at = match.lastgroup, match.end()
        if shape == "word":
            key, at = _longest_phrase(text, match)
            written = text[match.start() : at + (text[at : at + 1] in (".", "°"))]
            tokens.append(_word(key, written))
        elif shape and shape != "blank":
            tokens += _figures(shape, match[0])
    return _in_context(tokens)


def kinds(tokens: Sequence[Token]) -> str:
    """Return the tokens as one character each, for a pattern to match."""
    return "".join([token.kind for token in tokens])


def _longest_phrase(text: str, word: re.Match[str]) -> tuple[str, int]:
    key, end = found = fold(word[0]), word.end()
    while key in BEGINNINGS and (following := _NEXT_WORD.match(text, end)):
        key, end = f"{key} {fold(following[1])}", following.end()
        if key in PHRASES:
            found = key, end
    return found


def _word(key: str, written: str) -> Token:
    kind, value = look_up(key)
    if written.lower().startswith("dès"):
        return Token(Kind.AFTER, written)
    if written.rstrip(".") == "SS":
        return Token(Kind.SEASON, written)
    if kind is Kind.UNKNOWN:
        numeral = _SMALL_ROMAN.match(written)
        if numeral and _SMALL_ROMAN.fullmatch(numeral[1] + key[len(numeral[1]) :]):
            if number := roman(numeral[1].lower()):
                return Token(Kind.ROMAN, written, str(number))
        elif len(key) > 2 and roman(key) >= (1100 if key[0] == "m" else 700):
            return Token(Kind.YEAR, written, f"{roman(key):04}")
    return Token(kind, written, value)


def _figures(shape: str, text: str) -> Iterator[Token]:
    plain = fold(text)
    digits = "".join(re.findall("[0-9]", plain))
    match shape:
        case "ymd" | "dmy" | "my" | "dm":
            compact = (plain[:4], plain[4:6], plain[6:]) if plain.isdigit() else None
            parts = compact or re.findall(r"[^ ./-]+", plain)
            for role, part in zip(shape, parts, strict=False):
                kind = {"y": Kind.YEAR, "m": Kind.MONTH, "d": Kind.NUMBER}[role]
                value = re.sub("[x?]", "u", part) if part.strip("0") else "uu"
                yield Token(kind, text, value.zfill(4) if role == "y" else value)
        case "numbered_month":
            yield Token(Kind.MONTH, text, str(_NUMBERED_MONTHS[plain.split("b")[0].strip(". ")]))
        case "masked":
            yield Token(Kind.YEAR, text, digits.ljust(4, "u"))
        case "no_year":
            yield Token(Kind.UNDATED, text)
        case "decade":
            yield Token(Kind.DECADE, text, digits[:-1])
        case "ordinal" | "number" if len(digits) <= 2:
            yield Token(Kind.NUMBER, text, digits)
        case "number" if len(digits) <= 4:
            yield Token(Kind.YEAR, text, digits.zfill(4))
        case "raised":
            yield Token(Kind.NUMBER, text, digits[0])
            yield Token(Kind.FRACTION, text, digits[1:] or "2")
        case "roman_year" if year := roman(re.sub("[. ]", "", plain)):
            yield Token(Kind.YEAR, text, f"{year:04}")
        case "time":
            yield Token(Kind.FILLER, text)
        case "dash":
            yield Token(Kind.TO, text)
        case "limit":
            yield Token(Kind(text), text, PRESUMED)
        case _:
            yield Token(_SIGNS.get(text, Kind.REFUSED), text)


def _in_context(tokens: list[Token]) -> list[Token]:
    """Settle the words whose meaning depends on their neighbours."""
    edge = Token(Kind.SEMICOLON, "")
    found: list[Token] = []
    for token, after in zip(tokens, [*tokens[1:], edge], strict=False):
        before = found[-1] if found else edge
        word, kind, value = fold(token.text).rstrip("."), token.kind, token.value
        if before.kind is Kind.REPUBLIC and kind in "nr":
            is_known = value.isdigit() and 1 <= int(value) <= LAST_REPUBLICAN_YEAR
            kind = Kind.YEAR if is_known else Kind.OTHER_CALENDAR
            token, value = (
                token._replace(text=f"{found.pop().text} {token.text}"),
                REPUBLICAN + value,
            )
        elif word in ("+", "an", "on") and found and after.kind in ";,k":
            kind = Kind.AFTER  # `von 1920 an`
        elif kind is Kind.REPUBLIC and after.kind not in "nr":
            kind = Kind.FILLER
        elif word == "c":
            kind = Kind.CENTURY if before.kind in "nr" else Kind.ROUGH
        elif word == "in" and before.kind in "rC" and after.kind not in "xYnM":
            kind, value = Kind.PART, "early"
        elif word in ("third", "terzo", "quarto") and before.kind in "nr":
            kind = Kind.FRACTION
        elif word == "des" and after.kind is Kind.YEAR:
            kind = Kind.AFTER  # `dès`, typed without its accent
        elif word == "e" and before.kind in "nr" and after.kind in "Cs":
            continue
        elif word == "ad" and not (found and after.kind in "YnrM_N"):
            kind = Kind.CHRISTIAN_ERA
        elif word == "-" and _is_within_a_word(before, after):
            continue
        found.append(Token(kind, token.text, value))
    return found


def _is_within_a_word(before: Token, after: Token) -> bool:
    """Return whether a hyphen is that of `mid-1920s`, `19th-century` or `1920er- und 1930er`."""
    if before.text.lower() in _PREFIXES:
        return after.kind not in "P-"
    is_decade = before.kind is Kind.DECADE and after.kind in "&-"
    return is_decade or (before.kind in "nr" and after.kind is Kind.CENTURY and len(after.text) > 4)
