import io
import os
from datetime import timedelta

import pymarc
import pytest
from django.db.models import F
from django.utils import timezone

from records.access import SYSTEM
from records.cataloguing.institutions import merge_institutions
from records.cataloguing.writing import Edit, save
from records.harvest import clock
from records.harvest.deliveries import tasks
from records.harvest.models import RecordHeader
from records.jobs.models import Job
from records.jobs.queue import run_pending, start_job
from records.models import Record
from tests.harvest.asking import commit
from tests.samples import dossier, manuscript, series
from tests.store import edit, record, run, store

HIDE = "909 __ $f hide_this"


@pytest.fixture
def client(client_of, cataloguer):
    return client_of(cataloguer)


@pytest.fixture
def today(archive):
    """Since last week, 9 was edited, 4 deleted, 3 hidden, and the hidden 8 added and deleted."""
    store(dossier(number=5, parent=2))
    commit()
    RecordHeader.objects.update(stamp=F("stamp") - 7 * 24 * 3600 * clock.SECOND)
    Record.objects.update(changed_at=timezone.now() - timedelta(days=7))
    edit(manuscript("583 0_ $a Intimum", number=9))
    edit(dossier(HIDE, number=3, parent=2))
    store(manuscript(HIDE, number=8))
    for number in (4, 8):
        save(SYSTEM, Edit.deleting(record(number)))
    commit()
    return timezone.localdate().isoformat()


def order(client, **choices):
    response = client.post("/deliveries/", {"format": "marcxml", **choices})
    assert response.status_code == 302, response.context["form"].errors
    run_pending()
    return response.url


def fetched(client, address):
    return b"".join(client.get(address + "file").streaming_content)


def numbers(data):
    """Those of deletions are negative."""
    records = pymarc.parse_xml_to_array(io.BytesIO(data))
    return [int(each["001"].data) * (-1 if each.leader[5] == "d" else 1) for each in records]


@pytest.mark.parametrize(
    ("choices", "expected"),
    [
        ({"scope": "all", "since": "not shown"}, [1, 2, 5, 9]),
        ({"scope": "record", "number": "2"}, [2]),
        ({"scope": "subtree", "number": "000000002"}, [2, 5]),
        ({"scope": "subtree", "number": "2", "staff": "on"}, [2, 3, 5]),
        ({"scope": "search", "query": "WTI=chronik OR WTI=briefe"}, [5, 9]),
        ({"scope": "search", "query": "intimum"}, []),
        ({"scope": "changes"}, [9, -3, -4]),
        ({"scope": "changes", "staff": "on"}, [3, 9, -4, -8]),
    ],
)
def test_a_delivery_holds_what_was_ordered(client, today, choices, expected):
    data = fetched(client, order(client, **{"since": today} | choices))
    assert numbers(data) == expected
    assert (b"Intimum" in data) == ("staff" in choices and 9 in expected)


def test_another_institutions_staff_get_the_public_changes(client_of, stranger, today):
    client = client_of(stranger)
    data = fetched(client, order(client, scope="changes", since=today, staff="on"))
    assert (numbers(data), b"Intimum" in data) == ([9, -3, -4], False)
    own = stranger.institutions.get().pk
    assert (
        numbers(fetched(client, order(client, scope="changes", since=today, institution=own))) == []
    )


def test_merged_institutions_deliver_their_records_and_deletions_as_one(
    client, institution, stranger, today
):
    kept = stranger.institutions.get()
    merge_institutions(kept, [institution])
    data = fetched(client, order(client, scope="changes", since=today, institution=kept.pk))
    assert numbers(data) == [1, 2, 5, 9, -3, -4]


@pytest.mark.parametrize(
    ("choices", "field"),
    [
        ({"scope": "changes"}, "since"),
        ({"scope": "record", "number": "77"}, "number"),
        ({"scope": "record", "number": "3"}, "number"),
        ({"scope": "search", "query": "WYR=gestern->heute"}, "query"),
        ({"scope": "all", "format": "pdf"}, "format"),
    ],
)
def test_a_faulty_order_is_shown_again_with_its_fault(client, today, choices, field):
    response = client.post("/deliveries/", {"format": "marc", **choices})
    assert (list(response.context["form"].errors), Job.objects.count()) == ([field], 0)


def test_the_report_names_the_record_that_was_left_out(client, archive):
    store(manuscript("245 __ $a Riese", *["500 __ $a " + "x" * 5000] * 21, number=7))
    address = order(client, scope="all", format="marc")
    page = client.get(address)
    ((number, named, remark),) = page.context["remarks"]
    assert (number, named.title, "left out" in remark) == (7, "Riese", True)
    assert "“Testarchiv” has no ISIL" in page.text
    assert len(list(pymarc.MARCReader(fetched(client, address)))) == 5


def test_the_next_order_goes_on_from_the_last(client, archive):
    order(client, scope="all", format="marc")
    offered = client.get("/deliveries/").context["form"].initial
    assert offered.items() >= {"scope": "changes", "format": "marc"}.items()
    assert offered["since"] == timezone.localdate()


def test_a_file_is_for_its_maker_while_they_are_staff_of_its_records(
    client, client_of, cataloguer, stranger, archive
):
    address = order(client, scope="all", staff="on") + "file"
    assert [client_of(user).get(address).status_code for user in (None, stranger)] == [302, 404]
    cataloguer.institutions.set(stranger.institutions.all())
    assert client.get(address).status_code == 403


def test_old_files_are_removed(client, archive):
    old, new = order(client, scope="all"), order(client, scope="all")
    os.utime(tasks.file_of(Job.objects.get(page=old)), (0, 0))
    start_job(SYSTEM, "old-deliveries")
    run_pending()
    assert (client.get(old + "file").status_code, len(numbers(fetched(client, new)))) == (404, 5)
    assert "removed after 30 days" in client.get(old).text


def test_the_command_exports_the_changes_too(today, tmp_path):
    path = tmp_path / "changes.xml"
    assert run("export", "--to", "marcxml", "--since", today, "-o", path) == 0
    assert numbers(path.read_bytes()) == [9, -3, -4]
    assert run("export", "--to", "marcxml", "--since", "0001-01-01", "--staff", "-o", path) == 0
    assert numbers(path.read_bytes()) == [1, 2, 3, 5, 9, -4, -8]


@pytest.mark.parametrize(
    "arguments",
    ["marc --since gestern", "aleph --since 2026-01-01", "marc --since 2026-01-01 --root 1"],
)
def test_the_command_refuses_changes_that_it_cannot_give(archive, arguments, capsys):
    assert run("export", "--to", *arguments.split()) == 2
    assert "--since" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("link", "expected"),
    [("773 _U $t Ganzes $w 9", "a"), ("773 _A $t Band $w 9", " "), ("490 __ $a Reihe $w 9", "a")],
)
def test_a_whole_is_a_record_with_public_parts_that_are_not_just_bound_in(
    client, archive, link, expected
):
    store(manuscript(link, number=10), series(HIDE, number=11, parent=9))
    data = fetched(client, order(client, scope="record", number="9"))
    assert pymarc.parse_xml_to_array(io.BytesIO(data))[0].leader[19] == expected
