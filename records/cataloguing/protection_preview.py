"""What a write would do to protection, for a page that shows it before the user decides."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from records.access import Viewer
from records.cataloguing import guard
from records.cataloguing.protection_events import (
    EventKind,
    ProtectionEvent,
    Word,
    by_kind,
    from_json,
    list_digest,
    to_json,
)
from records.models import Record
from records.models.bulk import chunks, sql_int_list
from records.protection import StoredUnits


class ProtectionPreview(NamedTuple):
    """What a write would do to protection.

    `events` happen if the user does not tick. `offered` are the falls that the tick would allow.
    """

    events: Sequence[ProtectionEvent] = ()
    offered: Sequence[ProtectionEvent] = ()

    @property
    def lists(self) -> dict[str, list[ProtectionEvent]]:
        return by_kind(self.events)

    def is_ticked(self, reveal: bool | str) -> bool:
        """Whether this value of the tick is the user's word for what is offered."""
        return bool(self.offered) and reveal in (True, list_digest(self.offered))

    def as_result(self) -> dict[str, Any]:
        return {"events": to_json(self.events), "offered": to_json(self.offered)}

    @classmethod
    def from_result(cls, result: dict[str, Any]) -> "ProtectionPreview":
        """Read a job's result. Those of earlier releases have no lists."""
        return cls(from_json(result.get("events", ())), from_json(result.get("offered", ())))


def preview_protection(viewer: Viewer, proposal: guard.Proposal) -> ProtectionPreview:
    """Ask the guard what would happen without the user's tick, and what the tick would allow."""
    stored = StoredUnits()
    proposal = _without_unseen_parents(viewer, proposal, stored)
    unticked = guard.assess(viewer, proposal, stored=stored)
    if not unticked.entries:
        return ProtectionPreview(unticked.events)
    ticked = guard.assess(viewer, proposal, reveal=True, stored=stored).events
    offered = [e for e in ticked if e.kind == EventKind.LOWERED and e.word == Word.TICK]
    return ProtectionPreview(unticked.events, offered)


def _without_unseen_parents(
    viewer: Viewer, proposal: guard.Proposal, stored: StoredUnits
) -> guard.Proposal:
    """Cut new links to other institutions' hidden records, which answer as if they were missing."""
    if viewer.is_admin:
        return proposal
    stored.load(proposal.units)
    moving = {
        number: unit
        for number, unit in proposal.units.items()
        if unit and unit.parent and not ((old := stored(number)) and old.parent == unit.parent)
    }
    hidden = Record.objects.filter(is_public=False).exclude(viewer.owns())
    unseen = {
        number
        for chunk in chunks({unit.parent for unit in moving.values() if unit.parent})
        for number in hidden.filter(number__in=sql_int_list(chunk)).values_list("pk", flat=True)
    }
    cut = {n: unit._replace(parent=None) for n, unit in moving.items() if unit.parent in unseen}
    return replace(proposal, units=proposal.units | cut)
