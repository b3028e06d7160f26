from collections import Counter
from unittest.mock import patch

import pytest

from records.access import SYSTEM
from records.batches.models import OwnBreaches
from records.batches.quality import checking
from records.batches.quality.essentials import missing_essentials
from records.cataloguing.review import review
from records.jobs.queue import run_pending
from records.models import Record, Term
from tests.batches.pages import BASEL, applied, title, words
from tests.samples import dossier, fonds, manuscript, series
from tests.store import edit, record, run, store

OLD_CODE = "909 __ $a c"


def counted(client, **filters):
    rules = client.get("/quality/", filters).context["rules"]
    return {each.rule: each.records for each in rules}


@pytest.fixture
def faults(carla):
    store(
        dossier("245 __ $a Alt aus Basle", OLD_CODE, number=6, parent=2),
        dossier(OLD_CODE, number=7, parent=5, without=["245"]),
        dossier(number=8, parent=77),
        dossier("245 __ $a Intimum", OLD_CODE, number=10, parent=9, without=["852"]),
    )


def test_the_counts_are_those_of_the_editors_findings(faults, client_of, administrator):
    expected = Counter(
        rule
        for each in Record.objects.all()
        for rule in {
            f.rule
            for f in (*review(SYSTEM, each.description), *missing_essentials(each.description))
        }
    )
    del expected["shelfmark-in-use"]
    assert expected["909-abolished"] == 3
    assert counted(client_of(administrator)) == expected


def test_the_counts_narrow_by_institution_and_fonds(faults, client_of, administrator):
    ada = client_of(administrator)
    assert counted(ada, institution=record(9).institution_id)["909-abolished"] == 1
    assert counted(ada, institution=record(1).institution_id)["909-abolished"] == 2
    assert counted(ada, fonds="000000005")["909-abolished"] == 1
    page = ada.get("/quality/", {"rule": "909-abolished"}).context
    assert {unit.number: tally.found for unit, tally in page["fonds"]} == {1: 1, 5: 1, 9: 1}


def test_a_rule_leads_to_its_records_and_on_to_a_batch(faults, carla):
    page = carla.get("/quality/", {"rule": "909-abolished"})
    assert [each.number for each, _ in page.context["records"]] == [6, 7]
    assert "/batches/new/?rule=909-abolished&amp;source=findings" in page.text
    applied(carla, BASEL, source="findings", carried="rule=909-abolished&source=findings")
    assert (title(6), title(3)) == ("Alt aus Basel", "Briefe aus Basle")


@pytest.mark.parametrize("filters", [{}, {"fonds": 9}, {"rule": "909-abolished"}, {"rule": "%\0"}])
def test_another_institutions_records_are_neither_counted_nor_named(faults, carla, filters):
    page = carla.get("/quality/", filters)
    assert "Intimum" not in page.text
    assert "Anderes Archiv" not in words(page)
    assert counted(carla)["909-abolished"] == 2


def test_the_counts_follow_edits_and_the_arrival_of_a_missing_parent(faults, carla):
    assert counted(carla)["link-missing"] == 1
    edit(dossier(number=6, parent=2))
    store(fonds(number=77))
    counts = counted(carla)
    assert (counts["909-abolished"], counts.get("link-missing")) == (1, None)


def test_a_new_title_is_noticed_in_the_paths_below(carla):
    store(
        fonds("245 __ $a Oben", number=20),
        series("245 __ $a Mitte", "490 __ $a Oben $w 20", number=21),
        dossier("490 __ $a Oben ; Mitte $w 21", number=22),
    )
    assert "490-path-incomplete" not in counted(carla, fonds=20)
    edit(fonds("245 __ $a Anders", number=20))
    assert counted(carla, fonds=20)["490-path-incomplete"] >= 1


def test_a_changed_vocabulary_has_all_records_checked_in_the_background(carla):
    store(manuscript("655 _7 $a Autograph", number=6))
    before = counted(carla)
    Term.objects.filter(value="Autograph").delete()
    with patch.object(checking, "FOREGROUND_LIMIT", 1):
        assert "Still counting" in words(carla.get("/quality/"))
        run_pending()
    assert sum(counted(carla).values()) == sum(before.values()) + 1
    assert "Still counting" not in words(carla.get("/quality/"))


def test_verify_mends_damaged_counts(faults, carla):
    before = counted(carla)
    OwnBreaches.objects.all().delete()
    assert run("verify") == 1
    run("verify", "--repair")
    assert counted(carla) == before


def test_a_fonds_must_have_the_essential_elements_of_isad(carla):
    whole = "260 __ $c 1900-1950", "593 __ $a 1900-1950", "300 __ $a 2 m", "902 P_ $a Verein"
    store(fonds(*whole, number=20), fonds("901 9_ $a Muster", number=21))
    assert not [rule for rule in counted(carla, fonds=20) if rule.startswith("isad")]
    assert counted(carla, fonds=21) == {"isad-dates": 1, "isad-extent": 1, "isad-creator": 1}
    listed = carla.get("/quality/", {"rule": "isad-extent", "fonds": 21})
    assert "300 Enter the extent of the fonds in 300" in words(listed)


def test_the_page_does_not_say_that_all_is_well_while_it_is_counting(carla):
    store(fonds(number=20))
    with patch.object(checking, "FOREGROUND_LIMIT", 0):
        text = words(carla.get("/quality/", {"fonds": 20}))
    assert "Still counting" in text
    assert "break no rule" not in text
    assert "… Without findings" in text
