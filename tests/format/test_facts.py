import pytest

from records.files.tagged import parse_field
from records.format import facts
from tests.samples import described


def standard(*lines):
    return described(*lines, edition="marc21")


@pytest.mark.parametrize(
    ("line", "years"),
    [
        ("046 __ $a q $c 1744 $e 1782", (1744, 1782)),
        ("046 __ $a s $c 850", (850, 850)),
        ("046 __ $a s $c 17241121", (1724, 1724)),
        ("046 __ $a s $b 245", (-245, -245)),
        ("046 __ $a q $b 0300 $d 0201", (-300, -201)),
        ("046 __ $a s $b 01uu", (-199, -100)),
        ("046 __ $a m $b 50 $e 120", (-50, 120)),
        ("008 240115m19611965sz", (1961, 1965)),
        ("008 240115t20152014sz", (2015, 2015)),
    ],
)
def test_years_come_from_046_or_008_and_may_be_before_christ(line, years):
    assert facts.date_span(standard(line)).years == years


@pytest.mark.parametrize(
    "line",
    ["046 __ $b 100 $d 200", "046 __ $b um 100", "046 __ $j 20010712", "008 240115nuuuuuuuu"],
)
def test_an_unreadable_or_backward_date_is_no_date(line):
    assert facts.date_span(standard(line)) is None


def test_593_is_a_date_only_in_2012():
    assert facts.sort_dates(described("593 __ $a 1610")) == ["1610"]
    assert facts.sort_dates(described("593 __ $a 1610", edition="2017")) == []


def test_a_number_of_another_catalogue_is_not_a_link_to_ours():
    assert facts.parent_link(standard("773 08 $t Werke $w (DE-101)12")).target is None
    link = facts.parent_link(standard("773 08 $t Werke $q 2 $w (DE-101)12 $w 900000001"))
    assert (link.target, link.sort_form) == (900000001, "2")


def test_the_first_490_is_the_parent_even_after_a_773():
    record = described("773 _A $t Band $w 2", "490 __ $a Ohne Nummer", "490 __ $a Fonds $w 01")
    assert [link.target for link in facts.links(record)] == [1, 2]


@pytest.mark.parametrize(
    ("line", "codes"),
    [
        ("901 3_ $a N", ("ann",)),
        ("902 3_ $a N", ("ppm",)),
        ("902 7_ $a N", ()),
        ("700 1_ $a N $e Adressat $4 rcp $4 fmo", ("rcp", "fmo")),
        ("700 1_ $a N $4 aut $4 http://id.loc.gov/vocabulary/relators/aut", ("aut",)),
        ("700 1_ $a N $e former owner. $e Widmungsempfängerin", ("fmo", "dte")),
        ("700 1_ $a N $e Auteur de la dédicace", ("dto",)),
        ("700 1_ $a N $e Zuschauer", ()),
        ("711 2_ $a N $e Autorengruppe $j Adressat", ("rcp",)),
    ],
)
def test_a_role_comes_from_the_indicator_the_code_or_the_word(line, codes):
    assert facts.relators(parse_field(line)) == codes


@pytest.mark.parametrize(
    "identifiers",
    ["$1 (DE-588)11-X", "$0 (DE-101)5 $0 (DE-588)11-X,", "$0 https://d-nb.info/gnd/11-X"],
)
def test_the_gnd_number_is_found_however_it_is_written(identifiers):
    assert facts.gnd_number(parse_field(f"100 1_ $a N {identifiers}")) == "11-X"


def test_a_standard_record_states_its_facts_without_isbd_punctuation():
    record = standard(
        "245 10 $a Works. $n 2, $p Letters / $c by N. $f 1900-1910",
        "752 __ $a Schweiz $d Basel",
        "852 __ $a DLC $h PT2 $i .A1",
    )
    assert facts.title(record) == "Works. 2. Letters"
    assert facts.date_text(record) == "1900-1910"
    assert facts.places(record) == ["Basel"]
    assert facts.active_shelfmark(record).text == "PT2 .A1"


def test_a_title_keeps_punctuation_that_a_cataloguer_of_2012_typed():
    assert facts.title(described("245 __ $a Betrifft: $b Zusatz")) == "Betrifft:"


def test_a_former_shelfmark_or_a_bare_access_note_is_not_the_shelfmark():
    record = described("852 E_ $d Alt", "852 __ $e Gesperrt", "852 __ $b Archiv $d Neu")
    assert facts.active_shelfmark(record).text == "Neu"


@pytest.mark.parametrize("edition", ["2012", "2017", "marc21"])
def test_hide_this_hides_a_record_in_every_edition(edition):
    assert facts.hides_itself(described("909 __ $f a $f Hide_this b", edition=edition))
    assert not facts.hides_itself(described("909 __ $x hide_this", edition=edition))
