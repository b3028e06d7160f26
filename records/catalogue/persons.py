"""The page of a person or body: their records by role, and their letters by correspondent."""

from typing import NamedTuple
from urllib.parse import urlencode

from django.core.paginator import Page, Paginator
from django.db.models import F
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from records.access import Viewer, shown
from records.catalogue.correspondents import Correspondent, correspondents
from records.catalogue.links import heading_address, search_address
from records.catalogue.listing import ListedUnit, listed
from records.catalogue.roles import ROLE_INDEXES, Role, roles_of
from records.format import facts
from records.format.addresses import gnd_address
from records.models import Record
from records.search.browsing import BrowseLine, headings, lines_at
from records.search.indexing import headings_of
from records.search.words import heading_key
from records.web import viewer_for

_EXAMPLES = 5
PAGE_SIZE = 50
_BY_DATE = (F("earliest").asc(nulls_last=True), F("latest").asc(nulls_last=True), "number")


class RecordsInRole(NamedTuple):
    """Some of the records in which a person has one role, and a link to all if there are more."""

    label: str
    total: int
    units: list[ListedUnit]
    url: str = ""


@require_safe
def person_page(request: HttpRequest) -> HttpResponse:
    """Show the first records in each role and the correspondents, or with `role` all in one."""
    viewer, key = viewer_for(request), heading_key(request.GET.get("name", ""))
    person = next(iter(lines_at(viewer, "PER", [key])), None)
    if person is None:
        raise Http404
    roles, gnd = list(roles_of(viewer, key)), _gnd_number(viewer, person)
    chosen = next((role for role in roles if role.code == request.GET.get("role")), None)
    page: Page[Record] | Page[Correspondent]
    if chosen:
        records = chosen.records.order_by(*_BY_DATE)
        page = Paginator(records, PAGE_SIZE).get_page(request.GET.get("page"))
        sections = [RecordsInRole(chosen.label, chosen.total, listed(viewer, page.object_list))]
    else:
        page = Paginator(correspondents(viewer, person), PAGE_SIZE).get_page(
            request.GET.get("page")
        )
        sections = [_first_records(viewer, person, r) for r in roles if not page.has_previous()]
    context = {
        "person": person,
        "address": heading_address("PER", person.text),
        "heading": f"PER:{person.text}",
        "gnd": gnd,
        "gnd_address": gnd_address(gnd) if gnd else "",
        "roles": sections,
        "one_role": chosen is not None,
        "page": page,
    }
    return render(request, "catalogue/person.html", context)


def _first_records(viewer: Viewer, person: BrowseLine, role: Role) -> RecordsInRole:
    units = listed(viewer, role.records.order_by(*_BY_DATE)[:_EXAMPLES])
    # A search has filters and downloads, but only an index with just this role leads to one.
    index = ROLE_INDEXES.get(role.code)
    if index and headings(viewer, index).filter(key=person.key).count() == role.total:
        url = search_address(heading=f"{index}:{person.text}", sort="date")
    else:
        url = f"{heading_address('PER', person.text)}&{urlencode({'role': role.code})}"
    return RecordsInRole(role.label, role.total, units, url if role.total > _EXAMPLES else "")


def _gnd_number(viewer: Viewer, person: BrowseLine) -> str:
    """Return the GND number if the first records agree on it: namesakes share a heading."""
    some = headings(viewer, "PER").filter(key=person.key).order_by("record_id").values("record")
    numbers = {
        agent.gnd
        for each in shown(viewer, Record.objects.filter(number__in=some[:20]))
        for agent in facts.agents(each.description)
        if agent.gnd
        for index, text in headings_of(each.description.edition, agent.field)
        if index == "PER" and heading_key(text) == person.key
    }
    return numbers.pop() if len(numbers) == 1 else ""
