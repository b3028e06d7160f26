"""The list of what would fall, and its tick, in the tree and on the pages that go back."""

from playwright.sync_api import expect

from tests.batches.pages import last_change
from tests.browsing import accessibility_faults, sign_in
from tests.restrictions.days import HIDE, hidden_until
from tests.samples import dossier, fonds, series
from tests.store import children, edit, public_numbers, store


def test_the_tree_asks_before_a_move_frees_anything(page, cataloguer):
    closed = "355 0_ $a Sperrfrist $h 2060", *hidden_until(2048)
    store(
        fonds(number=1),
        series(*closed, number=2, parent=1),
        dossier("245 __ $a Personalakten", number=3, parent=2),
    )
    sign_in(page, cataloguer)
    page.goto("/records/000000003/arrange/")
    page.get_by_label("Offer to leave").check()
    unit, dialog = page.locator("[data-number='000000003']").first, page.get_by_role("dialog")
    unit.press("Alt+ArrowLeft")
    expect(dialog).to_contain_text("Personalakten")
    assert accessibility_faults(page) == []
    page.keyboard.press("Escape")
    expect(page.locator(".desk.is-busy")).to_have_count(0)
    assert children(2) == [3]

    unit.press("Alt+ArrowLeft")
    expect(dialog.get_by_role("checkbox")).to_be_focused()
    page.keyboard.press("Space")
    page.keyboard.press("Enter")
    expect(page.locator("#said[role=status]")).to_contain_text("1 unit is public now")
    assert public_numbers() == [1, 3]


def test_an_undo_reopens_the_fonds_and_keeps_what_came_since(page, cataloguer):
    store(fonds(number=1), dossier(number=2, parent=1))
    edit(fonds(HIDE, number=1))
    hiding = last_change()
    store(dossier("245 __ $a Krankenakte", number=3, parent=1))
    sign_in(page, cataloguer)
    page.goto("/records/000000001/history/1/")
    assert accessibility_faults(page) == []
    page.goto(f"/journal/{hiding}/undo/")
    assert accessibility_faults(page) == []
    page.get_by_label("Lower the protection of these records").check()
    page.get_by_role("button", name="Undo").click()
    expect(page.get_by_text("by the word of carla")).to_be_visible()
    assert accessibility_faults(page) == []
    assert public_numbers() == [1, 2]
