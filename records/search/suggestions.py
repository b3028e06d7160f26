"""What the search box suggests while a reader types: names, fonds and titles."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from records.access import Viewer
from records.format.levels import FILE, LEVELS
from records.format.sorting import without_marks
from records.models import Record
from records.search.browsing import BrowseLine, headings_in, lines_at, lines_from, start_key
from records.search.engines import Phrase
from records.search.indexes import TITLE
from records.search.postings import Postings
from records.search.ranking import by_relevance
from records.search.tables import Mask
from records.search.words import words_of

_SHORTEST, _MOST_WORDS = 2, 12
_NAMES, _FONDS, _TITLES = 4, 3, 5
_HOLDINGS = frozenset(level.name for level in LEVELS if level.rank < FILE.rank)
_LOOKED_AT = 300  # records, from whose names the suggestions are drawn


class Suggestions(NamedTuple):
    """The headings of persons and bodies, and the fonds and other units, that fit a beginning."""

    names: list[BrowseLine]
    fonds: list[Record]
    titles: list[Record]


def suggestions(viewer: Viewer, text: str) -> Suggestions:
    """Return what has the typed words, of which the last may be unfinished."""
    words = words_of(text)
    if len("".join(words)) < _SHORTEST or len(words) > _MOST_WORDS:
        return Suggestions([], [], [])
    postings = Postings(viewer)

    def having_words(columns: tuple[str, ...]) -> Mask:
        return postings.all_of(
            Phrase(columns, (word,), at == len(words)) for at, word in enumerate(words, 1)
        )

    units, titled = postings.units, having_words(TITLE)
    rows = by_relevance(postings, titled, np.zeros(len(units), np.int32))
    is_top = units.fonds[rows] == units.numbers[rows]
    numbers = [*units.numbers[rows[is_top][:_FONDS]], *units.numbers[rows[~is_top][: 4 * _TITLES]]]
    records = viewer.records().in_bulk(map(int, numbers))
    fonds: list[Record] = []
    others: dict[str, Record] = {}
    for record in (records[number] for number in numbers if number in records):
        if record.fonds_id == record.number and record.level in _HOLDINGS:
            fonds.append(record)
        else:
            others.setdefault(record.shown_title, record)
    named = units.numbers[having_words(("WPE",))]
    names = _names(viewer, text, words, named[:: len(named) // _LOOKED_AT + 1].tolist())
    return Suggestions(names, fonds, list(others.values())[:_TITLES])


def _names(viewer: Viewer, text: str, words: list[str], records: list[int]) -> list[BrowseLine]:
    """Return the commonest names that start with the text, or have its words in any order."""
    if not records:
        return []

    def has_words(name: str) -> bool:
        own = words_of(without_marks(name))
        return set(words[:-1]) <= set(own) and any(word.startswith(words[-1]) for word in own)

    headings = headings_in(viewer, "PER", records).values_list("key", "text")
    found = Counter(key for key, name in headings if has_words(name))
    commonest = sorted(found, key=lambda key: (-found[key], key))[: 2 * _NAMES]
    starting = lines_from(viewer, "PER", start_key(text), _NAMES)
    lines = {*lines_at(viewer, "PER", commonest), *(e for e in starting if has_words(e.text))}
    return sorted(lines, key=lambda line: (-line.records, line.key))[:_NAMES]
