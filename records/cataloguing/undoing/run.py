"""Carrying out an undo through the write path."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple
from uuid import UUID

from django.db.models.functions import Coalesce
from django.utils.translation import gettext

from records.access import Viewer
from records.cataloguing.progress import ProgressListener
from records.cataloguing.protection_events import ConsentNeeded, lowered
from records.cataloguing.refusals import Conflict
from records.cataloguing.storing import DELETED, PENDING
from records.cataloguing.undoing.effects import undo_effects
from records.cataloguing.undoing.plan import Obstacle, UndoPlan, plan_undo
from records.cataloguing.undoing.reversals import Reversal
from records.cataloguing.writing import (
    Consent,
    Edit,
    WriteMode,
    Writing,
    begin_change_set,
    writing,
)
from records.format.description import Description
from records.format.protection import OPEN, Protection
from records.models import ChangeSet, Record, Revision
from records.models.bulk import chunks, update_rows
from records.models.record import stored_description

# The records that are written in one transaction.
CHUNK_SIZE = 1000
# The moves that are held in memory, and for which the tree is laid out once.
MOVE_CHUNK_SIZE = 20_000


@dataclass
class UndoResult:
    """What an undo did: its own change set, and the records that it left as they are."""

    change_set: ChangeSet | None = None  # None if there was nothing to put back
    left: dict[int, Obstacle] = field(default_factory=dict)


def is_large(change_set: ChangeSet) -> bool:
    """Return whether the undo takes several transactions, and so belongs in the background."""
    return not change_set.finished or change_set.revisions.all()[CHUNK_SIZE:].exists()


def undo(
    viewer: Viewer,
    change_set: ChangeSet,
    *,
    reopen: Consent = False,
    reveal: Consent = False,
    token: UUID | None = None,
    watcher: ProgressListener | None = None,
) -> UndoResult:
    """Put back what `plan_undo` allows. Called again, it finishes an interrupted undo.

    No protection falls without one of two words: `reopen` for what the change set itself had
    closed, or `reveal` for all. As a text, either must be the `UndoEffects.digest` that holds now.
    """
    ticks = _Ticks(viewer, change_set, reopen, reveal)
    if is_large(change_set):
        return _LargeUndo(viewer, change_set, ticks, watcher or ProgressListener()).run()
    with writing(viewer, ChangeSet.Kind.UNDO, token=token) as write:
        plan = plan_undo(viewer, change_set)
        if not plan.going:
            return UndoResult(None, plan.left)
        may_fall, at_least = ticks.allowance(plan, strict=True)
        write.change_set = _begin(viewer, change_set, token=token)
        edits = _edits(list(plan.going.values()))
        write.apply(edits, WriteMode.RESTORE, reveal=may_fall, at_least=at_least)
        _finish(write.change_set)
        return UndoResult(write.change_set, plan.left)


class _Ticks(NamedTuple):
    """What the user has allowed an undo to lower."""

    viewer: Viewer
    change_set: ChangeSet
    reopen: Consent
    reveal: Consent

    def allowance(self, plan: UndoPlan, strict: bool) -> tuple[bool, dict[int, Protection]]:
        """Return `reveal` and `at_least` for the write path.

        If the lists are no longer those that were ticked, nothing may fall. With `strict` the undo
        is then refused.
        """
        tick = self.reveal or self.reopen
        if not tick or self.reveal is True:
            return bool(tick), {}
        effects = undo_effects(self.viewer, self.change_set, plan)
        if tick is True or tick == effects.digest:
            return True, {} if self.reveal else effects.at_least
        if strict:
            raise ConsentNeeded(lowered(effects.events))
        return False, {}


class _LargeUndo:
    """An undo in many short transactions, and one that changes the tree and what is public.

    Before that one, records that come back are stored as pending, as in an import. Records that go
    are withdrawn in it, and deleted afterwards.
    """

    def __init__(
        self, viewer: Viewer, change_set: ChangeSet, ticks: _Ticks, watcher: ProgressListener
    ) -> None:
        self._viewer, self._undone, self._ticks = viewer, change_set, ticks
        self._watcher = watcher
        # The plan has checked the owners. The write path cannot, below a pending parent.
        self._writer = replace(viewer, is_admin=viewer.is_staff)
        self._done = self._total = 0

    def run(self) -> UndoResult:
        self._watcher.progress(0, 0, gettext("Comparing the records…"))
        begun = self._undone.undone_by.filter(finished=False).first()
        self._plan = plan_undo(self._viewer, self._undone, begun)
        if not self._plan.going and not begun:
            return UndoResult(None, self._plan.left)
        self._allowance = self._ticks.allowance(self._plan, strict=begun is None)
        with writing(self._writer, ChangeSet.Kind.UNDO):
            self._change_set = begun or _begin(self._viewer, self._undone, finished=False)
            self._watcher.checkpoint(self._change_set)
            _settle_owners(self._plan.going)
        self._total = len(self._plan.going)
        going = self._plan.going.values()
        self._write([r for r in going if r.state == DELETED], WriteMode.IMPORT)
        self._shape_tree()
        going = self._plan.going.values()
        self._write([r for r in going if r.deletes or not r.shapes_tree], WriteMode.RESTORE)
        _finish(self._change_set)
        return UndoResult(self._change_set, self._plan.left)

    def _write(self, reversals: Iterable[Reversal], mode: WriteMode) -> None:
        for chunk in chunks(reversals, CHUNK_SIZE):
            self._watcher.progress(self._done, self._total, gettext("Putting records back…"))
            edits = _edits(chunk)
            with writing(self._writer, self._change_set) as write:
                self._apply_unless_changed(write, edits, mode)
                self._watcher.checkpoint()
            self._done += len(chunk)
            if mode is WriteMode.IMPORT:
                for reversal in chunk:
                    reversal.state, reversal.version = PENDING, reversal.version + 1

    def _apply_unless_changed(self, write: Writing, edits: list[Edit], mode: WriteMode) -> None:
        try:
            write.apply(edits, mode)
        except Conflict as conflict:
            changed = dict.fromkeys(conflict.numbers, Obstacle.CHANGED)
            self._plan.left.update(changed)
            others = [edit for edit in edits if edit.description.number not in changed]
            write.apply(others, mode)

    def _shape_tree(self) -> None:
        """Withdraw, move and publish records in one transaction, planning again if others wrote."""
        if not any(reversal.shapes_tree for reversal in self._plan.going.values()):
            return
        self._watcher.progress(self._done, self._total, gettext("Arranging the tree…"))
        with writing(self._writer, self._change_set) as write:
            since = Revision.objects.filter(pk__gt=self._plan.last_revision)
            if since.exclude(change_set=self._change_set).exists():
                self._plan = plan_undo(self._viewer, self._undone, self._change_set)
                self._allowance = self._ticks.allowance(self._plan, strict=False)
            waiting, moving, leaving = [], [], []
            for reversal in self._plan.going.values():
                if reversal.deletes:
                    leaving.append(reversal.number)  # a pending one too, as others may link to it
                elif reversal.state == PENDING:
                    waiting.append(reversal.number)
                elif reversal.shapes_tree:
                    moving.append(reversal)
            self._apply_together(write, waiting, moving, leaving)
            self._watcher.checkpoint()
        self._done += len(moving)

    def _apply_together(
        self, write: Writing, waiting: list[int], moving: list[Reversal], leaving: list[int]
    ) -> None:
        """Let the guard see as much at once as fits in memory, lest it enter more than is due."""
        may_fall, at_least = self._allowance
        # What is protected goes first, since the records in later chunks may count on it.
        moving.sort(key=lambda reversal: reversal.before.own == OPEN)
        parts = list(chunks(moving, MOVE_CHUNK_SIZE)) or [[]]
        later = {reversal.number for reversal in moving}
        for part in parts:
            later.difference_update(reversal.number for reversal in part)
            write.apply(
                _edits(part),
                WriteMode.RESTORE,
                reveal=may_fall,
                at_least={n: floor for n, floor in at_least.items() if n not in later},
                publish=waiting if part is parts[0] else (),
                withdraw=leaving if part is parts[-1] else (),
            )


def _settle_owners(going: Mapping[int, Reversal]) -> None:
    """Give the records that an interrupted import left the institution of the unit above them.

    They have inherited none yet. Once deleted they have no link to inherit one by, and no
    cataloguer could ever use their numbers again.
    """
    strays = {n: r.now.parent for n, r in going.items() if r.state == PENDING and not r.institution}
    owners: dict[int | None, int | None] = {}
    for chunk in chunks({parent for parent in strays.values() if parent and parent not in strays}):
        rows = Record.objects.filter(number__in=chunk)
        owners.update(rows.values_list("number", Coalesce("institution", "named_institution")))
    for stray in strays:
        line: set[int] = set()
        number: int | None = stray
        while number in strays and number not in owners and number not in line:
            line.add(number)
            number = strays[number]
        owners.update(dict.fromkeys(line, owners.get(number)))
    update_rows(Record, ("institution",), [(owners[n], n) for n in strays if owners[n]])


def _begin(viewer: Viewer, undone: ChangeSet, **columns: object) -> ChangeSet:
    return begin_change_set(viewer, ChangeSet.Kind.UNDO, "", undoes=undone, **columns)


def _finish(change_set: ChangeSet) -> None:
    change_set.finished = True
    if not change_set.revisions.exists():  # all kept their protection, so the change still stands
        change_set.undoes = None
    change_set.save(update_fields=["finished", "undoes"])


def _edits(reversals: Sequence[Reversal]) -> list[Edit]:
    rows = Revision.objects.values_list("record", "previous_edition", "previous")
    fields = {
        number: stored_description(number, edition, data)
        for chunk in chunks(reversal.revision for reversal in reversals if not reversal.deletes)
        for number, edition, data in rows.filter(pk__in=chunk)
    }
    edits = []
    for reversal in reversals:
        description = fields.get(reversal.number) or Description((), reversal.number)
        deletes = reversal.deletes
        edits.append(Edit(description, reversal.version, deletes, retract=deletes))
    return edits
