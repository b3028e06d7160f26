"""Word forms, compounds and the reading of plain words, without a database."""

from itertools import pairwise

import pytest

from records.format.copies import is_digitised
from records.format.sorting import natural_key
from records.search.ccl import as_ccl, parse_ccl
from records.search.language.compounds import compounds
from records.search.language.inflection import german_forms, inflected_forms
from records.search.query import Ambiguous
from records.search.typed_dates import with_dates
from records.search.words import words_of
from tests.samples import manuscript


def folded(text):
    return words_of(text)[0]


@pytest.mark.parametrize(
    "forms",
    [
        "Tagebuch Tagebücher Tagebuchs", "Jahrhundert Jahrhunderts", "Kurs Kurse", "Ehe Ehen",
        "Präsidentin Präsidentinnen", "Museum Museen", "Zeugnis Zeugnisse", "Amt Ämter",
        "schweizerische schweizerischer schweizerischen", "Foto Fotos", "Frau Frauen",
        "femme femmes", "journal journaux", "travail travaux", "société sociétés",
        "lettera lettere", "libro libri", "biblioteca biblioteche", "manoscritto manoscritti",
        "letter letters", "diary diaries", "woman women",
    ],
)  # fmt: skip
def test_each_form_of_a_word_finds_the_others(forms):
    words = set(words_of(forms))
    assert all(words <= inflected_forms(word) for word in words)


@pytest.mark.parametrize(
    "pair",
    ["Bauer Baur", "Bauer Bau", "Müller Müll", "Lehrer Lehre", "Maria Mario", "Kurs Kur",
     "Bern Berna", "Weber weben", "Schule Schüler"],
)  # fmt: skip
def test_words_that_only_look_alike_stay_apart(pair):
    one, other = words_of(pair)
    assert other not in inflected_forms(one)
    assert one not in inflected_forms(other)


@pytest.mark.parametrize(
    ("word", "found", "others"),
    [
        ("Stimmrecht", "Frauenstimmrechts Stimmrechtsfilm", ""),
        ("Bern", "bernische Stadtbern", "Übernahme Bernoulli Auftraggebern"),
        ("Ehe", "Eherecht Ehescheidung ehelich", "ehemalige Fernsehen Darlehen"),
        ("Reise", "Schulreisen Reisebericht", "Eintrittspreise Arbeitskreise"),
        ("Rat", "Bundesrates Stiftungsrat", "Referat Beratung Heirat"),
        ("Schule", "Schulhaus Töchterschule", "Schuldbrief Schulthess"),
    ],
)
def test_a_compound_is_made_of_words(word, found, others):
    known = set(words_of("Recht Scheidung Bund Stiftung Schule Bericht Tochter malige fern Arbeit"))
    candidates = words_of(f"{found} {others}")
    split = compounds(german_forms(folded(word)), candidates, known, lambda words: words)
    assert split == sorted(words_of(found))


def test_a_part_that_is_not_confirmed_counts_as_no_word():
    arguments = german_forms("lohn"), ["lohnskala", "lohnlisten"], {"skala", "listen", "liste"}
    assert compounds(*arguments, lambda words: words) == ["lohnlisten", "lohnskala"]
    assert compounds(*arguments, lambda words: words & {"liste"}) == ["lohnlisten"]


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("Saffa -1958", "Saffa NOT 1958"),
        ('Saffa -"Frau und Beruf"', 'Saffa NOT "Frau und Beruf"'),
        ("Brief Euler oder Goldbach", "Brief AND (Euler OR Goldbach)"),
        ("lettre ou carte", "lettre OR carte"),
        ("lettere senza data", "lettere NOT data"),
        ("Frauenstimm- und -wahlrecht", "Frauenstimm- und -wahlrecht"),
        ("Akten 1961 -1964", "Akten 1961-1964"),
        ("Kinder Not Hilfe", "Kinder Not Hilfe"),
        ("(a AND", "(a AND"),
        ("Verein->Organisationen", "Verein->Organisationen"),
        ("l'école Bern,Basel", "école Bern Basel"),
    ],
)
def test_plain_words_are_read_as_people_mean_them(typed, meant):
    query = parse_ccl(typed)
    assert as_ccl(query.meant if isinstance(query, Ambiguous) else query) == meant


@pytest.mark.parametrize(
    ("typed", "dates"),
    [
        ("Protokolle 1950", {"1950": (1950, 1950)}),
        ("Briefe 1939 bis 1945 Bern", {"1939 bis 1945": (1939, 1945)}),
        ("Basel, 19. November 1927", {"19. November 1927": (1927, 1927)}),
        ("Psalter 15. Jahrhundert", {"15. Jahrhundert": (1400, 1499)}),
        ("Saffa 1950er Jahre", {"1950er Jahre": (1950, 1959)}),
        ("lettres XVIIe siècle", {"XVIIe siècle": (1600, 1699)}),
        ("L Ia 676", {}),
        ("Bestand 54361 : 350-08-43", {}),
    ],
)
def test_dates_are_recognised_among_plain_words(typed, dates):
    stretches = with_dates(parse_ccl(typed).parts)
    assert {" ".join(map(str, s.parts)): s.span.years for s in stretches if s.span} == dates


def test_roman_numerals_sort_by_value_and_letters_by_the_alphabet():
    units = ["", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX"]
    numerals = [f"A {'X' * (n // 10)}{units[n % 10]} 1" for n in range(1, 40)]
    letters = [f"A {letter} 1" for letter in "CDHIJLMUVWXY"]
    for shelfmarks in (numerals, letters):
        assert all(natural_key(a) < natural_key(b) for a, b in pairwise(shelfmarks))


@pytest.mark.parametrize(
    ("link", "expected"),
    [
        ("__ $u https://example.org/1 $z Digitalisat", True),
        ("__ $u https://example.org/1 $z Version numérisée", True),
        ("__ $u https://www.e-codices.ch/1 $z Cod. 47", True),
        ("_1 $u https://example.org/1 $z e-rara", True),
        ("__ $u https://example.org/1 $z Lebenslauf und Schriftenverzeichnis", False),
        ("__ $u https://example.org/1 $z Online-Findmittel", False),
        ("_2 $u https://example.org/1", False),
        ("41 $u https://example.org/1 $3 Inhaltsverzeichnis", False),
    ],
)
def test_only_a_copy_makes_a_unit_digitised(link, expected):
    assert is_digitised(manuscript(f"856 {link}")) is expected
