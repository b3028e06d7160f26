"""Running a search: a query with its filters, and the order of its hits."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np
from django.db.models import Value
from django.db.models.functions import NullIf
from django.utils.datastructures import MultiValueDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from records.access import Viewer
from records.format.description import parse_number
from records.models import Record
from records.models.columns import KeyField
from records.models.record import RecordQuerySet
from records.search import facets
from records.search.ccl import parse_ccl
from records.search.indexes import BROWSE_INDEXES
from records.search.matching import Found, Matcher
from records.search.periods import all_dates, by_date
from records.search.postings import Postings
from records.search.query import Everything, FaultyQuery, Query, SearchTerm, Words
from records.search.ranking import by_relevance
from records.search.sql_lists import PlaceIn, number_list
from records.search.tables import Integers, Mask, Rows
from records.search.typed_dates import period
from records.search.word_hits import SoughtWord
from records.search.words import words_of

ORDERS = {
    "relevance": _("Relevance"),
    "date": _("Oldest first"),
    "-date": _("Newest first"),
    "shelfmark": _("Shelfmark"),
    "title": _("Title"),
}
_MOST_FILTERS = 20


class Neighbours(NamedTuple):
    """A hit's place in its result, counted from 1, and the system numbers of the hits beside it."""

    position: int
    total: int
    previous: int | None
    next: int | None


class FondsGroup(NamedTuple):
    """The hits in one fonds: how many there are, and the system numbers of the first few."""

    fonds: int
    total: int
    numbers: list[int]


@dataclass
class Search:
    """One search of the catalogue, as one viewer sees it.

    It combines a query tree with the filters of the result page: facet values, a period, a unit to
    search within, and a browse heading. Hits and counts cover only what the viewer may see.

        search = Search(PUBLIC, parse_ccl("WAU=bernoulli"), {"language": ["lat"]}, order="date")
        first_page = search.numbers(0, 20)
        whole = search.in_order()  # a queryset

    The hits are found on first use, and are those of that moment. Any method may raise
    `FaultyQuery`, because dates and ranges are checked only then.
    """

    viewer: Viewer
    query: Query = field(default_factory=Everything)
    chosen: dict[str, list[str]] = field(
        default_factory=dict
    )  # the chosen values, by the name of their facet
    start: str = ""  # `start` and `end` limit the period, as typed; either may be empty
    end: str = ""
    within: int | None = None  # the system number of a unit, to search below it
    heading: tuple[str, str] | None = None  # browse index and text
    order: str = "relevance"
    by_fonds: bool = False  # the hits of a fonds follow its first one

    @classmethod
    def from_parameters(cls, viewer: Viewer, parameters: "MultiValueDict[str, Any]") -> Self:
        """Build a search from the query string of the result page.

        It reads `q`, `from`, `to`, `within`, `heading` (as in `PER:Euler, Leonhard`), `sort`,
        `group`, and one parameter for each facet.
        """

        def given(name: str) -> list[str]:
            values = [text.replace("\0", " ") for text in parameters.getlist(name) if text]
            if len(values) > _MOST_FILTERS:
                raise FaultyQuery(gettext("There are too many filters. Take some away."))
            return values

        def one(name: str) -> str:
            return [*given(name), ""][0]

        index, _colon, text = one("heading").partition(":")
        return cls(
            viewer,
            parse_ccl(one("q")),
            {name: values for name in facets.FACETS if (values := given(name))},
            one("from"),
            one("to"),
            # No unit has the number 0, so an unreadable number finds nothing.
            (parse_number(one("within")) or 0) if one("within") else None,
            (index, text) if index in BROWSE_INDEXES else None,
            one("sort") if one("sort") in ORDERS else "relevance",
            one("group") == "fonds",
        )

    @cached_property
    def total(self) -> int:
        """The number of hits."""
        return int(np.count_nonzero(self._hits))

    def records(self) -> RecordQuerySet:
        """Return the hits, unordered."""
        if self == Search(self.viewer, order=self.order, by_fonds=self.by_fonds):
            return self.viewer.records()
        numbers = self.postings.units.numbers[self._hits].tolist()
        return self.viewer.records().filter(number__in=number_list(numbers))

    def in_order(self) -> RecordQuerySet:
        """Return the hits in `order`, which is the same on every database."""
        if self._is_ordered_by_database:
            return self._by_key()
        return self.records().order_by(PlaceIn(self._numbers.tolist()))

    def numbers(self, start: int, stop: int) -> list[int]:
        """Return the system numbers of `in_order()[start:stop]`, and much faster than that."""
        if self._is_ordered_by_database:
            return list(self._by_key().values_list("number", flat=True)[start:stop])
        found: list[int] = self._numbers[start:stop].tolist()
        return found

    def neighbours(self, number: int) -> Neighbours | None:
        """Return where a record stands among the hits, or None if it is no hit."""
        numbers = self._numbers
        for at in np.flatnonzero(numbers == number).tolist():
            previous = int(numbers[at - 1]) if at else None
            following = int(numbers[at + 1]) if at + 1 < len(numbers) else None
            return Neighbours(at + 1, len(numbers), previous, following)
        return None

    def group_count(self) -> int:
        """Return the number of groups of a search `by_fonds`."""
        return len(self._group_starts) - 1

    def group_at(self, position: int) -> int:
        """Return the place of the group that has the hit at this place. Both count from 1."""
        return int(self._group_starts.searchsorted(position))

    def groups(self, start: int, stop: int, hits_in_each: int) -> list[FondsGroup]:
        """Return some groups of a search `by_fonds`, in the order of their first hits."""
        starts = self._group_starts[start : stop + 1].tolist()
        fonds = self._fonds_of(self._rows[starts[:-1]]).tolist()
        return [
            FondsGroup(top, end - first, self._numbers[first:end][:hits_in_each].tolist())
            for top, first, end in zip(fonds, starts, starts[1:], strict=False)
        ]

    def counts(self) -> facets.FacetCounts:
        """Return the number of hits, with all facets and the date histogram."""
        return facets.count_facets(self.postings, self._hits, self.chosen)

    @property
    def postings(self) -> Postings:
        """The word index, in the state on which the hits rest."""
        return self._matcher.postings

    @property
    def words(self) -> tuple[SoughtWord, ...]:
        """What became of each word that the hits should have, before any filter."""
        return self._found.words

    @property
    def read_as(self) -> Query | None:
        """How the query was understood, if it could have been plain words too."""
        return self._found.read_as

    @property
    def sought(self) -> Query:
        """The words of the query with all forms that they have found, for `Highlighter`."""
        forms = (Words(" ".join(form.words)) for word in self.words for form in word.forms)
        return SearchTerm("", (*(word.part for word in self.words), *forms))

    @cached_property
    def _matcher(self) -> Matcher:
        return Matcher(self.viewer)

    @cached_property
    def _found(self) -> Found:
        return self._matcher.match(self.query)

    @cached_property
    def _hits(self) -> Mask:
        days = period(self.start, self.end)
        units, hits = self.postings.units, self._found.hits.copy()
        for name, values in self.chosen.items():
            for value in values:
                hits &= facets.with_value(self.postings, name, value)
        if self.start or self.end:
            hits &= all_dates(units, self.viewer).touching(units, *days)
        if self.heading:
            hits &= self._matcher.under_heading(*self.heading)
        if self.within is not None:
            hits &= units.with_descendants((units.numbers == self.within) & self.postings.visible)
        return hits

    @property
    def _is_ordered_by_database(self) -> bool:
        # The keys of titles and shelfmarks would double what a process holds in memory.
        return self.order in ("shelfmark", "title") and not self.by_fonds

    def _by_key(self) -> RecordQuerySet:
        key = NullIf(f"entry__{self.order}_key", Value(""), output_field=KeyField())
        return self.records().order_by(key.asc(nulls_last=True), "number")

    @cached_property
    def _rows(self) -> Rows:
        """The hits in their order."""
        units, hits = self.postings.units, self._hits
        if self.order in ("date", "-date"):
            dates = all_dates(units, self.viewer)
            rows = by_date(units, dates, np.flatnonzero(hits), self.order == "-date")
        elif self.order in ("shelfmark", "title"):
            rows = units.rows(np.fromiter(self._by_key().values_list("pk", flat=True), np.int32))
        else:
            rows = by_relevance(self.postings, hits, self._found.points)
        if not self.by_fonds:
            return rows
        _, first, group = np.unique(self._fonds_of(rows), return_index=True, return_inverse=True)
        return rows[np.argsort(first[group], kind="stable")]

    @cached_property
    def _numbers(self) -> Integers:
        return self.postings.units.numbers[self._rows]

    @cached_property
    def _group_starts(self) -> Rows:
        return np.flatnonzero(np.diff(self._fonds_of(self._rows), prepend=0, append=0))

    def _fonds_of(self, rows: Rows) -> Integers:
        """Return each row's fonds, or its own number if it has none that the viewer may see."""
        units = self.postings.units
        tops, is_live = units.locate(units.fonds[rows])
        is_seen = is_live & self.postings.visible[tops]
        return np.where(is_seen, units.fonds[rows], units.numbers[rows])


def find_units(viewer: Viewer, text: str, limit: int = 20) -> list[Record]:
    """Return units for a type-ahead: by system number, shelfmark, or the starts of words."""
    typed = [word for word in text.replace("\0", " ").split()[:12] if words_of(word)]
    if not typed:
        return []
    numbers = [parse_number(text) or 0]
    for truncated in (False, True):
        parts = tuple(Words(word, truncated and len(word) > 1, quoted=True) for word in typed)
        if len(numbers) <= limit:
            numbers += Search(viewer, SearchTerm("", parts)).numbers(0, limit)
    records = viewer.records().in_bulk(numbers)
    return [records[number] for number in dict.fromkeys(numbers) if number in records][:limit]
