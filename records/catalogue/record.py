"""The page of one record: its description, its place in the tree and the units below it."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from records.access import PUBLIC, as_public, paths, show
from records.catalogue.display import display
from records.catalogue.listing import ShownDate, shown_dates
from records.catalogue.marked import list_address
from records.catalogue.metadata import page_metadata
from records.catalogue.neighbours import hit_place
from records.catalogue.requesting import Contact, prepare_request, requested_unit
from records.catalogue.restrictions import restriction_mark
from records.catalogue.results import record_formats
from records.catalogue.tagged import tagged_lines
from records.catalogue.units import units_below
from records.cataloguing.vocabularies import load_vocabularies
from records.conditions import inherited_conditions
from records.exports.ris import nearest_shelfmark
from records.format.authorship import author_line
from records.format.description import Description
from records.format.wording import COLON
from records.models import Record
from records.models.level_labels import stored_role_names
from records.protection import protections
from records.web import site_address, viewer_for, visible_record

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
    protected, vocabularies = protections([number, *above]), load_vocabularies()
    inherited = inherited_conditions(viewer, [number])[number] if path else []
    shown = display(
        description,
        viewer,
        by_isad=view == "isad",
        inherited=inherited,
        protection=protected.of(number),
        vocabularies=vocabularies,
    )
    units = units_below(viewer, number, request.GET.get("page"), above)
    date = shown_dates(viewer, [record])[number] if units else ShownDate("")
    date = date if date.below else ShownDate(shown.date)
    site, caption = site_address(request), _caption(record, description, date)
    context = {
        "record": record,
        "display": shown,
        "date": date,
        "caption": caption,
        "lines": tagged_lines(description, stored_role_names()) if view == "tagged" else [],
        "views": VIEWS,
        "view": view,
        "path": path,
        "protections": protected,
        "below": units,
        "later_page": bool(units and units.page.has_previous()),
        "may_edit": may_edit,
        "formats": record_formats().values(),
        "citation": _citation(record, caption, path),
        "site": site,
        "address": site + record.get_absolute_url(),
        "hit": hit_place(request, number),
        "contact": Contact(record.institution) if record.institution else None,
    }
    if record.is_public:
        # The request and the metadata leave the site, so staff too get them from the public view.
        date = shown_dates(PUBLIC, [record])[number] if date.below and viewer.is_staff else date
        mark = restriction_mark(protected.of(number).ends)
        unit = requested_unit(record, date, path, mark, inherited, vocabularies, site)
        prepared = prepare_request(record.institution, [unit])
        public = as_public(description) if may_edit else description
        context |= {
            "request_link": prepared.link if prepared.link_has_text else list_address([number]),
            "request_page": list_address([number]),
            "metadata": page_metadata(unit, public, path, site),
        }
    return render(request, "catalogue/record.html", context)


def _caption(record: Record, description: Description, date: ShownDate) -> str:
    """Return author, title and date in one line."""
    title = record.shown_title
    dated = ", ".join(filter(None, (title, "" if date.text in title else date.text)))
    parts = author_line(description, with_years=False), dated
    return COLON.text(get_language()).join(filter(None, parts))


def _citation(record: Record, caption: str, path: list[Record]) -> str:
    place = str(record.institution or ""), nearest_shelfmark(record.shelfmark, path)
    parts = ", ".join(filter(None, place)), caption
    return COLON.text(get_language()).join(filter(None, parts))
