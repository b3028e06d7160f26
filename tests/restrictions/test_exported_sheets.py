"""A staff sheet carries protection into another catalogue, and corrects it in its own."""

import pytest
from django.db import transaction

from records.access import PUBLIC, SYSTEM
from records.exports import EXPORT_FORMATS, Export
from records.format import facts
from records.models import Record
from records.protection import protection_of
from tests.restrictions.days import HIDE, hidden_until, public_from, usable_from
from tests.samples import dossier, fonds, series
from tests.sheets.conftest import bring
from tests.sheets.made import as_xlsx, cells_of, lines
from tests.sheets.test_round_trips import corrected, exported
from tests.store import public_numbers, record, store

__all__ = ["bring"]

CLOSED = "355 0_ $a Sperrfrist $h 2027.10"
ON_REQUEST = "355 0_ $a Personenbezogene Unterlagen $h 2090"


def papers(*top):
    store(fonds(*top, number=1), series(number=2, parent=1), dossier(number=3, parent=2))


def from_elsewhere(*top, name="xlsx", root=2):
    """Return the export of a catalogue that is then gone, and the protection of its file."""
    with transaction.atomic():
        papers(*top)
        found = exported(name, root=root), protection_of(3).ends
        transaction.set_rollback(True)
    return found


@pytest.mark.parametrize("name", ["xlsx", "csv"])
@pytest.mark.parametrize("root", [1, 2])
def test_another_catalogue_protects_it_until_the_same_days(institution, bring, name, root):
    sheet, ends = from_elsewhere(*hidden_until(2030), CLOSED, ON_REQUEST, name=name, root=root)
    assert bring(sheet).said == ""
    assert (protection_of(3).ends, public_numbers()) == (ends, [])
    assert (public_from(3), usable_from(3)) == (2031, 2091)
    assert lines(record(3).description, "355", "909") == []


def test_a_row_keeps_its_protection_when_the_rows_above_are_removed(institution, bring):
    rows = cells_of(from_elsewhere(HIDE, "355 0_ $a Schutzfrist", root=1)[0])
    bring(as_xlsx([rows[0], rows[3]]))
    assert (public_from(3), usable_from(3)) == (None, None)


def test_a_new_row_is_protected_although_its_parent_is_public_there(institution, bring):
    sheet, _ = from_elsewhere(*hidden_until(2030), root=1)
    store(fonds(number=1), series(number=2, parent=1))
    bring(sheet)
    assert (public_numbers(), public_from(3)) == ([1, 2], 2031)


def test_its_own_catalogue_takes_nothing_from_the_marks(institution, bring):
    papers(*hidden_until("2030.06"), CLOSED, ON_REQUEST, "355 0_ $a Schutzfrist $h nach Tod")
    before = [lines(record(number).description, "355", "852", "909") for number in (1, 2, 3)]
    sheet = exported("xlsx")
    assert bring(sheet).unchanged == 3
    for number in 1, 2, 3:
        sheet = corrected(sheet, number, Titel="Neu")
    assert (bring(sheet).replaced, record(3).title) == (3, "Neu")
    assert [lines(record(n).description, "355", "852", "909") for n in (1, 2, 3)] == before


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ({"Verborgen bis": "2027"}, (2028, 2091)),
        ({"Verborgen bis": ""}, (None, 2091)),
        ({"Verborgen": ""}, (2031, 2091)),
        ({"Verborgen": "", "Verborgen bis": ""}, (2026, 2091)),
        ({"Schutzfrist": "2027"}, (2031, 2028)),
        ({"Schutzfrist": ""}, (2031, 2026)),
        ({"Schutzfrist": "später"}, (2031, None)),
    ],
)
def test_a_changed_cell_changes_the_embargo(institution, bring, cells, expected):
    papers(*hidden_until(2030), ON_REQUEST)
    bring(corrected(exported("xlsx"), 1, **cells))
    assert (public_from(3), usable_from(3)) == expected
    assert "Schutzfrist" not in str(lines(record(1).description, "355"))


def test_a_cross_hides_for_good_despite_an_embargo_that_has_ended(institution, bring):
    papers("355 5_ $a Sperrfrist $h 2020")
    bring(corrected(exported("xlsx"), 1, Verborgen="x"))
    assert public_from(1) is None


def test_the_public_sheet_has_only_the_embargoes_on_documents(institution):
    papers(CLOSED)
    headings, top, *_ = cells_of(exported("csv", PUBLIC))
    assert (headings[-2:], top[-2:]) == (["Sperrfrist", "Schutzfrist"], ["31.10.2027", ""])
    assert "Verborgen" not in str(headings)


FIRST_RELEASE = (
    "Systemnummer,HAN-Stand,Übergeordnet,Reihenfolge,Stufe,Signatur,Titel,Laufzeit,Sortierdatum,"
    "Verfasser,Umfang,Inhalt,Bemerkungen,Zugang,Sprache,Personen,Körperschaften,Orte,Schlagwörter,"
    "Land des Archivs,Archiv,Abteilung,Magazinstandort,Interne Notiz,Verborgen\n"
    "000000001,v1.bc7b9ff5ca,,,Bestand,NL 1,Nachlass Anna Muster,,,,,,,,ger,,,,,CH,Testarchiv,"
    "Magazin,,,x\n"
    "000000002,v1.56ce120117,000000001,,Dossier,NL 1,Briefe der Familie,,,,,,,,ger,,,,,CH,"
    "Testarchiv,Magazin,,,\n"
)


def test_a_sheet_of_the_first_release_still_corrects_and_lifts_nothing(institution, bring):
    renamed = fonds("245 __ $a Umbenannt", *hidden_until(2030), number=1)
    store(renamed, dossier(ON_REQUEST, number=2, parent=1))
    report = bring(FIRST_RELEASE.replace("Briefe der Familie", "Karten"))
    assert (report.unchanged, record(1).title, record(2).title) == (1, "Umbenannt", "Karten")
    assert (public_from(2), usable_from(2)) == (2031, 2091)


def test_an_administrators_sheet_writes_no_hidden_title_into_another_institution(stranger, bring):
    theirs = "852 __ $a CH $b Anderes Archiv $d X 1"
    store(
        fonds("245 __ $a Fall Quastenbein", HIDE, number=1),
        series(theirs, number=2),
        dossier(theirs, number=3, parent=2),
    )
    rows = cells_of(b"".join(EXPORT_FORMATS["xlsx"].write(Export(SYSTEM, Record.objects.all()))))
    parent = rows[0].index("Übergeordnet")
    number = rows[0].index("Systemnummer")
    next(row for row in rows if row[number] == "000000002")[parent] = "000000001"
    bring(as_xlsx(rows))
    assert facts.parent_number(record(2).description) == 1
    assert "Quastenbein" not in record(2).data + record(3).data
