"""The guard of the write path: no record becomes less protected without the user's consent.

That consent is called the user's "word": a release, a tick beside the list of the records, or a
change to a record's own 355 or 909. The last does not publish a draft: that takes the tick.

`assess` compares the stored tree with the tree that a write would leave. Whatever a record would
lose unasked has to be entered into its own fields. It changes nothing, so previews call it too.

It need not visit descendants. A record that keeps its parent and its own fields is protected as
long as that parent is. So it is enough to look at the records whose parent, own protection or
existence changes, from the top down, and at each only for the ancestors that it leaves.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import count

from django.db.models import Case, When
from msgspec.structs import replace

from records.access import Viewer
from records.cataloguing.protection_events import EventKind, ProtectionEvent, Word
from records.format.protection import (
    ABSENT,
    NO_END,
    OPEN,
    WAITING_CODE,
    Protection,
    Protections,
    Restriction,
    Unit,
    is_present,
    waiting,
)
from records.hierarchy import hierarchy
from records.models import Link, Record, Revision
from records.models.bulk import chunks, sql_int_list
from records.protection import StoredUnits, units_before

# In `Proposal.at_least`: the record's parent was refused or lost.
UNTIL_PARENT_ARRIVES = Protection(Restriction(NO_END, kind=WAITING_CODE))


@dataclass
class Proposal:
    """What one write would do, as far as protection depends on it. All is by system number."""

    # The records as they would be: `ABSENT` if deleted, and None if retracted.
    units: dict[int, Unit | None] = field(default_factory=dict)
    # Pending records that would take their places, as they are stored.
    publishing: Collection[int] = ()
    # The records whose 355 and 909 the user has edited, which is consent to what these lose.
    worded: Collection[int] = ()
    # For a new record, the stored one that it was made from, and that one as the user saw it.
    sources: Mapping[int, tuple[int, Unit | None]] = field(default_factory=dict)
    # Protection that a record must have afterwards, whatever the user has ticked.
    at_least: Mapping[int, Protection] = field(default_factory=dict)


@dataclass
class Assessment:
    """What has to be written beside a proposal, and what the user has to be told."""

    entries: dict[int, Protection] = field(default_factory=dict)  # to enter into the records
    waits: dict[int, bool] = field(default_factory=dict)  # to gain or lose the waiting code
    events: list[ProtectionEvent] = field(default_factory=list)
    # What records keep only because their new place has it. A later write must not take it away.
    from_new_place: dict[int, Protection] = field(default_factory=dict)


def assess(
    viewer: Viewer, proposal: Proposal, *, reveal: bool = False, stored: StoredUnits | None = None
) -> Assessment:
    """Compare protection before and after a proposal. `reveal` is the user's word for all of it."""
    return _Guard(viewer, proposal, reveal, stored or StoredUnits()).assess()


class _Guard:
    """One assessment, with the tree before the write and the tree after it."""

    def __init__(
        self, viewer: Viewer, proposal: Proposal, reveal: bool, stored: StoredUnits
    ) -> None:
        self._viewer, self._proposal, self._reveal, self._stored = viewer, proposal, reveal, stored
        self._units = dict(proposal.units)
        self._publishing, self._worded = set(proposal.publishing), set(proposal.worded)
        self._before = Protections(stored)
        self._after = Protections(self._unit_after)
        self._definite = Protections(self._unit_after, definite=True)
        self._at_deletion: dict[int, Protections] = {}
        self._announced: dict[tuple[str, int], ProtectionEvent] = {}
        self._result = Assessment()

    def assess(self) -> Assessment:
        concerned = self._concerned()
        self._stored.load(concerned)
        self._stored.load(unit.parent for n in concerned if (unit := self._unit_after(n)))
        ordered = self._from_the_top(n for n in concerned if is_present(self._unit_after(n)))
        for number in ordered:
            self._check(number)
        if self._result.entries or self._result.waits:
            # In a cycle, an entry also hides the records that were checked before it.
            self._after = Protections(self._unit_after)
            for number in ordered:
                self._note_withdrawal(number)
        events = self._result.events
        sizes = hierarchy().sizes({event.number for event in events})
        if any(event.number not in sizes for event in events):  # not in the tree yet
            above = Counter(up for n in concerned for up in self._after.line(n) if up != n)
            sizes = {**above, **sizes}
        self._result.events = [replace(each, below=sizes.get(each.number, 0)) for each in events]
        return self._result

    def _unit_after(self, number: int) -> Unit | None:
        if number in self._units:
            return self._units[number]
        if number in self._publishing and (row := self._stored.row(number)):
            return row.unit
        return self._stored(number)

    def _concerned(self) -> set[int]:
        """Return the records whose protection can change otherwise than through their parent."""
        proposal, stored = self._proposal, self._stored
        written = {number: unit for number, unit in self._units.items() if is_present(unit)}
        leaving = self._units.keys() - written.keys()
        stored.load(written)
        changed = {number for number, unit in written.items() if unit != stored(number)}
        arriving = self._publishing.union(n for n in changed if not is_present(stored(n)))
        self._at_deletion = _trees_at_deletion(arriving)
        children = {c: p for c, p in _live_children(arriving | leaving) if c not in leaving}
        stored.load(children)
        self._end_waiting({child: p for child, p in children.items() if p in arriving})
        return changed.union(children, self._at_deletion, proposal.sources, proposal.at_least)

    def _end_waiting(self, parents: Mapping[int, int]) -> None:
        """Take the waiting code from the viewer's records whose parent now arrives."""
        waiters = {
            child: unit
            for child, parent in parents.items()
            if (unit := self._unit_after(child)) and unit.waits and unit.parent == parent
        }
        for chunk in chunks(waiters):
            # A new record may be given a number by chance. Only a file can bring the awaited one.
            brought = Record.objects.filter(number__in={parents[n] for n in chunk}, origin="")
            awaited = set(brought.values_list("number", flat=True))
            own = self._viewer.own_records().filter(number__in=chunk)
            for child in own.values_list("number", flat=True):
                if parents[child] in awaited:
                    self._units[child] = waiters[child]._replace(waits=False)
                    self._result.waits[child] = False

    def _from_the_top(self, numbers: Iterable[int]) -> list[int]:
        depths: dict[int, int] = {}
        wanted = list(numbers)
        for number in wanted:
            unknown, depth = [], 0
            for each in self._after.line(number):
                if each in depths:
                    depth = depths[each]
                    break
                unknown.append(each)
            depths.update(zip(reversed(unknown), count(depth + 1)))
        return sorted(wanted, key=lambda number: (depths[number], number))

    def _check(self, number: int) -> None:
        """Keep what one record would lose unasked, and note what happens to it."""
        then, was = self._origin(number)
        had = self._at_stake(number, then, was)
        old = then.unit(was)
        was_draft = was == number and old is not None and old.own.draft is not None
        at_stake = had.beyond(self._held(self._definite, number, was_draft))
        floor = self._proposal.at_least.get(number, OPEN)
        if floor is UNTIL_PARENT_ARRIVES:
            self._enter_waiting(number)
            floor = OPEN
        needed = floor.latest(self._unlisted(number, then, was) if self._reveal else at_stake)
        if (entry := needed.beyond(self._held(self._definite, number, was_draft))) != OPEN:
            self._enter(number, entry)
        unit = self._unit_after(number)
        if unit and not self._reveal and (inherited := had.beyond(unit.own)) != OPEN:
            self._result.from_new_place[number] = inherited
        before = then.of(was) if is_present(old) else OPEN
        after = self._after.of(number)
        if (row := self._stored.row(number)) and row.is_public:
            before = before.of_documents  # its parent may be pending, and not placed yet
            self._note_withdrawal(number)
        if before.beyond(self._held(self._after, number, was_draft)) != OPEN:
            self._note_fall(number, old, before, after, is_ticked=at_stake != OPEN)

    def _held(self, tree: Protections, number: int, was_draft: bool) -> Protection:
        """Return a record's protection. A draft that loses its mark is published even below one."""
        found, unit = tree.of(number), self._unit_after(number)
        return found._replace(draft=unit.own.draft) if was_draft and unit else found

    def _note_withdrawal(self, number: int) -> None:
        """Note that a public record is hidden from now on, unless that is noted above it."""
        row, after = self._stored.row(number), self._after.of(number)
        is_withdrawn = row and row.is_public and after.hidden
        if is_withdrawn and not self._announced_above(EventKind.WITHDRAWN, number):
            before = self._before.of(number).of_documents
            self._note(ProtectionEvent(number, EventKind.WITHDRAWN, before.ends, after.ends))

    def _origin(self, number: int) -> tuple[Protections, int]:
        """Return the tree, and the record in it, whose protection this record is to keep."""
        if number not in self._proposal.sources:
            return self._at_deletion.get(number, self._before), number
        source, seen = self._proposal.sources[number]
        deleted = () if is_present(self._stored(source)) else [source]
        then = _trees_at_deletion(deleted).get(source, self._before)
        last = then.unit(source)
        # The user cannot have meant to drop fields that the source was given after they saw it.
        if not (seen and last and (seen.own.ends, seen.waits) == (last.own.ends, last.waits)):
            self._worded.discard(number)
        return then, source

    def _unlisted(self, number: int, then: Protections, was: int) -> Protection:
        """Return the hiding from above that the record loses while it waits for a parent.

        No list shows that as a fall, so no tick is the word for it.
        """
        if self._after.of(number).hiding == self._definite.of(number).hiding:
            return OPEN
        return Protection(self._at_stake(number, then, was, with_own=False).hiding)

    def _at_stake(
        self, number: int, then: Protections, was: int, with_own: bool = True
    ) -> Protection:
        """Return the protection that the record had from itself and from the units that it leaves.

        An ancestor that it keeps has been checked before it. A record that comes back or is copied
        cannot count on that, since its ancestors may have been released in the meantime.
        """
        found, is_in_place = OPEN, then is self._before and was == number
        row = self._stored.row(number)
        above = _LazySet(self._after.line(number))
        for each in then.line(was):
            old, new = then.unit(each), self._unit_after(number if each == was else each)
            if old is None:
                break
            stays = (each == was or each in above) and (is_present(new) or new is old)
            if each == was and (number in self._worded or not with_own):
                found = found._replace(draft=old.own.draft)  # no change of fields publishes
                continue
            if each != was and stays and is_in_place:
                break
            found = found.latest(old.own)
            if old.waits and not (stays and self._waits_rightly(then, old, new)):
                found = found.latest(waiting(each))
        return found.of_documents if row and row.is_public else found

    def _waits_rightly(self, then: Protections, old: Unit, new: Unit | None) -> bool:
        """Whether a unit that was waiting still waits for the same parent, or has got it since."""
        if old is ABSENT or new is None or new.parent != old.parent:
            return old is ABSENT
        if new.waits or new.parent is None:
            return new.waits
        return is_present(self._unit_after(new.parent)) and not is_present(then.unit(new.parent))

    def _enter(self, number: int, entry: Protection) -> None:
        if unit := self._unit_after(number):
            self._change(number, unit._replace(own=unit.own.latest(entry)))
            self._result.entries[number] = entry
            self._note(ProtectionEvent(number, EventKind.KEPT, OPEN.ends, entry.ends))

    def _enter_waiting(self, number: int) -> None:
        if (unit := self._unit_after(number)) and not unit.waits:
            self._change(number, unit._replace(waits=True))
            self._result.waits[number] = True
            self._note(ProtectionEvent(number, EventKind.WAITING, OPEN.ends, waiting(None).ends))

    def _change(self, number: int, unit: Unit) -> None:
        self._units[number] = unit
        self._after.forget(number)
        self._definite.forget(number)

    def _note_fall(
        self, number: int, old: Unit | None, before: Protection, after: Protection, is_ticked: bool
    ) -> None:
        """Note a fall, unless it is part of one that is noted for a unit above."""
        new, word = self._unit_after(number), ""
        if is_ticked and self._reveal:
            word = Word.TICK
        elif old and new and number in self._worded:
            is_lower = old.own.beyond(new.own) != OPEN or (old.waits and not new.waits)
            word = Word.FIELDS if is_lower else ""
        above = self._announced_above(EventKind.LOWERED, number)
        if not (above and (not word or (above.before, above.after) == (before.ends, after.ends))):
            event = ProtectionEvent(
                number, EventKind.LOWERED, before.ends, after.ends, word or Word.PARENT
            )
            self._note(event)

    def _note(self, event: ProtectionEvent) -> None:
        self._announced[event.kind, event.number] = event
        self._result.events.append(event)

    def _announced_above(self, kind: str, number: int) -> ProtectionEvent | None:
        events = (self._announced.get((kind, each)) for each in self._after.line(number))
        return next(filter(None, events), None)


class _LazySet:
    """The members of an iterator, read only as far as a question needs. Mostly that is one."""

    def __init__(self, items: Iterator[int]) -> None:
        self._items = items
        self._seen: set[int] = set()

    def __contains__(self, item: int) -> bool:
        while item not in self._seen and (following := next(self._items, None)) is not None:
            self._seen.add(following)
        return item in self._seen


def _live_children(parents: Collection[int]) -> Iterator[tuple[int, int]]:
    links = Link.objects.filter(position=0, record__state=Record.State.LIVE).order_by()
    for chunk in chunks(parents):
        pairs = links.filter(target__in=sql_int_list(chunk)).values_list("record", "target")
        yield from ((child, parent) for child, parent in pairs if parent)


def _trees_at_deletion(numbers: Collection[int]) -> dict[int, Protections]:
    """Return, for those of these records that were deleted, the tree just before that."""
    # The last deletion counts. One that only cleared away an unfinished import counts least.
    was_live = Case(When(change_set__undoes__finished=False, then=0), default=1)
    deletions = Revision.objects.filter(action=Revision.Action.DELETE).order_by(was_live, "version")
    change_sets: dict[int, int] = {}
    for chunk in chunks(numbers):
        rows = deletions.filter(record__in=sql_int_list(chunk))
        change_sets.update(rows.values_list("record", "change_set"))
    trees = {}
    for change_set in set(change_sets.values()):
        units = units_before(change_set)
        units.load(number for number, each in change_sets.items() if each == change_set)
        trees[change_set] = Protections(units)
    return {number: trees[change_set] for number, change_set in change_sets.items()}
