"""The XML that OAI-PMH and SRU share: records as MARCXML or Dublin Core, and the response."""

from collections.abc import Collection, Iterator

from django.http import HttpResponse
from django.urls import reverse

from records.access import PUBLIC
from records.crosswalks.dublin_core import to_dublin_core
from records.exports.marc import marc_records
from records.files.marcxml import record_xml
from records.files.markup import escape_text
from records.format.description import Description
from records.models import Record

XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"'


def element(name: str, text: object) -> str:
    """Return an XML element with this text, escaped."""
    return f"<{name}>{escape_text(str(text))}</{name}>"


def xml_response(xml: str) -> HttpResponse:
    document = f'<?xml version="1.0" encoding="UTF-8"?>\n{xml}\n'
    return HttpResponse(document, content_type="text/xml; charset=utf-8")


def as_marcxml(numbers: Collection[int]) -> dict[int, str]:
    """Return MARCXML by system number, for those of the records that are public."""
    return {number: record_xml(marc, declare_namespace=True) for number, marc in _marc(numbers)}


def as_dublin_core(
    numbers: Collection[int], site: str, prefix: str, namespace: str, schema: str
) -> dict[int, str]:
    """Return Dublin Core by system number, for those of the records that are public.

    `prefix`, `namespace` and `schema` describe the outer element, which differs between the
    protocols.
    """
    start = (
        f'<{prefix}:dc xmlns:{prefix}="{namespace}" xmlns:dc="http://purl.org/dc/elements/1.1/"'
        f' {XSI} xsi:schemaLocation="{namespace} {schema}">\n'
    )
    found = {}
    for number, marc in _marc(numbers):
        elements = to_dublin_core(marc, site + reverse("record", args=[number]))
        content = "\n".join(element(f"dc:{name}", text) for name, text in elements)
        found[number] = f"{start}{content}\n</{prefix}:dc>"
    return found


def _marc(numbers: Collection[int]) -> Iterator[tuple[int, Description]]:
    records = Record.objects.filter(number__in=numbers)
    for each, marc in marc_records(PUBLIC, records, lambda number, message: None):
        yield each.number, marc
