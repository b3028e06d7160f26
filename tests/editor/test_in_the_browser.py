import re

import pytest
from django.contrib.sessions.models import Session
from playwright.sync_api import expect

from records.editor.models import Draft
from tests.browsing import accessibility_faults, sign_in
from tests.editor.keyboard import Keyboard
from tests.editor.pages import lines
from tests.samples import described, manuscript
from tests.store import edit, store

FIRST = "/records/000000001/edit/"


def test_subfields_and_fields_are_added_moved_removed_and_put_back(keys, page):
    store(manuscript("300 __ $a 1 Bl.", "500 __ $a Lagen", "520 __ $a Inhalt", number=1))
    keys.open(FIRST)
    keys.press("Home")
    keys.choose("Alt+Shift+L", "<<")
    keys.type("Die")
    keys.press("End")
    keys.choose("Alt+Shift+L", "u ring")
    keys.tab_to(keys.subfield("300", "a"))
    keys.choose("F7", "size")
    keys.type("20 cm")
    keys.press("Alt+Shift+PageUp", "Alt+Shift+D", "Alt+Shift+U")
    keys.subfield("520", "a").focus()
    keys.press("Alt+Shift+K")
    page.get_by_label("Kind of entry").select_option(label="Quires")
    page.get_by_role("combobox", name="Kind of material").focus()
    keys.tab_to(page.get_by_role("textbox", name="Language", exact=True))
    keys.type("fren\n")
    keys.save()
    assert lines(1, "245", "300", "500", "520") == [
        "245 __ $a <<Die>>Chronik der Stadtů",
        "300 __ $c 20 cm $a 1 Bl.",
        "500 CB $a Lagen",
    ]
    assert lines(1, "008")[0][39:42] == "fre"


@pytest.mark.parametrize("view", ["form", "text"])
def test_paragraphs_pasted_from_word_stay_in_their_note(keys, page, view):
    store(manuscript("520 __ $a", number=1))
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    keys.open(FIRST)
    if view == "text":
        keys.switch()
    pasted = "Eins\tmit $a darin.\vZeile\r\n1789 $b Zwei"
    page.evaluate("text => navigator.clipboard.writeText(text)", pasted)
    keys.press("Control+v")
    keys.save()
    assert lines(1, "520") == [
        "520 __ $a Eins mit {dollar}a darin.{U+000A}Zeile{U+000A}1789 {dollar}b Zwei"
    ]


def test_a_draft_survives_an_expired_sign_in_and_a_closed_tab(keys, page, cataloguer):
    store(manuscript(number=1))
    tab = Keyboard(page.context.new_page())
    tab.open(FIRST)
    Session.objects.all().delete()
    tab.type(" Basel")
    tab.press("Control+s")
    expect(tab.page.get_by_text("Your sign-in has expired")).to_be_visible()
    tab.page.goto("about:blank")
    tab.page.close()
    assert not Draft.objects.exists()

    sign_in(page, cataloguer)
    page.goto(FIRST)
    page.get_by_role("link", name="Continue with them").click()
    keys.ready()
    keys.save()
    assert lines(1, "245") == ["245 __ $a Chronik der Stadt Basel"]
    assert page.evaluate("localStorage.length") == Draft.objects.count() == 0


def test_saving_goes_on_after_signing_in_again_in_another_tab(keys, page, cataloguer):
    store(manuscript(number=1))
    keys.open(FIRST)
    keys.type(" Basel")
    page.wait_for_url(re.compile("/drafts/"))
    page.reload()
    keys.ready()
    Session.objects.all().delete()
    keys.type(" und Bern")
    sign_in(page.context.new_page(), cataloguer)
    keys.save()
    assert lines(1, "245") == ["245 __ $a Chronik der Stadt Basel und Bern"]


def test_axe_finds_nothing_on_any_page_or_dialog(keys, page):
    faulty = ("260 __ $c um 1500", "340 __ $a Tonband", "541 __ $a A $h B", "583 0_ $a C")
    store(manuscript(*faulty, "901 9_ $a Euler, Leonhard", number=1))
    faults = {}
    keys.open(FIRST)
    faults["form"] = accessibility_faults(page)
    assert page.evaluate("document.documentElement.scrollWidth") <= 1280
    keys.subfield("901", "a").focus()
    for key in ("F3", "Control+Enter", "Alt+Shift+L", "Alt+Shift+O", "F1"):
        keys.press(key)
        expect(page.locator("dialog[open]")).to_be_visible()
        faults[key] = accessibility_faults(page)
        keys.press("Escape")
    page.locator(".editor-bar summary").click()
    page.get_by_role("button", name="Save as template").click()
    faults["template"] = accessibility_faults(page)
    keys.press("Escape")
    keys.subfield("340", "a").focus()
    keys.press("Control+F8")
    expect(page.get_by_role("option", name="Pergament")).to_be_visible()
    faults["terms"] = accessibility_faults(page)
    keys.press("Escape")
    keys.switch()
    keys.press("Control+End")
    keys.type("\n65")
    expect(page.locator("#completion")).to_be_visible()
    faults["text"] = accessibility_faults(page)
    keys.type("5 __ $a Autograph\n245 __ $a Zweiter Titel")
    edit(manuscript("245 __ $a Anderer Titel", *faulty, number=1))
    keys.press("Alt+Shift+K", "Control+Home", *["ArrowDown"] * 3, "End")
    keys.type(" Basel")
    keys.press("Control+s")
    expect(page.get_by_role("heading", name="Two versions")).to_be_visible()
    faults["versions"] = accessibility_faults(page)
    for address in ("/records/new/", "/drafts/"):
        page.goto(address)
        faults[address] = accessibility_faults(page)
    assert {name: found for name, found in faults.items() if found} == {}


def test_keys_pressed_while_the_server_draws_are_not_lost(keys, page):
    store(manuscript("300 __ $a 1", number=1))
    keys.open(FIRST)
    keys.switch()
    held = []
    page.route("**/editor/redraw/", lambda route: held.append(route))
    with page.expect_request("**/editor/redraw/"):
        keys.press("Alt+Shift+V")
    keys.type(" Basel\n Bl.")
    held[0].continue_()
    keys.settle()
    keys.save()
    assert lines(1, "245", "300") == ["245 __ $a Chronik der Stadt Basel", "300 __ $a 1 Bl."]


@pytest.mark.parametrize("view", ["form", "text"])
def test_everyday_words_find_fields_and_a_blank_one_is_not_added_twice(keys, page, view):
    store(manuscript(number=1))
    keys.open(FIRST)
    if view == "text":
        keys.switch()
    keys.choose("Control+Enter", "summary", "520")
    keys.choose("Control+Enter", "Absender", "100")
    keys.type("Euler, Leonhard")
    keys.choose("Control+Enter", "resume", "520")
    keys.type("Dank")
    keys.choose("Control+Enter", "secret", "Hide the record")
    expect(page.locator("#concealed")).to_be_visible()
    if view == "text":
        keys.switch()
    expect(page.locator('[data-tag="520"]')).to_have_count(1)
    keys.save()
    assert lines(1, "100", "520", "909") == [
        "100 __ $a Euler, Leonhard",
        "520 __ $a Dank",
        "909 __ $f hide_this",
    ]


def test_a_role_is_chosen_by_name_in_a_2017_record(keys):
    shelfmark = "852 __ $n CH $a Testarchiv $b Magazin $p NL 1"
    store(described("245 10 $a Brief", shelfmark, number=1, edition="2017"))
    keys.open(FIRST)
    keys.choose("Control+Enter", "recipient", "Addressee")
    keys.type("Bernoulli, Daniel")
    keys.save()
    assert lines(1, "700") == ["700 1_ $a Bernoulli, Daniel $e Adressat $4 rcp"]


def test_typing_in_a_record_of_300_fields_redraws_nothing_and_is_checked_once(keys, page):
    store(manuscript(*(f"505 __ $g {n}r $t Sermo {n}" for n in range(294)), number=1))
    page.clock.install()
    keys.open(FIRST)
    page.clock.pause_at(page.evaluate("Date.now() / 1000 + 60"))
    asked = []
    page.on("request", lambda request: asked.append(request.url.split("/")[-2]))
    last = keys.subfield("505", "t").element_handle()
    last.focus()
    keys.type(" de tempore")
    with page.expect_response("**/editor/check/"):
        page.clock.run_for(500)
    assert [name for name in asked if name != "draft"] == ["check"]
    assert last.evaluate("input => input === document.activeElement")
    keys.save()
    assert lines(1, "505")[-1] == "505 __ $g 293r $t Sermo 293 de tempore"
