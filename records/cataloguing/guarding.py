"""Connects a write to the guard: describes the write to it, and adds the fields that it demands."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from records.cataloguing.guard import Assessment, Proposal
from records.cataloguing.storing import DELETED, LIVE, WriteStep
from records.format import facts
from records.format.description import Description
from records.format.protection import ABSENT, WAITING_FIELD, is_waiting_code, unit_of
from records.format.protection_fields import with_protection, without_subfields
from records.format.status import with_work_status, work_status
from records.models import Record
from records.models.bulk import chunks, sql_int_list
from records.protection import StoredRow, StoredUnits


def propose(proposal: Proposal, steps: Iterable[WriteStep]) -> StoredUnits:
    """Add the steps to the proposal. Return a lookup that knows the rows which they have read.

    A record that stays pending is left out. It is assessed when it is published.
    """
    stored = StoredUnits()
    for step in steps:
        if step.state == DELETED:
            proposal.units[step.number] = None if step.retracts else ABSENT
        elif step.state == LIVE:
            proposal.units[step.number] = unit_of(step.description)
        if step.stored is None:
            if step.state == LIVE:
                stored.rows[step.number] = None
        elif step.was_live:
            unit = unit_of(step.stored.description)
            stored.rows[step.number] = StoredRow(unit, LIVE, step.stored.is_public)
    return stored


class Amendments(NamedTuple):
    """The extra writes that the guard caused, and the records that got `hide_this` or a 355."""

    further: list[WriteStep]  # for records that were not part of the write
    given_hiding: list[int]
    given_embargo: list[int]


def follow(assessment: Assessment, steps: Sequence[WriteStep]) -> Amendments:
    """Amend the fields of the steps, and of other records, as the guard demands."""
    due = assessment.entries.keys() | assessment.waits.keys()
    own = [step for step in steps if step.number in due]
    rows = Record.objects.with_data().order_by("number")
    further = [
        WriteStep(row.number, row, row.description, row.state, "", row.named_institution_id)
        for chunk in chunks(due - {step.number for step in own})
        for row in rows.filter(number__in=sql_int_list(chunk))
    ]
    done = Amendments(further, [], [])
    for step in (*own, *further):
        old, new = step.description, _amended(step, assessment)
        step.description = new
        if facts.hides_itself(new) and not facts.hides_itself(old):
            done.given_hiding.append(step.number)
        if new.all("355") != old.all("355"):
            done.given_embargo.append(step.number)
    return done


def _amended(step: WriteStep, assessment: Assessment) -> Description:
    description, waits = step.description, assessment.waits.get(step.number)
    if waits:
        description = description.with_added(WAITING_FIELD)
    elif waits is not None:
        description = without_subfields(description, "909", "f", is_waiting_code)
    if entry := assessment.entries.get(step.number):
        # A notice in the archive's own words goes with the embargo that it belongs to.
        shelfmark = facts.active_shelfmark(step.stored.description) if step.stored else None
        if entry.draft and step.stored:  # one that is up for review stays so
            description = with_work_status(description, work_status(step.stored.description))
        description = with_protection(description, entry, shelfmark.access if shelfmark else "")
    return description
