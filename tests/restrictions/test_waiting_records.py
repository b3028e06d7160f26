"""A record that waits for its parent is hidden only for now, so nothing may count on that."""

from datetime import date
from uuid import uuid4

import pytest

from archival.arranging.operations import move
from archival.embargoes.releasing import release
from records.access import SYSTEM
from records.cataloguing.writing import ASK
from records.history.restoring import restore
from tests.restrictions.days import hidden_until, public_from
from tests.samples import dossier, fonds, series
from tests.store import edit, public_numbers, record, store

pytestmark = pytest.mark.django_db

WAITS = "909 __ $f hide_this parent-missing"


def test_a_move_below_a_waiting_unit_lists_no_fall_and_so_keeps_the_hiding():
    store(
        fonds(*hidden_until(2090), number=1),
        dossier(number=2, parent=1),
        series(WAITS, number=8, parent=9),
    )
    move(SYSTEM, [2], 8, reveal=ASK)
    store(fonds(number=9))
    assert public_numbers() == [8, 9]
    assert public_from(2) == 2091


def test_a_release_below_a_waiting_unit_lifts_what_has_ended():
    store(series(WAITS, number=8, parent=9), dossier(*hidden_until(2027), number=2, parent=8))
    release(SYSTEM, SYSTEM.records(), date(2028, 1, 1))
    store(fonds(number=9))
    assert public_numbers() == [2, 8, 9]


def test_a_restored_version_does_not_end_a_wait_that_no_arrival_has_ended():
    store(fonds(number=1), dossier(number=2, parent=1))
    edit(dossier(WAITS, number=2, parent=1))
    restore(SYSTEM, 2, 1, seen=record(2).version, token=uuid4(), reveal=False, with_below=False)
    assert public_numbers() == [1]


def test_a_refused_unit_protects_a_new_file_although_its_stored_version_waits(file_of, imported):
    store(series(WAITS, number=8, parent=9))
    imported(file_of(series(*hidden_until(2090), number=8, parent=9), dossier(number=2, parent=8)))
    store(fonds(number=9))
    assert public_numbers() == [8, 9]
    assert public_from(2) == 2091
