"""A file with three letters, from a trainee's keyboard to the public."""

from django.conf import settings
from playwright.sync_api import expect

from records.editor.templates import install_templates
from tests.browsing import accessibility_faults, sign_in
from tests.editor.keyboard import Keyboard
from tests.harvest.asking import numbers, oai
from tests.samples import fonds
from tests.store import children, public_numbers, record, store
from tests.workflow.made import statuses

LETTERS = [
    ("Muster, Anna", "Muster, Otto", "Brief aus Basel", "Basel", "3. Mai 1920", "2 Bl."),
    ("Muster, Otto", "Muster, Anna", "Antwort aus Bern", "Bern", "9. Mai 1920", "1 Bl."),
    ("Muster, Anna", "Keller, Lina", "Karte aus Chur", "Chur", "1. Juni 1921", "1 Bl."),
]
REMARK = "Bitte den Umfang prüfen."


def test_a_trainee_catalogues_a_file_and_a_cataloguer_publishes_it(
    page, trainee, cataloguer, client
):
    def click(role, name):
        with page.expect_navigation():
            page.locator("main").get_by_role(role, name=name, exact=True).click()

    def check(heading):
        expect(page.locator("main")).to_contain_text(heading)
        assert accessibility_faults(page) == [], page.url

    def become(user):
        page.context.clear_cookies()
        sign_in(page, user)

    def is_secret():
        harvested = numbers(oai("ListIdentifiers", metadataPrefix="oai_dc"))
        shown = client.get("/search/?q=Muster").text + client.get("/records/000000001/").text
        titles = ["Familienbriefe", *(letter[2] for letter in LETTERS)]
        return public_numbers() == harvested == [1] and not any(t in shown for t in titles)

    install_templates(settings.FIXTURES_DIR / "templates")
    store(fonds(number=1))
    become(trainee)
    keys = Keyboard(page)
    keys.begin("File", "1")
    keys.type("Familienbriefe\n1920-1921\n1 Mappe\nNL 1: 1")
    file = keys.save()
    keys.begin("Letter", file)
    counted = []
    for letter in LETTERS:
        keys.control_keys = 0
        keys.letter(*letter)
        if letter is LETTERS[-1]:
            keys.save()
        else:
            keys.save_and_next()
        counted.append(keys.control_keys)
    assert max(counted) <= 12
    letters = children(file)
    assert [record(number).title for number in letters] == [letter[2] for letter in LETTERS]
    assert statuses() == dict.fromkeys([file, *letters], "draft")

    page.goto(f"/records/{file}/")
    click("link", "Hand in…")
    check("4 drafts")
    click("button", "Hand in")
    assert set(statuses().values()) == {"review"}
    assert is_secret()

    become(cataloguer)
    click("link", "Waiting for review")
    check("3 units below")
    click("link", "Familienbriefe")
    page.locator("#units").get_by_role("link", name="Antwort aus Bern").click()
    click("link", "Send back…")
    check("What should be changed?")
    page.get_by_label("What should be changed?").fill(REMARK)
    click("button", "Send back")
    check(REMARK)

    become(trainee)
    check(REMARK)
    click("link", "Edit")
    keys.ready()
    expect(page.locator("main")).to_contain_text(REMARK)
    keys.subfield("300", "a").fill("3 Bl.")
    click("button", "Save and hand in…")
    click("button", "Hand in")
    assert record(letters[1]).description.get("300", "a") == "3 Bl."
    assert is_secret()

    become(cataloguer)
    page.goto(f"/records/{file}/")
    click("link", "Publish…")
    check("4 units in review")
    page.get_by_label("Publish these records").check()
    click("button", "Publish")
    assert (statuses(), public_numbers()) == ({}, [1, file, *letters])
    assert "Karte aus Chur" in client.get("/search/?q=Chur").text.replace("<mark>", "")

    for address, heading in (("/work/report/", "Total"), ("/help/", "Keys in the editor")):
        page.goto(address)
        check(heading)
