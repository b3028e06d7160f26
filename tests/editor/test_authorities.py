"""F3 and the authority file."""

import pytest
from playwright.sync_api import expect

from records.authorities.models import Authority
from records.format.description import Description
from tests.authorities.made import authority
from tests.editor.pages import Editing, lines
from tests.samples import manuscript
from tests.store import store


def offered(client, typed, key="600"):
    return client.get("/editor/lookup/", {"key": key, "code": "a", "q": typed}).json()["options"]


def test_a_heading_in_use_and_its_authority_are_one_option(carla):
    authority("$a Muster, Anna $d 1900-1980", gnd="118540238")
    authority("$a Muster, Berta")
    store(manuscript("600 __ $a Muster, Anna $d 1900-1980", "600 __ $a Muster, Carl", number=1))
    assert [(each["name"], each["note"]) for each in offered(carla, "Muster")[:-1]] == [
        ("Muster, Anna, 1900-1980", "GND 118540238 · 1 record"),
        ("Muster, Carl", "1 record"),
        ("Muster, Berta", "Authority file"),
    ]


def test_a_second_authority_of_the_same_name_is_refused_and_the_typing_stays(opened):
    authority("$a Muster, Anna")
    store(manuscript("600 __ $a Muster, Anna", number=1))
    editing = opened(1)
    answer = editing.ask("redraw", row=editing.row("600"), new_authority="Muster, Anna")
    assert "Choose it from the list" in answer["message"] and "html" not in answer
    assert Authority.objects.count() == 1


def test_a_new_authority_of_another_name_gets_neither_the_old_dates_nor_the_number(opened):
    store(manuscript("901 P_ $a Muster, Anna $d 1900-1980 $0 (DE-588)1234", number=1))
    editing = opened(1)
    editing.redraw(row=editing.row("901"), new_authority="Neu, Nina").save()
    made = Authority.objects.get(text="Neu, Nina")
    assert (made.gnd, lines(1, "901")) == ("", [f"901 P_ $a Neu, Nina $0 {made.identifier}"])


@pytest.mark.parametrize("edition", ["2012", "2017"])
def test_an_authority_takes_the_place_of_the_name_and_its_old_number(
    client_of, administrator, edition
):
    authority("$a Muster, Anna $d 1900-1980", "$a Beispiel, Anni", gnd="118540238")
    old = manuscript("700 __ $a Beispiel, A. $d 1899 $t Werke $0 (DE-588)1234", number=1)
    store(Description(old.fields, 1, edition))
    ada = client_of(administrator)
    editing = Editing(ada, "/records/000000001/edit/")
    editing.redraw(row=editing.row("700"), **offered(ada, "Beispiel, An", "700")[0]["action"])
    assert "700 __ $a Muster, Anna $d 1900-1980 $t Werke $0 (DE-588)118540238" in editing.text


def test_an_authority_is_chosen_and_another_made_by_keyboard(keys, page):
    authority("$a Muster, Anna $d 1900-1980", "$a Beispiel, Anni", gnd="118540238")
    store(manuscript("100 __ $a Beispiel", "600 __ $a Alt $d 1950-", number=1))
    keys.open("/records/000000001/edit/")
    keys.subfield("100", "a").focus()
    keys.choose("F3", "Beispiel, An", "GND 118540238")

    keys.tab_to(keys.subfield("600", "a"))
    keys.press("Control+a")
    keys.type("Neu, Nina")
    keys.press("F3")
    add = page.get_by_role("option", name="Add “Neu, Nina” to the authority file")
    expect(add).to_be_visible()
    keys.press("Enter")
    expect(add).to_be_visible()  # a quick Enter makes no authority
    keys.press("ArrowDown", "Enter")
    expect(page.locator("#said")).to_have_text("The name is now in the authority file.")
    keys.save()

    made = Authority.objects.get(text="Neu, Nina, 1950-")
    assert lines(1, "100", "600") == [
        "100 __ $a Muster, Anna $d 1900-1980 $0 (DE-588)118540238",
        f"600 __ $a Neu, Nina $d 1950- $0 {made.identifier}",
    ]
