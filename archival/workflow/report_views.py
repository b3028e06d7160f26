"""The page of the annual report, and its sheet."""

from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.http import content_disposition_header
from django.views.decorators.http import require_safe

from archival.workflow import report
from records.access import Viewer
from records.files.sheets import delimited, xlsx
from records.files.sheets.export import CONTENT_TYPES
from records.format.description import parse_number
from records.models import Institution
from records.web import staff_required, viewer_for

PAGE_SIZE = 50
_WIDTHS = (8, 30, 44, 20, 16, *[18] * len(report.HEADINGS))


@staff_required
@require_safe
def annual_report(request: HttpRequest) -> HttpResponse:
    """Show one `year`, by default the present one, for one `institution` or all the viewer's."""
    viewer, years = viewer_for(request), report.years()
    asked = parse_number(request.GET.get("year", ""))
    year, institution = asked if asked and asked in years else years[0], _chosen(request)
    counted = report.lines(viewer, year, institution)
    by_level = report.totals(counted, lambda line: line.level)
    by_fonds = sorted(
        report.totals(counted, lambda line: line.fonds or 0).items(),
        key=lambda row: ([-count for count in row[1]], row[0]),
    )
    page = Paginator(by_fonds, PAGE_SIZE).get_page(request.GET.get("page"))
    tops = viewer.records().in_bulk([number for number, _ in page])
    levels = report.level_names()
    context = {
        "years": years,
        "year": year,
        "institutions": _institutions(viewer),
        "institution": institution,
        "headings": report.HEADINGS,
        "total": report.totals(counted, lambda _: None).get(None),
        "by_level": [(name, by_level[key]) for key, name in levels.items() if key in by_level],
        "by_fonds": [(tops.get(number), counts) for number, counts in page],
        "page": page,
    }
    return render(request, "workflow/report.html", context)


@staff_required
@require_safe
def report_sheet(request: HttpRequest, extension: str) -> HttpResponse:
    """Return all years as one table, with a row for each year, fonds and level."""
    rows = report.sheet_rows(viewer_for(request), _chosen(request))
    if extension == "xlsx":
        parts = xlsx.write(rows, _WIDTHS)
    else:
        parts = delimited.write([str(cell) for cell in row] for row in rows)
    disposition = content_disposition_header(True, f"han-annual-report.{extension}")
    headers = {"Content-Disposition": disposition}
    return HttpResponse(b"".join(parts), content_type=CONTENT_TYPES[extension], headers=headers)


def _institutions(viewer: Viewer) -> QuerySet[Institution]:
    known = Institution.objects.all()
    return known if viewer.is_admin else known.filter(pk__in=viewer.institutions)


def _chosen(request: HttpRequest) -> int | None:
    return parse_number(request.GET.get("institution", ""))
