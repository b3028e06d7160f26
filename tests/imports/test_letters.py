"""Real records of the 2017 edition, each in the three forms in which HAN gave it out."""

import re

import pytest
from django.db import transaction
from lxml import etree

from records.format import facts
from records.format.sorting import without_marks
from records.models import Record
from tests.crosswalks import avram
from tests.crosswalks.exporting import records_in
from tests.outside import schema, shared
from tests.store import run

FORMS = "iso2709/{}.marc", "marcxml/{}.xml", "x-server/{}.xml"
LETTERS = ["000054774", "000055275", "000059552", "000234529", "000307927"]


def names(description, relator):
    return [
        without_marks(agent.name)
        for agent in facts.agents(description)
        if relator in agent.relators
    ]


def essentials(record):
    return {
        "number": record.sys,
        "edition": record.edition,
        "title": without_marks(record.title),
        "date": (record.earliest, record.latest, record.date_text.rstrip(".")),
        "shelfmark": record.shelfmark,
        "writers": names(record.description, "aut"),
        "addressees": names(record.description, "rcp"),
    }


def words(text):
    return " ".join(re.findall(r"\w+", text))


def queries(letter):
    yield f'WTI="{words(letter["title"])}"'
    yield f"WYR={letter['date'][0] // 10_000}"
    yield f'WLB="{letter["shelfmark"]}"'
    yield from (f'WAU="{name.split(",")[0]}"' for name in letter["writers"])
    yield from (f'WAD="{name.split(",")[0]}"' for name in letter["addressees"])


@pytest.mark.parametrize("number", LETTERS)
def test_a_letter_is_the_same_found_and_exported_from_each_form(imported, number, tmp_path, capsys):
    own = etree.parse(shared(f"data/han/letters/x-server/{number}.xml"))
    internal = own.xpath("//varfield[@id='583'][@i1='0']/subfield[@label='a' or @label='i']/text()")
    seen = []
    for form in FORMS:
        with transaction.atomic():
            imported(shared(f"data/han/letters/{form.format(number)}"))
            letter = essentials(Record.objects.get())
            seen.append(letter)
            for query in queries(letter):
                run("search", query)
                assert capsys.readouterr().out.startswith(number), query
            for to, xsd in ("marcxml", "MARC21slim.xsd"), ("ead", "ead.xsd"):
                assert run("export", "--to", to, "--root", number, "-o", tmp_path / to) == 0
                document = etree.parse(tmp_path / to)
                schema(xsd).assertValid(document)
                text = document.xpath("string()")
                assert letter["shelfmark"] in text
                assert not [note for note in internal if note in text]
            assert [list(avram.faults(marc)) for marc in records_in(tmp_path / "marcxml")] == [[]]
            transaction.set_rollback(True)
    assert seen[0] == seen[1] == seen[2]
    assert (letter["number"], letter["edition"]) == (number, "2017")
    assert letter["shelfmark"] == own.xpath("string(//varfield[@id='852']/subfield[@label='p'])")
    for relator, role in ("aut", "writers"), ("rcp", "addressees"):
        assert len(letter[role]) == own.xpath(f"count(//subfield[@label='4'][.='{relator}'])")
    assert letter["writers"]


def test_the_three_forms_of_a_letter_are_one_record(imported):
    report = imported(*(shared(f"data/han/letters/{form.format(LETTERS[0])}") for form in FORMS))
    assert (report.created, report.refused) == (1, 2)
