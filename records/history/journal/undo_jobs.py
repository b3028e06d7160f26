"""The background jobs for an undo and its preview, and their results as the page shows them."""

from typing import Any, NamedTuple

from django.db.models import Q
from django.utils.translation import gettext

from records.access import Viewer
from records.cataloguing.protection_events import to_json
from records.cataloguing.refusals import Refused
from records.cataloguing.undoing import Obstacle, plan_undo, undo, undo_effects
from records.jobs.models import Job
from records.jobs.running import Run
from records.models import ChangeSet, Record

KIND, PREVIEW_KIND = "undo", "undo-preview"

Summary = dict[str, Any]


def check_not_running(viewer: Viewer, change_set: ChangeSet) -> None:
    """Raise `Refused` if a job is still writing the change set, or another user is undoing it."""
    undoing = Q(kind=KIND, change_set__undoes=change_set) & ~Q(user=viewer.user_id)
    if Job.objects.filter(Q(change_set=change_set) | undoing, state__in=Job.ACTIVE).exists():
        raise Refused(gettext("This work is still going on. Stop it, or wait for its end."))


def preview_summary(viewer: Viewer, change_set: ChangeSet) -> Summary:
    """Return the counts and lists that say what an undo would do, as JSON for a job's result."""
    begun = change_set.undone_by.filter(finished=False).first()
    plan = plan_undo(viewer, change_set, begun=begun)
    effects = undo_effects(viewer, change_set, plan)
    going = plan.going.values()
    deleted, returning = sum(r.deletes for r in going), sum(r.brings_back for r in going)
    return {
        "begun": begun is not None,
        "going": len(going),
        "deleted": deleted,
        "returning": returning,
        "changed": len(going) - deleted - returning,
        "left": list(plan.left.items()),
        "events": to_json(effects.events),
        "digest": effects.digest,
    }


def preview_undo(run: Run) -> None:
    run.progress(0, 0, gettext("Comparing the records…"))
    change_set = ChangeSet.objects.get(pk=run.parameters["change_set"])
    run.result.update(preview_summary(run.viewer, change_set))


def run_undo(run: Run) -> None:
    change_set = ChangeSet.objects.get(pk=run.parameters["change_set"])
    check_not_running(run.viewer, change_set)
    ticks = {name: run.parameters.get(name, False) for name in ("reopen", "reveal")}
    undone = undo(run.viewer, change_set, watcher=run, **ticks)
    run.checkpoint(undone.change_set, left=list(undone.left.items()))


class UndoRemark(NamedTuple):
    """A record on the undo page, with the reason why it stays as it is."""

    record: Record
    text: str


def remarks(summary: Summary) -> list[tuple[int, str]]:
    """Return (system number, remark) for each record that is left as it is.

    Records of other institutions are left out: the page only counts them.
    """
    left = summary.get("left", ())
    return [(n, str(Obstacle(why).label)) for n, why in left if why != Obstacle.FOREIGN]


def with_records(viewer: Viewer, listed: list[tuple[int, str]]) -> list[UndoRemark]:
    """Load the records for a page of `remarks`, as far as they are the viewer's own."""
    records = Record.objects.filter(viewer.owns()).in_bulk([number for number, _ in listed])
    return [UndoRemark(records[number], text) for number, text in listed if number in records]
