"""From a found record to the next hit, to the archive, and into a reference manager."""

import json
from urllib.parse import parse_qs, unquote, urlsplit

import pytest
from lxml import etree

from records.catalogue import marked
from records.catalogue.results import PAGE_SIZE
from records.harvest import sitemap
from records.models import Institution
from tests.catalogue.crawling import fetch
from tests.catalogue.reading import link, texts, titles, visit
from tests.samples import dossier, fonds, manuscript
from tests.store import store

pytestmark = pytest.mark.django_db
LETTER = "/records/000000002/"
ADDRESS = f"http://testserver{LETTER}"
TITLE = "Brief an Euler & </script><!-- Co"


@pytest.fixture
def archive(institution):
    Institution.objects.update(email="lesesaal@example.org", address="Gasse 1\n4000 Basel")
    store(
        fonds("355 0_ $a Schutzfrist $h 2999", "540 __ $a Keine Kopien. $d Arcanum", number=1),
        manuscript(
            "100 __ $a Bernoulli, Daniel $d 1700-1782 $0 (DE-588)118656503",
            f"245 __ $a {TITLE}",
            "506 __ $a Nur im Lesesaal. $d Arcanum",
            "520 __ $a Über Saiten.",
            "520 X_ $a Arcanum",
            "593 __ $a 1734.03.12",
            "852 __ $a CH $b Testarchiv $d L Ia 676:Bl.3/4 $e Benutzung eingeschränkt $x Arcanum",
            "901 9_ $a Euler, Leonhard $d 1707-1783",
            number=2,
            parent=1,
        ),
        dossier(number=3, parent=1, without=["852"]),
        dossier("245 __ $a Arcanum", "909 __ $f hide_this", number=4, parent=1),
        manuscript("852 __ $a CH $b Archivio $d Cod. 1", number=5),
    )


def mail(address):
    parts = urlsplit(address)
    pairs = (each.split("=") for each in parts.query.split("&"))
    return {"to": parts.path, **{name: unquote(text) for name, text in pairs}}


def test_the_writer_and_the_date_stand_wherever_a_letter_is_listed(archive, client):
    places = {
        "/search/?q=saiten": "//ol[@class='hits']/li",
        "/records/000000001/": "//*[@id='units']//li[1]",
        "/records/000000003/": f"//a[@href='{LETTER}']",
        "/browse/TIT/?start=Brief an": "//tbody/tr[contains(., 'Euler')]",
        "/browse/SYS/?start=2": "//tbody/tr[contains(., '000000002')]",
        "/persons/?name=Euler, Leonhard, 1707-1783": "//li[@class='listed']",
        "/marked/?records=2": "//main//li",
        LETTER: "//title",
        f"{LETTER}?view=tagged": "//footer/p",
    }
    for address, path in places.items():
        (text,) = texts(visit(client, address), path)
        assert "Bernoulli, Daniel" in text and "12 March 1734" in text, address


def test_a_hit_leads_to_its_neighbours_and_back_to_its_place_in_the_list(client):
    store(*(manuscript(f"245 __ $a Lied {n}", number=100 - n) for n in range(PAGE_SIZE + 1)))
    results = visit(client, "/search/", q="lied", sort="title", level="item")
    client.cookies.clear()
    page = visit(client, results.xpath("//h2/a/@href")[-1])
    assert texts(visit(client, link(page, "Previous hit")), "//h1") == [f"Lied {PAGE_SIZE - 2}"]
    last = visit(client, link(visit(client, link(page, "Next hit")), "ISAD(G)"))
    assert texts(last, "//nav[@aria-label='Search results']/*")[1:] == ["Previous hit", "21 of 21"]
    assert last.xpath("//link[@rel='canonical']/@href") == ["http://testserver/records/000000080/"]
    back = link(last, "Back to the results")
    listed = visit(client, back)
    assert (
        titles(listed) == texts(listed, f"//*[@id='{urlsplit(back).fragment}']/h2") == ["Lied 20"]
    )
    assert "sessionid" not in client.cookies
    for found, offered in ("q=anderes", 1), ("q=WYR%3D1->x", 0), ("", 0), ("\0=%&&", 3):
        page = visit(client, "/records/000000080/", found=found)
        assert len(page.xpath("//nav[@aria-label='Search results']/a")) <= offered


def test_a_request_has_the_shelfmark_and_the_conditions_and_no_hidden_text(
    archive, client, client_of, cataloguer
):
    page = visit(client, LETTER)
    assert "Gasse 1, 4000 Basel" in texts(page, "//*[contains(@class, 'contact')]")[0]
    address = link(page, "Ask the archive")
    assert link(visit(client_of(cataloguer), LETTER), "Ask the archive") == address
    sent = mail(address)
    assert (sent["to"], sent["subject"]) == (
        "lesesaal@example.org",
        "Request to consult L Ia 676:Bl.3/4",
    )
    said = (TITLE, "on request until", "Nur im Lesesaal.", "Keine Kopien.", f"\r\n{ADDRESS}\r\n")
    assert [text for text in said if text not in sent["body"]] == []
    assert "Arcanum" not in sent["body"]
    assert (
        "\r\nin NL 1\r\n"
        in mail(link(visit(client, "/records/000000003/"), "Ask the archive"))["body"]
    )


def test_without_an_address_or_with_too_much_text_the_request_is_there_to_copy(archive, client):
    page = visit(client, link(visit(client, "/records/000000005/"), "Ask the archive"))
    assert "no e-mail address" in page.text_content()
    assert "Cod. 1" in texts(page, "//textarea")[0]
    store(dossier(f"506 __ $a {'Nur auf Gesuch. ' * 150}", number=6, parent=1))
    page = visit(client, link(visit(client, "/records/000000006/"), "Ask the archive"))
    assert mail(link(page, "Write to the archive")).keys() == {"to", "subject"}
    assert texts(page, "//textarea")[0].count("Nur auf Gesuch.") == 150


def test_a_marked_list_is_grouped_by_archive_and_keeps_hidden_units_out(
    archive, client, client_of, cataloguer, monkeypatch
):
    address = "/marked/?records=3,x,000000002,4,5,2"
    page = visit(client, address)
    assert texts(page, "//section/h2") == ["Archivio", "Testarchiv"]
    assert texts(page, "//li/*[@class='shelfmark']") == ["Cod. 1", "L Ia 676:Bl.3/4", "in NL 1"]
    assert texts(page, "//main") == texts(visit(client, address.replace(",4,", ",9,")), "//main")
    body = mail(link(page, "Write to the archive"))["body"]
    assert body.count("Keine Kopien.") == 1 and "Cod. 1" not in body
    store(fonds("852 __ $a CH $b Testarchiv $d A", number=6))
    (text,) = texts(visit(client, "/marked/?records=2,3,6"), "//textarea")
    assert "3. in NL 1" in text and "For nos. 2, 3 the catalogue states: Documents: on" in text
    staff = client_of(cataloguer)
    theirs = visit(staff, address)
    assert "Arcanum" in texts(theirs, "//section//li//a")
    assert texts(theirs, "//textarea") == texts(page, "//textarea")
    ris = fetch(staff, link(theirs, "RIS (Zotero, EndNote, Citavi)"))[1]
    shelfmarks = [line[6:] for line in ris.splitlines() if line.startswith("AN")]
    assert shelfmarks == ["Cod. 1", "L Ia 676:Bl.3/4", "NL 1"]
    monkeypatch.setattr(marked, "MOST_MARKS", 1)
    assert "The rest are left out." in visit(client, address).text_content()
    assert "This list is empty." in visit(client, "/marked/").text_content()


def test_a_public_page_describes_itself_alike_for_everyone(archive, client, client_of, cataloguer):
    def said(page):
        tags = page.xpath("//meta[contains(@name, '.')]")
        (coins,) = page.xpath("//span[@class='Z3988']/@title")
        (data,) = page.xpath("//script[@type='application/ld+json']/text()")
        return (
            {(tag.get("name"), tag.get("content")) for tag in tags},
            parse_qs(coins),
            json.loads(data),
        )

    staff = client_of(cataloguer)
    tags, coins, data = said(visit(client, LETTER))
    assert said(visit(staff, LETTER)) == (tags, coins, data)
    assert tags >= {
        ("DC.title", TITLE),
        ("DC.creator", "Bernoulli, Daniel"),
        ("DC.date", "1734-03-12"),
        ("Z.itemType", "letter"),
        ("Z.recipients", "Euler, Leonhard"),
        ("Z.archive", "Testarchiv"),
        ("Z.archiveLocation", "L Ia 676:Bl.3/4"),
    }
    assert (coins["rft.type"], coins["rft.source"]) == (["letter"], ["Testarchiv, L Ia 676:Bl.3/4"])
    assert data["@type"][:2] == ["ArchiveComponent", "Manuscript"]
    assert (data["name"], data["description"]) == (TITLE, "Über Saiten.")
    assert data["author"][0]["sameAs"] == "https://d-nb.info/gnd/118656503"
    assert data["isPartOf"]["@id"] == "http://testserver/records/000000001/"
    assert said(visit(client, "/records/000000001/"))[2]["@type"] == [
        "ArchiveComponent",
        "Collection",
    ]
    hidden = staff.get("/records/000000004/").text
    assert not [each for each in ("DC.", "Z3988", "ld+json", "unapi", "subject=") if each in hidden]
    for address in ("/records/000000004/export/ris?staff=1", "/unapi?id=4&format=ris"):
        assert staff.get(address).status_code == 404


def test_ris_has_the_archive_and_the_shelfmark_where_zotero_reads_them(archive, client):
    response = client.get(link(visit(client, LETTER), "Save for a reference manager (RIS)"))
    assert response["Content-Disposition"].endswith('"L-Ia-676-Bl.3-4.ris"')
    content = response.getvalue()
    assert content.decode().split("\r\n") == [
        "TY  - PCOMM", f"TI  - {TITLE}", "AU  - Bernoulli, Daniel", "A2  - Euler, Leonhard",
        "PY  - 1734", "DA  - 1734/03/12/", "AB  - Über Saiten.", "LA  - ger", "DB  - Testarchiv",
        "AN  - L Ia 676:Bl.3/4", "CN  - L Ia 676:Bl.3/4", f"UR  - {ADDRESS}", "ER  - ", "", "",
    ]  # fmt: skip
    assert etree.fromstring(client.get("/unapi").content).xpath("format/@name") == ["ris"]
    assert client.get("/unapi?id=000000002&format=ris").content == content
    assert client.get("/search/export/ris?q=saiten").getvalue() == content
    whole = "/records/000000001/export/ris"
    assert [fetch(client, a)[1].count("TY  - ") for a in (whole, f"{whole}?alone=1")] == [3, 1]


def test_the_sitemap_lists_the_public_records_in_parts_that_keep_to_a_size(
    archive, client, monkeypatch
):
    def entries(address):
        root = etree.fromstring(client.get(address).content)
        assert root.nsmap[None] == "http://www.sitemaps.org/schemas/sitemap/0.9"
        assert all(each.findtext("{*}lastmod").endswith("+00:00") for each in root)
        return [each.findtext("{*}loc") for each in root]

    assert "Sitemap: http://testserver/sitemap.xml\n" in client.get("/robots.txt").text
    public = [f"http://testserver/records/{n:09}/" for n in (1, 2, 3, 5)]
    assert entries("/sitemap.xml") == public
    monkeypatch.setattr(sitemap, "PART_SIZE", 2)
    assert list(map(entries, entries("/sitemap.xml"))) == [public[:1], public[1:3], public[3:]]
    monkeypatch.setattr(sitemap, "PART_SIZE", 1)
    assert len(entries("/sitemap.xml")) == 4
    assert {client.get(f"/sitemap-{n}.xml").status_code for n in (4, 9, "9" * 30)} == {404}
