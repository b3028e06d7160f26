import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from records.access import PUBLIC, SYSTEM, viewer_of
from records.cataloguing.mirrors import MIRRORS
from records.search.ccl import build_ccl, parse_ccl
from records.search.highlighting import Highlighter
from records.search.models import Collection
from records.search.query import FaultyQuery
from records.search.searching import find_units
from tests.samples import dossier, fonds, manuscript, series
from tests.search.asking import facets, hits, search
from tests.store import edit, record, store

pytestmark = pytest.mark.django_db

HIDE = "909 __ $f hide_this"


def shelved(shelfmark, number, *lines):
    return manuscript(f"852 __ $a CH $b Testarchiv $c M $d {shelfmark}", *lines, number=number)


def letter(number, author, year, language):
    fixed = f"008 240115s{year}____sz__________________{language}__"
    return manuscript(fixed, f"100 __ $a {author}", f"593 __ $a {year}", number=number)


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("WAU=bernoulli AND WYR=1700->1750 NOT WLN=lat", [1]),
        ("wau=bernoulli and wyr=1700 -> 1750 not wln=lat", [1]),
        ("johann bernoulli", [1, 2]),
        ('"johann bernoulli"', []),
        ('WAU="bernoulli johann"', [1, 2]),
        ("bern? OR eul*", [1, 2, 3, 4]),
        ("WAU=(euler OR daniel) AND WLN=fre", [3]),
        ("euler OR daniel AND WLN=lat", [4]),
        ("NOT bernoulli", [4]),
        ("WYR=1720", [1]),
        ("WYR=1760->", [3]),
        ("SYS=000000002", [2]),
        ("000000002", [2]),
        ("AUT=Euler, Leonhard", [4]),
        ("AUT=bernoulli?", [1, 2, 3]),
        ("WVS=Dokument=Item", [1, 2, 3, 4]),
    ],
)
def test_aleph_queries_work(query, expected):
    store(
        letter(1, "Bernoulli, Johann", 1720, "ger"),
        letter(2, "Bernoulli, Johann", 1730, "lat"),
        letter(3, "Bernoulli, Daniel", 1770, "fre"),
        letter(4, "Euler, Leonhard", 1740, "ger"),
    )
    assert sorted(hits(query)) == expected
    assert sorted(hits(query, SYSTEM)) == expected


def test_small_words_are_no_operators_among_plain_words():
    store(manuscript("245 __ $a Not und Hilfe", number=1), manuscript(number=2))
    assert hits("not hilfe") == [1]


def test_a_phrase_does_not_run_from_one_field_into_the_next():
    store(manuscript("500 __ $a rote", "500 __ $a Tinte", number=1))
    assert (hits("rote tinte"), hits('"rote tinte"')) == ([1], [])


@pytest.mark.parametrize(
    ("stored", "sought"),
    [
        ("Händel", "Handel"),
        ("Händel", "HAENDEL"),
        ("Mueller", "Müller"),
        ("Straße", "strasse"),
        ("Mélodies", "Me\u0301lodies"),
        ("Me\u0301lodies", "Mélodies"),
        ("Łódź Ἰλιάς", "lodz ιλιας"),
    ],
)
def test_case_accents_and_umlaut_spellings_do_not_matter(stored, sought):
    store(manuscript(f"245 __ $a {stored}", number=1))
    assert hits(sought) == [1]


@pytest.mark.parametrize("sought", ["A IV 3 : 12", "aiv3:12", "A.IV.3/12", "WLB=AIV312", "alt7"])
def test_a_shelfmark_is_found_however_it_is_written(sought):
    store(shelved("A IV 3 : 12", 1, "852 E_ $a CH $b Testarchiv $c M $d Alt 7"), shelved("B 1", 2))
    assert hits(sought) == [1]


def test_the_exact_shelfmark_and_then_titles_come_first():
    store(
        manuscript("500 __ $a Mus 2", number=1),
        manuscript("245 __ $a Mus und 2 Äpfel", number=2),
        shelved("Mus 2", 3),
    )
    assert hits("Mus 2") == [3, 2, 1]


def test_shelfmarks_sort_naturally_and_titles_without_their_article():
    store(
        shelved("Mus 100", 1, "245 __ $a <<Die>> Landfrau"),
        shelved("Mus 1950", 2, "245 __ $a Mitteilungen"),
        shelved("Mus 234", 3, "245 __ $a Eingaben"),
        shelved("Mus 2", 4, "245 __ $a Ämter"),
    )
    assert hits(sort="shelfmark") == [4, 1, 3, 2]
    assert hits(sort="title") == [4, 3, 1, 2]


def test_date_filters_understand_early_years_and_unknown_digits():
    store(
        *(letter(n, "A", year, "ger") for n, year in enumerate(["19uu", "1200", "0999", "0850"], 1))
    )
    assert hits(from_=800, to=1000, sort="date") == [4, 3]
    assert hits(from_=1950, to=1950) == hits("WYR=1950") == [1]


@pytest.mark.parametrize(
    "line",
    ["541 __ $c Kauf $h Arkanum", "583 0_ $a Arkanum", "520 X_ $a Arkanum", "999 __ $a Arkanum"],
)
def test_hidden_text_is_found_by_its_own_staff_alone(line, cataloguer, stranger):
    store(manuscript(line, number=1))
    assert hits("arkanum") == hits("arkanum", viewer_of(stranger)) == []
    assert hits("chronik NOT arkanum") == [1]
    assert hits("chronik arkanum", viewer_of(cataloguer)) == hits("arkanum", SYSTEM) == [1]


def test_records_below_a_hidden_one_are_in_no_hit_or_count():
    named = dossier("100 __ $a Geheim, Gustav", number=3, parent=2)
    store(fonds(number=1), series(HIDE, number=2, parent=1), named)
    assert hits() == [1]
    assert hits(within=2) == hits(heading="PER:Geheim, Gustav") == []
    assert "person" not in facets()
    assert facets(SYSTEM)["person"] == {"Geheim, Gustav": 1}


def test_a_link_to_a_collection_is_found_only_while_that_is_public():
    links = "490 __ $a Nachlass $w 1", "490 __ $a Kuriosa $w 2"
    store(fonds(number=1), fonds("245 __ $a Kuriosa", number=2), dossier(*links, number=3))
    assert hits("kuriosa") == [2, 3]
    edit(fonds("245 __ $a Kuriosa", HIDE, number=2))
    assert (hits("kuriosa"), hits("kuriosa", SYSTEM)) == ([], [2, 3])
    edit(fonds("245 __ $a Kuriosa", number=2))
    assert hits("kuriosa") == [2, 3]
    assert all(not mirror.differing([record(3).description]) for mirror in MIRRORS)


def test_the_index_is_current_when_a_save_returns():
    store(manuscript(number=1))
    edit(manuscript("245 __ $a Urbar", number=1))
    assert (hits("urbar"), hits("chronik")) == ([1], [])


def test_each_facet_counts_what_choosing_it_finds():
    Collection.objects.create(slug="briefe", code="collect_this br", label_en="Letters")
    rich = manuscript(
        "340 __ $a Pergament",
        "593 __ $a 1450-1475",
        "655 __ $a Autograph",
        "752 __ $d Basel",
        "856 __ $u https://example.org/1",
        "901 9_ $a Muster, Anna",
        "906 __ $a Briefe = Correspondance",
        "909 __ $f collect_this br",
        "909 __ $f collect_this intern",
        number=2,
        parent=1,
    )
    store(fonds(number=1), rich, manuscript("500 __ $a Pergament", "593 __ $a 1501", number=3))
    counts = search().counts()
    assert (counts.total, len(counts.facets)) == (3, 11)
    assert facets()["collection"] == {"Letters": 1}
    for facet in counts.facets:
        for value in facet.values:
            assert len(hits(**{facet.name: value.value})) == value.hits
    assert [period.hits for period in counts.periods] == [2, 2, 2, 0, 0, 1]
    assert all(len(hits(from_=p.first, to=p.last)) == p.hits for p in counts.periods)


def test_a_parent_is_found_by_number_or_by_the_start_of_its_words():
    store(fonds(number=1), series(number=2, parent=1))
    assert [unit.number for unit in find_units(SYSTEM, "korresp")] == [2]
    assert find_units(SYSTEM, "2")[0].number == 2


def test_the_advanced_form_reads_its_rows_in_order():
    rows = [
        ("AND", "WAU", "euler"),
        ("OR", "WTI", "a or b"),
        ("AND", "", ""),
        ("NOT", "WLN", "lat"),
    ]
    assert build_ccl(rows) == "(WAU=euler OR WTI=(a or b)) NOT WLN=lat"


def test_the_snippet_marks_the_words_however_they_are_spelt():
    text = "Vorrede " * 20 + "von Händel selbst"
    snippet = Highlighter(parse_ccl("haendel selb*")).excerpt(text)
    assert [text for text, marked in snippet if marked] == ["Händel", "selbst"]
    assert snippet[0][0].startswith("… Vorrede")


@pytest.mark.parametrize(
    "query",
    ["WTI=(a", "WTI=a)", 'WTI="a', "WTI=a AND", "OR WTI=a", "WXY=a", "WTI=", "*ab", "PER=*abc",
     "WTI=a->b", "WYR=x->y", "???", "WTI=" + "(" * 11 + "a" + ")" * 11, "WTI=" + "a " * 61,
     "a" * 1001],
)  # fmt: skip
def test_a_faulty_query_gets_a_hint(query):
    with pytest.raises(FaultyQuery):
        hits(query)


PIECES = st.sampled_from(
    [
        *"()\"?*=:'\\%_^{} \0\x1e\x1f",
        " AND ",
        " OR ",
        " NOT ",
        "WYR=",
        "SIG=",
        "SYS=",
        "->",
        "1",
        "ä",
    ]
)


@settings(
    max_examples=300, derandomize=True, deadline=None, suppress_health_check=list(HealthCheck)
)
@given(st.lists(PIECES | st.text(max_size=4), max_size=9).map("".join), st.booleans())
def test_any_query_gives_hits_or_a_hint(query, staff):
    try:
        found = hits(query, SYSTEM if staff else PUBLIC)
    except FaultyQuery as hint:
        assert str(hint)
    else:
        assert found == []
