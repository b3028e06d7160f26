"""The page that offers a unit's finding aids, and the finding aid as a web page."""

from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import render
from django.views.decorators.http import require_safe

from archival.findingaids.aid import FindingAid, FindingAidUnit
from archival.findingaids.ead.writer import apeead_requirements
from archival.findingaids.exports import repository_of
from records.access import paths, show
from records.cataloguing.refusals import worded
from records.exports.downloads import download_subtree
from records.hierarchy import hierarchy
from records.models.level_labels import level_labels
from records.web import viewer_for, visible_record


@require_safe
def finding_aids(request: HttpRequest, number: int) -> HttpResponseBase:
    record, viewer = visible_record(request, number), viewer_for(request)
    units = viewer.records().filter(hierarchy().within(number)).order_by()
    found = set(units.exclude(number=number).values_list("level", flat=True).distinct())
    present = [(name, label) for name, label in level_labels().items() if name in found]
    top = FindingAidUnit(0, show(viewer, record), not record.is_public)
    aid = FindingAid([top], repository=repository_of(record.institution))
    context = {
        "record": record,
        "path": paths(viewer, [number])[number],
        "units": units.count(),
        "levels": present[:-1],
        "is_own": viewer.is_staff_of(record.institution_id),
        "needs": [worded(need) for need in apeead_requirements(aid, top)],
    }
    return render(request, "findingaids/offer.html", context)


def web_page(request: HttpRequest, number: int) -> HttpResponseBase:
    """Show the HTML finding aid in the browser, instead of downloading it."""
    response = download_subtree(request, number, "html")
    del response["Content-Disposition"]
    return response
