"""The staff pages for listing, imposing and lifting embargoes."""

from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Min, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext, ngettext
from django.views.decorators.http import require_POST, require_safe

from archival.embargoes import fields, releasing
from archival.embargoes.forms import EmbargoForm
from archival.embargoes.watchlists import WATCHLISTS
from records.access import Viewer, paths
from records.cataloguing.refusals import AlreadyDone, Refused
from records.cataloguing.writing import Edit, WriteMode, writing
from records.format.description import parse_number
from records.format.protection_fields import with_hiding, with_restriction
from records.hierarchy import hierarchy
from records.history.messages import announce
from records.models import ChangeSet, Record
from records.web import own_record, staff_required, viewer_for

PAGE_SIZE = 50


@staff_required
@require_safe
def overview(request: HttpRequest) -> HttpResponse:
    """Show the watchlist that `show` in the query names."""
    today, own = timezone.localdate(), viewer_for(request).own_records()
    name = request.GET.get("show", "")
    name = name if name in WATCHLISTS else "ended"
    listed = own.filter(WATCHLISTS[name].condition(today)).annotate(end=Min("embargoes__ends"))
    listed = listed.order_by("end", "number").prefetch_related("embargoes", "shelfmarks", "content")
    page = Paginator(listed, PAGE_SIZE).get_page(request.GET.get("page"))
    records: list[Record] = list(page)
    liftings = releasing.plan(records, today) if name == "ended" else [None] * len(records)
    context = {
        "lists": [(n, w, own.filter(w.condition(today)).count()) for n, w in WATCHLISTS.items()],
        "name": name,
        "watchlist": WATCHLISTS[name],
        "page": page,
        "rows": list(zip(records, liftings, strict=True)),
    }
    return render(request, "embargoes/overview.html", context)


@staff_required
@require_POST
def release(request: HttpRequest) -> HttpResponse:
    """Lift the ended embargoes of the ticked records, or of all the viewer's records."""
    viewer = viewer_for(request)
    records = viewer.own_records()
    if "all" not in request.POST:
        ticked = request.POST.getlist("record")[:PAGE_SIZE]
        if not ticked:
            messages.info(request, gettext("Select one or more units first."))
            return redirect("embargoes")
        records = records.filter(number__in=list(filter(None, map(parse_number, ticked))))
    liftings, change_set = releasing.release(viewer, records, timezone.localdate())
    if not liftings:
        messages.info(request, gettext("There was nothing to lift."))
        return redirect("embargoes")
    done = ngettext(
        "The embargo on %(count)s record is lifted.",
        "The embargoes on %(count)s records are lifted.",
        len(liftings),
    )
    announce(request, done % {"count": len(liftings)}, change_set)
    return redirect("embargoes")


@staff_required
def impose(request: HttpRequest, number: int) -> HttpResponse:
    """Show the form for an embargo on a unit and all below it. A POST imposes it."""
    viewer, record = viewer_for(request), own_record(request, number)
    below = viewer.records().filter(hierarchy().within(number)).count() - 1
    form = EmbargoForm(request.POST or None, has_units_below=below > 0)
    if form.is_valid():
        try:
            change_set = _impose(viewer, number, form.cleaned_data)
        except AlreadyDone:
            return redirect(record)
        except Refused as refusal:
            form.add_error(None, str(refusal))
        else:
            announce(request, gettext("The embargo is in force."), change_set)
            return redirect(record)
    above = paths(viewer, [number])[number]
    context = {
        "record": record,
        "form": form,
        "path": above,
        "hidden_by": next((unit for unit in above if unit.hides), None),
        "below": below,
    }
    return render(request, "embargoes/impose.html", context)


@staff_required
@require_POST
def unhide(request: HttpRequest, number: int) -> HttpResponse:
    """Remove a record's own `hide_this` and its 355 5_."""
    with writing(viewer_for(request), ChangeSet.Kind.RELEASE) as write:
        record = own_record(request, number)
        public = fields.unhidden(record.description)
        write.apply([Edit(public, record.version)], WriteMode.RESTORE, reveal=True)
        change_set = write.change_set if public != record.description else None
    announce(request, gettext("This record no longer hides itself."), change_set)
    return redirect(record)


def _impose(viewer: Viewer, number: int, choice: dict[str, Any]) -> ChangeSet | None:
    with writing(viewer, ChangeSet.Kind.EMBARGO, token=choice["token"]) as write:
        records = viewer.own_records().with_data()
        everywhere = choice["restrict"] and choice.get("each")
        edits = []
        for record in records.filter(hierarchy().within(number) if everywhere else Q(pk=number)):
            description = record.description
            if choice["restrict"]:
                description = with_restriction(description, choice["kind"], choice["end"])
            if choice["hide"] and record.number == number:
                description = with_hiding(description, choice["kind"], choice["end"])
            if description != record.description:
                edits.append(Edit(description, record.version))
        write.apply(edits)
        return write.change_set if edits else None
