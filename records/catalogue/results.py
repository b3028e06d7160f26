"""The result of a search, as a page and as a download."""

import re
from typing import Any

from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.utils.translation import get_language, gettext
from django.views.decorators.http import require_safe

from records.access import PUBLIC, Viewer
from records.catalogue import facet_links
from records.catalogue.hits import hits
from records.exports import EXPORT_FORMATS, Export, ExportFormat
from records.exports.downloads import download
from records.search.query import FaultyQuery
from records.search.searching import ORDERS, Search
from records.web import viewer_for

PAGE_SIZE = 20
MOST_FOR_VISITORS = 5000  # records in one download
_PLAIN_WORDS = re.compile(r"\w\w+(?: \w\w+)*")


@require_safe
def results(request: HttpRequest) -> HttpResponse:
    parameters, text = facet_links.ResultParameters(request.GET), request.GET.get("q", "")
    context: dict[str, Any] = {"text": text, "kept": parameters.without("q")}
    try:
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
    total = counts.total if counts else search.records().count()
    page = Paginator(range(total), PAGE_SIZE).get_page(request.GET.get("page"))
    numbers = search.numbers(page.start_index() - 1, page.end_index()) if total else []
    unsorted = parameters.link("sort")
    return {
        "search": search,
        "total": total,
        "page": page,
        "hits": hits(search.viewer, numbers, search.query),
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
        total = search.records().count()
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
