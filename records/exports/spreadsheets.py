"""Exports stored records as CSV and xlsx, and serves the empty template for imports."""

from collections.abc import Iterator
from functools import partial

from django.http import HttpRequest, HttpResponse
from django.urls import re_path
from django.utils.http import content_disposition_header
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from records.access import shown_in_batches
from records.exports.registry import Export, ExportFormat, register_export
from records.files.sheets.export import CONTENT_TYPES, template, write
from records.format.description import Description
from records.format.protection import OPEN, Protection, Protections, unit_of
from records.protection import StoredUnits
from records.web import staff_required


def _write(extension: str, export: Export) -> Iterator[bytes]:
    viewer, units = export.viewer, StoredUnits()
    protections = Protections(units)

    def records() -> Iterator[tuple[Description, int]]:
        for batch in shown_in_batches(viewer, export.records, "version"):
            units.load(batch.targets if viewer.is_staff else ())
            yield from ((each.description, each.extra[0]) for each in batch.records)

    def from_above(description: Description) -> Protection:
        return protections.of_unit(unit_of(description)._replace(own=OPEN))

    return write(extension, records(), export.language, viewer.is_staff, export.report, from_above)


def register_sheet_exports() -> None:
    for name, label in ("xlsx", _("Spreadsheet (xlsx)")), ("csv", _("Spreadsheet (CSV)")):
        register_export(ExportFormat(name, label, name, CONTENT_TYPES[name], partial(_write, name)))


@require_safe
@staff_required
def download_template(request: HttpRequest, extension: str) -> HttpResponse:
    content = b"".join(template(extension, get_language()))
    disposition = content_disposition_header(True, f"han-template.{extension}")
    headers = {"Content-Disposition": disposition}
    return HttpResponse(content, content_type=CONTENT_TYPES[extension], headers=headers)


urlpatterns = [
    re_path(
        r"^imports/template\.(?P<extension>xlsx|csv)$", download_template, name="sheet-template"
    )
]
