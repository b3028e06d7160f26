import copy
import csv
import io
import re
import sys
from datetime import timedelta
from unittest.mock import Mock

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone, translation

from records.access import SYSTEM
from records.cataloguing.importing import run as importing
from records.cataloguing.positions import worded_position
from records.cataloguing.undoing import undo
from records.files import aleph, marcxml
from records.files.positions import FilePosition
from records.imports import forms
from records.imports.models import Upload
from records.jobs.queue import resume_job, run_pending, start_job
from records.jobs.running import Run, Stopped
from records.models import ChangeSet, Record
from tests.samples import described, dossier, fonds, series
from tests.store import children, public_numbers, record, store

ARCHIVE = (
    fonds(number=1),
    series("909 __ $f hide_this", number=2, parent=1),
    dossier("245 __ $a =Briefe <b>&</b>", "340 __ $a Tonband", number=3, parent=2),
)


@pytest.fixture
def client(client_of, cataloguer):
    return client_of(cataloguer)


def written(*descriptions, writer=aleph):
    return b"".join(writer.write(descriptions, print))


def upload(client, content, name="nachlass.seq", **choices):
    response = client.post("/imports/", {"uploaded": SimpleUploadedFile(name, content), **choices})
    run_pending()
    return client.get(response.url) if response.status_code == 302 else response


def confirm(client, page):
    address = page.context["upload"].get_absolute_url()
    client.post(f"{address}import", {"preview": page.context["job"].pk})
    run_pending()
    return client.get(address)


def report_rows(client, page):
    response = client.get(f"{page.context['upload'].get_absolute_url()}report")
    text = response.getvalue().decode("utf-8-sig")
    return list(csv.reader(io.StringIO(text)))


def test_the_preview_shows_records_tree_and_findings_and_stores_nothing(client):
    page = upload(client, written(*ARCHIVE) + b"kaputt\n")
    result = page.context["result"]
    assert (result["created"], result["hidden"], result["unreadable"]) == (3, 2, 1)
    [top] = result["tree"]
    assert (top["size"], top["children"][0]["children"][0]["hidden"]) == (2, True)
    for text in "=Briefe &lt;b&gt;", "000000003, 340 $a", "nachlass.seq, line 23", "HAN 2012":
        assert text in page.text
    assert not Record.objects.exists()


def test_the_import_is_one_change_set_that_can_be_undone(client, monkeypatch):
    monkeypatch.setattr(importing, "BATCH", 1)
    preview = upload(client, written(*ARCHIVE))
    confirm(client, preview)
    page = confirm(client, preview)
    assert "3 records were imported" in page.text
    assert (children(2), public_numbers()) == ([3], [1])
    change_set = ChangeSet.objects.get()
    assert (change_set.user_name, change_set.note) == ("carla", "nachlass.seq")
    client.post(f"/journal/{change_set.pk}/undo/")
    run_pending()
    assert not SYSTEM.records().exists()
    assert "has been undone" in client.get(page.request["PATH_INFO"]).text


def test_records_that_were_linked_late_are_undone_and_can_come_again(
    client, institution, monkeypatch
):
    monkeypatch.setattr(importing, "BATCH", 1)
    held = "852 __ $a Testarchiv"
    volume = described("001 2", "003 X", "245 10 $a Band", "773 08 $w (X)1", held)
    books = written(volume, described("001 1", "003 X", "245 10 $a Werk"), writer=marcxml)
    for _ in range(2):
        page = confirm(client, upload(client, books, holder=institution.pk))
        assert children(900000002) == [900000001]
        undo(SYSTEM, page.context["job"].change_set)
        assert not SYSTEM.records().exists()


def test_the_report_lists_each_record_and_finding_as_text(client):
    rows = report_rows(client, confirm(client, upload(client, written(*ARCHIVE))))
    assert [row[2] for row in rows if row[3] == "New"] == ["000000001", "000000002", "000000003"]
    assert ["000000003", "Error", "340 $a"] in [row[2:5] for row in rows]
    assert "'=Briefe <b>&</b>" in [row[6] for row in rows]


def test_replacing_shows_the_differences_and_what_would_become_public(client):
    store(fonds("909 __ $f hide_this", number=1))
    page = upload(client, written(fonds("245 __ $a Nachlass Berta Muster", number=1)))
    assert "is in the catalogue already" in page.text
    assert "Import now" not in page.text
    page = client.post(page.request["PATH_INFO"], {"replace": "on"}, follow=True)
    assert "<ins>Berta</ins>" in page.text
    assert "hidden without end → <strong>public" in page.text


def test_only_the_preview_that_was_seen_is_imported(client):
    seen = upload(client, written(*ARCHIVE))
    client.post(seen.request["PATH_INFO"], {"edition": "marc21"})
    assert "The choices have changed" in confirm(client, seen).text
    assert not Record.objects.exists()


def test_a_stopped_import_shows_nothing_and_goes_on_in_its_change_set(client, monkeypatch):
    monkeypatch.setattr(importing, "BATCH", 2)
    inheriting = series(number=2, parent=1, without=["852"])
    preview = upload(client, written(ARCHIVE[0], inheriting, ARCHIVE[2]))

    def stop(*position):
        raise Stopped

    with monkeypatch.context() as stopping:
        stopping.setattr(Run, "progress", stop)
        page = confirm(client, preview)
    assert (Record.objects.count(), SYSTEM.records().count()) == (2, 0)
    resume_job(page.context["job"])
    run_pending()
    assert (SYSTEM.records().count(), ChangeSet.objects.get().finished) == (3, True)


def test_another_institution_sees_no_upload_and_gets_no_record(client, client_of, stranger):
    page = upload(client, written(*ARCHIVE))
    other, address = client_of(stranger), page.request["PATH_INFO"]
    assert [other.get(address + end).status_code for end in ("", "report")] == [404, 404]
    assert other.post(f"{address}import").status_code == 404
    assert client_of(None).get("/imports/").status_code == 302
    assert upload(other, written(*ARCHIVE)).context["result"]["refused"] == 3
    confirm(client, page)
    assert "Tonband" not in upload(other, written(dossier(number=3)), replace="on").text
    assert record(3).version == 1


def test_the_choices_offer_only_what_is_ones_own(client, stranger):
    store(fonds("852 __ $a CH $b Anderes Archiv $d 1", number=9))
    page = upload(client, b"x", holder=stranger.institutions.get().pk, parent="9")
    assert set(page.context["form"].errors) == {"holder", "parent"}


def test_too_much_is_refused_and_not_kept(client, monkeypatch):
    monkeypatch.setattr(forms, "UPLOAD_LIMIT", 100)
    assert (
        "One upload takes up to"
        in upload(client, written(*ARCHIVE)).context["form"].errors["uploaded"][0]
    )
    assert not Upload.objects.exists()


def test_a_file_in_doubt_is_read_once_its_encoding_is_chosen(client):
    content = written(fonds("245 __ $a Письма Ильиной", number=1)).decode().encode("cp1251")
    page = upload(client, content)
    assert "Письма" not in page.text
    page = client.post(page.request["PATH_INFO"], {"encoding": "windows-1251"}, follow=True)
    assert "Письма Ильиной" in page.text


def test_a_pdf_is_named_as_such_and_can_be_discarded(client):
    page = upload(client, b"%PDF-1.7 ...", "ä" * 200 + ".pdf")
    assert "This is a PDF" in page.text
    folder = page.context["upload"].folder
    client.post(f"{page.request['PATH_INFO']}discard")
    assert not (folder.exists() or Upload.objects.exists())


def test_a_nul_in_a_title_does_not_break_the_preview(client):
    assert "A␀B" in upload(client, written(fonds("245 __ $a A{U+0000}B", number=1))).text


def test_old_uploads_are_removed(client):
    old, new = (upload(client, written(*ARCHIVE)).context["upload"] for _ in range(2))
    Upload.objects.filter(pk=old.pk).update(created_at=timezone.now() - timedelta(days=31))
    start_job(SYSTEM, "clear-uploads", at_once=True)
    assert (old.folder.exists(), list(Upload.objects.all())) == (False, [new])


def test_a_mapping_without_titles_is_asked_for_again_with_what_was_chosen(client):
    page = upload(client, b"Schachtel;Was;Wann\nNL 1;Briefe;1920\n", "Liste.csv")
    chosen = {"column:1": "shelfmark", "column:2": "skip", "column:3": "date"}
    page = client.post(f"{page.request['PATH_INFO']}columns", chosen, follow=True)
    assert "must hold the titles" in page.text
    assert {field.name: field.value() for field in page.context["columns"]} == chosen


def test_an_exported_table_comes_back_as_corrections_with_their_differences(client):
    store(fonds(number=1), series(number=2, parent=1))
    table = client.get("/records/000000001/export/csv?staff=1").getvalue()
    preview = upload(client, table.replace(b"Korrespondenz", b"Briefwechsel"), "tabelle.csv")
    assert "<ins>Briefwechsel</ins>" in preview.text
    assert (preview.context["result"]["unchanged"], record(2).title) == (1, "Korrespondenz")
    confirm(client, preview)
    assert (record(1).version, record(2).title) == (1, "Briefwechsel")


def test_positions_in_the_file_are_given_in_the_language_of_the_user(client):
    client.post("/language/", {"language": "it"})
    page = upload(client, written(*ARCHIVE) + b"kaputt\n")
    assert "nachlass.seq, riga 23" in page.text
    assert {"riga 1", "riga 23"} <= {row[1] for row in report_rows(client, page)}


def test_a_stopped_import_that_was_undone_can_come_again(client, client_of, stranger, monkeypatch):
    monkeypatch.setattr(importing, "BATCH", 2)
    below = series(number=2, parent=1, without=["852"]), dossier(number=3, parent=2)
    content = written(ARCHIVE[0], *below)
    preview = upload(client, content)
    with monkeypatch.context() as stopping:
        stopping.setattr(Run, "progress", Mock(side_effect=Stopped))
        stopped = confirm(client, preview).context["job"].change_set
    client.post(f"/journal/{stopped.pk}/undo/")
    run_pending()
    assert list(Record.objects.values_list("state", flat=True)) == ["deleted"] * 2
    theirs = written(fonds("852 __ $a CH $b Anderes Archiv $c Keller $d 1", number=2))
    assert "belongs to another institution" in upload(client_of(stranger), theirs).text
    assert "3 records were imported" in confirm(client, upload(client, content)).text


@pytest.mark.parametrize(
    ("content", "hint"),
    [
        (b"Titel;Laufzeit\nBriefe;01/02/1950\n", "import with “Month first”."),
        (b"Titel;Laufzeit\nA;13/02/1950\nB;02/13/1950\n", "with “Day first” or “Month first”."),
        (b"Liste\nTitel;Laufzeit\nBriefe;1950\n", "their row with “Row of the headings”."),
        ("Titel;Laufzeit\nZürich Genève;1950\n".encode("cp850"), "encoding with “Encoding”"),
    ],
)
def test_advice_names_the_controls_of_the_page(client, content, hint):
    assert hint in upload(client, content, "liste.csv").text


def test_no_message_spells_out_an_option_that_the_page_has_a_control_for():
    modules = [module for name, module in sys.modules.items() if name.startswith("records.")]
    texts = {text for module in modules for text in vars(module).values() if isinstance(text, str)}
    assert [text for text in texts if re.search("with --(enc|option|repl)", text)] == []


def test_advice_on_replacing_names_no_flag(client):
    content = written(fonds(number=1))
    confirm(client, upload(client, content))
    assert "Import with “replace” to make" in upload(client, content).text


def test_text_from_the_file_is_never_taken_for_an_option(client):
    content = "Titel;Laufzeit\nZürich --encoding Genève;1950\n".encode("cp850")
    assert "rich --encoding Gen" in upload(client, content, "liste.csv").text


def test_a_position_is_translated_and_stays_a_plain_string_for_scripts():
    position = FilePosition.at(record=3, line=12)
    assert position == copy.deepcopy(position) == "record 3, line 12"
    with translation.override("de"):
        assert worded_position(position) == "Aufnahme 3, Zeile 12"
