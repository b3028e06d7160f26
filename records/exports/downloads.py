"""Serves exports as downloads, a few at a time, so that the site stays free for other work."""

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
from records.web import viewer_for, visible_record

# Together fewer than the server has threads. Staff have slots that visitors cannot take.
DOWNLOAD_SLOTS = {"visitors": BoundedSemaphore(2), "staff": BoundedSemaphore(3)}

_PIECE = 64 * 1024
_RETRY_SECONDS = "10"


@require_safe
def download_subtree(request: HttpRequest, number: int, name: str) -> HttpResponseBase:
    """Download a record with all below it: the public view, unless staff ask for `?staff=1`."""
    record = visible_record(request, number)
    if name not in EXPORT_FORMATS:
        raise Http404
    staff = request.GET.get("staff") == "1"
    viewer = viewer_for(request) if staff else PUBLIC
    if staff and not viewer.is_staff_of(record.institution_id):
        raise PermissionDenied
    if not (staff or record.is_public):
        return render(request, "site/no_public_export.html", {"record": record}, status=404)
    export = Export.of_subtree(viewer, record, language=get_language(), options=request.GET.dict())
    stem = f"{record.sys}-staff" if staff else record.sys
    return download(request, EXPORT_FORMATS[name], export, stem)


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
    export.served = True
    content = _written(export_format, export, slots)
    try:
        next(content)
    except Refused as refusal:
        return render(request, "site/refused.html", {"reason": refusal}, status=409)
    response = StreamingHttpResponse(content, content_type=export_format.content_type)
    filename = f"{stem}.{export_format.extension}"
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
