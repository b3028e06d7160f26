import re

import pytest
from lxml import etree
from playwright.sync_api import expect

from records.cataloguing.writing import same_but_for_cat
from records.models import ChangeSet, Record
from tests.arranging.made import HIDE, link, shelved, unit
from tests.browsing import accessibility_faults, sign_in
from tests.outside import corpus
from tests.samples import fonds, series
from tests.store import children, edit, import_files, record, run, store

# In the Gosteli archive: a series of one fonds, and another fonds.
SOURCE, SERIES, DESTINATION = 70064, 90157, 83787
PATIENT = {"timeout": 20_000}


def row(page, number, pane=0):
    return page.get_by_role("tree").nth(pane).locator(f"[data-number='{number:09}']")


def settled(page, keys):
    """Press keys that end in an operation, and wait for its outcome."""
    with page.expect_response(re.compile("/arrange/(move|shift|insert|undo)/")):
        for key in keys.split():
            page.keyboard.press(key)
    expect(page.locator(".desk.is-busy")).to_have_count(0, **PATIENT)


@pytest.fixture
def gosteli(shared_db, tmp_path):
    """The two fonds concerned, as they stand in the real archive."""
    text = corpus("gosteli").read_text("utf-8")
    parents = {int(n): int(w) for n, w in re.findall(r"^(\d{9}) 490 .*\$\$w(\d+)", text, re.M)}

    def top(number):
        return top(parents[number]) if number in parents else number

    path = tmp_path / "two-fonds.seq"
    lines = text.splitlines(keepends=True)
    path.write_text("".join(x for x in lines if top(int(x[:9])) in (SOURCE, DESTINATION)), "utf-8")
    import_files(path)


def titles_in_ead(page, number):
    ead = etree.fromstring(page.request.get(f"/records/{number:09}/export/ead").body())
    return ead.xpath("//*[local-name()='c']/*/*[local-name()='unittitle']/text()")


@pytest.mark.parametrize("means", ["mouse", "keyboard"])
def test_a_gosteli_series_moves_to_another_fonds_and_back(gosteli, page, administrator, means):
    before = {each.number: each.description for each in Record.objects.select_related("content")}
    moved = [record(n).title for n in (SERIES, *children(SERIES))]
    sign_in(page, administrator)
    page.goto(f"/records/{SERIES:09}/arrange/")
    expect(row(page, SERIES)).to_be_focused(**PATIENT)
    if means == "mouse":
        page.get_by_label("Open another fonds or unit").fill("Kantonalverband Landfrauen")
        page.get_by_role("option").filter(has_text="Fonds ·").click()
        row(page, SERIES).drag_to(row(page, DESTINATION, 1))
    else:
        page.keyboard.press("Control+x")
        page.keyboard.type("/Kantonalverband Landfrauen\n")
        expect(row(page, DESTINATION, 1)).to_be_focused(**PATIENT)
        page.keyboard.press("Control+v")
    expect(row(page, SERIES, 1)).to_be_focused(**PATIENT)
    expect(row(page, SERIES)).to_have_count(0)
    assert children(DESTINATION)[-1] == SERIES
    assert set(moved) <= set(titles_in_ead(page, DESTINATION))
    assert moved[0] not in titles_in_ead(page, SOURCE)

    page.goto("/journal/")
    move = ChangeSet.objects.get(kind="move")
    page.locator(f"a[href='/journal/{move.pk}/undo/']").click()
    page.get_by_role("button", name="Undo").click()
    expect(page.get_by_text("has been undone")).to_be_visible(**PATIENT)
    assert moved[0] not in titles_in_ead(page, DESTINATION)
    assert all(same_but_for_cat(record(n).description, old) for n, old in before.items())
    assert run("verify") == 0


@pytest.fixture
def small(page, cataloguer):
    store(
        fonds(number=1),
        unit(2, 1, 1, make=series),
        *(unit(number, 2, number) for number in range(11, 16)),
    )
    sign_in(page, cataloguer)


def test_units_are_ordered_grouped_and_dissolved_by_keyboard_and_mouse(page, small):
    page.goto("/records/000000011/arrange/")
    expect(row(page, 11)).to_be_focused(**PATIENT)
    settled(page, "Shift+ArrowDown Alt+ArrowDown")
    settled(page, "Alt+ArrowDown")
    assert children(2) == [13, 14, 11, 12, 15]
    page.keyboard.type("+Familie")
    assert accessibility_faults(page) == []
    settled(page, "Enter")
    group = link(11).target
    expect(row(page, group)).to_be_focused()
    assert (children(2), record(group).level) == ([13, 14, group, 15], "subseries")

    row(page, 15).click()
    row(page, 14).click(modifiers=["Control"])
    row(page, 15).drag_to(row(page, 13), target_position={"x": 200, "y": 2})
    expect(page.locator("#said[role=status]")).to_contain_text("2 units have", **PATIENT)
    assert children(2) == [14, 15, 13, group]
    row(page, group).click()
    settled(page, "Alt+ArrowRight")
    expect(page.locator("#said[role=status]")).to_contain_text("cannot stand below")
    page.keyboard.type("/Einheit")
    expect(page.get_by_role("option").first).to_be_visible(**PATIENT)
    assert accessibility_faults(page) == []

    row(page, group).press("Delete")
    page.get_by_label("Keep them").check()
    assert accessibility_faults(page) == []
    page.get_by_role("button", name="Delete").click()
    page.wait_for_url("**/000000002/arrange/")
    assert children(2) == [14, 15, 13, 11, 12]
    page.get_by_role("link", name="Undo").click()
    expect(page.get_by_text("has been undone")).to_be_visible(**PATIENT)
    assert (children(2), page.url[-19:]) == ([14, 15, 13, group], "/000000002/arrange/")


def test_steps_are_undone_on_the_page_and_nothing_is_revealed_unasked(page, small):
    store(unit(3, 1, 2, HIDE, make=series))
    page.goto("/records/000000011/arrange/")
    expect(row(page, 11)).to_be_focused(**PATIENT)
    settled(page, "Alt+ArrowDown")
    page.keyboard.press("Control+x")
    row(page, 3).click()
    settled(page, "Control+v")
    page.keyboard.press("Control+z")
    page.get_by_label("Lower the protection").check()
    assert children(3) == [11]
    page.get_by_role("dialog").get_by_role("button", name="Undo").click()
    expect(page.get_by_text("has been undone")).to_be_visible(**PATIENT)
    expect(row(page, 11)).to_be_focused()
    settled(page, "Control+z")
    assert (children(2), record(11).is_public) == ([11, 12, 13, 14, 15], True)
    expect(page.get_by_role("button", name="Undo")).to_be_disabled()


def test_a_series_is_renumbered_from_a_preview_that_follows_the_typing(page, small):
    page.goto("/records/000000002/arrange/")
    page.get_by_text("More", exact=True).click()
    page.get_by_role("button", name="Renumber below").click()
    page.get_by_role("link", name="With leading zeros").click()
    expect(page.get_by_role("cell", name="NL 1 : 05")).to_be_visible(**PATIENT)
    page.get_by_label("Stem", exact=True).fill("NL ")
    expect(page.get_by_text("cannot be told from “NL 1”")).to_be_visible(**PATIENT)
    expect(page.get_by_role("button", name="Renumber")).to_be_disabled()
    assert accessibility_faults(page) == []
    page.get_by_label("First number").fill("a")
    page.get_by_role("button", name="Renumber").click()
    page.wait_for_url(re.compile("/concordance/"))
    assert [record(number).shelfmark for number in children(2)] == [f"NL {x}" for x in "abcde"]
    assert accessibility_faults(page) == []


def cell(page, column, number):
    return page.get_by_role("textbox", name=f"{column} Row {number}", exact=True)


def paste(page, text):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    page.keyboard.press("Control+v")


def test_a_pasted_list_is_completed_mended_and_saved_once_though_an_answer_is_lost(page, small):
    page.goto("/records/000000002/grid/")
    expect(cell(page, "Title", 1)).to_be_focused(**PATIENT)
    paste(
        page, 'Dates\tTitle\tInhalt\r\n1920\t"Eins" und\t"a\n""b"""\r\n1921\t\t\r\n\t<b>Drei\t\r\n'
    )
    cell(page, "Numbering", 1).press("Control+Shift+d")
    expect(cell(page, "Numbering", 3)).to_have_value("Nr. 18", **PATIENT)
    cell(page, "Shelfmark", 1).fill("K 09")
    page.keyboard.press("Control+d")
    expect(cell(page, "Shelfmark", 3)).to_have_value("K 09")
    page.keyboard.press("Control+z")
    expect(cell(page, "Shelfmark", 3)).to_have_value("")
    page.keyboard.press("Control+Shift+d")
    expect(cell(page, "Shelfmark", 3)).to_have_value("K 11", **PATIENT)

    page.reload()
    expect(page.locator("#said[role=status]")).to_contain_text("typed earlier", **PATIENT)
    page.keyboard.press("Control+s")
    expect(cell(page, "Choose a field", 1)).to_be_focused(**PATIENT)
    expect(cell(page, "Title", 2)).to_have_attribute("aria-invalid", "true")
    assert accessibility_faults(page) == []
    page.get_by_role("button", name="Choose a field").click()
    page.keyboard.type("520")
    assert accessibility_faults(page) == []
    page.keyboard.press("Enter")
    expect(cell(page, "Scope and content", 1)).to_be_visible()
    cell(page, "Title", 2).fill("Zwei")

    def lose_the_answer(route):
        route.fetch()
        route.abort()

    page.route("**/grid/", lose_the_answer)
    page.keyboard.press("Control+s")
    expect(page.locator("#said[role=status]")).to_contain_text("did not answer", **PATIENT)
    page.unroute_all(behavior="wait")
    page.get_by_role("button", name="Save").click()
    page.wait_for_url(re.compile("/records/9"))
    added = [record(number) for number in children(2)[5:]]
    assert [(each.title, each.shelfmark) for each in added] == [
        ('"Eins" und', "K 09"),
        ("Zwei", "K 10"),
        ("<b>Drei", "K 11"),
    ]
    assert added[0].description.get("520", "a") == 'a\n"b"'
    page.goto("/records/000000002/grid/")
    expect(cell(page, "Title", 1)).to_have_value("")


def test_stored_units_are_corrected_across_pages_a_reload_and_another_save(
    page, small, monkeypatch
):
    def stored(column, place):
        return page.get_by_role("textbox", name=f"{column} Unit {place}", exact=True)

    monkeypatch.setattr("archival.arranging.grid.listing.PAGE_SIZE", 3)
    page.goto("/records/000000002/grid/?page=1")
    expect(stored("Title", 1)).to_be_focused(**PATIENT)
    page.keyboard.type("Eins\nZwei")
    page.keyboard.press("Alt+PageDown")
    expect(stored("Title", 4)).to_be_focused(**PATIENT)
    paste(page, "Title\t500 __ $a\nVier\tFleckig\n")
    expect(stored("Title", 4)).to_have_value("Vier", **PATIENT)
    page.keyboard.press("Control+Enter")
    page.keyboard.type("Neu")
    for key in ("Tab", "Tab", "Tab", "ArrowRight"):
        page.keyboard.press(key)
    for number in (11, 12):
        edit(unit(number, 2, number, shelved(f"K {number}"), title="Ihrer"))

    page.reload()
    expect(stored("Title", 4)).to_have_value("Vier", **PATIENT)
    page.keyboard.press("Control+s")
    expect(stored("Title", 1)).to_be_focused(**PATIENT)
    expect(stored("Title", 1)).to_have_accessible_description(re.compile("“Ihrer”"))
    assert accessibility_faults(page) == []
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(page.get_by_role("button", name="Keep my text")).to_have_count(1, **PATIENT)
    page.get_by_role("button", name="Take their text").click()
    expect(stored("Title", 2)).to_have_value("Ihrer")
    page.keyboard.press("Control+s")
    expect(page.get_by_text("1 unit has been added. 2 units have been")).to_be_visible(**PATIENT)
    assert [(record(n).title, record(n).shelfmark) for n in children(2)] == [
        ("Eins", "K 11"), ("Ihrer", "K 12"), ("Einheit 13", "NL 1"), ("Vier", "NL 1"),
        ("Einheit 15", "NL 1"), ("Neu", "NL 1 : 1"),
    ]  # fmt: skip
    assert record(14).description.get("500", "a") == "Fleckig"


def test_a_new_child_after_5000_is_selected_and_in_view(page, cataloguer):
    store(series(number=1), *(unit(number, 1, number) for number in range(10, 5010)))
    sign_in(page, cataloguer)
    page.goto("/records/000000001/grid/")
    cell(page, "Title", 1).fill("Nachtrag")
    cell(page, "Shelfmark", 1).fill("N 1")
    page.keyboard.press("Control+s")
    selected = page.get_by_role("treeitem", selected=True)
    expect(selected).to_contain_text("Nachtrag", **PATIENT)
    expect(selected).to_have_attribute("aria-posinset", "5001")
    expect(selected).to_be_in_viewport()


def test_a_selected_range_takes_in_the_units_that_were_not_shown_yet(page, cataloguer):
    store(series(number=1), *(unit(number, 1, number) for number in range(10, 310)))
    sign_in(page, cataloguer)
    page.goto("/records/000000010/arrange/")
    row(page, 10).press("Shift+End")
    expect(page.get_by_role("treeitem", selected=True)).to_have_count(300, **PATIENT)
