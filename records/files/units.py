"""Helpers that make a HAN record of a unit in a finding aid or a row in a table."""

import hashlib
import re
from collections.abc import Iterable, Mapping
from functools import cache
from typing import NamedTuple

import pycountry

from records.files.reading import UnreadableFile
from records.format import codes, levels
from records.format.description import Field, Subfield, format_number, parse_number
from records.format.excerpts import excerpt
from records.format.fixed import BLANK, POSITIONS, entered_today, format_of_leader, overwritten
from records.format.levels import Level
from records.format.paths import joined_path
from records.format.sorting import fold
from records.format.worded_dates import WordedDate
from records.format.wording import LANGUAGES, Label, Message, gettext_noop

_OTHER_LEVEL_WORDS = {
    "fonds": "collection recordgrp nachlass sammlung archiv collezione",
    "subfonds": "subgrp subfondo",
    "series": "reihe",
    "subseries": "unterserie",
    "file": "akte akten mappe folder",
    "subfile": "partiededossier",
    "item": "document documento einzelstuck stuck",
}
_LIFE_DATES = re.compile(
    r"(.+?)(?:, (\d{3,4}\??[-–](?:\d{3,4}\??)?)| \(([^()]*\d{3}[^()]*)\))\.?", re.S
)

# What a record says where its file has nothing for a mandatory subfield.
NO_TITLE = Label("[Ohne Titel]", "[Sans titre]", "[Senza titolo]", "[No title]")
NO_SHELFMARK = Label("[ohne Signatur]", "[sans cote]", "[senza segnatura]", "[no shelfmark]")
SUPPLIED = frozenset(each.text(code) for each in (NO_TITLE, NO_SHELFMARK) for code in LANGUAGES)

_BAD_PARENT = gettext_noop("The option parent takes a system number, not “%(text)s”.")


class Holding(NamedTuple):
    """Where a unit is kept (852 $a, $b, $c). A file states it once for all that lies below."""

    country: str = ""
    archive: str = ""
    location: str = ""

    def within(self, above: "Holding") -> "Holding":
        """Return this holding with its gaps filled from `above`, unless that is another archive."""
        if self.archive and above.archive and self.archive != above.archive:
            return self
        return Holding(*(own or theirs for own, theirs in zip(self, above, strict=True)))

    def located(self) -> "Holding":
        """Return this holding with the archive's name for a missing location, which 852 needs."""
        return self._replace(location=self.location or self.archive)


def word_key(text: str) -> str:
    """Return the folded letters and digits by which a heading or a term is recognised."""
    return "".join(filter(str.isalnum, fold(text)))


def filled(tag: str, indicators: str, *subfields: Subfield) -> Field:
    """Return a field with those of the subfields that have text."""
    return Field(tag, indicators, tuple([each for each in subfields if each[1]]))


def digest(*texts: str) -> str:
    """Return a short hash of the texts that is the same in every run."""
    return hashlib.sha256("\x1f".join(texts).encode(errors="replace")).hexdigest()[:16]


def name_and_dates(text: str) -> tuple[str, str]:
    """Split `Muster, Anna (1889-1974)` into the $a and $d of a person."""
    match = _LIFE_DATES.fullmatch(text) if len(text) < 500 else None
    return (match[1], match[2] or match[3]) if match else (text, "")


@cache
def _levels_by_word() -> dict[str, Level]:
    found = {}
    for level in levels.LEVELS:
        label = level.label
        words = [level.name, label.de, label.fr, label.it, label.en, *level.terms]
        words += _OTHER_LEVEL_WORDS.get(level.name, "").split()
        found.update(dict.fromkeys(map(word_key, words), level))
    return found


def level_named(text: str) -> Level | None:
    """Return the level that a term, or its name in any language, stands for."""
    return _levels_by_word().get(word_key(text))


def level_below(parent: Level | None, has_children: bool) -> Level:
    """Return the level for a unit that states none."""
    if parent is None or parent.rank < levels.FONDS.rank:
        return levels.FONDS if has_children else levels.FILE
    if parent.rank >= levels.FILE.rank:
        lower = levels.LEVELS[min(parent.rank + 1, levels.ITEM.rank - 1)]
        return lower if has_children and parent is not levels.ITEM else levels.ITEM
    if not has_children:
        return levels.FILE
    if parent is levels.BY_NAME["subsubseries"]:
        return parent
    return levels.BY_NAME["series" if parent.rank < levels.BY_NAME["series"].rank else "subseries"]


def language_code(word: str) -> str:
    """Return the MARC code for a language's name or any of its ISO codes, or an empty string."""
    key = word_key(word)
    if key in codes.LANGUAGES or not key:
        return key
    language = pycountry.languages.get(**{"alpha_2" if len(key) == 2 else "alpha_3": key})
    code = str(getattr(language, "bibliographic", language.alpha_3)) if language else ""
    if code in codes.LANGUAGES:
        return code
    names = _languages_by_name()
    return names.get(key) or names.get(f"{key}isch", "")  # `Latein`


@cache
def _languages_by_name() -> dict[str, str]:
    return {
        word_key(codes.language_name(code, language)): code
        for code in sorted(codes.LANGUAGES)
        for language in LANGUAGES
    }


def control_fields(level: Level | None, date: WordedDate | None, language: str = "") -> list[Field]:
    """Return FMT, leader and 008, with nothing in them that the file does not say."""
    leader = overwritten(BLANK["LDR"], 6, "tm" if level is levels.ITEM else "pc")
    fixed = overwritten(BLANK["008"], 0, entered_today())
    if date:
        fixed = overwritten(fixed, POSITIONS["date-type"].start, date.fixed)
    if language:
        fixed = POSITIONS["language"].write(fixed, language)
    values = {"FMT": format_of_leader(leader), "LDR": leader, "008": fixed}
    return [Field.control(tag, value) for tag, value in values.items()]


def sort_date_fields(dates: Iterable[WordedDate]) -> list[Field]:
    """Return a 593 for each different date."""
    return [filled("593", "  ", ("a", text)) for text in dict.fromkeys(d.text for d in dates)]


def path_of(titles: Iterable[tuple[Level | None, str]]) -> str:
    """Return the 490 $a for a unit below these, the highest first: titles from the fonds down."""
    return joined_path([(level.name if level else "", title) for level, title in titles])


def chosen_parent(options: Mapping[str, str]) -> str:
    """Return the $w of the stored record below which the user wants the file's top units."""
    text = options.get("parent", "").strip()
    number = parse_number(text)
    if text and not number:
        raise UnreadableFile(Message(_BAD_PARENT, {"text": excerpt(text)}))
    return format_number(number) if number else ""
