"""The home page, the list of holdings, the browse indexes and the page of a person."""

from io import BytesIO

import openpyxl
import pytest

from records.catalogue import browse, holdings
from records.search.indexes import BROWSE_INDEXES
from tests.authorities.made import authority
from tests.catalogue.reading import link, texts, titles, visit
from tests.samples import described, dossier, fonds, manuscript
from tests.store import store

pytestmark = pytest.mark.django_db
PERSONS = "/browse/PER/"


def by(name, *lines):
    return manuscript(f"100 __ $a {name}", *lines)


def lines(page):
    return [tuple(texts(row, "*")) for row in page.xpath("//tbody/tr")]


def test_an_empty_catalogue_says_so_on_every_page(client):
    for address in ("/", "/fonds/"):
        assert "no holdings" in visit(client, address).text_content()
    for index in BROWSE_INDEXES:
        assert "no headings" in visit(client, f"/browse/{index}/").text_content()
    assert client.get("/browse/XYZ/").status_code == 404


def test_the_home_page_leads_to_the_fonds_of_each_institution_that_has_public_ones(client):
    store(
        fonds(),
        fonds("245 __ $a Fondo Rossi", "852 __ $a CH $b Archivio $d 1"),
        fonds("852 __ $a CH $b Geheimarchiv $d 1", "909 __ $f hide_this"),
    )
    home = visit(client, "/")
    assert "Geheimarchiv" not in home.text_content()
    own = visit(client, link(home, "Archivio"))
    assert texts(own, "//li[@class='listed']//a") == ["Fondo Rossi"]


def test_a_letter_jumps_to_its_page_of_the_holdings(client, monkeypatch):
    monkeypatch.setattr(holdings, "PAGE_SIZE", 2)
    store(*(fonds(f"245 __ $a {title}") for title in ("Zug", "<<Die>> Landfrau", "Au", "Em", "Fa")))
    page = visit(client, "/fonds/", start="L")
    assert texts(page, "//li[@class='listed']//a") == ["Fa", "Die Landfrau"]
    assert texts(page, "//li[@id='start']//a") == ["Die Landfrau"]


def test_a_title_files_without_its_article_and_shows_no_brackets(client):
    store(*(manuscript(f"245 __ $a {t}") for t in ('"<<Die>> Landfrau"', "Kalender", "Mappe")))
    found = lines(visit(client, "/browse/TIT/", start="L"))
    assert found == [('"Die Landfrau"', "1"), ("Mappe", "1")]


def test_paging_both_ways_meets_each_heading_and_each_variant_once(client, monkeypatch):
    monkeypatch.setattr(browse, "PAGE_SIZE", 2)
    store(by("Bauhin"), by("Euler"), by("Euler"), by("Merian"), by("Platter"))
    authority("$a Euler", "$a Aulerus", "$a Eulero", "$a Eyler", "$a Zuler")
    whole = [
        ("Aulerus see Euler", "2"),
        ("Bauhin", "1"),
        ("Euler", "2"),
        ("Eulero see Euler", "2"),
        ("Eyler see Euler", "2"),
        ("Merian", "1"),
        ("Platter", "1"),
        ("Zuler see Euler", "2"),
    ]

    def walk(page, way):
        yield lines(page)
        for address in page.xpath("//a[@rel=$way]/@href", way=way):
            yield from walk(visit(client, PERSONS + address), way)

    pairs = [whole[at : at + 2] for at in range(0, 8, 2)]
    assert list(walk(visit(client, PERSONS), "next")) == pairs
    assert list(walk(visit(client, PERSONS, start="zz"), "prev")) == pairs[::-1]
    assert lines(visit(client, PERSONS, start="ey")) == whole[4:6]


def test_a_variant_does_not_betray_a_name_of_a_hidden_record(client, cataloguer, client_of):
    store(by("Euler"), by("Nachtweih", "909 __ $f hide_this"))
    authority("$a Nachtweih", "$a Deckname")
    assert lines(visit(client, PERSONS)) == [("Euler", "1")]
    assert ("Deckname see Nachtweih", "1") in lines(visit(client_of(cataloguer), PERSONS))


def test_a_person_has_records_by_role_and_letters_by_correspondent(client):
    def letter(author, addressee, year):
        return by(author, f"901 9_ $a {addressee}", f"593 __ $a {year}", f"245 __ $a Brief {year}")

    store(
        letter("Euler", "Bernoulli", 1730),
        letter("Euler", "Bernoulli", 1740),
        letter("Bernoulli", "Euler", 1735),
        letter("Euler", "Bernoulli, Daniel", 1750),
        letter("Bernoulli", "Goldbach", 1760),
        manuscript("901 6_ $a Euler"),
    )
    page = visit(client, link(visit(client, PERSONS), "Euler"))
    assert texts(page, "//h2")[:3] == ["As author 3", "As addressee 1", "As previous owner 1"]
    assert lines(page) == [("Bernoulli1730–1740", "2", "1"), ("Bernoulli, Daniel1750", "1", "–")]
    assert titles(visit(client, link(page, "2"))) == ["Brief 1730", "Brief 1740"]


def test_a_file_counts_with_its_letters_and_no_letter_counts_twice(client):
    def to(addressee, *lines, make=dossier, **place):
        return make("100 __ $a Euler", f"901 9_ $a {addressee}", *lines, **place)

    store(
        to("Goldbach", "300 __ $a 212 Briefe", number=1),
        to("Goldbach", make=manuscript, parent=1),
        to("Goldbach", make=manuscript),
        to("Lambert", number=2),
        *(to("Lambert", make=manuscript, parent=2) for _ in range(2)),
        to("Lambert", "300 __ $a 1 Mappe"),
    )
    assert lines(visit(client, "/persons/", name="Euler")) == [
        ("Goldbach", "213", "–"),
        ("Lambert", "2 + 1 file", "–"),
    ]


def test_each_role_that_a_record_states_is_one_of_its_own_on_the_page_of_a_person(client):
    def later(line):
        return described("245 10 $a Werk", line, edition="2017")

    store(
        *(manuscript("901 2_ $a Euler", "901 6_ $a Goldbach") for _ in range(6)),
        manuscript("901 3_ $a Euler"),
        later("700 1_ $a Euler $4 trl"),
        later("700 1_ $a Euler $4 ctg"),
        later("901 1_ $a Euler"),  # which that edition does not define, and so hides
    )
    page = visit(client, "/persons/", name="Euler")
    roles = ["As scribe 6", "As annotator 1", "As translator 1", "In another role 1"]
    assert texts(page, "//h2") == roles
    assert len(visit(client, link(page, "Show all 6")).xpath("//li[@class='listed']")) == 6


def test_the_home_page_offers_only_indexes_that_have_a_heading_for_the_reader(client):
    store(fonds(), manuscript("752 __ $d Bern", "909 __ $f hide_this"))
    assert texts(visit(client, "/"), "//*[@class='doors']/a") == ["Titles", "Shelfmarks"]


def test_fonds_are_listed_and_downloaded_by_their_240_with_their_short_texts(client):
    told = ("545 __ $a Kurzvita $b Langvita", "545 0_ $a Arcanum", "520 __ $a =Kurz $b Lang")
    store(
        fonds("240 __ $a Zurbriggen, Alma (Nachlass)", "245 __ $a Nachlass Alma Zurbriggen"),
        fonds("240 __ $a Abegglen, Zeno (Nachlass)", "245 __ $a Nachlass Zeno Abegglen", *told),
        fonds("245 __ $a Archiv des Musikvereins"),
        fonds("245 __ $a Arcanum", "909 __ $f hide_this"),
    )
    order = ["Nachlass Zeno Abegglen", "Archiv des Musikvereins", "Nachlass Alma Zurbriggen"]
    page = visit(client, "/fonds/")
    assert texts(page, "//li[@class='listed']//a") == order
    assert titles(visit(client, "/search/", sort="title")) == order
    assert texts(page, "//*[@class='short-text']") == ["Kurzvita", "=Kurz"]
    content = client.get(link(page, "Spreadsheet (xlsx)")).getvalue()
    _header, *rows = openpyxl.load_workbook(BytesIO(content)).active.values
    assert [row[1] for row in rows] == order
    assert rows[0][7:9] == ("Kurzvita", "=Kurz")
    assert ",Kurzvita,'=Kurz," in client.get(link(page, "Spreadsheet (CSV)")).getvalue().decode()
