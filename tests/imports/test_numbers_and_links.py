import pytest

from records.access import SYSTEM, viewer_of
from records.cataloguing.importing import run
from records.cataloguing.writing import Edit, save
from records.files import marcxml
from records.files.reading import Entry
from records.models import Record
from tests.samples import described, dossier, fonds, manuscript, series
from tests.store import children, edit, public_numbers, record, store

A, B, C, D = range(900000001, 900000005)
HIDE = "909 __ $f hide_this"
BATCHES = pytest.mark.parametrize("batch", [1, 2000])


@pytest.fixture(autouse=True)
def _batch(request, monkeypatch):
    if "batch" in request.fixturenames:
        monkeypatch.setattr(run, "BATCH", request.getfixturevalue("batch"))


def book(identifier, title, *lines, agency="DE-101", number=None):
    control = [f"001 {identifier}", *([f"003 {agency}"] if agency else [])]
    leader = "LDR 00000nam_a2200000_c_4500"
    return described(leader, *control, f"245 10 $a {title}", *lines, number=number)


def titled(title):
    return Record.objects.get(title=title)


def test_each_record_gets_its_own_edition(imported, file_of):
    later = described("245 10 $a Brief", "264 _0 $c 1724", "351 __ $c Dossier=File", number=2)
    imported(file_of(described("245 __ $a Zettel", number=1), later, fonds(number=3)))
    imported(file_of(book("1", "Faust"), writer=marcxml))
    assert [r.edition for r in Record.objects.order_by("number")] == [
        *("2012", "2017", "2012", "marc21")
    ]


def test_the_user_can_name_the_edition(imported, file_of):
    imported(file_of(described("245 __ $a Zettel", number=1)), edition="2017")
    assert record(1).edition == "2017"


def test_a_foreign_aleph_number_touches_no_record_of_ours(imported, file_of):
    store(fonds(number=1), fonds(number=2))
    part = book("x2", "Band", "773 08 $w 1", agency="", number=2)
    imported(file_of(book("x1", "Werk", agency="", number=1), part), replace=True)
    assert [f.get("a") for f in record(B).description.all("035")] == [
        *("(local)x2", "(Aleph)000000002")
    ]
    assert (children(1), children(A), record(1).version) == ([], [B], 1)


@BATCHES
@pytest.mark.parametrize("dry_run", [False, True])
def test_a_volume_finds_a_head_that_comes_later(imported, file_of, batch, dry_run):
    volume = book("2", "Band", "773 08 $q 1 $w (DE-101)1")
    report = imported(file_of(volume, book("1", "Werk", HIDE), writer=marcxml), dry_run=dry_run)
    assert (report.created, "link-missing" in report.rules) == (2, False)
    if not dry_run:
        assert record(A).description.first("773").all("w") == ["(DE-101)1", str(B)]
        assert (children(B), public_numbers()) == ([A], [])


@pytest.mark.parametrize("order", [1, -1])
def test_links_are_resolved_between_imports_also_by_035(imported, file_of, order):
    head = book("99", "Werk", "035 __ $a (DE-605)HT1")
    for each in (head, book("2", "Band", "773 08 $w (DE-605)HT1"))[::order]:
        imported(file_of(each, writer=marcxml))
    assert children(titled("Werk").number) == [titled("Band").number]


def test_a_changed_record_is_known_again_by_its_old_number(imported, file_of):
    imported(file_of(book("1", "Faust"), writer=marcxml))
    path = file_of(book("1", "Faust I"), writer=marcxml)
    assert imported(path).rules == ["number-exists"]
    assert imported(path, replace=True).replaced == 1
    assert [(r.number, r.title) for r in Record.objects.all()] == [(A, "Faust I")]


def test_numbers_that_name_no_system_do_not_confuse_two_books(imported, file_of):
    for title in "Faust", "Emma", "Faust":
        imported(file_of(book("1", title, agency=""), writer=marcxml))
    assert Record.objects.count() == 2


def test_of_records_with_one_number_only_true_copies_are_dropped(imported, file_of):
    path = file_of(book("1", "Faust"), book("1", "Emma"), book("1", "Faust"), writer=marcxml)
    report = imported(path)
    assert (report.created, report.rules, imported(path).created) == (2, ["number-twice"], 0)
    assert any("same 001" in str(remark) for remark in report.remarks)


def test_an_export_of_the_whole_catalogue_keeps_numbers_and_editions(imported, file_of):
    imported(file_of(fonds(number=1), book("1", "Faust", "035 __ $a (DE-101)1", number=A + 5)))
    assert record(A + 5).edition == "marc21"


def inventory(title, order=1):
    below = "852 __ $e Frei"
    return [
        Entry(fonds(f"245 __ $a {title}"), "row 1", f"({title})1"),
        Entry(series(below, parent=f"({title})1"), "row 2", f"({title})2"),
        Entry(dossier(below, parent=f"({title})2"), "row 3", f"({title})3"),
    ][::order]


@BATCHES
@pytest.mark.parametrize("order", [1, -1])
def test_provisional_numbers_link_the_units_of_each_file(
    imported, file_with, cataloguer, batch, order
):
    paths = [file_with(*inventory(title, order)) for title in ("Anna", "Berta")]
    report = imported(*paths, viewer=viewer_of(cataloguer))
    assert (report.created, report.refused) == (6, 0)
    for title in "Anna", "Berta":
        [below] = children(titled(title).number)
        assert len(children(below)) == 1
    assert imported(*paths).rules == ["number-exists"] * 6


def test_a_provisional_number_may_lie_in_another_file(imported, file_with):
    top, *below = inventory("Anna")
    imported(file_with(*below), file_with(top))
    assert titled("Anna").units.count() == 3


def test_units_below_a_stored_record_get_the_whole_path(imported, file_with):
    store(fonds(number=1))
    path = file_with(
        Entry(series("490 __ $w 1"), "row 1", "(x)1"),
        Entry(dossier("490 __ $a Korrespondenz $w (x)1"), "row 2", "(x)2"),
    )
    assert imported(path).remarks == []
    assert record(B).description.get("490", "a") == "Nachlass Anna Muster ; Korrespondenz"
    assert imported(path, replace=True).unchanged == 2


def test_a_row_that_another_catalogue_exported_becomes_a_record(imported, file_with):
    imported(file_with(retitled(7, "Neu", 3)._replace(description=fonds(number=7))))
    assert record(7).description == fonds(number=7)


def retitled(number, title, version=None):
    def change(stored):
        new = described(f"245 __ $a {title}").fields[0]
        return stored.with_fields(new if field.tag == "245" else field for field in stored)

    return Entry(described(number=number), f"row {number}", "", change, version)


def test_a_correction_changes_only_the_version_that_it_started_from(imported, file_with):
    store(*(fonds("541 __ $a Geschenk", number=n) for n in (1, 2, 3)))
    save(SYSTEM, Edit.deleting(record(3)))
    edit(fonds("245 __ $a Inzwischen", number=2))
    path = file_with(retitled(1, "Neu", 1), retitled(2, "Neu", 1), retitled(3, "Neu", 1))
    report = imported(path)
    assert report.rules == ["changed-meanwhile", "nothing-to-correct"]
    assert (record(1).title, record(2).title) == ("Neu", "Inzwischen")
    assert record(1).description.get("541", "a") == "Geschenk"
    assert record(1).description.all("CAT")
    assert (imported(path).unchanged, record(1).version) == (1, 2)


@pytest.mark.parametrize("dry_run", [False, True])
def test_a_correction_that_adds_an_error_is_refused(imported, file_with, dry_run):
    store(fonds(number=1))
    faulty = Entry(described(number=1), "row 2", "", lambda _: fonds(number=1, without=["245"]))
    assert (imported(file_with(faulty), dry_run=dry_run).refused, record(1).version) == (1, 1)


@BATCHES
@pytest.mark.parametrize("dry_run", [False, True])
def test_a_cataloguer_imports_only_for_their_own_institution(
    imported, file_of, cataloguer, stranger, batch, dry_run
):
    theirs = "852 __ $a CH $b Anderes Archiv $d NL 2"
    store(fonds(theirs, number=9))
    path = file_of(
        *(series(number=2, parent=1, without=["852"]), fonds(number=1)),
        *(dossier(number=3, parent=2, without=["852"]), fonds(theirs, number=4)),
        *(fonds(number=9), series(number=5, parent=9, without=["852"])),
    )
    report = imported(path, viewer=viewer_of(cataloguer), replace=True, dry_run=dry_run)
    assert (report.created, report.refused) == (3, 3)
    assert public_numbers() == ([9] if dry_run else [1, 2, 3, 9])


def test_books_that_name_no_archive_go_to_the_chosen_one(
    imported, file_of, cataloguer, institution
):
    path = file_of(book("2", "Band", "773 08 $w (DE-101)1"), book("1", "Werk"), writer=marcxml)
    assert imported(path, viewer=viewer_of(cataloguer)).refused == 2
    assert imported(path, viewer=viewer_of(cataloguer), holder=institution).created == 2
    assert institution.records.count() == 2
    assert not titled("Band").description.all("852")


@pytest.mark.parametrize(
    ("sound", "damaged"),
    [
        (b"000000002 909   L", b"00000002 909   L"),
        (b"909   L", b"909 L"),
        (b"hide_this", b"hide_th\x81s"),
    ],
)
def test_a_record_whose_hiding_line_is_lost_stays_hidden(imported, file_of, sound, damaged):
    path = file_of(fonds(number=1), fonds(HIDE, number=2), manuscript(number=3))
    path.write_bytes(path.read_bytes().replace(sound, damaged))
    report = imported(path)
    assert public_numbers() == [1, 3]
    assert [r.position for r in report.remarks if r.finding.rule == "unreadable"] == ["line 13"]


def test_a_record_whose_link_is_lost_stays_hidden(imported, file_of):
    path = file_of(fonds(HIDE, number=1), series(number=2, parent=1))
    path.write_bytes(path.read_bytes().replace(b"490   L", b"490 L"))
    imported(path)
    assert public_numbers() == []
