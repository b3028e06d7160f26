import csv
import io
import re
import subprocess
from html import unescape
from random import Random
from uuid import uuid4

import openpyxl
import pytest

from archival.arranging.operations import move
from archival.arranging.renumbering import Pattern, PreviewOutdated, plan_renumbering, renumber
from records.access import SYSTEM, viewer_of
from records.cataloguing.refusals import Forbidden, Refused
from records.cataloguing.undoing import undo
from records.cataloguing.writing import same_but_for_cat
from records.format import facts
from records.format.sorting import natural_key
from records.hierarchy import hierarchy
from records.models import ChangeSet, Record
from tests.arranging.made import HIDE, link, random_pattern, shelved, unit
from tests.outside import program
from tests.samples import dossier, fonds, manuscript, series
from tests.store import edit, record, run, store

NEW = Pattern("N ", "1.1")


@pytest.fixture
def viewer(cataloguer, stranger):
    other = stranger.institutions.get().name
    store(
        fonds(shelved("NL 1"), number=1),
        unit(2, 1, 1, shelved("Alt 2"), make=series),
        unit(3, 2, 2, shelved("=Alt 3"), title="=1+1 <b>#x"),
        unit(4, 2, 1, shelved("Geheim 4"), HIDE),
        unit(5, 2, 3, shelved("N 1.2", other), title="Leihgabe"),
        unit(6, 2, 4, shelved("N 1.1", other), HIDE, title="Fremdes Geheimnis"),
        unit(7, 1, 2, "852 __ $b Testarchiv $d Alt 7"),
        dossier("490 __ $a Alt $i 3 $w 1", number=8, without=["852"]),
        fonds(shelved("Z 2"), HIDE, "852 E_ $a CH $b Testarchiv $c Magazin $d N 3", number=9),
    )
    return viewer_of(cataloguer)


def in_order(top):
    return list(hierarchy().in_order(Record.objects.with_data().filter(hierarchy().within(top))))


def found(client, query):
    page = client.get("/search/", {"q": query}, follow=True).content.decode()
    return {int(number) for number in re.findall(r"/records/(\d{9})/", page)}


def test_a_fonds_is_renumbered_as_one_change_set_whatever_faults_it_had(viewer):
    plan = plan_renumbering(viewer, 1, NEW)
    assert ([each.title for each in plan.foreign], plan.errors) == (["Leihgabe"], {})
    assert "000000009" in plan.warnings[8]
    outcome = renumber(viewer, 1, NEW, previewed=plan.digest)
    assert [each.shelfmark for each in in_order(1)] == [
        "NL 1", "N 1", "N 1.1", "N 1.2", "N 1.2", "N 1.1", "N 2", "N 3",
    ]  # fmt: skip
    assert outcome.changed == {2, 3, 4, 7, 8}
    assert outcome.change_set.revisions.count() == 5
    assert facts.active_shelfmark(record(8).description)[:5] == (
        "active", "CH", "Testarchiv", "Magazin", "N 3",
    )  # fmt: skip
    assert (link(3).numbering, record(4).is_public) == ("Nr. 3", False)
    assert renumber(SYSTEM, 1, NEW).change_set is None
    assert run("verify") == 0


def test_collisions_and_an_outdated_preview_change_nothing(viewer, stranger):
    with pytest.raises(Refused, match=r"000000007, Z/02: .* “Z 2”, which record 000000009"):
        renumber(viewer, 1, Pattern("Z/", "01"))
    assert (
        "000000002" in plan_renumbering(viewer, 1, Pattern("Alt ", "1", levels={"file"})).errors[3]
    )
    with pytest.raises(Forbidden):
        renumber(viewer_of(stranger), 1, NEW)
    for meanwhile in (lambda: move(viewer, [7], 2, "before"), lambda: edit(unit(3, 2, 2))):
        digest = plan_renumbering(viewer, 1, NEW).digest
        meanwhile()
        with pytest.raises(PreviewOutdated):
            renumber(viewer, 1, NEW, previewed=digest)
    assert not ChangeSet.objects.filter(kind="renumber").exists()


def test_the_page_applies_its_preview_once_and_leads_to_the_concordance(
    viewer, cataloguer, client_of, client
):
    staff = client_of(cataloguer)
    address = "/records/000000001/renumber/?write=both&stem=N+&first=1.1&levels=series&levels=file"

    def form(page):
        return dict(re.findall(r'name="(token|previewed)" value="([^"]*)"', page))

    page = staff.get(address).content.decode()
    assert ("Leihgabe" in page, "Geheimnis" in page, "<b>#x" in page) == (True, False, False)
    assert "as it should look, such as" in staff.get(f"{address}&first=Mappe").content.decode()
    again = staff.post(address, {"token": uuid4(), "previewed": "other"}).content.decode()
    assert "changed since the preview" in again
    first, second = (staff.post(address, form(again)).url for _ in range(2))
    assert first == second
    assert "5 units have been renumbered" in staff.get(first).content.decode()

    book = openpyxl.load_workbook(io.BytesIO(staff.get(f"{first}&sheet=xlsx").content))
    assert {cell.data_type for row in book.active for cell in row if cell.value} == {"s"}
    rows = [[cell.value for cell in row] for row in book.active]
    assert ["=Alt 3", "N 1.2", "Nr. 3", "1.2", "=1+1 <b>#x", "File", "000000003", None] in rows
    text = staff.get("/records/000000001/concordance/?sheet=csv").content.decode("utf-8-sig")
    assert [row[:2] + row[-1:] for row in csv.reader(io.StringIO(text))][1:] == [
        ["Alt 2", "N 1", ""], ["'=Alt 3", "N 1.2", ""], ["Alt 7", "N 2", ""],
        ["Geheim 4", "N 1.1", "hidden"],
    ]  # fmt: skip

    web = unescape(client.get("/records/000000001/finding-aids/page/").getvalue().decode())
    pdf = client.get("/records/000000001/export/pdf").getvalue()
    command = [program("pdftotext"), "-layout", "-", "-"]
    printed = subprocess.run(command, input=pdf, capture_output=True, check=True).stdout.decode()
    assert re.search(
        r"Alt 2 +N ?1\s+=Alt 3 +N ?1.2\s+Alt 7 +N ?2", printed.rpartition("Concordance")[2]
    )
    assert '<td>=Alt 3</td><td><a href="#u2">N 1.2' in web
    assert "Geheim" not in printed + web

    undo(viewer, ChangeSet.objects.get(kind="renumber"))
    assert "changed since the preview" in staff.post(address, form(again)).content.decode()


@pytest.mark.parametrize("seed", range(3))
def test_random_trees_are_renumbered_found_by_former_shelfmarks_and_restored(
    db, client, capsys, seed
):
    random = Random(seed)
    units, parents = [fonds(shelved("Alt"), number=1)], [(1, 0)]
    for number in random.sample(range(2, 99), 12):
        parent, rank = random.choice(parents)
        rank = random.randint(rank + 1, 3)
        order = random.choice(["", 1, 2, "2.1", 10])
        make = (series, dossier, manuscript)[rank - 1]
        units.append(unit(number, parent, order, shelved(f"K {number}"), make=make))
        parents += [(number, rank)] * (rank < 3)
    store(*units)
    before, changes, former = in_order(1), [], {}
    for pattern in (random_pattern(random), Pattern("Q ", "A.I.1", numbering=True)):
        former |= {each.shelfmark: each.number for each in in_order(1)}
        changes.append(renumber(SYSTEM, 1, pattern).change_set)
        after = in_order(1)
        assert after == before
        assert len({natural_key(each.shelfmark) for each in after}) == len(after)
        counted = [e for e in after[1:] if pattern.levels is None or e.level in pattern.levels]
        assert sorted(counted, key=lambda each: natural_key(each.shelfmark)) == counted
    for shelfmark, number in former.items():
        assert run("search", f'SIG="{shelfmark}"') == 0
        assert f"{number:09}" in capsys.readouterr().out, shelfmark
    assert number in found(client, shelfmark)
    for change_set in filter(None, reversed(changes)):
        assert undo(SYSTEM, change_set).left == {}
    assert all(same_but_for_cat(record(e.number).description, e.description) for e in before)
