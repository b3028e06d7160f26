import re
from datetime import date
from uuid import uuid4

import pytest

from archival.embargoes import fields
from archival.embargoes.access_conditions import conditions
from archival.embargoes.releasing import release
from archival.embargoes.watchlists import WATCHLISTS
from records.access import PUBLIC, SYSTEM, shown
from records.cataloguing.writing import Edit, writing
from records.format import facts
from records.format.protection_fields import with_hiding
from records.jobs.queue import run_pending, start_daily_jobs
from records.models import ChangeSet, Record
from records.protection import protections
from records.search.browsing import all_lines
from records.search.ccl import parse_ccl
from records.search.searching import Search
from tests.browsing import accessibility_faults, sign_in
from tests.outside import corpus
from tests.samples import dossier, fonds, series, vocabularies
from tests.store import import_files, public_numbers, record, run, store

HIDE = "909 __ $f hide_this ubschimmel"
SHELF = "852 __ $a CH $b Testarchiv $c Magazin $d NL 1"
NOTICE = f"{SHELF} $e Benutzung eingeschränkt"
OWN_NOTICE = f"{SHELF} $e Nur mit Erlaubnis der Erben"
GENERAL = "506 __ $a Es gelten die generellen Benutzungsregeln für den Sonderlesesaal"
ENDED, RUNNING = "355 0_ $a Schutzfrist $h 2020", "355 0_ $a Sperrfrist $h 2999"


def after(*lines, day=date(2026, 1, 1)):
    return fields.lifted(dossier(*lines), day, vocabularies()["conditions"])


@pytest.mark.parametrize(
    ("end", "last_day", "day_after"),
    [
        ("2025", date(2025, 12, 31), date(2026, 1, 1)),
        ("2025.06", date(2025, 6, 30), date(2025, 7, 1)),
        ("2025.06.30", date(2025, 6, 30), date(2025, 7, 1)),
    ],
)
@pytest.mark.django_db
def test_an_embargo_holds_through_its_last_day(end, last_day, day_after):
    store(dossier(f"355 5_ $a Sperrfrist $h {end}", HIDE, number=1))
    assert run("release", "--on", last_day) == run("release", "--on", day_after, "--dry-run") == 0
    assert public_numbers() == []
    assert run("release", "--on", day_after) == 0
    assert public_numbers() == [1]


@pytest.mark.parametrize(
    ("before", "expected"),
    [
        ([ENDED, NOTICE, GENERAL], [GENERAL]),
        ([ENDED, RUNNING, NOTICE], [RUNNING, NOTICE]),
        ([ENDED, OWN_NOTICE], [OWN_NOTICE]),
        ([ENDED, NOTICE, "506 __ $c Nur Mikrofilm"], [NOTICE, "506 __ $c Nur Mikrofilm"]),
        ([ENDED, NOTICE, "506 __ $a Nur für Erben"], [NOTICE, "506 __ $a Nur für Erben"]),
        ([ENDED, HIDE], [HIDE]),
        (["355 5_ $a Sperrfrist $h 2020", HIDE, NOTICE], [NOTICE]),
        (["355 5_ $a Sperrfrist $h 2020", f"{HIDE} $x lokal"], ["909 __ $x lokal"]),
        (["355 5_ $a A $h 2020", "355 5_ $a B", HIDE], ["355 5_ $a B", HIDE]),
        (["355 5_ $a A $h 31.12.2020", HIDE], ["355 5_ $a A $h 31.12.2020", HIDE]),
    ],
)
def test_only_what_the_ended_embargo_called_for_goes_with_it(before, expected):
    assert after(*before) == dossier(*expected)


def listed(name):
    records = SYSTEM.records().filter(WATCHLISTS[name].condition(date(2026, 1, 1)))
    return sorted(each.number for each in records)


@pytest.mark.django_db
def test_staff_see_what_ended_ends_soon_and_is_inconsistent():
    store(
        fonds(ENDED, OWN_NOTICE, number=1),
        fonds("355 0_ $a Schutzfrist $h 2026.06", number=2),
        fonds("355 5_ $a Sperrfrist $h 2999", number=3),
        fonds(HIDE, number=4),
        fonds("355 0_ $a Sperrfrist $h bald", number=5),
        series(ENDED, NOTICE, number=6, parent=5),
        series(ENDED, NOTICE, number=7, parent=1),
    )
    names = "ended", "soon", "visible", "endless", "unreadable", "review"
    assert list(map(listed, names)) == [[1, 6, 7], [2], [3], [4], [5], []]
    release(SYSTEM, SYSTEM.records(), date(2026, 1, 1))
    assert (listed("ended"), listed("review")) == ([], [1, 6])


@pytest.mark.django_db
def test_readers_are_told_what_applies_from_above():
    store(fonds(RUNNING, number=1), series("355 0_ $a Schutzfrist", number=2, parent=1))
    inherited, own = conditions(2, protections([2]), [record(1)]).use
    assert (own.source, own.text) == (None, "After that, they can be consulted on request.")
    assert inherited.source == record(1)
    assert inherited.text.startswith("Closed until 31 December 2999.")


@pytest.mark.django_db
def test_only_institutions_that_chose_it_are_released_daily(institution, stranger):
    embargo = "355 5_ $a Sperrfrist $h 2020", HIDE
    store(fonds(*embargo, number=1), fonds(*embargo, SHELF.replace("Test", "Anderes "), number=2))
    institution.releases_daily = True
    institution.save()
    start_daily_jobs()
    run_pending()
    assert public_numbers() == [1]


def test_cataloguers_release_their_own_records_only(stranger, cataloguer, client_of):
    store(fonds("355 5_ $a Sperrfrist $h 2020", HIDE, number=1))
    client_of(stranger).post("/embargoes/release/", {"all": 1})
    assert public_numbers() == []
    client_of(cataloguer).post("/embargoes/release/", {"record": "000000001"})
    assert public_numbers() == [1]


def test_one_step_restricts_each_unit_and_hides_them_all(cataloguer, client_of):
    store(fonds(number=1), series(number=2, parent=1))
    choice = {"kind": "Sperrfrist", "end": "30.6.2999", "restrict": 1, "each": 1, "hide": 1}
    client_of(cataloguer).post("/records/000000001/embargo/", choice | {"token": uuid4()})
    assert public_numbers() == []
    below = record(2).description
    assert [(e.covers, e.end_text) for e in facts.embargoes(below)] == [("document", "2999.06.30")]
    assert facts.active_shelfmark(below).access == "Benutzung eingeschränkt"


@pytest.mark.parametrize(
    ("address", "choice"),
    [
        ("/records/000000001/embargo/", {"kind": "Sperrfrist", "restrict": 1}),
        ("/records/000000001/unhide/", {}),
        ("/embargoes/release/", {"all": 1}),
    ],
)
def test_a_step_offers_its_undo_and_repeating_it_writes_nothing(
    cataloguer, client_of, address, choice
):
    store(fonds("355 5_ $a Sperrfrist $h 2020", HIDE, number=1))
    client = client_of(cataloguer)
    first, again = (client.post(address, choice | {"token": uuid4()}, follow=True) for _ in "12")
    assert f"/journal/{ChangeSet.objects.latest('pk').pk}/undo/" in first.text
    assert "/undo/" not in again.text


def test_the_offer_to_publish_says_how_long_the_record_was_to_stay_hidden(cataloguer, client_of):
    store(fonds("355 5_ $a Sperrfrist $h 2999", HIDE, number=1))
    assert "31.12.2999" in client_of(cataloguer).get("/records/000000001/embargo/").text


def test_kinds_of_embargo_are_named_in_the_readers_language(cataloguer, client_of):
    store(fonds("355 0_ $a Sachunterlagen $h 2999", "355 0_ $a Hausfrist $h 2998", number=1))
    for address in ("/embargoes/?show=all", "/records/000000001/embargo/"):
        text = client_of(cataloguer).get(address).text
        assert re.search(r"Subject files(\)| <strong)", text)
        assert "Hausfrist" in text


@pytest.mark.django_db
def test_a_fonds_of_6733_units_goes_and_returns_at_once(tmp_path):
    mark = "$$dBestand 54361"
    lines = corpus("gosteli").read_text().splitlines(keepends=True)
    numbers = {line[:9] for line in lines if mark in line}
    (tmp_path / "fonds.seq").write_text("".join(line for line in lines if line[:9] in numbers))
    import_files(tmp_path / "fonds.seq")

    def public_paths():
        return [
            PUBLIC.records().count(),
            sum(1 for _ in shown(PUBLIC, Record.objects.all())),
            Search(PUBLIC, parse_ccl("WSL=gosteli")).counts().total,
            sum(line.records for line in all_lines(PUBLIC, "SYS")),
        ]

    everything = public_paths()
    assert everything == [len(numbers)] * 4
    assert len(numbers) >= 6733
    with writing(SYSTEM, "embargo") as write:
        top = record(54361)
        write.apply([Edit(with_hiding(top.description, "Sperrfrist", "2030"), top.version)])
        assert public_paths() == [0] * 4
    release(SYSTEM, SYSTEM.records(), date(2031, 1, 1))
    assert public_paths() == everything


def test_an_embargo_is_imposed_and_lifted_in_the_browser(page, cataloguer):
    store(fonds(number=1), series(ENDED, NOTICE, number=2, parent=1))
    sign_in(page, cataloguer)
    page.goto("/records/000000001/embargo/")
    assert accessibility_faults(page) == []
    page.get_by_label("Last day").fill("2999")
    page.get_by_role("button", name="Impose the embargo").click()
    page.goto("/embargoes/")
    assert accessibility_faults(page) == []
    page.get_by_role("button", name="Lift all (1)").click()
    page.get_by_text("No record is on this list.").wait_for()
    assert [bool(record(number).embargoes.all()) for number in (1, 2)] == [True, False]
