import pytest
from django.core.exceptions import ValidationError
from lxml import html

from records.access import SYSTEM
from records.cataloguing.linking import counted_up, link_to
from records.cataloguing.review import review
from records.editor.models import RecordTemplate
from records.files.tagged import format_field
from tests.editor.pages import Editing, lines
from tests.samples import dossier, fonds, manuscript, series
from tests.store import children, public_numbers, record, store

BELOW_A_FONDS = ["Series", "File", "Letter", "Codex", "Music manuscript", "Picture", "Map"]
SHELVED_2017 = "852 __ $n CH $a Testarchiv $b Magazin $p NL 1"


@pytest.mark.parametrize(
    ("text", "following"),
    [
        ("NL 12 : A.9", "NL 12 : A.10"),
        ("B 009", "B 010"),
        ("Mscr 12a", "Mscr 12b"),
        ("NL 12 : C", "NL 12 : D"),
        ("A.VIII", "A.IX"),
        ("G 3 (4)", "G 3 (5)"),
        ("Cod. 47 fol.", ""),
        ("", ""),
    ],
)
def test_the_counter_at_the_end_is_counted_up(text, following):
    assert counted_up(text) == following


def test_a_link_names_the_path_from_the_fonds_and_numbers_on(db):
    store(
        fonds("245 __ $a Handschriften", "351 __ $c Abteilung = Section", number=1),
        fonds("245 __ $a <<Der>> Nachlass", number=2, parent=1),
        series(number=3, parent=2),
        dossier("490 __ $a x $v B.9 $i 9 $w 3"),
        dossier("490 __ $a x $v B.10 $i 10 $w 3"),
    )
    assert (
        format_field(link_to(SYSTEM, record(3)))
        == "490 __ $a Der Nachlass ; Korrespondenz $v B.11 $i 11 $w 000000003"
    )


@pytest.mark.parametrize("sort_form", ["$i 9", "$i VIII", "$i z", ""])
def test_a_new_child_comes_last(begun, sort_form):
    store(fonds(number=1), dossier(f"490 __ $a x {sort_form} $w 1", number=2))
    number = begun("File", 1).type("245", "a", "Neu").save()
    assert children(1) == [2, number]


@pytest.mark.parametrize("name", BELOW_A_FONDS)
def test_a_template_needs_only_a_title_and_a_shelfmark(begun, name):
    store(fonds(number=1))
    title = "Brief von Anna Muster an Hans Beispiel"
    number = begun(name, 1).type("245", "a", title).type("852", "d", "NL 1 : 1").save()
    assert children(1) == [number]
    assert lines(number, "852") == ["852 __ $a CH $b Testarchiv $c Magazin $d NL 1 : 1"]
    assert review(SYSTEM, record(number).description) == []


@pytest.mark.parametrize("name", BELOW_A_FONDS)
def test_a_child_of_a_2017_record_is_2017(begun, name):
    store(fonds(SHELVED_2017, number=1).with_edition("2017"))
    editing = begun(name, 1, "2017").type("852", "p", "NL 1 : 1")
    editing.type("245", "a", "Brief von Anna Muster an Hans Beispiel")
    if name == "Letter":
        editing.type("700", "a", "Beispiel, Hans")
    created = record(editing.save())
    assert (created.edition, created.shelfmark) == ("2017", "NL 1 : 1")
    assert review(SYSTEM, created.description) == []


def test_a_new_record_starts_with_the_users_archive_and_no_red_ink(begun, institution):
    institution.default_location = "Tresor"
    institution.save()
    editing = begun("Fonds")
    assert "852 __ $a CH $b Testarchiv $c Tresor $d" in editing.text
    assert editing.report["findings"] == {}
    assert "Still to fill in 245 Title" in editing.words
    assert len(editing.refused().report["findings"]) == 2


def test_only_templates_that_can_stand_below_the_parent_are_offered(begun, carla):
    store(fonds(number=1), dossier(number=2, parent=1))
    page = carla.get("/records/new/?parent=000000002").text
    assert ">Letter<" in page
    assert ">Series<" not in page


def test_below_an_item_comes_a_part_of_the_volume(begun):
    store(manuscript(number=1))
    number = begun("Letter", 1).type("245", "a", "Brief").save()
    assert lines(number, "773") == ["773 _A $t Chronik der Stadt $j 1 $w 000000001"]
    assert (record(number).shelfmark, lines(number, "LDR")[0][10:12]) == ("NL 1", "ta")


def test_save_and_next_carries_over_the_place_and_counts_up(opened, carla):
    store(fonds(number=1))
    (number,) = store(
        manuscript(
            "008 240115s1789____gw__________________fre__",
            "490 __ $a Nachlass Anna Muster $v B 7 $i 7 $w 000000001",
            "520 X_ $a Vertraulich",
            "852 __ $a CH $b Testarchiv $c Magazin $d NL 1 : B 7 $x Tresor",
            "901 9_ $a Beispiel, Hans $0 (DE-588)1",
        )
    )
    assert Editing(carla, opened(number).submit(then="next").url).text[2:] == [
        "008 240115nuuuuuuuugw_____________0____fre__",
        "245 __ $a",
        "351 __ $c Dokument=Item=Pièce",
        "490 __ $a Nachlass Anna Muster $v B 8 $i 8 $w 000000001",
        "520 X_ $a",
        "852 __ $a CH $b Testarchiv $c Magazin $d NL 1 : B 8",
        "901 9_ $a",
    ]


def test_a_copy_has_the_edition_but_not_the_history_of_its_original(carla):
    stamp = "CAT __ $a ALT $b 40 $c 20100113 $l DSV05 $h 1505"
    store(fonds(SHELVED_2017, "001 000000001", stamp, number=1).with_edition("2017"))
    copy = record(Editing(carla, "/records/new/?copy=000000001").save())
    assert (copy.edition, copy.title) == ("2017", "Nachlass Anna Muster")
    assert [field.get("a") for field in copy.description.all("CAT")] == ["carla"]
    assert lines(copy.number, "001") == []


def test_a_copy_of_a_record_below_a_hidden_one_stays_hidden_elsewhere(carla):
    store(fonds("909 __ $f hide_this", number=1), dossier(number=2, parent=1), fonds(number=3))
    editing = Editing(carla, "/records/new/?copy=000000002")
    assert "The original is hidden" in editing.words
    editing.type("490", "w", "3").save()
    assert public_numbers() == [3]


def test_a_copy_of_another_institutions_record_has_only_its_public_text(
    institution, stranger, client_of
):
    store(manuscript("520 X_ $a Intimum", number=1))
    editing = Editing(client_of(stranger), "/records/new/?copy=000000001")
    assert "Intimum" not in editing.response.text
    assert "852 __ $a CH $b Anderes Archiv $c $d" in editing.text


def test_a_users_template_is_for_their_institution_only(opened, carla, stranger, client_of):
    store(fonds(number=1), manuscript("520 X_ $a Vertraulich", number=2, parent=1))
    for _ in range(2):
        opened(2).ask("templates", name="Chroniken")
    template = RecordTemplate.objects.get(name="Chroniken")
    address = f"/records/new/?template={template.pk}"
    assert Editing(carla, address).text[-3:] == [
        "490 __ $a $w",
        "520 X_ $a Vertraulich",
        "852 __ $a CH $b Testarchiv $c Magazin $d",
    ]
    sven = client_of(stranger)
    assert "Chroniken" not in sven.get("/records/new/").text
    assert sven.get(address).status_code == 404
    assert sven.post(f"/editor/templates/{template.pk}/delete/").status_code == 404
    carla.post(f"/editor/templates/{template.pk}/delete/")
    assert not RecordTemplate.objects.filter(name="Chroniken").exists()


def test_the_admin_refuses_a_template_that_cannot_be_read(db):
    with pytest.raises(ValidationError, match="Line 2"):
        RecordTemplate(name="Kaputt", text="245 __ $a\n52 $a").full_clean()


@pytest.mark.parametrize(("interface", "code"), [("fr", "fre"), ("it", "ita"), ("en", "ger")])
def test_a_new_fonds_starts_in_the_language_of_its_cataloguer(begun, carla, interface, code):
    carla.post("/language/", {"language": interface})
    assert code in next(line for line in begun("Fonds").text if line.startswith("008"))


@pytest.mark.parametrize(
    ("edition", "chips", "offers_template"),
    [("2012", [], True), ("2017", ["2017 edition"], True), ("marc21", ["MARC 21"], False)],
)
def test_the_editor_names_an_unusual_edition(
    client_of, admin_user, edition, chips, offers_template
):
    store(fonds(number=1).with_edition(edition))
    page = html.fromstring(client_of(admin_user).get("/records/000000001/edit/").content)
    assert page.xpath("//*[@class='editor-heading']/*[@class='chip']/text()") == chips
    assert bool(page.xpath("//button[@data-command='template']")) == offers_template
