"""The sheets of AtoM and ArchivesSpace, which need no mapping."""

import csv

import pytest

from records.files.reading import UnmappedTable
from records.format import facts
from records.format.public import public_view
from tests.outside import shared
from tests.sheets.made import as_csv, as_ods, as_xlsx, lines


def table(*rows):
    headings = list(dict.fromkeys(key for row in rows for key in row))
    return [headings, *([row.get(key, "") for key in headings] for row in rows)]


def tree(outcome):
    return [(record.get("245", "a"), record.get("490", "a")) for record in outcome.records]


def public_text(record):
    return "\n".join(lines(public_view(record)))


ATOM = table(
    {
        "legacyId": "7", "parentId": "1", "identifier": "P 3", "title": "Finch papers",
        "levelOfDescription": "Fonds", "publicationStatus": "Published", "culture": "en",
        "eventTypes": "Creation|Creation|Custody", "eventDates": "ca. 1900|NULL|1950",
        "eventStartDates": "NULL|1920-03-00|NULL", "eventEndDates": "NULL|1921-00-00|NULL",
        "eventActors": "Finch, Nora (1880-1960)|NULL|Reed, Tom", "scopeAndContent": "A | B",
        "archivistNote": "SECRET1", "physicalObjectName": "SECRET2", "accessionNumber": "SECRET3",
        "shoeSize": "SECRET4",
    },
    {"legacyId": "7", "title": "Fonds Finch", "scopeAndContent": "Lettres", "culture": "fr"},
    {
        "legacyId": "9", "parentId": "8", "title": "Letter", "levelOfDescription": "Part",
        "publicationStatus": "Draft", "eventActors": "Reed, Tom", "culture": "en",
    },
    {
        "legacyId": "8", "parentId": "7", "title": "Stamps", "levelOfDescription": "Collection",
        "publicationStatus": "Published", "culture": "en",
    },
    {"legacyId": "10", "parentId": "55", "title": "Stray", "publicationStatus": "Published"},
)  # fmt: skip

CODES = "ArchivesSpace field code (please don't edit this row)"
BULK = table(
    {CODES: "Field name", "ead": "EAD ID", "title": "Title", "hierarchy": "Hierarchical"},
    {
        "ead": "finch", "title": "<emph>Letters</emph>", "unit_id": "P 3/1", "hierarchy": "1",
        "level": "Series", "publish": "TRUE", "begin_1": "1901", "end_1": "1910",
        "dates_label_2": "digitized", "expression_2": "2020", "number": "2",
        "extent_type": "linear_feet", "n_scopecontent": "Family letters",
        "n_bioghist": "SECRET1", "p_bioghist": "FALSE", "processing_note": "SECRET2",
        "people_agent_header_1": "Finch, Nora", "people_agent_role_1": "Creator",
    },
    {
        "ead": "finch", "hierarchy": "2", "level": "File", "publish": "TRUE",
        "expression_1": "1905", "type_1": "box", "indicator_1": "3", "type_2": "folder",
        "indicator_2": "4", "barcode": "SECRET3", "restrictions_flag": "TRUE",
        "people_agent_header_1": "Reed, Tom", "people_agent_relator_1": "Addressee",
        "people_agent_header_2": "SECRET4", "people_agent_role_2": "Source",
        "subject_1_term": "Bern", "subject_1_type": "geographic", "digital_object_publish": "FALSE",
        "rep_file_uri": "https://example.org/SECRET5",
    },
    {
        "ead": "finch", "title": "Reports", "hierarchy": "3", "level": "Item", "publish": "FALSE",
        "e_accessrestrict": "2081-06-30", "n_accessrestrict": "Medical",
    },
    {"ead": "finch", "title": "Photos", "hierarchy": "1", "level": "Series", "publish": "TRUE"},
)  # fmt: skip


def test_atoms_rows_make_a_tree_with_levels_that_fit(read):
    outcome = read(as_csv(ATOM))
    assert tree(outcome) == [
        *(("Finch papers", ""), ("Letter", "Finch papers ; Stamps")),
        *(("Stamps", "Finch papers"), ("Stray", "")),
    ]
    assert [facts.level(each).name for each in outcome.records[:3]] == ["fonds", "file", "series"]
    assert list(map(facts.hides_itself, outcome.records)) == [False, True, False, False]
    for words in "“55” is not in the file", "Row 3 translates", "internal notes: “shoeSize”":
        assert words in outcome.said


def test_atoms_events_give_dates_and_names_and_its_internals_stay_hidden(read):
    fonds, letter, *_ = read(as_csv(ATOM)).records
    assert lines(public_view(fonds), "246", "260", "500", "520", "593", "700", "901") == [
        "246 __ $a Fonds Finch",
        "260 __ $c ca. 1900; 1920-03 - 1921",
        "500 __ $a Custody: 1950",
        "500 __ $a Custody: Reed, Tom",
        "520 __ $a A | B",
        "520 __ $a Lettres",
        "593 __ $a 1900",
        "593 __ $a 1920.03-1921",
        "700 __ $a Reed, Tom",
        "901 P_ $a Finch, Nora $d 1880-1960",
    ]
    assert lines(letter, "100") == ["100 __ $a Reed, Tom"]
    assert (" ".join(lines(fonds)).count("SECRET"), "SECRET" in public_text(fonds)) == (4, False)


def test_archivesspaces_rows_make_a_tree_and_keep_their_protection(read):
    outcome = read(as_xlsx([["This is the template"], *BULK]))
    assert tree(outcome) == [
        *(("Letters", ""), ("[1905]", "Letters"), ("Reports", "Letters ; [1905]"), ("Photos", ""))
    ]
    assert [lines(record, "355", "909") for record in outcome.records] == [
        [],
        ["355 0_ $a Schutzfrist"],
        ["355 0_ $a Schutzfrist $h 2081.06.30", "909 __ $f hide_this"],
        [],
    ]
    assert outcome.said == ""


def test_archivesspaces_columns_land_where_they_mean_the_same(read):
    series, file, *_ = records = read(as_csv(BULK)).records
    assert lines(public_view(series), "260", "300", "500", "520", "545", "852", "901") == [
        "260 __ $c 1901-1910",
        "300 __ $a 2 linear feet",
        "500 __ $a Date (digitized): 2020",
        "520 __ $a Family letters",
        "852 __ $d P 3/1",
        "901 P_ $a Finch, Nora",
    ]
    assert lines(file, "100", "651", "901") == ["651 _7 $a Bern", "901 9_ $a Reed, Tom"]
    assert file.get("852", "d") == "Box 3, Folder 4"
    assert sum(" ".join(lines(record)).count("SECRET") for record in records) == 5
    assert "SECRET" not in " ".join(map(public_text, records))


def typed(cell):
    return int(cell) if cell.isdigit() else {"TRUE": True, "FALSE": False}.get(cell, cell)


RESAVED = {
    "semicolons in Windows-1252": lambda rows: as_csv(rows, ";").encode("cp1252"),
    "tabs in UTF-16": lambda rows: as_csv(rows, "\t").encode("utf-16"),
    "capitals": lambda rows: as_csv([[f" {cell.upper()}" for cell in rows[0]], *rows[1:]]),
    "margin and title": lambda rows: as_csv([["Export"], [], *(["", *row] for row in rows)]),
    "German Excel": lambda rows: as_csv(rows).replace("TRUE", "WAHR").replace("FALSE", "FALSCH"),
    "typed cells": lambda rows: as_xlsx([list(map(typed, row)) for row in rows]),
    "whole numbers with a point": lambda rows: as_csv(
        [[f"{c}.0" if c.isdigit() and at else c for at, c in enumerate(row)] for row in rows]
    ),
    "ods": as_ods,
}  # fmt: skip


@pytest.mark.parametrize("rows", [ATOM, BULK], ids=["AtoM", "ArchivesSpace"])
@pytest.mark.parametrize("name", RESAVED)
def test_a_systems_sheet_gives_the_same_public_records_however_it_was_saved(read, name, rows):
    resaved, plain = read(RESAVED[name](rows)).records, read(as_csv(rows)).records
    assert list(map(public_text, resaved)) == list(map(public_text, plain))
    assert list(map(facts.hides_itself, resaved)) == list(map(facts.hides_itself, plain))


def test_a_further_column_on_protection_is_still_asked_for(read):
    rows = [[*ATOM[0], "Datenschutz"], [*ATOM[1], "2081"]]
    with pytest.raises(UnmappedTable, match="“Datenschutz”"):
        read(as_csv(rows))


def test_every_cell_of_atoms_own_example_arrives(read):
    path = shared("data/inventories/atom-isad.csv")
    outcome = read(path)
    coded = ("legacyId", "parentId", "language", "publicationStatus", "eventTypes")
    with path.open(encoding="utf-8") as file:
        for row, record in zip(csv.DictReader(file), outcome.records, strict=True):
            text = " ".join(lines(record))
            cells = (row[key] for key in row if key not in coded and not key.endswith("Dates"))
            assert [v for cell in cells for v in cell.split("|") if v not in text + "NULL"] == []
    assert (list(map(facts.hides_itself, outcome.records)), outcome.lost) == ([False, True], [])
    assert [line[:23] for line in outcome.said.splitlines()] == ["No department is named."]


def test_archivesspaces_own_sheet_has_no_record_for_its_second_heading_row(read):
    outcome = read(shared("data/inventories/archivesspace-bulk.xlsx"))
    assert [path for _, path in tree(outcome)] == ["", *["Box 36"] * 27]
    assert facts.sort_dates(outcome.records[4]) == ["1986-1989", "2000"]
    assert all(map(facts.hides_itself, outcome.records))
