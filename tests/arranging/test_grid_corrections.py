"""Changing stored units in the grid."""

import json
from uuid import uuid4

import pytest

from archival.arranging.grid import listing
from archival.arranging.grid.columns import USUAL_KEYS
from archival.arranging.operations import delete
from records.access import SYSTEM
from records.cataloguing.undoing import undo
from records.files.tagged import format_field, parse_field
from records.models import ChangeSet
from tests.arranging.made import HIDE, shelved, unit
from tests.samples import described, fonds, series
from tests.store import children, edit, record, store

COLUMNS = [*USUAL_KEYS, "500 __ $a", "500 __ $a", "700 __ $d", "909 __ $f", "593 __ $a"]
NUMBERING, TITLE, DATE, EXTENT, SHELFMARK, LEVEL, NOTE, NOTE_2, YEARS, CODE, SORT_DATE = range(11)


class Typing:
    """A grid as its script keeps it."""

    def __init__(self, client):
        self.client, self.token, self.changes, self.rows = client, str(uuid4()), {}, []
        self.units = {each["number"]: each for each in self.send(load=1)["units"]}

    def type(self, number, column, text):
        cells = self.changes.setdefault(number, [None] * len(COLUMNS))
        cells[column] = {"text": text, "version": self.units[number]["version"]}

    def send(self, **more):
        typing = {
            "token": self.token,
            "columns": COLUMNS,
            "rows": self.rows,
            "changes": self.changes,
        }
        values = {"typing": json.dumps(typing), **more}
        return self.client.post("/records/000000001/grid/", values).json()

    def save(self):
        return self.send(save="")

    def findings(self):
        return {(r["unit"], r["column"], r["severity"]) for r in self.send()["remarks"]}


@pytest.fixture
def grid(cataloguer, stranger, client_of):
    other = stranger.institutions.get().name
    store(
        fonds("593 __ $a 1900-1950", number=1),
        unit(2, 1, 1, shelved("S 2"), make=series),
        unit(
            3, 2, 1, "260 __ $a Bern $c 1920", "593 __ $a 1920", "300 __ $a 2 Bl. $c 20 cm",
            "500 __ $a Eins $3 Umschlag", "500 __ $a Zwei", "500 __ $a Drei", "500 A_ $a Alt",
            "700 __ $a Muster, Anna", "700 __ $a Muster, Otto", "852 E_ $a CH $b X $c Y $d Früher",
            f"{shelved('S 3')} $x intern", "987 __ $q unbekannt",
        ),
        described(
            "245 10 $a Akten $c Verein", "264 _1 $a Basel $c 1930", "351 __ $c Dossier=File",
            "490 __ $a Alt $i 2 $w 2", "852 __ $n CH $a Testarchiv $p S 4", HIDE,
            number=4, edition="2017",
        ),
        unit(5, 1, 2, shelved("F 5", other), "909 __ $f ihr Geheimnis"),
        unit(6, 1, 3, shelved("F 6", other), HIDE),
    )  # fmt: skip
    return Typing(client_of(cataloguer))


def lines(number):
    return [format_field(field) for field in record(number).description if field.tag != "CAT"]


def difference(before, number):
    after = lines(number)
    return [x for x in before if x not in after], [x for x in after if x not in before]


def meanwhile(number, old, new):
    description = record(number).description
    fields = ([parse_field(x) for x in new] if f == parse_field(old) else [f] for f in description)
    edit(description.with_fields(field for some in fields for field in some))


def test_the_units_below_come_as_rows_a_page_at_a_time(grid, monkeypatch):
    assert [(n, each["depth"]) for n, each in grid.units.items()] == [
        (2, 0),
        (3, 1),
        (4, 1),
        (5, 0),
    ]
    assert grid.units[3]["cells"] == [
        "Nr. 3", "Einheit 3", "1920", "2 Bl.", "S 3", "File", "Eins", "Zwei", "", "", "1920",
    ]  # fmt: skip
    assert [at for at, why in enumerate(grid.units[4]["fixed"]) if why][-2:] == [CODE, SORT_DATE]
    assert all(grid.units[5]["fixed"])
    assert "Geheimnis" not in str(grid.units)
    monkeypatch.setattr(listing, "PAGE_SIZE", 3)
    page = grid.send(load=1, unit=5)
    assert (page["page"], page["total"], [each["place"] for each in page["units"]]) == (2, 4, [4])


def test_only_changed_cells_are_written_with_the_new_rows_in_one_change_set(grid):
    before = {number: lines(number) for number in (2, 3, 4)}
    for column, text in (DATE, "1921"), (EXTENT, ""), (SHELFMARK, "S 30"), (NOTE_2, ""):
        grid.type(3, column, text)
    for column, text in (NUMBERING, "4"), (DATE, "1931"), (SHELFMARK, "S 3"), (LEVEL, "pièce"):
        grid.type(4, column, text)
    grid.type(2, TITLE, " Einheit 2 ")
    grid.rows = [["", "Neu", "", "", "S 7", *[""] * 6]]
    assert {each for each in grid.findings() if each[1] == SHELFMARK or each[2] != "warning"} == {
        (3, DATE, "note")
    }
    assert grid.save() == grid.save() == {"address": "/records/000000001/grid/?page=1"}
    assert difference(before[3], 3) == (
        ["260 __ $a Bern $c 1920", "300 __ $a 2 Bl. $c 20 cm", "500 __ $a Zwei", "593 __ $a 1920",
         f"{shelved('S 3')} $x intern"],
        ["260 __ $a Bern $c 1921", "300 __ $c 20 cm", "593 __ $a 1921",
         f"{shelved('S 30')} $x intern"],
    )  # fmt: skip
    fixed, *others = difference(before[4], 4)[1]
    assert fixed[10:15] == "s1931"
    assert others == [
        "046 __ $a s $c 1931",
        "264 _1 $a Basel $c 1931",
        "351 __ $c Dokument=Item=Pièce",
        "490 __ $a Alt $v 4 $i 2 $w 2",
        "852 __ $n CH $a Testarchiv $p S 3",
    ]
    assert (record(2).version, len(children(1)), record(4).is_public) == (1, 4, False)
    undo(SYSTEM, ChangeSet.objects.get(kind="grid"))
    assert {number: lines(number) for number in before} == before


def test_new_errors_stand_at_their_cells_and_keep_everything_back(grid):
    grid.type(2, LEVEL, "Item")
    grid.type(3, TITLE, "")
    grid.type(3, SHELFMARK, "S 2")
    assert (3, SHELFMARK, "warning") not in grid.findings()  # that of the unit above
    grid.type(3, SHELFMARK, "NL 1")
    grid.type(3, DATE, "1999")
    grid.type(4, CODE, "")
    grid.type(5, TITLE, "Meins")
    assert grid.findings() >= {
        (2, LEVEL, "error"), (3, TITLE, "error"), (3, SHELFMARK, "warning"), (4, CODE, "error"),
        (5, TITLE, "error"),
    }  # fmt: skip
    assert "mend the errors" in grid.save()["message"]
    assert not ChangeSet.objects.filter(kind="grid").exists()


def test_another_save_is_merged_or_shown_at_its_cell(grid):
    grid.type(3, TITLE, "Meiner")
    grid.type(3, EXTENT, "3 Bl.")
    grid.type(3, YEARS, "1880-1950")
    grid.type(2, TITLE, "Verloren")
    meanwhile(3, "245 __ $a Einheit 3", ["245 __ $a Ihrer"])
    meanwhile(3, "300 __ $a 2 Bl. $c 20 cm", ["300 __ $a 2 Bl. $c 21 cm"])
    meanwhile(3, "700 __ $a Muster, Anna", ["700 __ $a Dritte, Eva", "700 __ $a Muster, Anna"])
    delete(SYSTEM, 2, "keep")
    answer = grid.save()
    assert "Someone else" in answer["message"]
    errors = {(r["unit"], r["column"]): r for r in answer["remarks"] if r["severity"] == "error"}
    assert errors.keys() == {(2, None), (3, TITLE), (3, YEARS)}
    assert "“Ihrer”" in errors[3, TITLE]["text"]
    assert "“Dritte, Eva”" in errors[3, YEARS]["text"]
    assert grid.send(load=1)["units"][-1] == {"number": 2, "sys": "000000002", "gone": True}

    del grid.changes[2]
    grid.changes[3][TITLE]["version"] = errors[3, TITLE]["theirs"]
    grid.changes[3][YEARS] = None
    assert "address" in grid.save()
    assert {"245 __ $a Meiner", "300 __ $a 3 Bl. $c 21 cm", "700 __ $a Dritte, Eva"} < set(lines(3))

    grid.type(4, TITLE, "Nach der verlorenen Antwort")
    grid.token = grid.save()["token"]
    assert "address" in grid.save()
    assert record(4).title == "Nach der verlorenen Antwort"


def test_a_trainee_is_told_which_units_are_published(grid, trainee, client_of):
    grid = Typing(client_of(trainee))
    assert "trainee" in grid.send(load=1)["units"][0]["fixed"][TITLE]
    grid.type(2, TITLE, "Anders")
    assert grid.findings() == {(2, TITLE, "error")}
    page = grid.client.get("/records/000000001/renumber/").content.decode()
    assert "A trainee can change only drafts" in page
