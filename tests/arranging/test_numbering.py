"""The numbering itself, and what it writes into a record. No database."""

from collections import Counter
from random import Random

import pytest

from archival.arranging.renumbering.counting import Counting
from archival.arranging.renumbering.numbering import BOUND, Pattern, Unit, renumbered
from archival.arranging.renumbering.plan import out_of_order, strays
from archival.arranging.renumbering.shelving import with_new_shelfmark
from archival.arranging.subfields import with_numbering
from records.cataloguing.linking import shelfmark_stem
from records.cataloguing.refusals import Refused
from records.files.tagged import format_field
from records.format import facts
from records.format.sorting import natural_key
from tests.arranging.made import random_pattern
from tests.samples import described

TREE = [
    Unit(1, 0, "NL 5", level="fonds"),
    Unit(2, 1, "NL 5 : B", "B", "series"),
    Unit(3, 2, "K 7", "7", "file"),
    Unit(4, 3, "K 7", "", "item"),
    Unit(5, 4, "K 7:Bl.1", "Bl. 1", "item", is_bound=True),
    Unit(6, 2, "Fremd 1", "", "file", is_foreign=True),
    Unit(7, 1, "NL 5 : A", "A", "series"),
    Unit(8, 2, "K 70", "70", "file"),
]


def shelfmarks(**options):
    return [row.shelfmark for row in renumbered(TREE, Pattern("N ", **options))]


@pytest.mark.parametrize(
    ("first", "places", "text"),
    [
        ("1.1", [0, 11, 2], "1.12.3"),
        ("01-01", [9, 0, 99], "10-01-100"),
        ("001", [41], "042"),
        ("14/0", [1, 0], "15/0"),
        ("A.I.1.a", [8, 8, 0, 1], "I.IX.1.b"),
        ("A.I", [0, 38, 0], "A.XXXIX.1"),
        ("iv", [5], "ix"),
        ("C", [1], "D"),
        ("1a", [0, 26, 0], "1za.1"),
        ("a", [52], "zza"),
        ("Schachtel 1, Dossier 1", [1, 2, 0], "Schachtel 2, Dossier 3.1"),
        ("[1]", [1, 0], "[2.1]"),
    ],
)
def test_the_first_number_shows_style_start_and_padding(first, places, text):
    assert Counting(first).text(places) == text


@pytest.mark.parametrize("first", ["", "Mappe", "-", "ä", "٣", "9" * 5000])
def test_a_first_number_without_a_usable_counter_is_refused(first):
    with pytest.raises(Refused):
        Counting(first)


def test_numbers_follow_the_tree_and_pass_over_other_institutions():
    assert shelfmarks() == [
        "NL 5", "N 1", "N 1.1", "N 1.1.1", "N 1.1.1:Bl.1", "Fremd 1", "N 2", "N 2.1",
    ]  # fmt: skip


def test_files_run_through_the_series_and_take_their_contents_along():
    assert shelfmarks(first="001", running=True, levels={"file"}) == [
        "NL 5", "NL 5 : B", "N 001", "N 001", "N 001:Bl.1", "Fremd 1", "NL 5 : A", "N 002",
    ]  # fmt: skip
    assert shelfmarks(levels={"file", BOUND}, inherit=True, include_top=True) == [
        "N", "N", "N 1", "N 1", "N 1.1", "Fremd 1", "N", "N 2",
    ]  # fmt: skip
    with pytest.raises(Refused, match="only one counter"):
        shelfmarks(running=True)


def test_the_numbering_alone_changes_no_shelfmark_and_no_leaves():
    pattern = Pattern(
        first="1-1", shelfmarks=False, numbering=True, numbering_stem="3-", levels={"file", BOUND}
    )
    rows = list(renumbered(TREE, pattern))
    assert [row.numbering for row in rows] == ["", "B", "3-1", "", "Bl. 1", "", "A", "3-2"]
    assert not any(row.has_new_shelfmark for row in rows)


def test_a_stem_does_not_run_into_the_number():
    def first(stem, number):
        return list(renumbered(TREE[:2], Pattern(stem, number)))[1].shelfmark

    assert [first("NL 5", "1"), first("NL", "A"), first("B", "1"), first(" B\n/\t", "1")] == [
        "NL 5 1", "NL A", "B1", "B / 1",
    ]  # fmt: skip


def test_roman_numerals_are_refused_from_where_they_would_not_sort():
    units = [Unit(1, 0), *(Unit(1 + count, 1) for count in range(1, 41))]
    assert list(out_of_order(list(renumbered(units[:-1], Pattern("N ", "I"))))) == []
    assert [n for n, _ in out_of_order(list(renumbered(units, Pattern("N ", "I"))))] == [41]


def test_a_unit_that_is_not_counted_is_warned_of_where_it_would_sort_elsewhere():
    levels = ["file", "file", "item", "file"]
    units = [Unit(1, 0, "A"), *(Unit(n, 1, f"A.{n}", "", each) for n, each in enumerate(levels, 2))]

    def warned(first):
        pattern = Pattern("B.", first, levels={"file"}, include_top=True)
        return [number for number, _ in strays(list(renumbered(units, pattern)))]

    assert (warned("1"), warned("7")) == ([4], [4])
    units[3] = units[3]._replace(shelfmark="A.2a")
    assert warned("1") == []


@pytest.mark.parametrize("seed", range(4))
def test_random_trees_get_unique_shelfmarks_in_the_order_of_the_tree(seed):
    random = Random(seed)
    for _ in range(100):
        units, deepest = [Unit(1, 0, "Alt")], random.choice([1, 2, 6])
        for number in range(2, random.choice([5, 38, 90])):
            depth = random.randint(1, min(deepest, units[-1].depth + 1))
            level = random.choice(["series", "file", "item"])
            units.append(
                Unit(number, depth, f"K{number}", "", level, False, random.random() < 0.05)
            )
        pattern = random_pattern(random, with_roman=len(units) < 38)
        rows = list(renumbered(units, pattern))
        counted = [row for row in rows if row.is_counted]
        keys = [natural_key(row.shelfmark) for row in counted]
        assert keys == sorted(set(keys)), pattern
        assert list(out_of_order(rows)) == []
        wanted = [u for u in units[1:] if pattern.counts(u) and not u.is_foreign]
        assert [row.unit for row in counted if row.unit.depth] == wanted
        assert max(Counter(row.shelfmark for row in rows).values()) == 1
        assert not any(row.is_changed for row in rows if not row.is_counted)
        after = [
            row.unit._replace(shelfmark=row.shelfmark, numbering=row.numbering) for row in rows
        ]
        again = renumbered(after, pattern)
        assert not any(row.is_changed for row in again if row.is_counted)


def lines(description):
    return [format_field(field) for field in description]


def test_former_shelfmarks_are_kept_once_and_without_the_notes():
    record = described(
        "852 __ $a CH $b Archiv $c Magazin $d A $e Gesperrt $x intern", "909 __ $f x"
    )
    for text in "BAB":
        record = with_new_shelfmark(record, text, None)
    assert lines(record) == [
        "852 __ $a CH $b Archiv $c Magazin $d B $e Gesperrt $x intern",
        "852 E_ $a CH $b Archiv $c Magazin $d A",
        "909 __ $f x",
    ]
    noted = described("852 __ $b Archiv $d B", "852 E_ $b Archiv $d A $z bis 1950")
    assert lines(with_new_shelfmark(with_new_shelfmark(noted, "A", None), "C", None)) == [
        "852 __ $b Archiv $d C",
        "852 E_ $b Archiv $d A $z bis 1950",
        "852 E_ $b Archiv $d B",
    ]


@pytest.mark.parametrize(
    ("edition", "before", "after"),
    [
        (
            "2017",
            "852 __ $n CH $a Archiv $p A",
            ["852 __ $n CH $a Archiv $p B", "852 E_ $n CH $a Archiv $p A"],
        ),
        (
            "marc21",
            "852 0_ $a Archiv $h A $i 1",
            ["852 0_ $a Archiv $j B", "852 __ $a Archiv $j A 1 $z Frühere Signatur"],
        ),
    ],
)
def test_each_edition_keeps_the_former_shelfmark_in_its_own_way(edition, before, after):
    record = with_new_shelfmark(described(before, edition=edition), "B", None)
    assert lines(record) == after
    assert [each.kind for each in facts.shelfmarks(record)] == ["active", "former"]


def test_a_new_numbering_leaves_the_sort_form_and_virtual_links():
    record = described("490 __ $a Briefe $i 4.1 $w 2", "490 __ $a Sammlung $v 9 $w 3")
    assert lines(with_numbering(record, "5")) == [
        "490 __ $a Briefe $v 5 $i 4.1 $w 2",
        "490 __ $a Sammlung $v 9 $w 3",
    ]


def test_a_stem_goes_on_with_the_sign_that_the_shelfmark_uses():
    marks = ["NL 5", "NL 5 : 2", "NL 5 : 2-01", "A 3.2", "PA 212a/4", "B.", " "]
    assert [shelfmark_stem(mark) for mark in marks] == [
        "NL 5 : ", "NL 5 : 2-", "NL 5 : 2-01-", "A 3.2.", "PA 212a/4/", "B.", "",
    ]  # fmt: skip
    assert (shelfmark_stem("N : G", "N : G.IV"), shelfmark_stem("N 1", "N 12")) == (
        "N : G.",
        "N 1 : ",
    )
