"""What crawlers are told: `robots.txt`, and a sitemap of the public records.

A part of the sitemap covers a fixed range of system numbers. So a record stays in its part, and
a crawler can skip the parts that have not changed.
"""

from collections.abc import Iterable

from django.db.models import Count, F, Max
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.http import require_safe

from records.access import PUBLIC
from records.files.markup import escape_text
from records.format.description import LAST_NUMBER, format_number
from records.harvest import clock
from records.harvest.models import RecordHeader
from records.harvest.payloads import xml_response
from records.models.record import RecordQuerySet
from records.web import site_address

# The protocol allows 50,000 addresses in a part, and as many parts. Nine digits make 40,000.
PART_SIZE = 25_000
_NAMESPACE = "http://www.sitemaps.org/schemas/sitemap/0.9"


@require_safe
def robots(request: HttpRequest) -> HttpResponse:
    context = {"site": site_address(request)}
    return render(request, "catalogue/robots.txt", context, content_type="text/plain")


@require_safe
def sitemap(request: HttpRequest) -> HttpResponse:
    """List the public records, or the parts if there are too many for one."""
    # A record is public just while its header is not deleted, and that table is the narrower.
    headers = RecordHeader.objects.filter(deleted=False).annotate(part=F("record_id") / PART_SIZE)
    parts = sorted(headers.values_list("part").annotate(Count("record"), Max("stamp")).order_by())
    site = escape_text(site_address(request))
    if not parts:  # the protocol knows no empty list
        return _document("urlset", [f"<url><loc>{site}/</loc></url>"])
    if sum(count for _part, count, _stamp in parts) <= PART_SIZE:
        return _document("urlset", _addresses(site, PUBLIC.records()))
    addresses = {site + reverse("sitemap-part", args=[part]): stamp for part, _n, stamp in parts}
    entries = (
        f"<sitemap><loc>{url}</loc>{_lastmod(at)}</sitemap>" for url, at in addresses.items()
    )
    return _document("sitemapindex", entries)


@require_safe
def sitemap_part(request: HttpRequest, part: int) -> HttpResponse:
    first = min(part * PART_SIZE, LAST_NUMBER + 1)
    records = PUBLIC.records().filter(number__range=(first, first + PART_SIZE - 1))
    if not (entries := _addresses(escape_text(site_address(request)), records)):
        raise Http404
    return _document("urlset", entries)


def _addresses(site: str, records: RecordQuerySet) -> list[str]:
    # Reversing the route for each record would take longer than all the rest.
    start, end = reverse("record", args=[LAST_NUMBER]).split(format_number(LAST_NUMBER))
    rows = records.order_by("number").values_list("number", "header__stamp")
    return [
        f"<url><loc>{site}{start}{format_number(number)}{end}</loc>{_lastmod(stamp)}</url>"
        for number, stamp in rows
    ]


def _lastmod(stamp: int | None) -> str:
    """Return `lastmod` for a header's stamp, which moves when the public form changes."""
    return (
        f"<lastmod>{clock.moment_of(stamp).isoformat(timespec='seconds')}</lastmod>"
        if stamp
        else ""
    )


def _document(root: str, entries: Iterable[str]) -> HttpResponse:
    return xml_response("\n".join([f'<{root} xmlns="{_NAMESPACE}">', *entries, f"</{root}>"]))
