"""A revised finding aid or list replaces its stored units, and the report names what is gone."""

import pytest

from records.access import viewer_of
from records.models import Record
from tests.imports.test_upload_page import upload
from tests.outside import shared
from tests.samples import fonds
from tests.store import children, public_numbers, record, run, store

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
# What the first release has stored for `BEFORE`, and for a list with the option archive.
ORIGINS = [
    "(ead:489e3f578b0ff527)25fd0c2f66110e53-1",
    "(ead:489e3f578b0ff527)e9e81c9487c3cfb8-1",
    "(ead:489e3f578b0ff527)594e519ae499312b-1",
    "(sheet:f386cb41794f60a1)abca9b4207253311-1@6434a6216d1c6a16c0dc489c5e39b4e1",
    "(sheet:f386cb41794f60a1)273dde58ce5754a7-1@6434a6216d1c6a16c0dc489c5e39b4e1",
]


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
    assert "no longer has “Agenda, 1951”" in said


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


def test_the_origins_of_the_first_release_still_match(bring):
    bring(BEFORE)
    bring(table("L 1;Briefe;", ";Varia;"), "--option=archive=Testarchiv")
    assert list(Record.objects.order_by("number").values_list("origin", flat=True)) == ORIGINS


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
