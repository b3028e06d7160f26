"""Running a search: a query with its filters, and the order of its hits."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Self

from django.db.models import Case, F, Q, Value, When
from django.db.models.functions import NullIf
from django.utils.datastructures import MultiValueDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from records.access import Viewer
from records.format.description import parse_number
from records.hierarchy import hierarchy
from records.models import Record
from records.models.columns import KeyField
from records.models.record import RecordQuerySet
from records.search import facets, matching
from records.search.ccl import parse_ccl
from records.search.engines import Match
from records.search.indexes import BROWSE_INDEXES, WORD_INDEXES
from records.search.query import Everything, FaultyQuery, Query, SearchTerm, Words, sought_terms
from records.search.words import words_of

ORDERS = {
    "relevance": _("Relevance"),
    "date": _("Oldest first"),
    "-date": _("Newest first"),
    "shelfmark": _("Shelfmark"),
    "title": _("Title"),
}
_MOST_FILTERS = 20


@dataclass
class Search:
    """One search of the catalogue, as one viewer sees it.

    It combines a query tree with the filters of the result page: facet values, a period, a unit to
    search within, and a browse heading. Hits and counts cover only what the viewer may see. Hits
    are querysets:

        search = Search(PUBLIC, parse_ccl("WAU=bernoulli"), {"language": ["lat"]}, order="date")
        first_page = search.in_order()[:20]
        total = search.counts().total

    Any method may raise `FaultyQuery`, because dates and ranges are checked only when they are
    used.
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

    @classmethod
    def from_parameters(cls, viewer: Viewer, parameters: "MultiValueDict[str, Any]") -> Self:
        """Build a search from the query string of the result page.

        It reads `q`, `from`, `to`, `within`, `heading` (as in `PER:Euler, Leonhard`), `sort`, and
        one parameter for each facet.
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
        )

    def records(self) -> RecordQuerySet:
        """Return the hits, unordered."""
        return self.viewer.records().filter(self._condition)

    def in_order(self) -> RecordQuerySet:
        """Return the hits in `order`.

        The order is the same on every database, and hidden text has no say in it.
        """
        keys: list[Any]
        match self.order:
            case "date":
                keys = [F("earliest").asc(nulls_last=True), F("latest").asc(nulls_last=True)]
            case "-date":
                keys = [F("latest").desc(nulls_last=True), F("earliest").desc(nulls_last=True)]
            case "shelfmark" | "title":
                key = NullIf(f"entry__{self.order}_key", Value(""), output_field=KeyField())
                keys = [key.asc(nulls_last=True)]
            case _:
                keys = [*_tier_ordering(self._tiers()), "entry__weight"]
        return self.records().order_by(*keys, "number")

    def numbers(self, start: int, stop: int) -> list[int]:
        """Return the system numbers of `in_order()[start:stop]`.

        This is faster for a page that the most relevant hits fill, since the others need no
        sorting.
        """
        shelfmarks, titles, _names = self._tiers()
        if self.order == "relevance" and titles:
            nearest = self.viewer.records().filter(matching.public_match([*shelfmarks, *titles]))
            ordered = nearest.filter(self._condition).order_by(
                *_tier_ordering([shelfmarks]), "entry__weight", "number"
            )
            found = list(ordered.values_list("number", flat=True)[start:stop])
            if len(found) == stop - start:
                return found
        return list(self.in_order().values_list("number", flat=True)[start:stop])

    def counts(self) -> facets.FacetCounts:
        """Return the number of hits, with all facets and the date histogram."""
        return facets.count_facets(self.viewer, self.records(), self.chosen)

    @cached_property
    def _condition(self) -> Q:
        found = (
            Q() if self.query == Everything() else matching.query_filter(self.viewer, self.query)
        )
        for name, values in self.chosen.items():
            for value in values:
                found &= facets.facet_filter(name, value)
        if self.start or self.end:
            found &= matching.period_filter(self.start, self.end)
        if self.heading:
            found &= matching.heading_filter(self.viewer, *self.heading)
        if self.within is not None:
            visible = self.viewer.records().filter(number=self.within).exists()
            found &= hierarchy().within(self.within) if visible else matching.NOTHING
        return found

    def _tiers(self) -> list[Match]:
        """Return the three tiers of relevance, best first.

        A hit has the shelfmark that was sought; or all words in its title; or all words in its
        title, names and subjects.
        """
        terms = [t for t in sought_terms(self.query) if not t.index or t.index in WORD_INDEXES]
        tiers: list[Match] = [[way for term in terms for way in matching.shelfmark_match(term)]]
        for columns in (("WTI",), ("WTI", "WPE", "WSU")):
            plain = (term for term in terms if term.index in ("", "WRD"))
            wanted = [phrase for term in plain for phrase in matching.phrases(term, columns)]
            tiers.append([wanted] if wanted else [])
        return tiers


def _tier_ordering(tiers: list[Match]) -> list[Case]:
    """Return the `order_by` keys that sort hits by the first tier that they match."""
    whens = [When(matching.public_match(m), then=rank) for rank, m in enumerate(tiers) if m]
    return [Case(*whens, default=len(tiers))] if whens else []


def find_units(viewer: Viewer, text: str, limit: int = 20) -> list[Record]:
    """Return units for a type-ahead: by system number, shelfmark, or the starts of words."""
    typed = [word for word in text.replace("\0", " ").split()[:12] if words_of(word)]
    if not typed:
        return []
    found = list(viewer.records().filter(matching.number_filter(text)))
    for truncated in (False, True):
        parts = tuple(Words(word, truncated and len(word) > 1) for word in typed)
        if len(found) < limit:
            found += [
                r
                for r in Search(viewer, SearchTerm("", parts)).in_order()[:limit]
                if r not in found
            ]
    return found[:limit]
