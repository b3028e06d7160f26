"""Cells as their workbook shows them, and what a worksheet hides."""

from datetime import date, datetime, time, timedelta
from pathlib import Path

import pytest

from records.files.reading import UnreadableFile
from records.files.sheets import xls
from records.format import facts
from tests.files.made import titles
from tests.outside import shared
from tests.sheets.made import as_ods, lines, saved, workbook_of

XLS = Path(__file__).with_name("list.xls")
DAY = datetime(1912, 5, 3, 14, 30)
SHOWN = [
    (12, '"NL "000', "NL 012"),
    (1234, '"NL "000', "NL 1234"),
    (2.5, '0.0" Lfm"', "2.5 Lfm"),
    (2.25, "0.0\\ \\m", "2.3 m"),
    (1.1, "0.00", "1.10"),
    (0.5, "#.##", ".5"),
    (12345, "00\\-000", "12-345"),
    (703, '0"."00', "7.03"),
    (1234567.891, "#,##0.00", "1,234,567.89"),
    (12500, '0.0," k"', "12.5 k"),
    (0.256, "0%", "26%"),
    (7, 'General" Bl."', "7 Bl."),
    (-7, "0;[Red](0)", "(7)"),
    (-7, "0.0", "-7.0"),
    (0, '0;-0;"keine"', "keine"),
    (1, '[=1]0" Mappe";0" Mappen"', "1 Mappe"),
    (3, '[=1]0" Mappe";0" Mappen"', "3 Mappen"),
    (20, "[$CHF-807]\\ #,##0.00_)", "CHF 20.00"),
    (2081, ";;;", "2081"),
    (12, '"Ms. "@', "Ms. 12"),
    ("A 7", '"Ms. "@', "Ms. A 7"),
    ("A 7", '"NL "000', "A 7"),
    (DAY, "yyyy", "1912"),
    (DAY, '"um "yyyy', "um 1912"),
    (DAY, "mmmm\\ yyyy;@", "05.1912"),
    (DAY, "mm-dd-yy", "03.05.1912"),
    (DAY, "[$-F800]dddd\\,\\ mmmm\\ dd\\,\\ yyyy", "03.05.1912"),
    (DAY, "dd/mm/yyyy\\ hh:mm", "03.05.1912 14:30"),
    (time(0, 45, 10), "mm:ss", "45:10"),
    (timedelta(hours=26, minutes=5), "[h]:mm", "26:05"),
]


def formatted(cells):
    workbook = workbook_of([["Signatur", "Titel"], *(["A", value] for value, *_ in cells)])
    for row, (_, pattern, *_) in enumerate(cells, 2):
        workbook.active.cell(row, 2).number_format = pattern
    return saved(workbook)


def test_a_cell_is_read_as_its_format_shows_it(read):
    outcome = read(formatted(SHOWN))
    assert (titles(outcome), outcome.said) == ([shown for *_, shown in SHOWN], "")


def test_a_format_that_is_not_applied_is_reported(read):
    outcome = read(formatted([(1.5, "# ?/?"), (120000, "0.0E+00"), (date(2024, 4, 3), "d-mmm")]))
    assert titles(outcome) == ["1.5", "120000", "03.04.2024"]
    assert [problem.position for problem in outcome.problems] == ["row 2", "row 3", "row 4"]
    assert "Cell B2 was read as “1.5”, which is not how its format “# ?/?”" in outcome.said


def test_the_formats_of_a_real_list_are_applied(read):
    (record,) = read(shared("cases/inputs/cell-formats.xlsx")).records
    assert lines(record, "260", "300", "852") == [
        *("260 __ $c 1912", "300 __ $a 2.5 Lfm", "852 __ $d NL 012")
    ]


def ods_row(title, shown, attributes=""):
    return (
        f"<table:table-row {attributes}><table:table-cell><text:p>{title}</text:p>"
        '</table:table-cell><table:table-cell office:date-value="1912-05-03">'
        f"<text:p>{shown}</text:p></table:table-cell></table:table-row>"
    )


def test_a_date_in_ods_has_the_parts_that_it_shows(read):
    shown = ["1912", "um 1912", "Mai 1912", "05/12", "05/03/12", "3. Mai"]
    rows = "".join(ods_row("A", text) for text in shown)
    records = read(as_ods([["Titel", "Datum"]], rows)).records
    assert list(map(facts.date_wording, records)) == [
        *("1912", "um 1912", "Mai 1912", "05.1912", "03.05.1912", "03.05.1912")
    ]


def test_hidden_rows_and_columns_are_read_and_named(read):
    workbook = workbook_of([["Titel", "Sperrfrist"], ["A", 2081], ["B"]])
    workbook.active.column_dimensions["B"].hidden = True
    workbook.active.row_dimensions[3].hidden = True
    other = workbook.create_sheet("Fristen")
    other.append(["Signatur", "Titel"])
    other.append(["X", "Versteckt"])
    other.sheet_state = "hidden"
    outcome = read(saved(workbook))
    assert [record.get("355", "h") for record in outcome.records] == ["2081", ""]
    for words in "others: 3.", "others: B.", "and not “Fristen”":
        assert words in outcome.said
    assert titles(read(saved(workbook), options={"sheet": "Fristen"})) == ["Versteckt"]
    collapsed = ods_row("A", "1912", 'table:visibility="collapse"')
    assert "others: 2." in read(as_ods([["Titel", "Datum"]], collapsed)).said


def test_an_xls_workbook_is_read_and_says_what_it_cannot_tell(read):
    outcome = read(XLS.read_bytes())
    assert [lines(record, "245", "260", "355") for record in outcome.records] == [
        ["245 __ $a Briefe aus Zürich", "260 __ $c 03.05.1912", "355 0_ $a Sperrfrist $h 2081"],
        ["245 __ $a Tagebuch", "260 __ $c 1950", "355 0_ $a Sperrfrist $h 2081"],
    ]
    assert "without their format, as cell C3 was: “03.05.1912”" in outcome.said
    assert (outcome.positions, outcome.lost) == (["row 3", "row 4"], [])


def test_an_xls_workbook_that_is_damaged_or_too_large_is_refused(read, monkeypatch):
    with pytest.raises(UnreadableFile, match="cannot be read as an xls workbook"):
        read(XLS.read_bytes()[:1500])
    monkeypatch.setattr(xls, "MEMORY_LIMIT", 1)
    with pytest.raises(UnreadableFile, match="too large"):
        read(XLS)
