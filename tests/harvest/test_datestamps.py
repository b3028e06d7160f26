"""A harvester is told of each change to what the public sees, and of little else."""

import random
import re
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection
from lxml import etree

from records.access import SYSTEM
from records.cataloguing.refusals import Refused
from records.cataloguing.verifying import verify_records
from records.cataloguing.writing import Edit, WriteMode, save, writing
from records.harvest.models import RecordHeader
from records.models import Record, Term
from records.search.models import Collection
from tests.harvest.asking import Harvester, commit, error, identifier, numbers, oai, texts
from tests.samples import described, dossier, fonds, manuscript, series
from tests.store import edit, record, store

HIDE = "909 __ $f hide_this"


def delete(number):
    save(SYSTEM, Edit.deleting(record(number)))


def test_nothing_comes_when_nothing_changed(harvester):
    assert harvester.visit() == set()
    assert error(harvester.reply) == ["noRecordsMatch"]


def test_an_edit_brings_the_record_and_its_finding_aid(harvester):
    edit(dossier("245 __ $a Neu", number=3, parent=2))
    assert (harvester.visit(), harvester.visit("ead")) == ({3}, {1})
    assert "Neu" in texts(harvester.reply, "unittitle")


def test_of_a_record_that_was_hidden_only_a_deleted_header_comes(harvester):
    edit(manuscript("245 __ $a Geheim", HIDE, number=9))
    assert (harvester.visit("ead"), harvester.visit()) == ({-9}, {-9})
    assert texts(harvester.reply, "metadata") == []
    assert numbers(oai("GetRecord", identifier=identifier(9), metadataPrefix="oai_dc")) == [-9]
    edit(manuscript("245 __ $a Noch geheimer", HIDE, number=9))
    assert harvester.visit() == set()


def test_a_record_that_was_never_public_leaves_no_header(harvester):
    store(series(HIDE, number=5, parent=1), dossier(number=6, parent=5))
    edit(dossier("245 __ $a Neu", number=6, parent=5))
    delete(6)
    assert (harvester.visit(), harvester.visit("ead")) == (set(), set())
    for number in (5, 6, 7):
        reply = oai("GetRecord", identifier=identifier(number), metadataPrefix="marc21")
        assert error(reply) == ["idDoesNotExist"]


def test_nor_does_one_that_was_public_only_within_a_transaction(harvester):
    with writing(SYSTEM, "import") as write:
        write.publish(write.apply([Edit(manuscript(number=5))], WriteMode.IMPORT))
        write.apply([Edit(manuscript(HIDE, number=5), 1)])
    assert (harvester.visit(), harvester.visit("ead")) == (set(), set())


def test_hiding_and_releasing_a_series_reaches_all_below_it(harvester):
    edit(series(HIDE, number=2, parent=1))
    # The fonds has lost its last public part, and with it the `a` in leader/19.
    assert (harvester.visit(), harvester.visit("ead")) == ({1, -2, -3, -4}, {1})
    edit(series(number=2, parent=1))
    assert (harvester.visit(), harvester.visit("ead")) == ({1, 2, 3, 4}, {1})


def test_a_deletion_is_kept_for_good(harvester):
    delete(4)
    assert (harvester.visit(), harvester.visit("ead")) == ({-4}, {1})
    assert -4 in numbers(oai("ListIdentifiers", metadataPrefix="marc21"))


@pytest.mark.parametrize(
    "linking",
    [
        dossier("490 __ $a Serie $w 2", "490 __ $a Chronik $w 9", number=5),
        described("245 10 $a Druck", "776 08 $t Chronik $w 9", number=5, edition="marc21"),
    ],
)
def test_hiding_a_record_brings_those_that_link_to_it(harvester, linking):
    store(linking)
    harvester.visit()
    edit(manuscript(HIDE, number=9))
    assert harvester.visit() == {5, -9}
    assert b"Chronik" not in etree.tostring(harvester.reply)


def test_a_new_isil_brings_the_records_that_quote_it(harvester, institution):
    other = "852 __ $a CH $b Fremd $d 1"
    store(manuscript(other, number=20), dossier(other, number=21, parent=2))
    harvester.visit()
    institution.isil = "CH-000001-5"
    institution.save()
    assert harvester.visit() == {1, 2, 3, 4, 9, 21}
    harvester.visit("ead")
    institution.default_location = "Keller"
    institution.save()
    assert harvester.visit("ead") == set()
    institution.address = "Gasse 1"
    institution.save()
    assert (harvester.visit(), harvester.visit("ead")) == (set(), {1, 9})


@pytest.mark.parametrize(
    ("line", "term", "column", "value"),
    [
        ("901 P_ $a Rast, Eva", "P", "relator", "col"),
        ("245 __ $a Plan $h Bildmaterial", "Bildmaterial", "content_type", "cri"),
    ],
)
def test_a_new_rda_equivalent_brings_the_records_with_that_term(
    harvester, line, term, column, value
):
    edit(manuscript(line, number=9))
    harvester.visit()
    for each in Term.objects.filter(value=term):
        setattr(each, column, value)
        each.save()
    assert harvester.visit() == {9}
    assert value in texts(harvester.reply, "subfield")


def test_listing_a_collection_makes_a_set_under_its_name_alone(harvester):
    edit(dossier("909 __ $f intern_77", number=3, parent=2))
    harvester.visit()
    listed = Collection.objects.create(slug="briefe", code="intern_77", label_de="Briefe")
    assert harvester.visit() == harvester.visit(set="collection:briefe") == {3}
    assert b"intern_77" not in etree.tostring(harvester.reply) + etree.tostring(oai("ListSets"))
    listed.delete()
    assert harvester.visit() == {3}
    assert "collection:briefe" not in texts(harvester.reply, "setSpec")


def test_a_move_changes_the_sets_and_both_finding_aids(harvester):
    store(fonds(number=10), series(number=11, parent=10), series(number=12, parent=1))
    harvester.visit(), harvester.visit("ead"), harvester.visit(set="fonds:000000001")
    edit(series(number=2, parent=10))
    assert (harvester.visit(), harvester.visit("ead")) == ({2, 3, 4}, {1, 10})
    assert harvester.visit(set="fonds:000000010") == {2, 3, 4, 10, 11}
    edit(dossier(HIDE, number=3, parent=2))
    assert harvester.visit(set="fonds:000000001") == {-3}


def test_a_fonds_that_becomes_part_of_another_loses_its_finding_aid(harvester):
    edit(manuscript(number=9, parent=3))
    assert (harvester.visit(), harvester.visit("ead")) == ({3, 9}, {1, -9})


def test_a_finding_aid_follows_the_units_above_its_fonds(harvester):
    level = "351 __ $c Abteilung=Division"
    store(fonds(level, number=30))
    edit(fonds(number=1, parent=30))
    harvester.visit("ead")
    edit(fonds(level, "245 __ $a Nachlässe", number=30))
    assert harvester.visit("ead") == {1}


def test_a_change_counts_as_new_until_it_is_dated_after_its_commit(harvester):
    edit(dossier("245 __ $a Neu", number=3, parent=2))
    later = harvester.wait()
    reply = oai("ListIdentifiers", metadataPrefix="marc21", from_=later, until=later)
    assert (numbers(reply), texts(reply, "datestamp")) == ([3], [later])


def test_a_harvest_during_a_long_transaction_skips_nothing(shared_db, monkeypatch):
    harvester = Harvester(monkeypatch)
    store(manuscript(number=1))

    def visit():
        try:
            return harvester.visit()
        finally:
            connection.close()

    with writing(SYSTEM, "batch") as write:
        write.apply([Edit(manuscript("245 __ $a Neu", number=1), 1)])
        with ThreadPoolExecutor(1) as meanwhile:
            seen = meanwhile.submit(visit).result()
        assert "Neu" not in texts(harvester.reply, "subfield")
    assert (seen, harvester.visit()) == ({1}, {1})
    assert "Neu" in texts(harvester.reply, "subfield")
    assert harvester.visit() == set()


def test_lost_headers_are_found_and_made_again(archive):
    RecordHeader.objects.filter(record=3).delete()
    assert [each.number for each in verify_records(range(10), repair=True)] == [3]
    assert verify_records(range(10)) == []


def contents(reply):
    return {
        abs(numbers(each)[0]): re.sub(
            rb"<datestamp>.*?<", b"", etree.tostring(each, with_tail=False)
        )
        for each in reply.iterfind("{*}ListRecords/{*}record")
    }


def test_a_harvesters_copy_stays_equal_to_the_catalogue_whatever_is_done(archive, monkeypatch):
    chance, harvester = random.Random(8), Harvester(monkeypatch)
    copies = {"marc21": {}, "ead": {}}
    for step in range(40):
        number = chance.randint(1, 12)
        lines = [f"490 __ $a Oben $w {chance.randint(1, 12)}" for _ in range(chance.randint(0, 2))]
        lines += [HIDE] * (chance.random() < 0.2) + [f"500 __ $a {step}"]
        stored = Record.objects.filter(number=number).first()
        make = chance.choice([fonds, series, dossier])
        change = Edit(make(*lines, number=number), stored and stored.version)
        if stored and chance.random() < 0.2:
            change = Edit.deleting(stored)
        try:
            with writing(SYSTEM, "import") as write:
                write.publish(write.apply([change], WriteMode.IMPORT, reveal=True))
        except Refused:
            continue
        commit()
        for prefix, copy in copies.items():
            harvester.visit(prefix)
            copy |= contents(harvester.reply)
            assert copy == contents(oai("ListRecords", metadataPrefix=prefix)), (step, prefix)
    assert verify_records(range(13)) == []
