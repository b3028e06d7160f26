from uuid import uuid4

import pytest

from records.access import PUBLIC, SYSTEM, viewer_of
from records.cataloguing.refusals import AlreadyDone, Conflict, Forbidden, HasChildren, Invalid
from records.cataloguing.review import review
from records.cataloguing.writing import Edit, save, writing
from records.models import ChangeSet, Institution, Record
from tests.samples import dossier, fonds, manuscript, series
from tests.store import edit, record, store

pytestmark = pytest.mark.django_db

ELSEWHERE = "852 __ $a CH $b Anderes Archiv $c Magazin $d B 1"


def refused_rules(description, viewer=SYSTEM):
    with pytest.raises(Invalid) as refusal:
        edit(description, viewer) if description.number else save(viewer, Edit(description))
    return [finding.rule for finding in refusal.value.errors[0]]


def test_new_records_are_numbered_from_900000001():
    store(fonds(number=5))
    assert [save(SYSTEM, Edit(fonds())).sys for _ in range(2)] == ["900000001", "900000002"]


def test_the_number_of_a_deleted_record_is_not_used_again():
    save(SYSTEM, Edit.deleting(save(SYSTEM, Edit(fonds()))))
    assert save(SYSTEM, Edit(fonds())).number == 900000002


def test_each_save_appends_a_cat_and_keeps_the_fields_before_it(cataloguer):
    first = save(viewer_of(cataloguer), Edit(fonds()))
    before = first.description
    second = edit(fonds("245 __ $a Neuer Titel", number=first.number))
    assert [cat.get("a").lower() for cat in second.description.all("CAT")] == ["carla", "system"]
    assert [r.before for r in second.revisions.order_by("version")] == [None, before]


def test_a_save_that_changes_nothing_makes_no_version():
    saved = save(SYSTEM, Edit(fonds()))
    assert edit(saved.description).version == 1
    assert ChangeSet.objects.count() == 1


def test_saving_runs_the_906_routine():
    saved = save(SYSTEM, Edit(manuscript("907 __ $e SR CD")))
    assert saved.description.control("007")[:2] == "sd"


def test_an_edit_of_an_older_version_is_a_conflict():
    store(fonds(number=1))
    edit(fonds("245 __ $a Erste", number=1))
    with pytest.raises(Conflict):
        save(SYSTEM, Edit(fonds("245 __ $a Zweite", number=1), version=1))
    assert record(1).title == "Erste"


def test_a_form_that_is_sent_again_makes_one_record():
    token = uuid4()
    saved = save(SYSTEM, Edit(fonds()), token=token)
    with pytest.raises(AlreadyDone) as again:
        save(SYSTEM, Edit(fonds()), token=token)
    assert again.value.numbers == [saved.number]
    assert Record.objects.count() == 1


def test_one_faulty_edit_leaves_the_others_unwritten():
    with pytest.raises(Invalid) as refusal, writing(SYSTEM, "batch") as write:
        write.apply([Edit(fonds()), Edit(manuscript("340 __ $a Tonband"))])
    assert list(refusal.value.errors) == [1]
    assert not Record.objects.exists()
    assert not Institution.objects.exists()


def test_an_old_error_does_not_block_an_unrelated_edit():
    store(manuscript("340 __ $a Tonband", number=1, parent=77))
    changed = manuscript("340 __ $a Tonband", "245 __ $a Neu", number=1, parent=77)
    assert edit(changed).title == "Neu"


def test_one_wrong_term_for_another_is_a_new_error():
    store(manuscript("340 __ $a Tonband", number=1))
    assert len(refused_rules(manuscript("340 __ $a Schiefer", number=1))) == 1


def test_links_are_checked_against_the_catalogue():
    store(fonds(number=1), series(number=2, parent=1), dossier(number=3, parent=2))
    assert refused_rules(dossier(parent=9)) == ["link-missing"]
    assert refused_rules(series(parent=3)) == ["level-order"]
    assert refused_rules(fonds(number=1, parent=3)) == ["link-cycle"]
    assert refused_rules(manuscript(number=2, parent=1)) == ["level-order"]


def test_a_hidden_parent_of_another_institution_is_one_that_does_not_exist(cataloguer, stranger):
    store(fonds(ELSEWHERE, "909 __ $f hide_this", number=1))
    assert refused_rules(series(parent=1), viewer_of(cataloguer)) == ["link-missing"]


def test_a_shelfmark_in_use_earns_a_warning():
    store(manuscript(number=1))
    assert [f.rule for f in review(SYSTEM, manuscript())] == ["shelfmark-in-use"]
    assert review(SYSTEM, manuscript(number=1)) == []


def test_a_unit_may_have_the_shelfmark_of_the_unit_above_it():
    mark = "852 __ $a CH $b Testarchiv $c Magazin $d NL 7"
    top = fonds(mark, number=1)
    store(top, series(mark, number=2, parent=1))
    sibling, stranger = series(mark, parent=1), fonds(mark)
    warned = [
        "shelfmark-in-use" in [finding.rule for finding in review(SYSTEM, each)]
        for each in (top, sibling, stranger)
    ]
    assert warned == [False, False, True]


def test_only_its_own_institution_changes_a_record(cataloguer, stranger):
    store(fonds(number=1))
    for viewer, description in (
        (PUBLIC, fonds("245 __ $a Neu", number=1)),
        (viewer_of(stranger), fonds(ELSEWHERE, number=1)),
        (viewer_of(cataloguer), fonds(ELSEWHERE, number=1)),
    ):
        with pytest.raises(Forbidden):
            edit(description, viewer)
    assert edit(fonds("245 __ $a Neu", number=1), viewer_of(cataloguer)).version == 2


def test_an_unknown_archive_name_belongs_to_the_parents_institution(cataloguer, institution):
    store(fonds(number=1))
    misspelt = "852 __ $a CH $b Testarkiv $c Magazin $d NL 1 : 1"
    saved = save(viewer_of(cataloguer), Edit(series(misspelt, parent=1)))
    assert saved.institution == institution
    with pytest.raises(Forbidden):
        save(viewer_of(cataloguer), Edit(fonds(misspelt)))


def test_a_record_with_children_is_deleted_only_with_them():
    store(fonds(number=1), series(number=2, parent=1))
    with pytest.raises(HasChildren):
        save(SYSTEM, Edit.deleting(record(1)))
    with writing(SYSTEM, "delete") as write:
        write.apply([Edit.deleting(record(1)), Edit.deleting(record(2))])
    assert not SYSTEM.records().exists()
    assert not PUBLIC.records().exists()


def test_the_mirrors_follow_the_fields():
    store(
        manuscript(
            "340 __ $a Pergament",
            "355 0_ $a Schutzfrist $h 2025.06",
            "500 CA $a Kalb $3 Bl. 1-8",
            "852 __ $a CH $b Testarchiv $c Tresor $d Cod 1 $e Benutzung eingeschränkt",
            "852 E_ $a CH $b Testarchiv $c Tresor $d Alt 7",
            "901 9_ $a Muster, Anna $d 1900-1980",
            number=1,
        )
    )
    stored = record(1)
    assert list(stored.notes.values_list("kind", "text", "part")) == [("CA", "Kalb", "Bl. 1-8")]
    assert [(s.kind, s.text) for s in stored.shelfmarks.all()] == [
        ("active", "Cod 1"),
        ("former", "Alt 7"),
    ]
    assert str(stored.embargoes.get().ends) == "2025-06-30"
    assert stored.special_entries.get(relator="rcp").name == "Muster, Anna, 1900-1980"
    edit(manuscript(number=1))
    assert (stored.notes.count(), stored.embargoes.count(), stored.shelfmarks.count()) == (0, 0, 1)


def test_a_nul_becomes_its_visible_symbol():
    store(fonds("245 __ $a A\0B \\u0000", number=1))
    assert record(1).title == record(1).description.get("245", "a") == "A␀B \\u0000"
