"""Finding aids from the catalogue: downloads, the command, and the page that offers them."""

from io import BytesIO

import pytest
from lxml import etree
from pypdf import PdfReader

from archival.findingaids import exports, tables
from archival.findingaids.printed import rendering
from han.demo import load_demo
from tests import outside
from tests.browsing import accessibility_faults
from tests.samples import dossier, fonds, manuscript, series
from tests.store import edit, run, store

FORMATS = ("ead", "apeead", "ead3", "tei", "pdf", "html", "boxlist", "labels")


def papers():
    return [
        fonds("245 __ $a Nachlässe", "351 __ $c Abteilung = Section", number=9),
        fonds("541 __ $a Erben $h Intimum", number=1, parent=9),
        series(number=2, parent=1),
        dossier("490 __ $a Nachlass $w 2", "490 __ $a Intimum $w 4", number=3),
        series("245 __ $a Intimum", "909 __ $f hide_this", number=4, parent=1),
        dossier("245 __ $a Intimum darunter", number=5, parent=4),
        manuscript(number=6),
    ]


@pytest.fixture
def archive(institution, settings, tmp_path):
    settings.DATA_DIR = tmp_path
    institution.isil = "CH-000001-5"
    institution.save()
    store(*papers())


def download(client, name, number=1, **options):
    return client.get(f"/records/{number:09}/export/{name}", options)


def text_of(response):
    content = response.getvalue()
    if content.startswith(b"%PDF"):
        return " ".join(page.extract_text() for page in PdfReader(BytesIO(content)).pages)
    return content.decode()


@pytest.mark.parametrize("name", FORMATS)
def test_only_staff_get_what_is_hidden(archive, client, client_of, cataloguer, name):
    public = text_of(download(client, name))
    assert "Briefe der Familie" in public
    assert "Intimum" not in public
    internal = text_of(download(client_of(cataloguer), name, staff=1))
    assert ("Intimum darunter" in internal) == (name != "apeead")
    assert "Intimum" not in text_of(download(client, name))


def test_a_link_to_a_hidden_record_is_marked_internal(archive, client_of, cataloguer):
    root = etree.fromstring(download(client_of(cataloguer), "ead", staff=1).getvalue())
    for element in root.xpath("//*[@audience='internal']"):
        element.clear()
    assert b"Intimum" not in etree.tostring(root)


def test_each_fonds_in_a_folder_is_what_its_own_export_gives(archive, client, tmp_path):
    assert run("export", "--to", "ead", "--language", "en", "-o", tmp_path / "all") == 0
    files = {path.name: path.read_bytes() for path in (tmp_path / "all").iterdir()}
    assert files == {f"{n:09}.xml": download(client, "ead", n).getvalue() for n in (1, 6)}
    assert "Nachlässe" in files["000000001.xml"].decode()
    outside.schema("ead.xsd").assertValid(etree.fromstring(files["000000001.xml"]))


def test_the_queries_do_not_grow_with_the_fonds(archive, tmp_path, django_assert_max_num_queries):
    store(*(manuscript(number=number) for number in range(100, 160)))
    with django_assert_max_num_queries(25):
        run("export", "--to", "ead", "-o", tmp_path / "all")
    assert len(list((tmp_path / "all").iterdir())) == 62


def test_language_and_level_are_options(archive, client):
    page = text_of(download(client, "html", language="fr", level="series"))
    assert "Aperçu" in page
    assert "Korrespondenz" in page
    assert "Briefe der Familie" not in page


@pytest.mark.parametrize("options", [{"level": "drawer"}, {"language": "la"}])
def test_an_unknown_option_is_refused_with_the_choices(archive, client, options):
    response = download(client, "pdf", **options)
    assert response.status_code == 409
    assert "These are: " in response.text


def test_a_public_pdf_is_served_again_but_never_a_stale_one(archive, client, tmp_path):
    download(client, "pdf").getvalue()
    [stored] = tmp_path.rglob("*.pdf")
    stored.write_bytes(b"as stored")
    assert download(client, "pdf").getvalue() == b"as stored"
    edit(series("909 __ $f hide_this", number=2, parent=1))
    text = text_of(download(client, "pdf"))
    assert "Nachlass" in text
    assert "Briefe der Familie" not in text


def test_what_is_too_large_to_print_on_the_site_is_left_to_the_command(
    archive, client, tmp_path, monkeypatch
):
    monkeypatch.setattr(exports, "MOST_PRINTED", 2)
    for name in ("pdf", "html", "boxlist", "labels"):
        refusal = download(client, name)
        assert refusal.status_code == 409
        assert "at most 2 units" in refusal.text
    assert "Korrespondenz" in text_of(download(client, "html", level="series"))
    assert run("export", "--to", "html", "--root", 1, "-o", tmp_path / "whole.html") == 0
    assert "Briefe der Familie" in (tmp_path / "whole.html").read_text("utf-8")


def test_a_pdf_for_staff_is_not_stored(archive, client_of, cataloguer, tmp_path):
    assert "Intimum" in text_of(download(client_of(cataloguer), "pdf", staff=1))
    assert list(tmp_path.rglob("*.pdf")) == []


def test_the_store_keeps_to_its_size(archive, client, tmp_path, monkeypatch):
    size = len(download(client, "labels").getvalue())
    monkeypatch.setattr(rendering, "CACHE_BYTES", size * 1.5)
    latest = download(client, "labels", number=2).getvalue()
    assert [path.read_bytes() for path in tmp_path.rglob("*.pdf")] == [latest]


def test_page_and_download_say_what_the_portal_needs(archive, institution, client):
    assert "ISIL" not in client.get("/records/000000001/finding-aids/").text
    institution.isil = ""
    institution.save()
    for response in (client.get("/records/000000001/finding-aids/"), download(client, "apeead")):
        assert "ISIL" in response.text
        assert "Administration, Institutions" in response.text


def test_the_page_counts_and_offers_nothing_hidden(archive, client):
    page = client.get("/records/000000001/finding-aids/").text
    assert "3 units" in page
    assert 'name="staff"' not in page
    for rest in ("", "page/"):
        assert client.get(f"/records/000000004/finding-aids/{rest}").status_code == 404


def test_a_visitor_downloads_a_pdf_and_reads_the_overview(page, settings, tmp_path):
    settings.DATA_DIR = tmp_path
    store(*papers())
    page.goto("/records/000000001/finding-aids/")
    assert accessibility_faults(page) == []
    with page.expect_download() as arriving:
        page.get_by_role("button", name="Finding aid (PDF)").click()
    assert arriving.value.path().read_bytes().startswith(b"%PDF")
    page.get_by_label("Print down to").select_option("series")
    page.get_by_role("button", name="One web page").click()
    page.get_by_text("Overview").wait_for()
    assert accessibility_faults(page) == []


def test_the_mapping_tables_are_current():
    page = (outside.ROOT / tables.PAGE).read_text("utf-8")
    assert page == tables.with_tables(page), "run python -m archival.findingaids.tables"


def test_the_demo_has_what_the_portal_needs(db, client):
    load_demo()
    for number in (101, 401):
        assert b'mainagencycode="CH-DEMO-' in download(client, "apeead", number=number).getvalue()
