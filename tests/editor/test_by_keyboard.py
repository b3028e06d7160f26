"""A letter, a codex and an embargoed file, catalogued in Chromium by keyboard alone."""

import re

import pytest
from playwright.sync_api import expect

from tests.editor.pages import lines
from tests.samples import fonds, manuscript, series
from tests.store import children, store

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
    keys.press("Enter")
    keys.choose("F2", "Must", "Muster, Anna")
    keys.type(f"\n{TITLE}\nBerlin\n15. Jan. 1759")
    expect(keys.subfield("593", "a")).to_have_value("1759.01.15")
    expect(keys.subfield("752", "d")).to_have_value("Berlin")
    keys.type("\n\n\nNL 1 : B 1")
    keys.choose("Control+Enter", "genre")
    keys.choose("Control+F8", "autog")


def letter_as_text(keys):
    keys.begin("Letter", 2)
    keys.switch()
    keys.choose("F3", "Eul", "Euler, Leonhard")
    keys.press("ArrowDown", "End")
    keys.type(f" {TITLE}")
    keys.press("ArrowDown", "End", "Shift+Home")
    keys.type("260 __ $a Berlin $c 15. Jan. 175")
    text = keys.page.locator("[name=text]")
    expect(text).to_have_value(re.compile(r"752 __ .d Berlin"))
    keys.type("9")  # the cursor has stayed where it was
    expect(text).to_have_value(re.compile(r"593 __ .a 1759.01.15"))
    keys.press(*["ArrowDown"] * 7, "End", *["Shift+ArrowLeft"] * 2)
    keys.type(" 1")
    keys.press("Control+End")
    keys.type("\ngenre\t")
    keys.choose("Control+F8", "autog")
    keys.press(*["Alt+PageUp"] * 4, *["ArrowDown"] * 3)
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
        "752 __ $d Berlin",
        "852 __ $a CH $b Testarchiv $c Magazin $d NL 1 : B 1",
        "901 9_ $a Muster, Anna $d 1750-1820",
        "906 __ $a Briefe = Correspondance",
    ]


def test_each_letter_of_a_run_takes_at_most_12_control_keys(keys, page):
    def counted(catalogue):
        keys.control_keys = 0
        catalogue()
        keys.save_and_next()
        return keys.control_keys

    def from_the_lists():
        keys.choose("F3", "Eul", "Euler, Leonhard")
        keys.press("Enter")
        keys.choose("F3", "Must", "Muster, Anna")
        keys.type(f"\n{TITLE}\nBerlin\n\n2 Bl.\n\nNL 1 : B 7")

    def with_the_writer_pinned():
        keys.type("Beispiel, Hans\nBrief an Hans Beispiel\n[Bern]\n1760 und 1762\n1 Bl.")
        expect(page.locator(".subfield.is-next")).to_contain_text("Size")
        expect(page.locator('[data-tag="593"]')).to_have_count(2)

    keys.begin("Letter", 2)
    assert counted(from_the_lists) == 12
    keys.press("Alt+Shift+P")
    typed = "Bernoulli, Daniel", "Muster, Anna", "Dankesbrief", "Basel", "3. Mai 1759", "1 Bl."
    assert counted(lambda: keys.letter(*typed)) == 8
    expect(page.locator('[data-tag="100"] .field-note')).to_have_text("pinned")
    assert counted(with_the_writer_pinned) == 5
    stored = [lines(number, "100", "593", "752", "852", "901") for number in children(2)]
    assert [" ".join(line[7:].rpartition("Magazin ")[2] for line in each) for each in stored] == [
        "$a Euler, Leonhard $d 1707-1783 $d Berlin $d NL 1 : B 7 $a Muster, Anna $d 1750-1820",
        "$a Bernoulli, Daniel $a 1759.05.03 $d Basel $d NL 1 : B 8 $a Muster, Anna",
        "$a Bernoulli, Daniel $a 1760 $a 1762 $d Bern $d NL 1 : B 9 $a Beispiel, Hans",
    ]

    first, second, _ = children(2)
    keys.open(f"/records/{first}/edit/")
    page.get_by_role("treeitem", name="Dankesbrief").click()
    page.wait_for_url(re.compile(f"/records/{second}/edit/"))
    keys.ready()
    keys.subfield("300", "a").focus()
    keys.press("Shift+Enter")
    keys.type("mit Siegel\n")
    expect(keys.subfield("852", "d")).to_be_focused()
    expect(keys.subfield("300", "a")).to_have_value("1 Bl.\nmit Siegel")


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
    keys.tab_to(notes.get_by_role("textbox", name="$a Support", exact=True))
    keys.choose("Control+F8", "parch")
    for name, text in (
        ("Support and watermarks", "Kalb"),
        ("Quires", "6 IV"),
        ("Initials", "Fleuronné$$31r"),
        ("Layout", "Zweispaltig\tTextualis"),
    ):
        keys.tab_to(notes.get_by_role("textbox", name=f"$a {name}"))
        keys.type(text)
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
