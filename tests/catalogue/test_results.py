"""The result page, the advanced form, and the download of a result."""

import re
from io import BytesIO
from urllib.parse import parse_qs, urlsplit

import pymarc
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from records.access import PUBLIC
from records.catalogue import results
from records.search.ccl import parse_ccl
from records.search.facets import FACETS
from records.search.searching import Search
from tests.catalogue.crawling import fetch
from tests.catalogue.reading import link, texts, titles, visit
from tests.samples import dossier, fonds, manuscript
from tests.store import store

pytestmark = pytest.mark.django_db


def titled(title, *lines, **more):
    return manuscript(f"245 __ $a {title}", *lines, **more)


def follow(client, page, text):
    address = link(page, text)
    return visit(client, "/search/" * address.startswith("?") + address)


def test_a_hit_shows_what_it_is_where_it_lies_and_why_it_was_found(client):
    lines = ("520 __ $a Abschrift nach Händel", "593 __ $a 1750")
    store(fonds(number=1), titled("<<Die>> Mélodies", *lines, parent=1))
    (hit,) = visit(client, "/search/", q="haendel melodies").xpath("//ol[@class='hits']/li")
    assert texts(hit, "h2") == ["Die Mélodies"]
    assert texts(hit, "p[@class='facts']/span") == ["Item", "1750", "Testarchiv", "NL 1"]
    assert texts(hit, ".//mark") == ["Mélodies", "Händel"]
    assert texts(hit, "p[@class='hit-path']") == ["Nachlass Anna Muster"]


def test_shelfmarks_sort_naturally(client):
    store(*(titled(f"Lied {n}", f"852 __ $a CH $b T $d Mus {n}") for n in (100, 1950, 234, 2)))
    page = follow(client, visit(client, "/search/", q="lied"), "Shelfmark")
    assert titles(page) == ["Lied 2", "Lied 100", "Lied 234", "Lied 1950"]


def test_a_period_finds_early_years_and_unknown_digits(client):
    store(*(titled(year, f"593 __ $a {year}") for year in ("0999", "1200", "19uu", "0850")))
    for start, end, found in ("800", "1000", ["0850", "0999"]), ("1950", "1950", ["19uu"]):
        assert titles(visit(client, f"/search/?from={start}&to={end}&sort=date")) == found


def test_each_facet_and_each_bar_leads_to_as_many_hits_as_it_says(client):
    store(
        fonds(number=1),
        titled(
            "A", "100 __ $a Müller & Co, A+B", "593 __ $a 1500-1650", "752 __ $d Bern", parent=1
        ),
        titled("B", "340 __ $a Pergament", "593 __ $a 1520", "856 __ $u https://example.org/"),
        titled("C", "655 __ $a Autograph", "906 __ $a Briefe = Correspondance", "593 __ $a 1900"),
    )
    page = visit(client, "/search/")
    offered = {
        each.find("a").get("href"): each.find("span").text
        for each in page.xpath("//ul[@class='choices']/li")
    }
    assert {name for each in offered for name in parse_qs(each[1:])} == {*FACETS} - {
        "collection",
        "status",
    }
    for bar in page.xpath("//*[@class='histogram']/a"):
        offered[bar.get("href")] = bar.get("title").split()[-1]
    for address, number in offered.items():
        assert len(titles(visit(client, f"/search/{address}"))) == int(number), address


def test_a_search_within_a_fonds_can_be_widened_again(client):
    store(fonds(number=1), titled("Brief innen", parent=1), titled("Brief aussen"))
    (form,) = visit(client, "/records/000000001/").xpath("//*[@id='units']//form")
    page = visit(client, form.action, **{**form.fields, "q": "brief"})
    assert titles(page) == ["Brief innen"]
    (wider,) = page.xpath("//*[@class='filters']//a/@href")
    assert len(titles(visit(client, f"/search/{wider}"))) == 2


@pytest.mark.parametrize("facets", ["0", "1"])
def test_paging_gives_each_hit_once_in_the_order_of_relevance(client, facets):
    store(
        *(titled(f"Notiz {n}", "520 __ $a Ein Lied") for n in range(18)),
        *(titled(f"Lied {n}") for n in range(25)),
        titled("Signatur", "852 __ $a CH $b T $d Lied"),
    )
    pages = (visit(client, "/search/", q="lied", page=n, facets=facets) for n in (1, 2, 3))
    found = [title for page in pages for title in titles(page)]
    assert found == [each.title for each in Search(PUBLIC, parse_ccl("lied")).in_order()]
    assert (found[0], found[1], found[-1], len(found)) == ("Signatur", "Lied 0", "Notiz 17", 44)


def test_the_page_names_the_forms_that_it_took_and_offers_the_exact_search(client):
    store(titled("Flüchtlinge"), titled("Hilfe für Flüchtlingskinder"), titled("Ein Flüchtling"))
    page = visit(client, "/search/", q="flüchtlinge")
    assert texts(page, "//*[@class='forms']/i") == ["Flüchtling, Flüchtlingskinder"]
    assert texts(page, "//mark") == ["Flüchtlinge", "Flüchtling", "Flüchtlingskinder"]
    assert titles(follow(client, page, "Search only as typed")) == ["Flüchtlinge"]


def test_a_search_that_finds_nothing_leads_on(client):
    store(titled("Müller und das Frauenstimmrecht"), titled("Urbar"))
    page = visit(client, "/search/", q="Müler Frauenstimrecht", level="item")
    assert "No record has the word “Frauenstimrecht”." in texts(page, "//*[@class='advice']/p")
    assert len(titles(follow(client, page, "Müller Frauenstimmrecht"))) == 1
    assert titles(follow(client, visit(client, "/search/", q="müller urbar"), "urbar")) == ["Urbar"]
    page = visit(client, "/search/", q="müller oder urbar")
    assert texts(page, "//*[@class='advice']//code") == ["müller OR urbar"]
    assert "no index XYZ" in texts(visit(client, "/search/", q="XYZ=a"), "//*[@role='alert']")[0]


def test_hits_are_grouped_by_fonds(client):
    store(
        fonds("245 __ $a Verein", number=1),
        fonds("245 __ $a Chor", number=2),
        *(titled(f"Lied {n}", parent=1 if n % 3 else 2) for n in range(1, 7)),
        titled("Lied allein"),
    )
    page = follow(client, visit(client, "/search/", q="lied"), "Group by fonds")
    assert texts(page, "//*[@class='hit-group-title']") == ["Verein 4 results", "Chor 2 results"]
    assert titles(page) == ["Lied 1", "Lied 2", "Lied 4", "Lied 3", "Lied 6", "Lied allein"]
    assert len(titles(follow(client, page, "All 4 results in this fonds"))) == 4


def test_the_search_box_suggests_names_fonds_and_titles(client):
    store(
        fonds("245 __ $a Nachlass Euler", number=1),
        titled("Brief an Euler", "901 9_ $a Euler, Leonhard", "100 __ $a Goldbach", parent=1),
        titled("Eule", "100 __ $a Eulenspiegel", "909 __ $f hide_this"),
    )

    def suggested(text):
        groups = client.get("/search/suggest/", {"q": text}).json()["groups"]
        return {each["label"]: [option["text"] for option in each["options"]] for each in groups}

    assert suggested("eul") == {
        "Names": ["Euler, Leonhard"],
        "Holdings": ["Nachlass Euler"],
        "Titles": ["Brief an Euler"],
    }
    assert suggested("Leonhard Eu") == {"Names": ["Euler, Leonhard"]}
    assert suggested("e") == suggested("\0*") == {}


def test_the_advanced_form_offers_notes_and_roles(client):
    page = visit(client, "/search/advanced/")
    offered = texts(page, "(//select[@name='index'])[1]//option")
    assert {"Binding (NBIN)", "Addressee (RRCP)"} <= set(offered)


def test_the_advanced_form_writes_a_query(client):
    store(titled("Optik", "100 __ $a Euler"), titled("Euler"), titled("Mond", "100 __ $a Euler"))
    rows = {"operator": ["AND", "NOT"], "index": ["WAU", "WTI"], "words": ["euler", "mond"]}
    page = visit(client, "/search/advanced/", **rows)
    assert page.xpath("//main//input[@type='search']/@value") == ["WAU=euler NOT WTI=mond"]
    assert titles(page) == ["Optik"]
    longer = visit(client, "/search/advanced/", more=1, **rows)
    assert longer.xpath("//input[@name='words']/@value") == ["euler", "mond", ""]


@pytest.mark.parametrize("query", ["WAU=(euler", "a " * 5000, "WTI=" + "(" * 200 + "a" + ")" * 200])
def test_a_faulty_query_gets_a_hint_without_asking_the_database(
    client, query, django_assert_num_queries
):
    with django_assert_num_queries(0):
        page = visit(client, "/search/", q=query)
    assert texts(page, "//*[@role='alert']") != []
    assert page.xpath("//main//input[@type='search']/@value") == [query]


def test_a_result_is_downloaded_whole_and_in_its_order(client):
    store(titled("Lied B"), titled("Lied A"), titled("Anderes"))
    page = visit(client, "/search/", q="lied", sort="title")
    downloads = {urlsplit(a).path: a for a in page.xpath("//a[contains(@href, '/export/')]/@href")}
    content = client.get(downloads["/search/export/marc"]).getvalue()
    found = [each["245"]["a"].rstrip(".") for each in pymarc.MARCReader(BytesIO(content))]
    assert found == ["Lied A", "Lied B"]
    for name in ("csv", "xlsx"):
        text = fetch(client, downloads[f"/search/export/{name}"])[1]
        assert re.findall("Lied [AB]|Anderes", text) == ["Lied A", "Lied B"]


def test_only_staff_download_a_huge_result(client, cataloguer, client_of, monkeypatch):
    monkeypatch.setattr(results, "MOST_FOR_VISITORS", 1)
    store(dossier(), dossier())
    assert "Narrow the result" in visit(client, "/search/export/aleph", 400).text_content()
    assert client_of(cataloguer).get("/search/export/aleph").getvalue().count(b" 245 ") == 2


def test_staff_hand_a_result_with_its_filters_to_a_batch_correction(cataloguer, client, client_of):
    store(titled("Lied"), dossier("245 __ $a Lied"))
    staff = client_of(cataloguer)
    address = link(visit(staff, "/search/", q="lied", level="item"), "Batch correction")
    assert parse_qs(urlsplit(address).query) == {
        "source": ["search"],
        "q": ["lied"],
        "level": ["item"],
    }
    assert staff.get(address).status_code == 200
    assert "Batch correction" not in visit(client, "/search/", q="lied").text_content()


PAGES = (
    "/search/", "/search/advanced/", "/search/export/aleph", "/browse/PER/", "/browse/DAT/",
    "/persons/", "/fonds/", "/records/000000001/",
)  # fmt: skip
NAMES = (
    *FACETS, "q", "q", "q", "heading", "within", "from", "to", "sort", "page", "facets", "start",
    "after", "before", "name", "view", "operator", "index", "words", "more",
)  # fmt: skip
PIECES = (
    *"()\"?*=:'\\%_-.{} \0\n\x1f²٣", " AND ", " OR ", " NOT ", "WYR=", "SIG=", "SYS=", "PER:", "->",
    "0", "1", "9" * 30, "1750", "19uu", "euler", "Euler", "brief", "-date", "tagged",
)  # fmt: skip
VALUES = st.lists(st.sampled_from(PIECES) | st.text(max_size=3), max_size=4).map("".join)


def _answer(client, address, parameters):
    response = client.get(address, parameters, follow=True)
    response.getvalue()
    assert response.status_code in (200, 400, 404)


@pytest.mark.parametrize("staff", [False, True])
def test_no_query_string_causes_a_server_error(cataloguer, client_of, staff):
    store(fonds(number=1), titled("Brief", "100 __ $a Euler", "593 __ $a 1750", parent=1))
    client = client_of(cataloguer if staff else None)

    @settings(max_examples=80, derandomize=True, deadline=None, suppress_health_check=HealthCheck)
    @given(st.sampled_from(PAGES), st.dictionaries(st.sampled_from(NAMES), VALUES, max_size=5))
    def answers(address, parameters):
        _answer(client, address, parameters)

    answers()


@pytest.mark.parametrize("value", ["\0", "9" * 30, "-1", "²", "PER:\0"])
def test_no_parameter_is_troubled_by_what_databases_refuse(client, value):
    store(fonds(number=1), titled("Brief", "100 __ $a Euler", "593 __ $a 1750", parent=1))
    for name in ("heading", "within", "from", "page", *FACETS):
        assert client.get("/search/", {name: value}).status_code == 200
    for address in PAGES[1:]:
        parameters = dict.fromkeys(("start", "name", "page", "words", "institution"), value)
        _answer(client, address, parameters)
