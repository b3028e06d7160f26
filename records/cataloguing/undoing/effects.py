"""What an undo would do to protection, in the two parts that the user can tick.

An undo may reopen what its change set had closed. That can also expose records which were never
that open, such as one that was moved into a fonds after the fonds was hidden. These are a list of
their own, so that the user can have the one without the other.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from django.db.models import Exists, OuterRef

from records.access import Viewer
from records.cataloguing import guard
from records.cataloguing.protection_events import ProtectionEvent, lowered
from records.cataloguing.undoing.plan import UndoPlan
from records.format.digests import digest
from records.format.protection import OPEN, Protection, Protections, Unit, is_present
from records.hierarchy import hierarchy
from records.models import ChangeSet, Record, Revision
from records.protection import StoredUnits, units_before


@dataclass
class UndoEffects:
    """What an undo does to protection if it reopens only what its change set had closed.

    `events` are shown to the user. `at_least` is the protection that other records must keep.
    """

    events: list[ProtectionEvent] = field(default_factory=list)
    at_least: dict[int, Protection] = field(default_factory=dict)

    @property
    def digest(self) -> str:
        """The value of the ticks beside these lists. It confirms no other lists."""
        return digest(self.events)


def undo_effects(viewer: Viewer, change_set: ChangeSet, plan: UndoPlan) -> UndoEffects:
    units: dict[int, Unit | None] = {
        number: None if reversal.deletes else reversal.before
        for number, reversal in plan.going.items()
        if reversal.shapes_tree
    }
    stored = StoredUnits()
    proposal = guard.Proposal(units)
    events = guard.assess(viewer, proposal, reveal=True, stored=stored).events
    if not (falls := lowered(events)):
        return UndoEffects(events)
    earlier = units_before(change_set)
    candidates = {n for n, unit in units.items() if unit} | {*_changed_below(change_set, falls)}
    stored.load(candidates)
    earlier.load(candidates)
    then, now = Protections(earlier), Protections(stored)
    after = Protections(lambda number: units[number] if number in units else stored(number))
    at_least = {}
    for number in candidates:
        was, unit = earlier(number), stored(number)
        if unit is None or not is_present(unit):
            floor = then.of(number)
        elif number in units or (was and is_present(was) and was.parent == unit.parent):
            floor = now.of(number).earliest(then.of(number))
        else:  # it has come to this place since, perhaps in order to be protected
            floor = now.of(number)
        if floor.beyond(after.of(number)) != OPEN:
            at_least[number] = floor
    proposal.at_least = at_least
    return UndoEffects(guard.assess(viewer, proposal, reveal=True, stored=stored).events, at_least)


def _changed_below(change_set: ChangeSet, falls: Sequence[ProtectionEvent]) -> Iterator[int]:
    """Yield the falling records, and those below them that were written since the change set."""
    first = change_set.revisions.earliest("pk").pk
    since = Revision.objects.filter(pk__gte=first, record=OuterRef("number"))
    for fall in falls:
        yield fall.number
        if fall.below:
            below = Record.objects.filter(hierarchy().within(fall.number), Exists(since))
            yield from below.values_list("number", flat=True)
