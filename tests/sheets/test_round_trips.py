"""Exports that come back: sheets as corrections, and EAD as new records."""

import random

import pytest

from han.folders import shipped
from records.access import PUBLIC, SYSTEM
from records.exports import EXPORT_FORMATS, Export
from records.files.formats import read_file
from records.files.reading import Entry
from records.files.sheets import export
from records.files.sheets.import_targets import TARGETS
from records.format import facts
from records.format.description import Field
from records.format.sorting import without_marks
from records.hierarchy import hierarchy
from records.models import Record
from tests.outside import shared
from tests.samples import described, dossier, fonds, series
from tests.sheets.made import as_csv, as_xlsx, cells_of, lines
from tests.store import children, edit, import_files, public_numbers, record, run, store

EXTENSIONS = ["csv", "xlsx"]
SHOWN_TAGS = 41, 46, 100, 260, 264, 300, 351, 490, 500, 506, 520, 583, 593, 600, 650, 773, 852, 909
RICH = (
    "245 __ $a <<Die>> Briefe $b eine Auswahl",
    "260 __ $a Bern $c 1920",
    "490 __ $a Nachlass Anna Muster ; Korrespondenz $v A.1 $i 1 $w 000000002",
    "500 CA $a Bütten",
    "520 __ $a Über Reisen $b ausführlich",
    "520 __ $a Über Bücher",
    "520 X_ $a Intimum",
    "593 __ $a 1920",
    "600 __ $a Muster, Hans $c Graf $d 1880-1950 $0 (DE-588)1",
    "852 __ $a CH $b Testarchiv $c Magazin $d NL 1 : A.1 $x Intimum $z Schachtel 1",
    "999 __ $q unbekannt",
)


@pytest.fixture
def papers(institution):
    store(
        fonds(number=1),
        series(number=2, parent=1),
        dossier(*RICH, number=3),
        series("245 __ $a Intimum", "909 __ $f hide_this", number=4, parent=1),
    )


def exported(name, viewer=SYSTEM, root=1):
    return b"".join(EXPORT_FORMATS[name].write(Export.of_subtree(viewer, record(root))))


def corrected(content, number, **cells):
    rows = cells_of(content)
    row = next(row for row in rows if row[0] == f"{number:09}")
    for heading, text in cells.items():
        row[rows[0].index(heading)] = text
    return as_xlsx(rows)


def difference(before, after):
    old, new = lines(before), [line for line in lines(after) if not line.startswith("CAT")]
    return [line for line in old if line not in new], [line for line in new if line not in old]


@pytest.mark.parametrize("extension", EXTENSIONS)
def test_the_public_sheet_has_nothing_hidden(papers, extension):
    public, whole = (str(cells_of(exported(extension, viewer))) for viewer in (PUBLIC, SYSTEM))
    assert "Über Reisen | Über Bücher" in public
    assert (public.count("Intimum"), whole.count("Intimum")) == (0, 3)


@pytest.mark.parametrize("viewer", [PUBLIC, SYSTEM], ids=["public", "staff"])
def test_a_correction_changes_its_cells_and_loses_nothing_else(papers, bring, viewer):
    before = record(3).description
    sheet = corrected(
        exported("xlsx", viewer), 3,
        Titel="<<Die>> Karten", Laufzeit="1921-1922", Inhalt="Neu | Über Bücher | Über Reisen!",
        Personen="Muster, Hanns (1880-1950)", Signatur="NL 1 : A.2",
    )  # fmt: skip
    report = bring(sheet)
    assert (report.replaced, report.created) == (1, 0)
    assert report.said == "The sort date follows the corrected wording: 1920 becomes 1921-1922."
    assert difference(before, record(3).description)[1] == [
        "008 240115m19211922sz__________________ger__",
        "245 __ $a <<Die>> Karten $b eine Auswahl",
        "260 __ $a Bern $c 1921-1922",
        "520 __ $a Über Reisen! $b ausführlich",
        "520 __ $a Neu",
        "593 __ $a 1921-1922",
        "600 __ $a Muster, Hanns $c Graf $d 1880-1950",
        "852 __ $a CH $b Testarchiv $c Magazin $d NL 1 : A.2 $x Intimum $z Schachtel 1",
    ]
    assert len(difference(before, record(3).description)[0]) == 7


def test_a_sheet_moves_hides_and_adds_units(papers, bring):
    rows = cells_of(corrected(exported("csv"), 3, Übergeordnet="1", Verborgen="ja", Personen=""))
    new = {"Titel": "Nachtrag", "Übergeordnet": "2", "Signatur": "NL 1 : A.9"}
    report = bring(as_csv([*rows, [new.get(heading, "") for heading in rows[0]]], ";"))
    assert (report.created, report.replaced, report.said) == (1, 1, "")
    assert (children(1), children(2)) == ([3, 2, 4], [900000001])
    assert public_numbers() == [1, 2, 900000001]
    assert lines(record(3).description, "490", "600") == [
        "490 __ $a Nachlass Anna Muster $v A.1 $i 1 $w 000000001"
    ]
    assert lines(record(900000001).description, "852") == [
        "852 __ $a CH $b Testarchiv $c Magazin $d NL 1 : A.9"
    ]


def test_a_sheet_does_not_undo_what_was_edited_since(papers, bring):
    sheet = corrected(exported("xlsx"), 2, Titel="Aus der Tabelle")
    for number in 1, 2:
        edit(TARGETS["title"].accessor.write(record(number).description, ["Im Editor"]))
    report = bring(sheet)
    assert [record(number).title for number in (1, 2)] == ["Im Editor", "Im Editor"]
    assert "Record 000000002 was changed after" in report.said
    assert "000000001" not in report.said


def test_a_row_without_its_revision_corrects_nothing(papers, bring):
    report = bring(corrected(exported("xlsx"), 2, **{"Titel": "Neu", "HAN-Stand": ""}))
    assert (report.created, report.replaced, record(2).title) == (0, 0, "Korrespondenz")


def test_a_sheet_from_another_catalogue_comes_in_with_its_tree(db, bring):
    records = [(fonds("909 __ $f hide_this", number=7), 3), (dossier(number=8, parent=7), 1)]
    assert bring(b"".join(export.write("csv", records, "it", True, print))).created == 2
    assert (children(7), record(8).title, public_numbers()) == ([8], "Briefe der Familie", [])


def test_a_table_makes_no_duplicates_when_it_comes_again_with_more_rows(papers, bring):
    rows = [["Signatur", "Titel"], ["NL 1 : B", "Zweitens"], ["", "Varia"], ["", "Varia"]]
    assert bring(as_csv(rows), parent="2").created == 3
    assert bring(as_xlsx([*rows, ["NL 1 : A", "Zuletzt"]]), parent="2").created == 1
    assert [record(n).title for n in children(2)[1:]] == ["Zweitens", "Varia", "Varia", "Zuletzt"]


@pytest.mark.parametrize("extension", EXTENSIONS)
def test_a_cell_that_starts_like_a_formula_stays_text_and_comes_back(read, extension):
    typed = ["=1+1", "+41 61", "-> Basel", "@home", "'=x", "'Tis", "1.10", "_x000A_", "a\x0bb"]
    records = [(described(number=1).with_added(Field("245", "  ", (("a", t),))), 1) for t in typed]
    content = b"".join(export.write(extension, records, "de", False, print))
    shown = [row[6] for row in cells_of(content)[1:]]
    assert shown == (typed if extension == "xlsx" else [f"'{t}" for t in typed[:5]] + typed[5:])
    assert [each.get("245", "a") for each in read(content).records] == typed


def _corrections(tmp_path, content):
    path = tmp_path / "sheet"
    path.write_bytes(content)
    with read_file(path) as reading:
        return [item.change for item in reading if isinstance(item, Entry)]


def test_a_text_too_long_for_a_cell_is_reported_and_survives_a_correction(tmp_path):
    long, remarks = dossier("520 __ $a " + "ä" * 40_000, number=1), []
    content = b"".join(export.write("xlsx", [(long, 1)], "de", True, lambda *r: remarks.append(r)))
    (change,) = _corrections(tmp_path, corrected(content, 1, Titel="Neu"))
    assert difference(long, change(long))[1] == ["245 __ $a Neu"]
    assert [number for number, _ in remarks] == [1]


@pytest.mark.parametrize("seed", range(12))
def test_a_new_title_changes_nothing_else_whatever_a_record_holds(tmp_path, seed):
    chance = random.Random(seed)
    pieces = [*"=+-@'\"|\\;,\t\n\r ä€𝔘", "<&>", "1/2/1999", "(1900)", "ger", "\x0b", "hide_this"]
    tags = [str(tag).zfill(3) for tag in SHOWN_TAGS]

    def field():
        subfields = [
            (
                chance.choice("aaaabcdefijpwx0"),
                "".join(chance.choices(pieces, k=chance.randrange(5))),
            )
            for _ in range(chance.randint(1, 4))
        ]
        return Field(
            chance.choice(tags), chance.choice(["  "] * 4 + ["X ", "0 ", "E "]), tuple(subfields)
        )

    records = [
        described("245 __ $a Alt", number=number, edition=chance.choice(["2012", "2017", "marc21"]))
        for number in range(1, 21)
    ]
    records = [each.with_fields([*each, *(field() for _ in range(25))]) for each in records]
    versions = [(each, 1) for each in records]
    content = b"".join(export.write(EXTENSIONS[seed % 2], versions, "de", True, print))
    if seed % 2:
        rows = cells_of(content)
        edited = [[*row[:6], "Neu", *row[7:]] for row in rows[1:]]
        content = b"".join(export.xlsx.write([rows[0], *edited], [9] * len(rows[0])))
    else:
        content = content.replace(b",Alt,", b",Neu,")
    for before, change in zip(records, _corrections(tmp_path, content), strict=True):
        assert change(before).fields == (Field("245", "  ", (("a", "Neu"),)), *before.fields[1:])


def test_the_command_and_the_pages_deliver_sheets(papers, tmp_path, client_of, cataloguer):
    assert run("export", "--to", "xlsx", "--query", "Briefe", "-o", tmp_path / "x") == 0
    assert [row[0] for row in cells_of((tmp_path / "x").read_bytes())[1:]] == ["000000003"]
    response = client_of(None).get("/records/000000002/export/csv")
    assert len(cells_of(b"".join(response.streaming_content))) == 3
    template = client_of(cataloguer).get("/imports/template.xlsx", HTTP_ACCEPT_LANGUAGE="fr")
    assert {"Cote", "Titre", "Dates"} < set(cells_of(template.content)[0])


def outline(number):
    description = record(number).description
    span = facts.date_span(description)
    return (
        without_marks(facts.title(description)),
        facts.date_wording(description),
        span and (span.earliest, span.latest),
        sorted((mark.kind, mark.text) for mark in facts.shelfmarks(description) if mark.text),
        facts.level(description),
        record(number).is_public,
        [outline(child) for child in children(number)],
    )


@pytest.mark.parametrize("name", ["ead", "ead3"])
def test_our_own_ead_comes_back_with_the_same_tree_titles_dates_and_shelfmarks(db, bring, name):
    import_files(*sorted((shipped("fixtures") / "demo").glob("*.txt")))
    numbers = list(Record.objects.values_list("number", flat=True))
    roots = [number for number, path in hierarchy().paths(numbers).items() if not path]
    assert len(roots) > 3
    for root in roots:
        top = max(900_000_000, *Record.objects.values_list("number", flat=True)) + 1
        bring(exported(name, root=root))
        assert outline(top) == outline(root)


@pytest.mark.slow
def test_the_largest_finding_aid_imports_whole(db):
    assert import_files(shared("data/samples/ead3/saa-mc00246.xml")).created == 11_966
    assert Record.objects.filter(hierarchy().within(900_000_001)).count() == 11_966


def shelved(title):
    return lines(Record.objects.get(title=title).description, "852")


def test_rows_below_a_stored_record_take_its_country_archive_and_department(bring, institution):
    store(fonds(number=1), series(number=2, parent=1, without=["852"]))
    rows = [
        ["Signatur", "Titel", "Übergeordnet", "Archiv", "Abteilung"],
        ["A.1", "Brief", "A", "", ""],
        ["A", "Mappe", "", "", ""],
        ["B", "Pläne", "", "", "Planarchiv"],
        ["C", "Leihgabe", "", "Museum", ""],
        ["", "Reste", "", "", ""],
    ]
    bring(as_csv(rows), parent="2")
    assert [shelved(row[1]) for row in rows[1:]] == [
        ["852 __ $a CH $b Testarchiv $c Magazin $d A.1"],
        ["852 __ $a CH $b Testarchiv $c Magazin $d A"],
        ["852 __ $a CH $b Testarchiv $c Planarchiv $d B"],
        ["852 __ $b Museum $c Museum $d C"],
        ["852 __ $a CH $b Testarchiv $c Magazin $d [ohne Signatur]"],
    ]


def test_a_finding_aid_below_a_stored_record_takes_them_too(bring, papers):
    unit = "<did><unitid>Z</unitid><unittitle>Nachtrag</unittitle></did>"
    report = bring(f'<ead><archdesc level="series">{unit}</archdesc></ead>', parent="1")
    assert shelved("Nachtrag") == ["852 __ $a CH $b Testarchiv $c Magazin $d Z"]
    assert not report.errors


def test_a_known_archive_gives_its_country_and_usual_location_last(bring, papers, institution):
    institution.default_location = "Lesesaal"
    institution.save()
    institution.names.create(name="TA")
    bring("Signatur,Titel\nA,Oben\n", archive="TA")
    bring("Signatur,Titel\nB,Unten\n", archive="TA", parent="1")
    assert shelved("Oben") == ["852 __ $a CH $b TA $c Lesesaal $d A"]
    assert shelved("Unten") == ["852 __ $a CH $b TA $c Magazin $d B"]
