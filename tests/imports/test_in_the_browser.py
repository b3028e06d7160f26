from playwright.sync_api import expect

from records.jobs.queue import run_pending
from records.models import Record
from tests.browsing import accessibility_faults, sign_in
from tests.samples import fonds
from tests.store import children, store

TABLE = """Schachtel;Was drin ist;Wann
NL 1: 1;Briefe an Hélène;1920-1931
NL 1: 2;Tagebücher;31.12.1999
""".encode("cp1252")


def test_a_table_is_mapped_previewed_and_imported(page, cataloguer):
    store(fonds(number=1))
    sign_in(page, cataloguer)
    page.goto("/imports/?parent=1")
    files = page.get_by_label("Choose files")
    files.set_input_files([{"name": "x", "mimeType": "text/plain", "buffer": b"x"}] * 101)
    expect(page.get_by_role("alert")).to_contain_text("One upload takes up to 100 files")
    files.set_input_files({"name": "Liste.csv", "mimeType": "text/csv", "buffer": TABLE})
    assert accessibility_faults(page) == []
    page.get_by_role("button", name="Show the preview").click()

    page.get_by_label("Schachtel").select_option("shelfmark")
    page.get_by_label("Was drin ist").select_option("title")
    page.get_by_label("Wann").select_option("date")
    assert accessibility_faults(page) == []
    page.get_by_role("button", name="Show the preview").click()

    expect(page.get_by_text("2 records will be imported")).to_be_visible()
    expect(page.get_by_text("Below “Nachlass Anna Muster”")).to_be_visible()
    assert (accessibility_faults(page), Record.objects.count()) == ([], 1)
    page.get_by_role("button", name="Import now").click()

    expect(page.get_by_role("progressbar")).to_be_visible()
    run_pending()
    expect(page.get_by_text("2 records were imported")).to_be_visible(timeout=20_000)
    with page.expect_download() as download:
        page.get_by_role("link", name="Download the report").click()
    assert "Briefe an Hélène" in download.value.path().read_text()
    below = Record.objects.filter(number__in=children(1), institution__name="Testarchiv")
    assert sorted(below.values_list("shelfmark", "title")) == [
        ("NL 1: 1", "Briefe an Hélène"),
        ("NL 1: 2", "Tagebücher"),
    ]
