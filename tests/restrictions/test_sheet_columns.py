"""Columns for embargoes and publication: how their headings and cells are read."""

from datetime import date

import pytest

from records.files.reading import UnmappedTable
from records.format import facts
from records.format.protection import NO_END, unit_of
from records.format.public import public_view
from tests.files.conftest import read
from tests.imports.test_upload_page import upload
from tests.outside import shared
from tests.sheets.made import as_csv, as_ods, as_xlsx, lines, saved, workbook_of

__all__ = ["read"]

END = date(2081, 12, 31)


@pytest.fixture
def row(read):
    """Read a table of one row. Returns its record, and what was said about it."""

    def row(heading, cell, dates="1990-2001", save=as_csv, **options):
        table = [["Signatur", "Titel", "Laufzeit", heading], ["A 1", "Akten", dates, cell]]
        outcome = read(save(table), options=options)
        return outcome.records[0], " ".join(str(each.message) for each in outcome.problems)

    return row


def ends(record):
    return unit_of(record).own.ends[:3]


@pytest.mark.parametrize(
    ("headings", "expected"),
    [
        (
            "Schutzfrist, Schutzfrist bis, Ende der Schutzfrist, SCHUTZFRISTENDE,"
            " Délai de protection, Termine di protezione, Protection period",
            (None, None, END),
        ),
        (
            "Sperrfrist, gesperrt bis, Délai d'incommunicabilité, Termine di blocco,"
            " Closure period, Closed until, Embargo",
            (None, END, END),
        ),
        ("Verborgen bis, Masqué jusqu'au, Nascosto fino al, hidden_until", (END, None, None)),
    ],
)
def test_embargoes_are_known_by_their_headings(row, headings, expected):
    for heading in headings.split(", "):
        record, said = row(heading, "2081", **{"column:*": "headed-note"})
        assert (ends(record), said) == (expected, ""), heading


@pytest.mark.parametrize(
    ("cell", "end"),
    [
        *((cell, "2081") for cell in (2081, "2081.0", "bis 2081", "jusqu’en 2081", "80 Jahre")),
        *((cell, "2081") for cell in ("80 ans", "80 anni", "80 years", 80)),
        *((cell, "2081.06.30") for cell in (date(2081, 6, 30), "30.6.2081", "2081-06-30", 66292)),
        *((cell, "2081.06.30") for cell in ("6/30/2081", "30. Juni 2081", "June 30, 2081")),
        *((cell, "2081.06.30") for cell in ("06.2081", "2081.06", "2081-06-30 00:00:00")),
        ("01/02/2081", "2081.02.01"),
        ("02/01/2081", "2081.02.01"),
    ],
)
def test_an_end_is_a_year_a_day_or_a_number_of_years(row, cell, end):
    record, _ = row("Schutzfrist", cell, save=as_xlsx)
    assert lines(record, "355", "520") == [f"355 0_ $a Schutzfrist $h {end}"]
    assert facts.active_shelfmark(record).access == "Benutzung eingeschränkt"


def test_years_are_counted_from_the_last_day_and_reported(row):
    record, said = row("Sperrfrist", "30 Jahre", "1990 - 29.2.2000")
    assert (record.get("355", "h"), "ends with 28.02.2030" in said) == ("2030.02.28", True)


@pytest.mark.parametrize(
    ("cell", "dates"),
    [
        *((cell, "1990") for cell in ("10 Jahre nach Tod", "nein?", "?", "dito", "2081.1")),
        *((cell, "1990") for cell in ("31.12.81", "31.02.2081", "11.09.1905", "ab 2030")),
        *(("30 Jahre", dates) for dates in ("", "1990-", "1990 bis heute", "o. D.")),
    ],
)
def test_an_end_that_is_not_understood_is_no_end(row, cell, dates):
    record, said = row("Schutzfrist", cell, dates)
    assert (ends(record), "without an end" in said) == ((None, None, NO_END), True)
    assert lines(record, "520") == [f"520 X_ $a Schutzfrist: {cell}"]
    assert cell not in " ".join(lines(public_view(record), "355", "500", "520"))


@pytest.mark.parametrize(
    ("cells", "end"), [(["", "keine", "nein", "-", "0"], None), (["x", "ja", "illimité"], NO_END)]
)
def test_an_embargo_may_be_a_plain_yes_or_no(row, cells, end):
    for cell in cells:
        record, said = row("Schutzfrist", cell)
        assert (ends(record)[2], said) == (end, "")


@pytest.mark.parametrize(
    ("heading", "public", "hidden", "unclear"),
    [
        ("publicationStatus", "Published", "Draft", "Review"),
        ("Publish?", "TRUE", "False", ""),
        ("Veröffentlicht", "x", "nein", "teilweise"),
        ("Publié", "oui", "non", "1950"),
        ("Pubblicato", "sì", "bozza", "?"),
        ("Nicht öffentlich", "", "x", "ab 2050"),
        ("Unpublished", "0.0", "1.0", "maybe"),
    ],
)
def test_only_a_clear_word_publishes_a_row(row, heading, public, hidden, unclear):
    outcomes = [row(heading, cell) for cell in (public, hidden, unclear)]
    assert [(facts.hides_itself(record), bool(said)) for record, said in outcomes] == [
        (False, False),
        (True, False),
        (True, True),
    ]


def test_of_two_columns_that_disagree_the_hiding_one_counts(read):
    outcome = read("Titel,Public,Published,Hidden\nA,yes,no,\nB,yes,yes,x\nC,yes,yes,no\n")
    assert list(map(facts.hides_itself, outcome.records)) == [True, True, False]
    assert outcome.positions == ["row 2", "row 3", "row 4"]


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        *((heading, "2081") for heading in ("Datenschutz", "Frei ab", "Öffentlich ab", "Gesperrt")),
        *((heading, "B") for heading in ("Communicabilité", "Riservatezza", "accessRestrict")),
        *((heading, "2081") for heading in ("Unter Verschluss bis", "Fermé jusqu'en", "Scadenza")),
        *((heading, "2081") for heading in ("Chiuso fino al", "Sealed until", "Available from")),
        *((heading, "x") for heading in ("Anzeigen", "Im Internet", "Afficher", "Display")),
        *((heading, "x") for heading in ("Nur intern", "Staff only", "Usage interne")),
        ("Status", "Draft"),
        ("Intern", "x"),
    ],
)
@pytest.mark.parametrize("others", ["headed-note", "skip"])
def test_a_column_that_may_protect_is_asked_for_by_name(row, heading, cell, others):
    with pytest.raises(UnmappedTable, match=r"column:\* does not stand") as asked:
        row(heading, cell, **{"column:*": others})
    assert asked.value.columns[3].target == ""
    assert "it hides and restricts nothing" in row(heading, cell, **{"column:4": others})[1]
    assert facts.hides_itself(row(heading, cell, **{"column:4": "hidden"})[0])


@pytest.mark.parametrize("heading", ["Publisher", "accessionNumber", "nameAccessPoints", "Regal"])
def test_other_columns_follow_the_option_for_all(row, heading):
    record, _ = row(heading, "7", **{"column:*": "headed-note"})
    assert lines(record, "500") == [f"500 __ $a {heading}: 7"]


def test_the_upload_page_suggests_no_note_for_such_a_column(client_of, cataloguer):
    client = client_of(cataloguer)
    page = upload(client, b"Titel;Datenschutz\nAkten;2081\n", "liste.csv")
    assert '<option value="" selected>Please choose…' in page.text
    address = page.context["upload"].get_absolute_url()
    for target, is_asked in ("", True), ("protection-period", False):
        client.post(f"{address}columns", {"column:1": "title", "column:2": target})
        assert ("Please choose…" in client.get(address).text) == is_asked


def test_an_embargo_in_merged_cells_holds_for_all_their_rows(read):
    workbook = workbook_of([["Titel", "Sperrfrist"], ["A", 2081], ["B"], ["C"]])
    workbook.active.merge_cells("B2:B3")
    cell = "<table:table-cell {}><text:p>{}</text:p></table:table-cell>".format
    rows = cell("", "A") + cell('table:number-rows-spanned="2"', 2081), cell("", "B"), cell("", "C")
    ods = as_ods(
        [["Titel", "Sperrfrist"]], "".join(f"<table:table-row>{r}</table:table-row>" for r in rows)
    )
    for content in saved(workbook), ods:
        assert [ends(record)[1] for record in read(content).records] == [END, END, None]


@pytest.mark.parametrize("name", ["atom-draft.csv", "aspace-publish.csv"])
def test_drafts_of_other_systems_are_hidden(read, name):
    outcome = read(shared(f"cases/inputs/{name}"))
    assert list(map(facts.hides_itself, outcome.records)) == [False, True]


def test_the_embargo_of_a_delivery_list_becomes_355(read):
    outcome = read(shared("cases/inputs/embargo-column.xlsx"))
    assert [lines(record, "355") for record in outcome.records] == [
        [],
        ["355 0_ $a Schutzfrist $h 2081"],
        [],
    ]
