"""The page of one record."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from records.catalogue.dating import readable_date
from records.catalogue.display import display
from records.exports import EXPORT_FORMATS
from records.format.public import public_view
from records.models import Record
from tests.catalogue.reading import link, statements, texts, titles, visit
from tests.every_field import samples, with_only
from tests.outside import shared
from tests.samples import described, dossier, fonds, manuscript, series, vocabularies
from tests.store import import_files, store

pytestmark = pytest.mark.django_db
FIRST = "/records/000000001/"


def test_a_unit_shows_its_path_its_children_and_how_to_cite_it(client):
    store(
        fonds(number=1),
        series("260 __ $c um 1900", number=2, parent=1, without=["852"]),
        *(dossier(f"245 __ $a Mappe {n}", f"490 __ $i {n} $w 2", number=20 - n) for n in (10, 2)),
    )
    page = visit(client, "/records/000000002/")
    assert texts(page, "//nav[@class='path']//a") == ["Nachlass Anna Muster"]
    assert texts(page, "//*[@id='units']//li//a") == ["Mappe 2", "Mappe 10"]
    assert page.xpath("//nav[contains(@class, 'tree-panel')]")
    assert texts(page, "//footer/p") == [
        "Testarchiv, NL 1: Korrespondenz, um 1900http://testserver/records/000000002/"
    ]


def test_each_export_format_is_offered_on_the_page_or_with_the_finding_aids(client):
    store(fonds(number=1))
    page = visit(client, FIRST)
    aids = visit(client, link(page, "Finding aid: PDF, EAD, TEI …"))
    offered = " ".join(
        each for p in (page, aids) for each in p.xpath("//@href | //@formaction | //@action")
    )
    missing = [name for name in EXPORT_FORMATS if f"{FIRST}export/{name}" not in offered]
    assert missing == ["html"]  # it opens in the browser instead


def test_all_children_and_virtual_members_are_reached_by_paging(client):
    children = (dossier(f"245 __ $a Mappe {n}", number=n, parent=1) for n in range(10, 65))
    member = dossier("245 __ $a Gast", "490 __ $w 2", "490 __ $w 1", number=3)
    store(fonds(number=1), fonds(number=2), member, *children)
    first = visit(client, FIRST)
    second = visit(client, FIRST + link(first, "Next"))
    listed = [text for page in (first, second) for text in texts(page, "//*[@id='units']//li//a")]
    assert listed == [*(f"Mappe {n}" for n in range(10, 65)), "Gast"]


@pytest.mark.parametrize(
    ("language", "label"),
    [("de", "Adressat"), ("fr", "Destinataire"), ("it", "Destinatario"), ("en", "Addressee")],
)
def test_labels_are_in_the_readers_language(client, language, label):
    store(manuscript("901 9_ $a Euler, Leonhard", number=1))
    client.cookies["django_language"] = language
    found = statements(visit(client, FIRST))
    assert [text for name, text in found.items() if name.startswith(label)] == [["Euler, Leonhard"]]


@pytest.mark.parametrize("edition", ["2012", "2017"])
def test_all_public_text_of_the_format_is_in_the_description(edition, monkeypatch):
    monkeypatch.setattr("records.catalogue.display.load_vocabularies", vocabularies)
    missing = set()
    fields = {}
    for sample in samples(edition):
        fields.setdefault(sample.field, []).append(sample)
    for field, own in fields.items():
        shown = display(public_view(with_only(field, edition)))
        said = [shown.title, shown.subtitle, shown.date]
        said += [*(str(each.parts) for each in shown.sections)]
        rows = (row for section in shown.sections for row in section.rows)
        said += [f"{s.label} {s.text} {s.url} {s.anchors}" for r in rows for s in r.statements]
        missing |= {
            f"{each.key} ${each.code}"
            for each in own
            if "Wort" in each.text and not each.hidden and each.text not in " ".join(said)
            and not each.code.isdigit()
        }  # fmt: skip
    # Sort forms are for machines, and a role in words gives way to the label of its code.
    roles = {"100 $e", "110 $e", "111 $j", "700 $e", "710 $e", "711 $j"}
    assert missing - roles == {"490 $i", "773 $j"}


def test_headings_lead_to_their_other_records(client):
    lines = ("100 __ $a Euler, Leonhard $d 1707-1783", "650 __ $a Optik", "752 __ $d Basel")
    store(manuscript(*lines, number=1), manuscript(*lines), manuscript("245 __ $a Optik in Basel"))
    page = visit(client, FIRST)
    for heading in ("Optik", "Basel"):
        assert titles(visit(client, link(page, heading))) == ["Chronik der Stadt"] * 2
    person = visit(client, link(page, "Euler, Leonhard, 1707-1783"))
    assert texts(person, "//h2") == ["As author 2"]


def test_the_contents_of_a_codex_are_a_table_with_their_rubrics_intact(client):
    incipit = ">Incipit vita<. Advenientibus … >Explicit<"
    parts = (f"505 __ $n 1 $g 1r-8v $r Beda $t Vita $i {incipit}", "505 __ $n 2 $g 9r $t Hymnus")
    store(manuscript(*parts, number=1))
    rows = visit(client, FIRST).xpath("//table[@class='parts']/tbody/tr")
    assert [texts(row, "td") for row in rows] == [
        ["1", "1r-8v", f"Beda: Vita {incipit}"],
        ["2", "9r", "Hymnus"],
    ]


@pytest.mark.parametrize("view", ["", "isad", "tagged"])
def test_awkward_text_stays_text(client, view):
    title = "A&nbsp;B & C <1900> <script>Dvořák Ἰλιάς שלום"
    store(manuscript(f"245 __ $a {title}", "852 __ $a CH $b T&T $d <b>1", number=1))
    page = visit(client, FIRST, view=view)
    assert texts(page, "//h1") == [title]
    assert f"T&T, <b>1: {title}" in texts(page, "//footer/p")[0]
    assert page.xpath("//main//script | //main//b[not(starts-with(., '$'))]") == []


def test_only_web_addresses_become_links(client):
    good, bad = "https://example.org/v?a=1&b=2", ("javascript:alert(1)", "ftp://example.org/a")
    store(manuscript(*(f"856 __ $u {address}" for address in (good, *bad)), number=1))
    page = visit(client, FIRST)
    assert link(page, "View online") == good
    assert set(page.xpath("//a[contains(@href, ':')]/@href")) == {good, f"http://testserver{FIRST}"}
    assert all(address in page.text_content() for address in bad)


def test_an_embargo_above_is_a_condition_of_access(client):
    store(fonds("355 0_ $a Schutzfrist $h 2999.12.31", number=2), dossier(number=1, parent=2))
    (notice,) = texts(visit(client, FIRST), "//*[@role='note']")
    assert "2999" in notice
    assert "Nachlass Anna Muster" in notice


def test_the_isad_and_tagged_views_are_a_click_away(client):
    store(fonds("545 __ $a Lebenslauf", number=1))
    page = visit(client, FIRST)
    by_element = statements(visit(client, link(page, "ISAD(G)")))
    assert by_element["3.2.2 Administrative or biographical history"] == ["Lebenslauf"]
    assert by_element["3.1.4 Level of description"] == ["Fonds"]
    assert "545 __ $a Lebenslauf" in texts(visit(client, link(page, "Tagged")), "//tbody/tr")


def test_staff_get_their_actions_and_see_hidden_text_marked(cataloguer, stranger, client_of):
    store(manuscript("520 X_ $a Heikel", "541 __ $a Erben $h 900 Franken", number=1))
    page = visit(client_of(cataloguer), FIRST)
    marked = texts(page, "//dl//*[@class='is-hidden']")
    assert [("Heikel" in text, "900" in text, "Erben" in text) for text in marked] == [
        (True, False, False),
        (False, True, False),
    ]
    assert link(page, "Edit") == f"{FIRST}edit/"
    assert not visit(client_of(stranger), FIRST).xpath("//*[contains(@class, 'record-actions')]")


@pytest.mark.parametrize("file", ["x-server/000054774.xml", "iso2709/000054774.marc"])
def test_a_real_letter_of_2017_reads_alike_in_each_form(client, file):
    import_files(shared(f"data/han/letters/{file}"))
    page = visit(client, Record.objects.get().get_absolute_url())
    assert texts(page, "//h1") == ["Brief an [Daniel I Bernoulli]"]
    found = statements(page)
    assert found["Author"] == ["Bernoulli, Nicolaus, 1687-1759 GND"]
    assert found["Addressee"] == ["Bernoulli, Daniel, 1700-1782 GND"]
    assert found["Extent"] == ["2 Bl. ; 22,5 x 17 cm"]
    assert found["In"] == ["Briefe von und an verschiedene Bernoullis, Bl.3-4"]
    assert found["Language"] == ["French, Latin"]
    assert texts(page, "//*[@class='shelfmark']") == ["L Ia 676:Bl.3-4"]


def test_a_marc21_record_shows_words_and_no_codes(client):
    lines = ("245 10 $a Die Landfrau : $b ein Leben", "336 __ $a Text $b txt", "337 __ $b n")
    store(described(*lines, "700 1_ $a Muster, Anna $4 ill", number=1, edition="marc21"))
    page = visit(client, FIRST)
    assert texts(page, "//h1 | //*[@class='subtitle']") == ["Die Landfrau", "ein Leben"]
    assert statements(page) == {
        "Content type": ["Text"],
        "Illustrator": ["Muster, Anna"],
        "Sys. No.": ["000000001"],
    }


@pytest.mark.parametrize(
    ("sort_form", "readable"),
    [
        ("0850", "850"),
        ("19uu", "1900–1999"),
        ("1664.12", "December 1664"),
        ("1950-uuuu", "1950–?"),
        ("-0300-0050", "300 BC–50"),
        ("um 1900", "um 1900"),
    ],
)
def test_sort_dates_are_shown_as_readers_write_them(sort_form, readable):
    assert readable_date(sort_form) == readable


@pytest.mark.parametrize(
    "address",
    ["/", "/fonds/", FIRST, "/search/?q=brief", "/browse/PER/", "/persons/?name=Euler"],
)
def test_a_page_makes_no_query_for_each_record(client, address):
    def queries_with(numbers):
        for n in numbers:
            names = ("100 __ $a Euler", f"901 9_ $a Freund {n}", f"245 __ $a Brief {n}")
            own = f"852 __ $a CH $b Archiv {n} $d {n}"
            store(manuscript(*names, parent=1), fonds("245 __ $a Brief", own))
        visit(client, address)  # the first search after a write also renews what is in memory
        with CaptureQueriesContext(connection) as queries:
            visit(client, address)
        return len(queries)

    store(fonds(number=1))
    assert queries_with(range(2)) == queries_with(range(2, 8)) <= 30
