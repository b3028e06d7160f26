from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

from django.db import connection

from archival.arranging.operations import move
from archival.models import Node
from records.access import SYSTEM
from records.cataloguing.refusals import Refused
from records.cataloguing.writing import Edit, save
from tests.samples import fonds
from tests.store import run, store


def at_once(work, arguments):
    start = Barrier(len(arguments))

    def one(argument):
        try:
            start.wait()
            return work(argument)
        except Refused:
            return None
        finally:
            connection.close()

    with ThreadPoolExecutor(len(arguments)) as pool:
        return list(pool.map(one, arguments))


def test_five_fonds_created_at_the_same_moment_are_five_trees(shared_db):
    at_once(lambda new: save(SYSTEM, Edit(new)), [fonds()] * 5)
    nodes = Node.objects.values_list("tree_id", "lft", "rght")
    assert len(set(nodes)) == 5
    assert {node[1:] for node in nodes} == {(1, 2)}
    assert run("verify") == 0


def test_of_two_units_moved_into_each_other_at_the_same_moment_one_is_refused(shared_db):
    store(fonds(number=1), fonds(number=2))
    outcomes = at_once(lambda pair: move(SYSTEM, [pair[0]], pair[1]), [(1, 2), (2, 1)])
    assert outcomes.count(None) == 1
    assert run("verify") == 0
