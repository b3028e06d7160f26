"""The public's form of a link, given the present titles of its target."""

import pytest

from records.format.paths import LinkText, joined_path, line_to
from records.format.public import public_view
from tests.samples import described

TEXTS = {2: LinkText("Fonds ; Neu", "Neu")}


def shown(*lines, hidden=()):
    return public_view(described(*lines, edition="marc21"), hidden, TEXTS)


@pytest.mark.parametrize(
    ("stored", "public"),
    [
        ("490 0_ $a Fonds. Alt $v 3 $w 2", "490 0_ $a Fonds ; Neu $v 3 $w 2"),
        ("490 0_ $a Fonds $a Alt $v 3 $w 002", "490 0_ $a Fonds ; Neu $v 3 $w 002"),
        ("490 0_ $w 2", "490 0_ $a Fonds ; Neu $w 2"),
        ("490 0_ $a Alt $w 3", "490 0_ $a Alt $w 3"),
        ("773 08 $i In $t Alt $p A. $g 1r $w 2", "773 08 $i In $t Neu $g 1r $w 2"),
        ("776 08 $t Alt $w (DE-101)7 $w 2", "776 08 $t Neu $w (DE-101)7 $w 2"),
        ("776 08 $z 123 $w 2", "776 08 $z 123 $w 2"),
        ("811 2_ $a Rat $n 4 $t Alt $n 1 $p Teil $w 2", "811 2_ $a Rat $n 4 $t Neu $w 2"),
        ("830 _0 $a Alt $p Teil $v 3 $w 2", "830 _0 $a Neu $v 3 $w 2"),
    ],
)
def test_a_link_that_resolves_has_the_present_text(stored, public):
    assert shown(stored) == described(public, edition="marc21")


def test_a_link_in_another_script_goes_unless_it_belongs_to_another_field():
    other = "490 0_ $6 880-02 $a Reihe", "880 0_ $6 490-02 $a Серия"
    lines = "490 0_ $6 880-01 $a Alt $w 2", *other, "880 0_ $6 490-01/(N $a Старое"
    assert shown(*lines) == described("490 0_ $a Fonds ; Neu $w 2", *other, edition="marc21")
    assert shown(*lines, hidden={2}) == described(*other, edition="marc21")


@pytest.mark.parametrize("statement", ["490 1_ $a Fonds ; Alt", "490 0_ $a Alt ;"])
def test_a_series_statement_shares_the_fate_of_the_link_that_traces_it(statement):
    lines = statement, "490 0_ $a Reihe", "830 _0 $a Alt $w 2"
    assert [field.get("a") for field in shown(*lines)] == ["Neu", "Reihe", "Neu"]
    assert [field.get("a") for field in shown(*lines, hidden={2})] == ["Reihe"]


def test_a_path_starts_at_the_fonds_unless_the_parent_stands_higher():
    units = [("section", "Nachlässe"), ("fonds", "<<Der>> Nachlass"), ("", ""), ("", "Briefe")]
    assert (joined_path(units), joined_path(units[:1])) == ("Der Nachlass ; Briefe", "Nachlässe")


def test_the_line_through_a_cycle_starts_at_its_lowest_number():
    parents = {1: 7, 7: 5, 5: 6, 6: 7}
    assert (line_to(1, parents.get), line_to(6, parents.get)) == ([5, 7, 1], [5, 7, 6])
