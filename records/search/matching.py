"""Evaluating a query tree: which records it finds for a viewer, and how well each matches."""

from collections.abc import Iterable, Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np
from django.db.models import Q
from django.utils.translation import gettext

from records.access import Viewer
from records.format.dates import DateSpan
from records.format.description import LAST_NUMBER, parse_number
from records.format.sorting import filing_form, natural_key, without_marks
from records.models import Record
from records.search import ranking
from records.search.authority_hits import by_gnd_number, by_variant_name
from records.search.engines import Phrase
from records.search.filters import visible_headings
from records.search.indexes import CUSTODY, MARK, NOTE_INDEXES, ROLE_INDEXES, TITLE, WORD_INDEXES
from records.search.models import Heading
from records.search.periods import own_dates
from records.search.plain import is_small_word
from records.search.postings import Postings
from records.search.query import (
    Ambiguous,
    Combination,
    Everything,
    FaultyQuery,
    Query,
    Range,
    SearchTerm,
    Words,
)
from records.search.scholarly import scholarly_hits
from records.search.sql_lists import number_list
from records.search.tables import Integers, Mask
from records.search.typed_dates import Stretch, period, typed_date, with_dates
from records.search.word_hits import SoughtWord, WordHits, index_hits, plain_hits
from records.search.words import heading_key, sought_shelfmark, words_digest, words_of

_SHELFMARK_INDEXES = ("", "WRD", "WLB", "SIG")
_DATE_INDEXES = ("WYR", "WDA")
# A longer query is a pasted title, which the compounds of its words would only slow down.
_MOST_WITH_COMPOUNDS = 8


class Found(NamedTuple):
    """The hits of a query, their points for `ranking`, and what became of each of its words.

    `read_as` is the reading that was chosen for an `Ambiguous` query, if not the literal one.
    """

    hits: Mask
    points: Integers
    words: tuple[SoughtWord, ...] = ()
    read_as: Query | None = None


class Matcher:
    """Evaluates queries for one viewer, on one state of the catalogue.

    Its masks hold only records that the viewer may see.
    """

    def __init__(self, viewer: Viewer) -> None:
        self.postings = Postings(viewer)
        self.units, self._visible = self.postings.units, self.postings.visible

    def match(self, query: Query) -> Found:
        match query:
            case Everything():
                return self._found(self._visible)
            case Range():
                return self._found(self._range(query))
            case SearchTerm():
                return self._term(query)
            case Ambiguous():
                return self._ambiguous(query)
            case Combination("not", (wanted, *unwanted)):
                found = self.match(wanted)
                excluded = reduce(np.logical_or, (self.match(each).hits for each in unwanted))
                return found._replace(hits=found.hits & ~excluded)
            case Combination(operator, operands):
                return reduce(_either if operator == "or" else _both, map(self.match, operands))

    def under_heading(self, index: str, text: str, truncated: bool = False) -> Mask:
        """Return the records under a heading, or under every heading that starts with `text`."""
        headings = Heading.objects.filter(visible_headings(self.postings.viewer), index=index)
        if truncated:
            stem = natural_key(filing_form(text))
            headings = headings.filter(key__gte=stem, key__lt=f"{stem}\U0010ffff")
        else:
            headings = headings.filter(key=heading_key(text))
        return self.units.among(headings.values_list("record", flat=True)) & self._visible

    def _found(self, hits: Mask, points: int = 0, words: Iterable[SoughtWord] = ()) -> Found:
        return Found(hits & self._visible, hits * np.int32(points), tuple(words))

    def _ambiguous(self, query: Ambiguous) -> Found:
        if query.prefers_literal:
            if (found := self._term(query.literal)).hits.any():
                return found
        elif self._is_in_a_title(query.text):
            return self._term(query.literal)
        if isinstance(query.meant, str):
            raise FaultyQuery(query.meant)
        return self.match(query.meant)._replace(read_as=query.meant)

    def _is_in_a_title(self, text: str) -> bool:
        words = sorted(set(words_of(text)), key=lambda word: (-len(word), word))
        candidates = self.postings.all_of(Phrase(TITLE, (word,)) for word in words)
        if not candidates.any():
            return False
        records = Record.objects.filter(number__in=number_list(self.units.numbers[candidates]))
        typed, *titles = (
            f" {' '.join(without_marks(each).split())} "
            for each in (text, *records.values_list("title", flat=True))
        )
        return any(typed in title for title in titles)

    def _range(self, query: Range) -> Mask:
        if query.index in ("", "DAT", *_DATE_INDEXES):
            return own_dates(self.units).touching(self.units, *period(query.start, query.end))
        if query.index == "SYS":
            first, last = parse_number(query.start) or 0, parse_number(query.end) or LAST_NUMBER
            return (self.units.numbers >= first) & (self.units.numbers <= last)
        raise FaultyQuery(gettext("A range such as 1700->1750 works for WYR, WDA and SYS."))

    def _term(self, term: SearchTerm) -> Found:
        if not (parts := tuple(part for part in term.parts if words_of(part.text))):
            return self._found(self.units.nothing())
        term = SearchTerm(term.index, parts)
        if term.index == "SYS":
            return self._found(self.units.numbers == (parse_number(term.text) or 0))
        if term.index in NOTE_INDEXES or term.index in ROLE_INDEXES:
            hits, words = scholarly_hits(self.postings, term)
            return self._found(hits, words=words)
        if not term.index:
            found = self._plain(term)
        elif term.index in WORD_INDEXES:
            found = self._in_word_index(term)
        elif any(part.open_start for part in parts):
            raise FaultyQuery(gettext("“?” and “*” can only end a word, as in Bernoul*."))
        else:
            hits = self.under_heading(term.index, term.text, any(p.truncated for p in parts))
            found = self._found(hits, words=[SoughtWord(term.index, p, 1) for p in parts])
        if term.index in _SHELFMARK_INDEXES and not any(part.truncated for part in parts):
            found = _also(found, self._found(self._shelved(term.text), ranking.IDENTIFIED))
        if not term.index and not found.hits.any():
            found = _also(found, self._found(self._cited(parts)))
        return found

    def _in_word_index(self, term: SearchTerm) -> Found:
        hits = (index_hits(self.postings, term.index, part) for part in term.parts)
        found = reduce(_both, (_with_points(each, len(term.parts)) for each in hits))
        if term.index in _DATE_INDEXES and all(part.is_plain for part in term.parts):
            found = _also(found, self._dated(typed_date(term.text)))
        return found

    def _plain(self, term: SearchTerm) -> Found:
        stretches = list(with_dates(term.parts))
        telling = [each for each in stretches if each.span or not is_small_word(each.parts[0])]
        stretches = list(dict.fromkeys(telling or stretches))
        parts = [part for each in stretches for part in each.parts]
        variants = by_variant_name(self.postings, parts)

        def word(part: Words, with_compounds: bool) -> Found:
            found = _with_points(plain_hits(self.postings, part, with_compounds), len(parts))
            if part in variants:
                return _also(found, self._found(variants[part], ranking.IN_HEADINGS))
            return found

        def stretch(each: Stretch) -> Found:
            with_compounds = not each.span and len(parts) <= _MOST_WITH_COMPOUNDS
            found = reduce(_both, (word(part, with_compounds) for part in each.parts))
            return _also(found, self._dated(each.span)) if each.span else found

        found = reduce(_both, map(stretch, stretches))
        if len(words := tuple(words_of(term.text))) > 1 and found.hits.any():
            together = self.postings.mask(Phrase(TITLE, words, term.parts[-1].truncated))
            whole = self.units.title_digests == words_digest(term.text)
            points = together * ranking.PHRASE_IN_TITLE + whole * ranking.WHOLE_TITLE
            found = found._replace(points=found.points + points.astype(np.int32))
        # Few readers who type a year mean the record with that number.
        is_year = len(term.text) == len("1950") and stretches[0].span
        if not is_year and (number := parse_number(term.text)):
            found = _also(found, self._found(self.units.numbers == number, ranking.IDENTIFIED))
        if (linked := by_gnd_number(self.postings, term.text)) is not None:
            found = _also(found, self._found(linked, ranking.IN_HEADINGS))
        return found

    def _dated(self, span: DateSpan | None) -> Found:
        if span is None:
            return self._found(self.units.nothing())
        points = ranking.date_points(self.units, own_dates(self.units), span)
        return Found((points > 0) & self._visible, points)

    def _shelved(self, shelfmark: str) -> Mask:
        return self.postings.mask(*(Phrase((MARK,), (w,)) for w in sought_shelfmark(shelfmark)))

    def _cited(self, parts: Sequence[Words]) -> Mask:
        """Return the records for a shelfmark that follows its archive: `Basel UB, A IV 3`."""
        for at in range(1, min(len(parts), _MOST_WITH_COMPOUNDS)):
            if (shelved := self._shelved(" ".join(part.text for part in parts[at:]))).any():
                words = words_of(" ".join(part.text for part in parts[:at]))
                return shelved & self.postings.all_of(Phrase(CUSTODY, (word,)) for word in words)
        return self.units.nothing()


def query_filter(viewer: Viewer, query: Query) -> Q:
    """Return a filter for the records that match the query now, and that the viewer may see."""
    matcher = Matcher(viewer)
    return Q(number__in=number_list(matcher.units.numbers[matcher.match(query).hits].tolist()))


def _with_points(word: WordHits, words_in_term: int) -> Found:
    points = np.maximum(
        word.in_title * np.int32(ranking.IN_TITLE), word.in_headings * np.int32(ranking.IN_HEADINGS)
    )
    points += word.as_typed * np.int32(max(1, ranking.AS_TYPED // words_in_term))
    return Found(word.anywhere, points, (word.sought,))


def _both(one: Found, other: Found) -> Found:
    return Found(one.hits & other.hits, one.points + other.points, one.words + other.words)


def _either(one: Found, other: Found) -> Found:
    points = one.points * one.hits + other.points * other.hits
    return Found(one.hits | other.hits, points, one.words + other.words)


def _also(found: Found, other: Found) -> Found:
    """Add the hits of another reading of the same words, such as a date. The best points count."""
    if not (more := int(np.count_nonzero(other.hits))):
        return found
    hits = found.hits | other.hits
    words = tuple(word._replace(hits=max(word.hits, more)) for word in found.words)
    return Found(hits, np.maximum(found.points * found.hits, other.points * other.hits), words)
