import pytest

from records.format import facts
from records.format.dates import parse_span
from records.format.mends import mends
from records.format.readable_dates import readable_date
from records.format.sort_dates import followed, following
from records.format.validation import validate
from records.format.worded_dates import read_dates, read_last_day
from records.format.wording import LANGUAGES
from tests.format.rule_cases import fixed, letter_2017
from tests.samples import manuscript, vocabularies


def dated(wording, sort_dates="", years="nuuuuuuuu"):
    lines = [f"593 __ $a {text}" for text in sort_dates.split()]
    return manuscript(f"260 __ $c {wording}", *lines, fixed(years.ljust(9, "_")))


def dates_of(record):
    return " ".join(facts.sort_dates(record)), record.control("008")[6:15].strip()


def date_findings(record):
    return [each for each in validate(record, vocabularies()) if "date" in each.rule]


@pytest.mark.parametrize(
    ("wording", "stored", "corrected", "expected"),
    [
        ("3. Mai 1901", ("1901.05.03", "s1901"), "3. Mai 1910", ("1910.05.03", "s1910")),
        ("3. Mai 1901", ("1901", "s1901"), "3. Mai 1910", ("1910.05.03", "s1910")),
        ("Mai 1901", ("1901.05.uu", "s1901"), "seit 1901", ("1901-uuuu", "m1901uuuu")),
        ("1900", ("1900", "s1900"), "1900-1910 und 1925", ("1900-1910 1925", "m19001925")),
        ("1900, 1925", ("1900 1925", "m19001925"), "1925", ("1925", "s1925")),
        ("1900, 1925", ("1900-1925", "m19001925"), "1900, 1920", ("1900 1920", "m19001920")),
        ("1901", ("", "s1901"), "1910", ("", "s1910")),
        ("1901", ("1901", "q18901910"), "1902", ("1902", "q18901910")),
        # These did not come from the wording, or the new wording gives nothing to follow.
        ("1901", ("1901.05.03", "s1901"), "1910", ("1901.05.03", "s1901")),
        ("um 1500", ("1490-1510", "q14901510"), "um 1501", ("1490-1510", "q14901510")),
        ("1700", ("1960", "s1960"), "1701", ("1960", "s1960")),
        ("1901", ("1901", "s1901"), "19O1", ("1901", "s1901")),
        ("1901", ("1901", "s1901"), "o.D.", ("1901", "s1901")),
    ],
)
def test_dates_follow_a_corrected_wording_where_they_agreed(wording, stored, corrected, expected):
    before = dated(wording, *stored)
    after = following(dated(corrected, *stored), before)
    assert dates_of(after) == expected
    assert bool(followed(before, after)) == (stored[0] != expected[0])


def test_what_the_user_changed_with_the_wording_stays():
    before = dated("1901", "1901", "s1901")
    assert dates_of(following(dated("1910", "1910.05", "s1901"), before)) == ("1910.05", "s1910")
    assert dates_of(following(dated("1910", "1901", "q19091911"), before)) == ("1910", "q19091911")


def test_046_follows_in_the_2017_edition():
    before = letter_2017("264 _0 $c 1724", "046 __ $a s $c 1724")
    after = following(letter_2017("264 _0 $c 1724-25 et 1730", "046 __ $a s $c 1724"), before)
    assert [field.subfields for field in after.all("046")] == [
        (("a", "m"), ("c", "1724"), ("e", "1725")),
        (("a", "s"), ("c", "1730")),
    ]


@pytest.mark.parametrize(
    ("wording", "sort_dates"),
    [
        ("1901", "1901.05.03"),
        ("3. Mai 1901", "190u"),
        ("3. Mai 1901 bis 1905", "1901-1905.06"),
        ("Ende 15. Jh.", "1470-1500"),
        ("15. Jh.", "1401-1500"),
        ("ca. 1903", "1904"),
        ("nach 1920", "1921-1930"),
        ("1900-1910", "1900-1910 1925"),
        ("1900-1910 und 1925", "1900-1925"),
        ("3. Mai 1701", "1701.05.14"),  # the Gregorian day of a letter in the old style
        ("[S.a.]", "1750"),
        ("AH 1250 [1834]", "1834"),
    ],
)
def test_a_sort_date_that_is_more_or_less_exact_is_no_contradiction(wording, sort_dates):
    assert date_findings(dated(wording, sort_dates)) == []


@pytest.mark.parametrize(
    ("wording", "sort_dates", "said"),
    [
        ("1700", "1960", "260 $c says “1700”, but 593 says 1960."),
        ("3. Mai 1901", "1901.05.16", "593 says 1901.05.16"),
        ("1900-1950", "1940-1990", "593 says 1940-1990"),
        ("1900-1910 und 1925", "1900-1910 1952", "593 says 1900-1910; 1952"),
        ("um 1500", "1600", "593 says 1600"),
        ("vor 1920", "1950", "593 says 1950"),
        ("3. Mia 1910", "1901.05.03", "“Mia” is not understood"),
    ],
)
def test_a_doubtful_sort_date_earns_a_warning_that_each_mend_answers(wording, sort_dates, said):
    record = dated(wording, sort_dates)
    [finding] = date_findings(record)
    assert (finding.severity, said in str(finding.message)) == ("warning", True)
    offered = [mend for mend in mends(record, vocabularies()) if mend.rule == finding.rule]
    assert len(offered) == 2
    for mend in offered:
        assert finding.rule not in [each.rule for each in date_findings(mend.description)]


def test_a_wording_that_gives_no_sort_date_is_told_why():
    [finding] = date_findings(dated("Bd. 123"))
    assert "“Bd.” is not understood" in str(finding.message)
    assert "!“Bd.”" in finding.message.text("de", lambda template: f"!{template}")


def test_a_list_is_offered_as_several_sort_dates_and_one_008():
    [mend] = mends(dated("1900-1910 und 1925"), vocabularies())
    assert dates_of(mend.description) == ("1900-1910 1925", "m19001925")
    assert facts.date_span(mend.description).text == "1900-1925"


def test_an_open_end_alone_does_not_lie_outside_a_period():
    texts = ("1920-uuuu", "uuuu-1920", "1960-uuuu", "uuuu-1890", "1890-1920")
    outside = [parse_span(text).lies_outside(1900_0101, 1950_1231) for text in texts]
    assert outside == [False, False, True, True, True]


def test_an_embargo_ends_on_one_sure_date():
    ends = {"bis 30. Juni 2045": "2045.06.30", "jusqu'en 2045": "2045", "Ende 2045": "2045"}
    ends |= dict.fromkeys(("ab 2045", "vor 2045", "2045-2050", "2045 und 2050", "2040er"))
    assert {text: read_last_day(text) for text in ends} == ends


@pytest.mark.parametrize(
    ("sort_date", "language", "readable"),
    [
        ("19uu", "de", "1900–1999"),
        ("1919.03.04", "de-ch", "4. März 1919"),
        ("1919.03.01", "fr", "1er mars 1919"),
        ("1919.03.uu-1920", "it", "marzo 1919 – 1920"),
        ("1671.uu.15", "en", "15 [month unknown] 1671"),
        ("19uu.05.03", "en", "3 May 19??"),
        ("uuuu-1920", "de", "?–1920"),
        ("-03uu", "fr", "399 av. J.-C.–300 av. J.-C."),
    ],
)
def test_a_sort_date_is_worded_in_the_reader_s_language(sort_date, language, readable):
    assert readable_date(sort_date, language) == readable


@pytest.mark.parametrize("language", LANGUAGES)
def test_what_readers_are_shown_reads_back_as_the_same_days(language):
    for text in (
        "19uu",
        "1671.uu.15",
        "1919.03.01-1920.12",
        "1950-uuuu",
        "uuuu-1920.05.03",
        "0850",
    ):
        [date] = read_dates(readable_date(text, language)).dates
        assert date.span[2:] == parse_span(text)[2:]
