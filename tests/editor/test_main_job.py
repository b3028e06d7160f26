"""The main job in Chromium, as somebody does it who knows neither tags nor keys."""

import re

from lxml import etree
from playwright.sync_api import expect

from records.models import Record

FONDS, LETTER = "Nachlass Anna Muster", "Brief von Leonhard Euler an Anna Muster"


def box(page, name):
    return page.get_by_role("textbox", name=name).first


def click(page, role, name):
    page.get_by_role(role, name=name, exact=True).first.click()


def downloaded(page, role, name):
    with page.expect_download() as download:
        click(page, role, name)
    return etree.parse(download.value.path())


def test_a_fonds_and_a_letter_are_catalogued_mended_and_downloaded(keys, page):
    click(page, "link", "New record")
    click(page, "link", "Fonds")
    box(page, "$a Title").fill(FONDS)
    box(page, "$c Location").fill("Magazin")
    box(page, "$d Shelfmark").fill("NL 1")
    click(page, "button", "Save")
    page.wait_for_url(re.compile(r"/records/\d{9}/$"))
    fonds = page.url

    click(page, "link", "New record below")
    click(page, "link", "Letter")
    keys.ready()
    box(page, "$a Title").fill(LETTER)
    box(page, "$d Shelfmark").fill("NL 1 : 1")
    page.get_by_role("button", name="Add a field").first.click()
    keys.type("parchment")
    page.get_by_role("option", name="340").click()
    keys.type("Tonband")
    click(page, "button", "Save")
    expect(page.locator("#refusal")).to_be_in_viewport()
    support = keys.subfield("340", "a")
    expect(support).to_be_focused()
    expect(support).to_have_accessible_description(re.compile("“Tonband” in 340 .a is not in"))
    assert Record.objects.count() == 1

    page.get_by_role("button", name="Terms Ctrl+F8").click()
    page.get_by_role("option", name="Parchment").click()
    expect(page.locator("#refusal")).to_have_count(0)
    click(page, "button", "Save")
    page.wait_for_url(re.compile(r"/records/\d{9}/$"))

    page.goto(fonds)
    page.get_by_text("Download", exact=True).click()
    marc = downloaded(page, "link", "MARCXML")
    assert marc.xpath("//*[@tag='245']/*[@code='a']/text()") == [FONDS, LETTER]
    assert marc.xpath("//*[@tag='340']/*[@code='a']/text()") == ["Pergament"]

    page.goto(fonds)
    page.get_by_text("Download", exact=True).click()
    page.get_by_role("link", name="Finding aid:").click()
    (unit,) = downloaded(page, "button", "EAD 2002").findall(".//{*}dsc/*[@level='item']")
    assert unit.findtext("{*}did/{*}unittitle") == LETTER
    assert "Pergament" in "".join(unit.itertext())
