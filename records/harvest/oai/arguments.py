"""Validating the arguments of an OAI-PMH request, and signing its resumption tokens.

The errors are those of section 3.6 of the protocol, "Error and Exception Conditions".
"""

import re
from collections.abc import Mapping
from datetime import UTC, datetime
from typing import Any

from django.core import signing
from django.http import QueryDict

from records.format.excerpts import excerpt
from records.harvest.clock import SECOND, stamp_of

TOKEN = "resumptionToken"

_LISTS = ({"metadataPrefix"}, {"from", "until", "set", TOKEN})
# Required and optional arguments.
_VERBS: dict[str, tuple[set[str], set[str]]] = {
    "Identify": (set(), set()),
    "ListMetadataFormats": (set(), {"identifier"}),
    "ListSets": (set(), {TOKEN}),
    "GetRecord": ({"identifier", "metadataPrefix"}, set()),
    "ListIdentifiers": _LISTS,
    "ListRecords": _LISTS,
}
_NAME = r"[A-Za-z0-9\-_.!~*'()]+"
_TIME = r"\d{4}-\d\d-\d\d(T\d\d:\d\d:\d\dZ)?"
_SYNTAX = {
    "metadataPrefix": _NAME,
    "set": rf"{_NAME}(:{_NAME})*",
    "identifier": r"[A-Za-z][\w+.-]*:(?!//)([\w\-.!~*'();/?:@&=+$,]|%[0-9A-Fa-f]{2})+",
    "from": _TIME,
    "until": _TIME,
    TOKEN: r"(?s:.+)",
}


class OaiError(Exception):
    """An error to report to the harvester, with one of the protocol's error codes."""

    def __init__(self, code: str, text: str) -> None:
        super().__init__(text)
        self.code = code


def validated_arguments(given: QueryDict) -> dict[str, str]:
    """Return the request's arguments, including the verb, or raise `OaiError`.

    The result is safe to repeat in the reply's `request` element.
    """
    verbs = given.getlist("verb")
    if len(verbs) != 1 or verbs[0] not in _VERBS:
        raise OaiError("badVerb", f"Give one verb of these: {', '.join(_VERBS)}.")
    required, optional = _VERBS[verbs[0]]
    arguments = {}
    for name, values in given.lists():
        if name == "verb":
            continue
        if name not in required | optional:
            raise _bad_argument(f"{verbs[0]} takes no argument “{excerpt(name)}”.")
        if len(values) > 1:
            raise _bad_argument(f"The argument {name} is repeated.")
        if not re.fullmatch(_SYNTAX[name], values[0], re.ASCII):
            raise _bad_argument(f"“{excerpt(values[0])}” is no valid value for {name}.")
        arguments[name] = values[0]
    if TOKEN in arguments:
        if len(arguments) > 1:
            raise _bad_argument(f"A {TOKEN} comes with the verb alone.")
    elif missing := required - arguments.keys():
        raise _bad_argument(f"{verbs[0]} needs {' and '.join(sorted(missing))}.")
    period(arguments)
    return {"verb": verbs[0], **arguments}


def period(arguments: Mapping[str, str]) -> tuple[int, int | None]:
    """Return `from` and `until` as stamps: the first one included, and the first one excluded."""
    start, end = arguments.get("from"), arguments.get("until")
    first = _stamp(start) if start else 0
    if not end:
        return first, None
    if start and len(start) != len(end):
        raise _bad_argument("Give from and until both as days, or both with a time.")
    if start and start > end:
        raise _bad_argument("from is later than until.")
    return first, _stamp(end) + SECOND * (1 if "T" in end else 24 * 3600)


def token_for(verb: str, *state: object) -> str:
    """Return a resumption token. It holds the whole state of the list, so it never expires."""
    return signing.Signer(salt=f"oai.{verb}", sep=".").sign_object(state)


def state_in_token(arguments: Mapping[str, str]) -> list[Any]:
    """Return the state that `token_for` put into the request's resumption token."""
    signer = signing.Signer(salt=f"oai.{arguments['verb']}", sep=".")
    try:
        return list(signer.unsign_object(arguments[TOKEN]))
    except signing.BadSignature:
        raise OaiError("badResumptionToken", "This token was not issued for this list.") from None


def _stamp(text: str) -> int:
    try:
        return stamp_of(datetime.fromisoformat(text).replace(tzinfo=UTC))
    except ValueError:
        raise _bad_argument(f"“{text}” is not in the calendar.") from None


def _bad_argument(text: str) -> OaiError:
    return OaiError("badArgument", text)
