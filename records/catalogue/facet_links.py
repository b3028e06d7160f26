"""The links beside a search result: facets, the histogram of dates, and the active filters."""

from typing import NamedTuple
from urllib.parse import quote_plus, urlencode

from django.http import QueryDict
from django.utils.translation import get_language, gettext

from records.format.sorting import without_marks
from records.search.facets import FACETS, FacetCounts, FacetLabels
from records.search.indexes import BROWSE_INDEXES
from records.search.searching import Search

_SEARCH_PARAMETERS = ("q", "heading", "within", *FACETS, "from", "to", "sort", "group")
_SHOWN_VALUES = 6  # values of a facet, before "More"


class ResultParameters:
    """The query parameters of a result page, from which links to other results are made.

    `page` is not among them, so such a link leads to the first page.
    """

    def __init__(self, query: QueryDict) -> None:
        self._pairs = [
            (name, value)
            for name in (*_SEARCH_PARAMETERS, "facets")
            for value in dict.fromkeys(query.getlist(name))
            if value
        ]

    def without(self, *names: str, value: str | None = None) -> list[tuple[str, str]]:
        """Return the pairs without these names, or only without their given `value`."""
        return [
            (name, own)
            for name, own in self._pairs
            if name not in names or value not in (None, own)
        ]

    def link(self, *names: str, value: str | None = None) -> str:
        """Return a query string `without` these, to which `&name=value` may be added."""
        return "?" + urlencode(self.without(*names, value=value) or [("q", "")])


class FacetLink(NamedTuple):
    """One value of a facet. Its link chooses the value, or drops it if it is `chosen`."""

    label: str
    hits: int
    link: str
    chosen: bool


class FacetLinks(NamedTuple):
    """One facet: the values that are shown at first, and those behind "More"."""

    label: str
    first: list[FacetLink]
    more: list[FacetLink]


class HistogramBar(NamedTuple):
    """One bar of the histogram of dates, from the `first` year to the `last`."""

    first: int
    last: int
    hits: int
    height: int  # in per cent
    link: str


class ActiveFilter(NamedTuple):
    """A filter that narrows the present result."""

    label: str
    value: str
    link: str  # to the result without this filter


def choices(parameters: ResultParameters, counts: FacetCounts) -> list[FacetLinks]:
    here, found = parameters.link(), []
    for name, label, values in counts.facets:
        offered = [
            FacetLink(
                text,
                hits,
                parameters.link(name, value=value)
                if chosen
                else f"{here}&{name}={quote_plus(value)}",
                chosen,
            )
            for value, text, hits, chosen in values
        ]
        cut = _SHOWN_VALUES if len(offered) > _SHOWN_VALUES + 1 else len(offered)
        found.append(FacetLinks(label, offered[:cut], offered[cut:]))
    return found


def bars(parameters: ResultParameters, counts: FacetCounts) -> list[HistogramBar]:
    here, most = parameters.link("from", "to"), max((p.hits for p in counts.periods), default=1)
    return [
        HistogramBar(
            first, last, hits, max(4, 100 * hits // most), f"{here}&from={first}&to={last}"
        )
        for first, last, hits in counts.periods
    ]


def filters(parameters: ResultParameters, search: Search) -> list[ActiveFilter]:
    """Return the active filters. A value that the viewer may not know of is shown as typed."""
    found = []
    if search.heading:
        index, text = search.heading
        label = BROWSE_INDEXES[index].text(get_language())
        found.append(ActiveFilter(label, without_marks(text), parameters.link("heading")))
    if search.within is not None:
        unit = search.viewer.records().filter(number=search.within).first()
        title = unit.shown_title if unit else str(search.within)
        found.append(ActiveFilter(gettext("Within"), title, parameters.link("within")))
    labelling = FacetLabels(search.viewer)
    for name, values in search.chosen.items():
        labels = labelling.of(name, values)
        found += [
            ActiveFilter(
                str(FACETS[name]), labels.get(value, value), parameters.link(name, value=value)
            )
            for value in dict.fromkeys(values)
        ]
    if search.start or search.end:
        period = f"{search.start}–{search.end}"
        found.append(ActiveFilter(gettext("Date"), period, parameters.link("from", "to")))
    return found
