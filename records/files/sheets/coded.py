"""Accessors for the columns that are more than one subfield: dates, languages, parent, codes."""

import re
from collections.abc import Sequence
from datetime import date, timedelta

from records.files.sheets.accessors import Subfields
from records.files.units import filled, language_code, level_named
from records.format import facts, sort_dates
from records.format.conventions import conventions
from records.format.description import Description, Field, format_number, parse_number
from records.format.fixed import POSITIONS, format_of_leader
from records.format.worded_dates import WordedDate, overall, read_dates, read_worded_date

_DAY = re.compile(
    r"(?:(?P<d>\d\d?)(?P<s>[./-]) ?(?P<m>\d\d?)(?P=s) ?(?P<y>\d{4})"
    r"|(?P<Y>\d{4})(?P<S>[./-])(?P<M>\d\d?)(?P=S)(?P<D>\d\d?))(?:[ T]00:00(?::00)?Z?)?",
    re.ASCII,
)
_SLASHED = re.compile(r"\b(\d\d?)/(\d\d?)/(\d{4})\b", re.ASCII)
# The subfield of 906 and 907 follows from the way its terms begin.
_ASPECTS = {"CM": "c", "PM": "d", "SR": "e", "MF": "f", "CF": "g", "MP": "h", "VM": "i", "MM": "j"}
_SERIALS = ("Schriftenreihe", "Zeitung", "Zeitschrift")

_NOTE = Subfields("500 a", repeat=True, shares=False)
_LANGUAGE_NOTE = Subfields("546 a", repeat=True, shares=False)
_LANGUAGE_CODES = Subfields("041 a", repeat=True)
_WORDING = Subfields("260 c", "264 c")
_SORT_FORMS = Subfields("593 a", repeat=True, shares=False)


def one_day(text: str) -> str:
    """Return a day in figures as `31.12.1999`, however a program spelt it. Other text stays."""
    match = _DAY.fullmatch(text)
    if not match:
        return text
    day, month, year = (int(match[part] or match[part.upper()]) for part in "dmy")
    return f"{day:02}.{month:02}.{year:04}" if month <= 12 else text


def slashed_dates(text: str) -> list[tuple[int, int]]:
    """Return the first two numbers of each date such as `01/02/1999`."""
    return [(int(first), int(second)) for first, second, _ in _SLASHED.findall(text)]


def serial_day(text: str) -> str:
    """Return the day that a spreadsheet counts as this number, if it is too large for a year."""
    if not re.fullmatch(r"([1-6][0-9]{4}|2[2-9][0-9]{2}|[3-9][0-9]{3}(?<!9999))(\.0+)?", text):
        return ""
    return f"{date(1899, 12, 30) + timedelta(int(float(text))):%d.%m.%Y}"


def day_first(text: str) -> str:
    return _SLASHED.sub(r"\2/\1/\3", text)


def sort_form(text: str) -> str:
    worded = read_worded_date(text)
    return worded.text if worded else text


def date_range(ends: Sequence[str]) -> str:
    """Return a first and a last date as one wording. Either may be empty, and both the same."""
    # Whether `01/02/1950` has the day first is not yet settled.
    texts = list(dict.fromkeys(text if "/" in text else one_day(text) for text in ends if text))
    return ("-" if all(re.fullmatch(r"[0-9./]+", text) for text in texts) else " - ").join(texts)


def sort_forms(wording: str) -> list[str]:
    """Return the sort form of each date that a wording gives."""
    return list(dict.fromkeys(each.text for each in read_dates(wording).dates))


def level_term(text: str) -> str:
    level = level_named(text)
    return level.terms[0] if level else text


def nine_digits(text: str) -> str:
    number = parse_number(text)
    return format_number(number) if number else text


def _overall(texts: Sequence[str]) -> WordedDate | None:
    return overall([date for text in texts for date in read_dates(text).dates])


class SortDates:
    """The sort dates, in 593 or 046. The years in 008 follow, unless they were set to others."""

    def read(self, description: Description) -> list[str]:
        return facts.sort_dates(description)

    def write(self, description: Description, values: Sequence[str]) -> Description:
        if list(values) == self.read(description) and sort_dates.has_years(description):
            return description  # and keeps what the wording told of a presumed period
        before, after = _overall(self.read(description)), _overall(values)
        if conventions(description.edition).sort_date_tag == "593":
            description = _SORT_FORMS.write(description, values)
        else:
            description = self._coded(description, values)
        is_same_start = before and description.control("008")[7:11] == before.fixed[1:5]
        if sort_dates.has_years(description) and not is_same_start:
            return description
        return sort_dates.with_years(description, after)

    def _coded(self, description: Description, values: Sequence[str]) -> Description:
        new, kept = list(values), []
        for field in description:
            said = self.read(description.with_fields([field])) if field.tag == "046" else []
            if not said or said[0] in new:
                kept.append(field)
                new = [text for text in new if text not in said]
        description = description.with_fields(kept)
        for text in new:
            worded = read_worded_date(text)
            start, end = (worded.span.start, worded.span.end) if worded else (text, "")
            kind = worded.kind if worded else ""
            field = filled("046", "  ", ("a", kind), ("c", start), ("e", end))
            description = description.with_added(field)
        return description


class WordedDates:
    """The date's wording, in 260 or 264 $c. A missing or matching sort date follows it."""

    def read(self, description: Description) -> list[str]:
        return self._accessor(description).read(description)

    def write(self, description: Description, values: Sequence[str]) -> Description:
        changed = self._accessor(description).write(description, values)
        dates = read_dates(values[0]).dates if values else ()
        if dates and not facts.sort_dates(changed):
            changed = sort_dates.with_sort_dates(changed, dates)
        changed = sort_dates.following(changed, description)
        has_followed = facts.sort_dates(changed) != facts.sort_dates(description)
        if has_followed and not sort_dates.has_years(changed):
            return sort_dates.with_years(changed, overall(dates))
        return changed

    def _accessor(self, description: Description) -> Subfields:
        return Subfields("260 c") if description.get("260", "c") else _WORDING


class Languages:
    """The languages, as codes or names: the first in 008, several in 041, other words in 546."""

    def read(self, description: Description) -> list[str]:
        known = [code for code in facts.languages(description) if code != "und"]
        return [", ".join(known)] if known else []

    def write(self, description: Description, values: Sequence[str]) -> Description:
        words = [word.strip() for word in re.split("[,;/|+]", ",".join(values)) if word.strip()]
        found = [language_code(word) for word in words]
        known = list(dict.fromkeys(filter(None, found)))
        description = POSITIONS["language"].set(description, known[0] if known else "und")
        several = len(known) > 1 or description.get("041", "h")
        description = _LANGUAGE_CODES.write(description, known if several else [])
        if all(found):
            return description
        return _LANGUAGE_NOTE.write(description, [*_LANGUAGE_NOTE.read(description), *values])


class ParentLink:
    """The link to the physical parent, shown as its $w."""

    def read(self, description: Description) -> list[str]:
        link = facts.parent_link(description)
        return [format_number(link.target) if link.target else link.field.get("w")] if link else []

    def write(self, description: Description, values: Sequence[str]) -> Description:
        """Set the link. `values` are the $w and the path that leads there, if that is known."""
        link = facts.parent_link(description)
        target, path = [*values, "", ""][:2]
        old = link.field if link else Field("490")
        name = "t" if old.tag == "773" else "a"
        rest = (each for each in old.subfields if each[0] not in (name, "w"))
        new = filled(old.tag, old.indicators, (name, path), *rest, ("w", target))
        if link is None:
            return description.with_added(new) if target else description
        return description.with_fields(
            new if field is old else field for field in description if target or field is not old
        )


class FixedCode:
    """The code in FMT, or at a position of leader or 008. What is no code is kept in a note."""

    def __init__(self, key: str) -> None:
        self.key = key

    def read(self, description: Description) -> list[str]:
        is_format = self.key == "FMT"
        return [description.control("FMT") if is_format else POSITIONS[self.key].of(description)]

    def write(self, description: Description, values: Sequence[str]) -> Description:
        text = " ".join(values)
        if self.key == "FMT":
            return _with_format(description, text.upper())
        position = POSITIONS[self.key]
        if len(text.lower()) > position.end - position.start:
            return _NOTE.write(description, [*_NOTE.read(description), f"{position.name}: {text}"])
        description = position.set(description, text.lower())
        return _with_format(description, format_of_leader(description.control("LDR")))


def _with_format(description: Description, code: str) -> Description:
    if not code:
        return description
    if format_of_leader(description.control("LDR")) != code:
        kind = {"BK": "t", "MX": "p", "VM": "k", "MP": "e", "MU": "d", "CF": "m"}.get(code)
        if kind and POSITIONS["kind"].of(description) in "pt":
            description = POSITIONS["kind"].set(description, kind)
    others = description.with_fields(field for field in description if field.tag != "FMT")
    return others.with_added(Field.control("FMT", code))


class Aspects:
    """The terms of 906 or 907, each in the subfield that its first word calls for."""

    def __init__(self, tag: str) -> None:
        self.tag = tag

    def read(self, description: Description) -> list[str]:
        return [text for field in description.all(self.tag) for _, text in field.subfields]

    def write(self, description: Description, values: Sequence[str]) -> Description:
        description = description.with_fields(f for f in description if f.tag != self.tag)
        for term in values:
            code = "b" if term.startswith(_SERIALS) else _ASPECTS.get(term.partition(" ")[0], "a")
            description = description.with_added(Field(self.tag, "  ", ((code, term),)))
        return description
