"""One seeded sequence of random work on a small catalogue, judged after each step."""

from collections import Counter
from itertools import count
from random import Random

from django.db import transaction

from records.access import viewer_of
from records.cataloguing.refusals import Refused
from records.models import ChangeSet, InstitutionName, ProtectionChange
from tests.restrictions.sequences import outputs
from tests.restrictions.sequences.judging import Deed, Line, Step
from tests.restrictions.sequences.model import Catalogue
from tests.restrictions.sequences.typing_in import ARCHIVES, Typist, changed, described
from tests.restrictions.sequences.work import KINDS_OF_WORK, NothingToDoError
from tests.store import run, store

EXPORTS_EVERY = 8  # steps


class BrokenPromiseError(AssertionError):
    """The catalogue and the model disagree."""


class Sequence:
    """The state that the kinds of work share. `clients` are by user, and None is a visitor."""

    def __init__(self, seed, clients, folder):
        self.seed, self.clients, self.folder = seed, clients, folder
        self.random = Random(seed)
        self.typist, self.numbers, self.titles = Typist(self.random), count(1), outputs.Titles()
        self.history = []  # each change set, the catalogue before it, and the records it wrote
        self.last = {}  # for each deleted record, the catalogue before that
        self.unfinished = {}
        self.drafts, self.log, self.done = [], [], Counter()

    def play(self, steps):
        """Do and judge that many steps, and leave the database as it was."""
        with transaction.atomic():
            try:
                self._begin()
                while self.done.total() < steps:
                    self._step()
                self._end()
            except Exception as fault:
                fault.add_note(f"Seed {self.seed}:\n" + "\n".join(self.log))
                raise
            transaction.set_rollback(True)

    def chance(self, probability):
        return self.random.random() < probability

    def pick(self, choices):
        if not choices:
            raise NothingToDoError
        return self.random.choice(choices)

    def owns(self, number):
        return self.viewer.is_staff_of(self.now.rows[number].institution)

    def own(self):
        """A record that the user may change. Often it is one that was written a moment ago."""
        own = [number for number in self.now.live if self.owns(number)]
        recent = [n for n in own if any(n in written for *_, written in self.history[-3:])]
        return self.pick(recent if recent and self.chance(0.4) else own)

    def some_own(self, most=3):
        return sorted({self.own() for _ in range(self.random.randint(1, most))})

    def archive(self):
        return self.pick(self._archives[self.user])

    def say(self, *words):
        self.log[-1] += " " + " ".join(map(str, words))

    def act_as(self, user):
        self.user, self.viewer = user, self._viewers[user]

    def meet_the_staff(self):
        names = list(InstitutionName.objects.order_by("pk").values_list("name", "institution"))
        self._viewers = {user: viewer_of(user) for user in self.clients if user}
        self._archives = {
            user: [name for name, institution in names if viewer.is_staff_of(institution)]
            for user, viewer in self._viewers.items()
        }

    def _begin(self):
        self.meet_the_staff()
        units = {}
        for archive, size in zip(ARCHIVES, (6, 4, 1), strict=True):
            own = []
            for _ in range(size):
                above = [self.pick(own[-3:])] if own and self.chance(0.85) else []
                above += [self.pick(own)] if above and self.chance(0.3) else []  # a virtual link
                links = [("490", "  ", (("a", units[n].title), ("w", str(n))), "") for n in above]
                own.append(next(self.numbers))
                units[own[-1]] = changed(self.typist.new(archive), (), *links)
        store(*(described(unit, number) for number, unit in units.items()))
        self.now, self._latest = Catalogue(), ChangeSet.objects.latest("pk").pk
        self.titles.note(self.now)
        self.log.append(str(self.now))

    def _step(self):
        (work,) = self.random.choices(list(KINDS_OF_WORK), KINDS_OF_WORK.values())
        self.act_as(self.pick(list(self._viewers)))
        self.log.append(f"{self.done.total() + 1}. {self.viewer.name}: {work.__name__}")
        try:
            deed, outcome = work(self), "done"
        except NothingToDoError:
            self.log.pop()
            return
        except Refused as refusal:
            self.say("is refused:", refusal)
            deed, outcome = Deed(), "refused"
        self.done[work.__name__, "ticked" if deed.ticked else outcome] += 1
        before, self.now = self.now, Catalogue()
        self._require(
            Step(before, self.now, deed, self.last, self.unfinished).faults(*self._journal(before)),
            before,
        )
        self._note_deletions(before)
        self.titles.note(self.now)
        if self.done.total() % EXPORTS_EVERY == 0:
            self._require(outputs.leaks_in_exports(self.titles.secret()))

    def _note_deletions(self, before):
        self.last |= {number: before for number in before.live if not self.now.has(number)}
        pending = {n: row.unit for n, row in before.rows.items() if row.state == "pending"}
        gone = {n: unit for n, unit in pending.items() if self.now.rows[n].state == "deleted"}
        self.unfinished |= {number: before.but(gone).protection(number) for number in gone}

    def _journal(self, before):
        """Note the step's change set. Return what it says about protection, and who acted."""
        if not (written := self.now.changed_since(before)):
            return [], self.viewer.name
        rows = ProtectionChange.objects.filter(change_set__gt=self._latest)
        lines = list(map(Line._make, rows.values_list("record", "kind", "change_set__user_name")))
        self._latest = ChangeSet.objects.values_list("pk", flat=True).latest("pk")
        self.history.append((self._latest, before, written))
        self.say(f"(change set {self._latest})", *(f"{each.number}:{each.kind}" for each in lines))
        return lines, self.viewer.name

    def _end(self):
        secret, addresses = self.titles.secret(), list(outputs.addresses(self.now, self.random))
        self._require(outputs.leaks_in_exports(secret))
        self._require(outputs.leaks_on_the_site(self.clients[None], addresses, secret))
        for user, viewer in self._viewers.items():
            if secret := self.titles.secret_from(self._archives[user]):
                some = self.random.sample(addresses, 2)
                self._require(outputs.leaks_to_staff(viewer, secret))
                self._require(outputs.leaks_on_the_site(self.clients[user], some, secret))
        self._require(["han verify finds differences"] if run("verify") else [])

    def _require(self, faults, before=None):
        if found := list(faults):
            states = f"Before:\n{before}\n" * bool(before) + f"Now:\n{self.now}"
            raise BrokenPromiseError("\n".join([*found, states]))
