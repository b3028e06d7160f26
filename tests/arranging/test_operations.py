from datetime import date
from uuid import uuid4

import pytest

from archival.arranging.operations import delete, insert_level, move, refresh_paths, shift
from archival.embargoes.fields import lifted
from archival.embargoes.releasing import release
from records.access import SYSTEM, viewer_of
from records.cataloguing.refusals import AlreadyDone, Forbidden, HasChildren, Invalid, Refused
from records.cataloguing.undoing import undo
from records.cataloguing.writing import same_but_for_cat
from records.files.tagged import format_field
from records.format import facts, levels
from records.models import ChangeSet, Record
from tests.arranging.made import HIDE, link, touched, unit
from tests.samples import described, dossier, fonds, manuscript, series
from tests.store import children, edit, public_numbers, record, run, store

A, B, C, D, E = range(11, 16)


@pytest.fixture(autouse=True)
def archive(institution):
    store(
        fonds("245 __ $a <<Der>> Nachlass", number=1),
        unit(2, 1, 1, make=series, title="Briefe"),
        unit(3, 1, 2, make=series, title="Werke"),
        *(unit(number, 2, number - 10) for number in (A, B, C, D, E)),
        unit(21, A, 1, make=manuscript),
        fonds("245 __ $a Verein", number=5),
    )
    yield
    assert run("verify") == 0


def lines(number, tag):
    return [format_field(field) for field in record(number).description.all(tag)]


def test_a_and_b_after_d_gives_c_d_a_b_e_and_touches_only_those_two():
    outcome = move(SYSTEM, [B, A], D, "after")
    assert children(2) == [C, D, A, B, E]
    assert touched(outcome) == [A, B]
    assert lines(A, "490") == ["490 __ $a Alt $v Nr. 11 $i 4.1 $w 2"]


@pytest.mark.parametrize(("target", "position"), [(A, "after"), (C, "before"), (B, "after")])
def test_a_move_to_the_same_place_leaves_no_change_set(target, position):
    assert move(SYSTEM, [B], target, position).change_set is None
    assert ChangeSet.objects.count() == 1


def test_a_move_to_another_fonds_rewrites_the_paths_below_and_is_undone_as_a_whole():
    before = {each.number: each.description for each in Record.objects.all()}
    outcome = move(SYSTEM, [2, A, 21], 5)
    assert (children(5), children(2), record(21).fonds_id) == ([2], [A, B, C, D, E], 5)
    assert lines(2, "490") == ["490 __ $a Verein $v Nr. 2 $i 1 $w 000000005"]
    assert link(21).title == "Verein ; Briefe ; Einheit 11"
    assert outcome.change_set.note == "Briefe → Verein"
    undo(SYSTEM, outcome.change_set)
    assert all(same_but_for_cat(record(n).description, old) for n, old in before.items())


def test_steps_go_past_a_neighbour_out_of_the_parent_and_into_the_unit_before():
    shift(SYSTEM, [C, D], "up")
    shift(SYSTEM, [A], "down")
    assert children(2) == [C, A, D, B, E]
    assert shift(SYSTEM, [C], "up").change_set is shift(SYSTEM, [1], "out").change_set is None
    shift(SYSTEM, [B], "out")
    assert children(1) == [2, B, 3]
    shift(SYSTEM, [B], "in")
    assert children(2) == [C, A, D, E, B]


@pytest.mark.parametrize(
    ("numbers", "target", "reason"),
    [
        ([2], 21, "“Briefe” cannot be moved into itself"),
        ([2], 2, "“Briefe” cannot be moved into itself"),
        ([B, 3], A, "000000003, 351 .c: The level Series cannot stand below the level File"),
        ([B], 99, "There is no record 000000099"),
        ([], 5, "Select one or more units"),
    ],
)
def test_an_impossible_move_is_refused_as_a_whole(numbers, target, reason):
    with pytest.raises(Refused, match=reason):
        move(SYSTEM, numbers, target)
    assert ChangeSet.objects.count() == 1


def test_cataloguers_arrange_their_own_institution_only(cataloguer, stranger):
    store(fonds("852 __ $a CH $b Anderes Archiv $d X", number=6))
    for user, target in ((stranger, 6), (stranger, 3), (cataloguer, 6)):
        with pytest.raises(Forbidden):
            move(viewer_of(user), [B], target)
    with pytest.raises(Forbidden):
        delete(viewer_of(stranger), 2, "delete")
    move(viewer_of(cataloguer), [A], 3)
    assert link(21).title == "Der Nachlass ; Werke ; Einheit 11"


def test_a_repeated_step_is_taken_once():
    token = uuid4()
    shift(SYSTEM, [A], "down", token=token)
    with pytest.raises(AlreadyDone):
        shift(SYSTEM, [A], "down", token=token)
    assert children(2) == [B, A, C, D, E]


def test_units_that_leave_a_hidden_one_stay_hidden_unless_the_user_says_otherwise():
    edit(unit(2, 1, 1, HIDE, make=series))
    assert move(SYSTEM, [A], 3).kept_hidden == [A]
    move(SYSTEM, [B], 3, reveal=True)
    move(SYSTEM, [C], None)
    assert delete(SYSTEM, 2, "keep").kept_hidden == [D, E]
    assert public_numbers() == [1, 3, 5, B]


def test_units_take_along_the_embargoes_that_they_were_under():
    embargoes = "355 0_ $a Schutzfrist $h 2060", "355 5_ $a Sperrfrist $h 2040"
    edit(unit(2, 1, 1, HIDE, *embargoes, make=series))
    assert move(SYSTEM, [B], 3).kept_embargo == [B]
    assert sorted(lines(B, "355")) == list(embargoes)
    move(SYSTEM, [C], 3, reveal=True)
    move(SYSTEM, [21], D)
    assert lines(C, "355") == lines(21, "355") == []


def test_an_end_is_not_taken_along_where_another_unit_hid_for_good():
    edit(unit(2, 1, 1, HIDE, make=series))
    edit(unit(A, 2, 1, HIDE, "355 5_ $a Sperrfrist $h 2020"))
    move(SYSTEM, [21], 3)
    assert facts.hides_itself(lifted(record(21).description, date(2030, 1, 1), None))


def until(year):
    return (HIDE, f"355 5_ $a Sperrfrist $h {year}") if year else (HIDE,)


@pytest.mark.parametrize("end", [2050, None], ids=["later", "for good"])
@pytest.mark.parametrize("early", ["unit", "destination"])
def test_a_move_does_not_bring_the_day_of_release_forward(early, end):
    edit(unit(2, 1, 1, *until(end), make=series))
    own = unit(A, 2, 1, *until(2030))
    edit(own if early == "unit" else unit(3, 1, 2, *until(2030), make=series))
    outcome = move(SYSTEM, [A], 3)
    assert outcome.kept_hidden == ([A] if early == "destination" else [])
    assert outcome.kept_embargo == ([A] if end or early == "unit" else [])
    release(SYSTEM, Record.objects.live(), date(2040, 1, 1))
    assert public_numbers() == [1, 3, 5]
    release(SYSTEM, Record.objects.live(), date(2060, 1, 1))
    assert record(21).is_public == (end is not None)


def test_a_unit_gets_no_restriction_where_the_destination_is_hidden_as_long():
    edit(unit(2, 1, 1, *until(2030), make=series))
    edit(unit(3, 1, 2, *until(None), make=series))
    move(SYSTEM, [A], 3)
    assert lines(A, "355") == lines(A, "909") == []


def test_virtual_links_stay_virtual_and_follow_the_new_path():
    store(manuscript("490 __ $a Werke $w 3", "490 __ $a Briefe ; Einheit 11 $w 11", number=30))
    move(SYSTEM, [A], 5)
    move(SYSTEM, [30], 21)
    assert [(each.target, each.title) for each in facts.links(record(30).description)] == [
        (21, "Verein ; Einheit 11 ; Einheit 21"),
        (A, "Verein ; Einheit 11"),
    ]
    with pytest.raises(Refused, match="virtual link"):
        move(SYSTEM, [30], None)


@pytest.mark.parametrize(("edition", "indicators"), [("2012", "_A"), ("2017", "1A")])
def test_an_item_is_bound_into_a_volume_by_773_and_leaves_it_by_490(edition, indicators):
    store(unit(30, 3, 1, make=manuscript).with_edition(edition))
    move(SYSTEM, [30], 21)
    assert lines(30, "490") == []
    assert lines(30, "773") == [f"773 {indicators} $t Einheit 21 $g Nr. 30 $j 1 $w 000000021"]
    move(SYSTEM, [30], B, "before")
    assert lines(30, "773") == []
    assert lines(30, "490") == ["490 __ $a Der Nachlass ; Briefe $v Nr. 30 $i 1.1 $w 000000002"]


def test_a_marc_21_record_keeps_to_773():
    store(described("245 10 $a Brief", "773 0_ $t Alt $q 1 $w 3", number=30, edition="marc21"))
    move(SYSTEM, [30], A, "after")
    assert lines(30, "773") == ["773 0_ $t Briefe $q 1.1 $w 000000002"]


def test_an_inserted_level_takes_the_place_of_its_first_child():
    outcome = insert_level(SYSTEM, [D, B], "Familie", levels.BY_NAME["subseries"])
    (new,) = outcome.units
    assert (children(2), children(new.number)) == ([A, new.number, C, E], [B, D])
    assert touched(outcome) == [B, D, new.number]
    assert link(D).title == "Der Nachlass ; Briefe ; Familie"
    undo(SYSTEM, outcome.change_set)
    assert children(2) == [A, B, C, D, E]


def test_a_level_out_of_order_is_not_inserted():
    with pytest.raises(Invalid, match="cannot stand below"):
        insert_level(SYSTEM, [B], "Zu tief", levels.ITEM)
    assert (children(2), ChangeSet.objects.count()) == ([A, B, C, D, E], 1)


def test_a_division_above_two_fonds_leaves_the_paths_below_them_alone():
    refresh_paths(SYSTEM, [1])
    outcome = insert_level(SYSTEM, [1, 5], "Nachlässe", levels.BY_NAME["section"])
    assert touched(outcome) == [1, 5, outcome.units[0].number]
    assert (link(1).title, record(21).fonds_id) == ("Nachlässe", 1)


def test_a_public_level_above_a_hidden_fonds_does_not_borrow_its_shelfmark():
    edit(fonds(HIDE, number=5))
    with pytest.raises(Invalid, match="852"):
        insert_level(SYSTEM, [5], "Vereine", levels.BY_NAME["section"])


def test_an_inserted_level_follows_its_parent_in_edition_and_language():
    shelved = "852 __ $n CH $a Testarchiv $b Magazzino $p F 1"
    store(fonds("351 __ $c Fondo=Fonds", shelved, number=6).with_edition("2017"), unit(7, 6, 1))
    (new,) = insert_level(SYSTEM, [7], "Lettere", levels.BY_NAME["series"], "F 1 A").units
    assert (new.edition, new.shelfmark) == ("2017", "F 1 A")
    assert lines(new.number, "351") == ["351 __ $c Serie=Series"]


def test_the_children_of_a_dissolved_series_take_its_place_in_the_fonds():
    outcome = delete(SYSTEM, 2, "keep")
    assert children(1) == [A, B, C, D, E, 3]
    assert 3 not in touched(outcome)
    assert link(21).title == "Der Nachlass ; Einheit 11"
    undo(SYSTEM, outcome.change_set)
    assert (children(1), children(2)) == ([2, 3], [A, B, C, D, E])


def test_a_series_is_deleted_after_its_children_have_moved_up():
    move(SYSTEM, children(2), 1)
    delete(SYSTEM, 2)
    assert children(1) == [3, A, B, C, D, E]


def test_a_unit_with_children_is_deleted_only_with_a_decision_on_them():
    with pytest.raises(HasChildren):
        delete(SYSTEM, 2)
    delete(SYSTEM, 2, "delete")
    assert public_numbers() == [1, 3, 5]


def test_paths_follow_a_changed_title_in_one_step():
    store(manuscript("773 _A $t Alt $w 11", number=30), dossier(number=31, parent=3))
    refresh_paths(SYSTEM, [1])
    edit(unit(A, 2, 1, title="Band"))
    assert touched(refresh_paths(SYSTEM, [A])) == [21, 30]
    assert (link(21).title, link(30).title) == ("Der Nachlass ; Briefe ; Band", "Band")
    assert refresh_paths(SYSTEM, [A]).change_set is None
