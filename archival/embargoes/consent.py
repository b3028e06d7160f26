"""The confirmation page that lists the records first, when a button would lower protection."""

from collections.abc import Sequence

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from records.cataloguing.protection_events import ProtectionEvent
from records.cataloguing.writing import ASK, Consent
from records.web import ConsentField


def consent_of(request: HttpRequest, unsent: Consent = ASK) -> Consent:
    """Return the tick that came with a POST, or `ASK`.

    The pages always send `reveal`. `unsent` is for a script that posts without it.
    """
    if "reveal" not in request.POST:
        return unsent
    return ConsentField().clean(request.POST["reveal"]) or ASK


def ask(
    request: HttpRequest, falls: Sequence[ProtectionEvent], heading: str, action: str, back: str
) -> HttpResponse:
    """Show what would fall, in a form that sends the same POST again with the tick."""
    sent = [
        (name, value)
        for name, values in request.POST.lists()
        if name not in ("reveal", "csrfmiddlewaretoken")
        for value in values
    ]
    context = {
        "falls": falls,
        "sent": sent,
        "heading": heading,
        "action": action,
        "back": back,
        "is_outdated": consent_of(request) != ASK,
    }
    return render(request, "embargoes/confirm.html", context)
