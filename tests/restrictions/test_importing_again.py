"""A revised finding aid or list replaces its stored units, and the report names what is gone."""

import re

import pytest

from records.access import SYSTEM, viewer_of
from records.cataloguing.undoing import undo
from records.format.description import Field
from records.models import ChangeSet, Record
from tests.imports.test_upload_page import confirm, upload
from tests.outside import shared
from tests.samples import dossier, fonds
from tests.store import children, edit, public_numbers, record, run, store

TOP, FIRST, SECOND, THIRD = range(900_000_001, 900_000_005)


def unit(title, shelfmark="", *below, date="", attributes=""):
    did = f"<unittitle>{title}</unittitle><unitid>{shelfmark}</unitid><unitdate>{date}</unitdate>"
    return f"<c {attributes}><did>{did}</did>{''.join(below)}</c>"


def aid(*units, title="Schularchiv", archive="Testarchiv"):
    did = f"<unittitle>{title}</unittitle><unitid>S</unitid><repository>{archive}</repository>"
    top = f'<archdesc level="fonds"><did>{did}</did><dsc>{"".join(units)}</dsc></archdesc>'
    return f"<ead><eadheader><eadid>S</eadid></eadheader>{top}</ead>"


def table(*rows):
    return "\n".join(["Signatur;Titel;Verborgen", *rows]) + "\n"


BEFORE = aid(unit("Fall Ida Keller", "S 1"), unit("Zeugnisse", "S 2", attributes='id="z"'))
AFTER = aid(unit("Fall I. K.", "S 1", attributes='audience="internal"'))


@pytest.fixture
def bring(db, tmp_path, capsys):
    def bring(content, *options):
        (tmp_path / "file").write_text(content)
        run("import", tmp_path / "file", *options)
        return capsys.readouterr().err

    return bring


def titles():
    return list(Record.objects.live().order_by("number").values_list("title", flat=True))


def test_an_anonymised_unit_replaces_the_one_with_its_shelfmark(bring):
    bring(BEFORE)
    foreseen = bring(AFTER, "--replace", "--dry-run")
    assert titles()[1] == "Fall Ida Keller"
    for said in foreseen, bring(AFTER, "--replace"), bring(AFTER, "--replace"):
        assert f"{SECOND}: warning: The file no longer has “S 2, Zeugnisse”" in said
        assert said.count("The file no longer has") == 1
    assert titles() == ["Schularchiv", "Fall I. K.", "Zeugnisse"]
    assert public_numbers() == [TOP, SECOND]


@pytest.mark.parametrize(
    ("name", "extension", "expected", "gone"),
    [
        ("anonymised", "xml", ["Werkarchiv", "Personalakte X. R.", "Krankenakte"], 1),
        ("fonds-title", "xml", ["Nachlass Rita Quell", "Quellbriefe"], 0),
        ("list", "csv", ["Listenmappe 1", "Listenmappe 2", "Listenmappe 0"], 0),
        ("namesakes", "xml", ["Nachlass Agathe Zeller", "Agenda", "Agenda", "Agenda"], 0),
    ],
)
def test_revised_files_of_other_archives_double_nothing(bring, name, extension, expected, gone):
    first, second = (shared(f"cases/inputs/again-{name}-{n}.{extension}") for n in (1, 2))
    bring(first.read_text())
    for _ in range(2):
        said = bring(second.read_text(), "--replace")
        assert (titles(), said.count("The file no longer has")) == (expected, gone)
    assert record(FIRST).is_public == (name != "anonymised")


def test_without_replace_a_retitled_unit_is_refused_and_not_doubled(bring):
    bring(BEFORE)
    assert "0 new, 0 replaced, 2 refused" in bring(AFTER)


def test_a_file_that_is_given_twice_doubles_nothing(bring, tmp_path):
    bring(BEFORE)
    assert "0 new, 1 replaced, 2 refused" in bring(AFTER, tmp_path / "file", "--replace")


def test_an_id_counts_before_a_shelfmark(bring):
    bring(BEFORE)
    renumbered = unit("Zeugnisse", "S 3", attributes='id="z"')
    bring(aid(unit("Fall Ida Keller", "S 1"), unit("Neu", "S 2"), renumbered), "--replace")
    assert [record(number).shelfmark for number in (SECOND, THIRD)] == ["S 3", "S 2"]


def test_a_shelfmark_that_two_units_share_decides_nothing(bring):
    bring(aid(unit("Briefe", "S 1"), unit("Karten", "S 1")))
    said = bring(aid(unit("Briefe", "S 1"), unit("Fotos", "S 1")), "--replace")
    assert titles()[1:] == ["Briefe", "Karten", "Fotos"]
    assert "no longer has “S 1, Karten”" in said


def test_units_without_shelfmarks_follow_their_retitled_parents(bring):
    letters = unit("Brief"), unit("Brief")
    bring(aid(unit("Fall Ida Keller", "7", *letters), title="Heim Keller"))
    said = bring(aid(unit("Fall I. K.", "7", *letters), title="Heim K."), "--replace")
    assert titles() == ["Heim K.", "Fall I. K.", "Brief", "Brief"]
    assert "no longer has" not in said


def test_of_two_namesakes_the_one_that_is_gone_is_named(bring):
    bring(aid(unit("Agenda", date="1951"), unit("Agenda", date="1952")))
    said = bring(aid(unit("Agenda", date="1952"), unit("Agenda", date="1953")), "--replace")
    assert [record(n).date_text for n in (FIRST, SECOND, THIRD)] == ["1951", "1952", "1953"]
    assert "no longer has “S, Agenda, 1951”" in said


def test_a_list_is_known_again_although_its_first_row_is_anonymised(bring):
    bring(table("S 1;Fall Ida Keller;", "S 2;Zeugnisse;"), "--option=archive=Testarchiv")
    said = bring(table("S 1;Fall I. K.;x"), "--option=archive=Testarchiv", "--replace")
    assert (titles(), public_numbers()) == (["Fall I. K.", "Zeugnisse"], [FIRST])
    assert "no longer has “S 2, Zeugnisse”" in said


def test_lists_with_the_same_shelfmarks_in_other_places_are_other_lists(bring, institution):
    store(fonds(number=1), fonds(number=2))
    bring(table("Mappe 1;Briefe;"), "--option=parent=1")
    bring(table("Mappe 1;Karten;"), "--option=parent=2", "--replace")
    bring(table("Mappe 1;Fotos;"), "--replace")
    bring(table("Mappe 1;Pläne;"), "--replace")
    assert titles()[2:] == ["Briefe", "Karten", "Fotos", "Pläne"]


@pytest.mark.parametrize(
    "other",
    [
        aid(unit("Rechnungen", "S 1"), title="Spital", archive="Anderes Archiv"),
        aid(unit("Rechnungen", "S 9"), title="Schularchiv, Teil 2"),
    ],
    ids=["archive", "part"],
)
def test_another_finding_aid_with_the_same_top_shelfmark_replaces_nothing(bring, stranger, other):
    bring(BEFORE)
    assert "2 new, 0 replaced" in bring(other, "--replace")


def test_units_that_were_added_in_the_catalogue_are_not_gone(bring):
    bring(BEFORE)
    store(fonds(number=5, parent=TOP))
    assert "no longer has" not in bring(BEFORE, "--replace")
    assert 5 in children(TOP)


def test_hiding_what_is_gone_is_foreseen_and_undone_with_the_import(bring):
    bring(BEFORE)
    shorter = aid(unit("Fall Ida Keller", "S 1"), unit("Neu", "S 3"))
    foreseen = bring(shorter, "--replace", "--gone=hide", "--dry-run")
    assert "would be hidden: 1" in foreseen
    assert "No longer public: 900000003 Zeugnisse" in foreseen
    assert public_numbers() == [TOP, FIRST, SECOND]
    bring(shorter, "--replace", "--gone=hide")
    assert public_numbers() == [TOP, FIRST, THIRD]
    undo(SYSTEM, ChangeSet.objects.latest("pk"), reveal=True)
    assert public_numbers() == [TOP, FIRST, SECOND]


def test_deleting_a_hidden_heading_keeps_its_former_units_hidden_and_can_be_undone(bring):
    letter = unit("Brief", "S 2")
    bring(aid(unit("Privates", "S 1", letter, attributes='audience="internal"')))
    assert "deleted: 1" in bring(aid(letter), "--replace", "--gone=delete")
    assert (titles(), public_numbers()) == (["Schularchiv", "Brief"], [TOP])
    undo(SYSTEM, ChangeSet.objects.latest("pk"))
    assert (children(TOP), children(FIRST), public_numbers()) == ([FIRST], [SECOND], [TOP])


@pytest.mark.parametrize("action", ["hide", "delete"])
def test_a_unit_that_was_added_in_the_catalogue_keeps_the_units_above_it(bring, action):
    kept = unit("Fotos", "S 9")
    bring(aid(unit("Akten", "S 1", unit("Fälle", "S 2"), unit("Listen", "S 3")), kept))
    store(dossier(number=5, parent=SECOND))
    said = bring(aid(kept), "--replace", f"--gone={action}")
    assert said.count("units lie below it that are not gone") == 2
    assert public_numbers() == [5, TOP, FIRST, SECOND, THIRD + 1]


def test_the_number_of_a_deleted_unit_goes_to_no_namesake(bring):
    kept = unit("Fotos", "S 9")
    bring(aid(unit("Agenda", date="1951"), kept))
    bring(aid(kept), "--replace", "--gone=delete")
    bring(aid(unit("Agenda", date="1960"), kept), "--replace")
    assert (record(FIRST).state, record(THIRD).date_text) == ("deleted", "1960")


def test_ids_that_count_the_units_decide_nothing_once_they_have_shifted(bring):
    def numbered(*names):
        return aid(*(unit(name, attributes=f'id="c{at}"') for at, name in enumerate(names)))

    bring(numbered("Briefe", "Karten"))
    bring(numbered("Akten", "Briefe", "Karten"), "--replace")
    assert (titles()[1:], children(TOP)) == (["Briefe", "Karten", "Akten"], [THIRD, FIRST, SECOND])


def test_a_shelfmark_that_was_passed_down_identifies_nothing(bring):
    bring(aid(unit("Akten", "S 1", unit("Briefe"))))
    bring(aid(unit("Akten", "S 2", unit("Fotos", "S 1"), unit("Briefe"))), "--replace")
    assert record(SECOND).title == "Briefe"


def test_the_command_names_a_doubt_and_takes_the_answer(bring):
    bring(aid(unit("Fall Ida Keller", "", unit("Brief")), unit("Fotos", "S 2")))
    revised = aid(unit("Fall I. Keller", "", unit("Brief")), unit("Fotos", "S 2"), unit("Z", "S 3"))
    said = bring(revised, "--replace", "--gone=delete")
    assert "1 new, 0 replaced, 2 refused" in said
    assert titles()[1:] == ["Fall Ida Keller", "Brief", "Fotos", "Z"]
    answer = re.search(rf"--answer (\w+={FIRST}) or", said)[1]
    assert "0 new, 2 replaced, 0 refused" in bring(revised, "--replace", "--answer", answer)
    assert titles()[1:] == ["Fall I. Keller", "Brief", "Fotos", "Z"]
    assert "--answer takes" in bring(revised, "--answer", "all=7")


def test_renumbered_shelfmarks_are_a_doubt_that_one_answer_settles(bring):
    bring(aid(unit("Briefe", "S 1"), unit("Karten", "S 2")))
    revised = aid(unit("Akten", "S 1"), unit("Briefe", "S 2"), unit("Karten", "S 3"))
    assert "3 units are in doubt" in bring(revised, "--replace")
    bring(revised, "--replace", "--answer=all=same")
    assert titles()[1:] == ["Briefe", "Karten", "Akten"]


def test_a_unit_that_a_cataloguer_has_retitled_is_known_again(bring):
    content = aid(unit("Varia"), unit("Fotos"))
    bring(content)
    title = Field("245", "  ", (("a", "Zeugnisse"),))
    stored = record(FIRST).description
    edit(stored.with_fields(title if each.tag == "245" else each for each in stored))
    assert "0 new, 1 replaced, 0 refused" in bring(content, "--replace")


def test_a_dry_run_lists_new_units_and_shelfmarks_in_use(bring, tmp_path, capsys):
    bring(BEFORE)
    (tmp_path / "file").write_text(BEFORE.replace("</dsc>", unit("Neu", "S 2") + "</dsc>"))
    run("import", tmp_path / "file", "--replace", "--dry-run")
    printed = capsys.readouterr()
    assert printed.out == "new       + S 2, Neu\n"
    assert f"“S 2, Neu” is new, but record {SECOND} has this shelfmark too" in printed.err


def test_one_record_is_counted_in_the_singular(bring):
    assert "Imported 1 of 1 record:" in bring(aid())
    assert "1 record is in the catalogue just as" in bring(aid(), "--replace")


def test_the_upload_page_asks_and_then_deletes_what_is_gone(bring, client_of, cataloguer):
    bring(aid(unit("Fall Ida Keller"), unit("Fotos", "S 2"), unit("Pläne", "S 3")))
    revised = aid(unit("Fall I. Keller"), unit("Fotos", "S 2"), unit("Karten", "S 4"))
    client = client_of(cataloguer)
    page = upload(client, revised.encode(), "aid.xml", replace="on")
    assert "1 unit needs your answer" in page.text
    assert [each["title"] for each in page.context["result"]["additions"]] == ["Karten"]
    (question,) = page.context["result"]["questions"]
    address = page.context["upload"].get_absolute_url()
    for decision in {f"answer-{question['key']}": str(FIRST)}, {"gone": "delete"}:
        page = client.post(address, {"decisions": "", **decision}, follow=True)
    assert "1 record will be deleted" in page.text
    assert titles()[1:] == ["Fall Ida Keller", "Fotos", "Pläne"]
    assert "1 record was deleted" in confirm(client, page).text
    assert titles()[1:] == ["Fall I. Keller", "Fotos", "Karten"]


def test_the_preview_shows_real_changes_before_shifted_units(bring, client_of, cataloguer):
    bring(BEFORE)
    revised = BEFORE.replace("<dsc>", "<dsc>" + unit("Neu", "S 0")).replace("Zeugnisse", "Noten")
    page = upload(client_of(cataloguer), revised.encode(), "aid.xml", replace="on")
    assert [each["title"] for each, _ in page.context["changes"]] == ["Noten", "Fall Ida Keller"]


def test_the_upload_page_names_what_is_gone(bring, client_of, cataloguer):
    bring(BEFORE)
    client = client_of(cataloguer)
    preview = upload(client, AFTER.encode(), "aid.xml", replace="on")
    assert "No longer in the file" in preview.text
    assert f'href="/records/{SECOND}/"' in preview.text
    assert "no longer has “S 2, Zeugnisse”" in preview.text


def test_another_institution_learns_no_title_from_the_report(
    bring, institution, stranger, imported, tmp_path
):
    bring(BEFORE)
    (tmp_path / "theirs").write_text(AFTER)
    report = imported(tmp_path / "theirs", viewer=viewer_of(stranger), replace=True)
    assert (report.gone, report.replaced, report.created) == (0, 0, 0)
    assert "Zeugnisse" not in str(report.remarks)


@pytest.mark.parametrize("column", ["Schachtel", "Signatur"])
def test_a_list_is_known_again_whose_shelfmarks_and_dates_had_become_notes(bring, column):
    rows = ["A 1;Agenda;1951;1952", "A 1;Agenda;1953;1954", "A 2;Fotos 1960;1960;", "A 3;Varia;;"]
    heading = f"{column};Titel;von;bis"
    bring("\n".join([heading, *rows]), *(f"--option=column:{at}=note" for at in (1, 3, 4)))
    said = bring("\n".join([heading, *reversed(rows)]), "--replace")
    assert titles() == ["Agenda", "Agenda", "Fotos 1960", "Varia"]
    assert [record(n).description.get("593", "a") for n in (TOP, FIRST)] == [
        "1951-1952",
        "1953-1954",
    ]
    assert said.count("--option archive=NAME") == 1
