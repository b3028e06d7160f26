"""The result of a search, as a page and as a download."""

import re
from threading import BoundedSemaphore
from typing import Any, NamedTuple

from django.core.exceptions import PermissionDenied
from django.core.paginator import Page, Paginator
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.utils.translation import get_language, gettext
from django.views.decorators.http import require_safe

from records.access import PUBLIC, Viewer
from records.catalogue import facet_links
from records.catalogue.hits import ResultItem, hits
from records.exports import EXPORT_FORMATS, Export, ExportFormat
from records.exports.downloads import download
from records.models import Record
from records.search.advice import advise
from records.search.ccl import as_ccl
from records.search.query import FaultyQuery
from records.search.searching import ORDERS, Search
from records.web import viewer_for

PAGE_SIZE = 20
_GROUPS_ON_PAGE, _HITS_IN_GROUP = 10, 3
MOST_FOR_VISITORS = 5000  # records in one download
_MOST_OFFERED = 8
# A large search takes some 20 MB while it runs, and more threads at once would be no quicker.
_SEARCH_SLOTS = BoundedSemaphore(4)
_PLAIN_WORDS = re.compile(r"\w\w+(?: \w\w+)*")


class HitGroup(NamedTuple):
    """Hits that are listed together. With a `fonds`, they are the first of its `total` hits."""

    hits: list[ResultItem]
    fonds: Record | None = None
    total: int = 0
    link: str = ""  # to all of them


@require_safe
def results(request: HttpRequest) -> HttpResponse:
    parameters, text = facet_links.ResultParameters(request.GET), request.GET.get("q", "")
    context: dict[str, Any] = {"text": text, "kept": parameters.without("q")}
    try:
        with _SEARCH_SLOTS:
            context |= _result_context(
                request, Search.from_parameters(viewer_for(request), request.GET), parameters
            )
    except FaultyQuery as fault:
        # A date that cannot be read would otherwise stick to every further attempt.
        context |= {"hint": str(fault), "kept": parameters.without("q", "from", "to")}
    if _PLAIN_WORDS.fullmatch(text.strip()):
        context["truncated"] = " ".join(f"{word}*" for word in text.split())
    return render(request, "catalogue/results.html", context)


def _result_context(
    request: HttpRequest, search: Search, parameters: facet_links.ResultParameters
) -> dict[str, Any]:
    counts = None if request.GET.get("facets") == "0" else search.counts()
    total, text = search.total, request.GET.get("q", "")
    listed = _grouped if search.by_fonds else _ungrouped
    page, groups = listed(search, request.GET.get("page"), parameters)
    unsorted, read_as = parameters.link("sort"), as_ccl(search.read_as) if search.read_as else ""
    return {
        "start": search.start,
        "end": search.end,
        "by_fonds": search.by_fonds,
        "total": total,
        "page": page,
        "groups": groups,
        "advice": advise(search, text),
        "read_as": read_as if _operators(read_as) != _operators(text) else "",
        "single_words": [] if total else _single_words(search),
        "filters": facet_links.filters(parameters, search),
        "collapsed": counts is None,
        "facets": facet_links.choices(parameters, counts) if counts else [],
        "bars": facet_links.bars(parameters, counts) if counts else [],
        "undated": parameters.without("from", "to"),
        "order": ORDERS[search.order],
        "orders": {f"{unsorted}&sort={name}": label for name, label in ORDERS.items()},
        "query_string": parameters.link("facets")[1:],
        "formats": record_formats().values(),
        "may_download": _may_download(search.viewer, total),
        "most": MOST_FOR_VISITORS,
    }


def _ungrouped(
    search: Search, wanted: str | None, _parameters: facet_links.ResultParameters
) -> tuple["Page[int]", list[HitGroup]]:
    page = Paginator(range(search.total), PAGE_SIZE).get_page(wanted)
    numbers = search.numbers(page.start_index() - 1, page.end_index()) if search.total else []
    return page, [HitGroup(hits(search.viewer, numbers, search.sought))]


def _grouped(
    search: Search, wanted: str | None, parameters: facet_links.ResultParameters
) -> tuple["Page[int]", list[HitGroup]]:
    if not search.total:
        return _ungrouped(search, wanted, parameters)
    page = Paginator(range(search.group_count()), _GROUPS_ON_PAGE).get_page(wanted)
    groups = search.groups(page.start_index() - 1, page.end_index(), _HITS_IN_GROUP)
    numbers = [number for group in groups for number in group.numbers]
    items = {item.record.number: item for item in hits(search.viewer, numbers, search.sought)}
    tops = search.viewer.records().in_bulk([group.fonds for group in groups])
    return page, [
        HitGroup(
            [items[number] for number in first if number in items],
            # A manuscript that stands alone needs no heading.
            None if first == [fonds] else tops.get(fonds),
            total,
            f"{parameters.link('group', 'fonds')}&fonds={fonds}",
        )
        for fonds, total, first in groups
    ]


def page_of(search: Search, position: int) -> int:
    """Return the number of the page on which a hit, or its group, stands. Both count from 1."""
    if search.by_fonds:
        return (search.group_at(position) - 1) // _GROUPS_ON_PAGE + 1
    return (position - 1) // PAGE_SIZE + 1


def _operators(query: str) -> list[str]:
    return re.findall(r"\b(?:OR|NOT)\b", query)


def _single_words(search: Search) -> list[str]:
    """Return those of several plain words that find something alone."""
    found = dict.fromkeys(
        str(word.part) for word in search.words if word.hits and not word.index_name
    )
    return list(found)[:_MOST_OFFERED] if len(search.words) > 1 else []


def record_formats() -> dict[str, ExportFormat]:
    """Return the export formats that take any list of records, which finding aids do not."""
    return {name: each for name, each in EXPORT_FORMATS.items() if not each.finding_aid}


def _may_download(viewer: Viewer, total: int) -> bool:
    return viewer.is_staff or total <= MOST_FOR_VISITORS


@require_safe
def download_results(request: HttpRequest, name: str) -> HttpResponseBase:
    """Download a result. Staff too get what the public would, unless they add `staff=1`."""
    if name not in record_formats():
        raise Http404
    requester, staff = viewer_for(request), request.GET.get("staff") == "1"
    if staff and not requester.is_staff:
        raise PermissionDenied
    viewer = requester if staff else PUBLIC
    try:
        search = Search.from_parameters(viewer, request.GET)
        total = search.total
    except FaultyQuery as fault:
        return render(request, "site/refused.html", {"reason": fault}, status=400)
    if not _may_download(requester, total):
        reason = gettext("A download holds at most %(most)s records. Narrow the result first.")
        context = {"reason": reason % {"most": MOST_FOR_VISITORS}}
        return render(request, "site/refused.html", context, status=400)
    export = Export(viewer, search.in_order(), language=get_language(), options=request.GET.dict())
    return download(
        request, record_formats()[name], export, "results-staff" if staff else "results"
    )
