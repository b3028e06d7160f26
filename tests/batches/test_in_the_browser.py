from unittest.mock import patch

from playwright.sync_api import expect

from records.batches import views
from records.jobs.queue import run_pending
from tests.batches.pages import title
from tests.browsing import accessibility_faults, sign_in
from tests.samples import dossier
from tests.store import store


def type_in_turn(page, first, *others):
    page.keyboard.type(first)
    for text in others:
        page.keyboard.press("Tab")
        page.keyboard.type(text)


def test_a_cataloguer_corrects_a_fonds_and_undoes_it_on_accessible_pages(page, cataloguer, archive):
    store(dossier("909 __ $a c", number=6, parent=2))
    sign_in(page, cataloguer)
    faults = []

    def arrive(text):
        expect(page.get_by_text(text).first).to_be_visible(timeout=20_000)
        faults.extend(accessibility_faults(page))

    page.goto("/batches/new/")
    unit = page.get_by_role("combobox", name="Unit")
    unit.press_sequentially("Nachlass Anna")
    arrive("Fonds · NL 1")
    unit.press("Enter")
    expect(unit).to_have_value("000000001")
    page.get_by_role("button", name="Add a condition").press("Enter")
    type_in_turn(page, "500", "is m")
    page.get_by_role("button", name="Add a step").press("Enter")
    page.get_by_role("button", name="Remove this step").first.press("Enter")
    page.get_by_label("Action").focus()
    type_in_turn(page, "", "Tittel", "Basle", "Basel\n")
    arrive("“Tittel” names no field")
    expect(page.locator("#id_step-0-spot")).to_be_focused()
    page.keyboard.press("Control+a")
    page.keyboard.type("Titel\n")
    expect(page.locator("#id_step-0-spot")).to_have_value("245")
    page.keyboard.type(" $a\n")
    arrive("1 record will be changed, of 5 selected.")

    with patch.object(views, "FOREGROUND_LIMIT", 0):
        page.get_by_role("button", name="Apply").press("Enter")
        arrive("Waiting for its turn")
    run_pending()
    expect(page.get_by_text("1 record was changed.")).to_be_visible(timeout=20_000)
    assert (title(3), title(4)) == ("Briefe aus Basel", "Fotos aus Basle")

    page.goto("/quality/")
    arrive("909-abolished")
    page.goto("/journal/")
    arrive("replace “Basle” with “Basel”")
    page.get_by_role("link", name="Undo…").first.press("Enter")
    arrive("1 record gets its earlier fields back.")
    page.get_by_role("button", name="Undo").press("Enter")
    expect(page.get_by_text("The change has been undone.")).to_be_visible(timeout=20_000)
    assert title(3) == "Briefe aus Basle"
    assert faults == []
