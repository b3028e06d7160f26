"""How a record's page describes itself to Zotero and to search engines."""

import json
from collections.abc import Sequence
from typing import NamedTuple

from django.http import Http404, HttpRequest, HttpResponse
from django.utils.safestring import SafeString
from django.utils.text import Truncator
from django.views.decorators.http import require_safe

from records.access import PUBLIC
from records.catalogue.requesting import RequestedUnit
from records.crosswalks import references
from records.exports import Export
from records.exports.ris import RIS
from records.format.description import Description, format_number, parse_number
from records.models import Record
from records.web import site_address

# With these, no text can end the script element or open a comment in it.
_SCRIPT_ESCAPES = {ord(sign): f"\\u{ord(sign):04x}" for sign in "<>&"}
_SUMMARY_LENGTH = 300


class PageMetadata(NamedTuple):
    """What templates/catalogue/record.html says of a public record for programs."""

    summary: str
    meta_tags: list[tuple[str, str]]
    coins: str
    json_ld: SafeString


def page_metadata(
    unit: RequestedUnit, public: Description, path: Sequence[Record], site: str
) -> PageMetadata:
    archive = str(unit.record.institution or "")
    cited = references.reference(public, archive, unit.shelfmark, unit.address, unit.date.below)
    parent = (path[-1].shown_title, site + path[-1].get_absolute_url()) if path else None
    data = json.dumps(references.to_schema_org(cited, unit.conditions, parent), ensure_ascii=False)
    summary = " – ".join(filter(None, (unit.caption, cited.location, cited.abstract)))
    return PageMetadata(
        Truncator(summary).chars(_SUMMARY_LENGTH),
        references.to_meta_tags(cited),
        references.to_coins(cited),
        SafeString(data.translate(_SCRIPT_ESCAPES)),
    )


@require_safe
def unapi(request: HttpRequest) -> HttpResponse:
    """Answer unAPI: the list of formats, or with `id` and `format` one record as RIS.

    Zotero prefers it to COinS, which has no place for archive, shelfmark and addressee.
    """
    formats = '<format name="ris" type="application/x-research-info-systems"/></formats>'
    if "id" not in request.GET:
        return HttpResponse(f"<formats>{formats}", content_type="application/xml")
    number = parse_number(request.GET["id"]) or 0
    found = PUBLIC.records().filter(number=number)
    if not found.exists():
        raise Http404
    if "format" not in request.GET:
        start = f'<formats id="{format_number(number)}">'
        return HttpResponse(start + formats, content_type="application/xml", status=300)
    if request.GET["format"] != RIS.name:
        return HttpResponse(status=406)
    content = b"".join(RIS.write(Export(PUBLIC, found, site=site_address(request))))
    return HttpResponse(content, content_type=RIS.content_type)
