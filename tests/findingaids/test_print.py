import re
from io import BytesIO

import msgspec
import pytest
from pypdf import PdfReader

from archival.findingaids.aid import FindingAidUnit
from archival.findingaids.printed.inventory import compose, down_to
from archival.findingaids.printed.typesetter import typeset
from records.format.description import EDITIONS
from records.format.levels import BY_NAME
from tests.every_field import every_field
from tests.findingaids.aids import aid_of, demo
from tests.samples import described, dossier, fonds, manuscript, series


def pdf(*units, kind="inventory", **settings):
    inventory = msgspec.json.encode(compose(aid_of(*units, **settings), kind))
    return PdfReader(BytesIO(typeset(inventory, system_fonts=False)))


def pages(reader):
    return [" ".join(page.extract_text().split()) for page in reader.pages]


def rows(entry):
    return {row.label: row.paragraphs for row in entry.rows}


def test_the_pdf_has_title_page_contents_bookmarks_and_running_heads():
    reader = pdf(*demo()[101], language="de")
    assert [each.title for each in reader.outline if not isinstance(each, list)] == [
        "Inhalt",
        "Beschreibung",
        "Verzeichnis",
        "Personenregister",
        "Register der Körperschaften",
        "Ortsregister",
    ]
    text = pages(reader)
    assert "Nachlass Hedwig Sternegger" in text[0]
    assert "Familienkorrespondenz" in text[1]
    assert any(page.startswith("Nachlass Hedwig Sternegger Korrespondenz") for page in text)


def test_the_running_head_names_the_series_with_which_the_page_begins():
    def part(title, files):
        return [
            FindingAidUnit(1, series(f"245 __ $a {title}")),
            *[FindingAidUnit(2, dossier())] * files,
        ]

    # One of these lengths ends the first series at the foot of a page.
    parts = [unit for files in range(20, 34) for unit in part(f"Reihe{files}", files)]
    opened = re.compile(r"Nachlass Anna Muster (Reihe\d+) (?:NL[^R]{0,12})?(Reihe\d+)")
    heads = [
        found.groups() for page in pages(pdf(fonds(), *parts)) if (found := opened.match(page))
    ]
    assert heads
    assert [head for head, _ in heads] == [first for _, first in heads]


def test_the_addressee_follows_the_author():
    letter = described("100 __ $a Bernoulli", "520 __ $a Dank", "901 9_ $a Euler")
    [entry] = compose(aid_of(fonds(), letter)).entries
    assert [row.paragraphs for row in entry.rows] == [["Bernoulli"], ["Euler"], ["Dank"]]


def test_an_index_names_the_page_on_which_the_entry_stands():
    letter = manuscript("245 __ $a Der Brief", "700 __ $a Zwicky, Fritz", "752 __ $d Glarus")
    text = pages(pdf(fonds(), *[dossier()] * 60, letter))
    [number] = [at + 1 for at, page in enumerate(text) if "Der Brief" in page]
    assert f"Zwicky, Fritz {number} " in text[-1]
    assert f"Glarus {number} " in text[-1]


def test_an_index_files_names_without_accents_and_particles():
    names = ("Zürich", "<<La>> Chaux-de-Fonds", "Écublens", "Zug")
    [index] = compose(aid_of(fonds(*(f"651 _7 $a {name}" for name in names)))).indexes
    assert [term.name for term in index.terms] == ["La Chaux-de-Fonds", "Écublens", "Zug", "Zürich"]


def test_text_is_never_taken_for_markup():
    title = '#panic("x") *fett* _a_ $x$ <u0> @b \\ // -- "c"'
    record = fonds(without=["245"]).with_added(
        described("245 __ $a x").fields[0].with_subfield("a", title)
    )
    assert title in " ".join(pages(pdf(fonds(), record)))


@pytest.mark.parametrize("kind", ["inventory", "boxlist", "labels"])
@pytest.mark.parametrize("edition", EDITIONS)
def test_a_record_with_every_field_can_be_printed(edition, kind):
    whole = every_field(edition)
    assert "Wort245a" in " ".join(pages(pdf(whole, whole, described(), kind=kind, staff=True)))


def test_an_overview_ends_at_the_chosen_level():
    units = (
        fonds(),
        FindingAidUnit(1, series()),
        FindingAidUnit(2, dossier()),
        FindingAidUnit(3, described()),
        FindingAidUnit(1, series()),
    )
    chosen = down_to(aid_of(*units).units, BY_NAME["series"])
    overview = compose(aid_of(*chosen, language="it"), overview=True)
    assert [entry.title for entry in overview.entries] == ["Korrespondenz", "Korrespondenz"]
    assert overview.name == "Panoramica"


def test_the_top_is_described_by_area_in_the_order_of_isad():
    top = fonds("541 __ $a Erben $c Kauf", "545 __ $a Leben", "901 P_ $a Muster, Anna")
    sections = {each.heading: each.rows for each in compose(aid_of(top, language="fr")).sections}
    assert [row.paragraphs for row in sections["Contexte"]] == [
        ["Muster, Anna"],
        ["Leben"],
        ["Erben", "Mode d’acquisition\u00a0: Achat"],
    ]


def test_an_entry_does_not_repeat_its_parent_but_shows_its_restriction():
    child = dossier("355 0_ $a Sperrfrist $h 2044.06.30", "506 __ $a Frei", "546 __ $a Latein")
    [entry] = compose(aid_of(fonds("506 __ $a Frei"), child, language="de")).entries
    assert rows(entry) == {"Sprache": ["Latein"]}
    assert entry.restriction == "Sperrfrist bis 30. Juni 2044"


def test_a_name_is_labelled_with_its_role_in_every_edition():
    old = described("901 9_ $a Euler")
    new = described("700 1_ $a Euler $e Adressat $4 rcp", edition="2017")
    entries = compose(aid_of(fonds(), old, new)).entries
    assert [rows(entry) for entry in entries] == [{"Addressee": ["Euler"]}] * 2


def test_the_box_list_has_folders_by_location_with_the_restrictions_on_them():
    def folder(location, shelfmark):
        return dossier(f"852 __ $a CH $b Testarchiv $c {location} $d {shelfmark}")

    units = [
        fonds(),
        FindingAidUnit(1, series("355 0_ $a Sperrfrist $h 2050")),
        FindingAidUnit(2, folder("Magazin", "A 10")),
        FindingAidUnit(1, folder("Magazin", "A 2")),
        FindingAidUnit(1, folder("Aussenlager", "B 1")),
        FindingAidUnit(2, manuscript("355 0_ $a Schutzfrist $h 2030")),
    ]
    shelves = compose(aid_of(*units), "boxlist").shelves
    assert [
        (shelf.location, entry.shelfmark, entry.restriction)
        for shelf in shelves
        for entry in shelf.entries
    ] == [
        ("Aussenlager", "B 1", "Protection period until 2030"),
        ("Magazin", "A 2", ""),
        ("Magazin", "A 10", "Closure period until 2050"),
    ]


def test_a_sheet_holds_fourteen_labels():
    text = pages(pdf(fonds(), *[dossier()] * 15, kind="labels"))
    assert [page.count("Briefe der Familie") for page in text] == [14, 1]


@pytest.mark.parametrize(
    ("end", "said"), [("2044", "jusqu’en 2044"), ("2044.06.30", "jusqu’au 30 juin 2044")]
)
def test_french_has_its_own_prepositions_and_a_space_before_a_colon(end, said):
    file = dossier(f"355 0_ $a Schutzfrist $h {end}", "520 __ $a Lettres", "541 __ $c Legs")
    text = " ".join(pages(pdf(FindingAidUnit(0, fonds()), FindingAidUnit(1, file), language="fr")))
    assert said in text
    assert "Contenu : Lettres" in text
    assert "Mode d’acquisition : Legs" in text
