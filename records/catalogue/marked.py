"""The list of units that a reader has marked, with a request for each archive, and its download.

The marks live in the reader's browser. The page gets their numbers in its address.
"""

from collections.abc import Iterable
from itertools import groupby
from typing import NamedTuple

from django.db.models import Case, When
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import get_language
from django.views.decorators.http import require_safe

from records.access import PUBLIC, Viewer, paths
from records.catalogue.listing import shown_dates
from records.catalogue.requesting import (
    Contact,
    PreparedRequest,
    RequestedUnit,
    prepare_request,
    requested_unit,
)
from records.catalogue.restrictions import restriction_marks
from records.catalogue.results import record_formats
from records.cataloguing.vocabularies import load_vocabularies
from records.conditions import inherited_conditions
from records.exports import Export
from records.exports.downloads import download
from records.format.description import parse_number
from records.format.sorting import natural_key
from records.web import site_address, viewer_for

MOST_MARKS = 200  # whose numbers still fit into an address that every server takes


class ArchiveList(NamedTuple):
    """The marked units of one archive, each with the address of the list without it."""

    contact: Contact | None
    rows: list[tuple[RequestedUnit, str]]
    request: PreparedRequest | None  # for those that are public


def list_address(numbers: Iterable[int]) -> str:
    return f"{reverse('marked')}?records={','.join(map(str, numbers))}"


@require_safe
def marked_list(request: HttpRequest) -> HttpResponse:
    asked = _numbers(request)
    units = _units(viewer_for(request), asked[:MOST_MARKS], site_address(request))
    numbers = [unit.record.number for unit in units]
    archives = []
    for institution, group in groupby(units, key=lambda unit: unit.record.institution):
        own = list(group)
        public = [unit for unit in own if unit.record.is_public]
        archives.append(
            ArchiveList(
                Contact(institution) if institution else None,
                [(u, list_address(n for n in numbers if n != u.record.number)) for u in own],
                prepare_request(institution, public) if public else None,
            )
        )
    missing = [number for number in asked[:MOST_MARKS] if number not in numbers]
    context = {
        "archives": archives,
        "total": len(units),
        "numbers": ",".join(map(str, numbers)),
        "missing": ",".join(map(str, missing)),
        "missing_count": len(missing),
        "is_cut": len(asked) > MOST_MARKS,
        "formats": record_formats().values(),
    }
    return render(request, "catalogue/marked.html", context)


@require_safe
def download_marked(request: HttpRequest, name: str) -> HttpResponseBase:
    """Download the public view of the list's records, in its order."""
    if name not in record_formats():
        raise Http404
    units = _units(PUBLIC, _numbers(request)[:MOST_MARKS], "")
    numbers = [unit.record.number for unit in units]
    order = Case(*(When(number=number, then=at) for at, number in enumerate(numbers)))
    records = PUBLIC.records().filter(number__in=numbers).order_by(order if numbers else "number")
    export = Export(PUBLIC, records, language=get_language())
    return download(request, record_formats()[name], export, "list")


def _numbers(request: HttpRequest) -> list[int]:
    texts = ",".join(request.GET.getlist("records")).replace(" ", ",").split(",")
    return list(dict.fromkeys(filter(None, map(parse_number, texts))))


def _units(viewer: Viewer, asked: list[int], site: str) -> list[RequestedUnit]:
    """Return the units that the viewer may see, by archive and shelfmark."""
    records = viewer.records().with_data().select_related("institution").in_bulk(asked)
    if not records:
        return []
    # What goes into a request is the same for staff as for the public.
    dates = shown_dates(PUBLIC, records.values())
    above, inherited = paths(viewer, records), inherited_conditions(viewer, records)
    marks, vocabularies = restriction_marks(records), load_vocabularies()
    units = [
        requested_unit(record, dates[n], above[n], marks.get(n), inherited[n], vocabularies, site)
        for n, record in records.items()
    ]
    return sorted(units, key=_shelf_order)


def _shelf_order(unit: RequestedUnit) -> tuple[object, ...]:
    record = unit.record
    archive = natural_key(str(record.institution or ""))
    return (
        not archive,
        archive,
        record.institution_id or 0,
        natural_key(unit.shelfmark),
        record.number,
    )
