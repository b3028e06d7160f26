"""The links that narrow a result, and those that widen it again."""

from typing import NamedTuple
from urllib.parse import quote_plus, urlencode

from django.http import QueryDict
from django.utils.translation import get_language, gettext

from records.format.sorting import without_marks
from records.search.facets import FACETS, Counts, Labelling
from records.search.finding import Search
from records.search.indexes import BROWSE_INDEXES

_SEARCH = ("q", "heading", "within", *FACETS, "from", "to", "sort")
_AT_FIRST = 6  # values of a facet, before "More"


class Asked:
    """The parameters of a result page. A link to another result starts on its first page."""

    def __init__(self, parameters: QueryDict) -> None:
        self._pairs = [
            (name, value)
            for name in (*_SEARCH, "facets")
            for value in dict.fromkeys(parameters.getlist(name))
            if value
        ]

    def without(self, *names: str, value: str | None = None) -> list[tuple[str, str]]:
        return [p for p in self._pairs if p[0] not in names or value not in (None, p[1])]

    def link(self, *names: str, value: str | None = None) -> str:
        """A query string without these parameters, to which `&name=value` may be added."""
        return "?" + urlencode(self.without(*names, value=value) or [("q", "")])


class Choice(NamedTuple):
    label: str
    hits: int
    link: str
    chosen: bool


class Choices(NamedTuple):
    label: str
    first: list[Choice]
    more: list[Choice]


class Bar(NamedTuple):
    first: int
    last: int
    hits: int
    height: int  # in per cent
    link: str


class Filter(NamedTuple):
    label: str
    value: str
    link: str  # takes it away


def choices(asked: Asked, counts: Counts) -> list[Choices]:
    here, found = asked.link(), []
    for name, label, values in counts.facets:
        offered = [
            Choice(
                text,
                hits,
                asked.link(name, value=value) if chosen else f"{here}&{name}={quote_plus(value)}",
                chosen,
            )
            for value, text, hits, chosen in values
        ]
        cut = _AT_FIRST if len(offered) > _AT_FIRST + 1 else len(offered)
        found.append(Choices(label, offered[:cut], offered[cut:]))
    return found


def bars(asked: Asked, counts: Counts) -> list[Bar]:
    here, most = asked.link("from", "to"), max((p.hits for p in counts.periods), default=1)
    return [
        Bar(first, last, hits, max(4, 100 * hits // most), f"{here}&from={first}&to={last}")
        for first, last, hits in counts.periods
    ]


def filters(asked: Asked, search: Search) -> list[Filter]:
    """A value that the viewer may not know of is repeated as it was asked for."""
    found = []
    if search.heading:
        index, text = search.heading
        label = BROWSE_INDEXES[index].text(get_language())
        found.append(Filter(label, without_marks(text), asked.link("heading")))
    if search.within is not None:
        unit = search.viewer.records().filter(number=search.within).first()
        title = unit.shown_title if unit else str(search.within)
        found.append(Filter(gettext("Within"), title, asked.link("within")))
    labelling = Labelling(search.viewer)
    for name, values in search.chosen.items():
        labels = labelling.of(name, values)
        found += [
            Filter(str(FACETS[name]), labels.get(value, value), asked.link(name, value=value))
            for value in dict.fromkeys(values)
        ]
    if search.start or search.end:
        period = f"{search.start}–{search.end}"
        found.append(Filter(gettext("Date"), period, asked.link("from", "to")))
    return found
