"""The columns of ordinary inventories, which need no mapping."""

from datetime import date

import pytest

from records.files.reading import UnmappedTable
from records.format import facts
from tests.outside import shared
from tests.sheets.made import as_csv, as_xlsx, lines

LETTER = ["31", "2", "Brief", "1901", "1910", "Muster, Anna", "Lenz, Ida; Roth, Max (1870-1950)"]


@pytest.mark.parametrize(
    ("headings", "shelfmark"),
    [
        ("Schachtel;Mappe;Titel;von;bis;Urheber;Adressat", "Schachtel 31, Mappe 2"),
        (
            "Karton-Nr.;Mappe Nr;Betreff;Laufzeit von (JJJJ);Laufzeit bis (JJJJ);Von;An",
            "Karton 31, Mappe 2",
        ),
        ("N° de boîte;Chemise;Titre;De;À;Expéditeur;Destinataire", "boîte 31, Chemise 2"),
        (
            "Carton;Chemise;Intitulé;Date de début (AAAA);Date de fin;Créateur;Destinataires",
            "Carton 31, Chemise 2",
        ),
        ("Busta;Fascicolo;Titolo;Dal;Al;Mittente;Destinatario", "Busta 31, Fascicolo 2"),
        ("Box no.;Folder;Title;Start date;End date;From;To", "Box 31, Folder 2"),
    ],
)
def test_the_usual_columns_are_known_in_four_languages(read, headings, shelfmark):
    outcome = read(as_csv([headings.split(";"), LETTER]))
    assert lines(outcome.records[0], "100", "260", "593", "852", "901") == [
        "100 __ $a Muster, Anna",
        "260 __ $c 1901-1910",
        "593 __ $a 1901-1910",
        f"852 __ $d {shelfmark}",
        "901 9_ $a Lenz, Ida",
        "901 9_ $a Roth, Max $d 1870-1950",
    ]
    assert outcome.said == ""


def test_a_box_beside_a_shelfmark_is_a_note_and_a_unit_follows_its_number(read):
    table = "Nr.;Signatur;Schachtel;Titel;Umfang (Lfm)\n4;NL 1;Schachtel 3;Akten;2.5"
    assert lines(read(table).records[0], "300", "500", "852") == [
        *("300 __ $a 2.5 Lfm", "500 __ $a Nr.: 4", "852 __ $d NL 1 $z Schachtel 3")
    ]


def test_the_creator_of_a_fonds_is_no_author(read):
    fonds, letter = read("Stufe;Titel;Urheber\nBestand;N;Lenz\nDokument;B;Lenz|Roth").records
    assert lines(fonds, "100", "901") == ["901 P_ $a Lenz"]
    assert lines(letter, "100", "700") == ["100 __ $a Lenz", "700 __ $a Roth"]


def test_a_role_follows_the_edition(read):
    (record,) = read("Titel;264c;Adressat\nBrief;1901;Lenz, Ida").records
    assert lines(record, "700", "901") == ["700 1_ $a Lenz, Ida $e Adressat $4 rcp"]


@pytest.mark.parametrize(
    ("first", "last", "forms"),
    [
        (date(1901, 5, 3), date(1902, 1, 13), ["1901.05.03-1902.01.13"]),
        ("1901-05-03", "1902-01-13", ["1901.05.03-1902.01.13"]),
        ("05/03/1901", "01/13/1902", ["1901.05.03-1902.01.13"]),
        (36525, 36526, ["1999.12.31-2000.01.01"]),
        ("Mai 1901", "Juni 1902", ["1901.05-1902.06"]),
        ("1901.0", "1910.0", ["1901-1910"]),
        (1901, 1901, ["1901"]),
        (1901, None, ["1901"]),
        (None, 1920, ["uuuu-1920"]),
        (1920, "heute", ["1920-uuuu"]),
    ],
)
def test_from_and_to_make_one_date(read, first, last, forms):
    (record,) = read(as_xlsx([["Titel", "von", "bis"], ["A", first, last]])).records
    assert facts.sort_dates(record) == forms


def test_a_second_row_may_divide_a_heading_into_from_and_to(read):
    rows = [["Signatur", "Titel", "Laufzeit", ""], ["", "", "von", "bis"], ["A", "B", 1901, 1910]]
    assert [facts.sort_dates(record) for record in read(as_csv(rows)).records] == [["1901-1910"]]


@pytest.mark.parametrize(
    "table",
    [
        "Signatur;Titel;Schutzfrist;bis\nA;B;x;2020",
        "Signatur;Titel;von;bis\nA;B;2001;2181",
        "Laufzeit;;Gesperrt;\nSignatur;Titel;von;bis\nA;B;2001;2020",
    ],
)
def test_a_to_that_may_end_an_embargo_is_asked_for(read, table):
    with pytest.raises(UnmappedTable, match=r"protected or published.*“bis”"):
        read(table, options={"column:*": "skip"})


def test_a_heading_may_say_that_the_month_comes_first(read):
    outcome = read("Title,Date (MM/DD/YYYY)\nLetter,01/02/1950")
    assert (facts.sort_dates(outcome.records[0]), outcome.said) == (["1950.01.02"], "")


def test_several_dates_give_several_sort_dates_and_an_unread_one_a_remark(read):
    outcome = read("Titel;Laufzeit\nA;1900-1910 und 1925\nB;Bd. 123\nC;o. D.")
    assert list(map(facts.sort_dates, outcome.records)) == [["1900-1910", "1925"], [], []]
    assert [(each.position, each.lost) for each in outcome.problems] == [("row 3", False)]
    assert "“Bd. 123” was kept as it is worded, without a sort date. " in outcome.said


def test_a_list_with_colons_and_unknown_headings_is_asked_about(read):
    with pytest.raises(UnmappedTable, match=r"“Sache” \(column:2\)"):
        read("Pos:Sache:Preis\n1:Briefe:20\n2:Fotos:30\n")


def test_tagged_text_that_lists_such_words_is_no_table(read):
    assert read("245 __ $a Akten\n300 __ $a 1, Karton, Mappe, Titel\n").format == "tagged"


def test_a_list_of_manuscripts_needs_no_option_and_gets_its_dates(read):
    outcome = read(shared("data/inventories/missouri-manuscripts.csv"))
    dated = [record for record in outcome.records if facts.date_wording(record)]
    assert (len(outcome.records), outcome.lost) == (244, [])
    assert sum(bool(facts.sort_dates(record)) for record in dated) >= 0.95 * len(dated) > 200


def test_a_list_without_headings_is_told_so_and_read_with_options(read):
    path = shared("data/inventories/mach-letters.csv")
    with pytest.raises(UnmappedTable, match="--option header=0"):
        read(path)
    for options in {"header": "0"}, {"header": "0", "column:*": "note"}:
        with pytest.raises(UnmappedTable, match=r"“M: Brief” \(column:13\)"):
            read(path, options=options)
    chosen = {"1": "shelfmark", "2": "shelfmark", "6": "creator", "10": "addressee", "13": "title"}
    options = {f"column:{at}": key for at, key in (chosen | {"16": "date", "*": "skip"}).items()}
    outcome = read(path, options=options | {"header": "0"})
    assert (len(outcome.records), outcome.lost) == (2727, [])
    assert lines(outcome.records[0], "593", "852", "901") == [
        *("593 __ $a 1904.04.20", "852 __ $d NL 174 0558", "901 9_ $a Mach, Ernst")
    ]
    dated = [record for record in outcome.records if facts.date_wording(record)]
    assert sum(bool(facts.sort_dates(record)) for record in dated) >= 0.95 * len(dated) > 2000


def test_a_row_without_a_shelfmark_takes_that_above_or_says_that_it_has_none(read):
    table = "Niveau;Cote;Titre\nFonds;;Perrin\nSérie;7 J;Domaine\nDossier;;Baux\n"
    outcome = read(table, options={"archive": "AEG", "country": "CH"})
    assert [line for record in outcome.records for line in lines(record, "852")] == [
        f"852 __ $a CH $b AEG $c AEG $d {mark}" for mark in ("[sans cote]", "7 J", "7 J")
    ]
    assert "says “[sans cote]”. Rows (1): 2" in outcome.said
    assert "repeats the name of the archive. Rows (3): 2, 3, 4" in outcome.said
