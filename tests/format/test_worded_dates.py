import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from records.format.dates import parse_span
from records.format.worded_dates import read_worded_date

READ = """
    15. Jan. 1789 | 1789.01.15 | s1789
    15 Jan. [18]89 | 1889.01.15 | s1889
    31.12.1999 | 1999.12.31 | s1999
    1.2.1999 | 1999.02.01 | s1999
    31/12/1999 | 1999.12.31 | s1999
    1999-12-31 | 1999.12.31 | s1999
    1999-12-31 00:00:00 | 1999.12.31 | s1999
    12.1999 | 1999.12 | s1999
    3. XI. 1920 | 1920.11.03 | s1920
    Basel, den 3. März 1920 | 1920.03.03 | s1920
    La Chaux-de-Fonds, 1er août 1891 | 1891.08.01 | s1891
    ce 21. 9bre 1724 | 1724.11.21 | s1724
    5 maggio 1821 | 1821.05.05 | s1821
    July 4th, 1776 | 1776.07.04 | s1776
    die 12 Februarii MDCCXIV | 1714.02.12 | s1714
    d. 7. Maij 1701 | 1701.05.07 | s1701
    Mai 1921 | 1921.05 | s1921
    um 1500 | 1500 | s1500
    [ca. 1900?] | 1900 | s1900
    um 850 | 0850 | s0850
    1999 [Poststempel] | 1999 | s1999
    19** | 19uu | s19uu
    [19--] | 19uu | s19uu
    192? | 192u | s192u
    1920er Jahre | 192u | s192u
    années 1920 | 192u | s192u
    17. Jh. | 16uu | s16uu
    [17. Jh.] | 16uu | s16uu
    9. Jahrhundert | 08uu | s08uu
    XVIIe siècle | 16uu | s16uu
    XVIIe s. | 16uu | s16uu
    sec. XV | 14uu | s14uu
    s. XII | 11uu | s11uu
    17th century | 16uu | s16uu
    15./16. Jh. | 14uu-15uu | q14uu15uu
    XVe-XVIe siècles | 14uu-15uu | q14uu15uu
    2. Hälfte 15. Jh. | 1450-1499 | q14501499
    1. Viertel des 9. Jh. | 0800-0825 | q08000825
    fin du XVIIIe siècle | 1775-1799 | q17751799
    prima metà del sec. XIV | 1300-1350 | q13001350
    1961-1965 | 1961-1965 | m19611965
    1961 – 1965 | 1961-1965 | m19611965
    1961 bis 1965 | 1961-1965 | m19611965
    de 1961 à 1965 | 1961-1965 | m19611965
    dal 1961 al 1965 | 1961-1965 | m19611965
    1914-18 | 1914-1918 | m19141918
    1920/21 | 1920-1921 | m19201921
    1920-05 | 1920.05 | s1920
    1920, 1925-1930 | 1920-1930 | m19201930
    zwischen 1500 und 1520 | 1500-1520 | q15001520
    ca. 1900-1910 | 1900-1910 | q19001910
    3.-5. Mai 1920 | 1920.05.03-1920.05.05 | s1920
    Januar-März 1920 | 1920.01-1920.03 | s1920
    31.12.1999-31.1.2000 | 1999.12.31-2000.01.31 | m19992000
    1615.uu.15 | 1615.uu.15 | s1615
"""
UNREAD = [
    "", "s.d.", "ohne Datum", "uuuu", "15. Januar", "31.12.99", "30.2.1900", "1965-1961",
    "vor 1500", "nach 1500", "après 1789", "1950-", "bis 1950", "44 v. Chr.", "3. Jh. v. Chr.",
    "III Kal. Jan. 1500", "1500 oder 1600", "12/31/1999", "35. Jh.", "12345", "Nr. 12", "42",
    "Bd. 3, 1920", "2001-05", "١٩٢٠", "²",
]  # fmt: skip


@pytest.mark.parametrize("row", READ.strip().splitlines(), ids=str.strip)
def test_a_worded_date_gives_a_sort_date_and_the_years_of_008(row):
    wording, sort_form, fixed = (part.strip() for part in row.split("|"))
    date = read_worded_date(wording)
    assert (date.text, date.fixed) == (sort_form, fixed.ljust(9))


@pytest.mark.parametrize("wording", UNREAD)
def test_an_open_impossible_or_ambiguous_date_is_not_guessed(wording):
    assert read_worded_date(wording) is None


PIECES = ["1", "12", "1789", ".", "-", "/", " ", "Jh.", "Mai", "XV", "e", "um", "bis", "9bre", "?"]


@settings(derandomize=True, deadline=None, max_examples=300)
@given(st.text(max_size=20) | st.lists(st.sampled_from(PIECES), max_size=9).map("".join))
def test_whatever_is_read_is_a_date_in_sort_form(text):
    date = read_worded_date(text)
    assert date is None or (parse_span(date.text) == date.span and len(date.fixed) == 9)
