import random

import pytest

from archival.models import Node
from archival.tree.queries import walk
from records.access import PUBLIC, SYSTEM, paths, show, shown
from records.cataloguing.writing import Edit, WriteMode, save, writing
from records.format import facts
from records.models import Record
from tests.samples import dossier, fonds, manuscript, series
from tests.store import children, edit, public_numbers, record, store

pytestmark = pytest.mark.django_db

HIDE = "909 __ $f hide_this"


def under(parent, order, number=None):
    return dossier(f"490 __ $a Nachlass $i {order} $w {parent}", number=number)


def outline(top, viewer=SYSTEM):
    return [(depth, unit.number) for depth, unit in walk(viewer, top)]


def test_siblings_sort_naturally_then_by_number():
    store(
        fonds(number=1),
        under(1, 10, 2),
        under(1, 2, 4),
        under(1, 2, 3),
        dossier(number=5, parent=1),
    )
    between = save(SYSTEM, Edit(under(1, 3))).number
    assert children(1) == [3, 4, between, 2, 5]
    assert outline(1) == [(0, 1), *((1, number) for number in children(1))]


def test_the_first_490_is_the_parent_and_773_only_without_one():
    store(
        fonds(number=1),
        fonds(number=2),
        manuscript("773 _A $t Band $w 2", "490 __ $a A $w 000000001", "490 __ $a B $w 2", number=3),
        manuscript("773 _A $t Band $w 3", number=4),
    )
    assert outline(1) == [(0, 1), (1, 3), (2, 4)]
    assert children(2) == []


def test_an_orphan_is_a_root_until_its_parent_arrives():
    store(dossier(number=3, parent=2))
    assert record(3).fonds_id == 3
    store(fonds(number=1), series(number=2, parent=1))
    assert [unit.number for unit in paths(PUBLIC, [3])[3]] == [1, 2]
    assert record(3).fonds_id == 1


def test_units_above_the_fonds_belong_to_no_fonds():
    store(
        fonds("351 __ $c Institution", number=1),
        fonds(number=2, parent=1),
        series(number=3, parent=2),
    )
    assert [record(number).fonds_id for number in (1, 2, 3)] == [None, 2, 2]


def test_a_cycle_is_cut_at_its_lowest_number():
    store(series(number=1, parent=1), series(number=3, parent=2), series(HIDE, number=2, parent=3))
    assert (outline(1), outline(2)) == ([(0, 1)], [(0, 2), (1, 3)])
    assert public_numbers() == [1]


def test_hiding_a_series_hides_all_below_it():
    store(fonds(number=1), series(number=2, parent=1), dossier(number=3, parent=2))
    edit(series(HIDE, number=2, parent=1))
    later = save(SYSTEM, Edit(manuscript(parent=3))).number
    assert outline(1, PUBLIC) == [(0, 1)]
    edit(series(number=2, parent=1))
    assert public_numbers() == [1, 2, 3, later]


def test_a_record_moved_out_of_a_hidden_unit_stays_hidden_unless_the_user_says_otherwise():
    store(fonds(number=1), series(HIDE, number=2, parent=1), under(2, 1, 3), under(2, 2, 4))
    assert facts.hides_itself(edit(under(1, 1, 3)).description)
    edit(under(1, 2, 4), reveal=True)
    assert public_numbers() == [1, 4]


def test_a_record_whose_hidden_parent_is_undone_stays_hidden():
    store(fonds(HIDE, number=1), series(number=2, parent=1))
    with writing(SYSTEM, "undo") as write:
        write.apply([Edit.deleting(record(1))], WriteMode.RESTORE)
    assert public_numbers() == []


def test_a_public_record_shows_no_link_to_a_hidden_one():
    links = "490 __ $a Offen $w 1", "490 __ $a Geheime Sammlung $w 2"
    store(fonds(number=1), fonds(HIDE, number=2), dossier(*links, number=3))
    (exported,) = shown(PUBLIC, Record.objects.filter(number__in=[2, 3]))
    assert exported.description == show(PUBLIC, record(3))
    assert [link.title for link in facts.links(exported.description)] == [record(1).title]


def test_a_subtree_costs_the_same_queries_however_large(django_assert_num_queries):
    store(fonds(number=1), *(under(1, number, number) for number in range(2, 300)))
    with django_assert_num_queries(2):
        assert len(outline(1, PUBLIC)) == 299


@pytest.mark.parametrize("seed", range(4))
def test_any_order_of_arrival_and_relinking_gives_the_tree_that_the_links_describe(seed):
    chance = random.Random(seed)
    links = {}
    for _ in range(30):
        batch = {
            number: (chance.randint(1, 16), chance.randint(1, 12), chance.random() < 0.1)
            for number in chance.sample(range(1, 15), chance.choice([1, 1, 3]))
        }
        versions = dict(Record.objects.values_list("number", "version"))
        edits = [
            Edit(
                series(f"490 __ $a N $i {order} $w {parent}", *[HIDE] * hides, number=number),
                versions.get(number),
            )
            for number, (parent, order, hides) in batch.items()
        ]
        with writing(SYSTEM, "import") as write:
            write.publish(write.apply(edits, WriteMode.IMPORT, reveal=True))
        links |= batch
        assert_tree_is(links)


def assert_tree_is(links):
    def line(number):
        seen = []
        while number in links and number not in seen:
            seen.append(number)
            number = links[number][0]
        return seen

    def parent(number):
        closes_cycle = links[line(number)[-1]][0] == number and number == min(line(number))
        return None if closes_cycle or links[number][0] not in links else links[number][0]

    def expected(number, depth=0):
        below = sorted((n for n in links if parent(n) == number), key=lambda n: (links[n][1], n))
        return [(depth, number), *(unit for n in below for unit in expected(n, depth + 1))]

    for root in (number for number in links if parent(number) is None):
        assert outline(root) == expected(root)
        edges = Node.objects.filter(tree_id=root).values_list("lft", "rght")
        assert sorted(edge for pair in edges for edge in pair) == list(range(1, 2 * len(edges) + 1))
    assert public_numbers() == sorted(n for n in links if not any(links[a][2] for a in line(n)))
