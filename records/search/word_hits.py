"""The hits of one word of a query: with its other forms, and with points for where it stands."""

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

import numpy as np
from django.utils.translation import gettext

from records.search.engines import Phrase
from records.search.indexes import CUSTODY, HEADINGS, PERSON, PLAIN, TITLE
from records.search.language import lexicon
from records.search.language.compounds import compounds
from records.search.language.inflection import german_forms, inflected_forms
from records.search.postings import Postings
from records.search.query import FaultyQuery, Words
from records.search.tables import Mask, Rows
from records.search.word_list import word_list
from records.search.words import words_of

_SHORTEST_STEM = 3
_MOST_JOINED = 3  # words with hyphens between them that are still inflected
_FIRST_IDEOGRAPH = "\u2e80"

Spelling = tuple[str, ...]  # folded words that stand together


class Form(NamedTuple):
    """Another form that a word of the query has found, with the number of one of its records."""

    words: Spelling
    hits: int
    example: int


class SoughtWord(NamedTuple):
    """What became of one word of a query: how many records it finds alone, and by which forms."""

    index_name: str
    part: Words
    hits: int
    forms: tuple[Form, ...] = ()


class WordHits(NamedTuple):
    """The records that have a word. The other masks are parts of `anywhere`."""

    anywhere: Mask
    in_title: Mask
    in_headings: Mask
    as_typed: Mask  # where the best of these places has the very word
    sought: SoughtWord


def plain_hits(postings: Postings, part: Words, with_compounds: bool = True) -> WordHits:
    """Return the hits of a plain word, in the records' own text and in the titles above them."""
    units, words = postings.units, tuple(words_of(part.text))
    exact, title, headings = (
        postings.mask(Phrase(columns, words, part.truncated))
        for columns in (PLAIN, TITLE, HEADINGS)
    )
    anywhere, in_title, in_headings = exact.copy(), title.copy(), headings.copy()
    spellings = _longer_words(part)
    if part.is_plain and not spellings:
        is_name = _is_name(postings.rows([Phrase((PERSON,), words)])[0], np.flatnonzero(title))
        spellings = _other_forms(postings, words, is_name, with_compounds)
    found = {
        spelling: rows
        for spelling, rows in zip(spellings, _rows(postings, PLAIN, spellings), strict=True)
        if len(rows)
    }
    forms: dict[Form, int] = {}  # with the number of titles that have each
    places = (_rows(postings, columns, list(found)) for columns in (TITLE, HEADINGS, (PERSON,)))
    for (spelling, rows), titles, named, persons in zip(found.items(), *places, strict=True):
        if part.is_plain and len(persons):
            # Names are not stemmed: Koch does not find Anna Kocher.
            if _is_name(persons, titles):
                continue
            rows, titles, named = (np.setdiff1d(each, persons) for each in (rows, titles, named))
        if len(rows):
            anywhere[rows] = in_title[titles] = in_headings[named] = True
            forms[Form(spelling, len(rows), int(units.numbers[rows.min()]))] = len(titles)
    as_typed = title | (~in_title & (headings | (~in_headings & exact)))
    # What stands above a fonds is an archive or a department, whose name would match everything.
    anywhere |= units.with_descendants(in_title & (units.fonds != 0)) & postings.visible
    commonest = sorted(forms, key=lambda form: (-forms[form], -form.hits, form.words))
    sought = SoughtWord("", part, int(np.count_nonzero(anywhere)), tuple(commonest))
    return WordHits(anywhere, in_title & anywhere, in_headings & anywhere, as_typed, sought)


def index_hits(postings: Postings, index: str, part: Words) -> WordHits:
    """Return the hits of a word in a named index, which takes it as it is."""
    words, longer = tuple(words_of(part.text)), _longer_words(part) if part.open_start else []

    def within(columns: tuple[str, ...]) -> Mask:
        others = (Phrase(columns, spelling) for spelling in longer)
        return postings.mask(Phrase(columns, words, part.truncated), *others)

    found = within((index, *CUSTODY) if index == "WRD" else (index,))
    in_title, in_headings = (
        within(columns) & found if index == "WRD" else postings.units.nothing()
        for columns in (TITLE, HEADINGS)
    )
    forms = tuple(Form(spelling, 0, 0) for spelling in longer)
    sought = SoughtWord(index, part, int(np.count_nonzero(found)), forms)
    return WordHits(found, in_title, in_headings, found, sought)


def _rows(
    postings: Postings, columns: tuple[str, ...], spellings: Sequence[Spelling]
) -> list[Rows]:
    return postings.rows([Phrase(columns, spelling) for spelling in spellings])


def _is_name(persons: Rows, titles: Rows) -> bool:
    """Return whether a word stands in persons' names at least as often as in other titles."""
    return len(persons) > 0 and len(persons) >= len(np.setdiff1d(titles, persons))


def _longer_words(part: Words) -> list[Spelling]:
    """Return the words for `*stimmrecht`. Chinese and Japanese, without spaces, are read so too."""
    word, *others = words_of(part.text)
    is_unspaced = part.is_plain and not others and min(word) >= _FIRST_IDEOGRAPH
    if not (part.open_start or is_unspaced):
        return []
    if len(word) < _SHORTEST_STEM and not is_unspaced:
        raise FaultyQuery(gettext("Put at least three letters after “*”, as in *recht."))
    return [
        (longer,)
        for longer in word_list().containing([word])
        if longer != word and (part.truncated or is_unspaced or longer.endswith(word))
    ]


def _other_forms(
    postings: Postings, words: Spelling, is_name: bool, with_compounds: bool
) -> list[Spelling]:
    """Return the spellings to try beside the one typed. Some may find nothing."""
    if len(words) > _MOST_JOINED or not all(word.isalpha() for word in words):
        return []
    known = word_list()
    if len(words) > 1:
        # procès-verbal finds procès-verbaux, and Frauen-Stimmrecht Frauenstimmrecht.
        each = [
            {word} if is_name else inflected_forms(word) & known.words | {word} for word in words
        ]
        return sorted({*product(*each), ("".join(words),)} - {words})
    (word,) = words
    if len(word) < _SHORTEST_STEM or word in lexicon.SMALL_WORDS:
        return []
    forms = ({f"{word}s"} if is_name else set(inflected_forms(word))) & known.words
    # Other words of three letters are parts of longer ones by chance, as Mai is of Mailand.
    if with_compounds and (len(word) > _SHORTEST_STEM or word in lexicon.PARTS):
        parts = {word, f"{word}s", *(() if is_name else german_forms(word))}
        candidates = known.containing(parts)
        forms.update(compounds(parts, candidates, known.words, postings.existing, not is_name))
    return [(form,) for form in sorted(forms - {word})]
