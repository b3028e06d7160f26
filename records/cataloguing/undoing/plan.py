"""Planning an undo: which records of a change set can go back, given what has happened since."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from django.db.models import Max, TextChoices
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from records.access import Viewer
from records.cataloguing.ownership import Owners
from records.cataloguing.refusals import Refused
from records.cataloguing.storing import DELETED, LIVE, PENDING
from records.cataloguing.undoing.reversals import Reversal, reversals
from records.format.description import Description
from records.format.protection import Unit, ancestry, is_present
from records.models import ChangeSet, Link, Record, Revision
from records.models.bulk import chunks
from records.protection import StoredUnits, units_before


class Obstacle(TextChoices):
    """A reason why an undo leaves a record as it is."""

    CHANGED = "changed", _("It has been changed since.")
    CHILDREN = "children", _("It has units below it that stay.")
    PARENT_GONE = "parent-gone", _("The unit that it stood below has been deleted.")
    CYCLE = "cycle", _("The unit that it stood below now lies below it.")
    # Only in the stored results of release 0.1.0.
    CONCEALS = "conceals", _("It hides a record that stays as it is and must not become public.")
    FOREIGN = "foreign", _("It belongs to another institution, or would go back to one.")
    PUBLISHED = "published", _("It is published, or would be. A trainee can change only drafts.")


@dataclass
class UndoPlan:
    """What an undo would do, by system number: the records `going` back, and those `left` alone."""

    going: dict[int, Reversal] = field(default_factory=dict)
    left: dict[int, Obstacle] = field(default_factory=dict)
    # The plan holds as long as nobody has written a later revision.
    last_revision: int = 0


def check_undoable(change_set: ChangeSet) -> None:
    """Raise `Refused` if the change set cannot be undone at all."""
    if change_set.kind == ChangeSet.Kind.UNDO and not change_set.finished:
        raise Refused(gettext("This undo was interrupted. Finish it before you undo it."))
    undone = change_set.undoes
    if undone and undone.kind == ChangeSet.Kind.IMPORT and not undone.finished:
        # The units that hide these records may never have arrived.
        raise Refused(
            gettext("This removed the records of an interrupted import. Import the file again.")
        )


def plan_undo(viewer: Viewer, change_set: ChangeSet, begun: ChangeSet | None = None) -> UndoPlan:
    """Return the plan for undoing a change set, without changing anything.

    `begun` is an interrupted undo of this change set, which has done part of the work.
    """
    check_undoable(change_set)
    return _Planner(viewer, change_set).plan(begun)


class _Planner:
    """The making of one `UndoPlan`, from the tree before the change set, now and after the undo."""

    def __init__(self, viewer: Viewer, change_set: ChangeSet) -> None:
        self._viewer, self._change_set = viewer, change_set
        self._plan = UndoPlan(last_revision=Revision.objects.aggregate(n=Max("pk"))["n"] or 0)
        self._going = self._plan.going
        self._now, self._before = StoredUnits(), units_before(change_set)

    def plan(self, begun: ChangeSet | None) -> UndoPlan:
        self._sort_reversals(
            set(begun.revisions.values_list("record", flat=True)) if begun else set()
        )
        shaping = [reversal for reversal in self._going.values() if reversal.shapes_tree]
        parents = {reversal.before.parent for reversal in shaping if reversal.arrives}
        self._now.load(parents)
        self._before.load(parents)
        children = self._children([r.number for r in shaping if r.deletes and r.state == LIVE])
        # Each record that stays may stand in the way of others.
        while obstacles := dict(self._obstacles(children)):
            for number, obstacle in obstacles.items():
                self._leave(self._going.pop(number), obstacle)
        return self._plan

    def _after_undo(self, number: int) -> Unit | None:
        """Return a record as it would be after the undo that is planned so far."""
        reversal = self._going.get(number)
        return reversal.before if reversal else self._now(number)

    def _leave(self, reversal: Reversal, obstacle: Obstacle) -> None:
        self._plan.left[reversal.number] = obstacle

    def _sort_reversals(self, written: set[int]) -> None:
        """Decide by each record alone whether it goes back. `written` are done by a begun undo."""
        owners = Owners()
        for chunk in reversals(self._change_set):
            foreign = set() if self._viewer.is_admin else self._foreign(chunk, owners)
            for reversal, _fields in chunk:
                number = reversal.number
                if number in written and reversal.state == PENDING:
                    self._going[number] = reversal  # stored again, but not yet in its place
                elif number in written or reversal.is_back:
                    continue
                elif number in foreign:
                    self._leave(reversal, Obstacle.FOREIGN)
                elif reversal.institution in self._viewer.trainee_of and not reversal.is_draft:
                    self._leave(reversal, Obstacle.PUBLISHED)
                elif reversal.changed_since:
                    self._leave(reversal, Obstacle.CHANGED)
                else:
                    self._going[number] = reversal

    def _foreign(
        self, chunk: list[tuple[Reversal, Description | None]], owners: Owners
    ) -> set[int]:
        """Return the records that belong to another institution, now or after the undo."""
        parents = Record.objects.filter(number__in={r.before.parent for r, _ in chunk} - {None})
        above: dict[int | None, int | None] = dict(parents.values_list("number", "institution"))
        # A record that an interrupted import left has not inherited an owner yet.
        is_starter = self._change_set.user_id == self._viewer.user_id
        foreign = set()
        for reversal, fields in chunk:
            is_stray = reversal.state != LIVE and reversal.institution is None and is_starter
            holders = [] if is_stray else [reversal.institution]
            if fields:
                holders.append(owners.named(fields) or above.get(reversal.before.parent))
            if not all(map(self._viewer.is_staff_of, holders)):
                foreign.add(reversal.number)
        return foreign

    def _children(self, parents: list[int]) -> list[tuple[int, int]]:
        """Return (child, parent) for the present children of these records."""
        links = Link.objects.filter(position=0).exclude(record__state=DELETED).order_by()
        found = [
            (child, parent)
            for chunk in chunks(parents)
            for child, parent in links.filter(target__in=chunk).values_list("record", "target")
            if parent is not None
        ]
        self._before.load(child for child, _ in found if child not in self._going)
        return found

    def _obstacles(self, children: list[tuple[int, int]]) -> Iterator[tuple[int, Obstacle]]:
        """Yield the records whose going back would leave an orphan or close a cycle."""
        going, before, after = self._going, self._before, self._after_undo
        for child, parent in children:
            # A child that waited for this parent before it came is left as it was found.
            if parent in going and child not in going:
                unit = before(child)
                if unit is None or unit.parent != parent:
                    yield parent, Obstacle.CHILDREN
        for number, reversal in going.items():
            above = reversal.before.parent
            if above is None or reversal.state == PENDING or not reversal.arrives:
                continue
            if not is_present(after(above)) and is_present(before(above)):
                yield number, Obstacle.PARENT_GONE
            elif number in ancestry(above, after) and number not in ancestry(above, before):
                yield number, Obstacle.CYCLE
