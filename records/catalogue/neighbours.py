"""Leads from a hit to the hits before and after it, and back to its place in the list.

A hit's link carries the search in one parameter, so this needs no session. A page that is visited
without that parameter runs no search.
"""

from typing import NamedTuple
from urllib.parse import parse_qsl, urlencode

from django.http import HttpRequest, QueryDict
from django.urls import reverse

from records.catalogue.results import page_of
from records.format.description import format_number
from records.search.query import FaultyQuery
from records.search.searching import Search
from records.web import viewer_for

PARAMETER = "found"
_MOST_PAIRS = 300


class HitPlace(NamedTuple):
    """A record's place among the hits. `position` is 0 if it is no longer one of them."""

    back: str
    parameter: str  # for links that stay within this search
    position: int = 0
    total: int = 0
    previous: str = ""
    following: str = ""


def search_parameter(query: QueryDict) -> str:
    """Return the parameter that carries a result page's search to its hits."""
    pairs = [(n, text) for n, texts in query.lists() for text in texts if text and n != "page"]
    return urlencode({PARAMETER: urlencode(pairs or [("q", "")])})


def hit_place(request: HttpRequest, number: int) -> HitPlace | None:
    if not (text := request.GET.get(PARAMETER)):
        return None
    query = QueryDict(urlencode(parse_qsl(text)[:_MOST_PAIRS]), mutable=True)
    parameter = search_parameter(query)
    try:
        search = Search.from_parameters(viewer_for(request), query)
        found = search.neighbours(number)
    except FaultyQuery:
        return None
    if found is None:
        return HitPlace(f"{reverse('search')}?{query.urlencode()}", parameter)
    position, total, *around = found
    if (page := page_of(search, position)) > 1:
        query["page"] = str(page)
    previous, following = (
        f"{reverse('record', args=[n])}?{parameter}" if n else "" for n in around
    )
    back = f"{reverse('search')}?{query.urlencode()}#hit-{format_number(number)}"
    return HitPlace(back, parameter, position, total, previous, following)
