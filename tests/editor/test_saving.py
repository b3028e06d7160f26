import re

import pytest
from lxml import etree

from records.access import SYSTEM
from records.cataloguing.writing import Edit, save
from records.editor.models import Draft
from records.models import Record
from tests.editor.pages import Editing, lines
from tests.samples import dossier, fonds, manuscript, series
from tests.store import children, edit, public_numbers, record, run, store


def test_a_wrong_term_stops_the_save_at_its_subfield_and_keeps_the_typing(opened):
    (number,) = store(manuscript("340 __ $a Papier"))
    again = opened(number).type("245", "a", "Neuer Titel").type("340", "a", "Tonband").refused()
    assert 'data-subfield="0"' in again.report["findings"][str(again.row("340"))]
    assert record(number).version == 1
    again.type("340", "a", "pergament").save()
    assert lines(number, "245", "340") == ["245 __ $a Neuer Titel", "340 __ $a Pergament"]


def test_an_old_error_is_shown_but_does_not_stop_an_unrelated_edit(opened):
    (number,) = store(manuscript("340 __ $a Tonband"))
    editing = opened(number)
    assert "does not keep you from saving" in editing.words
    editing.type("245", "a", "Neuer Titel").save()
    assert record(number).title == "Neuer Titel"


def test_a_line_that_is_no_field_stops_the_save_and_the_switch(opened):
    (number,) = store(manuscript())
    editing = opened(number).retype(lambda text: "52 $a Inhalt\n" + text)
    assert "html" not in editing.ask("redraw", show="form")
    again = editing.refused()
    assert dict(again.controls)["text"].startswith("52 $a Inhalt")
    assert list(again.report["findings"]) == ["1"]


def test_a_typed_cat_is_not_stored_and_the_cataloguer_is_told(opened):
    (number,) = store(manuscript())
    editing = opened(number).retype(lambda text: text + "\nCAT __ $a FALSCH")
    assert "will not be saved" in editing.ask("check")["summary"]
    editing.save()
    assert [field.get("a") for field in record(number).description.all("CAT")] == ["carla"]


def test_submitting_one_new_record_form_three_times_makes_one_record(begun):
    editing = (
        begun("Fonds").type("245", "a", "Nachlass").type("852", "c", "M").type("852", "d", "1")
    )
    assert len({editing.save() for _ in range(3)}) == 1
    assert Record.objects.get().version == 1


def test_typing_after_a_lost_answer_goes_into_the_same_record(begun):
    editing = (
        begun("Fonds").type("245", "a", "Nachlass").type("852", "c", "M").type("852", "d", "1")
    )
    number = editing.save()
    again = editing.type("520", "a", "Nachgetragen").refused()
    assert "saved before" in again.words
    assert again.save() == number
    assert lines(number, "520") == ["520 __ $a Nachgetragen"]
    assert Record.objects.count() == 1


def test_submitting_an_edit_again_makes_no_further_version(opened):
    (number,) = store(manuscript("340 __ $a Papier"))
    editing = opened(number).type("340", "a", "pergament")
    editing.save()
    editing.save()
    assert record(number).version == 2


def test_paragraphs_from_word_stay_one_note_and_exports_stay_valid(opened, tmp_path):
    (number,) = store(manuscript("520 __ $a x"))
    pasted = "Erster\tAbsatz mit $a darin.\vZeile\r\n245 __ $a Zweiter Absatz"
    opened(number).type("520", "a", pasted).redraw(show="text").redraw(show="form").save()
    description = record(number).description
    assert [f.subfields for f in description.all("520")] == [
        (("a", "Erster Absatz mit $a darin.\nZeile\n245 __ $a Zweiter Absatz"),)
    ]
    assert len(description.all("245")) == 1
    assert run("export", "--to", "marcxml", "-o", tmp_path / "out.xml") == 0
    assert "Zweiter Absatz" in "".join(etree.parse(tmp_path / "out.xml").getroot().itertext())


def test_changes_to_different_fields_are_both_kept(opened):
    (number,) = store(manuscript("500 __ $a Eins", "500 __ $a Zwei"))
    first, second = opened(number), opened(number)
    first.type("500", "a", "Eins geändert").save()
    second.type("500", "a", "Zwei geändert", nth=1).save()
    assert lines(number, "500") == ["500 __ $a Eins geändert", "500 __ $a Zwei geändert"]


@pytest.mark.parametrize(
    ("choice", "expected"),
    [("mine", ["Meine"]), ("theirs", ["Ihre"]), ("both", ["Ihre", "Meine"])],
)
def test_the_second_to_save_sees_both_versions_and_loses_no_typing(opened, choice, expected):
    (number,) = store(manuscript("520 __ $a Alt"))
    first, second = opened(number), opened(number)
    first.type("520", "a", "Ihre").save()
    both = second.type("520", "a", "Meine").type("245", "a", "Mein Titel").refused()
    assert re.search("Your version 520 __ .* Meine The saved version 520 __ .* Ihre", both.words)
    assert "Meine" in Draft.objects.get().text
    assert both.submit().status_code == 409  # nothing was chosen
    both.save(**{"choice-0": choice})
    assert [f.get("a") for f in record(number).description.all("520")] == expected
    assert record(number).title == "Mein Titel"
    assert not Draft.objects.exists()


def test_a_third_save_during_the_choice_is_kept_too(opened):
    (number,) = store(manuscript("520 __ $a Alt"))
    first, second = opened(number), opened(number)
    first.type("520", "a", "Ihre").save()
    both = second.type("520", "a", "Meine").refused()
    opened(number).type("245", "a", "Dritter Titel").save()
    both.refused(review="1", **{"choice-0": "mine"}).save()
    assert lines(number, "245", "520") == ["245 __ $a Dritter Titel", "520 __ $a Meine"]


def test_a_record_moved_in_another_tab_stays_where_it_was_moved(opened):
    store(fonds(number=1), series(number=2, parent=1), series(number=3, parent=1))
    store(dossier(number=4, parent=2))
    editing = opened(4).type("245", "a", "Neuer Titel")
    edit(dossier(number=4, parent=3))
    editing.save()
    assert (children(2), children(3)) == ([], [4])
    assert record(4).title == "Neuer Titel"


def test_a_record_taken_out_of_a_hidden_unit_stays_hidden_and_the_user_is_told(opened, carla):
    store(fonds(number=1), series("909 __ $f hide_this", number=2, parent=1))
    store(dossier(number=3, parent=2))
    editing = opened(3)
    assert editing.report["concealed"]
    editing.redraw(row=editing.row("490"), parent=1).save()
    assert public_numbers() == [1]
    assert "1 unit stays hidden" in carla.get("/drafts/").text


def test_typing_for_a_record_that_was_deleted_meanwhile_can_become_a_new_one(opened):
    (number,) = store(manuscript())
    editing = opened(number).type("245", "a", "Viel Arbeit")
    save(SYSTEM, Edit.deleting(record(number)))
    editing.ask("draft")
    again = editing.refused()
    assert "has been deleted" in again.words
    assert record(again.save()).title == "Viel Arbeit"


def test_a_record_cannot_be_given_to_another_institution(opened, stranger):
    (number,) = store(manuscript())
    again = opened(number).type("852", "b", "Anderes Archiv").refused()
    assert "would not belong to your institution" in again.words


def test_a_draft_is_offered_continued_and_gone_after_saving(opened, carla):
    (number,) = store(manuscript("520 __ $a Alt"))
    url = opened(number).type("520", "a", "Entwurf\nmit Absatz").ask("draft")["url"]
    edit(manuscript("245 __ $a Inzwischen", "520 __ $a Alt", number=number))
    assert opened(number).html.xpath(f"//a[@href='{url}']")
    assert url in carla.get("/drafts/").text
    Editing(carla, url).save()
    assert lines(number, "245", "520") == [
        "245 __ $a Inzwischen",
        "520 __ $a Entwurf{U+000A}mit Absatz",
    ]
    assert not Draft.objects.exists()


def test_a_draft_keeps_lines_that_cannot_be_read(opened, carla):
    (number,) = store(manuscript())
    url = opened(number).retype(lambda text: "halb getippt\n" + text).ask("draft")["url"]
    assert dict(Editing(carla, url).controls)["text"].startswith("halb getippt")


def test_typing_that_is_taken_back_leaves_no_draft(opened):
    (number,) = store(manuscript("520 __ $a Alt"))
    editing = opened(number)
    editing.type("520", "a", "Neu").ask("draft")
    assert editing.type("520", "a", "Alt").ask("draft")["url"] == ""
    assert not Draft.objects.exists()


def test_typing_that_is_handed_in_late_does_not_replace_a_newer_draft(opened):
    (number,) = store(manuscript("520 __ $a Alt"))
    editing = opened(number)
    editing.type("520", "a", "Heute").ask("draft")
    editing.type("520", "a", "Gestern").ask("draft", typed_at="2020-01-01T10:00:00.000Z")
    assert "Heute" in Draft.objects.get().text


def test_nobody_else_sees_changes_or_discards_a_draft(opened, client_of, administrator):
    (number,) = store(manuscript())
    editing = opened(number).type("245", "a", "Privat")
    url = editing.ask("draft")["url"]
    editing.client = other = client_of(administrator)
    assert "Privat" not in other.get(url, follow=True).text
    other.post(f"{url}discard/")
    editing.type("245", "a", "Fremd").ask("draft")
    assert Draft.objects.get().title == "Privat"
