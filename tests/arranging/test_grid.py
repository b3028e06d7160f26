import json
from uuid import uuid4

import pytest

from archival.arranging.grid.columns import columns_of
from archival.arranging.grid.setup import MOST_ROWS
from records.access import SYSTEM
from records.cataloguing.undoing import undo
from records.editor.models import RecordTemplate
from records.files.tagged import format_field
from records.models import ChangeSet
from tests.arranging.made import HIDE, link, unit
from tests.samples import fonds, manuscript, series
from tests.store import children, public_numbers, record, run, store

USUAL = ["numbering", "title", "date", "extent", "shelfmark", "level"]


@pytest.fixture
def send(cataloguer, client_of):
    shelved = "852 __ $n CH $a Testarchiv $b Magazin $p F"
    store(
        fonds(number=1),
        unit(2, 1, 1, "593 __ $a 1900-1950", make=series, title="Briefe"),
        unit(3, 2, 9, "852 __ $a CH $b Testarchiv $c Magazin $d NL 1: 9"),
        fonds(shelved, HIDE, number=4).with_edition("2017"),
        manuscript(number=5),
    )
    client = client_of(cataloguer)

    def send(rows, columns=USUAL, parent=2, save=True, **more):
        typing = {"token": str(uuid4()), "columns": columns, "rows": rows} | more
        values = {"typing": json.dumps(typing)} | ({"save": ""} if save else {})
        return client.post(f"/records/{parent:09}/grid/", values).json()

    send.client = client
    return send


def lines(number):
    return [format_field(field) for field in record(number).description if field.tag != "CAT"]


def test_rows_become_the_last_children_in_one_change_set(send):
    answer = send(
        [
            ["B 10", " An Anna ", "3. Mai 1920", "2 Bl.", "NL 1: 10", "pièce"],
            [""] * 6,
            ["", "=An Otto", "", "", "NL 1: 11", ""],
        ]
    )
    _, first, second = children(2)
    assert answer == {"address": f"/records/{first}/"}
    assert lines(first)[2][10:].startswith("s1920")
    assert lines(first)[3:] == [
        "245 __ $a An Anna",
        "260 __ $c 3. Mai 1920",
        "300 __ $a 2 Bl.",
        "351 __ $c Dokument=Item=Pièce",
        "490 __ $a Nachlass Anna Muster ; Briefe $v B 10 $i 10 $w 000000002",
        "593 __ $a 1920.05.03",
        "852 __ $a CH $b Testarchiv $c Magazin $d NL 1: 10",
    ]
    assert (record(second).level, link(second).numbering) == ("file", "")
    assert run("verify") == 0
    undo(SYSTEM, ChangeSet.objects.get(kind="grid"))
    assert children(2) == [3]


def test_further_columns_fill_any_subfield_and_repeat_a_field(send):
    columns = ["title", "shelfmark", "901 9_ $a", "901 9_ $d", "901 9_ $a", "520 __ $a"]
    letter = RecordTemplate.objects.get(name="Letter", edition="2012")
    send(
        [["Brief", "X", "A, B", "1900-1980", "C, D", "Eins\nZwei $a"]],
        columns,
        template=str(letter.pk),
    )
    new = record(children(2)[-1]).description
    assert [field.subfields for field in new.all("901")] == [
        (("a", "A, B"), ("d", "1900-1980")),
        (("a", "C, D"),),
    ]
    assert (new.get("520", "a"), new.control("FMT")) == ("Eins\nZwei $a", "BK")


def test_findings_stand_at_their_cells_and_errors_keep_all_rows_back(send):
    rows = [
        ["", "Gut", "1999", "", "NL 1: 9", "", ""],
        ["", "", "1910", "", "A", "Bestand", ""],
        ["", "Titel", "", "", "", "Haufen", "übrig"],
        ["", "Titel", "", "", "A", "", ""],
    ]
    answer = send(rows, [*USUAL, ""])
    assert {(r["row"], r["column"], r["severity"]) for r in answer["remarks"]} == {
        (0, 2, "warning"), (0, 4, "warning"),
        (1, 1, "error"), (1, 4, "warning"), (1, 5, "error"),
        (2, 4, "error"), (2, 5, "error"), (2, 6, "error"),
        (3, 4, "warning"),
    }  # fmt: skip
    assert "Not saved" in answer["message"]
    assert children(2) == [3]


def test_a_repeated_submit_adds_once_and_keeps_what_was_typed_since(send):
    token, rows = str(uuid4()), [["", "Eins", "1910", "", "A", ""], ["", "Zwei", "", "", "B", ""]]
    assert send(rows, token=token) == send(rows, token=token)
    rows[1][3] = "1 Mappe"
    again = send([["", "Null", "", "", "C", ""], *rows], token=token)
    assert (again["saved"], len(children(2))) == ([1], 3)
    assert again["token"] != token


def test_children_of_a_hidden_2017_fonds_are_hidden_and_in_that_edition(send):
    send([["1", "Akten", "1920-1930", "1 Mappe", "F 1", "Serie"]], parent=4)
    (new,) = children(4)
    assert new not in public_numbers()
    assert {"046 __ $a m $c 1920 $e 1930", "264 _0 $c 1920-1930", "245 10 $a Akten"} < set(
        lines(new)
    )
    assert record(new).shelfmark == "F 1"


def test_the_parts_of_a_volume_are_bound_in_and_share_its_shelfmark(send):
    send([["Bl. 1", "Vorrede", "", "", "", ""]], parent=5)
    (new,) = children(5)
    assert "773 _A $t Chronik der Stadt $g Bl. 1 $j 1 $w 000000005" in lines(new)
    assert record(new).shelfmark == "NL 1"


@pytest.mark.parametrize(("edition", "parent"), [("2012", 2), ("2017", 4)])
def test_every_template_and_every_column_makes_fields_that_the_format_knows(send, edition, parent):
    for template in RecordTemplate.objects.filter(edition=edition):
        answer = send(
            [["T", "S"]], ["title", "shelfmark"], parent, False, template=str(template.pk)
        )
        assert [r for r in answer.get("remarks", ()) if r["severity"] == "error"] == []
    keys = list(columns_of(edition, "490"))[6:]
    for start in range(0, len(keys), 200):
        columns = ["title", "shelfmark", *keys[start : start + 200]]
        remarks = send([["1"] * len(columns)], columns, parent, False)["remarks"]
        assert [r["text"] for r in remarks if "indicator" in r["text"].lower()[:30]] == []


def test_checking_costs_no_query_for_each_row(send, django_assert_max_num_queries):
    rows = [["", f"Titel {n}", "1910", "", f"S {n}", ""] for n in range(60)]
    with django_assert_max_num_queries(30):
        assert send(rows, save=False)["remarks"] == []


def test_what_cannot_be_taken_is_said(send, client_of, stranger):
    assert "Fill in" in send([[""] * 6])["message"]
    assert "rows at a time" in send([["x"]] * (MOST_ROWS + 1), ["title"])["message"]
    assert "no longer there" in send([["x"]], ["title"], parent=99)["message"]
    assert send.client.post("/records/000000002/grid/", {"typing": "[1"}).status_code == 400
    assert client_of(stranger).get("/records/000000002/grid/").status_code == 403


def test_counting_goes_on_as_far_as_it_can(send):
    def counted(after):
        return send.client.get("/arrange/count/", {"after": after, "count": 3}).json()["values"]

    assert counted("B 009") == ["B 010", "B 011", "B 012"]
    assert (counted("12y"), counted("Varia")) == (["12z"], [])
