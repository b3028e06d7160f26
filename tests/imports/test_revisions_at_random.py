"""Finding aids and lists are revised at random, and imported again: no unit is lost or doubled.

Each unit has a serial number that no reader sees as an id. An honest user answers the doubts.
"""

import random
import re
from dataclasses import dataclass, field
from itertools import count, product

import pytest

from records.access import SYSTEM
from records.cataloguing.importing import Import, ImportReport, Sources
from records.cataloguing.importing.matching import NEW, match_units
from records.cataloguing.importing.unit_facts import UnitFacts, source_of
from records.files.units import digest
from records.format import facts
from records.models import Record

TITLES = ["Agenda", "Briefe", "Fotos", "Protokolle des Vorstands", "Rechnungen", "Varia"]
IDS = ["none", "lasting", "ascending", "positional"]
SHELFMARKS = [0, 0.5, 1]  # the share of units that have one


@dataclass(eq=False)
class Unit:
    serial: int
    title: str
    date: str
    shelfmark: str
    children: list = field(default_factory=list)

    @property
    def note(self):
        return f"Vermerk{self.serial}"


class Inventory:
    """A finding aid, or with `is_flat` a list."""

    def __init__(self, seed, ids, shelfmarks, is_flat, size=12):
        self.chance, self.serials = random.Random(seed), count(1)
        self.ids, self.shelfmarks, self.is_flat = ids, shelfmarks, is_flat
        self.top = Unit(0, "Nachlass Zeller", "", "NL 1")
        for _ in range(size):
            self.insert(set())

    def walk(self, parent=None):
        for unit in (parent or self.top).children:
            yield unit, parent or self.top
            yield from self.walk(unit)

    def insert(self, removed):
        chance, serial = self.chance, next(self.serials)
        title, date = chance.choice(TITLES), chance.choice(["", "", "1950", "1951", "1952"])
        if (title, date) in removed:  # then nobody could tell it from that one, corrected
            date = str(1000 + serial)
        shelfmark = f"NL 1:{serial}" if chance.random() < self.shelfmarks else ""
        parents = [self.top] if self.is_flat else [self.top, *(u for u, _ in self.walk())][:5]
        siblings = chance.choice(parents).children
        siblings.insert(chance.randint(0, len(siblings)), Unit(serial, title, date, shelfmark))

    def revise(self):
        chance, removed = self.chance, set()
        leaves = [(unit, parent) for unit, parent in self.walk() if not unit.children]
        for unit, parent in chance.sample(leaves, min(chance.randrange(3), len(leaves) - 1)):
            parent.children.remove(unit)
            removed.add((unit.title, unit.date))
        units = [unit for unit, _ in self.walk()]
        for unit in chance.sample(units, min(chance.randrange(3), len(units))):
            removed.add((unit.title, unit.date))
            unit.title = f"{unit.title} {chance.choice('abcdefgh')}{chance.choice('klmnopqr')}"
        if chance.random() < 0.2:
            self.top.title += "s"
        for _ in range(chance.randint(1, 3)):
            self.insert(removed)
        if chance.random() < 0.5:
            chance.shuffle(chance.choice([self.top, *units]).children)

    def rows(self):
        """Yield each unit with its parent and its id."""
        for at, (unit, parent) in enumerate(self.walk()):
            ids = "", digest(str(unit.serial)), f"u{unit.serial}", f"c{at}"
            yield unit, parent, ids[IDS.index(self.ids)]

    def facts(self, version):
        """Return the facts by serial. Their names tell nothing."""
        kind = "sheet" if self.is_flat else "ead"
        top = UnitFacts(f"({kind}:0){version}.0-1", None, "NL 1", self.top.title, "")
        found = {} if self.is_flat else {0: top}
        for unit, parent, unit_id in self.rows():
            above = found.get(parent.serial)
            found[unit.serial] = UnitFacts(
                f"({kind}:0){version}.{len(found)}-1",
                above and above.name,
                unit.shelfmark or (above.shelfmark if above else ""),
                *(unit.title, unit.date, unit.note, unit_id),
            )
        return found

    def text(self):
        if self.is_flat:
            rows = (f"{i};{u.shelfmark};{u.title};{u.date};{u.note}" for u, _, i in self.rows())
            return "\n".join(["legacyId;Signatur;Titel;Laufzeit;Bemerkung", *rows]) + "\n"
        ids = {unit: unit_id for unit, _, unit_id in self.rows()}

        def content(unit):
            did = f"<unitid>{unit.shelfmark}</unitid><unittitle>{unit.title}</unittitle>"
            below = "".join(f"<c id='{ids[each]}'>{content(each)}</c>" for each in unit.children)
            return f"<did>{did}<unitdate>{unit.date}</unitdate></did><odd>{unit.note}</odd>{below}"

        header = "<eadheader><eadid countrycode='CH'>zeller</eadid></eadheader>"
        return f"<ead>{header}<archdesc>{content(self.top)}</archdesc></ead>"


def as_stored(units, names):
    """Return the facts under their origins, which keep the id that each unit first had."""
    for serial, unit in units.items():
        names.setdefault(serial, f"{source_of(unit.name)}{unit.key}-{serial}")
    renamed = {unit.name: names[serial] for serial, unit in units.items()}
    return [
        u._replace(name=renamed[u.name], parent=renamed.get(u.parent), id="")
        for u in units.values()
    ]


@pytest.mark.parametrize(
    ("ids", "shelfmarks", "is_flat"), list(product(IDS, SHELFMARKS, [False, True]))
)
def test_matching_pairs_each_unit_with_itself_and_with_no_other(ids, shelfmarks, is_flat):
    doubts = rounds = 0
    for seed in range(20):
        inventory, names = Inventory(seed, ids, shelfmarks, is_flat), {}
        stored = as_stored(inventory.facts(0), names)
        for version in range(1, 4):
            inventory.revise()
            units = inventory.facts(version)
            truth = {u.name: names[serial] for serial, u in units.items() if serial in names}
            gone = {unit.name for unit in stored} - set(truth.values())

            unasked = match_units(list(units.values()), stored)
            assert unasked.pairs.items() <= truth.items(), (seed, version)
            assert truth.keys() <= unasked.pairs.keys() | unasked.held_back, (seed, version)
            assert set(unasked.gone) <= gone, (seed, version)

            answered = match_units(
                list(units.values()), stored, lambda unit, truth=truth: truth.get(unit.name, NEW)
            )
            assert (answered.pairs, set(answered.gone)) == (truth, gone), (seed, version)
            assert not answered.held_back

            stored = as_stored(units, names)
            again = match_units(list(units.values()), stored)
            assert again.pairs == {u.name: names[serial] for serial, u in units.items()}
            assert (again.doubts, again.gone) == ([], [])
            doubts, rounds = doubts + len(unasked.doubts), rounds + 1
    is_identified = ids == "lasting" or shelfmarks == 1
    assert doubts <= rounds * (0.5 if is_identified else 2)


def stored_serials():
    rows = Record.objects.live().with_data()
    return {row.number: int(re.search(r"Vermerk(\d+)", row.data)[1]) for row in rows}


@pytest.mark.parametrize(
    ("ids", "shelfmarks", "is_flat"),
    [("none", 0, False), ("positional", 0.5, False), ("lasting", 0, False),
     ("none", 0, True), ("positional", 1, True)],
)  # fmt: skip
def test_no_unit_is_lost_or_doubled_and_no_number_changes_its_unit(
    db, tmp_path, ids, shelfmarks, is_flat
):
    inventory, meanings = Inventory(1, ids, shelfmarks, is_flat, size=10), {}
    sources = Sources([tmp_path / "file"], options={"archive": "Testarchiv"})
    for _ in range(4):
        (tmp_path / "file").write_text(inventory.text())
        numbers, answers = {serial: number for number, serial in meanings.items()}, {}
        for _ in range(5):
            report = ImportReport()
            Import(SYSTEM, report, replace=True, gone="delete", answers=answers).run(sources)
            if report.complete:
                break
            for question in report.questions:
                serial = int(re.search(r"Vermerk(\d+)", question.unit.details)[1])
                answers[question.key] = str(numbers.get(serial, NEW))
        serials = stored_serials()
        assert all(meanings.setdefault(n, serial) == serial for n, serial in serials.items())
        assert len(set(meanings.values())) == len(meanings)
        found = {
            (serials[row.number], row.title, serials.get(facts.parent_number(row.description), 0))
            for row in Record.objects.live().with_data()
            if serials[row.number]
        }
        assert found == {(u.serial, u.title, parent.serial) for u, parent in inventory.walk()}
        inventory.revise()
