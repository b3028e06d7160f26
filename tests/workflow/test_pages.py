"""The queue, the pages of the review, the start page, the annual report and the help page."""

import csv
import io
from datetime import UTC, datetime, timedelta

import openpyxl
import pytest
from django.utils import timezone
from lxml import html

from archival.arranging.operations import delete
from archival.workflow.operations import hand_in
from records.access import SYSTEM, viewer_of
from records.cataloguing.undoing import undo
from records.cataloguing.writing import Edit, save
from records.editor import keys
from records.jobs.models import Job
from records.models import ChangeSet
from tests.batches.pages import words
from tests.conftest import PASSWORD
from tests.editor.pages import Editing
from tests.restrictions.days import HIDE, listed, tick
from tests.samples import dossier, fonds, manuscript
from tests.store import edit, public_numbers, record, store
from tests.workflow.made import DRAFT, statuses

FILE, LETTER = "/records/000000002/", "/records/000000003/"
REMARK = "Bitte <b>Datum</b> prüfen"


@pytest.fixture
def handed_in(trainee):
    store(
        fonds(number=1),
        dossier(DRAFT, number=2, parent=1),
        manuscript(DRAFT, "245 __ $a Erster Brief", number=3, parent=2),
        manuscript(DRAFT, HIDE, "245 __ $a Zweiter Brief", "351 __ $c Heft", number=4, parent=2),
    )
    hand_in(viewer_of(trainee), 2)


def form_of(page):
    return tick(page) | tick(page, "seen")


def test_a_remark_reaches_the_trainee_until_the_record_is_handed_in_again(
    handed_in, trainee, cataloguer, stranger, client_of
):
    tina, carla = client_of(trainee), client_of(cataloguer)
    queue = words(carla.get("/work/review/"))
    assert "Briefe der Familie 2 units below tina" in queue
    assert "Erster Brief" not in queue
    assert "Familie" not in words(client_of(stranger).get("/work/review/"))
    assert "required" in words(carla.post(f"{LETTER}send-back/", {"remark": " "}))
    carla.post(f"{LETTER}send-back/", {"remark": REMARK})
    assert statuses() == {2: "review", 3: "draft", 4: "review"}
    again = carla.post(f"{LETTER}send-back/", {"remark": "Noch etwas"})
    assert ("not up for review" in words(again), "Noch etwas" in again.text) == (True, True)
    for address in ("/work/", LETTER, f"{LETTER}edit/", FILE):
        assert REMARK in words(tina.get(address)), address
    for client in (client_of(None), client_of(stranger)):
        assert "Datum" not in client.get("/records/000000001/").text

    assert Editing(tina, f"{LETTER}edit/").submit(then="hand-in").url == f"{LETTER}hand-in/"
    tina.post(f"{LETTER}hand-in/")
    assert REMARK not in words(tina.get("/work/"))
    assert REMARK in words(carla.get(LETTER))
    undo(SYSTEM, ChangeSet.objects.latest("pk"))
    assert REMARK in words(tina.get("/work/"))


def test_tree_lists_and_facets_mark_what_is_not_published_for_its_staff(
    handed_in, cataloguer, stranger, client_of
):
    carla = client_of(cataloguer)
    carla.post(f"{LETTER}send-back/", {"remark": REMARK})
    page = html.fromstring(carla.get(FILE).text)
    for place in ("//*[@id='units']", "//a[@data-number]"):
        marks = page.xpath(f"{place}//*[contains(@class, 'chip-')]/text()")
        assert set(marks) == {"Draft", "In review"}
    assert "status=review" in carla.get("/search/?q=Brief").text
    drafts = words(carla.get("/search/?q=Brief&status=draft"))
    assert ("Erster Brief Draft" in drafts, "Zweiter Brief" in drafts) == (True, False)
    for client in (client_of(None), client_of(stranger)):
        assert "Work status" not in client.get("/search/?q=Nachlass").text
        assert "Erster" not in client.get("/search/?q=Brief&status=draft").text


def test_a_subtree_is_published_in_one_change_set_after_its_findings_and_the_tick(
    handed_in, cataloguer, client_of
):
    carla, address = client_of(cataloguer), f"{FILE}publish/"
    below_a_draft = listed(carla.get(f"{LETTER}publish/"))["reveal"]
    assert "not published → published, but hidden by a draft above" in below_a_draft
    page = carla.get(address)
    assert "Error 351" in words(page)
    assert "not published → public" in listed(page)["reveal"]
    assert "not published, hidden without end → hidden without end" in listed(page)["reveal"]
    assert "Nothing is published yet" in words(carla.post(address, tick(page, "seen")))
    edit(record(3).description.with_added(manuscript("500 __ $a Später").first("500")))
    changed = carla.post(address, form_of(page))
    assert ("have changed since" in words(changed), public_numbers()) == (True, [1])

    done = words(carla.post(address, form_of(changed), follow=True))
    assert "3 units are published. 1 stays hidden" in done
    assert (statuses(), public_numbers()) == ({}, [1, 2, 3])
    undo(SYSTEM, ChangeSet.objects.get(kind="publish"))
    assert (set(statuses().values()), public_numbers()) == ({"review"}, [1])

    carla.post(f"{LETTER}send-back/", {"remark": REMARK})
    carla.post(f"{address}?only=review", form_of(carla.get(f"{address}?only=review")))
    assert (statuses(), public_numbers()) == ({3: "draft"}, [1, 2])


def test_signing_in_leads_a_new_administrator_to_the_first_steps(administrator, client):
    signed_in = {"username": "ada", "password": PASSWORD}
    assert client.post("/accounts/login/?next=/fonds/", signed_in).url == "/fonds/"
    page = client.post("/accounts/login/?next=/", signed_in, follow=True)
    links = html.fromstring(page.text).xpath("//main//a/@href")
    assert {"/admin/records/institution/add/", "/admin/auth/user/add/", "/imports/"} <= set(links)
    for address in ("/work/", "/admin/", "/admin/records/institution/add/", "/records/new/"):
        assert 'href="/help/"' in client.get(address).text, address
    shown = words(client.get("/help/"))
    assert all(key in shown for command in keys.COMMANDS.values() for key in command.keys)


def test_the_start_page_lists_the_viewers_own_work(cataloguer, stranger, client_of):
    soon = f"355 0_ $a Schutzfrist $h {timezone.localdate() + timedelta(days=40):%Y.%m.%d}"
    store(fonds(number=1), dossier("245 __ $a Bald frei", soon, number=2, parent=1))
    carla = client_of(cataloguer)
    save(viewer_of(cataloguer), Edit(dossier("245 __ $a Eben erfasst", parent=1)))
    Editing(carla, "/records/000000001/edit/").type("245", "a", "Halb getippt").ask("draft")
    Job.objects.create(kind="Langer Lauf", user=cataloguer, user_name="carla", state="running")
    own, others = words(carla.get("/work/")), words(client_of(stranger).get("/work/"))
    for text in ("Bald frei", "Eben erfasst", "Halb getippt", "Langer Lauf"):
        assert (text in own, text in others) == (True, False), text
    assert "First steps" not in own


def test_the_annual_report_counts_units_and_tells_imports_apart(cataloguer, stranger, client_of):
    viewer, year = viewer_of(cataloguer), timezone.localdate().year
    store(fonds("245 __ $a =1+1", number=1), *(dossier(number=n, parent=1) for n in (2, 3)))
    # In Zurich the new year has begun.
    ChangeSet.objects.update(made_at=datetime(year - 2, 12, 31, 23, 30, tzinfo=UTC))
    for note in ("Eins", "Zwei"):
        edit(dossier(f"500 __ $a {note}", number=2, parent=1), viewer)
    edit(dossier("500 __ $a Irrtum", number=3, parent=1), viewer)
    undo(viewer, ChangeSet.objects.latest("pk"))
    edit(fonds("245 __ $a =1+1", "500 __ $a Stapel", number=1), viewer, kind="batch")
    made = [save(viewer, Edit(dossier(DRAFT, parent=1))).number for _ in range(3)]
    hand_in(viewer, made[0])
    delete(viewer, made[1])

    carla = client_of(cataloguer)
    sheet = openpyxl.load_workbook(io.BytesIO(carla.get("/work/report.xlsx").content)).active
    assert [(row[0], *row[4:]) for row in list(sheet.values)[1:]] == [
        (year, "Fonds", 0, 0, 1, 0, 0),
        (year, "File", 2, 1, 0, 0, 0),
        (year - 1, "Fonds", 0, 0, 0, 1, 0),
        (year - 1, "File", 0, 0, 0, 2, 0),
    ]
    assert (sheet["C2"].value, sheet["C2"].data_type) == ("=1+1", "s")
    assert list(csv.reader(carla.get("/work/report.csv").text.splitlines()))[1][2] == "'=1+1"
    totals = html.fromstring(carla.get(f"/work/report/?year={year - 1}").text).xpath("//tfoot//td")
    assert [cell.text for cell in totals] == ["0", "0", "0", "3", "0"]
    assert "No unit was made" in words(client_of(stranger).get("/work/report/"))
