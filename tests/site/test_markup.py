"""Markup, script and formulas in all that users can type stay text, on pages and in exports."""

import csv
import io

import openpyxl
import pytest
from lxml import etree, html

from records.exports import EXPORT_FORMATS
from records.models import Institution, Term, Vocabulary
from records.search.models import Collection
from tests.authorities.made import authority
from tests.browsing import sign_in
from tests.catalogue.crawling import crawl, fetch, route_of
from tests.every_field import every_field
from tests.samples import dossier, fonds, series
from tests.site.work import work_on
from tests.store import store

pytestmark = pytest.mark.slow

SCRIPT = "<script data-planted>alert(1)</script>"
TEXT = f"""=1+1"'></textarea></title></option><x-planted>{SCRIPT}&amp;]]>#panic()"""
PLANTED = "//x-planted | //*[@data-planted] | //*[starts-with(@href, 'javascript')]"
EDITIONS = {2: "2012", 3: "2017", 4: "marc21"}


def everywhere(number):
    def marked(field):
        if field.tag == "490" and not kept:
            kept.append(field)  # its place in the tree
            return field.with_subfields((c, t if c == "w" else TEXT) for c, t in field.subfields)
        return field.with_subfields(
            (code, f"javascript:alert(1)//{TEXT}" if code == "u" else TEXT)
            for code, _ in field.subfields
        )

    kept, whole = [], every_field(EDITIONS[number])
    return whole.with_fields(map(marked, whole)).with_number(number)


@pytest.fixture
def starts(institution, administrator, client_of):
    """Plants the text, and returns the addresses that no link leads to."""
    labels = {f"label_{language}": TEXT for language in ("de", "fr", "it", "en")}
    Institution.objects.update(name=TEXT, address=TEXT, default_location=TEXT, isil="CH-000001-5")
    institution.names.create(name=TEXT)
    Vocabulary.objects.update(**labels)
    Term.objects.update(**labels, genre=TEXT)
    Term.objects.bulk_create(Term(vocabulary=v, value=TEXT) for v in Vocabulary.objects.all())
    Collection.objects.create(slug="sammlung", code=TEXT, **labels)
    authority(f"$a {TEXT}", f"$a x{TEXT}")
    administrator.username = TEXT
    administrator.save()
    titled = f"245 __ $a {TEXT}"
    store(
        fonds(titled, number=1),
        *map(everywhere, EDITIONS),
        series(titled, number=5, parent=1),
        dossier(titled, f"355 0_ $a {TEXT} $h 2001", number=6, parent=5),
    )
    work_on(client_of(administrator), 5, TEXT)
    pages = ("", "?view=isad", "?view=tagged", "edit/", "history/", "history/1/")
    records = [f"/records/{number:09}/{page}" for number in EDITIONS for page in pages]
    return ["/", "/search/?q=planted", f"/search/?q={SCRIPT}", "/records/000000005/", *records]


@pytest.mark.parametrize("signed_in", [True, False], ids=["administrator", "visitor"])
def test_it_stays_text_on_every_page(page, starts, administrator, client_of, signed_in):
    client = client_of(administrator if signed_in else None)
    showing = {}
    for address, response, text in crawl(client, starts, follow=worth_following()):
        assert response.status_code < 500, address
        if "html" in response["Content-Type"] and "planted" in text:
            assert html.fromstring(response.getvalue() or text).xpath(PLANTED) == [], address
            if not response.streaming:
                showing.setdefault(route_of(address), address)
    assert len(showing) >= (30 if signed_in else 8)

    if signed_in:
        sign_in(page, administrator)
    for address in showing.values():
        page.goto(address)
        assert page.locator(f"xpath={PLANTED}").count() == 0, address


def worth_following():
    """A few pages of each kind: there are hundreds of terms and headings."""
    seen = []

    def follow(address):
        seen.append(route_of(address))
        return "/export/" not in address and seen.count(seen[-1]) <= 4

    return follow


def test_it_stays_text_in_what_scripts_draw(page, starts, administrator):
    def shows_text(place):
        page.locator(place).get_by_text("x-planted").first.wait_for()
        assert page.locator(f"xpath={PLANTED}").count() == 0

    sign_in(page, administrator)
    page.goto("/records/000000006/edit/")
    for keys, label in (("Control+F8", "355"), ("F3", "490")):
        page.locator(f"[data-tag='{label}'] :is(textarea, input[type=text])").first.focus()
        page.keyboard.press(keys)
        shows_text("dialog[open]")
        page.keyboard.press("Escape")
    page.get_by_role("button", name="Preview").click()
    shows_text("dialog[open]")
    page.goto("/records/000000001/arrange/")
    shows_text("main")


def test_it_stays_text_in_every_export(starts, administrator, client_of):
    client = client_of(administrator)
    for name, kind in EXPORT_FORMATS.items():
        address = f"/records/000000001/export/{name}{'' if name == 'apeead' else '?staff=1'}"
        response = client.get(address)
        content = response.getvalue()
        assert response.status_code == 200, name
        if kind.extension in ("xml", "html"):
            document = (etree if kind.extension == "xml" else html).fromstring(content)
            assert document.xpath(f"{PLANTED} | //*[local-name() = 'x-planted']") == [], name
            assert TEXT in "".join(document.itertext()), name
        elif name == "xlsx":
            cells = [c for row in openpyxl.load_workbook(io.BytesIO(content)).active for c in row]
            assert TEXT in [cell.value for cell in cells]
            assert not [cell for cell in cells if cell.data_type == "f"]
        elif name == "csv":
            lines = io.StringIO(content.decode("utf-8-sig"))
            cells = [cell for row in csv.reader(lines) for cell in row]
            assert f"'{TEXT}" in cells
            assert not [cell for cell in cells if cell.startswith("=")]
        else:
            assert "<x-planted>" in "".join(fetch(client, address)[1].split()), name
    for address in (
        "/oai?verb=ListSets",
        "/oai?verb=ListRecords&metadataPrefix=oai_dc",
        "/sru?operation=searchRetrieve&version=1.2&query=planted",
    ):
        assert TEXT in "".join(etree.fromstring(client.get(address).getvalue()).itertext()), address
