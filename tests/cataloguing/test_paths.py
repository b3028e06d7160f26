"""490 $a repeats the titles above, and goes stale. The public gets the present titles."""

from uuid import uuid4

import pytest

from records.access import SYSTEM, as_public, viewer_of
from records.cataloguing.undoing import undo
from records.cataloguing.writing import Edit, save, writing
from records.history.restoring import restore
from records.models import ChangeSet, Record
from tests.samples import dossier, fonds, manuscript, series
from tests.store import edit, public_numbers, record, store

TOP, SECRET, FILE, LETTER, OTHER = 1, 2, 3, 4, 5
FONDS = "Nachlass Anna Muster"
OLD_PATH = f"{FONDS} ; Affäre ; Arcanum ; Briefe der Familie"
NEW_PATH = f"{FONDS} ; Briefe der Familie"


@pytest.fixture(autouse=True)
def archive(institution):
    store(
        fonds(number=TOP),
        series("245 __ $a Affäre ; Arcanum", "909 __ $f hide_this", number=SECRET, parent=TOP),
        dossier(f"490 __ $a {FONDS} ; Affäre ; Arcanum $w {SECRET}", number=FILE),
        manuscript(f"490 __ $a {OLD_PATH} $w {FILE}", number=LETTER),
    )


def take_out_and_publish(viewer=SYSTEM):
    """As in the editor, which writes one record at a time."""
    moved = dossier(f"490 __ $a {FONDS} $w {TOP}", number=FILE)
    edit(moved, viewer)
    assert FILE not in public_numbers()
    edit(moved, viewer)


def public_paths(number):
    assert record(number).is_public
    return [field.get("a") for field in as_public(record(number).description).all("490")]


def restored(number, version, reveal=False):
    seen = record(number).version
    restore(SYSTEM, number, version, seen=seen, token=uuid4(), reveal=reveal, with_below=False)


def test_records_below_a_published_unit_do_not_name_the_hidden_unit_that_it_left(client):
    take_out_and_publish()
    assert public_paths(LETTER) == [NEW_PATH]
    assert "Arcanum" not in client.get(f"/records/{LETTER:09}/?view=tagged").text


def test_a_path_that_was_left_as_it_was_when_the_number_was_retyped_is_not_shown():
    moved = dossier(f"490 __ $a {FONDS} ; Affäre ; Arcanum $w {TOP}", number=FILE)
    edit(moved)
    saved = edit(moved)
    assert public_paths(FILE) == [FONDS]
    assert saved.version == record(FILE).version


def test_a_virtual_link_of_another_institution_does_not_name_it_either(cataloguer):
    lines = f"490 __ $a Unser Weg $w {TOP}", f"490 __ $a {OLD_PATH} $w {FILE}"
    store(manuscript(*lines, "852 __ $a CH $b Anderes Archiv $d X 1", number=OTHER))
    take_out_and_publish(viewer_of(cataloguer))
    assert public_paths(OTHER) == [FONDS, NEW_PATH]


def test_an_earlier_version_does_not_bring_the_hidden_title_back():
    take_out_and_publish()
    restored(LETTER, 1)
    assert public_paths(LETTER) == [NEW_PATH]


def test_a_record_that_was_hidden_when_it_was_deleted_comes_back_hidden():
    save(SYSTEM, Edit.deleting(record(LETTER)))
    take_out_and_publish()
    restored(LETTER, 1)
    assert record(LETTER).state == Record.State.LIVE
    assert not record(LETTER).is_public


def test_a_deleted_record_that_is_published_on_request_does_not_name_it():
    save(SYSTEM, Edit.deleting(record(LETTER)))
    take_out_and_publish()
    restored(LETTER, 1, reveal=True)
    assert public_paths(LETTER) == [NEW_PATH]


def test_the_stored_paths_stay_as_they_are_through_publishing_and_its_undo():
    take_out_and_publish()
    assert record(LETTER).version == 1
    assert undo(SYSTEM, ChangeSet.objects.latest("pk")).left == {}
    assert public_numbers() == [TOP]
    assert record(LETTER).description.first("490").get("a") == OLD_PATH


def test_publishing_the_hidden_unit_itself_shows_its_title_and_rewrites_nothing():
    edit(series("245 __ $a Affäre ; Arcanum", number=SECRET, parent=TOP))
    assert public_paths(LETTER) == [OLD_PATH]
    assert record(LETTER).version == record(FILE).version == 1


def test_a_public_record_that_was_deleted_with_its_parent_comes_back_public():
    take_out_and_publish()
    with writing(SYSTEM, "delete") as write:
        write.apply([Edit.deleting(record(number)) for number in (FILE, LETTER)])
    for number in (FILE, LETTER):
        restored(number, record(number).version - 1)
    assert public_numbers() == [TOP, FILE, LETTER]
