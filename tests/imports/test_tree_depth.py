"""The one limit of depth that import, editor, moves and the EAD export share."""

import pytest
from lxml import etree

from archival.arranging.operations import move
from archival.tree.node import Node
from records.access import SYSTEM
from records.cataloguing.importing import run as importing
from records.cataloguing.refusals import Invalid
from records.cataloguing.writing import Edit, save
from records.files import marcxml
from records.format import levels
from tests.files.conftest import read
from tests.imports.test_marc_trees import HIDE, below, in_alma
from tests.samples import fonds, series
from tests.store import children, public_numbers, run, store

__all__ = ["read"]

SUBSERIES = "351 __ $c Teilserie=Sub-series=Sous-série"


def chain(length, *top, first=1):
    numbers = range(first + 1, first + length)
    return [
        fonds(*top, number=first),
        *(series(SUBSERIES, number=n, parent=n - 1) for n in numbers),
    ]


def depth():
    return max(Node.objects.values_list("level", flat=True)) + 1


@pytest.fixture
def four_levels(monkeypatch):
    monkeypatch.setattr(levels, "DEPTH_LIMIT", 4)


@pytest.mark.parametrize(("batch", "order"), [(2000, 1), (2000, -1), (1, 1), (2, -1)])
def test_an_import_refuses_what_lies_too_deep(
    imported, file_of, four_levels, monkeypatch, batch, order
):
    monkeypatch.setattr(importing, "BATCH", batch)
    path = file_of(*chain(7, HIDE)[::order])
    foreseen, report = imported(path, dry_run=True), imported(path)
    assert "tree-too-deep" in report.rules
    assert (report.created + report.refused, report.refused) == (7, foreseen.refused)
    assert (depth() <= 4, public_numbers()) == (True, [])


def test_a_link_that_is_resolved_late_makes_no_deeper_tree(
    imported, file_of, four_levels, monkeypatch
):
    monkeypatch.setattr(importing, "BATCH", 1)
    units = [in_alma(n, f"Teil {n}", *below(n - 1, 1)) for n in range(6, 1, -1)]
    imported(file_of(*units, in_alma(1, "Oben", HIDE), writer=marcxml))
    assert (depth(), public_numbers()) == (4, [])


def test_neither_a_save_nor_a_move_makes_a_deeper_tree(db, four_levels):
    store(*chain(4), *chain(3, first=11))
    with pytest.raises(Invalid, match="limit of 4 levels"):
        save(SYSTEM, Edit(series(SUBSERIES, parent=4)))
    with pytest.raises(Invalid, match="limit of 4 levels"):
        move(SYSTEM, [12], 3)
    move(SYSTEM, [12], 2)
    assert (children(2), depth()) == ([3, 12], 4)


def test_the_deepest_tree_is_exported_and_read_back(imported, file_of, read, tmp_path):
    assert imported(file_of(*chain(levels.DEPTH_LIMIT))).refused == 0
    for name in "ead", "ead3":
        assert run("export", "--to", name, "--root", "1", "-o", tmp_path / name) == 0
        etree.parse(tmp_path / name)
        assert len(read(tmp_path / name).records) == levels.DEPTH_LIMIT
