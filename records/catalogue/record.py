"""The page of one record: its description, its place in the tree and the units below it."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from records.access import paths, show
from records.catalogue.display import RecordDisplay, display, tagged_lines
from records.catalogue.results import record_formats
from records.catalogue.units import units_below
from records.conditions import inherited_conditions
from records.format.wording import COLON
from records.models import Record
from records.protection import protections
from records.web import viewer_for, visible_record

VIEWS = {"": _("Description"), "isad": "ISAD(G)", "tagged": _("Tagged")}


@require_safe
def record_page(request: HttpRequest, number: int) -> HttpResponse:
    viewer, record = viewer_for(request), visible_record(request, number)
    description = show(viewer, record)
    may_edit = viewer.is_staff_of(record.institution_id)
    view = request.GET.get("view", "")
    view = view if view in VIEWS else ""
    path = paths(viewer, [number])[number]
    above = [unit.number for unit in path]
    protected = protections([number, *above])
    shown = display(
        description,
        viewer,
        by_isad=view == "isad",
        inherited=inherited_conditions(viewer, [number])[number] if path else (),
        protection=protected.of(number),
    )
    units = units_below(viewer, number, request.GET.get("page"), above)
    context = {
        "record": record,
        "display": shown,
        "lines": tagged_lines(description, may_edit) if view == "tagged" else [],
        "views": VIEWS,
        "view": view,
        "path": path,
        "protections": protected,
        "below": units,
        "later_page": bool(units and units.page.has_previous()),
        "may_edit": may_edit,
        "formats": record_formats().values(),
        "citation": _citation(record, shown, path),
        "address": request.build_absolute_uri(record.get_absolute_url()),
    }
    return render(request, "catalogue/record.html", context)


def _citation(record: Record, shown: RecordDisplay, path: list[Record]) -> str:
    """Return how to cite the unit. Without a shelfmark it takes that of the nearest unit above."""
    shelfmarks = [shown.shelfmark, *(unit.shelfmark for unit in reversed(path))]
    place = [str(record.institution or ""), next(filter(None, shelfmarks), "")]
    unit = [shown.title, "" if shown.date in shown.title else shown.date]
    colon = COLON.text(get_language())
    return colon.join(filter(None, (", ".join(filter(None, part)) for part in (place, unit))))
