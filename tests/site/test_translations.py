"""The interface is complete in each language. `bin/generate` brings the catalogues up to date."""

import re
import shutil
import subprocess
import sys
from datetime import date

import polib
import pytest
from django.utils import translation
from django.utils.formats import date_format

from tests.outside import ROOT, program

PLACEHOLDER = re.compile(r"%\(\w+\)[sd]|\{\w+\}|</?\w+")
each_language = pytest.mark.parametrize("language", ["de", "fr", "it"])


def catalogue(language, root=ROOT):
    return polib.pofile(root / f"han/locale/{language}/LC_MESSAGES/django.po")


def key(entry):
    return entry.msgctxt, entry.msgid, entry.msgid_plural


def wordings(entry):
    return list(entry.msgstr_plural.values()) or [entry.msgstr]


@pytest.fixture(scope="module")
def in_the_source(tmp_path_factory):
    program("xgettext")
    copy = tmp_path_factory.mktemp("source")
    for name in ("han", "records", "archival", "templates"):
        shutil.copytree(ROOT / name, copy / name, ignore=shutil.ignore_patterns("__pycache__"))
    extract = [sys.executable, "-m", "django", "makemessages", "-l", "de", "--no-obsolete"]
    subprocess.run([*extract, "--settings", "han.settings"], cwd=copy, check=True)
    return {key(entry) for entry in catalogue("de", copy)}


@each_language
def test_every_message_of_the_source_is_translated(language, in_the_source):
    assert len(in_the_source) > 1000
    assert {key(entry) for entry in catalogue(language).translated_entries()} == in_the_source


@each_language
def test_a_translation_keeps_the_placeholders(language):
    faults = [
        entry.msgid
        for entry in catalogue(language)
        if sorted(PLACEHOLDER.findall(wordings(entry)[-1]))
        != sorted(PLACEHOLDER.findall(entry.msgid_plural or entry.msgid))
    ]
    assert faults == []


@each_language
def test_the_compiled_catalogue_is_current(language):
    compiled = polib.mofile(ROOT / f"han/locale/{language}/LC_MESSAGES/django.mo")
    written = catalogue(language).translated_entries()
    assert {key(e): wordings(e) for e in compiled} == {key(e): wordings(e) for e in written}


@pytest.mark.parametrize(
    ("accepted", "chosen", "word"),
    [("de-CH,de", None, "Anmelden"), ("fr-CH", None, "Se connecter"), ("de", "it", "Accedi")],
)
def test_the_language_follows_the_browser_or_the_choice(db, client, accepted, chosen, word):
    if chosen:
        client.post("/language/", {"language": chosen})
    assert word in client.get("/", headers={"Accept-Language": accepted}).text


@each_language
def test_short_dates_are_written_as_in_switzerland(language):
    with translation.override(language):
        assert date_format(date(2026, 3, 4), "SHORT_DATE_FORMAT") == "04.03.2026"


def test_an_italian_date_has_its_month_in_lower_case():
    with translation.override("it"):
        assert date_format(date(2044, 12, 1)) == "1 dicembre 2044"
