from hypothesis import given, settings
from hypothesis import strategies as st

from records.editor.merging import merge
from records.files.tagged import format_field
from tests.samples import described

A, B, C = "505 __ $t Vita Pauli", "505 __ $t Vita Antonii", "505 __ $t Regula Benedicti"


def merged(opened, mine, theirs, *choices):
    merged = merge(described(*opened), described(*mine), described(*theirs))
    return [format_field(field) for field in merged.fields(choices)]


def test_additions_of_both_keep_their_places():
    assert merged([B], [A, B], [B, C]) == [A, B, C]


def test_the_same_addition_is_made_once():
    assert merged([A], [A, B], [A, B]) == [A, B]


def test_a_new_order_and_a_changed_text_fit_together():
    assert merged([A, B], [B, A], [f"{A} $g 1r", B]) == [B, f"{A} $g 1r"]
    assert merged([A, B], [f"{A} $g 1r", B], [B, A]) == [B, f"{A} $g 1r"]


def test_a_change_is_traced_to_its_field_when_a_neighbour_is_removed():
    assert merged([A, C], [f"{C} $g 9r"], [A, C, B]) == [f"{C} $g 9r", B]


def test_removing_a_field_that_the_other_changed_is_a_conflict():
    assert merged([A], [], [f"{A} $g 1r"], "theirs") == [f"{A} $g 1r"]
    assert merged([A], [], [f"{A} $g 1r"], "mine") == []


def test_two_additions_of_a_field_that_occurs_once_are_a_conflict():
    assert merged([], ["250 __ $a Konzept"], ["250 __ $a Abschrift"], "mine") == [
        "250 __ $a Konzept"
    ]


def test_two_first_parents_are_a_conflict():
    assert merged([], ["490 __ $w 1"], ["773 _A $w 2"], "theirs") == ["773 _A $w 2"]


versions = st.lists(st.sampled_from([A, B, C, "245 __ $a X", "245 __ $a Y", "490 __ $w 1"]))


@settings(derandomize=True, deadline=None)
@given(versions, versions)
def test_where_one_side_changed_nothing_the_other_side_wins(opened, changed):
    assert merged(opened, opened, changed) == changed
    assert sorted(merged(opened, changed, opened)) == sorted(changed)
    assert merged(opened, changed, changed) == changed
