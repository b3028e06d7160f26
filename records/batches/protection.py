"""What a batch correction does to the protection of its records.

A batch is written in several transactions, and no record may be exposed between two of them.
`exposure_of` therefore orders the items, those that protect first, and `limits_of` gives the
protection that each record must keep throughout. `preview_of` assesses the batch as a whole.
"""

from collections.abc import Iterator
from typing import NamedTuple

from django.db.models import F

from records.access import Viewer
from records.batches.models import Batch, Item
from records.cataloguing import guard
from records.cataloguing.corrections.correction import Corrector
from records.cataloguing.protection_preview import ProtectionPreview, preview_protection
from records.format.protection import OPEN, Protection, Protections, Unit, unit_of
from records.models.record import stored_description
from records.protection import StoredUnits

Exposure = Item.Exposure


def exposure_of(before: Unit, after: Unit, stored: Protections) -> Exposure:
    """Return how a change bears on a record's protection, if the rest of the tree is as stored."""
    old, new = (stored.of_unit(unit._replace(parent=None)) for unit in (before, after))
    gains, loses = new.beyond(old) != OPEN, old.beyond(new) != OPEN
    if loses:
        return Exposure.EXCHANGES if gains else Exposure.LOWERS
    if before.parent == after.parent:
        return Exposure.PROTECTS if gains else Exposure.NONE
    if stored.of_unit(before).beyond(stored.of_unit(after)) == OPEN:
        return Exposure.MOVES_SAFELY
    return Exposure.EXCHANGES if gains else Exposure.LEAVES


def preview_of(viewer: Viewer, batch: Batch, correct: Corrector) -> ProtectionPreview:
    """Return what the items that are ready would do to protection, all together."""
    return preview_protection(viewer, _proposal(batch, correct))


class Limits(NamedTuple):
    """Arguments for `Writing.apply`, so that no chunk lowers more than the whole batch would."""

    reveal: bool
    at_least: dict[int, Protection]


def limits_of(viewer: Viewer, batch: Batch, correct: Corrector, tick: bool | str) -> Limits:
    """Return the limits for the items that are still to be written.

    The tick counts only if nothing would fall by it that the preview did not list. A record keeps
    what it has both before and after the whole batch, even if another item is refused or is late.
    """
    proposal, stored = _proposal(batch, correct), StoredUnits()
    shown = batch.protection_preview
    reveal = shown.is_ticked(tick)
    reveal = reveal and set(preview_protection(viewer, proposal).offered) <= set(shown.offered)
    units = dict(proposal.units)
    for number, entry in guard.assess(
        viewer, proposal, reveal=reveal, stored=stored
    ).entries.items():
        if unit := units.get(number):
            units[number] = unit._replace(own=unit.own.latest(entry))
    now = Protections(stored, definite=True)
    planned = Protections(lambda number: units.get(number) or stored(number), definite=True)
    floors = ((number, now.of(number).earliest(planned.of(number))) for number in units)
    return Limits(reveal, {number: floor for number, floor in floors if floor != OPEN})


def _proposal(batch: Batch, correct: Corrector) -> guard.Proposal:
    units: dict[int, Unit | None] = dict(_changed_units(batch, correct))
    return guard.Proposal(units, worded=units)


def _changed_units(batch: Batch, correct: Corrector) -> Iterator[tuple[int, Unit]]:
    items = batch.items.filter(outcome=Item.Outcome.READY, version=F("record__version"))
    rows = items.exclude(exposure=Exposure.NONE).values_list(
        "record", "record__edition", "record__content__data"
    )
    for number, edition, data in rows.iterator():
        before = stored_description(number, edition, data)
        if (unit := unit_of(correct(before).description)) != unit_of(before):
            yield number, unit
