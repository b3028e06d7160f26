import pytest

from records.authorities import heading_updates
from records.cataloguing.refusals import Invalid
from records.editor.models import RecordTemplate
from records.jobs.queue import run_pending
from records.models import ChangeSet, Term, Vocabulary
from records.search.models import Collection
from tests.authorities.made import lines
from tests.samples import manuscript
from tests.store import edit, record, store


def term(value, vocabulary="genre"):
    return Term.objects.get(vocabulary__key=vocabulary, value=value)


@pytest.fixture
def sermons(db):
    return store(*(manuscript("655 _7 $a Predigt", number=number) for number in (1, 2)))


def test_a_new_term_is_accepted_and_offered_at_once(ada, sermons):
    with pytest.raises(Invalid):
        edit(manuscript("655 _7 $a Brevier", number=1))
    genre = Vocabulary.objects.get(key="genre")
    ada.add(Term, vocabulary=genre.pk, value=" Brevier ", label_fr="Bréviaire")
    edit(manuscript("655 _7 $a Brevier", number=1))
    offers = ada.client.get("/editor/format/", headers={"accept-language": "fr"}).json()
    offered = offers["vocabularies"]["genre"]["terms"][-1]
    assert offered == {"name": "Brevier", "note": "Bréviaire", "shown": "Bréviaire"}


def test_the_list_counts_the_records_of_each_term(ada, sermons):
    counts = ada.column(
        Term, "record_count", f"vocabulary__id__exact={term('Predigt').vocabulary_id}"
    )
    assert (counts["Predigt"], counts["Rezepte"]) == ("2", "0")


def test_a_term_in_use_cannot_be_deleted_alone_or_among_others(ada, sermons):
    assert "“Predigt” is used by 2 records. Retire it" in ada.delete(term("Predigt"))
    both = [term("Predigt"), term("Rezepte")]
    assert "is used by 2 records" in ada.act("delete_selected", both, post="yes")
    ada.delete(term("Rezepte"))
    left = Term.objects.filter(vocabulary__key="genre", value__in=["Predigt", "Rezepte"])
    assert [each.value for each in left] == ["Predigt"]


def test_renaming_corrects_the_records_as_one_change_set(ada, sermons):
    assert "2 records were corrected." in ada.change(term("Predigt"), value="Sermon")
    assert lines(1, "655") == lines(2, "655") == ["655 _7 $a Sermon"]
    change_set = ChangeSet.objects.latest("pk")
    assert (change_set.user_name, change_set.revisions.count()) == ("ada", 2)


def test_templates_and_a_collection_follow_a_renamed_code(ada):
    codes = Vocabulary.objects.get(key="local-code")
    ada.add(Term, vocabulary=codes.pk, value="alt")
    ada.add(Collection, code="alt", slug="briefe")
    ada.add(RecordTemplate, name="Eigene", text="245 __ $a\n909 __ $f alt")
    ada.change(term("alt", "local-code"), value="neu")
    assert Collection.objects.get().code == "neu"
    assert RecordTemplate.objects.get(name="Eigene").text == "245 __ $a\n909 __ $f neu"
    assert "would hide" in ada.change(term("neu", "local-code"), value="hide_this_too")


def test_a_vocabulary_that_is_opened_only_suggests(ada, sermons):
    assert ada.column(Vocabulary, "subfields")["Genre"] == "655 $a"
    ada.change(Vocabulary.objects.get(key="genre"), closed="")
    assert edit(manuscript("655 _7 $a Brevier", number=1)).version == 2


def test_many_records_follow_a_renamed_term_in_the_background(ada, sermons, monkeypatch):
    monkeypatch.setattr(heading_updates, "CHUNK_SIZE", 1)
    assert "in the background" in ada.change(term("Predigt"), value="Sermon")
    run_pending()
    assert lines(2, "655") == ["655 _7 $a Sermon"]


def test_without_the_correction_the_old_term_stays_as_a_retired_one(ada, sermons):
    ada.change(term("Predigt"), value="Sermon", correct_records="")
    assert (record(1).version, term("Predigt").retired, term("Sermon").retired) == (1, True, False)


def test_a_rename_that_the_write_path_refuses_changes_nothing(ada, sermons, monkeypatch):
    def without_title(vocabulary, old, new, description):
        return description.with_fields(field for field in description if field.tag != "245")

    monkeypatch.setattr(heading_updates, "with_term_renamed", without_title)
    assert "Nothing was changed. 000000001, 245" in ada.change(term("Predigt"), value="Sermon")
    assert (term("Predigt").retired, record(1).version) == (False, 1)


@pytest.mark.parametrize(
    ("value", "vocabulary"), [("hide_this", "local-code"), ("Bestand=Fonds", "level")]
)
def test_the_terms_that_hiding_and_the_tree_rest_on_keep_their_spelling(ada, value, vocabulary):
    ada.change(term(value, vocabulary), value="offen", label_en="Another name")
    assert "is part of the format" in ada.delete(term(value, vocabulary))
    assert term(value, vocabulary).label_en == "Another name"


@pytest.mark.parametrize(
    ("typed", "reason"),
    [({"value": "rezepte"}, "has that term already"), ({"codes": "008/07=1"}, "use 008/07=1")],
)
def test_a_faulty_term_is_refused(ada, typed, reason):
    assert reason in ada.change(term("Predigt"), **typed)
    assert term("Predigt").codes == ""


def test_the_order_is_changed_in_the_list(ada):
    sent = {"form-TOTAL_FORMS": 1, "form-INITIAL_FORMS": 1, "_save": "1", "form-0-order": 1}
    ada.post(ada.address(Term, "changelist"), sent | {"form-0-id": term("Rezepte").pk})
    offers = ada.client.get("/editor/format/").json()
    assert offers["vocabularies"]["genre"]["terms"][0]["name"] == "Rezepte"
