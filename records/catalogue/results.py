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
from records.catalogue import narrowing
from records.catalogue.hits import hits
from records.exports import EXPORT_FORMATS, Export, ExportFormat
from records.exports.downloads import download
from records.search.finding import ORDERS, Search
from records.search.query import FaultyQuery
from records.web import viewer_for

PAGE_SIZE = 20
MOST_FOR_VISITORS = 5000  # records in one download
_PLAIN_WORDS = re.compile(r"\w\w+(?: \w\w+)*")


@require_safe
def results(request: HttpRequest) -> HttpResponse:
    asked, text = narrowing.Asked(request.GET), request.GET.get("q", "")
    context: dict[str, Any] = {"text": text, "kept": asked.without("q")}
    try:
        context |= _found(request, Search.from_parameters(viewer_for(request), request.GET), asked)
    except FaultyQuery as fault:
        # A date that cannot be read would otherwise stick to every further attempt.
        context |= {"hint": str(fault), "kept": asked.without("q", "from", "to")}
    if _PLAIN_WORDS.fullmatch(text.strip()):
        context["truncated"] = " ".join(f"{word}*" for word in text.split())
    return render(request, "catalogue/results.html", context)


def _found(request: HttpRequest, search: Search, asked: narrowing.Asked) -> dict[str, Any]:
    counts = None if request.GET.get("facets") == "0" else search.counts()
    total = counts.total if counts else search.records().count()
    page = Paginator(range(total), PAGE_SIZE).get_page(request.GET.get("page"))
    numbers = search.numbers(page.start_index() - 1, page.end_index()) if total else []
    unsorted = asked.link("sort")
    return {
        "search": search,
        "total": total,
        "page": page,
        "hits": hits(search.viewer, numbers, search.query),
        "filters": narrowing.filters(asked, search),
        "collapsed": counts is None,
        "facets": narrowing.choices(asked, counts) if counts else [],
        "bars": narrowing.bars(asked, counts) if counts else [],
        "undated": asked.without("from", "to"),
        "order": ORDERS[search.order],
        "orders": {f"{unsorted}&sort={name}": label for name, label in ORDERS.items()},
        "query_string": asked.link("facets")[1:],
        "formats": record_formats().values(),
        "may_download": _may_download(search.viewer, total),
        "most": MOST_FOR_VISITORS,
    }


def record_formats() -> dict[str, ExportFormat]:
    return {name: each for name, each in EXPORT_FORMATS.items() if not each.finding_aid}


def _may_download(viewer: Viewer, total: int) -> bool:
    return viewer.is_staff or total <= MOST_FOR_VISITORS


@require_safe
def download_results(request: HttpRequest, name: str) -> HttpResponseBase:
    """What the public would find and see, also for staff, unless they ask for `staff=1`."""
    if name not in record_formats():
        raise Http404
    asker, staff = viewer_for(request), request.GET.get("staff") == "1"
    if staff and not asker.is_staff:
        raise PermissionDenied
    viewer = asker if staff else PUBLIC
    try:
        search = Search.from_parameters(viewer, request.GET)
        total = search.records().count()
    except FaultyQuery as fault:
        return render(request, "site/refused.html", {"reason": fault}, status=400)
    if not _may_download(asker, total):
        reason = gettext("A download holds at most %(most)s records. Narrow the result first.")
        context = {"reason": reason % {"most": MOST_FOR_VISITORS}}
        return render(request, "site/refused.html", context, status=400)
    export = Export(viewer, search.in_order(), language=get_language(), options=request.GET.dict())
    return download(
        request, record_formats()[name], export, "results-staff" if staff else "results"
    )
