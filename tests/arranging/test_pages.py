import pytest
from lxml import html

from archival.arranging.operations import move
from records.access import SYSTEM
from records.cataloguing.undoing import undo
from records.models import ChangeSet
from tests.arranging.made import HIDE, link, unit
from tests.samples import fonds, manuscript, series
from tests.store import children, edit, public_numbers, record, store


@pytest.fixture
def staff(cataloguer, client_of):
    store(
        fonds("593 __ $a 1900-1950", number=1),
        unit(2, 1, 1, "593 __ $a 1890", make=series, title="<b>Briefe</b>"),
        unit(3, 1, 2, HIDE, make=series, title="Geheim"),
        unit(4, 2, 1),
        unit(5, 3, 1),
        manuscript("490 __ $a A $w 4", "490 __ $a B $w 2", number=6),
    )
    return client_of(cataloguer)


def deletion(client, number, **choices):
    page = html.fromstring(client.get(f"/records/{number:09}/delete/").text)
    (form,) = page.xpath("//main//form")
    return dict(form.form_values()) | choices


def test_a_move_answers_with_what_happened_and_how_to_undo_it(staff):
    answer = staff.post("/arrange/move/", {"units": "5", "target": 4, "position": "before"}).json()
    assert children(2) == [5, 4]
    assert (answer["done"], answer["units"]) == (True, ["000000005"])
    assert "stays hidden" in answer["message"]
    assert answer["undo"] == f"/journal/{ChangeSet.objects.latest('pk').pk}/undo/"


@pytest.mark.parametrize(
    ("address", "values", "message"),
    [
        ("move", {"units": "4", "position": "into"}, "Select the unit to move them to."),
        ("move", {"units": "x", "target": 1, "position": "into"}, "Enter system numbers"),
        ("move", {"units": "1", "target": 4, "position": "into"}, "cannot be moved into itself"),
        ("shift", {"units": "4 5", "direction": "up"}, "Select units that have the same parent."),
        ("insert", {"units": "4", "title": " ", "level": "subseries"}, "Title: This field"),
        ("paths", {}, "Select one or more units first."),
    ],
)
def test_a_refusal_is_one_sentence_and_changes_nothing(staff, address, values, message):
    answer = staff.post(f"/arrange/{address}/", values).json()
    assert (answer["done"], ChangeSet.objects.count()) == (False, 1)
    assert message in answer["message"]


def test_others_neither_arrange_nor_learn_of_hidden_units(staff, client, client_of, stranger):
    other = client_of(stranger)
    for page in ("arrange", "delete"):
        assert client.get(f"/records/000000002/{page}/").status_code == 302
        assert other.get(f"/records/000000002/{page}/").status_code == 403
        assert other.get(f"/records/000000003/{page}/").status_code == 404
    values = {"units": "3", "target": 2, "position": "into"}
    assert client.post("/arrange/move/", values).status_code == 302
    assert "There is no record" in other.post("/arrange/move/", values).json()["message"]
    assert other.get("/arrange/destinations/?q=Geheim").json() == {"options": []}
    assert staff.get("/arrange/destinations/?q=Geh").json()["options"][0]["name"] == "Geheim"


def test_a_unit_with_children_waits_for_the_decision_on_them(staff):
    page = staff.post("/records/000000002/delete/", deletion(staff, 2))
    assert "has units below it" in page.text
    assert "virtual link" in page.text
    values = deletion(staff, 2, children="keep")
    page = staff.post("/records/000000002/delete/", values, follow=True)
    assert "“&lt;b&gt;Briefe&lt;/b&gt;” has been deleted. <a" in page.text
    assert children(1) == [4, 3]
    assert "saved already" in staff.post("/records/000000002/delete/", values, follow=True).text


def test_the_children_of_a_deleted_hidden_unit_are_published_only_on_request(staff):
    staff.post("/records/000000003/delete/", deletion(staff, 3, children="keep", reveal="on"))
    assert 5 in public_numbers()


def test_a_deletion_that_was_undone_can_be_sent_again(staff):
    values = deletion(staff, 2, children="delete")
    for _ in range(2):
        staff.post("/records/000000002/delete/", values)
    undo(SYSTEM, ChangeSet.objects.get(kind="delete"), reopen=True)
    assert 2 in public_numbers()
    staff.post("/records/000000002/delete/", values)
    assert 2 not in public_numbers()


def test_units_that_came_after_the_question_are_not_deleted_unseen(staff):
    values = deletion(staff, 2, children="delete")
    move(SYSTEM, [5], 2)
    assert "Look again" in staff.post("/records/000000002/delete/", values).text
    staff.post("/records/000000002/delete/", deletion(staff, 2, children="delete"))
    assert public_numbers() == [1]


def test_staff_are_offered_new_paths_after_a_change_of_title(staff, client):
    assert "Refresh paths" in staff.get("/records/000000002/").text
    assert "Refresh paths" not in client.get("/records/000000002/").text
    page = staff.post("/records/000000002/paths/", follow=True)
    assert "refreshed in 2 records" in page.text
    assert "Refresh paths" not in page.text
    assert link(4).title == "Nachlass Anna Muster ; <b>Briefe</b>"


def test_staff_are_told_of_stray_dates_and_levels(staff, client):
    store(unit(7, 4, 1, make=series))
    assert "lies outside its parent’s" in staff.get("/records/000000002/").text
    assert "1 unit directly below is dated outside" in staff.get("/records/000000001/").text
    assert staff.get("/records/000000007/arrange/").text.count("level out of order") == 1
    assert "outside" not in client.get("/records/000000002/").text
    edit(record(1).description.with_fields(f for f in record(1).description if f.tag != "593"))
    assert "outside" not in staff.get("/records/000000002/").text
