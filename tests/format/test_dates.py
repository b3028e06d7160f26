from datetime import date

import pytest

from records.format.dates import last_day, parse_span
from records.format.sorting import filing_form, natural_key, without_marks


@pytest.mark.parametrize(
    ("text", "earliest", "latest"),
    [
        ("19uu", 19000101, 19991231),
        ("1615.uu.15", 16150115, 16151215),
        ("2024.02", 20240201, 20240229),
        ("1999.12.31- 2000.01.31", 19991231, 20000131),
    ],
)
def test_a_sort_date_spans_the_days_it_allows(text, earliest, latest):
    assert parse_span(text)[2:] == (earliest, latest)


@pytest.mark.parametrize("text", ["31.12.1999", "1999.13", "1900.02.29", "1990-1985", "19**", ""])
def test_anything_else_is_no_sort_date(text):
    assert parse_span(text) is None


def test_an_embargo_ends_on_the_last_day_of_its_period():
    assert last_day("2025") == date(2025, 12, 31)
    assert last_day("2025.06") == last_day("2025.06.30") == date(2025, 6, 30)
    assert last_day("20uu") is last_day("0000") is None


def test_shelfmarks_sort_by_the_value_of_their_numbers():
    shelfmarks = ["Mus 100", "Mus 1950", "Mus 234", "Mus 2"]
    assert sorted(shelfmarks, key=natural_key) == ["Mus 2", "Mus 100", "Mus 234", "Mus 1950"]


def test_a_marked_article_is_shown_but_not_filed():
    assert without_marks("<<Die>> Landfrau") == "Die Landfrau"
    assert without_marks("\x98Die\x9c Landfrau") == "Die Landfrau"
    assert filing_form("<<Die>> Landfrau") == filing_form("\x98Die\x9c Landfrau") == "Landfrau"
