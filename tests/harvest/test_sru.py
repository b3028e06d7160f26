import pytest
from django.test import Client
from lxml import etree

from records.harvest.sru.indexes import INDEXES
from tests.harvest.asking import sru, texts
from tests.outside import schema
from tests.samples import manuscript
from tests.store import store


@pytest.fixture(autouse=True)
def letters(db):
    def letter(number, name, title, date, *more):
        lines = f"100 __ $a {name}", f"245 __ $a {title}", f"593 __ $a {date}", *more
        return manuscript(*lines, f"852 __ $b Testarchiv $d L {10 - number}", number=number)

    store(
        letter(1, "Bernoulli, Johann", "<<Ein>> Brief an Euler", "1727.03.04"),
        letter(2, "Euler, Leonhard", "Brief an Bernoulli", "1740-1760", "583 0_ $a Intimum"),
        letter(3, "Müller, Anna", "Wer & <was>? and Euler", "1750"),
        letter(4, "Muller, Anna", "Tagebuch", "1801"),
        letter(5, "Geheim, Gustav", "Brief", "1750", "909 __ $f hide_this"),
    )


def hits(query, **parameters):
    reply = sru(query=query, **parameters)
    assert texts(reply, "message") == []
    return [int(each.text) for each in reply.iterfind(".//{*}controlfield[@tag='001']")]


def diagnostic(reply):
    (uri,) = texts(reply, "uri")
    return int(uri.removeprefix("info:srw/diagnostic/1/"))


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("euler", [1, 2, 3]),
        ("cql.allRecords = 1", [1, 2, 3, 4]),
        ("dc.title = euler", [1, 3]),
        ("TITLE=Euler", [1, 3]),
        ("han.WAU = mueller", [3, 4]),
        ('title = "an brief"', []),
        ('title adj "brief an"', [1, 2]),
        ('title all "euler brief"', [1]),
        ('title cql.any/ignoreCase "tagebuch bernoul*"', [2, 4]),
        ('dc.creator == "Müller, Anna"', [3]),
        ('han.PER exact "Euler, L*"', [2]),
        ('dc.identifier = "L 8"', [2]),
        ("title <> brief", [3, 4]),
        ("tagebuch or brief and title = euler", [1]),
        ("tagebuch OR (brief and title = euler)", [1, 4]),
        ("euler not creator = euler not creator = bernoulli", [3]),
        ("title = and", [3]),
        (r'"was\? \"and\""', [3]),
        ("dc.date = 1750", [2, 3]),
        ("dc.date = 1727-03-04", [1]),
        ("date >= 1750", [2, 3, 4]),
        ("date > 1750", [4]),
        ("date < 1750", [1]),
        ('date within "1700 1745"', [1, 2]),
        ("rec.id = 000000004", [4]),
        ("rec.identifier > 2", [3, 4]),
        ('> x = "info:srw/cql-context-set/1/dc-v1.1" x.title = tagebuch', [4]),
        ("intimum or geheim or rec.id = 5", []),
    ],
)
def test_cql_finds_public_records(query, expected, client_of, administrator):
    assert sorted(hits(query, client=client_of(administrator))) == expected


def test_hits_are_sorted_as_asked():
    assert hits("euler sortBy dc.date/sort.descending") == [2, 3, 1]
    assert hits("euler sortby title") == [2, 1, 3]
    assert hits("euler", sortKeys="dc.identifier,,1") == [3, 2, 1]


@pytest.mark.parametrize(
    ("query", "number"),
    [
        ("a and", 10),
        ("two words", 10),
        ("a sortby", 10),
        ("x" * 1001, 12),
        ("(a", 13),
        ("(" * 50 + "a" + ")" * 50, 13),
        ('"a', 14),
        ("bath.name = a", 15),
        ('> dc = "urn:other" dc.title = a', 15),
        ("dc.rights = a", 16),
        ("han.WHI = intimum", 16),
        ("title encloses a", 19),
        ("title =/stem a", 20),
        ("title > a", 22),
        ('title = ""', 27),
        ("eul?r", 28),
        ("*", 29),
        ("^brief", 31),
        ("date > gestern", 36),
        ("date = 1750-13-01", 36),
        ("a" + " or b and c" * 20, 38),
        ("a prox/unit=word b", 39),
        ("a and/rel.combine=sum b", 46),
        ("*ler", 49),
        ("a sortby title/missingOmit", 82),
        ("a sortby title date", 84),
        ("a sortby creator", 88),
        ("a sortby title/descending", 90),
    ],
)
def test_a_query_that_cannot_be_answered_gets_its_diagnostic(query, number):
    assert diagnostic(sru(query=query)) == number


def test_the_largest_queries_that_are_allowed_are_answered():
    assert hits("tagebuch" + " or x" * 59) == [4]
    assert hits("x or (tagebuch and (" * 5 + "tagebuch" + "))" * 5) == [4]


@pytest.mark.parametrize(
    ("parameters", "number"),
    [
        ({"operation": "update"}, 4),
        ({"query": "a", "version": "1.0"}, 5),
        ({"query": "a", "startRecord": "0"}, 6),
        ({"query": "a", "maximumRecords": "-1"}, 6),
        ({"query": ["a", "b"]}, 6),
        ({}, 7),
        ({"query": "a", "version": ""}, 7),
        ({"query": "a", "<\0": "b"}, 8),
        ({"query": "euler", "startRecord": "4"}, 61),
        ({"query": "a", "recordSchema": "mods"}, 66),
        ({"operation": "explain", "recordPacking": "json"}, 71),
        ({"query": "a", "recordXPath": "/a"}, 72),
        ({"query": "a", "stylesheet": "a.xsl"}, 110),
        ({"operation": "scan", "scanClause": "a or b"}, 10),
        ({"operation": "scan", "scanClause": "han.WTI = a"}, 16),
        ({"operation": "scan", "scanClause": "title > a"}, 19),
        ({"operation": "scan", "scanClause": "title = a", "responsePosition": 22}, 120),
        ({"operation": "scan", "scanClause": "title = a", "maximumTerms": 501}, 121),
    ],
)
def test_a_faulty_request_gets_its_diagnostic(parameters, number):
    assert diagnostic(sru(**parameters)) == number


def test_hits_come_in_pages():
    def page(**parameters):
        reply = sru(query="euler", **parameters)
        names = "numberOfRecords", "recordPosition", "nextRecordPosition"
        return [texts(reply, name) for name in names]

    assert page(maximumRecords=2) == [["3"], ["1", "2"], ["3"]]
    assert page(maximumRecords=2, startRecord=3) == [["3"], ["3"], []]
    assert page(maximumRecords=0) == [["3"], [], []]


def test_records_come_as_marcxml_or_dublin_core_and_packed_either_way():
    packed = texts(sru(query="rec.id=3", recordPacking="string"), "recordData")[0]
    schema("MARC21slim.xsd").assertValid(etree.fromstring(packed))
    reply = sru(query="rec.id=3", recordSchema="info:srw/schema/1/dc-v1.1", version="2.0")
    assert texts(reply, "title") == ["Wer & <was>? and Euler"]
    assert (texts(reply, "version"), texts(reply, "recordIdentifier")) == (["1.2"], ["000000003"])


@pytest.mark.parametrize(
    ("start", "position", "expected"),
    [
        ('""', 1, ["Bernoulli, Johann first", "Euler, Leonhard inner"]),
        ("e", 1, ["Euler, Leonhard inner", "Muller, Anna inner"]),
        ("e", 2, ["Bernoulli, Johann first", "Euler, Leonhard inner"]),
        ("e", 3, ["Bernoulli, Johann first"]),
        ("m", 3, ["Bernoulli, Johann first", "Euler, Leonhard inner"]),
        ('"Euler, Leonhard"', 0, ["Muller, Anna inner", "Müller, Anna last"]),
        ('"Müller, Anna"', 1, ["Müller, Anna last"]),
        ('"Müller, Anna"', 0, []),
        ("z", 2, ["Müller, Anna last"]),
    ],
)
def test_a_scan_puts_its_start_where_it_is_asked_to(start, position, expected):
    reply = sru("scan", scanClause=f"creator={start}", responsePosition=position, maximumTerms=2)
    terms = zip(texts(reply, "value"), texts(reply, "whereInList"), strict=True)
    assert [" ".join(term) for term in terms] == expected


def test_each_scanned_term_finds_as_many_records_as_it_says():
    for index in ("dc.title", "dc.creator", "dc.date", "dc.identifier"):
        reply = sru("scan", scanClause=f'{index} = ""')
        values = [value.replace("?", "\\?") for value in texts(reply, "value")]
        assert [len(hits(f'{index} == "{value}"')) for value in values] == [1] * 4
        assert texts(reply, "numberOfRecords") == ["1"] * 4


def test_the_bare_address_explains_indexes_that_all_work():
    reply = etree.fromstring(Client().get("/sru").content)
    explained = list(reply.iterfind(".//{*}index"))
    assert len(explained) == len(INDEXES)
    for index in explained:
        name = index.find(".//{*}name")
        clause = f"{name.get('set')}.{name.text} = 1750"
        assert texts(sru(query=clause, maximumRecords=0), "uri") == []
        assert bool(texts(sru("scan", scanClause=clause), "uri")) == (index.get("scan") == "false")
