"""The public pages in Chromium: accessible, without scripts, on a phone and in print."""

from playwright.sync_api import expect

from han.demo import load_demo
from tests.browsing import accessibility_faults, sign_in
from tests.samples import fonds
from tests.store import store

CODEX, FONDS = "/records/000000201/", "/records/000000101/"
PAGES = (
    "/",
    "/fonds/",
    CODEX,
    f"{FONDS}?view=isad",
    "/records/000000106/?view=tagged",
    "/search/?q=brief&level=item",
    "/search/?q=WTI=(brief",
    "/search/?q=brief&group=fonds",
    "/search/?q=sterneger",
    "/search/advanced/",
    "/browse/PER/",
    "/persons/?name=Sternegger, Hedwig, 1889-1974",
    "/records/000000112/?found=q%3Dbrief",
    "/marked/?records=112,120,201,9",
)
OPEN_MENUS = "document.querySelectorAll('main details').forEach(each => each.open = true)"


def test_axe_finds_no_fault_and_a_phone_needs_no_sideways_scrolling(page, administrator):
    load_demo()
    page.goto("/search/?q=kometen")
    page.get_by_role("button", name="über den neuen Kometen").click()
    page.goto(CODEX)
    page.get_by_role("button", name="Mark", exact=True).click()
    page.get_by_role("link", name="Marked units 2").click()
    page.get_by_role("link", name="Remove: Das Musterauer").click()
    page.wait_for_url("**/marked/?records=112")
    page.goto("/marked/")
    page.wait_for_url("**/marked/?records=112")
    for address in PAGES:
        page.set_viewport_size({"width": 1280, "height": 720})
        page.goto(address)
        page.evaluate(OPEN_MENUS)
        assert accessibility_faults(page) == [], address
        page.set_viewport_size({"width": 320, "height": 640})
        assert page.evaluate("document.documentElement.scrollWidth") == 320, address
        lefts = (
            "[...document.querySelectorAll('main .menu-list')].map(e => e.getClientRects()[0].x)"
        )
        assert all(left >= 0 for left in page.evaluate(lefts)), address
    page.set_viewport_size({"width": 1280, "height": 720})
    sign_in(page, administrator)
    page.goto(FONDS)
    assert accessibility_faults(page) == []


def test_the_search_box_suggests_and_is_used_by_keyboard(page):
    store(fonds("245 __ $a Nachlass Euler", "100 __ $a Euler, Leonhard", number=1))
    page.goto("/")
    box = page.get_by_role("combobox", name="Words to search for")
    box.fill("eul")
    expect(page.get_by_role("option")).to_have_count(2)
    box.press("Escape")
    expect(box).to_have_attribute("aria-expanded", "false")
    box.press("ArrowDown")
    expect(box).to_have_attribute("aria-expanded", "true")
    box.press("ArrowUp")
    assert accessibility_faults(page) == []
    box.press("Enter")
    page.wait_for_url("**/records/000000001/")


def test_a_reader_without_scripts_finds_a_letter_and_prints_it(browser, live_server, shared_db):
    load_demo()
    with browser.new_context(java_script_enabled=False, locale="en-GB") as context:
        page = context.new_page()
        page.goto(live_server.url)
        page.get_by_label("Words to search for").fill("kometen")
        page.keyboard.press("Enter")
        page.get_by_role("link", name="Sternegger, Hedwig").click()
        page.get_by_role("link", name="über den neuen Kometen").click()
        page.get_by_text("Download", exact=True).click()
        with page.expect_download() as download:
            page.locator("a[href$='/export/marcxml']").click()
        assert "Kometen" in download.value.path().read_text(encoding="utf-8")
        page.emulate_media(media="print")
        printed = page.locator("body").inner_text()
    assert "Sternbild Schwan" in printed
    assert f"{live_server.url}/records/000000112/" in printed
    assert not any(word in printed for word in ("Download", "Sign in", "Lebensdokumente"))
