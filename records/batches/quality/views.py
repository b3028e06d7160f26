"""The quality page, which counts findings and narrows down to the records that have them."""

import heapq
from collections.abc import Sequence

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from records.access import Viewer
from records.batches.quality.checking import catch_up
from records.batches.quality.counting import Tally, by_rule, tally
from records.batches.quality.essentials import missing_essentials
from records.batches.quality.finding_filter import FindingFilter
from records.cataloguing.refusals import worded
from records.cataloguing.relatives import Relatives
from records.cataloguing.vocabularies import load_vocabularies
from records.format.description import parse_number
from records.format.findings import Finding
from records.format.relations import relative_of
from records.format.validation import validate
from records.models import Institution, Record
from records.web import staff_required, viewer_for

FIRST_FONDS, MOST_FONDS = 15, 2000


@staff_required
def quality(request: HttpRequest) -> HttpResponse:
    """Show the counts, or the records for a chosen rule or severity. A POST checks all again."""
    if request.method == "POST":
        catch_up(everything=True)
        return redirect(request.get_full_path())
    viewer, job = viewer_for(request), catch_up()
    finding_filter = FindingFilter.read(viewer, request.GET)
    tallies = tally(finding_filter.scope(), finding_filter.rule, finding_filter.severity)
    institutions = Institution.objects.in_bulk(tallies.by_institution)
    most = min(parse_number(request.GET.get("most", "")) or FIRST_FONDS, MOST_FONDS)
    worst = _worst(tallies.by_fonds, most)
    fonds = viewer.records().in_bulk(worst)
    context: dict[str, object] = {
        "job": job,
        "finding_filter": finding_filter,
        "total": tallies.total,
        "institutions": [
            (institutions[pk], tallies.by_institution[pk])
            for pk in _worst(tallies.by_institution, len(institutions))
        ],
        "fonds": [(fonds[number], tallies.by_fonds[number]) for number in worst if number in fonds],
        "most_next": 10 * most if most < MOST_FONDS else most,
        "more_fonds": sum(each.found > 0 for each in tallies.by_fonds.values()) - len(worst),
    }
    if finding_filter.rule or finding_filter.severity:
        records = finding_filter.records().order_by("number").values_list("number", flat=True)
        page = Paginator(records, 50).get_page(request.GET.get("page"))
        context |= {"page": page, "records": _with_findings(viewer, list(page), finding_filter)}
    else:
        context["rules"] = by_rule(finding_filter.scope())
    return render(request, "batches/quality.html", context)


def _worst(tallies: dict[int, Tally], most: int) -> list[int]:
    """Return the keys of up to `most` groups with findings, those with the most errors first."""
    keys = (key for key, each in tallies.items() if each.found)
    return heapq.nsmallest(most, keys, key=lambda k: (-tallies[k].faulty, -tallies[k].found, k))


def _with_findings(
    viewer: Viewer, numbers: Sequence[int], finding_filter: FindingFilter
) -> list[tuple[Record, list[tuple[Finding, str]]]]:
    """Validate a page of records again, because the stored marks have no messages."""
    records = viewer.own_records().filter(number__in=numbers).with_data()
    units = {record: relative_of(record.description) for record in records.order_by("number")}
    vocabularies, relatives = load_vocabularies(), Relatives(viewer)
    relatives.load_above(units.values())
    listed = []
    for record, unit in units.items():
        findings = [
            *validate(record.description, vocabularies),
            *relatives.findings_as_stored(unit),
            *missing_essentials(record.description),
        ]
        listed.append(
            (record, [(f, worded(f.message)) for f in findings if finding_filter.covers(f)])
        )
    return listed
