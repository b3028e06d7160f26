"""The public views of a unit's children: rows for the tree's script, and a plain page."""

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from archival.arranging.outline import PAGE_SIZE, child_rows, children_of, outline_to, page_of_rows
from records.access import paths
from records.format.description import parse_number
from records.web import viewer_for, visible_record


@require_safe
def tree_rows(request: HttpRequest, number: int) -> HttpResponse:
    """Return HTML rows for the unit's children, indented to the `depth` in the query.

    `start` asks for a page from that child on. `outline` asks for the whole way down to the unit
    instead.
    """
    visible_record(request, number)
    viewer, depth = viewer_for(request), parse_number(request.GET.get("depth", "")) or 1
    if "outline" in request.GET:
        rows = outline_to(viewer, number)
    elif "start" in request.GET:
        start = parse_number(request.GET["start"]) or 0
        rows = page_of_rows(viewer, children_of(viewer, [number])[number], depth, start)
    else:
        rows = child_rows(viewer, number, depth)
    return render(request, "arranging/rows.html", {"rows": rows})


@require_safe
def contents(request: HttpRequest, number: int) -> HttpResponse:
    """List the unit's children page by page, for readers without JavaScript."""
    record, viewer = visible_record(request, number), viewer_for(request)
    level = children_of(viewer, [number])[number]
    page = Paginator(level, PAGE_SIZE).get_page(request.GET.get("page"))
    context = {
        "record": record,
        "path": paths(viewer, [number])[number],
        "page": page,
        "rows": page_of_rows(viewer, level, 1, (page.number - 1) * PAGE_SIZE),
    }
    return render(request, "arranging/contents.html", context)
