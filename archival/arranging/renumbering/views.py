"""The page that previews and applies a renumbering, and the concordance."""

from typing import Any
from uuid import UUID, uuid4

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBadRequest
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.formats import number_format
from django.utils.http import content_disposition_header, urlencode
from django.utils.translation import gettext, ngettext
from django.views.decorators.http import require_http_methods, require_safe

from archival.arranging.renumbering import concordance
from archival.arranging.renumbering.applying import PreviewOutdated, renumber
from archival.arranging.renumbering.forms import PatternForm, form_data, presets, usual_pattern
from archival.arranging.renumbering.numbering import Pattern
from archival.arranging.renumbering.plan import RenumberingPlan, plan_for, units_of
from records.access import paths
from records.cataloguing.refusals import AlreadyDone, Refused
from records.files.sheets.export import CONTENT_TYPES
from records.format.description import parse_number
from records.history.messages import announce
from records.models import ChangeSet, Record
from records.web import own_record, staff_required, viewer_for

PAGE_SIZE = 100


@require_http_methods(["GET", "HEAD", "POST"])
@staff_required
def renumbering(request: HttpRequest, number: int) -> HttpResponse:
    """Preview the pattern in the query. A POST to the same address applies that preview."""
    top, viewer = own_record(request, number), viewer_for(request)
    units = units_of(viewer, top)
    pattern = usual_pattern(units)
    form = PatternForm(request.GET if "write" in request.GET else form_data(pattern), units)
    context: dict[str, Any] = {"record": top, "path": paths(viewer, [number])[number]}
    if form.is_valid():
        pattern = form.pattern
        if request.method == "POST":
            try:
                return _apply(request, top, pattern)
            except Refused as refusal:
                context["problem"] = str(refusal)
                units = units_of(viewer, top) or units
        try:
            context |= _preview(request, plan_for(viewer, top, units, pattern))
        except Refused as refusal:
            form.add_error("first", str(refusal))
    context |= {
        "form": form,
        "pattern": pattern,
        "query": urlencode(form_data(pattern), doseq=True),
        "presets": list(presets(units, pattern)),
        "has_units": any(not unit.is_foreign for unit in units[1:]),
        "token": uuid4(),
    }
    return render(request, "arranging/renumber.html", context)


def _preview(request: HttpRequest, plan: RenumberingPlan) -> dict[str, Any]:
    only = request.GET.get("only", "")
    chosen = {"errors": plan.errors, "warnings": plan.warnings}.get(only)
    rows = [row for row in plan.rows if row.unit.number in chosen] if chosen else plan.rows
    page = Paginator(rows, PAGE_SIZE).get_page(request.GET.get("page"))
    return {
        "plan": plan,
        "only": only if chosen else "",
        "page": page,
        "rows": [
            (row, plan.errors.get(row.unit.number), plan.warnings.get(row.unit.number))
            for row in page
        ],
    }


def _apply(request: HttpRequest, top: Record, pattern: Pattern) -> HttpResponse:
    try:
        token = UUID(request.POST.get("token", ""))
    except ValueError:
        return HttpResponseBadRequest("The form has no token.", content_type="text/plain")
    previewed = request.POST.get("previewed", "")
    try:
        outcome = renumber(
            viewer_for(request), top.number, pattern, previewed=previewed, token=token
        )
        change_set, count = outcome.change_set, len(outcome.changed)
    except AlreadyDone as done:
        change_set, count = ChangeSet.objects.get(token=token), len(done.numbers)
        if change_set.undone_by.exists():  # the user has undone it, and gone back to the form
            raise PreviewOutdated from None
    if change_set is None:
        messages.info(request, gettext("The units are numbered like this already."))
        return redirect(top)
    text = ngettext(
        "%(count)s unit has been renumbered.", "%(count)s units have been renumbered.", count
    )
    announce(request, text % {"count": number_format(count, force_grouping=True)}, change_set)
    return redirect(f"{reverse('concordance', args=[top.number])}?change={change_set.pk}")


@require_safe
@staff_required
def concordance_page(request: HttpRequest, number: int) -> HttpResponse:
    """List all former shelfmarks, or those of the renumbering `change`. `sheet` asks for a file."""
    top, viewer = own_record(request, number), viewer_for(request)
    renumberings, change_set = concordance.renumberings(viewer, top), None
    if "change" in request.GET:
        change_set = get_object_or_404(renumberings, pk=parse_number(request.GET.get("change", "")))
        rows = concordance.of_renumbering(viewer, top, change_set)
    else:
        rows = concordance.of_former_shelfmarks(viewer, top)
    with_numbering = change_set is not None and any(r.numbering != r.unit.numbering for r in rows)
    if extension := request.GET.get("sheet"):
        if extension not in CONTENT_TYPES:
            raise Http404
        name = f"{gettext('Concordance')} {top.sys}.{extension}"
        return HttpResponse(
            b"".join(concordance.sheet(extension, rows, with_numbering)),
            content_type=CONTENT_TYPES[extension],
            headers={"Content-Disposition": content_disposition_header(True, name)},
        )
    context = {
        "record": top,
        "path": paths(viewer, [number])[number],
        "renumberings": renumberings[:5],
        "change_set": change_set,
        "with_numbering": with_numbering,
        "page": Paginator(rows, PAGE_SIZE).get_page(request.GET.get("page")),
    }
    return render(request, "arranging/concordance.html", context)
