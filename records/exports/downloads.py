"""Serves exports as downloads, a few at a time, so that the site stays free for other work."""

import re
from collections.abc import Iterable, Iterator
from threading import BoundedSemaphore

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponseBase, StreamingHttpResponse
from django.shortcuts import render
from django.urls import path
from django.utils.http import content_disposition_header
from django.utils.translation import get_language
from django.views.decorators.http import require_safe

from records.access import PUBLIC
from records.cataloguing.refusals import Refused
from records.exports.registry import EXPORT_FORMATS, Export, ExportFormat
from records.web import site_address, viewer_for, visible_record

# Together fewer than the server has threads. Staff have slots that visitors cannot take.
DOWNLOAD_SLOTS = {"visitors": BoundedSemaphore(2), "staff": BoundedSemaphore(3)}

_PIECE = 64 * 1024
_RETRY_SECONDS = "10"
# What every file system takes of a shelfmark.
_NAME_PART, _LONGEST_STEM = re.compile(r"\w+(?:\.\w+)*"), 60


@require_safe
def download_subtree(request: HttpRequest, number: int, name: str) -> HttpResponseBase:
    """Download a record with all below it, or with `?alone=1` by itself.

    It is the public view, unless staff ask for `?staff=1`.
    """
    record = visible_record(request, number)
    if name not in EXPORT_FORMATS:
        raise Http404
    staff = request.GET.get("staff") == "1"
    viewer = viewer_for(request) if staff else PUBLIC
    if staff and not viewer.is_staff_of(record.institution_id):
        raise PermissionDenied
    export_format = EXPORT_FORMATS[name]
    staff = staff and not export_format.public_only
    if not (staff or record.is_public):
        return render(request, "site/no_public_export.html", {"record": record}, status=404)
    export = Export.of_subtree(viewer, record, language=get_language(), options=request.GET.dict())
    if request.GET.get("alone") == "1" and not export_format.finding_aid:
        export.records = export.records.filter(number=number)
    stem = "-".join(_NAME_PART.findall(record.shelfmark))[:_LONGEST_STEM] or record.sys
    return download(request, export_format, export, f"{stem}-staff" if staff else stem)


def download(
    request: HttpRequest, export_format: ExportFormat, export: Export, stem: str
) -> HttpResponseBase:
    """Stream an export, or answer 503 if no slot is free. Every export on request uses this."""
    slots = DOWNLOAD_SLOTS["staff" if viewer_for(request).is_staff else "visitors"]
    # To wait for a slot would hold one of the server's threads.
    if not slots.acquire(blocking=False):
        page = render(request, "site/busy.html", {"record": export.root}, status=503)
        page["Retry-After"] = page["Refresh"] = _RETRY_SECONDS
        return page
    export.served, export.site = True, site_address(request)
    content = _written(export_format, export, slots)
    try:
        next(content)
    except Refused as refusal:
        return render(request, "site/refused.html", {"reason": refusal}, status=409)
    response = StreamingHttpResponse(content, content_type=export_format.content_type)
    name, extension = export_format.name, export_format.extension
    filename = (
        f"{stem}.{extension}" if name in extension.split(".") else f"{stem}_{name}.{extension}"
    )
    response["Content-Disposition"] = content_disposition_header(True, filename) or ""
    return response


def _written(
    export_format: ExportFormat, export: Export, slots: BoundedSemaphore
) -> Iterator[bytes]:
    """Yield the export, and release its slot when it ends, fails, or the client has gone.

    A generator that never started has no `finally` to run, so the caller takes the first, empty
    piece. That is also when the format may refuse.
    """
    try:
        content = export_format.write(export)
        yield b""
        yield from _gathered(content)
    finally:
        slots.release()


def _gathered(parts: Iterable[bytes]) -> Iterator[bytes]:
    """Join the parts into larger pieces: writers yield one a record, and each has a cost."""
    piece = bytearray()
    for part in parts:
        piece += part
        if len(piece) >= _PIECE:
            yield bytes(piece)
            piece.clear()
    yield bytes(piece)


urlpatterns = [path("records/<sys:number>/export/<slug:name>", download_subtree, name="export")]
