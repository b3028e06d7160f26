from dataclasses import replace
from unittest.mock import patch

import pytest

from records.access import SYSTEM, viewer_of
from records.cataloguing.progress import ProgressListener
from records.cataloguing.protection_events import ConsentNeeded
from records.cataloguing.refusals import Refused
from records.cataloguing.undoing import Obstacle, plan_undo, run, undo, undo_effects
from records.cataloguing.writing import Edit, WriteMode, begin_change_set, writing
from records.hierarchy import hierarchy
from records.models import ChangeSet, Record
from tests.samples import dossier, fonds, series
from tests.store import children, public_numbers, record, store

pytestmark = pytest.mark.django_db

HIDE = "909 __ $f hide_this"


@pytest.fixture(params=["in one transaction", "in chunks"])
def either_way(request):
    with patch.object(run, "is_large", lambda _: request.param == "in chunks"):
        yield


@pytest.fixture(autouse=True)
def small_chunks():
    with patch.object(run, "CHUNK_SIZE", 2):
        yield


def last():
    return ChangeSet.objects.latest("pk")


def kept(undone):
    rows = undone.change_set.protection_changes.filter(kind="kept")
    return list(rows.values_list("record", flat=True))


def change(*descriptions, delete=(), reveal=False):
    versions = dict(Record.objects.values_list("number", "version"))
    edits = [Edit(each, versions.get(each.number)) for each in descriptions]
    with writing(SYSTEM, "edit") as write:
        deletions = [Edit.deleting(record(number)) for number in delete]
        write.apply([*edits, *deletions], WriteMode.RESTORE, reveal=reveal)
    return last()


def catalogue():
    return {
        each.number: [field for field in each.description if field.tag != "CAT"]
        for each in Record.objects.exclude(state="deleted")
    }


def archive(*first_series):
    store(
        fonds(number=1),
        series(*first_series, number=2, parent=1),
        series(number=3, parent=1),
        dossier(number=4, parent=2),
    )
    return last()


@pytest.mark.usefixtures("either_way")
class TestUndo:
    def test_edits_moves_creations_and_deletions_go_back_and_forth(self):
        archive()
        before = catalogue()
        work = change(
            fonds("500 __ $a Neu", number=1),
            series(number=5, parent=1),
            dossier(number=4, parent=5),
            delete=[2],
        )
        after = catalogue()
        undone = undo(SYSTEM, work)
        assert (catalogue(), children(2), public_numbers()) == (before, [4], [1, 2, 3, 4])
        assert (undone.left, undone.change_set.undoes) == ({}, work)
        assert len(record(1).description.all("CAT")) == 2
        undo(SYSTEM, undone.change_set)
        assert (catalogue(), children(5), public_numbers()) == (after, [4], [1, 3, 4, 5])

    def test_undoing_twice_writes_once(self):
        archive()
        work = change(fonds("500 __ $a Neu", number=1))
        undo(SYSTEM, work)
        again = undo(SYSTEM, work)
        assert (again.change_set, again.left) == (None, {})

    def test_a_record_changed_since_is_named_and_kept(self):
        archive()
        work = change(fonds("500 __ $a Neu", number=1), series("500 __ $a Neu", number=3, parent=1))
        change(fonds("500 __ $a Neuer", number=1))
        assert undo(SYSTEM, work).left == {1: Obstacle.CHANGED}
        assert [record(n).description.get("500", "a") for n in (1, 3)] == ["Neuer", ""]

    def test_a_later_change_that_was_undone_does_not_count(self):
        work = archive()
        undo(SYSTEM, change(fonds("500 __ $a Neu", number=1), delete=[4]))
        assert (undo(SYSTEM, work).left, catalogue()) == ({}, {})

    def test_a_created_unit_that_has_gained_a_child_stays_with_those_above_it(self):
        work = archive()
        change(dossier(number=9, parent=2))
        assert undo(SYSTEM, work).left == {1: Obstacle.CHILDREN, 2: Obstacle.CHILDREN}
        assert public_numbers() == [1, 2, 9]

    def test_a_child_that_came_before_its_parent_is_no_obstacle(self):
        store(series(number=2, parent=1))
        store(fonds(number=1))
        assert undo(SYSTEM, last()).left == {}
        assert list(catalogue()) == [2]

    def test_no_record_goes_back_below_a_deleted_unit(self):
        archive()
        work = change(dossier(number=4, parent=3))
        change(delete=[2])
        assert undo(SYSTEM, work).left == {4: Obstacle.PARENT_GONE}

    def test_no_cycle_is_closed(self):
        store(fonds(number=1), series(number=2, parent=1), series(number=3, parent=2))
        work = change(series(number=3, parent=1))
        change(series(number=2, parent=3))
        assert undo(SYSTEM, work).left == {3: Obstacle.CYCLE}

    def test_what_the_change_set_hid_is_public_again_by_the_users_word(self):
        archive()
        hiding = change(series(HIDE, number=3, parent=1))
        move = change(dossier(number=4, parent=3))
        effects = undo_effects(SYSTEM, move, plan_undo(SYSTEM, move))
        assert [(event.number, event.kind) for event in effects.events] == [(4, "lowered")]
        assert kept(undo(SYSTEM, move, reopen=effects.digest)) == []
        assert public_numbers() == [1, 2, 4]
        assert kept(undo(SYSTEM, hiding)) == [3]
        assert public_numbers() == [1, 2, 4]
        undo(SYSTEM, hiding, reopen=True)
        assert public_numbers() == [1, 2, 3, 4]

    def test_a_tick_holds_only_for_the_list_that_was_shown(self):
        archive()
        hiding = change(series(HIDE, number=3, parent=1))
        shown = undo_effects(SYSTEM, hiding, plan_undo(SYSTEM, hiding)).digest
        change(dossier(number=4, parent=3))
        with pytest.raises(ConsentNeeded):
            undo(SYSTEM, hiding, reveal=shown)
        assert public_numbers() == [1, 2]

    @pytest.mark.parametrize(("reveal", "public"), [(False, [1, 2]), (True, [1, 2, 4])])
    def test_what_was_hidden_since_stays_hidden_unless_the_user_says(self, reveal, public):
        archive()
        move = change(dossier(number=4, parent=3))
        change(series(HIDE, number=3, parent=1))
        undone = undo(SYSTEM, move, reveal=reveal)
        assert (children(2), public_numbers()) == ([4], public)
        assert kept(undone) == ([] if reveal else [4])

    def test_a_hidden_record_comes_back_hidden(self):
        archive(HIDE)
        deletion = change(delete=[4])
        change(series(number=2, parent=1), reveal=True)
        assert kept(undo(SYSTEM, deletion, reopen=True)) == [4]
        assert (children(2), public_numbers()) == ([4], [1, 2, 3])

    def test_half_an_undo_shows_nothing_that_was_always_hidden(self):
        store(fonds(number=1), series(HIDE, number=2, parent=1))
        work = change(fonds(HIDE, number=1), series(number=2, parent=1), reveal=True)
        change(series("500 __ $a Neu", number=2, parent=1))
        undone = undo(SYSTEM, work, reopen=True)
        assert (undone.left, kept(undone)) == ({2: Obstacle.CHANGED}, [2])
        assert public_numbers() == [1]

    def test_a_cataloguer_undoes_only_what_is_their_own(self, cataloguer):
        archive()
        foreign = "852 __ $a CH $b Anderes Archiv $d X 1"
        store(fonds(foreign, number=7), fonds(foreign, number=8))
        work = change(
            fonds("500 __ $a Neu", number=1),
            fonds(foreign, "500 __ $a Neu", number=7),
            fonds(number=8),
        )
        undone = undo(viewer_of(cataloguer), work)
        assert undone.left == {7: Obstacle.FOREIGN, 8: Obstacle.FOREIGN}
        assert [record(n).version for n in (1, 7, 8)] == [3, 2, 2]


class Killed(BaseException):
    pass


class Onlooker(ProgressListener):
    """Does something between the transactions."""

    def __init__(self, look):
        self.progress = lambda done, total=0, stage="": look(done, stage)


def large_import():
    """The hidden parent has the highest number, and so is written last."""
    store(
        *(dossier(number=n, parent=20, without=["852"]) for n in range(2, 10)),
        fonds(number=1),
        series(HIDE, number=20, parent=1),
    )
    return last()


def test_a_large_undo_shows_nothing_hidden_and_lays_the_tree_out_once(cataloguer):
    work, seen = large_import(), set()
    onlooker = Onlooker(lambda *_: seen.update(public_numbers()))
    with patch.object(hierarchy(), "place", wraps=hierarchy().place) as place:
        removal = undo(viewer_of(cataloguer), work, watcher=onlooker)
        assert (catalogue(), place.call_count) == ({}, 1)
        undo(viewer_of(cataloguer), removal.change_set, watcher=onlooker)
        assert (children(20), place.call_count) == (list(range(2, 10)), 2)
    assert (seen, public_numbers()) == ({1}, [1])


def test_an_interrupted_undo_is_finished_without_writing_anything_twice():
    def kill(done, _stage):
        if done == 4:
            raise Killed

    work = large_import()
    for state, version in (("deleted", 2), ("live", 3)):
        with pytest.raises(Killed):
            undo(SYSTEM, work, watcher=Onlooker(kill))
        interrupted = last()
        with pytest.raises(Refused, match="Finish it"):
            undo(SYSTEM, interrupted)
        work = undo(SYSTEM, work).change_set
        assert (work, work.finished) == (interrupted, True)
        assert set(Record.objects.values_list("state", "version")) == {(state, version)}


def test_a_child_added_while_a_large_undo_runs_keeps_its_parents():
    def add_child(_done, stage):
        if "tree" in stage:
            change(dossier(number=30, parent=20))

    undone = undo(SYSTEM, large_import(), watcher=Onlooker(add_child))
    assert (sorted(undone.left), sorted(catalogue())) == ([1, 20], [1, 20, 30])


def test_an_interrupted_import_can_be_cleared_away_by_its_starter(cataloguer):
    viewer = viewer_of(cataloguer)
    work = begin_change_set(viewer, "import", finished=False)
    with writing(replace(viewer, is_admin=True), work) as write:
        write.apply([Edit(dossier(number=2, parent=1, without=["852"]))], WriteMode.IMPORT)
    removal = undo(viewer, work).change_set
    assert catalogue() == {}
    with pytest.raises(Refused, match="Import the file again"):
        undo(viewer, removal)
