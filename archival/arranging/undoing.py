"""Undoing a step without leaving the arranging page."""

from django import forms
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils.translation import gettext
from django.views.decorators.http import require_POST

from records.cataloguing.protection_events import journal_events, lowered
from records.cataloguing.protection_notices import protection_summary
from records.cataloguing.refusals import Refused
from records.cataloguing.undoing import plan_undo, undo, undo_effects
from records.history.journal.entries import change_sets
from records.history.journal.undo_jobs import check_not_running
from records.history.messages import undo_url
from records.models import ChangeSet
from records.web import ConsentField, staff_required, viewer_for


class UndoForm(forms.Form):
    """The change set to undo. `asked` says that the user has seen the list of what would fall."""

    change = forms.IntegerField(min_value=1, max_value=2**31 - 1)
    reveal = ConsentField()
    asked = forms.BooleanField(required=False)


@require_POST
@staff_required
def undo_step(request: HttpRequest) -> HttpResponse:
    """Undo a move or a deletion as a whole, and answer as the other operations do.

    What can be undone only in part is refused, with the address of the journal's page for it.
    """
    viewer, form = viewer_for(request), UndoForm(request.POST)
    steps = change_sets(viewer).filter(kind__in=(ChangeSet.Kind.MOVE, ChangeSet.Kind.DELETE))
    change_set = steps.filter(pk=form.cleaned_data["change"]).first() if form.is_valid() else None
    if change_set is None:
        return JsonResponse({"done": False, "message": gettext("There is nothing to undo.")})
    try:
        check_not_running(viewer, change_set)
        plan = plan_undo(viewer, change_set)
        if plan.left:
            message = gettext("Some of these records have been changed since.")
            return JsonResponse(
                {"done": False, "message": message, "journal": undo_url(change_set)}
            )
        effects = undo_effects(viewer, change_set, plan)
        if (falls := lowered(effects.events)) and not form.cleaned_data["asked"]:
            context = {"falls": falls, "value": effects.digest}
            listed = render_to_string("arranging/falls.html", context, request)
            return JsonResponse({"done": False, "message": "", "falls": listed})
        undone = undo(viewer, change_set, reopen=form.cleaned_data["reveal"])
    except Refused as refusal:
        return JsonResponse({"done": False, "message": str(refusal)})
    if undone.change_set is None:
        message = gettext("All these records are already as they were before.")
        return JsonResponse({"done": True, "message": message})
    events = [e for each in journal_events(viewer, undone.change_set).values() for e in each]
    if undone.left:
        message = gettext("The change has been undone in part.")
    else:
        message = gettext("The change has been undone.")
    return JsonResponse({"done": True, "message": " ".join([message, *protection_summary(events)])})
