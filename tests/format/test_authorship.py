"""Who wrote a unit, how many letters it holds, and the title by which a fonds sorts."""

import pytest

from records.format import facts
from records.format.authorship import author_line, is_letter, letter_count
from tests.samples import described, dossier, fonds, manuscript

TO_EULER = "901 9_ $a Euler, Leonhard"


def test_the_author_is_the_main_entry_and_whoever_else_is_called_author():
    letter = described(
        "100 1_ $a Moivre, Abraham <<de>> $d 1667-1754 $4 aut",
        "600 17 $a Newton, Isaac",
        "700 1_ $a Bernoulli, Daniel $4 rcp",
        "700 1_ $a Beda $t Vita $4 aut",
        "710 2_ $a Royal Society $e Verfasser",
        edition="2017",
    )
    assert author_line(letter) == "Moivre, Abraham de, 1667-1754; Royal Society"
    assert author_line(letter, with_years=False) == "Moivre, Abraham de; Royal Society"


def test_only_a_fonds_omits_the_author_whom_its_title_names():
    assert author_line(fonds("100 __ $a Muster, Anna")) == ""
    assert author_line(fonds("100 __ $a Zeuge, Zeno")) == "Zeuge, Zeno"
    namesake = manuscript("100 __ $a Bernoulli, Johann", "245 __ $a Brief an Johann Bernoulli")
    assert author_line(namesake) == "Bernoulli, Johann"


@pytest.mark.parametrize(
    ("extent", "letters"),
    [
        ("212 Briefe", 212),
        ("1 Mappe (ca. 1'200 Briefe, 14 Postkarten)", 1214),
        ("12 Briefe, davon 3 Briefkarten", 12),
        ("3 eigenhändige Briefe, 1 Telegramm", 4),
        ("27 Br. (54 Bl.)", 27),
        ("8 lettres et 2 cartes postales", 10),
        ("41 lettere", 41),
        ("17 Stück", 17),
        ("2 Mappen Briefe", 0),
        ("12 folders letters", 0),
        ("40 Bl., 3 Briefumschläge", 0),
    ],
)
def test_a_file_holds_the_letters_that_its_extent_states(extent, letters):
    assert letter_count(dossier(f"300 __ $a {extent}", TO_EULER)) == letters


def test_an_item_with_an_addressee_is_one_letter():
    letter = manuscript("300 __ $a 2 Bl.", TO_EULER)
    assert (is_letter(letter), letter_count(letter)) == (True, 1)
    assert (is_letter(manuscript()), letter_count(dossier("300 __ $a 5 Briefe"))) == (False, 0)


def test_only_a_fonds_sorts_by_its_240():
    assert facts.filing_title(fonds("240 __ $a Muster, Anna (Nachlass)")).startswith("Muster")
    assert facts.filing_title(manuscript("240 __ $a Chronicon")) == "Chronik der Stadt"
