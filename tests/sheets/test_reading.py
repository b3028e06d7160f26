import gzip
import unicodedata
from datetime import date

import openpyxl
import pytest

from records.files.reading import UnmappedTable, UnreadableFile
from records.files.sheets import export
from records.files.sheets.import_targets import TARGETS
from records.format import facts
from records.format.description import EDITIONS, Description
from records.format.public import public_view
from records.format.validation import validate
from records.format.wording import LANGUAGES
from tests.files.made import titles, zipped
from tests.outside import shared
from tests.samples import vocabularies
from tests.sheets.made import as_csv, as_ods, as_xlsx, cells_of, lines, saved, workbook_of

HEADINGS = ["Signatur", "Titel", "Laufzeit"]
BODY = [
    ["NL 1 : 1", "Briefe aus Zürich, Genève; Köln", "1914-1918"],
    ["NL 1 : 2", 'Das "Tagebuch"\nmit  Beilagen', "31.12.1999"],
    ["17", "Varia", "1950"],
]
TABLE = [HEADINGS, *BODY]
TYPED = [HEADINGS, BODY[0], [*BODY[1][:2], date(1999, 12, 31)], [17, "Varia", 1950.0]]


def above(outcome):
    """Each title, with the path in its link."""
    return [(record.get("245", "a"), record.get("490", "a")) for record in outcome.records]


def test_a_plain_table_needs_no_mapping(read):
    options = {"country": "CH", "archive": "Testarchiv", "location": "Magazin"}
    outcome = read(as_csv(TABLE), options=options)
    assert (outcome.format, outcome.positions) == ("sheet", ["row 2", "row 3", "row 4"])
    assert lines(outcome.records[0]) == [
        "FMT MX",
        "LDR 00000npc_a22000004u_4500",
        f"008 {date.today():%y%m%d}m19141918xx__________________und__",
        "245 __ $a Briefe aus Zürich, Genève; Köln",
        "260 __ $c 1914-1918",
        "351 __ $c Dossier=File",
        "593 __ $a 1914-1918",
        "852 __ $a CH $b Testarchiv $c Magazin $d NL 1 : 1",
    ]
    assert [validate(record, vocabularies()) for record in outcome.records] == [[], [], []]


RESAVED = {
    "french": lambda: as_csv([["Cote", "Titre", "Dates"], *BODY]),
    "italian": lambda: as_csv([["Segnatura", "Titolo", "Estremi cronologici"], *BODY]),
    "english": lambda: as_csv([["Shelfmark", "Title", "Date"], *BODY]),
    "capitals": lambda: as_csv([[" SIGNATUR ", "titel:", "Lauf\xadzeit"], *BODY]),
    "reordered": lambda: as_csv([row[::-1] for row in TABLE]),
    "bom": lambda: as_csv(TABLE).encode("utf-8-sig"),
    "utf-16": lambda: as_csv(TABLE, "\t").encode("utf-16"),
    "windows": lambda: as_csv(TABLE, ";").encode("cp1252"),
    "mac": lambda: as_csv(TABLE).replace("\r\n", "\r"),
    "nfd": lambda: unicodedata.normalize("NFD", as_csv(TABLE)),
    "sep": lambda: "sep=;\r\n" + as_csv(TABLE, ";"),
    "title": lambda: as_csv([["Nachlass Müller, Anna"], [], *TABLE], ";"),
    "empty rows": lambda: as_csv([["", "", ""], HEADINGS, [], *BODY, ["", "", ""]]),
    "margin": lambda: as_csv([["", *row, ""] for row in TABLE]),
    "repeated headings": lambda: as_csv([*TABLE[:2], HEADINGS, *TABLE[2:]]),
    "iso date": lambda: as_csv(TABLE).replace("31.12.1999", "1999-12-31 00:00:00"),
    "french date": lambda: as_csv(TABLE).replace("31.12.1999", "31/12/1999"),
    "american date": lambda: as_csv(TABLE).replace("31.12.1999", "12/31/1999"),
    "serial date": lambda: as_csv(TABLE).replace("31.12.1999", "36525"),
    "total": lambda: as_csv([*TABLE, ["Total", "3", ""]]),
    "padding": lambda: as_csv(TABLE).replace("Varia", "\xa0Varia\0 "),
    "xlsx": lambda: as_xlsx([["Verzeichnis"], [], *TYPED]),
    "gzipped xlsx": lambda: gzip.compress(as_xlsx(TYPED)),
    "colons": lambda: as_csv(TABLE, ":"),
    "hints": lambda: as_csv(
        [["3.1.1 Signatur", "Titel* (Pflichtfeld)", "Datum [TT.MM.JJJJ]"], *BODY]
    ),
    "row of hints": lambda: as_csv([HEADINGS, ["-", "(Freitext)", "TT.MM.JJJJ"], *BODY]),
    "ruled": lambda: as_csv([HEADINGS, ["-----"] * 3, *BODY, ["====="]]),
    "zip": lambda: zipped({"Liste/liste.xlsx": as_xlsx(TYPED), "__MACOSX/._liste.xlsx": "\0"}),
    "ods": lambda: as_ods([*TYPED[:3], BODY[2]]),
}


@pytest.mark.parametrize("name", RESAVED)
def test_a_table_as_people_save_it_gives_the_same_records(read, name):
    outcome = read(RESAVED[name]())
    assert (outcome.records, outcome.lost) == (read(as_csv(TABLE)).records, [])


def test_an_unclear_order_of_day_and_month_is_said_and_can_be_settled(read):
    table = as_csv([HEADINGS, ["A", "Brief", "01/02/1950"]])
    assert "dates=mdy" in read(table).said
    assert facts.sort_dates(read(table).records[0]) == ["1950.02.01"]
    settled = read(table, options={"dates": "mdy"})
    assert (facts.sort_dates(settled.records[0]), settled.said) == (["1950.01.02"], "")
    with pytest.raises(UnreadableFile, match=r"13/02/1950.*02/13/1950.*dates=dmy"):
        read(table + "B,Brief,13/02/1950\nC,Brief,02/13/1950")


def test_a_stray_quotation_mark_swallows_no_rows(read):
    outcome = read('Signatur;Titel\n1;"Die Landfrau" Nr. 3\n2;"offen\n3;"a;b"\n4;Ende')
    assert titles(outcome) == ['"Die Landfrau" Nr. 3', '"offen', "a;b", "Ende"]
    assert [problem.position for problem in outcome.problems] == ["row 2", "row 3"]


def test_numbers_and_dates_are_read_as_the_workbook_shows_them(read):
    workbook = workbook_of([HEADINGS, [7, "A", date(1950, 3, 1)], [1.1, "B"], [0.1 + 0.2, "C"]])
    for cell, pattern in ("A2", "000"), ("C2", "mmm\\-yy"), ("A3", "0.00"):
        workbook.active[cell].number_format = pattern
    records = read(saved(workbook)).records
    assert [record.get("852", "d") for record in records] == ["007", "1.10", "0.3"]
    assert facts.sort_dates(records[0]) == ["1950.03"]


def test_a_formula_without_a_result_is_not_lost_in_silence(read):
    outcome = read(as_xlsx([HEADINGS, ["A", "=B1&C1"], ["B", "#REF!"]]))
    assert titles(outcome) == ["=B1&C1", "#REF!"]
    assert "Cell B2 holds a formula" in outcome.said
    assert "Cell B3 holds the error #REF!" in outcome.said


def test_the_worksheet_with_the_list_is_found_and_the_others_are_named(read):
    workbook = workbook_of([["Deckblatt", "2024"]])
    for name, title in ("Akten", "Rechnung"), ("Fotos", "Porträt"):
        sheet = workbook.create_sheet(name)
        sheet.append(HEADINGS)
        sheet.append(["A", title])
    outcome = read(saved(workbook))
    assert titles(outcome) == ["Rechnung"]
    assert "“Fotos”. Choose another with --option sheet=NAME" in outcome.said
    assert titles(read(saved(workbook), options={"sheet": "fotos"})) == ["Porträt"]


OTHER = as_csv([["Pos.", "Sache", "Ab", "Schluss", "Preis"], ["4", "Briefe", "1900", "1910", "20"]])


def test_an_unknown_table_asks_where_its_columns_go(read):
    with pytest.raises(UnmappedTable, match=r"“Sache” \(column:2\)") as asked:
        read(OTHER)
    assert asked.value.columns[1][:3] == ("column:2", "Sache", ["Briefe"])
    assert {column.target for column in asked.value.columns} <= set(dict(asked.value.targets))


def test_a_mapped_table_is_read_and_keeps_unknown_columns_from_the_public(read):
    chosen = {"1": "skip", "2": "title", "3": "date", "4": "date", "*": "headed-internal"}
    options = {f"column:{column}": target for column, target in chosen.items()}
    assert lines(read(OTHER, options=options).records[0], "245", "260", "520", "852") == [
        "245 __ $a Briefe",
        "260 __ $c 1900-1910",
        "520 X_ $a Preis: 20",
    ]


@pytest.mark.parametrize("heading", ["Bemerkungen (intern)", "Systemnummer", "Datum", ""])
def test_a_doubtful_column_is_asked_about(read, heading):
    with pytest.raises(UnmappedTable, match="column:4"):
        read(as_csv([[*HEADINGS, heading], ["A", "Brief", "1900", "101"]]))


def test_a_field_can_head_a_column(read):
    table = [["245 $a", "245c", "500 CA $a", "Sprache"], ["Psalter", "Hans", "Kalb", "Latein, de"]]
    assert lines(read(as_csv(table)).records[0], "041", "245", "500") == [
        "041 __ $a lat $a ger",
        "245 __ $a Psalter $c Hans",
        "500 CA $a Kalb",
    ]


def test_levels_alone_make_a_tree(read):
    rows = [["Bestand", "N"], ["Série", "A"], ["file", "1"], ["", "2"], ["Serie", "B"]]
    assert above(read(as_csv([["Stufe", "Titel"], *rows]))) == [
        ("N", ""), ("A", "N"), ("1", "N ; A"), ("2", "N ; A"), ("B", "N"),
    ]  # fmt: skip


def test_a_row_whose_parent_is_unclear_is_left_out_with_its_children(read):
    rows = [["1.1", "Kind", "NL 1"], ["NL 1", "Fonds", ""], ["X", "Waise", "NL 9"], ["Y", "Z", "X"]]
    outcome = read(as_csv([["Signatur", "Titel", "Übergeordnet"], *rows]))
    assert above(outcome) == [("Kind", "Fonds"), ("Fonds", "")]
    assert [problem.position for problem in outcome.lost] == ["row 4", "row 5"]


def test_what_lies_below_a_damaged_row_is_not_published_without_it(read):
    rows = [["Bestand", "Zürich, Genève, Köln"], ["Serie", "Grü#ße", "x"], ["Dossier", "Intimum"]]
    table = as_csv([["Stufe", "Titel", "Verborgen"], *rows]).encode().replace(b"#", b"\xff")
    outcome = read(table)
    assert (len(outcome.records), [each.position for each in outcome.lost]) == (
        1,
        ["row 3", "row 4"],
    )


def test_the_networks_template_gives_records_of_2017(read):
    path = shared("data/han/import-template-2018.xlsx")
    blank = read(path)
    assert (blank.records, blank.lost) == ([], [])
    workbook = openpyxl.load_workbook(path, read_only=True, data_only=True)
    top = [list(row[:58]) for row in workbook.worksheets[0].iter_rows(max_row=13, values_only=True)]
    common = {"852n": "CH", "852a": "Testarchiv", "852b": "Magazin", "852p1": "PA 504", "n": "x"}
    rows = [
        {"sys": 2, "490w": 1, "490a": "PA 504", "490i": 1, "490v": "A 1", "852p2": "A 1",
         "245a": "Pläne", "245h": "Bildmaterial", "520a1": "Risse", "520a2": "Foto",
         "0081": "ger, fre", "0082": "sz", "264c": "Ca. 1870-1890", "046": "1870-1890",
         "351c": "Dossier=File", "LDR1": "k", "FMT": "VM", "906": "VM Foto = Photo",
         "3550a": "Sachunterlagen", "3550a1": "Personenbezogene Unterlagen", "5441n": "PA 505",
         "856u": "https://example.org/1", "856z": "Scan", "583k": "A. Muster", "583c": 2018},
        {"data": "n", "sys": 3, "245a": "Übergangen"},
        {"sys": 1, "490w": 54361, "490a": "Bestand", "245a": "Bau", "351c": "Serie=Series=Série"},
    ]  # fmt: skip
    filled = [[(common | row).get(str(heading)) for heading in top[0]] for row in rows]
    outcome = read(as_xlsx(top + filled))
    plans, series = outcome.records
    assert (plans.edition, series.get("490", "w"), outcome.problems) == ("2017", "000054361", [])
    assert [line.partition(" $w (sheet:")[0] for line in lines(plans)] == [
        "FMT VM",
        "LDR 00000nkc_a22000004u_4500",
        f"008 {date.today():%y%m%d}q18701890sz__________________ger__",
        "041 __ $a ger $a fre",
        "046 __ $a q $c 1870 $e 1890",
        "245 00 $a Pläne $h Bildmaterial",
        "264 _0 $c Ca. 1870-1890",
        "351 __ $c Dossier=File",
        "355 0_ $a Sachunterlagen",
        "355 0_ $a Personenbezogene Unterlagen",
        "490 __ $a PA 504 $v A 1 $i 1",
        "520 __ $a Enthält: Risse",
        "520 __ $a Darin: Foto",
        "544 1_ $n PA 505",
        "583 0_ $b Verzeichnung = Description = Inventaire $c 2018 $k A. Muster",
        "852 __ $n CH $a Testarchiv $b Magazin $p PA 504 A 1",
        "856 _1 $u https://example.org/1 $z Scan",
        "906 __ $i VM Foto = Photo",
    ]
    assert [finding.rule for finding in validate(plans, vocabularies()) if finding.is_error] == []


@pytest.mark.parametrize("language", LANGUAGES)
def test_our_template_is_read_without_mapping(read, language):
    (headings,) = cells_of(b"".join(export.template("xlsx", language)))
    (record,) = read(
        as_xlsx([headings, ["", *(f"w{at}" for at in range(1, len(headings)))]])
    ).records
    said = " ".join(lines(record)) + " "
    assert [at for at in range(1, len(headings)) if f"w{at} " not in said] == []
    assert facts.hides_itself(record)


@pytest.mark.parametrize("edition", EDITIONS)
def test_the_columns_for_staff_are_hidden_in_every_edition(edition):
    for target in (TARGETS[key] for key in ("storage", "internal", "hidden")):
        record = target.accessor.write(Description([], None, edition), ["Intimum"])
        assert (len(record.fields), public_view(record).fields) == (1, ())


FAR = '<table:table-row table:number-rows-repeated="9999999"><table:table-cell office:value="1"/>'


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (lambda: as_xlsx(TABLE)[:-200], "workbook is damaged"),
        (lambda: as_ods(TABLE, FAR + "</table:table-row>"), "beyond the limits"),
        (lambda: as_ods(TABLE, "<table:table-row>"), "workbook is damaged"),
        (lambda: as_csv([HEADINGS, ["A", "Zürich Genève"]]).encode("cp850"), "--encoding"),
        (lambda: "Signatur,Titel,Größe".encode() + b"\xff\nA,B,C", "bytes of the headings"),
    ],
)
def test_a_table_that_cannot_be_read_is_refused_with_the_cause(read, content, cause):
    with pytest.raises(UnreadableFile, match=cause):
        read(content())


@pytest.mark.parametrize(
    ("cell", "wording"), [("4507", "03.05.1912"), ("2045", "2045"), ("9999", "9999")]
)
def test_a_count_of_days_is_told_from_a_year(read, cell, wording):
    outcome = read(f"Titel;Laufzeit\nBriefe;{cell}\n")
    assert f"260 __ $c {wording}" in lines(outcome.records[0])
    assert ("spreadsheet’s number" in outcome.said) == (cell != wording)
