"""Holding one step against the rule: what had to stay, what could be entered, what had to be told.

Like the model, this imports no code of HAN. The guard may enter more than was lost in five cases:

- A record has a later 355 5_ that hid nothing. The entered `hide_this` puts that into force.
- The record was waiting for a parent, or stood below one that was. It may be hidden without end.
- An undo that only reopens may hold a record to what it had before the change set.
- Work of several writes (`Deed.in_parts`) may keep what a record had between two of them, and what
  a refused record would have given it from its stored place.
- A record that comes back may keep what an interrupted import would have given it.

In such work, and where links run in a circle, it may also enter what a unit above has too.

One fall is accepted that no list shows. A ticked undo or restore takes away a record's own hiding
even if that record waits for a parent, and so stays hidden until the parent arrives.
"""

from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from tests.restrictions.sequences.model import HIDDEN, NONE, OPEN, Catalogue, Days, Tree, Unit


@dataclass
class Deed:
    """What the user asked for in one step, and for what they gave their word. All is by number."""

    asked: dict[int, Unit] = field(default_factory=dict)  # the fields that they wanted stored
    worded: bool = False  # a change of 355 or 909 in these is their word
    # The list beside their tick, with the protection that it promised to leave.
    ticked: dict[int, Days] = field(default_factory=dict)
    reopened: Catalogue | None = None  # the tick reaches back to this state, and no further
    copies: dict[int, tuple[int, Unit]] = field(default_factory=dict)  # source, as it was seen
    refused: dict[int, Unit] = field(default_factory=dict)  # as the file has them
    lost: set[int] = field(default_factory=set)  # in the part of a file that was cut off
    released: date | None = None
    in_parts: bool = False


class Line(NamedTuple):
    """A line of the journal."""

    number: int
    kind: str
    user: str


class Step:
    """The catalogue before and after a deed.

    `last` has it as it was before each deletion. `unfinished` has the protection that a record
    would have had, if its import had not been interrupted and undone.
    """

    def __init__(self, before, after, deed, last, unfinished):
        self.unfinished = unfinished
        self.before, self.after, self.deed, self.last = before, after, deed, last
        self.asked = {
            n: (deed.asked.get(n) or before.rows[n].unit).below(after.units[n].parent)
            for n in after.live
        }
        # The tree that would stand if there were no guard.
        self.unguarded = after.but(self.asked)
        self.as_in_the_file = after.but(self.asked | deed.refused)

    def faults(self, journal, user):
        for number in self.after.live:
            for check in (self._kept, self._public, self._entered, self._left_out, self._released):
                yield from (f"{number} {fault}" for fault in check(number))
            yield from (f"{number} {fault}" for fault in self._told(number, journal, user))
        for number, row in self.after.rows.items():
            if row.is_public and row.state != "live":
                yield f"{number} is {row.state}, and public"

    def _origin(self, number):
        """The tree, and the record in it, against whose protection this one counts."""
        was = self.deed.copies[number][0] if number in self.deed.copies else number
        if self.before.has(was):
            return self.before, was
        return self.last.get(was, Tree({})), was

    def _has_word(self, number, old):
        """Whether the user has changed this record's own fields, knowing what they were."""
        if number in self.deed.copies:
            seen = self.deed.copies[number][1]
            return (seen.own, seen.waits) == (old.own, old.waits)
        return self.deed.worded and number in self.deed.asked and self.before.has(number)

    def _is_put_back(self, number):
        """Whether the user has ticked that the record gets its earlier fields."""
        return bool(self.deed.ticked) and number in self.deed.asked and self.after.waits(number)

    def _due(self, number):
        """What the record had, less what the user's changes to 355 and 909 have lifted."""
        (then, was), after, due = self._origin(number), self.after, OPEN
        above = after.line(number)
        for each in then.line(was):
            old, now = then.units[each], number if each == was else each
            stays = now in above
            is_worded = (then is self.before or each == was) and self._has_word(now, old)
            if stays and (is_worded or self._is_put_back(now)):
                due |= old.own & self.asked[now].own
                continue
            if (
                stays
                and self.deed.in_parts
                and then is not self.before
                and self._has_word(now, old)
            ):
                # An import may bring the record back first, and then change the unit above it.
                due |= old.own.beyond(self.before.units[now].own) | (old.own & self.asked[now].own)
            else:
                due |= old.own
            if old.waits and not (stays and self._may_stop_waiting(then, each, now)):
                # An import may bring the parent first, and then take the record out of it.
                awaited = old.parent if then.has(each) else each  # the latter was deleted
                was_missing = not (then.has(awaited) or self.before.has(awaited))
                has_come = self.deed.in_parts and after.has(awaited) and was_missing
                due |= after.lasting(awaited) if has_come else HIDDEN
        return due._replace(hidden=NONE) if number in self.before.public else due

    def _may_stop_waiting(self, then, was, number):
        """Whether a unit that waited still does, or what it waited for has come."""
        old, new = then.units[was], self.after.units[number]
        if new.waits or not then.has(was):
            return True
        return new.parent == old.parent and self.after.has(new.parent) and not then.has(old.parent)

    def _is_ticked(self, number):
        return not self.deed.ticked.keys().isdisjoint(self.after.line(number))

    def _had(self, number):
        then, was = self._origin(number)
        had = then.protection(was)
        return had._replace(hidden=NONE) if number in self.before.public else had

    def _kept(self, number):
        """No protection falls but by the user's word, and all that was asked for is there."""
        due, has = self._due(number), self.after.protection(number)
        if listed := [each for each in self.after.line(number) if each in self.deed.ticked]:
            due &= self.unguarded.lasting(number) | self.unguarded.protection(listed[-1])
        if lost := (due | self.unguarded.lasting(number)).beyond(self.after.lasting(number)):
            yield f"has lost {lost} without the user's word"
        if lost := self.deed.ticked.get(number, OPEN).beyond(has):
            yield f"has lost {lost}, which the list did not say"
        if earlier := self.deed.reopened:
            had = self._had(number) & self._due(number)
            if lost := (had & earlier.protection(number) if earlier.has(number) else had).beyond(
                has
            ):
                yield f"has lost {lost}, which the undone change had not given it"

    def _public(self, number):
        if (number in self.after.public) != (self.after.protection(number).hidden == NONE):
            yield f"has is_public={number in self.after.public}, against its protection"

    def _entered(self, number):
        """The guard enters no more than would be lost, and into the highest record concerned."""
        asked, stored = self.asked[number], self.after.units[number]
        if stored.waits and not asked.waits and stored.parent not in self._missed():
            yield "was made to wait, though its parent was neither refused nor lost"
        if not (entered := stored.own.beyond(asked.own)):
            return
        then, was = self._origin(number)
        most = self._due(number) | (HIDDEN if then.waits(was) else OPEN)
        if earlier := self.deed.reopened:
            most |= earlier.protection(number)
        elif self._is_ticked(number):
            most &= self.unguarded.protection(number)
        if then is not self.before:
            most |= self.unfinished.get(was, OPEN)
        if self.deed.refused:
            most |= self.as_in_the_file.protection(number)
        if self.deed.in_parts:
            for each in self._ever_above(number, self.as_in_the_file):
                for tree in self.before, self.unguarded, self.as_in_the_file:
                    most |= tree.protection(each)
        if most.hidden != NONE:
            most |= Days(max(asked.record_ends, default=NONE))
        if excess := entered.beyond(most):
            yield f"was given {excess}, which it would not have lost"
        is_circle = number in self.after.line(stored.parent)
        if not (
            entered.beyond(self.after.lasting(stored.parent)) or self.deed.in_parts or is_circle
        ):
            yield f"was given {entered}, which it has from above"

    def _ever_above(self, number, *other_trees):
        """The units that the record may have stood below, between two writes of this step."""
        found, trees = [number], (self.before, self.after, *other_trees)
        for each in found:  # the list grows
            parents = {t.units[each].parent for t in trees if t.has(each)}
            found += parents - {None, *found}
        return found[1:]

    def _missed(self):
        return {n for n in (*self.deed.refused, *self.deed.lost) if not self.after.has(n)}

    def _left_out(self, number):
        """What an import left out still protects what it brought."""
        if number not in self.deed.asked:
            return
        parent, old = self.asked[number].parent, self.before.units.get(number)
        is_placed = not self.before.has(number) or old.parent != parent
        if parent in self._missed() and is_placed and number in self.after.public:
            yield "is public, though its parent was refused or lost"
        if any(self.after.units[each].parent in self._missed() for each in self.after.line(number)):
            return  # that parent brings its protection when it arrives
        if lost := self.as_in_the_file.lasting(number).beyond(self.after.lasting(number)):
            yield f"lacks {lost}, which a refused record gives it in the file"

    def _released(self, number):
        if self.deed.released:
            due, stored = self.asked[number], self.after.units[number]
            if (due.own, due.waits, due.embargoes) != (stored.own, stored.waits, stored.embargoes):
                yield f"has {stored.own} and {stored.embargoes} after the release, not {due.own}"

    def _told(self, number, journal, user):
        """The journal names the record or a unit above it, and the user."""
        above = self.after.line(number) + self._ever_above(number) * self.deed.in_parts
        told = {line.kind for line in journal if line.number in above and line.user == user}
        if number in self.before.public - self.after.public and "withdrawn" not in told:
            yield "has left the public unannounced"
        if (fall := self._had(number).beyond(self.after.protection(number))) and (
            "lowered" not in told
        ):
            yield f"has lost {fall}, and the journal does not say so"
