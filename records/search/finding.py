"""A search: a query, what narrows it, and the order of its hits."""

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
from records.search.query import Everything, FaultyQuery, Query, Term, Words, sought_terms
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
    """Building one may raise `FaultyQuery`, and so may its methods."""

    viewer: Viewer
    query: Query = field(default_factory=Everything)
    chosen: dict[str, list[str]] = field(default_factory=dict)  # values, by facet
    start: str = ""  # of the period
    end: str = ""
    within: int | None = None  # a unit, for all that lies below it
    heading: tuple[str, str] | None = None  # browse index and text
    order: str = "relevance"

    @classmethod
    def from_parameters(cls, viewer: Viewer, parameters: "MultiValueDict[str, Any]") -> Self:
        """`q`, `from`, `to`, `within`, `heading` (`PER:Euler, Leonhard`), `sort`, and facets."""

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
            (parse_number(one("within")) or 0) if one("within") else None,
            (index, text) if index in BROWSE_INDEXES else None,
            one("sort") if one("sort") in ORDERS else "relevance",
        )

    def records(self) -> RecordQuerySet:
        """The hits, in no order."""
        return self.viewer.records().filter(self._condition)

    def in_order(self) -> RecordQuerySet:
        """The order is the same on every database, and hidden text has no say in it."""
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
                keys = [*_nearness(self._tiers()), "entry__weight"]
        return self.records().order_by(*keys, "number")

    def numbers(self, start: int, stop: int) -> list[int]:
        """A slice of `in_order`. Where the nearest hits fill it, the others need no sorting."""
        shelfmarks, titles, _names = self._tiers()
        if self.order == "relevance" and titles:
            nearest = self.viewer.records().filter(matching.public_match([*shelfmarks, *titles]))
            ordered = nearest.filter(self._condition).order_by(
                *_nearness([shelfmarks]), "entry__weight", "number"
            )
            found = list(ordered.values_list("number", flat=True)[start:stop])
            if len(found) == stop - start:
                return found
        return list(self.in_order().values_list("number", flat=True)[start:stop])

    def counts(self) -> facets.Counts:
        """The number of hits, with all facets and the date histogram."""
        return facets.count(self.viewer, self.records(), self.chosen)

    @cached_property
    def _condition(self) -> Q:
        found = Q() if self.query == Everything() else matching.condition(self.viewer, self.query)
        for name, values in self.chosen.items():
            for value in values:
                found &= facets.narrowing(name, value)
        if self.start or self.end:
            found &= matching.dated(self.start, self.end)
        if self.heading:
            found &= matching.under_heading(self.viewer, *self.heading)
        if self.within is not None:
            visible = self.viewer.records().filter(number=self.within).exists()
            found &= hierarchy().within(self.within) if visible else Q(number=0)
        return found

    def _tiers(self) -> list[Match]:
        """A shelfmark first, then all words in the title, then in title, names and subjects."""
        terms = [t for t in sought_terms(self.query) if not t.index or t.index in WORD_INDEXES]
        tiers: list[Match] = [[way for term in terms for way in matching.shelfmark_match(term)]]
        for columns in (("WTI",), ("WTI", "WPE", "WSU")):
            plain = (term for term in terms if term.index in ("", "WRD"))
            wanted = [phrase for term in plain for phrase in matching.phrases(term, columns)]
            tiers.append([wanted] if wanted else [])
        return tiers


def _nearness(tiers: list[Match]) -> list[Case]:
    whens = [When(matching.public_match(m), then=rank) for rank, m in enumerate(tiers) if m]
    return [Case(*whens, default=len(tiers))] if whens else []


def find_units(viewer: Viewer, text: str, limit: int = 20) -> list[Record]:
    """Type-ahead for a parent: by system number, shelfmark, or the beginnings of words."""
    typed = [word for word in text.replace("\0", " ").split()[:12] if words_of(word)]
    if not typed:
        return []
    found = list(viewer.records().filter(number=parse_number(text) or 0))
    for truncated in (False, True):
        parts = tuple(Words(word, truncated and len(word) > 1) for word in typed)
        if len(found) < limit:
            found += [
                r for r in Search(viewer, Term("", parts)).in_order()[:limit] if r not in found
            ]
    return found[:limit]
