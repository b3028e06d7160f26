"""The conditions of access and use of a unit hold for all below it."""

import pytest

from records.access import PUBLIC, SYSTEM
from records.conditions import inherited_conditions
from records.files.tagged import format_field
from tests.samples import dossier, fonds, series
from tests.store import store

pytestmark = pytest.mark.django_db

MOULD = "506 __ $a Schimmel $d Erbin Quellbach"
NO_COPIES = "540 __ $a Keine Reproduktionen."
ON_REQUEST = "355 0_ $a Schutzfrist $h 2070"


def inherited(viewer, number):
    found = inherited_conditions(viewer, [number])[number]
    return [(format_field(each.field), each.source.number) for each in found]


def test_conditions_come_nearest_first_without_repeats_and_as_the_viewer_sees_them():
    store(
        fonds(ON_REQUEST, "355 5_ $a Sperrfrist $h 2090", MOULD, NO_COPIES, number=1),
        series(ON_REQUEST, number=2, parent=1),
        dossier(NO_COPIES, number=3, parent=2),
        dossier("909 __ $f hide_this", number=4, parent=2),
    )
    assert inherited(PUBLIC, 3) == [(ON_REQUEST, 2), ("506 __ $a Schimmel", 1)]
    assert inherited(SYSTEM, 3) == [(ON_REQUEST, 2), (MOULD, 1)]
    assert inherited(PUBLIC, 1) == inherited(PUBLIC, 4) == inherited(PUBLIC, 99) == []
