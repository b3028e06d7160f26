from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from records.access import paths, show
from records.web import viewer_for, visible_record


def home(request: HttpRequest) -> HttpResponse:
    fonds = viewer_for(request).records().fonds().order_by("number")
    page = Paginator(fonds, 50).get_page(request.GET.get("page"))
    return render(request, "catalogue/home.html", {"page": page})


def record_page(request: HttpRequest, number: int) -> HttpResponse:
    viewer, record = viewer_for(request), visible_record(request, number)
    context = {
        "record": record,
        "description": show(viewer, record),
        "path": paths(viewer, [number])[number],
        "may_edit": viewer.is_staff_of(record.institution_id),
    }
    return render(request, "catalogue/record.html", context)
