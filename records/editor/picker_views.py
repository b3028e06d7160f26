"""The JSON views from which the unit picker and the field picker get their options."""

from django.http import HttpRequest, JsonResponse
from django.utils.translation import get_language
from django.views.decorators.gzip import gzip_page
from django.views.decorators.http import require_safe

from records.editor.field_picker import field_options
from records.editor.unit_picker import unit_options
from records.editor.worksheet import tidy
from records.web import staff_required, viewer_for


@staff_required
@require_safe
def units(request: HttpRequest, own: bool = False) -> JsonResponse:
    """Return the units that match `q`. With `own`, only those of the viewer's institutions."""
    text = tidy(request.GET.get("q", ""))[:200]
    options = unit_options(viewer_for(request), text, own or "own" in request.GET)
    return JsonResponse({"options": options})


@staff_required
@require_safe
@gzip_page
def fields(_request: HttpRequest) -> JsonResponse:
    """Return all fields and subfields. The script searches them itself."""
    return JsonResponse({"options": [each._asdict() for each in field_options(get_language())]})
