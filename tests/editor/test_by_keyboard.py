"""A letter, a codex and an embargoed file, catalogued in Chromium by keyboard alone."""

import pytest
from playwright.sync_api import expect

from tests.editor.pages import lines
from tests.samples import fonds, manuscript, series
from tests.store import store

TITLE = "Brief von Leonhard Euler an Anna Muster"
PARENT = "490 __ $a Nachlass Anna Muster ; Korrespondenz $i 1 $w 000000002"


@pytest.fixture(autouse=True)
def holdings(keys):
    store(
        fonds("901 P_ $a Muster, Anna $d 1750-1820", number=1),
        series("852 __ $a CH $b Testarchiv $c Magazin $d NL 1 : B", number=2, parent=1),
        manuscript("100 __ $a Euler, Leonhard $d 1707-1783", number=3),
    )


def letter_in_the_form(keys):
    keys.begin("Letter", 2)
    keys.choose("F3", "Eul", "Euler, Leonhard")
    keys.type(f"\n\n{TITLE}\nBerlin\n15. Jan. 1759")
    keys.choose("Alt+Shift+J", "", "1759.01.15")
    keys.tab_to(keys.subfield("852", "d"))
    keys.type("NL 1 : B 1")
    keys.choose("Control+Enter", "genre")
    keys.choose("Control+F8", "autog")
    keys.tab_to(keys.subfield("901", "a"))
    keys.choose("F2", "Must", "Muster, Anna")


def letter_as_text(keys):
    keys.begin("Letter", 2)
    keys.switch()
    keys.choose("F3", "Eul", "Euler, Leonhard")
    keys.press("ArrowDown", "End")
    keys.type(f" {TITLE}")
    keys.press("ArrowDown", "End", "Shift+Home")
    keys.type("260 __ $a Berlin $c 15. Jan. 1759")
    keys.choose("Alt+Shift+J", "", "1759.01.15")
    keys.press("Alt+Shift+E")
    expect(keys.page.locator("#field-help h2")).to_contain_text("852")
    keys.type("NL 1 : B 1")
    keys.press("Control+End")
    keys.type("\ngenre\t")
    keys.choose("Control+F8", "autog")
    keys.press("Alt+PageUp", "Alt+PageUp", "Alt+PageUp", "ArrowDown", "ArrowDown")
    keys.choose("F2", "Must", "Muster, Anna")


@pytest.mark.parametrize("catalogue", [letter_in_the_form, letter_as_text])
def test_a_letter(keys, catalogue):
    catalogue(keys)
    stored = lines(keys.save())
    assert stored[2][10:19] == "s1759____"
    assert stored[3:] == [
        "100 __ $a Euler, Leonhard $d 1707-1783",
        f"245 __ $a {TITLE}",
        "260 __ $a Berlin $c 15. Jan. 1759",
        "351 __ $c Dokument=Item=Pièce",
        PARENT,
        "593 __ $a 1759.01.15",
        "655 __ $a Autograph",
        "852 __ $a CH $b Testarchiv $c Magazin $d NL 1 : B 1",
        "901 9_ $a Muster, Anna $d 1750-1820",
        "906 __ $a Briefe = Correspondance",
    ]


CODEX = [
    "245 __ $a Vitae patrum",
    "340 __ $a Pergament",
    "351 __ $c Dokument=Item=Pièce",
    "500 CA $a Kalb",
    "500 CB $a 6 IV",
    "500 DB $a Fleuronné $3 1r",
    "500 L_ $a Zweispaltig $b Textualis",
    "505 __ $g 1r $t Vita Pauli",
    "505 __ $g 9r $t Vita Malchi",
    "505 __ $g 20r $t Vita Hilarionis",
    "852 __ $a CH $b Testarchiv $c Tresor $d Cod. 1",
    "901 6_ $a Euler, Leonhard $d 1707-1783",
]


def codex_in_the_form(keys):
    keys.begin("Codex")
    keys.type("Vitae patrum")
    keys.tab_to(keys.subfield("852", "c"))
    keys.type("Tresor\nCod. 1")
    keys.tab_to(keys.subfield("505", "g"))
    keys.type("1r\n\nVita Pauli")
    for leaf, title in (("20r", "Vita Hilarionis"), ("9r", "Vita Malchi")):
        keys.press("Alt+Shift+R")
        keys.type(f"{leaf}$$t{title}")
    keys.press("Alt+PageUp")
    notes = keys.page.locator("[data-area=codicology]")
    for name, text in (
        ("Support and watermarks", "Kalb"),
        ("Quires", "6 IV"),
        ("Initials", "Fleuronné$$31r"),
        ("Layout", "Zweispaltig\tTextualis"),
    ):
        keys.tab_to(notes.get_by_role("textbox", name=f"$a {name}"))
        keys.type(text)
    keys.tab_to(keys.subfield("340", "a"))
    keys.choose("Control+F8", "parch")
    keys.choose("Alt+Shift+F", "previous owner", "901 6_")
    keys.choose("F3", "Eul", "Euler, Leonhard")


def codex_as_text(keys):
    keys.begin("Codex")
    keys.switch()
    keys.press("Home", "Control+Shift+End")
    keys.type(f"{CODEX[0]}\n340 __ $a ")
    keys.choose("Control+F8", "parch")
    keys.type("\n351 __ $c item\t\n" + "\n".join(CODEX[3:-1]) + "\n901 6_ $a Eul")
    keys.choose("F3", "", "Euler, Leonhard")


@pytest.mark.parametrize("catalogue", [codex_in_the_form, codex_as_text])
def test_a_codex(keys, catalogue):
    catalogue(keys)
    assert lines(keys.save())[3:] == CODEX


def file_in_the_form(keys):
    keys.begin("File")
    keys.type("Tagebücher")
    keys.tab_to(keys.subfield("490", "a"))
    keys.choose("F3", "Korresp", "Korrespondenz")
    keys.tab_to(keys.subfield("852", "c"))
    keys.type("Magazin\nNL 1 : B 2")
    keys.choose("Control+Enter", "355")
    keys.choose("F8", "closure")
    keys.type("\n2044")


def file_as_text(keys):
    keys.begin("File")
    keys.switch()
    keys.type("Tagebücher")
    keys.press(*["ArrowDown"] * 4)
    keys.choose("F3", "Korresp", "Korrespondenz")
    keys.press("Control+End", "Alt+Shift+K", "End")
    keys.type("\n852 __ $a CH $b Testarchiv $c Magazin $d NL 1 : B 2")
    keys.choose("Control+Enter", "embargo")
    keys.choose("Control+F8", "closure")
    keys.press("End")
    keys.type(" 2044")


@pytest.mark.parametrize("catalogue", [file_in_the_form, file_as_text])
def test_an_embargoed_file(keys, catalogue):
    catalogue(keys)
    keys.choose("Alt+Shift+J", "", "852 $e")
    assert lines(keys.save())[3:] == [
        "245 __ $a Tagebücher",
        "351 __ $c Dossier=File",
        "355 0_ $a Sperrfrist $h 2044",
        PARENT,
        "852 __ $a CH $b Testarchiv $c Magazin $d NL 1 : B 2 $e Benutzung eingeschränkt",
    ]
