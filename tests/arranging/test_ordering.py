from hypothesis import given, settings
from hypothesis import strategies as st

from archival.arranging.ordering import Sibling, sort_forms
from records.format.relations import sibling_key

FORMS = st.sampled_from(
    ["", "0", "1", "1", "2", "2.1", "2.0.1", "10", "B 009", "IV", "–", "a" * 300]
)


def in_order(forms):
    return sorted(Sibling(sibling_key(form), number) for number, form in forms.items())


def placed(forms, at, arriving):
    siblings = [each for each in in_order(forms) if each.number not in arriving]
    new = sort_forms(siblings, at, arriving, lambda number: forms.get(number, ""))
    staying = [each.number for each in siblings]
    assert [each.number for each in in_order(forms | new)] == staying[:at] + arriving + staying[at:]
    return new


@settings(max_examples=300, derandomize=True, deadline=None, database=None)
@given(st.lists(FORMS, min_size=1, max_size=9), st.data())
def test_units_arrive_at_their_place_whatever_forms_the_siblings_have(texts, data):
    forms = dict(enumerate(texts, 1))
    arriving = data.draw(st.lists(st.sampled_from(list(forms)), min_size=1, unique=True))
    placed(forms, data.draw(st.integers(0, len(forms) - len(arriving))), arriving)


def test_there_is_room_between_any_two_numbers_and_at_both_ends():
    forms = {1: "1", 2: "2", 3: "5"}
    assert placed(forms, 0, [9]) == {9: "0.1"}
    assert placed(forms, 1, [8, 9]) == {8: "1.1", 9: "1.2"}
    assert placed(forms, 2, [8, 9]) == {8: "3", 9: "4"}
    assert placed(forms, 3, [9]) == {9: "6"}


def test_of_siblings_that_share_a_form_the_fewer_make_room():
    forms = dict.fromkeys(range(1, 101), "7")
    assert set(placed(forms, 2, [200])) == {1, 2, 200}
    assert set(placed(forms, 99, [200])) == {100, 200}


def test_forms_stay_short_when_units_keep_arriving_at_one_place():
    forms = {1: "1", 2: "2"}
    for number in range(3, 200):
        forms |= placed(forms, len(forms) // 2, [number])
    assert max(map(len, forms.values())) < 24
