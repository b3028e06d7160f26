"""The children of a unit: as rows for the tree, and as a page for those without JavaScript."""

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from archival.arranging.outline import PAGE, children_of, opened, outline_to, stretch
from records.access import paths
from records.format.description import parse_number
from records.web import viewer_for, visible_record


@require_safe
def tree_rows(request: HttpRequest, number: int) -> HttpResponse:
    """`depth` is that of the rows; `start` asks for a page from that child on.

    `outline` asks for the whole way down to the unit instead.
    """
    visible_record(request, number)
    viewer, depth = viewer_for(request), parse_number(request.GET.get("depth", "")) or 1
    if "outline" in request.GET:
        rows = outline_to(viewer, number)
    elif "start" in request.GET:
        start = parse_number(request.GET["start"]) or 0
        rows = stretch(viewer, children_of(viewer, [number])[number], depth, start)
    else:
        rows = opened(viewer, number, depth)
    return render(request, "arranging/rows.html", {"rows": rows})


@require_safe
def contents(request: HttpRequest, number: int) -> HttpResponse:
    record, viewer = visible_record(request, number), viewer_for(request)
    level = children_of(viewer, [number])[number]
    page = Paginator(level, PAGE).get_page(request.GET.get("page"))
    context = {
        "record": record,
        "path": paths(viewer, [number])[number],
        "page": page,
        "rows": stretch(viewer, level, 1, (page.number - 1) * PAGE),
    }
    return render(request, "arranging/contents.html", context)
