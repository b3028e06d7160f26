"""The list of what would fall, and its tick, in the editor and in a batch."""

from playwright.sync_api import expect

from tests.batches.pages import previewed
from tests.browsing import accessibility_faults, sign_in
from tests.editor.keyboard import Keyboard
from tests.restrictions.days import HIDE, hidden_until
from tests.samples import dossier, fonds, series
from tests.store import public_numbers, store


def test_the_editors_tick_outlasts_typing_and_redrawing(page, cataloguer):
    store(fonds(*hidden_until(2090), number=1), series(number=2, parent=1), fonds(number=9))
    store(dossier(number=3, parent=2))
    sign_in(page, cataloguer)
    keys, tick = Keyboard(page), page.get_by_label("Lower the protection of these records")
    keys.open("/records/000000002/edit/")
    keys.subfield("490", "w").fill("9")
    expect(page.locator("#protection")).to_contain_text("1 unit below")
    assert accessibility_faults(page) == []
    tick.check()
    expect(page.locator("#concealed")).to_be_hidden()
    expect(tick).to_be_focused()
    keys.subfield("245", "a").fill("Briefe")
    keys.switch()
    expect(tick).to_be_checked()
    keys.save()
    assert public_numbers() == [2, 3, 9]


def test_a_batch_that_lowers_protection_waits_for_the_tick(page, cataloguer, client_of):
    store(fonds(HIDE, number=1))
    sign_in(page, cataloguer)
    page.goto(previewed(client_of(cataloguer), {"action": "remove", "spot": "909"}))
    assert accessibility_faults(page) == []
    page.get_by_role("button", name="Apply").click()
    expect(page.get_by_label("Lower the protection of these records")).to_be_focused()
    page.keyboard.press("Space")
    page.get_by_role("button", name="Apply").click()
    expect(page.get_by_text("by the word of carla")).to_be_visible()
    assert public_numbers() == [1]
