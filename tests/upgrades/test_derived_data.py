"""A release with another definition or other code opens a stored catalogue."""

import json
import shutil
import subprocess
import sys
import time

import pytest

from han import upgrades
from han.database import prepare_database
from records.cataloguing import verifying
from records.cataloguing.mirrors import MIRRORS, TableMirror
from records.format import facts
from records.harvest.mirror import PublicFormMirror
from records.models import Derivation, Note, Record
from tests.harvest.conftest import archive, harvester  # noqa: F401
from tests.outside import ROOT
from tests.samples import described, dossier, fonds
from tests.store import children, public_numbers, run, store

# Asks as a WSGI server would, with no `han` command before it.
VISITOR = """
import json, re, sys
from han.wsgi import application
from django.test import Client

def get(address):
    return Client(SERVER_NAME="localhost").get(address).content.decode()

harvest = get("/oai?verb=ListRecords&metadataPrefix=marc21&from=" + sys.argv[1])
print(json.dumps({
    "harvested": re.findall(r"oai:han.invalid:0*(\\d+)", harvest),
    "text": harvest + get("/records/000000002/") + get("/browse/PER/") + get("/search/?q=Familie"),
    "found": "/records/000000002/" in get("/search/?q=Quastenbein"),
}))
"""


def release_that_hides(folder, *tags):
    for name in ("han", "records", "archival", "templates", "static", "fixtures"):
        shutil.copytree(ROOT / name, folder / name)
    for path in (folder / "records/format/editions/2012").glob("*.toml"):
        tables = path.read_text().split("\n[")
        for at, table in enumerate(tables):
            if table.startswith(tuple(f"{tag}]" for tag in tags)):
                head, rest = table.split("\n", 1)
                kept = [line for line in rest.split("\n") if not line.startswith("flags")]
                tables[at] = "\n".join([head, 'flags = "R hidden"', *kept])
        path.write_text("\n[".join(tables))
    return folder


def test_a_field_that_a_release_hides_leaves_the_search_and_is_harvested_again(site, tmp_path):
    secret = (
        "260 __ $c Quastenbein 1920",
        "340 __ $a Quastenbein",
        "520 __ $a Fall Quastenbein",
        "700 __ $a Quastenbein, Paul",
    )
    units = fonds(number=1), dossier(*secret, number=2, parent=1), dossier(number=3, parent=1)
    site.han("import", site.file(units))
    assert site.han("search", "Quastenbein").startswith("000000002")
    time.sleep(1)  # datestamps count in seconds
    last_harvest = time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime())

    release = release_that_hides(tmp_path / "release", "260", "340", "520", "700")
    visit = [sys.executable, "-c", VISITOR, last_harvest]
    environment = site.environment | {"DJANGO_SETTINGS_MODULE": "han.settings"}
    place = {"cwd": release, "env": environment, "capture_output": True, "text": True}
    first = subprocess.run(visit, **place)
    assert "The upgrade is complete" in first.stderr
    seen = json.loads(first.stdout)
    assert (seen["harvested"], seen["found"]) == (["2"], False)
    assert "Briefe der Familie" in seen["text"]
    assert "Quastenbein" not in seen["text"]

    command = [sys.executable, "-c", "from han.cli import main; main()"]
    staff = subprocess.run([*command, "search", "--staff", "Quastenbein"], **place)
    assert staff.stdout.startswith("000000002")
    assert "Upgrading" not in staff.stderr
    assert subprocess.run([*command, "verify"], **place).returncode == 0


@pytest.fixture
def notes(db):
    store(*(fonds(f"500 __ $a Notiz {n}", number=n) for n in range(1, 6)))
    return next(m for m in MIRRORS if isinstance(m, TableMirror) and m.model is Note)


def shouting(mirror, monkeypatch, failing_at=None):
    """The next release of this mirror, which writes capitals."""

    def derive(description, derive=mirror.derive):
        if description.number == failing_at:
            raise KeyboardInterrupt
        return [(kind, text.upper(), part) for kind, text, part in derive(description)]

    monkeypatch.setattr(mirror, "derive", derive)
    monkeypatch.setattr(mirror, "version", mirror.version + 1)


def note_texts():
    return [text[:5] for text in Note.objects.order_by("record").values_list("text", flat=True)]


def test_new_code_derives_its_mirror_again_with_progress(notes, monkeypatch, capsys):
    monkeypatch.setattr(verifying, "_BATCH", 2)
    monkeypatch.setattr(upgrades, "_REPORT_EVERY", 0)
    shouting(notes, monkeypatch)
    prepare_database()
    assert note_texts() == ["NOTIZ"] * 5
    assert "Upgrading: 4 of 5 records." in capsys.readouterr().err
    prepare_database()
    assert capsys.readouterr().err == ""


@pytest.mark.parametrize("goes_on", [True, False])
def test_an_interrupted_upgrade_is_finished_by_whichever_release_comes_next(notes, goes_on):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(verifying, "_BATCH", 2)
        shouting(notes, patch, failing_at=4)
        assert run("search", "Notiz") == 130
    assert note_texts() == ["NOTIZ"] * 2 + ["Notiz"] * 3
    with pytest.MonkeyPatch.context() as patch:
        if goes_on:
            shouting(notes, patch)
        prepare_database()
    assert note_texts() == ["NOTIZ" if goes_on else "Notiz"] * 5


def test_a_catalogue_without_digests_gets_its_summaries_and_tree_checked(db):
    store(fonds("909 __ $f hide_this", number=1), dossier(number=2, parent=1), fonds(number=3))
    Record.objects.update(hides=False, is_public=True)
    Derivation.objects.all().delete()
    prepare_database()
    assert public_numbers() == [3]
    assert run("verify") == 0


def test_only_a_new_public_form_moves_datestamps(harvester, monkeypatch):  # noqa: F811
    monkeypatch.setattr(MIRRORS[0], "version", 99)
    prepare_database()
    assert harvester.visit() == set()
    monkeypatch.setattr(PublicFormMirror, "version", 99)
    prepare_database()
    assert (harvester.visit(), harvester.visit("ead")) == ({1, 2, 3, 4, 9}, {1, 9})


def test_the_version_is_hans_own(han):
    assert han("--version").stdout == han("search", "--version").stdout == "0.2.0\n"


def test_a_record_that_an_upgrade_gives_another_parent_keeps_its_protection(db, monkeypatch):
    in_marc = described(
        "LDR 00000ntm_a2200000_c_4500",
        "245 10 $a Fall Quastenbein",
        "351 __ $c Dossier=File",
        "773 0_ $w (X)1 $w 000000001",
        "830 _0 $a Offen $w (X)2 $w 000000002",
        number=900000003,
        edition="marc21",
    )
    with monkeypatch.context() as earlier_release:
        earlier_release.setattr(facts, "_with_series_links", lambda _, links: links)
        store(fonds("909 __ $f hide_this", number=1), fonds(number=2), in_marc)
    Derivation.objects.all().delete()
    upgrades.upgrade()
    assert (children(2), public_numbers(), run("verify")) == ([900000003], [2], 0)
