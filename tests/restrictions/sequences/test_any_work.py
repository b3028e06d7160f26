"""Random work of all kinds, by two institutions and an administrator, beside a plain model.

HAN_TEST_STEPS says how many steps to take, and HAN_TEST_SEED with which seed to start. Each
sequence has the next seed, and a failure names its own, so this repeats one:

    HAN_TEST_SEED=4711 HAN_TEST_STEPS=1 bin/test tests/restrictions/sequences -k any_work
"""

import os
from collections import Counter

import pytest

from records.batches import applying, previewing
from records.cataloguing import guard, writing
from records.cataloguing.importing import run
from records.cataloguing.ownership import add_institution
from records.cataloguing.vocabularies import load_vocabularies
from tests.restrictions.sequences.sequence import BrokenPromiseError, Sequence
from tests.restrictions.sequences.typing_in import ARCHIVES

STEPS = int(os.environ.get("HAN_TEST_STEPS", "300"))
FIRST_SEED = int(os.environ.get("HAN_TEST_SEED", "1"))
LENGTH = 60  # the steps of one sequence


@pytest.fixture
def play(cataloguer, stranger, administrator, client_of, tmp_path, monkeypatch):
    # Each write reads them anew, which would take a tenth of the time.
    vocabularies = load_vocabularies()
    for module in writing, run, previewing, applying:
        monkeypatch.setattr(module, "load_vocabularies", lambda: vocabularies)
    add_institution(ARCHIVES[2])
    clients = {user: client_of(user) for user in (None, cataloguer, stranger, administrator)}

    def play(first_seed, steps):
        done = Counter()
        for seed in range(first_seed, first_seed - (-steps // LENGTH)):
            sequence = Sequence(seed, clients, tmp_path)
            sequence.play(LENGTH)
            done += sequence.done
        return done

    return play


@pytest.mark.slow
def test_no_sequence_of_work_lowers_protection_unasked_or_shows_a_hidden_title(play):
    done = play(FIRST_SEED, STEPS)
    print(f"{done.total():,} steps:", *sorted(done.items()), sep="\n")


@pytest.mark.parametrize("seed", [112, 183, 294, 999, 1179])
def test_a_sequence_that_once_broke_a_promise_keeps_it(play, seed):
    assert play(seed, LENGTH).total() == LENGTH


def test_without_the_guard_protection_falls(play, monkeypatch):
    monkeypatch.setattr(guard, "assess", lambda *_, **__: guard.Assessment())
    for seed in range(1, 20):
        with pytest.raises(BrokenPromiseError) as broken:
            play(seed, 5 * LENGTH)
        if "without the user's word" in str(broken.value):  # and not only a silent journal
            return
    pytest.fail("No protection fell.")
