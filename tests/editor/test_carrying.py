"""What the editor fills in by itself: following fields, the next record, copies, names of terms."""

import pytest

from records.editor.following import follow, in_step, standard_place
from records.editor.term_names import TermNames
from records.editor.worksheet import Worksheet
from records.format.description import EDITIONS, Field
from records.format.editions import definition
from records.models import Term
from tests.editor.pages import Editing, lines
from tests.samples import described, dossier, fonds, manuscript, vocabularies
from tests.store import record, store

UNDATED = "008 240115nuuuuuuuusz"
BLANK = (UNDATED, "260 __ $a $c", "593 __ $a", "752 __ $d")
SAVED = ("008 240115s1759____sz", "260 __ $a Bern $c 1759", "593 __ $a 1759", "752 __ $d Bern")


def after_typing(start, *changes, saved=False, edition="2012"):
    """The lines of a form after each change has replaced the line with its tag."""
    first = described(*start, edition=edition)
    worksheet = Worksheet.of(first)
    written = in_step(first.with_fields(worksheet.cleaned().fields), or_blank=not saved)
    for change in changes:
        typed = [change if line[:3] == change[:3] else line for line in worksheet.text.split("\n")]
        worksheet = Worksheet.from_text("\n".join(typed))
        worksheet, written, _ = follow(worksheet, edition, first if saved else None, written)
    return [line for line in worksheet.text.split("\n") if line[:2] != "26"]


@pytest.mark.parametrize(
    ("changes", "years", "dates", "places"),
    [
        (["260 __ $a [Basel] $c 3. Mai 1759"], "s1759____", ["1759.05.03"], ["Basel"]),
        (["260 __ $a B $c 1759", "260 __ $a Bern $c 1760"], "s1760____", ["1760"], ["Bern"]),
        (["260 __ $a Bern $c 1759", "260 __ $a o.O. $c o.D."], "nuuuuuuuu", [""], [""]),
        (
            ["260 __ $a Bern $a Thun $c 1900 und 1925"],
            "m19001925",
            ["1900", "1925"],
            ["Bern", "Thun"],
        ),
        (["260 __ $c 1759", "593 __ $a 1758", "260 __ $c 1760"], "s1758____", ["1758"], [""]),
        (
            ["260 __ $a Basileae", "752 __ $d Basel", "260 __ $a Basilea"],
            "nuuuuuuuu",
            [""],
            ["Basel"],
        ),
        (["260 __ $a daheim", "752 __ $d", "260 __ $a zuhause"], "nuuuuuuuu", [""], [""]),
        (["008 240115s1700____sz", "260 __ $c 1759"], "s1700____", ["1759"], [""]),
    ],
)
def test_sort_date_years_and_place_follow_until_the_user_changes_them(
    changes, years, dates, places
):
    assert after_typing(BLANK, *changes) == [
        f"008 240115{years}sz",
        *(f"593 __ $a {date}".strip() for date in dates),
        *(f"752 __ $d {place}".strip() for place in places),
    ]


@pytest.mark.parametrize("wording", ["260 __ $a $c", "260 __ $a Bern $c am Tag danach"])
def test_what_was_saved_stays_when_its_wording_is_removed_or_says_nothing(wording):
    changed = after_typing(SAVED, "260 __ $a Thun $c 1760", wording, saved=True)
    assert changed == [SAVED[0], *SAVED[2:]]


def test_a_saved_place_in_the_cataloguers_own_form_does_not_follow():
    start = (*SAVED[:3], "752 __ $d Bern (Schweiz)")
    assert after_typing(start, "260 __ $a Thun $c 1759", saved=True)[-1] == start[-1]


def test_in_the_2017_edition_046_and_751_follow():
    start = (UNDATED, "046 __ $a $c $e", "264 _0 $a $c", "751 __ $a")
    assert after_typing(start, "264 _0 $a Bern $c 1759-1761", edition="2017")[1:] == [
        "046 __ $a m $c 1759 $e 1761",
        "751 __ $a Bern",
    ]


@pytest.mark.parametrize(
    ("wording", "place"),
    [
        ("[Zürich?]", "Zürich"),
        ("St. Gallen,", "St. Gallen"),
        ("Basel (?)", "Basel"),
        ("Basileae [= Basel]", "Basel"),
        ("[s. l.]", ""),
        ("Ohne Ort", ""),
        ("sans lieu", ""),
    ],
)
def test_a_place_loses_brackets_and_doubts(wording, place):
    assert standard_place(wording) == place


def test_the_next_form_has_the_boxes_that_were_left_blank_and_the_pinned_texts(begun, carla):
    store(fonds(number=1))
    editing = begun("Letter", 1)
    start = editing.text
    assert "852 __ $a CH $b Testarchiv $c Magazin $d NL 1 : 1" in start
    assert "Shelfmark of the parent: NL 1" in editing.words
    editing.type("245", "a", "Gruss").type("901", "a", "Beispiel, Hans").type("260", "a", "Bern")
    editing.set("pinned", "9019_ 260__a 852__")
    following = Editing(carla, editing.submit(then="next").url)
    changed = [new for old, new in zip(start, following.text, strict=True) if old != new]
    assert changed[1:] == [
        "260 __ $a Bern $c",
        "490 __ $a Nachlass Anna Muster $v $i 2 $w 000000001",
        "752 __ $d Bern",
        "852 __ $a CH $b Testarchiv $c Magazin $d NL 1 : 2",
        "901 9_ $a Beispiel, Hans $d",
    ]
    number = following.type("245", "a", "Dank").type("260", "c", "1. Mai 1759").save()
    assert lines(number, "593", "752") == ["593 __ $a 1759.05.01", "752 __ $d Bern"]


def test_in_the_middle_of_a_series_the_next_unit_opens_and_at_its_end_a_new_one(opened):
    store(
        fonds(number=1),
        *(dossier(f"490 __ $a x $i {at} $w 1", number=n) for at, n in ((1, 4), (2, 2), (10, 3))),
    )
    assert "Save and edit the next" in opened(4).words
    assert [opened(number).submit(then="next").url for number in (4, 2, 3)] == [
        "/records/000000002/edit/",
        "/records/000000003/edit/",
        "/records/new/?after=000000003",
    ]


def test_the_tree_shows_a_unit_that_the_user_cannot_edit(institution, stranger, client_of):
    store(fonds(number=1))
    assert client_of(stranger).get("/records/000000001/edit/?or=show").url == "/records/000000001/"


def test_a_duplicate_leaves_out_what_belongs_to_the_one_item_and_keeps_its_protection(carla):
    own = ["090 __ $a 77 $b Alt", "583 1_ $a Restauriert", "856 __ $u https://example.org/1"]
    own += [f"852 {kind} $a CH $b Testarchiv $c Magazin $d Alt 1" for kind in ("E_", "A_")]
    kept = ["355 0_ $a Sperrfrist $h 2090", "520 X_ $a Intimum", "909 __ $f hide_this"]
    place = "490 __ $a Nachlass Anna Muster $v {0} $i {0} $w 000000001"
    shelved = "852 __ $a CH $b Testarchiv $c Magazin $d NL 1 : {}"
    store(fonds(number=1), manuscript(shelved.format(4), place.format(4), *own, *kept, number=2))
    editing = Editing(carla, "/records/new/?copy=000000002")
    assert "Former shelfmark, Alternative shelfmark, Link." in editing.words
    stored = lines(editing.save())[5:]
    assert stored == sorted([*kept, place.format(5), shelved.format(5)])


@pytest.mark.parametrize("language", ["de", "fr", "it", "en"])
def test_every_term_comes_back_from_its_name(language):
    for edition in EDITIONS:
        terms = TermNames(edition, vocabularies(), language)
        for entry in definition(edition).fields.values():
            field = Field(entry.tag, entry.key[4:].replace("_", " ") or "  ")
            for code, subfield in entry.subfields.items():
                for term in getattr(vocabularies().get(subfield.vocabulary), "terms", ()):
                    shown = terms.shown(field, code, term.value)
                    assert terms.stored(field, code, shown) == term.value


def test_the_form_names_terms_in_the_users_language_and_stores_the_formats(opened, carla):
    store(manuscript("340 __ $a Papier", "541 __ $c Achat", number=1))
    carla.cookies["django_language"] = "fr"
    editing = opened(1)
    assert "Pièce" in dict(editing.controls).values()
    assert "Dokument=Item" not in editing.words
    carla.cookies["django_language"] = "it"  # in another tab
    editing.type("340", "a", "Parchemin").save()
    assert lines(1, "340", "351", "541") == [
        "340 __ $a Pergament",
        "351 __ $c Dokument=Item=Pièce",
        "541 __ $c Achat",
    ]


def test_the_editor_calls_roles_and_levels_what_the_admin_calls_them(opened, carla):
    store(manuscript("901 9_ $a Beispiel, Hans", number=1))
    Term.objects.filter(vocabulary__key="person-role", value="9").update(label_en="Receiver")
    Term.objects.filter(value="Dokument=Item=Pièce").update(label_en="Piece")
    editing = opened(1)
    assert editing.html.xpath("//*[@data-tag='901']//option[@selected]/text()") == ["Receiver"]
    assert "Piece" in dict(editing.controls).values()
    assert "Receiver" in [each["name"] for each in carla.get("/editor/format/").json()["choices"]]


@pytest.mark.parametrize("texts", ["ABA", "AO", "AABB"])
def test_a_page_that_is_saved_again_stores_what_it_shows(opened, texts):
    store(manuscript("520 __ $a O", number=1))
    editing = opened(1)
    for text in texts:
        editing.type("520", "a", text).save()
        assert lines(1, "520") == [f"520 __ $a {text}"]
    assert record(1).version == {"ABA": 4, "AO": 3, "AABB": 3}[texts]


def test_a_page_that_is_saved_again_overrules_neither_a_colleague_nor_the_guard(opened):
    store(fonds(number=1), fonds("909 __ $f hide_this", number=2), dossier(number=3, parent=2))
    mine = opened(3).type("490", "w", "1")
    mine.save()
    mine.type("245", "a", "Mein Titel").save()
    assert (record(3).title, record(3).is_public) == ("Mein Titel", False)
    opened(3).type("245", "a", "Ihr Titel").save()
    assert mine.submit().status_code == 409


def test_history_and_findings_use_the_admins_names_too(opened, carla):
    store(dossier(number=1), manuscript("901 9_ $a Beispiel, Hans", number=2, parent=1))
    Term.objects.filter(vocabulary__key="person-role", value="9").update(label_en="Receiver")
    Term.objects.filter(value="Dossier=File").update(label_en="Folder")
    assert "Receiver" in carla.get("/records/000000002/history/1/").text
    assert "below the level Folder" in opened(2).type("351", "c", "Fonds").ask("check")["summary"]
