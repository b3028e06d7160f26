"""A title that is hidden or gone reaches nobody through the links that once copied it."""

import random
from itertools import permutations

import pytest

from archival.arranging.operations import move, refresh_paths
from records.access import PUBLIC, SYSTEM, as_public, viewer_of
from records.cataloguing.refusals import Refused
from records.cataloguing.verifying import verify_records
from records.cataloguing.writing import Edit, WriteMode, save, writing
from records.files import aleph
from records.models import LinkDigest, Record
from records.search import mirror
from records.search.browsing import all_lines
from records.search.ccl import parse_ccl
from records.search.matching import query_filter
from tests.harvest.asking import Harvester, commit
from tests.samples import described, dossier, fonds, manuscript, series
from tests.store import edit, record, run, store

HIDE = "909 __ $f hide_this"
THEIRS = "852 __ $a CH $b Anderes Archiv $d X 1"
FONDS, SECRET = "Nachlass Anna Muster", "Quastenbein"
TOP, CASE, FILE, LETTER, OTHER, VAULT = 1, 2, 3, 4, 5, 6

pytestmark = pytest.mark.usefixtures("institution")


def case(*lines, title=f"Fall {SECRET}"):
    return series(f"245 __ $a {title}", *lines, number=CASE, parent=TOP)


def archive(*hiding, separator=" ; "):
    above = separator.join([FONDS, f"Fall {SECRET}"])
    return [
        fonds(number=TOP),
        case(*hiding),
        dossier(f"490 __ $a {above} $w {CASE}", number=FILE),
        manuscript(f"490 __ $a {above}{separator}Briefe der Familie $w {FILE}", number=LETTER),
    ]


def found(query, viewer=PUBLIC):
    hits = viewer.records().filter(query_filter(viewer, parse_ccl(query)))
    return sorted(hits.values_list("number", flat=True))


def headings(viewer=PUBLIC):
    return " ".join(line.text for index in ("BGR", "SRS") for line in all_lines(viewer, index))


def path(number):
    return as_public(record(number).description).get("490", "a")


def differences():
    return verify_records(list(Record.objects.values_list("number", flat=True)))


def body(response):
    assert response.status_code == 200
    return b"".join(response) if response.streaming else response.content


def assert_nowhere_public(client, word=SECRET):
    commit()
    addresses = [
        f"/oai?verb=ListRecords&metadataPrefix={prefix}" for prefix in ("marc21", "oai_dc", "ead")
    ]
    addresses += ["/sru?operation=searchRetrieve&version=1.2&query=Chronik", "/search/?q=Chronik"]
    for unit in Record.objects.public():
        exports = (f"export/{name}" for name in ("aleph", "marcxml", "csv", "ead", "tei", "html"))
        addresses += [f"/records/{unit.sys}/{rest}" for rest in ("", "?view=tagged", *exports)]
    assert [a for a in addresses if word.encode() in body(client.get(a))] == []
    assert (found(word), word in headings(), differences()) == ([], False, [])


@pytest.fixture
def indexed(monkeypatch):
    """The numbers of the records that are indexed, once for each time."""
    numbers, real = [], mirror.index_content

    def counted(description, links):
        numbers.append(description.number)
        return real(description, links)

    monkeypatch.setattr(mirror, "index_content", counted)
    return numbers


@pytest.mark.parametrize("separator", [" ; ", ". ", " $a "])
def test_a_series_that_is_hidden_after_a_file_has_left_it_is_not_named_below_that(
    client, cataloguer, stranger, separator
):
    store(*archive(separator=separator))
    edit(dossier(number=FILE, parent=TOP))
    edit(case(HIDE))
    assert path(LETTER) == f"{FONDS} ; Briefe der Familie"
    assert_nowhere_public(client)
    assert found(SECRET, viewer_of(stranger)) == []
    assert found(SECRET, viewer_of(cataloguer)) == [CASE, LETTER]
    assert SECRET in "".join(record(LETTER).description.first("490").all("a"))


def test_a_series_that_is_renamed_and_made_public_does_not_show_its_earlier_title(client):
    store(*archive(HIDE))
    edit(case(title="Fall Q."))
    assert found('WBG="Fall Q"') == [FILE, LETTER]
    assert_nowhere_public(client)


def test_other_kinds_of_link_do_not_show_it_either(client):
    lines = "245 00 $a Chronik", f"490 1_ $a {SECRET}", f"830 _0 $a {SECRET} $w {CASE}"
    store(
        *archive(),
        manuscript(f"773 _A $t {SECRET} $w {CASE}", number=OTHER),
        described(*lines, f"880 _0 $6 830-01 $a {SECRET}", number=VAULT, edition="marc21"),
    )
    edit(case(title="Umbenannt"))
    assert found("Umbenannt") == [CASE, FILE, LETTER, OTHER, VAULT]
    assert_nowhere_public(client)
    edit(case(HIDE, title="Umbenannt"))
    assert_nowhere_public(client)
    assert found("Umbenannt") == []


def test_a_link_in_another_script_does_not_stay_behind_at_the_top(client):
    lines = f"490 __ $a {SECRET} $w {CASE}", f"880 __ $6 490-01 $a {SECRET}"
    store(*archive(), manuscript(*lines, number=OTHER).with_edition("2017"))
    move(SYSTEM, [OTHER], None)
    assert not record(OTHER).description.all("880")


@pytest.mark.parametrize("whole", [["--root", FILE], []])
def test_a_finding_aid_for_staff_has_the_present_paths_in_its_public_parts(tmp_path, whole):
    virtual = f"490 __ $a {FONDS} $w {FILE}", f"490 __ $a {SECRET} $w {CASE}"
    store(*archive(), manuscript(*virtual, number=OTHER))
    edit(case(title="Fall Q."))
    for name in ("ead", "tei"):
        assert run("export", "--to", name, "--staff", *whole, "-o", tmp_path / name) == 0
    written = "".join(file.read_text() for file in tmp_path.rglob("*") if file.is_file())
    assert "Fall Q." in written
    assert SECRET not in written


def test_a_converted_file_has_the_present_titles_of_that_file(tmp_path):
    units = archive()
    units[1] = case(title="Fall Q.")
    (tmp_path / "in.seq").write_bytes(b"".join(aleph.write(units[::-1], print)))
    run("convert", tmp_path / "in.seq", "--to", "mrk", "-o", tmp_path / "out.mrk")
    written = (tmp_path / "out.mrk").read_text()
    assert f"{FONDS} ; Fall Q. ; Briefe der Familie" in written
    assert SECRET not in written


@pytest.mark.parametrize("mover", ["cataloguer", "administrator"])
def test_a_move_writes_nothing_into_the_records_of_another_institution(request, stranger, mover):
    virtual = "490 __ $a Eigenes $w 99", f"490 __ $a Briefe $w {FILE}"
    store(
        *archive(),
        fonds("245 __ $a Arcanum", HIDE, number=VAULT),
        manuscript(*virtual, THEIRS, number=OTHER),
        manuscript(THEIRS, number=7, parent=FILE),
    )
    edit(case(HIDE))
    move(viewer_of(request.getfixturevalue(mover)), [FILE], VAULT)
    assert record(LETTER).description.get("490", "a") == "Arcanum ; Briefe der Familie"
    assert (record(OTHER).version, record(7).version) == (1, 1)
    refresh_paths(SYSTEM, [VAULT])
    them = viewer_of(stranger)
    assert (found("Arcanum", them), found(SECRET, them), differences()) == ([], [], [])
    assert "Arcanum" not in headings(them)


def test_a_record_that_is_moved_below_hidden_units_of_others_gets_none_of_their_titles(stranger):
    store(*archive(HIDE), manuscript(THEIRS, number=OTHER))
    move(SYSTEM, [OTHER], CASE)
    assert SECRET not in record(OTHER).data
    assert found(SECRET, viewer_of(stranger)) == []
    edit(case())
    assert found(SECRET, viewer_of(stranger)) == [CASE, FILE, LETTER, OTHER]
    edit(case(HIDE))
    assert (found(SECRET, viewer_of(stranger)), differences()) == ([], [])


def test_a_unit_that_is_still_being_imported_is_in_no_public_path(client):
    store(*archive()[2:])
    with writing(SYSTEM, "import") as write:
        write.apply([Edit(case(HIDE))], WriteMode.IMPORT)
    assert_nowhere_public(client)


def test_harvesters_get_the_records_whose_path_has_changed_and_no_others(monkeypatch):
    virtual = "490 __ $a Eigenes $w 99", f"490 __ $a Briefe $w {FILE}"
    bound = manuscript(f"773 _A $t Band $w {LETTER}", number=7)
    store(*archive(), manuscript(*virtual, number=OTHER), bound)
    harvester = Harvester(monkeypatch)
    harvester.visit(), harvester.visit("ead")
    edit(case(title="Fall Q."))
    assert harvester.visit() == {CASE, FILE, LETTER, OTHER}
    assert harvester.visit("ead") == {TOP, OTHER}
    edit(case(title="Fall Q. $b Akten"))
    assert harvester.visit() - {TOP} == {CASE}
    edit(fonds("351 __ $c Abteilung = Section", number=TOP))
    assert path(LETTER) == "Fall Q. ; Briefe der Familie"
    assert harvester.visit() >= {FILE, LETTER, OTHER}


def test_hiding_and_releasing_index_nothing_below_and_a_move_indexes_it_once(indexed):
    store(*archive(), fonds("245 __ $a Verein", number=VAULT))
    indexed.clear()
    edit(fonds(HIDE, number=TOP))
    edit(fonds(number=TOP))
    assert indexed == [TOP, TOP]
    indexed.clear()
    move(SYSTEM, [CASE], VAULT)
    assert sorted(indexed) == [CASE, FILE, LETTER]


@pytest.mark.parametrize(
    ("order", "again"), [((0, 1, 2, 3), []), ((3, 2, 1, 0), [CASE, FILE, LETTER])]
)
def test_publishing_an_import_indexes_only_the_paths_that_turn_out_otherwise(indexed, order, again):
    for at in order:
        with writing(SYSTEM, "import") as write:
            write.apply([Edit(archive()[at])], WriteMode.IMPORT)
    assert differences() == []
    indexed.clear()
    with writing(SYSTEM, "import") as write:
        write.publish([TOP, CASE, FILE, LETTER])
    assert (sorted(indexed), differences()) == (again, [])


@pytest.mark.parametrize("order", list(permutations(range(3))))
def test_the_paths_are_the_same_in_any_order_of_arrival(order):
    units = [fonds(number=1), series(number=2, parent=1), dossier(number=3, parent=2)]
    store(manuscript(number=4, parent=3))
    for at in order:
        store(units[at])
        assert differences() == []
    assert found(f'WBG="{FONDS} Korrespondenz Briefe"') == [4]


def test_verify_finds_and_repairs_a_lost_digest():
    store(*archive())
    LinkDigest.objects.filter(record=LETTER).delete()
    assert [each.number for each in verify_records([LETTER], repair=True)] == [LETTER]
    assert differences() == []


@pytest.mark.parametrize("seed", range(3))
def test_the_indexes_agree_with_the_tree_after_any_changes(stranger, seed):
    chance, numbers = random.Random(seed), range(1, 9)

    def unit(number):
        lines = [f"245 __ $a Titel{chance.randrange(99)}"]
        lines += [f"490 __ $a Alt $w {n}" for n in chance.sample(numbers, chance.randrange(3))]
        lines += [line for line in (HIDE, THEIRS) if chance.random() < 0.2]
        lines += ["351 __ $c Abteilung = Section"] * (chance.random() < 0.2)
        return series(*lines, number=number)

    for _ in range(50):
        number = chance.choice(numbers)
        old = Record.objects.filter(number=number).first()
        try:
            if old and old.state == Record.State.LIVE and chance.random() < 0.2:
                save(SYSTEM, Edit.deleting(old))
            else:
                with writing(SYSTEM, "import") as write:
                    change = Edit(unit(number), old and old.version)
                    write.apply([change], WriteMode.IMPORT, reveal=True)
                    if chance.random() < 0.7:
                        write.publish([number])
        except Refused:
            continue
        assert differences() == []
        titles = set(Record.objects.public().values_list("title", flat=True))
        assert {word for word in headings().split() if "Titel" in word} <= {
            title + end for title in titles for end in ("", ".")
        }
