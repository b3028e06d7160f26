"""The pages for arranging and deleting units, and the JSON views that run the operations."""

from collections.abc import Callable
from typing import Any
from uuid import uuid4

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.utils.translation import gettext
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from archival.arranging import forms, operations, reports
from archival.arranging.outline import outline_to
from archival.arranging.rearrangement import Arranged
from records.access import Viewer, paths
from records.catalogue.units import extent_below
from records.cataloguing import guard
from records.cataloguing.protection_events import ConsentNeeded, ProtectionEvent, lowered
from records.cataloguing.refusals import AlreadyDone, Refused
from records.cataloguing.repeats import token_for
from records.cataloguing.writing import locked
from records.format.description import parse_number
from records.format.protection import ABSENT, Unit, unit_of
from records.hierarchy import hierarchy
from records.history.messages import announce, undo_url
from records.models import Record
from records.web import changeable_record, own_record, staff_required, viewer_for


@require_safe
@staff_required
def arrange(request: HttpRequest, number: int) -> HttpResponse:
    """Show the tree for arranging. `beside` in the query opens a second tree at that unit."""
    record, viewer = own_record(request, number), viewer_for(request)
    beside = parse_number(request.GET.get("beside", ""))
    context = {
        "record": record,
        "path": paths(viewer, [number])[number],
        "rows": outline_to(viewer, number),
        "rows_beside": outline_to(viewer, beside) if beside else [],
        "level_form": forms.LevelForm(),
    }
    return render(request, "arranging/arrange.html", context)


def _operation(
    form_class: type[forms.UnitsForm],
    operate: Callable[..., Arranged],
    report: Callable[[Arranged], str],
) -> Callable[..., Any]:
    """Make a JSON view for an operation. A refusal has `done` false, and a `message`.

    If it is for want of the user's word, `falls` has the list to tick, as HTML.
    """

    @require_POST
    @staff_required
    def view(request: HttpRequest) -> HttpResponse:
        form = form_class(request.POST)
        if not form.is_valid():
            name, errors = next(iter(form.errors.items()))
            label = form.fields[name].label if name in form.fields else ""
            message = f"{label}: {errors[0]}" if label else errors[0]
            return JsonResponse({"done": False, "message": message})
        values = dict(form.cleaned_data)
        try:
            outcome = operate(viewer_for(request), values.pop("units"), **values)
        except ConsentNeeded as needed:
            listed = render_to_string("arranging/falls.html", {"falls": needed.events}, request)
            return JsonResponse({"done": False, "message": str(needed), "falls": listed})
        except Refused as refusal:
            return JsonResponse({"done": isinstance(refusal, AlreadyDone), "message": str(refusal)})
        answer = {
            "done": True,
            "message": reports.with_restrictions(report(outcome), outcome),
            "undo": undo_url(outcome.change_set),
            "change": outcome.change_set and outcome.change_set.pk,
            "units": [unit.sys for unit in outcome.units],
        }
        return JsonResponse(answer)

    return view


move = _operation(forms.MoveForm, operations.move, reports.moved)
shift = _operation(forms.ShiftForm, operations.shift, reports.moved)
insert_level = _operation(forms.LevelForm, operations.insert_level, reports.inserted)
refresh_paths = _operation(forms.UnitsForm, operations.refresh_paths, reports.refreshed)


@require_POST
@staff_required
def refresh_paths_below(request: HttpRequest, number: int) -> HttpResponse:
    record = own_record(request, number)
    try:
        outcome = operations.refresh_paths(viewer_for(request), [number])
        announce(request, reports.refreshed(outcome), outcome.change_set)
    except Refused as refusal:
        messages.error(request, str(refusal))
    return redirect(record)


@require_http_methods(["GET", "HEAD", "POST"])
@staff_required
def delete(request: HttpRequest, number: int) -> HttpResponse:
    """Show what deleting a unit affects. A POST deletes it."""
    viewer, form, problem = viewer_for(request), forms.DeletionForm(request.POST), ""
    if request.method == "POST" and form.is_valid():
        try:
            return _delete(request, number, form.cleaned_data)
        except Refused as refusal:
            problem = str(refusal)
    record = changeable_record(request, number)
    children = hierarchy().children(viewer.records(), number)
    linking = viewer.records().filter(links__target=number, links__position__gt=0)
    context = {
        "record": record,
        "path": paths(viewer, [number])[number],
        "below": extent_below(viewer, number),
        "children": children.count(),
        "falls": _falls_on_dissolving(viewer, record),
        "linking": linking.distinct().order_by("number")[:20],
        "token": uuid4(),
        "problem": problem,
    }
    return render(request, "arranging/delete.html", context)


def _falls_on_dissolving(viewer: Viewer, record: Record) -> list[ProtectionEvent]:
    """Return what the units below would lose if they took this one's place."""
    unit = unit_of(record.description)
    if unit == Unit(unit.parent):
        return []
    children = hierarchy().children(Record.objects.with_data(), record.number)
    moved: dict[int, Unit | None] = {
        child.number: unit_of(child.description)._replace(parent=record.node.parent_id)
        for child in children
    }
    proposal = guard.Proposal(moved | {record.number: ABSENT})
    return lowered(guard.assess(viewer, proposal, reveal=True).events)


def _delete(request: HttpRequest, number: int, values: dict[str, Any]) -> HttpResponse:
    viewer = viewer_for(request)
    children: operations.Children = values["children"] or "refuse"
    try:
        with locked():
            if children == "delete" and extent_below(viewer, number).units > values["below"]:
                raise Refused(gettext("Further units have been put below this one. Look again."))
            record = Record.objects.filter(number=number).first()
            token = token_for(values["token"], "delete", record) if record else None
            outcome = operations.delete(
                viewer, number, children, reveal=values["reveal"], token=token
            )
    except AlreadyDone as done:
        messages.info(request, str(done))
        return redirect("journal")
    text = reports.with_restrictions(reports.deleted(outcome), outcome)
    announce(request, text, outcome.change_set)
    parent = outcome.parent
    if parent and "arranging" in request.GET and viewer.is_staff_of(parent.institution_id):
        return redirect("arrange", parent.number)
    return redirect(parent or "journal")
