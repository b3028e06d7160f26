"""What searches keep in memory follows every write."""

import numpy as np
import pytest
from django.db import transaction

from records.access import SYSTEM
from records.cataloguing.verifying import verify_records
from records.cataloguing.writing import Edit, save
from records.search import changes
from records.search.changes import InMemory
from records.search.models import IndexChange, Word
from records.search.units import Units
from tests.samples import dossier, fonds, series
from tests.search.asking import facets, hits, search
from tests.store import edit, record, store

pytestmark = pytest.mark.django_db


def state():
    bars = [bar.first for bar in search().counts().periods]
    return hits("stimmrecht"), hits(within=1), list(facets().get("person", ())), bars


def unit(title, name, year, parent):
    lines = f"245 __ $a {title}", f"100 __ $a {name}", f"593 __ $a {year}"
    return dossier(*lines, number=3, parent=parent)


def test_words_tree_facets_and_dates_are_current_after_each_kind_of_write():
    store(fonds(number=1), series(number=2, parent=1), unit("Akten", "Amsler", 1900, 2))
    assert state() == ([], [1, 2, 3], ["Amsler"], [1900])
    edit(unit("Frauenstimmrecht", "Binder", 1950, 2))
    changed = ([3], [1, 2, 3], ["Binder"], [1950])
    assert state() == changed
    edit(series("909 __ $f hide_this", number=2, parent=1))
    assert state() == ([], [1], [], [])
    edit(series(number=2, parent=1))
    assert state() == changed
    edit(unit("Frauenstimmrecht", "Binder", 1950, None))
    assert state() == ([3], [1, 2], ["Binder"], [1950])
    save(SYSTEM, Edit.deleting(record(3)))
    assert state() == ([], [1, 2], [], [])


def test_a_write_that_is_rolled_back_leaves_nothing_in_memory():
    store(fonds(number=1))
    with transaction.atomic():
        store(unit("Stimmrechtsfilm", "Amsler", 1900, 1))
        assert state() == ([3], [1, 3], ["Amsler"], [1900])
        transaction.set_rollback(True)
    # On SQLite, this write gets the keys of the one before.
    store(unit("Frauenstimmrecht", "Binder", 1950, None))
    assert state() == ([3], [1], ["Binder"], [1950])


def test_a_process_reads_only_what_changed_unless_it_is_further_behind_than_the_log():
    store(fonds(number=1))
    held = InMemory(lambda: "loaded", lambda _earlier, changed: changed)
    assert held.current().data == "loaded"
    changes.log_change([7, 8])
    changes.log_change([9])
    assert held.current().data == {7, 8, 9}
    IndexChange.objects.all().delete()
    changes.log_change([10])
    assert held.current().data == "loaded"


def test_links_in_a_circle_are_searched_as_the_tree_has_them():
    store(*(series(number=n, parent=n % 3 + 1) for n in (1, 2, 3)), series(number=4, parent=4))
    assert [sorted(hits("", SYSTEM, within=n)) for n in (1, 3, 4)] == [[1, 2, 3], [2, 3], [4]]


def test_verify_finds_and_mends_a_word_that_the_list_lacks():
    store(fonds(number=1), unit("Frauenstimmrecht", "Amsler", 1900, 1))
    Word.objects.filter(text="frauenstimmrecht").delete()
    assert [(each.number, each.what) for each in verify_records([1, 3], True)] == [(3, "indexes")]
    assert (verify_records([1, 3]), hits("stimmrecht")) == ([], [3])


@pytest.mark.parametrize("count", [50, 20_000])
def test_system_numbers_are_located_however_many_and_scattered(count):
    pick = np.random.default_rng(15)
    held = np.unique(pick.integers(5, 999_999_990, count, dtype=np.int32))
    asked = np.concatenate([held[::2], held[1::4] + 1, [1, 999_999_999]]).astype(np.int32)
    units = Units(np.tile(held, (7, 1)))
    assert units.numbers[units.rows(asked)].tolist() == asked[np.isin(asked, held)].tolist()
