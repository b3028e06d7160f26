"""The job that applies a previewed batch, as one change set.

It works in short transactions. Each also stores its items' outcomes, so that an interrupted job
goes on where it stopped.
"""

from collections.abc import Mapping

from django.utils.translation import gettext

from records.batches.models import Batch, Item
from records.batches.previewing import causes
from records.batches.protection import Limits, limits_of
from records.cataloguing.corrections.correction import Corrector
from records.cataloguing.protection_events import EventKind
from records.cataloguing.protection_notices import protection_findings
from records.cataloguing.refusals import Conflict, Forbidden, Invalid, Refused
from records.cataloguing.vocabularies import load_vocabularies
from records.cataloguing.writing import Edit, Writing, begin_change_set, writing
from records.format.protection import Protection
from records.jobs.running import Run
from records.models import ChangeSet, Record
from records.models.bulk import update_rows
from records.models.record import stored_description

KIND = "batch"
CHUNK_SIZE = 1000  # records in one transaction

Outcome = Item.Outcome


def apply(run: Run) -> None:
    """Correct the records of all items that are ready. What protects more goes first."""
    batch = Batch.objects.get(pk=run.parameters["batch"])
    correct = batch.correction.corrector(load_vocabularies())
    ready = batch.items.filter(outcome=Outcome.READY).order_by("exposure", "pk")
    done = run.result.get("tried", 0)
    total = done + ready.count()
    tick = run.parameters.get("reveal", False)
    limits = limits_of(run.viewer, batch, correct, tick)
    if tick and not limits.reveal:
        run.checkpoint(tick_lapsed=True)
    from_new_place: dict[int, Protection] = {}
    while items := list(ready.values_list("record", "pk", "version")[:CHUNK_SIZE]):
        run.progress(done, total, gettext("Correcting the records…"))
        keys = {number: pk for number, pk, _ in items}
        edits = _edits({number: version for number, _, version in items}, correct)
        with writing(run.viewer, ChangeSet.Kind.BATCH) as write:
            write.change_set, write.from_new_place = _change_set(run, batch), from_new_place
            outcomes = dict.fromkeys(keys, (Outcome.STALE, "")) | _write(write, edits, limits)
            rows = [(outcome.value, cause, keys[n]) for n, (outcome, cause) in outcomes.items()]
            update_rows(Item, ("outcome", "cause"), rows)
            done += len(items)
            run.checkpoint(write.change_set, tried=done)
    if run.job.change_set_id is not None:
        ChangeSet.objects.filter(pk=run.job.change_set_id).update(finished=True)


def _change_set(run: Run, batch: Batch) -> ChangeSet:
    """Return the job's change set, and begin one if it has none yet."""
    begun = run.job.change_set
    if begun and begun.undone_by.exists():
        raise Refused(gettext("This batch has been undone. Make a new one from it to go on."))
    return begun or begin_change_set(run.viewer, ChangeSet.Kind.BATCH, str(batch), finished=False)


def _edits(versions: Mapping[int, int], correct: Corrector) -> list[Edit]:
    """Return the edits for those records that still have the version that was previewed."""
    records = Record.objects.live().filter(number__in=list(versions))
    return [
        Edit(correct(basis).description, version, basis=basis)
        for number, edition, data, version in records.values_list(
            "number", "edition", "content__data", "version"
        )
        if version == versions[number]
        for basis in [stored_description(number, edition, data)]
    ]


def _write(write: Writing, edits: list[Edit], limits: Limits) -> dict[int, tuple[Outcome, str]]:
    """Store the edits that the write path accepts. Return each record's outcome and its cause."""
    numbers = [edit.description.assigned_number for edit in edits]
    at_least = {number: limits.at_least[number] for number in numbers if number in limits.at_least}
    try:
        write.apply(edits, reveal=limits.reveal, at_least=at_least)
    except Conflict as conflict:
        left = dict.fromkeys(conflict.numbers, (Outcome.STALE, ""))
    except Invalid as invalid:
        left = {numbers[at]: (Outcome.REFUSED, causes(f)) for at, f in invalid.errors.items()}
    except Forbidden as refusal:
        if len(edits) == 1:
            return {numbers[0]: (Outcome.REFUSED, str(refusal))}
        # The refusal does not say which edit it is for, so halve until that one is found.
        half = len(edits) // 2
        return _write(write, edits[:half], limits) | _write(write, edits[half:], limits)
    else:
        return _written(write, edits)
    others = [edit for number, edit in zip(numbers, edits, strict=True) if number not in left]
    return left | _write(write, others, limits)


def _written(write: Writing, edits: list[Edit]) -> dict[int, tuple[Outcome, str]]:
    """Return the outcomes of edits that were accepted."""
    before = {edit.description.assigned_number: edit.version for edit in edits}
    versions = Record.objects.filter(number__in=list(before)).values_list("number", "version")
    # The 906/907 routine, which runs on each save, may have put back what the batch took away.
    outcomes = {
        number: (Outcome.SAME if version == before[number] else Outcome.APPLIED, "")
        for number, version in versions
    }
    for event in write.events:
        if event.number in before and event.kind == EventKind.KEPT:
            outcomes[event.number] = Outcome.APPLIED, causes(list(protection_findings(event)))
    return outcomes
