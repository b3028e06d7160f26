"""Parses a date as a cataloguer words it, such as `15. Jan. [17]89` or `XVIIe siècle`.

It gives a result only where it understands every number: a wrong date is worse than none.
"""

import re
from typing import Literal, NamedTuple

from records.format.dates import DateSpan, parse_span
from records.format.sorting import fold
from records.format.wording import Message
from records.format.wording import gettext_noop as _

DateType = Literal["s", "m", "q"]


class WordedDate(NamedTuple):
    """A date that was read from words: its sort form, and its code for 008/06.

    `kind` is `s` for a single year, `m` for several, and `q` for a presumed period.
    """

    span: DateSpan
    kind: DateType

    @property
    def text(self) -> str:
        """The date as 593 $a has it."""
        return self.span.text

    @property
    def fixed(self) -> str:
        """The date as 008/06-14 has it."""
        end = "" if self.kind == "s" else (self.span.end or self.span.start)[:4]
        return f"{self.kind}{self.span.start[:4]}{end:4}"


class DateReading(NamedTuple):
    """What a wording says: its dates, or why it gives none, or that there is no date to give."""

    dates: tuple[WordedDate, ...] = ()
    problem: Message | None = None
    is_undated: bool = False


def read_dates(text: str) -> DateReading:
    """Return the dates that the text gives, such as two for `1900-1910 und 1925`."""
    if date := read_worded_date(text):
        return DateReading((date,))
    if re.sub(r"\W", "", fold(text)) in ("", "sd", "od", "oj", "nd", "undatiert", "undated"):
        return DateReading(is_undated=True)
    return DateReading(problem=Message(_("It names no year."), {}))


class _Date(NamedTuple):
    year: str = ""
    month: str = ""
    day: str = ""

    @property
    def text(self) -> str:
        return ".".join(part for part in self if part)


# German, French, Italian, English and Latin, without accents. `7bre` is September, and so on.
_MONTH_WORDS = (
    r"[ji]an(v|vier|uar|uary|uari[io]|uarius|uarij|ner)?|genn?|gennaio",
    r"feb(r|ruar|ruary|ruari[io]|ruarius|ruarij|b|braio)?|fevr?|fevrier|horn(ung)?",
    r"mar(z|zo|s|ch|t|ti[io]|tius|tij)?|maerz|mrz",
    r"apr(il|ile|ilis|ili)?|avr(il)?",
    r"ma[iy]|ma[ij][io]|ma[ij]us|maij|magg?|maggio",
    r"[ji]un(e|i|y|i[io]|ius|ij)?|juin|giu(gno)?",
    r"[ji]ul(i|y|i[io]|ius|ij)?|juill?|juillet|lug(l|lio)?",
    r"aug(ust|usti|usto|ustus)?|aous?t|ago(sto)?",
    r"sept?|septemb(er|re|ris|ri)?|sett?|settembre|(7|vii)b(re|ris|er|r)",
    r"o[ck]t(ob|ober|obre|obris|obri)?|ott(obre)?|(8|viii)b(re|ris|er|r)",
    r"nov(emb|ember|embre|embris|embri)?|(9|ix)b(re|ris|er|r)",
    r"de[cz](emb|ember|embre|embris|embri)?|dic(embre)?|(10|x)b(re|ris|er|r)",
)
_MONTHS = [re.compile(words) for words in _MONTH_WORDS]
_ROMAN = re.compile(r"m{0,2}(cm|cd|d?c{0,4})(xc|xl|l?x{0,4})(ix|iv|v?i{0,4})")
_ROMAN_VALUES = {"i": 1, "v": 5, "x": 10, "l": 50, "c": 100, "d": 500, "m": 1000}

_CENTURY = re.compile(r"\b(jh|jhd?t?|jahrhunderts?|siecles?|sec|secol[oi]|centur(y|ies)|saec\w*)\b")
_SHORT_CENTURY = re.compile(r"^s\.? (?=[ivx]+\b)|(?<=[ivx\d]e) s\b\.?")
_DECADE = re.compile(r"(?:(?:annees|anni) (\d{3})0|(\d{3})0(?:er(?: jahre)?|'?s))")
_OPEN_DIGITS = re.compile(r"(\d\d)(\d|[-.?*xu_])[-.?*xu_]\??")
_ROUGH = re.compile(r"\b(um|ca|circa|etwa|gegen|vers|env|verso|about|around|wohl)\b|\?")
_BETWEEN = re.compile(r"\b(zwischen|entre|tra|fra|between|inter)\b")
# These leave one end open or change the calendar, so no sort date follows from them.
_UNBOUNDED = re.compile(
    r"\b(vor|nach|ab|seit|avant|apres|depuis|des(?= \d{4})|prima(?! meta)|dopo|before|after|since"
    r"|ante|post|ff|v\.? ?chr|av\.? ?j|a\. ?c|b\.? ?ce?|kal\w*|id(us|ibus)?|non(as|is)?|pridie)\b"
)
_TO = re.compile(
    r"\s*(?:-|\b(?:bis|au|al|to|until|und|et|and|ad)\b|(?<=[\de.]) [ae] (?=[\divx]))\s*"
)
_WORD = re.compile(r"\d+b[a-z]+|\d+|[a-z]+")
_NUMERIC = re.compile(r"\d ?[./] ?\d")
_ORDINAL = re.compile(r"\b(\d+)(?:st|nd|rd|th|er|ere|re|eme|e|o|a|ten?|sten?)\b")
_ROMAN_ORDINAL = re.compile(r"\b([ivx]+)(?:eme|e|o)\b")
_PARTS_OF_CENTURY = (
    (r"(1\.?|erste\w?|premiere|prima|first) (ha?e?lfte|half|moitie|meta|h\b)", 0, 50),
    (r"(2\.?|zweite\w?|seconde|deuxieme|seconda|second) (ha?e?lfte|half|moitie|meta|h\b)", 50, 99),
    *(
        (rf"({n}\.?|{words}) (viertel|quart|quarto|quarter)\b", (n - 1) * 25, min(n * 25, 99))
        for n, words in enumerate(
            (r"erstes|premier|primo|first", r"zweites|deuxieme|secondo|second",
             r"drittes|troisieme|terzo|third", r"letztes|dernier|ultimo|last"), 1)
    ),
    *((rf"{n}\.? (drittel|tiers|terzo|third)\b", (n - 1) * 33, n * 33) for n in (1, 2, 3)),
    (r"\b(anfang|beginn|fruhes|debut|inizio|early)\b", 0, 25),
    (r"\b(mitte|milieu|meta|mid)\b", 40, 60),
    (r"\b(ende|spates|fine?|late)\b", 75, 99),
)  # fmt: skip
_LONGEST = 200


def read_worded_date(text: str) -> WordedDate | None:
    """Return the date that the text gives, or None. Numeric dates are read day first."""
    if len(text) > _LONGEST:
        return None
    if span := parse_span(text):
        return None if span.start.startswith("u") else _worded(span)
    plain = _plain(text)
    if _UNBOUNDED.search(plain):
        return None
    presumed = bool(_ROUGH.search(plain) or _BETWEEN.search(plain))
    plain = _SHORT_CENTURY.sub(" jh ", plain)
    if _CENTURY.search(plain):
        sort_form, presumed = _centuries(_CENTURY.sub(" ", plain)), True
    elif match := _DECADE.fullmatch(bare := _ROUGH.sub("", plain).strip(" .")):
        sort_form = f"{match[1] or match[2]}u"
    elif match := _OPEN_DIGITS.fullmatch(plain) or _OPEN_DIGITS.fullmatch(bare):
        sort_form = match[1] + (match[2] if match[2].isdigit() else "u") + "u"
    else:
        sort_form = _days(_ORDINAL.sub(r"\1.", plain))
    span = parse_span(sort_form)
    return _worded(span, presumed) if span else None


def _worded(span: DateSpan, presumed: bool = False) -> WordedDate:
    if not span.end or span.start[:4] == span.end[:4]:
        return WordedDate(span, "s")
    return WordedDate(span, "q" if presumed or "u" in span.start[:4] + span.end[:4] else "m")


def _plain(text: str) -> str:
    kept = re.sub(r"[\[\]()°]", "", fold(text))
    return " ".join(re.sub("[‐-―−]", "-", kept).replace("’", "'").split())


def _roman(word: str) -> int:
    """Return the value of a Roman numeral, or 0."""
    if not _ROMAN.fullmatch(word):
        return 0
    values = [_ROMAN_VALUES[letter] for letter in word]
    return sum(-a if a < b else a for a, b in zip(values, [*values[1:], 0], strict=False))


def _centuries(text: str) -> str:
    text = _ORDINAL.sub(r"\1.", _ROMAN_ORDINAL.sub(r"\1", text.replace("mid-", "mid ")))
    ends = [_century(side) for side in _TO.split(text.replace("/", "-"))]
    first, last = ends[0], ends[-1]
    if len(ends) > 2 or first is None or last is None:
        return ""
    return first[0] if first[0] == last[1] else f"{first[0]}-{last[1]}"


def _century(text: str) -> tuple[str, str] | None:
    """Return the first and last year of a century or of a named part of it."""
    years = ("uu", "uu")
    for words, first, last in _PARTS_OF_CENTURY:
        text, found = re.subn(words, " ", text, count=1)
        if found:
            years = (f"{first:02}", f"{last:02}")
            break
    numbers = [
        int(word) if word.isdigit() else _roman(word)
        for word in _WORD.findall(text)
        if word.isdigit() or not word.strip("ivx")
    ]
    if len(numbers) != 1 or not 1 <= numbers[0] <= 21:
        return None
    return f"{numbers[0] - 1:02}{years[0]}", f"{numbers[0] - 1:02}{years[1]}"


def _days(text: str) -> str:
    text = re.sub(r"\b(\d{4})-(\d\d)-(\d\d)\b(?:[ t]\d\d:\d\d(?::\d\d)?)?", r"\1.\2.\3", text)
    text = re.sub(r"\b(\d\d?)-(\d\d?)-(\d{4})\b", r"\1.\2.\3", text)
    text = re.sub(r"(?<![\d/])(\d{4})/(?=\d\d(\d\d)?\b(?!/))", r"\1-", text)
    if years := _list_of_years(text):
        return years
    if match := re.fullmatch(r"\D*(\d\d)(\d\d) ?- ?(\d\d)\D*", text):
        # `1914-18` ends in 1918 and `1920-05` is a month, but `2001-05` may be either.
        if match[2] < match[3] <= "12":
            return ""
        joint = f"-{match[1]}" if match[3] > match[2] else "."
        text = f"{match[1]}{match[2]}{joint}{match[3]}"
    # A hyphen between letters is part of a place name, and joins no dates.
    sides = _TO.split(text)
    dated = [side for side in sides if any(map(_is_part_of_date, _WORD.findall(side)))]
    if not 1 <= len(dated) <= 2 or not sides[0].strip(" .") or not sides[-1].strip(" ."):
        return ""
    end = _date(dated[-1])
    if end is None or not end.year or (end.day and not end.month):
        return ""
    if len(dated) == 1:
        return end.text
    start = _date(dated[0])
    if start is None:
        return ""
    # `3.-5. Mai 1920`: the start takes what it lacks from the end.
    start = _Date(start.year or end.year, start.month or (start.day and end.month), start.day)
    if start.day and not start.month:
        return ""
    return start.text if start == end else f"{start.text}-{end.text}"


def _list_of_years(text: str) -> str:
    """Return the span from the earliest to the latest year of a list like `1920, 1925-1930`."""
    if not re.fullmatch(r"\d{4}( ?- ?\d{4})?( ?[,;+] ?\d{4}( ?- ?\d{4})?)+", text):
        return ""
    years = sorted(set(re.findall(r"\d{4}", text)))
    return years[0] if len(years) == 1 else f"{years[0]}-{years[-1]}"


def _month(word: str) -> int:
    return next((n for n, words in enumerate(_MONTHS, 1) if words.fullmatch(word)), 0)


def _is_part_of_date(word: str) -> bool:
    return word[0].isdigit() or bool(_month(word)) or _is_roman_year(word)


def _is_roman_year(word: str) -> bool:
    return len(word) > 3 and _roman(word) > 1000


def _date(text: str) -> _Date | None:
    """Return the parts of one date that the text has. Other words, such as a place, are skipped."""
    words = _WORD.findall(text)
    numbers: list[str] = []
    months = []
    for at, word in enumerate(words):
        if word.isdigit():
            numbers.append(word)
        elif month := _month(word):
            months.append(str(month))
        elif _is_roman_year(word):
            numbers.append(str(_roman(word)))
        elif word[0].isdigit():
            return None
        elif 1 <= _roman(word) <= 12 and at and words[at - 1].isdigit():
            months.append(str(_roman(word)))
    years = [number for number in numbers if len(number) > 2]
    small = [number for number in numbers if len(number) <= 2]
    if len(years) > 1 or len(months) > 1 or len(small) + len(months) > 2:
        return None
    if years and small and not months and not _NUMERIC.search(text):
        return None
    if months:
        month_and_day = months + small
    elif years and numbers[0] == years[0]:
        month_and_day = small
    elif years or len(small) == 2:
        month_and_day = small[::-1]
    else:
        month_and_day = ["", *small]
    month_text, day = (part and part.zfill(2) for part in [*month_and_day, "", ""][:2])
    return _Date(years[0].zfill(4) if years else "", month_text, day)
