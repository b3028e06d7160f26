"""Random work on a small archive, beside a plain model of it."""

from copy import deepcopy

import pytest
from django.db import transaction
from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, rule, run_state_machine_as_test

from archival.arranging.operations import delete, insert_level, move
from archival.embargoes.fields import unhidden
from archival.tree.queries import walk
from records.access import SYSTEM
from records.cataloguing.linking import link_to
from records.cataloguing.refusals import Refused
from records.cataloguing.undoing import undo
from records.cataloguing.writing import Edit, save
from records.format import levels
from records.format.facts import HIDING_FIELD
from records.models import ChangeSet, Record
from tests.arranging.made import link, unit
from tests.samples import series
from tests.store import edit, public_numbers, record, run, store

NESTING = "351 __ $c Teilserie=Sub-series=Sous-série"
picks = st.integers(0, 59)


class Model:
    """Lists of children, under None for the roots, and the units that hide themselves."""

    def __init__(self, below):
        self.below, self.hiding = below, set()

    def parent(self, number):
        return next(above for above, level in self.below.items() if number in level)

    def outline(self, number, depth=0):
        lower = (line for n in self.below[number] for line in self.outline(n, depth + 1))
        return [(depth, number), *lower]

    def subtree(self, number):
        return [each for _, each in self.outline(number)]

    def line(self, number):
        return [*self.line(self.parent(number)), number] if number else []

    def is_hidden(self, number):
        return not self.hiding.isdisjoint(self.line(number))

    def units(self):
        return [each for root in sorted(self.below[None]) for each in self.subtree(root)]

    def put(self, numbers, parent, before=None):
        hidden = [number for number in numbers if self.is_hidden(number)]
        for number in numbers:
            self.below[self.parent(number)].remove(number)
        level = self.below[parent]
        at = level.index(before) if before else len(level)
        level[at:at] = numbers
        self.hiding |= {number for number in hidden if not self.is_hidden(number)}

    def add(self, number, parent, before=None):
        self.below[number] = []
        self.below[parent].append(number)
        self.put([number], parent, before)

    def remove(self, number):
        gone = self.subtree(number)
        self.below[self.parent(number)].remove(number)
        for each in gone:
            del self.below[each]


class Archive(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.start = transaction.savepoint()
        # Siblings that share a sort form, or lack one, are the hard case.
        rows = (3, 1, 1), (4, 1, 1), (5, 1, ""), (6, 3, ""), (7, 3, ""), (8, 2, "B 2")
        store(
            *(series(NESTING, f"245 __ $a Einheit {n}", number=n) for n in (1, 2)),
            *(unit(*row, NESTING) for row in rows),
        )
        below = {None: [1, 2], 1: [3, 4, 5], 2: [8], 3: [6, 7]}
        self.model = Model({number: [] for number in range(4, 9)} | below)
        self.history, self.seen = [], self.latest()

    def teardown(self):
        try:
            assert run("verify") == 0
        finally:
            transaction.savepoint_rollback(self.start)

    def latest(self):
        return ChangeSet.objects.latest("pk")

    def pick(self, index):
        units = self.model.units()
        return units[index % len(units)]

    def note(self, before):
        if (latest := self.latest()) != self.seen:
            self.history.append((latest, before))
            self.seen = latest

    @rule(index=picks)
    def create(self, index):
        before, parent = deepcopy(self.model), self.pick(index)
        new = save(SYSTEM, Edit(series(NESTING).with_added(link_to(SYSTEM, record(parent)))))
        self.model.add(new.number, parent)
        self.note(before)

    @rule(
        indexes=st.sets(picks, min_size=1, max_size=3),
        index=picks,
        position=st.sampled_from(["into", "before", "after"]),
    )
    def move(self, indexes, index, position):
        model, before, target = self.model, deepcopy(self.model), self.pick(index)
        chosen = {self.pick(each) for each in indexes}
        tops = [n for n in model.units() if set(model.line(n)) & chosen == {n}]
        parent = target if position == "into" else model.parent(target)
        if not chosen.isdisjoint(model.line(parent)):
            with pytest.raises(Refused):
                move(SYSTEM, chosen, target, position)
            return
        move(SYSTEM, chosen, target, position)
        level = model.below[parent]
        later = [] if position == "into" else level[level.index(target) + (position == "after") :]
        model.put(tops, parent, next((n for n in later if n not in tops), None))
        self.note(before)
        for top in (n for n in tops if parent and parent != before.parent(n)):
            for number in model.subtree(top):
                titles = (record(above).title for above in model.line(number)[:-1])
                assert link(number).title == " ; ".join(titles)

    @rule(index=picks)
    def group(self, index):
        model, before, first = self.model, deepcopy(self.model), self.pick(index)
        parent = model.parent(first)
        level = model.below[parent] if parent else [first]
        members = level[level.index(first) :: 2]
        (new,) = insert_level(SYSTEM, members, "Gruppe", levels.BY_NAME["subseries"], "G").units
        model.add(new.number, parent, first)
        model.put(members, new.number)
        self.note(before)

    @rule(index=picks)
    def hide_or_show(self, index):
        before, number = deepcopy(self.model), self.pick(index)
        old = record(number).description
        edit(unhidden(old) if number in before.hiding else old.with_added(HIDING_FIELD))
        self.model.hiding ^= {number}
        self.note(before)

    @rule(index=picks, children=st.sampled_from(["refuse", "keep", "delete"]))
    def delete(self, index, children):
        model, before, number = self.model, deepcopy(self.model), self.pick(index)
        if model.subtree(number) == model.units():
            return
        if children == "refuse" and model.below[number]:
            with pytest.raises(Refused):
                delete(SYSTEM, number)
            return
        delete(SYSTEM, number, children)
        if children == "keep":
            model.put(list(model.below[number]), model.parent(number), number)
        model.remove(number)
        self.note(before)

    @rule()
    def undo_the_last(self):
        if self.history:
            change_set, self.model = self.history.pop()
            assert undo(SYSTEM, change_set, reveal=True).left == {}
            self.seen = self.latest()

    @invariant()
    def the_tree_equals_the_model(self):
        model = self.model
        for root in model.below[None]:
            assert [(depth, u.number) for depth, u in walk(SYSTEM, root)] == model.outline(root)
        assert Record.objects.live().count() == len(model.units())
        assert public_numbers() == sorted(n for n in model.units() if not model.is_hidden(n))


def test_creates_moves_hides_deletes_and_undos_keep_the_tree_equal_to_a_plain_model(db):
    run_state_machine_as_test(
        Archive,
        settings=settings(
            max_examples=12,
            stateful_step_count=20,
            derandomize=True,
            phases=[Phase.generate],  # shrinking a failure would take many minutes
            database=None,
            deadline=None,
            suppress_health_check=list(HealthCheck),
        ),
    )
