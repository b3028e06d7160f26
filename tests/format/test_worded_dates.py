import csv
import re
from pathlib import Path
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from records.format.dates import parse_span
from records.format.worded_dates import read_dates, read_worded_date
from tests.outside import shared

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
# Wordings, set apart by `|`, and after `=>` the sort dates that each gives.
WORDINGS = """
    1920 bis heute | 1920-present | 1920 à nos jours | dal 1920 | à partir de 1920 => 1920-uuuu
    seit 1920 | 1920-9999 | 1920-.... | 1920- | 1920 ff. | 1920ff | ab 1920 | 1920-? => 1920-uuuu
    nach 1920 | nicht vor 1920 | dès 1920 | post 1920 | 1920 oder später | 1920/.. => 1920-uuuu
    from 1920 onwards | dal 1920 ad oggi | 1920 to date | 1920 - lfd. | 1920-uuuu => 1920-uuuu
    frühestens 1920 | not before 1920 | 1920+ | >1920 | 1920-…. | 1920-31.12.9999 => 1920-uuuu
    jusqu'en 1920 | fino al 1920 | spätestens 1920 | pre-1920 | ?-1920 | bis 1920 => uuuu-1920
    Mittelalter-1920 | vor 1920 | ante 1920 | prima del 1920 | -1920 | ../1920 => uuuu-1920
    nicht nach 1920 | 1920 or earlier | undated-1920 | vor 1900-1920 | 0000-1920 => uuuu-1920
    jusqu’à 1920 | Basel, vor 1920 | o.D. (vor 1920) | uuuu-1920 | Moyen Âge-1920 => uuuu-1920
    [Après le 26 novembre 1957] => 1957.11.26-uuuu
    1960-19.. => 1960-19uu
    1920er-1930er Jahre | 1920s-1930s | 192X/193X | 1920er/30er Jahre | 1920s-30s => 192u-193u
    années 1920-1930 | 1920er- bis 1930er-Jahre | 192u-193u => 192u-193u
    1920er-Jahre | the 1920's | anni '20 del Novecento | 20er Jahre des 20. Jh. | 192. => 192u
    anni venti del XX secolo | [192-] | 192[?] | [192-?] => 192u
    Ende der 1920er Jahre | late 1920s | fin des années 1920 | fine anni 1920 => 1927-1929
    Anfang 1920er | early 1920s | début des années 1920 => 1920-1923
    mid-1920s | Mitte der 1920er Jahre => 1924-1926
    early to mid 1920s => 1920-1926
    2. Hälfte der 1920er Jahre => 1925-1929
    1914/5 | 1914/15 | 1914-15 | 1914 f. | 1914/1915 | 1914 oder 1915 | WS 1914 => 1914-1915
    1901/02 | WS 1901/02 | Winter 1901/02 | Wintersemester 1901/1902 => 1901-1902
    1899/00 | 1899-00 | 1899/1900 => 1899-1900
    1914/15-1918/19 | Herbst 1914 - Frühjahr 1919 | années 1914-1919 => 1914-1919
    SS 1904 | Sommer 1904 | été 1904 | Ende 1904 | Ostern 1904 | Frühjahr-Sommer 1904 => 1904
    1. Halbjahr 1920 | 1er semestre 1920 => 1920.01-1920.06
    19010503 | 1901-05-03 | 1901-05-03T00:00:00+00:00 | 19010503T101500Z | 1901/5/3 => 1901.05.03
    3-May-1901 | 1901 Mai 3 | 1901, May 3 | Freitag, den 3. Mai 1901 | 3.V.1901 => 1901.05.03
    May 3rd, 1901 | the 3rd of May 1901 | 3. 5. 1901 | 3. Mai [19]01, 4 Uhr früh => 1901.05.03
    Basel, 3. Mai 1901 | Frankfurt a. M., 3. Mai 1901 | 1901 Mai 3, Basel => 1901.05.03
    Freiburg i. Br. 3.5.1901 | 3. Mai 1901 (Basel) | li 3 maggio 1901 | 3/5/1901 => 1901.05.03
    1901-05-03/1902-01-01 | 19010503-19020101 | 1901-05-03 - 1902-01-01 => 1901.05.03-1902.01.01
    3 May 1901-1 January 1902 | vom 3.5.1901 bis zum 1.1.1902 => 1901.05.03-1902.01.01
    1901-05/1902-01 | 05.1901-01.1902 | de mai 1901 à janvier 1902 => 1901.05-1902.01
    00.05.1901 | xx.05.1901 | 1901-05-00 | Mitte Mai 1901 | May-1901 | 5/1901 => 1901.05
    May 3-5, 1912 | 1912 May 3-5 | 3.-5.5.1912 | du 3 au 5 mai 1912 => 1912.05.03-1912.05.05
    3. und 5. Mai 1912 | May 3, 4, 5, 1912 | dal 3 al 5 maggio 1912 => 1912.05.03-1912.05.05
    1912 May 3-June 5 | May 3-June 5, 1912 | 3.5.-5.6.1912 => 1912.05.03-1912.06.05
    20.04.1904; 25.04.1904 | 20, 23-25 Apr. 1904 => 1904.04.20-1904.04.25
    4 juin 1909, 5 février 1910 => 1909.06.04-1910.02.05
    1900-1910 und 1925 | 1900-1910, 1925 | 1900–1910; 1925 => 1900-1910 1925
    1900-1910 (1925) | 1900-1910, 1925, n.d. | 1900 à 1910 et 1925 => 1900-1910 1925
    1920, Mai 1921 => 1920 1921.05
    1896-1974 (Schwerpunkt 1919-1957) | 1896-1974, bulk 1920s | 1896-1974 (mit Lücken) => 1896-1974
    1896-1974 (hauptsächlich / Schwerpunkt 1919-1957) | 1896-1974 [surtout 1919, 1957] => 1896-1974
    nach 1896 und vor 1974 | entre 1896 et 1974 | tra il 1896 e il 1974 => 1896-1974
    s. XIII; 1200-1299 | 13. Jh. (1200-1299) => 1200-1299
    1472, May 15; s. XV(3/4); 1450-1475 => 1472.05.15
    s. XV; 1400-1499;s. XIII; 1200-1299 => 1400-1499 1200-1299
    19. Jh., 1890-1950 => 18uu 1890-1950
    saec. XV in. | s. XV(in) | Anfang 15. Jh. | early 15th century | XV in. | s. XV 1/4 => 1400-1425
    saec. XV med. | mid-15th century | metà del sec. XV | 15. Jh. (Mitte) => 1440-1460
    saec. XV ex. | Letztes Viertel des 15. Jahrhunderts | fine del Quattrocento => 1475-1499
    XV² | s. XV2 | s. XV(2) | 2. H. 15. Jh. | sec. XV, seconda metà | II metà XV sec. => 1450-1499
    second half of the fifteenth century | 2e moitié du XVe s. | 15. Jh., 2. Hälfte => 1450-1499
    s. XIV/XV | 14./15. Jh. | secc. XIV-XV | 14th-15th centuries | [XIVe]-[XVe] => 13uu-14uu
    Quattrocento | 15th c. | XVème siècle | XV° secolo | fünfzehntes Jahrhundert | 15.Jh. => 14uu
    Ende 14./Anfang 15. Jh. | s. XIV ex./XV in. | fin XIVe-début XVe siècle => 1375-1425
    1./2. Viertel 15. Jh. => 1400-1450
    Anfang bis Mitte des 15. Jh. => 1400-1460
    1850-20. Jh. => 1850-19uu
    MDCCXXIV | M.DCC.XXIV | anno Domini 1724 | A.D. 1724 | 1724 n. Chr. | Ao. 1724 => 1724
    ce 21. 9bre 1724 | 21 IXbre 1724 | d. 21. Novembris MDCCXXIV | 21 9.bre 1724 => 1724.11.21
    5 7bre 1724 => 1724.09.05
    5 Xbre 1724 | 5 10bre 1724 => 1724.12.05
    ce 5.r Mars 1724 => 1724.03.05
    79 n. Chr. | AD 79 => 0079
    1692-an XII => 1692-1804
    an XII | l'an 12 de la République => 1803-1804
    an VII-XII => 1798-1804
    18 brumaire an VIII | 18 brumaire an 8 (9 novembre 1799) => 1799.11.09
    9 thermidor an II => 1794.07.27
    11 frimaire an XIII => 1804.12.02
    vendémiaire an I => 1792.09.22-1792.10.21
    Mar del Plata 1920 | Basel 1920 | Rio de Janeiro, 1920 | o.O. 1920 | Marburg 1920 => 1920
    Viña del Mar 1920 | Lloret de Mar, 1920 | Cape May, 1920 | Mars-la-Tour 1920 => 1920
    Basel im Mai 1920 | Basel Mai 1920 | Basel, Mai 1920 => 1920.05
    o.D. [1920?] | c1920 | St. Gallen, um 1920 | 1920, Bern => 1920
"""
# Wordings that give no date, and after `=>` a part of the reason.
UNREAD = """
    350 v.u.Z. | IVe s. av. n. è. | AH 1250 | 1250 H. (Hedschra) | 44 v. Chr. | 350 BC => calendar
    3. Jh. v. Chr. | 350 a.C. | III Kal. Jan. 1500 | 3. Mai 1701 st. v. | an XX => calendar
    Bd. 123 | Bd. 3, 1920 => “Bd.”
    Nr. 1234 | Nr. 12 | Basel, Nr. 1850 => “Nr.”
    '400 => “'400”
    Inventarnummer 1850 | Mappe 1850 | Abt. 1850 | NL 1850 | Zettel 1234 | 12345 => not understood
    1500 Briefe | 123 | 5680 | 35. Jh. | ١٩٢٠ | 1920 1930 | S. 15 | 31.12.99 => not understood
    Kaum vor 1920 | Schwerlich vor 1920 | nicht 1920 | Gründung-1920 | *1920 => not understood
    Montag nach Ostern 1450 | 05.10.1895 (1896?) | 1895 [i.e. 1896] => not understood
    15 novembree 1961 => “novembree”
    irgendwann 1920 => “irgendwann”
    15. Januar | Sommer | heute | Mittelalter | 42 | années 20 | 03.-05.1920 => no year
    30.2.1900 | 12/31/1999 | 19201939 | 31 brumaire an VIII => no such day
    1965-1961 | 1965-61 | Dec.-Feb. 1992 => ends before
    2001-05 | 1998/02 | 1914-8 | 1500 oder 1600 | 1800s | 10./20. Mai 1650 => more than one way
    -350 | 31 Dec. & 4 Jan. 1975 | 1900-1910-1920 | 3 brumaire 1799 => more than one way
"""


def rows(table):
    for row in table.strip().splitlines():
        wordings, expected = row.split("=>")
        for wording in wordings.split("|"):
            yield wording.strip(), expected.strip()


@pytest.mark.parametrize("row", READ.strip().splitlines(), ids=str.strip)
def test_a_worded_date_gives_a_sort_date_and_the_years_of_008(row):
    wording, sort_form, fixed = (part.strip() for part in row.split("|"))
    date = read_worded_date(wording)
    assert (date.text, date.fixed) == (sort_form, fixed.ljust(9))


@pytest.mark.parametrize(("wording", "sort_dates"), list(rows(WORDINGS)))
def test_a_wording_gives_its_sort_dates(wording, sort_dates):
    reading = read_dates(wording)
    assert ([date.text for date in reading.dates], reading.problem) == (sort_dates.split(), None)


@pytest.mark.parametrize(("wording", "reason"), list(rows(UNREAD)))
def test_what_is_not_understood_gives_no_date_and_says_why(wording, reason):
    reading = read_dates(wording)
    assert (reading.dates, reading.is_undated) == ((), False)
    assert reason in str(reading.problem)


@pytest.mark.parametrize(
    "wording",
    ["", "s.d.", "[S.a.]", "ohne Datum", "uuuu", "n.d.", "senza data", "sine anno", "Basel, o.J."],
)
def test_undated_is_no_problem(wording):
    assert read_dates(wording)[:3] == ((), None, True)


@pytest.mark.parametrize(
    ("wording", "fixed"),
    [
        ("seit 1920", "m1920uuuu"),
        ("nach 1920", "q1920uuuu"),
        ("vor 1920", "quuuu1920"),
        ("1925 und 1900-1910", "m19001925"),
    ],
)
def test_the_years_of_008_cover_all_dates_and_keep_an_end_open(wording, fixed):
    assert read_worded_date(wording).fixed == fixed


def test_a_long_text_is_refused_unread():
    assert "too long" in str(read_dates("1920, " * 100_000).problem)


PIECES = """1 12 1789 0 00 . - / , ; ( ) [ ] ? Jh. s. Mai XV e um bis 9bre vor seit an brumaire Ende
    Hälfte letzte 1920er 19.. xx WS Sommer Basel und oder zwischen bulk f. AD ² heute o.D. années
    Quattrocento à"""


def test_whatever_is_typed_gives_dates_in_sort_form_or_a_reason():
    random = Random(14)
    for _ in range(6000):
        pieces = random.choices(PIECES.split(), k=random.randint(1, 6))
        text = "".join(piece + random.choice(("", " ", " ")) for piece in pieces)
        reading = read_dates(text)
        assert bool(reading.dates) + bool(reading.problem) + reading.is_undated == 1, text
        assert all(parse_span(date.text) == date.span for date in reading.dates), text


@settings(derandomize=True, deadline=None, max_examples=200)
@given(st.text(max_size=20))
def test_no_character_breaks_the_reader(text):
    date = read_worded_date(text)
    assert date is None or len(date.fixed) == 9


def test_the_manual_s_wordings_give_what_it_says():
    manual = (Path(__file__).parents[2] / "docs" / "dates.md").read_text()
    read, unread = manual.split("\n## ")[1:3]
    for wordings, dates in re.findall(r"(?m)^\|.*?\| (`.*) \| (`.*) \|$", read):
        for wording in re.findall("`(.*?)`", wordings):
            found = [date.text for date in read_dates(wording).dates]
            assert found == re.findall("`(.*?)`", dates), wording
    assert all(read_dates(wording).problem for wording in re.findall("`(.*?)`", unread))


def test_a_real_list_of_manuscripts_is_dated():
    with shared("data/inventories/missouri-manuscripts.csv").open(encoding="utf-8") as file:
        readings = [read_dates(row["dates"]) for row in csv.DictReader(file)]
    assert sum(bool(reading.dates) for reading in readings) > 100
    assert [reading.problem for reading in readings if reading.problem] == []


@pytest.mark.parametrize("wording", ["von 1920 an", "1920 on", "from 1920 on", "1920+"])
def test_a_word_after_the_year_may_open_the_end(wording):
    assert [each.text for each in read_dates(wording).dates] == ["1920-uuuu"]


def test_the_day_that_stands_for_no_end_is_no_date():
    assert read_dates("31.12.9999").dates == ()
