"""What a write does to protection, as values for previews, messages and the journal."""

from collections.abc import Iterable, Sequence
from typing import Any

import msgspec
from django.utils.translation import gettext

from records.access import Viewer
from records.cataloguing.refusals import Refused
from records.format.digests import digest
from records.format.protection import Ends
from records.models import ChangeSet, ProtectionChange

EventKind, Word = ProtectionChange.Kind, ProtectionChange.Word


class ProtectionEvent(msgspec.Struct, frozen=True, array_like=True):
    """One change to the protection of a record, and so of the `below` units under it.

    Previews show these, and a write stores them as `ProtectionChange` rows.
    """

    number: int
    kind: str
    before: Ends
    after: Ends
    word: str = ""
    below: int = 0
    new_title: str | None = None  # of a record that is not stored, as in the preview of an import

    @property
    def becomes_public(self) -> bool:
        return self.kind == EventKind.LOWERED and bool(self.before.hidden and not self.after.hidden)


class ConsentNeeded(Refused):
    """The write would lower protection, and the user has not ticked this very list."""

    def __init__(self, events: Sequence[ProtectionEvent]) -> None:
        self.events = list(events)
        super().__init__(
            gettext("This would lower the protection of records. Check the list, and confirm it.")
        )


def lowered(events: Iterable[ProtectionEvent]) -> list[ProtectionEvent]:
    return [event for event in events if event.kind == EventKind.LOWERED]


def by_kind(events: Iterable[ProtectionEvent]) -> dict[str, list[ProtectionEvent]]:
    """Return a list for each kind of event, as templates need them."""
    found: dict[str, list[ProtectionEvent]] = {kind: [] for kind in EventKind.values}
    for event in events:
        found[event.kind].append(event)
    return found


def list_digest(events: Iterable[ProtectionEvent]) -> str:
    """Return the value of the tick beside this list. It confirms no other list."""
    return digest(sorted(lowered(events), key=lambda event: event.number))


def store_events(change_set: ChangeSet, events: Iterable[ProtectionEvent]) -> None:
    rows = (
        ProtectionChange(
            change_set=change_set,
            record_id=event.number,
            kind=event.kind,
            word=event.word,
            before=msgspec.to_builtins(event.before),
            after=msgspec.to_builtins(event.after),
            below=event.below,
            became_public=event.becomes_public,
        )
        for event in events
    )
    ProtectionChange.objects.bulk_create(rows, batch_size=500)


def stored_events(rows: Iterable[ProtectionChange]) -> list[ProtectionEvent]:
    return from_json([r.record_id, r.kind, r.before, r.after, r.word, r.below] for r in rows)


def journal_events(viewer: Viewer, change_set: ChangeSet | int) -> dict[str, list[ProtectionEvent]]:
    """Return, by kind, what a change set has done to the protection of the viewer's records."""
    rows = ProtectionChange.objects.filter(viewer.owns("record__"), change_set=change_set)
    return by_kind(stored_events(rows.order_by("pk")))


def to_json(events: Iterable[ProtectionEvent]) -> Any:
    """Return events as plain values, for the result of a job."""
    return msgspec.to_builtins(list(events))


def from_json(values: Iterable[Any]) -> list[ProtectionEvent]:
    return msgspec.convert(list(values), list[ProtectionEvent])
