"""The D-A-CH rules, held against the files that `han export` writes from a catalogue."""

import re

import pytest
from lxml import etree

from han.demo import load_demo
from records.format.description import Description, Field
from records.models import Institution
from tests.crosswalks.dach_checker import faults
from tests.every_field import every_field
from tests.outside import IS_LONG, corpus, shared
from tests.store import import_files, public_numbers, run, store

pytestmark = pytest.mark.django_db


def as_written(path):
    """Not with our reader, which would mend some faults."""
    for _, record in etree.iterparse(path, tag="{*}record"):
        fields = [
            Field(
                each.get("tag"),
                each.get("ind1") + each.get("ind2"),
                tuple((subfield.get("code"), subfield.text) for subfield in each),
            )
            if len(each)
            else Field.control(each.get("tag", "LDR"), each.text)
            for each in record
        ]
        yield Description(fields, edition="marc21")
        record.clear()


def checked_export(folder, *options):
    """The number of records. None has a fault, or links to one that the file lacks."""
    for place, institution in enumerate(Institution.objects.all()):
        Institution.objects.filter(pk=institution.pk).update(isil=f"CH-{place:06}-1")
    assert run("export", "--to", "marcxml", "-o", folder / "export.xml", *options) == 0
    found, numbers, targets = set(), set(), set()
    for record in as_written(folder / "export.xml"):
        found.update((record.control("001"), *fault) for fault in faults(record))
        numbers.add(f"({record.control('003')}){record.control('001')}")
        targets.update(w for tag in ("773", "830") for f in record.all(tag) for w in f.all("w"))
    assert (found, targets - numbers) == (set(), set())
    return len(numbers)


def test_the_demo(tmp_path):
    load_demo()
    assert 30 < checked_export(tmp_path) < checked_export(tmp_path, "--staff")


@pytest.mark.slow
def test_the_corpus_conforms_and_loses_nothing(tmp_path, capsys):
    size = 38_000 if IS_LONG else 3_800
    import_files(corpus(size))
    assert checked_export(tmp_path) == len(public_numbers()) > size * 0.9
    assert re.findall(r"(?m)^\d{9}: .*", capsys.readouterr().err) == []


@pytest.mark.parametrize("form", ["x-server", "marcxml", "iso2709"])
def test_the_bernoulli_letters(form, tmp_path):
    import_files(*sorted(shared(f"data/han/letters/{form}").iterdir()))
    assert checked_export(tmp_path) == checked_export(tmp_path, "--staff") == 5


@pytest.mark.parametrize("edition", ["2012", "2017"])
def test_a_record_with_every_field(edition, tmp_path):
    store(every_field(edition).with_number(7))
    assert checked_export(tmp_path, "--staff") == 1
