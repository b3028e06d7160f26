"""Planning an undo: which records of a change set can go back, given what has happened since."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from django.db.models import Max, Min, TextChoices
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from records.access import Viewer
from records.cataloguing.ownership import Owners
from records.cataloguing.refusals import Refused
from records.cataloguing.storing import DELETED, LIVE, PENDING
from records.cataloguing.undoing.places import (
    ABSENT,
    TreePlace,
    TreeSnapshot,
    is_concealed,
    upwards,
)
from records.cataloguing.undoing.reversals import Reversal, reversals
from records.format.description import Description
from records.models import ChangeSet, Link, Record, Revision
from records.models.bulk import chunks


class Obstacle(TextChoices):
    """A reason why an undo leaves a record as it is."""

    CHANGED = "changed", _("It has been changed since.")
    CHILDREN = "children", _("It has units below it that stay.")
    PARENT_GONE = "parent-gone", _("The unit that it stood below has been deleted.")
    CYCLE = "cycle", _("The unit that it stood below now lies below it.")
    CONCEALS = "conceals", _("It hides a record that stays as it is and must not become public.")
    FOREIGN = "foreign", _("It belongs to another institution, or would go back to one.")


@dataclass
class UndoPlan:
    """What an undo would do, by system number: the records `going` back, and those `left` alone."""

    going: dict[int, Reversal] = field(default_factory=dict)
    left: dict[int, Obstacle] = field(default_factory=dict)
    revealed: list[int] = field(default_factory=list)  # public again, with what is below them
    # The plan holds as long as nobody has written a later revision.
    last_revision: int = 0

    @property
    def kept_hidden(self) -> list[int]:
        return [number for number, reversal in self.going.items() if reversal.keep_hidden]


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


def plan_undo(
    viewer: Viewer, change_set: ChangeSet, reveal: bool = False, begun: ChangeSet | None = None
) -> UndoPlan:
    """Return the plan for undoing a change set, without changing anything.

    A record becomes public only where the change set itself had taken it from the public. Any other
    that would is kept hidden, unless `reveal` says otherwise. `begun` is an interrupted undo of
    this change set, which has done part of the work.
    """
    check_undoable(change_set)
    return _Planner(viewer, change_set, reveal).plan(begun)


class _Planner:
    """The making of one `UndoPlan`.

    It compares four states of the tree: before the change set, after it, now, and after the undo.
    """

    def __init__(self, viewer: Viewer, change_set: ChangeSet, reveal: bool) -> None:
        self._viewer, self._change_set, self._reveal = viewer, change_set, reveal
        self._plan = UndoPlan(last_revision=Revision.objects.aggregate(n=Max("pk"))["n"] or 0)
        self._going = self._plan.going
        self._staying: list[Reversal] = []
        bounds = change_set.revisions.aggregate(first=Min("pk"), last=Max("pk"))
        self._now = TreeSnapshot()
        self._before = TreeSnapshot(bounds["first"] or 0)
        self._after = TreeSnapshot((bounds["last"] or 0) + 1)

    def plan(self, begun: ChangeSet | None) -> UndoPlan:
        self._sort_reversals(
            set(begun.revisions.values_list("record", flat=True)) if begun else set()
        )
        shaping = [reversal for reversal in self._going.values() if reversal.shapes_tree]
        if not shaping:
            return self._plan
        self._now.load(place.parent for r in shaping for place in (r.now, r.before))
        self._before.load(reversal.before.parent for reversal in shaping)
        children = self._children([r.number for r in shaping if r.deletes and r.state == LIVE])
        # Each record that stays may stand in the way of others.
        while obstacles := dict(self._obstacles(children)) or dict(self._concealing()):
            for number, obstacle in obstacles.items():
                self._leave(self._going.pop(number), obstacle)
        self._settle_visibility()
        return self._plan

    def _after_undo(self, number: int) -> TreePlace:
        """Return a record's place after the undo, as it is planned so far."""
        reversal = self._going.get(number)
        if reversal is None:
            return self._now(number)
        if reversal.keep_hidden:
            return reversal.before._replace(hides=True)
        return ABSENT if reversal.deletes else reversal.before

    def _leave(self, reversal: Reversal, obstacle: Obstacle) -> None:
        self._plan.left[reversal.number] = obstacle
        self._staying.append(reversal)

    def _sort_reversals(self, written: set[int]) -> None:
        """Decide by each record alone whether it goes back. `written` are done by a begun undo."""
        owners = Owners()
        for chunk in reversals(self._change_set):
            foreign = set() if self._viewer.is_admin else self._foreign(chunk, owners)
            for reversal, _fields in chunk:
                number = reversal.number
                self._now.known[number] = reversal.now if reversal.state == LIVE else ABSENT
                self._before.known[number] = reversal.before
                if not reversal.changed_since:
                    self._after.known[number] = reversal.now
                if number in written and reversal.state == PENDING:
                    self._going[number] = reversal  # stored again, but not yet in its place
                elif number in written or reversal.is_back:
                    continue
                elif number in foreign:
                    self._leave(reversal, Obstacle.FOREIGN)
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
        self._before.load(child for child, _ in found)
        return found

    def _obstacles(self, children: list[tuple[int, int]]) -> Iterator[tuple[int, Obstacle]]:
        """Yield the records whose going back would leave an orphan or close a cycle."""
        going = self._going
        for child, parent in children:
            # A child that waited for this parent before it came is left as it was found.
            if parent in going and child not in going and self._before(child).parent != parent:
                yield parent, Obstacle.CHILDREN
        for number, reversal in going.items():
            parent_before = reversal.before.parent
            if parent_before is None or reversal.state == PENDING or not reversal.arrives:
                continue
            if not self._after_undo(parent_before).exists and self._before(parent_before).exists:
                yield number, Obstacle.PARENT_GONE
            elif number in upwards(parent_before, self._after_undo) and number not in upwards(
                parent_before, self._before
            ):
                yield number, Obstacle.CYCLE

    def _concealing(self) -> Iterator[tuple[int, Obstacle]]:
        """Yield the records that must stay because they hide another that stays.

        A partial undo must not show a record that was hidden both before and after the change set.
        """
        for reversal in () if self._reveal else self._staying:
            number = reversal.number
            if (
                reversal.state != LIVE
                or reversal.is_public
                or is_concealed(number, self._after_undo)
            ):
                continue
            if reversal.deletes or is_concealed(number, self._before):
                for above in upwards(number, self._now):
                    going = self._going.get(above)
                    if going and going.state == LIVE and going.shapes_tree:
                        yield above, Obstacle.CONCEALS

    def _settle_visibility(self) -> None:
        """Keep hidden, or list as revealed, each record that the undo would make public."""
        appearing = [
            r
            for r in self._going.values()
            if r.before.exists
            and r.shapes_tree
            and not r.is_public
            and not is_concealed(r.number, self._after_undo)
        ]
        # From the top, because one hide_this covers all that is below it.
        appearing.sort(key=lambda reversal: len(list(upwards(reversal.number, self._after_undo))))
        for reversal in appearing:
            number = reversal.number
            if is_concealed(number, self._after_undo):
                continue
            if reversal.arrives and not self._reveal and not self._was_taken_from_public(number):
                reversal.keep_hidden = True
            elif not reversal.brings_back:
                self._plan.revealed.append(number)

    def _was_taken_from_public(self, number: int) -> bool:
        return not is_concealed(number, self._before) and is_concealed(number, self._after)
