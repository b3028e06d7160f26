"""The staff pages for all of an institution's embargoes: watching, releasing and looking back."""

from datetime import timedelta

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Min
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext, ngettext
from django.views.decorators.http import require_POST, require_safe

from archival.embargoes import openings, releasing
from archival.embargoes.consent import ask, consent_of
from archival.embargoes.watchlists import WATCHLISTS
from records.cataloguing.protection_events import ConsentNeeded
from records.cataloguing.protection_notices import protection_summary
from records.cataloguing.refusals import Refused
from records.format.description import parse_number
from records.history.messages import announce
from records.models import Record
from records.web import staff_required, viewer_for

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
    reveal = consent_of(request, unsent=True)
    try:
        liftings, change_set = releasing.release(viewer, records, timezone.localdate(), reveal)
    except ConsentNeeded as needed:
        heading, action = gettext("Embargoes that have ended"), gettext("Lift the embargoes")
        return ask(request, needed.events, heading, action, reverse("embargoes"))
    except Refused as refusal:
        messages.error(request, str(refusal))
        return redirect("embargoes")
    if not liftings:
        messages.info(request, gettext("There was nothing to lift."))
        return redirect("embargoes")
    done = ngettext(
        "The embargo on %(count)s record is lifted.",
        "The embargoes on %(count)s records are lifted.",
        len(liftings),
    )
    summary = protection_summary(releasing.lowered_by(change_set))
    announce(request, " ".join([done % {"count": len(liftings)}, *summary]), change_set)
    return redirect("embargoes")


@staff_required
@require_safe
def opened(request: HttpRequest) -> HttpResponse:
    """List what became public or usable in a period, by default in the last year."""
    viewer, name = viewer_for(request), request.GET.get("show", "")
    name = name if name in openings.LISTS else "public"
    since = timezone.localdate() - timedelta(days=365)
    form = openings.OpeningsFilter(viewer, {"since": since.isoformat(), **request.GET.dict()})
    falls = form.falls()
    keys = openings.by_list(falls)
    page = Paginator(keys[name], PAGE_SIZE).get_page(request.GET.get("page"))
    context = {
        "form": form,
        "lists": [(key, label, len(keys[key])) for key, label in openings.LISTS.items()],
        "name": name,
        "page": page,
        "openings": openings.openings(viewer, falls, page),
    }
    return render(request, "embargoes/opened.html", context)
