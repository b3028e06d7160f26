"""A release frees no record while anything in its own fields still hides it."""

import pytest

from records.format.protection import NO_END
from records.protection import protection_of
from tests.restrictions.days import HIDE, public_from
from tests.samples import fonds
from tests.store import store

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize(
    ("ends", "year"), [("2020 $h 2090", 2091), ("2090 $h 2020", 2091), ("2020 $h Tod", None)]
)
def test_the_latest_end_in_one_field_counts(ends, year):
    store(fonds(f"355 5_ $a Sperrfrist $h {ends}", HIDE, number=1))
    assert public_from(1) == year


@pytest.mark.parametrize("status", ["draft", "review"])
@pytest.mark.parametrize("more", [[], [HIDE]])
def test_a_work_status_outlasts_an_embargo(status, more):
    store(fonds("355 5_ $a Sperrfrist $h 2020", f"{HIDE} {status}", *more, number=1))
    assert (protection_of(1).ends.hidden, public_from(1)) == (NO_END, None)
