import pytest

from records.access import SYSTEM
from records.authorities import heading_updates
from records.authorities.heading_updates import HeadingUpdate, update_records
from records.authorities.operations import merge, set_name
from records.authorities.terms import count_uses, uses_of
from records.cataloguing.writing import Edit, save
from records.jobs.queue import run_pending
from records.models import ChangeSet, Term
from tests.authorities.made import authority, lines, name
from tests.samples import described, manuscript
from tests.store import edit, record, store

pytestmark = pytest.mark.django_db


def renamed(held, text):
    set_name(held, held.kind, name(text)).save()
    return update_records(SYSTEM, HeadingUpdate("", [held.identifier]))


def test_a_rename_follows_the_identifier_and_never_the_spelling():
    anna = authority("$a Meier, Anna", gnd="5")
    store(
        manuscript("700 __ $a Meier, Anna $t Lieder $n 2 $0 (DE-588)5", number=1),
        manuscript("100 __ $a Meier, Anna", "650 _7 $a Komet $0 (DE-588)5", number=2),
        described("100 1_ $a Meyer, A. $1 (DE-588)5 $4 aut", number=3, edition="2017"),
    )
    change_set = renamed(anna, "$a Müller, Anna $d 1850-1920")
    assert lines(1, "700") == ["700 __ $a Müller, Anna $d 1850-1920 $t Lieder $n 2 $0 (DE-588)5"]
    assert lines(3, "100") == ["100 1_ $a Müller, Anna $d 1850-1920 $1 (DE-588)5 $4 aut"]
    assert record(2).version == 1
    assert (change_set.kind, change_set.finished) == ("authority", True)
    assert change_set.revisions.count() == 2
    assert renamed(anna, "$a Müller, Anna $d 1850-1920") is None


def test_after_a_merge_a_record_with_both_keeps_one_600():
    kept, other = authority("$a Müller, Anna"), authority("$a Meier, Anna", gnd="5")
    local = kept.identifier
    store(
        manuscript(
            "600 __ $a Meier, Anna $0 (DE-588)5",
            f"600 __ $a Müller, Anna $0 {local}",
            "901 2_ $a Meier, Anna $3 1r $0 (DE-588)5",
            f"901 2_ $a Müller, Anna $3 9v $0 {local}",
            number=1,
        )
    )
    merge(kept, [other])
    update_records(SYSTEM, HeadingUpdate("", [local]))
    assert lines(1, "600", "901") == [
        "600 __ $a Müller, Anna $0 (DE-588)5",
        "901 2_ $a Müller, Anna $3 1r $0 (DE-588)5",
        "901 2_ $a Müller, Anna $3 9v $0 (DE-588)5",
    ]
    assert [str(variant) for variant in kept.variants.all()] == ["Meier, Anna"]


def test_many_records_are_corrected_in_the_background_as_one_change_set(monkeypatch):
    monkeypatch.setattr(heading_updates, "CHUNK_SIZE", 2)
    place = authority("$a Basle", kind="place", gnd="5")
    store(*(manuscript("752 __ $d Basle $0 (DE-588)5", number=n) for n in range(1, 6)))
    job = renamed(place, "$a Basel")
    assert record(1).version == 1
    run_pending()
    job.refresh_from_db()
    assert job.state == "done"
    assert job.change_set == ChangeSet.objects.get(kind="authority", finished=True)
    assert [lines(n, "752") for n in range(1, 6)] == [["752 __ $d Basel $0 (DE-588)5"]] * 5


def test_uses_of_terms_are_counted_by_record_and_follow_each_write():
    store(
        manuscript("340 __ $a papier", "340 __ $a Papier", "901 2_ $a Keller", number=1),
        manuscript("340 __ $a Papier", "500 __ $a Pergament", number=2),
        manuscript("340 __ $a Papier", number=3),
    )
    edit(manuscript("340 __ $a Pergament", number=2))
    save(SYSTEM, Edit.deleting(record(3)))
    terms = Term.objects.select_related("vocabulary").in_bulk()
    counts = count_uses(terms.values())
    assert {(terms[pk].vocabulary.key, terms[pk].value): n for pk, n in counts.items()} == {
        ("support", "Papier"): 1,
        ("support", "Pergament"): 1,
        ("person-role", "2"): 1,
        ("level", "Dokument=Item=Pièce"): 2,
        ("repository-country", "CH"): 2,
    }
    assert [use.pk for use in uses_of("support", "PERGAMENT")] == [2]
    assert not uses_of("support", "Pap").exists()


def test_a_renamed_repertory_keeps_its_number_however_often_it_is_corrected():
    store(manuscript("690 A4 $a Walther, Initia Nr. 12", "500 __ $a Walther, Initia", number=1))
    for _ in range(2):
        update_records(
            SYSTEM,
            HeadingUpdate("", term=("repertory", "Walther, Initia", "Walther, Initia carm.")),
        )
    assert lines(1, "500", "690") == [
        "500 __ $a Walther, Initia",
        "690 A4 $a Walther, Initia carm. Nr. 12",
    ]
