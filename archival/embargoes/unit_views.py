"""The embargo page of one unit: what is in force, and setting, changing and lifting it."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import date
from typing import Any, NamedTuple

from django import forms
from django.contrib import messages
from django.db.models import Q
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.views.decorators.http import require_POST, require_safe

from archival.embargoes import changing, replacing
from archival.embargoes.access_conditions import conditions
from archival.embargoes.consent import ask, consent_of
from archival.embargoes.forms import EmbargoForm, read_end
from archival.models import Embargo
from records.access import Viewer, paths
from records.cataloguing.locking import locked
from records.cataloguing.protection_events import ConsentNeeded, ProtectionEvent
from records.cataloguing.protection_notices import protection_summary
from records.cataloguing.refusals import AlreadyDone, Refused
from records.cataloguing.repeats import token_for
from records.cataloguing.writing import Consent, Edit, WriteMode, writing
from records.format import facts
from records.format.dates import last_day
from records.format.protection import NO_END, Protection, is_closing, unit_of
from records.hierarchy import hierarchy
from records.history.messages import announce
from records.models import ChangeSet, Record
from records.protection import protection_of, protections
from records.web import changeable_record, own_record, staff_required, viewer_for

_LISTED_BELOW = 10


class OwnRestriction(NamedTuple):
    """One 355 0_ of the unit, as a row of the page."""

    embargo: facts.Embargo
    key: str
    has_ended: bool
    is_outlasted: bool  # by another one, of the unit or from above
    copies: int  # in the records below


@staff_required
def impose(request: HttpRequest, number: int) -> HttpResponse:
    """Show a unit's embargoes, and the form for a new one or for that which `change` names.

    A POST saves the form, unless the user has yet to see a counted end or what would fall.
    """
    viewer, record = viewer_for(request), changeable_record(request, number)
    copies = changing.copies_below(viewer, number)
    initial = _initial(record, request.GET.get("change", ""), copies)
    form = EmbargoForm(request.POST or None, initial=initial, viewer=viewer, record=record)
    falls: Sequence[ProtectionEvent] = ()
    if form.is_valid():
        try:
            if not form.has_unseen_end:
                return _save(request, number, form)
            edits = changing.imposing(viewer, record, form.choice)
            falls = changing.falls(viewer, edits, worded=True)
        except AlreadyDone:
            return redirect(record)
        except ConsentNeeded as needed:
            falls = needed.events
        except Refused as refusal:
            form.add_error(None, str(refusal))
    context = _state(viewer, record, copies) | {
        "form": form,
        "falls": falls,
        "change": form["change"].value(),
        "copies": copies[form["change"].value() or ""],
        "replaced": changing.replaced(record.description, form.choice) if form.is_valid() else (),
    }
    return render(request, "embargoes/impose.html", context)


@staff_required
@require_safe
def counted_end(request: HttpRequest, number: int) -> HttpResponse:
    """Tell the form's script which day the period in `end` gives."""
    record = own_record(request, number)
    try:
        end, period = read_end(viewer_for(request), record, request.GET.get("end", "")[:40].strip())
    except forms.ValidationError as error:
        return JsonResponse({"text": " ".join(error.messages), "counted": ""})
    return JsonResponse({"text": period.text if period else "", "counted": end if period else ""})


@staff_required
@require_POST
def lift(request: HttpRequest, number: int) -> HttpResponse:
    """Lift the embargo on the documents that `embargo` names, and with `each` its copies below."""
    key, each = request.POST.get("embargo", ""), "each" in request.POST
    return _lower(
        request,
        number,
        lambda record: changing.lifting(viewer_for(request), record, key, each),
        consent_of(request),
        action=gettext("Lift the embargo"),
        done=gettext("The embargo is lifted."),
    )


@staff_required
@require_POST
def unhide(request: HttpRequest, number: int) -> HttpResponse:
    """Remove a record's own `hide_this` and its 355 5_."""
    return _lower(
        request,
        number,
        changing.unhiding,
        consent_of(request, unsent=True),
        action=gettext("Lift the hiding"),
        done=gettext("This record no longer hides itself."),
    )


def _lower(
    request: HttpRequest,
    number: int,
    edits_of: Callable[[Record], list[Edit]],
    reveal: Consent,
    *,
    action: str,
    done: str,
) -> HttpResponse:
    record, page = changeable_record(request, number), reverse("impose-embargo", args=[number])
    try:
        with writing(viewer_for(request), ChangeSet.Kind.RELEASE) as write:
            edits = edits_of(own_record(request, number))
            write.apply(edits, WriteMode.RESTORE, reveal=reveal)
    except ConsentNeeded as needed:
        return ask(request, needed.events, record.shown_title, action, page)
    except Refused as refusal:
        messages.error(request, str(refusal))
        return redirect(page)
    if edits:
        announce(request, " ".join([done, *protection_summary(write.events)]), write.change_set)
    else:
        messages.info(request, gettext("There was nothing to lift."))
    return redirect(record)


def _save(request: HttpRequest, number: int, form: EmbargoForm) -> HttpResponse:
    viewer, choice = viewer_for(request), form.choice
    with locked():
        record = own_record(request, number)
        token = token_for(form.cleaned_data["token"], repr(choice), record)
        with writing(viewer, ChangeSet.Kind.EMBARGO, token=token) as write:
            edits = changing.imposing(viewer, record, choice)
            write.apply(edits, reveal=consent_of(request))
    protection, until = protection_of(number), last_day(choice.end) or NO_END
    if (choice.restrict and _is_outlasted(choice.kind, until, protection)) or (
        choice.hide and protection.hiding and protection.hiding.until > until
    ):
        done = gettext("The embargo is saved, but a longer one stays in force.")
    else:
        done = gettext("The embargo is in force.")
    text = " ".join([done, *protection_summary(write.events)])
    announce(request, text, write.change_set if edits else None)
    return redirect(record)


def _initial(record: Record, change: str, copies: Mapping[str, int]) -> dict[str, Any]:
    """Return the form's values for changing this embargo, or for a new one if there is none."""
    description = record.description
    if change == changing.HIDING:
        found = replacing.hidings(description)
        values: dict[str, Any] = {"change": change, "restrict": False, "hide": True}
    elif found := replacing.restrictions_with_keys(description, {change}):
        values = {"change": change, "each": change in copies}
    else:
        own = replacing.restrictions(description)
        return {"each": any(replacing.embargo_key(e.kind, e.end_text) in copies for e in own)}
    if latest := max(found, key=lambda each: each.ends or NO_END, default=None):
        values |= {"kind": latest.kind, "end": latest.end_text}
    return values


def _state(viewer: Viewer, record: Record, copies: Mapping[str, int]) -> dict[str, Any]:
    """Return what the page says of the unit, and of the units above and below it."""
    number, unit = record.number, unit_of(record.description)
    path = paths(viewer, [number])[number]
    protected = protections([number, *(above.number for above in path)])
    protecting = changing.units_below(viewer, number).filter(
        Q(hides=True, work_status="") | Q(number__in=Embargo.objects.values("record"))
    )
    return {
        "record": record,
        "path": path,
        "changeable": list(filter(viewer.may_change, path)),
        "below": viewer.records().filter(hierarchy().within(number)).count() - 1,
        "conditions": conditions(number, protected, path),
        "restrictions": list(_own_restrictions(record, protected.of(number), copies)),
        "hidings": replacing.hidings(record.description),
        "hides": unit.waits or unit.own.hiding is not None,
        "only_waits": unit.waits and not unit.own.hiding,
        "stays_hidden": bool(unit.own.draft or protected.of(unit.parent).hidden),
        "protecting": hierarchy()
        .in_order(protecting)
        .prefetch_related("embargoes")[:_LISTED_BELOW],
        "protecting_count": protecting.count(),
    }


def _own_restrictions(
    record: Record, protection: Protection, copies: Mapping[str, int]
) -> Iterator[OwnRestriction]:
    for each in replacing.restrictions(record.description):
        key, until = replacing.embargo_key(each.kind, each.end_text), each.ends or NO_END
        is_outlasted = _is_outlasted(each.kind, until, protection)
        yield OwnRestriction(
            each, key, until < timezone.localdate(), is_outlasted, copies.get(key, 0)
        )


def _is_outlasted(kind: str, until: date, protection: Protection) -> bool:
    part = protection.closed if is_closing(kind) else protection.restricted
    return part is not None and part.until > until
