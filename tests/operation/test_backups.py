"""Backups are whole, restore on either database, and are refused when damaged."""

import gzip
import json
import re
import shutil
import sqlite3
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection

from han import backups
from records.cataloguing.refusals import Refused
from records.models import Record
from tests.outside import ROOT
from tests.samples import fonds
from tests.store import run, store

DEMO = sorted((ROOT / "fixtures/demo").glob("*.txt"))


def tables(path):
    """A backup's rows, without its header, which has the time."""
    # Parsed, because PostgreSQL keeps the keys of a JSON object in an order of its own.
    return [json.loads(line) for line in gzip.decompress(path.read_bytes()).splitlines()[1:]]


def test_a_catalogue_goes_to_postgresql_and_back_whole(han, tmp_path, empty_postgresql):
    han("import", *DEMO)
    han("release", "--on", "2030-01-01")
    han("adduser", "eva", "--institution", "Stadtbibliothek Musterau", input="Tinte und Feder 7\n")
    places = [{}, {"DATABASE_URL": empty_postgresql}, {"HAN_DATA_DIR": str(tmp_path / "again")}]
    answers = []
    for step, place in enumerate(places):
        if step:
            assert han("restore", f"{step - 1}.han", **place).returncode == 0
        assert han("backup", f"{step}.han", **place).returncode == 0
        export = han("export", "--to", "aleph", "--staff", **place).stdout
        hits = han("search", "brief* OR kaufpreis", "--staff", **place).stdout
        answers.append((export, hits, tables(tmp_path / f"{step}.han")))
    assert all(answers[0])
    assert answers[0] == answers[1] == answers[2]
    # New rows must not collide with the restored ones.
    assert han("import", "--replace", DEMO[0], **places[1]).returncode == 0


@pytest.mark.parametrize(
    "damage",
    [
        lambda whole: whole[:-30],
        lambda whole: whole[:2000] + bytes([whole[2000] ^ 1]) + whole[2001:],
        lambda whole: gzip.compress(gzip.decompress(whole)[:-13]),
        lambda whole: gzip.compress(gzip.decompress(whole).replace(b"0001_initial", b"0999_later")),
        lambda whole: b"FMT BK",
    ],
)
def test_a_damaged_or_foreign_backup_is_refused(damage, shared_db, tmp_path):
    (tmp_path / "backup").write_bytes(damage(b"".join(backups.backup())))
    with pytest.raises(Refused, match=r"damaged|later release"):
        backups.restore(tmp_path / "backup")


def test_a_catalogue_that_is_not_empty_is_left_alone(shared_db, tmp_path):
    (tmp_path / "backup").write_bytes(b"".join(backups.backup()))
    store(fonds(number=1))
    with pytest.raises(Refused, match="not empty"):
        backups.restore(tmp_path / "backup")
    assert Record.objects.count() == 1


def test_a_backup_is_of_one_moment_and_holds_up_no_writer(shared_db):
    def write():
        store(fonds("245 __ $a Später", number=2))
        connection.close()

    store(fonds("245 __ $a Früher", number=1))
    parts = backups.backup()
    begun = next(parts)
    with ThreadPoolExecutor(1) as writer:
        writer.submit(write).result()
    text = gzip.decompress(begun + b"".join(parts)).decode()
    assert ("Früher" in text, "Später" in text, Record.objects.count()) == (True, False, 2)


def test_an_earlier_release_is_copied_before_its_upgrade_and_its_backup_restores(han, tmp_path):
    han("import", *DEMO)
    han("backup", "now.han")
    # As if the last change to the word index had come with this release.
    earlier = gzip.decompress((tmp_path / "now.han").read_bytes())
    earlier = re.sub(rb'\["search","(?!000[123])\w+"\],', b"", earlier)
    (tmp_path / "earlier.han").write_bytes(gzip.compress(earlier))
    hits = han("search", "sternegger").stdout

    han("migrate", "search", "0003")
    for copy in (tmp_path / "data").glob("before-upgrade-*"):
        copy.unlink()
    assert "copied to" in han("browse", "TIT").stderr
    (copy,) = (tmp_path / "data").glob("before-upgrade-*.sqlite3")
    assert sqlite3.connect(copy).execute("SELECT count(*) FROM records_record").fetchone() == (55,)

    shutil.rmtree(tmp_path / "data")
    han("migrate")
    assert han("restore", "earlier.han").returncode == 0
    assert han("search", "sternegger").stdout == hits != ""


def test_the_migrations_describe_the_models(db):
    assert run("makemigrations", "--check", "--dry-run") == 0
