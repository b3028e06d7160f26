import gzip
from threading import BoundedSemaphore

import pytest
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from lxml import etree

from records.exports.downloads import DOWNLOAD_SLOTS
from records.harvest.oai import verbs
from records.harvest.oai.formats import FORMATS
from tests.harvest.asking import commit, error, identifier, numbers, oai, texts
from tests.samples import dossier, manuscript
from tests.store import edit, store

MARC = {"metadataPrefix": "marc21"}


@pytest.fixture
def small_pages(monkeypatch):
    monkeypatch.setitem(FORMATS, "marc21", FORMATS["marc21"]._replace(page_size=2))
    monkeypatch.setattr(verbs, "SETS_A_PAGE", 1)


def token(reply):
    return reply.findtext(".//{*}resumptionToken")


def test_the_repository_says_who_it_is(archive, settings):
    settings.CONTACT_EMAIL, settings.SITE_URL = "han@example.org", "http://example.org"
    reply = oai("Identify")
    said = {etree.QName(each).localname: each.text for each in reply.find("{*}Identify")}
    assert said["baseURL"] == reply.findtext("{*}request") == "http://example.org/oai"
    assert (said["adminEmail"], said["deletedRecord"]) == ("han@example.org", "persistent")
    assert said["earliestDatestamp"] <= min(texts(oai("ListIdentifiers", **MARC), "datestamp"))


def test_an_empty_catalogue_answers_too(db):
    assert error(oai("Identify")) == []
    assert error(oai("ListSets")) == ["noSetHierarchy"]
    assert error(oai("ListRecords", **MARC, set="fonds")) == ["noSetHierarchy"]


def test_only_the_top_of_a_fonds_has_a_finding_aid(archive):
    def formats(**arguments):
        return texts(oai("ListMetadataFormats", **arguments), "metadataPrefix")

    assert formats() == formats(identifier=identifier(1)) == ["marc21", "oai_dc", "ead"]
    assert formats(identifier=identifier(2)) == ["marc21", "oai_dc"]
    aid = oai("GetRecord", identifier=identifier(1), metadataPrefix="ead")
    assert len(texts(aid, "c")) == 3
    edit(manuscript("909 __ $f hide_this", number=9))
    assert error(oai("ListMetadataFormats", identifier=identifier(9))) == ["noMetadataFormats"]


@pytest.mark.parametrize("prefix", FORMATS)
def test_text_stays_text_and_staff_get_no_hidden_text(archive, client_of, administrator, prefix):
    title = "A&nbsp;B & C <1900> Dvořák"
    edit(manuscript(f"245 __ $a {title}", "583 0_ $a Intimum", number=9))
    reply = oai(
        "GetRecord", client_of(administrator), identifier=identifier(9), metadataPrefix=prefix
    )
    assert title in list(reply.itertext())
    assert b"Intimum" not in etree.tostring(reply)


def test_dublin_core_leads_to_the_records_page(archive):
    reply = oai("GetRecord", identifier=identifier(9), metadataPrefix="oai_dc")
    assert "http://testserver/records/000000009/" in texts(reply, "identifier")


def test_each_set_has_the_records_whose_headers_name_it(archive, institution):
    store(manuscript("852 __ $a CH $b Geheimarchiv $d 1", "909 __ $f hide_this", number=20))
    specs = texts(oai("ListSets"), "setSpec")
    held = {spec: sorted(numbers(oai("ListIdentifiers", **MARC, set=spec))) for spec in specs}
    assert held == {
        **{spec: [1, 2, 3, 4, 9] for spec in ("institution", f"institution:{institution.pk}")},
        "collection": [],
        "fonds": [1, 2, 3, 4, 9],
        "fonds:000000001": [1, 2, 3, 4],
        "fonds:000000009": [9],
    }


def test_both_ends_of_a_period_count(archive):
    second = texts(oai("ListIdentifiers", **MARC), "datestamp")[0]
    for moment in (second, second[:10]):
        assert len(numbers(oai("ListIdentifiers", **MARC, from_=moment, until=moment))) == 5
    assert len(numbers(oai("ListIdentifiers", **MARC, from_="0001-01-01", until="9999-12-31"))) == 5


@pytest.mark.parametrize(
    ("verb", "arguments", "code"),
    [
        ([], {}, "badVerb"),
        ("identify", {}, "badVerb"),
        (["Identify", "Identify"], {}, "badVerb"),
        ("Identify", {"set": "fonds"}, "badArgument"),
        ("Identify", {"<\0>": "&"}, "badArgument"),
        ("ListRecords", {}, "badArgument"),
        ("ListRecords", {"metadataPrefix": ["marc21", "marc21"]}, "badArgument"),
        ("ListRecords", {**MARC, "resumptionToken": "x"}, "badArgument"),
        ("ListRecords", {**MARC, "set": "a b"}, "badArgument"),
        ("ListRecords", {**MARC, "from_": "2020-02-30"}, "badArgument"),
        ("ListRecords", {**MARC, "from_": "2020-01-01T00:00:00"}, "badArgument"),
        ("ListRecords", {**MARC, "from_": "2021-01-01", "until": "2020-01-01"}, "badArgument"),
        (
            "ListRecords",
            {**MARC, "from_": "2020-01-01", "until": "2021-01-01T00:00:00Z"},
            "badArgument",
        ),
        ("GetRecord", {"identifier": identifier(1)}, "badArgument"),
        ("GetRecord", {**MARC, "identifier": 'invalid"id'}, "badArgument"),
        ("ListRecords", {"resumptionToken": 'x\0"ä.y'}, "badResumptionToken"),
        ("ListSets", {"resumptionToken": "x"}, "badResumptionToken"),
        ("ListRecords", {"metadataPrefix": "mods"}, "cannotDisseminateFormat"),
        (
            "GetRecord",
            {"identifier": identifier(2), "metadataPrefix": "ead"},
            "cannotDisseminateFormat",
        ),
        ("GetRecord", {**MARC, "identifier": "oai:other.org:000000001"}, "idDoesNotExist"),
        ("ListMetadataFormats", {"identifier": identifier(77)}, "idDoesNotExist"),
        ("ListIdentifiers", {**MARC, "until": "1999-01-01"}, "noRecordsMatch"),
        ("ListIdentifiers", {**MARC, "set": "fonds:0"}, "noRecordsMatch"),
    ],
)
def test_a_faulty_request_gets_its_error_code(archive, verb, arguments, code):
    reply = oai(verb, **arguments)
    assert error(reply) == [code]
    assert bool(reply.find("{*}request").attrib) == (code not in ("badVerb", "badArgument"))


def test_post_needs_no_token_and_replies_are_compressed_on_request(archive):
    response = Client(enforce_csrf_checks=True).post(
        "/oai",
        "verb=ListRecords&metadataPrefix=marc21",
        "application/x-www-form-urlencoded",
        headers={"accept-encoding": "gzip"},
    )
    assert numbers(etree.fromstring(gzip.decompress(response.content))) == [1, 2, 3, 4, 9]


def test_a_list_goes_on_while_records_change(archive, small_pages):
    pages = [oai("ListRecords", **MARC)]
    edit(dossier("245 __ $a Neu", number=3, parent=2))
    edit(manuscript("909 __ $f hide_this", number=9))
    commit()
    while token(pages[-1]):
        pages.append(oai("ListRecords", resumptionToken=token(pages[-1])))
    assert [numbers(page) for page in pages] == [[1, 2], [4, 3], [-9]]
    marks = [page.find(".//{*}resumptionToken").attrib for page in pages]
    assert marks == [{"cursor": cursor, "completeListSize": "5"} for cursor in "024"]
    assert numbers(oai("ListRecords", resumptionToken=token(pages[0]))) == [4, 3]
    assert error(oai("ListSets", resumptionToken=token(pages[0]))) == ["badResumptionToken"]


def test_a_token_does_not_fail_when_the_rest_has_left_the_period(harvester, small_pages):
    first = oai("ListRecords", **MARC, until=harvester.wait())
    second = oai("ListRecords", resumptionToken=token(first))
    harvester.wait()
    edit(manuscript("245 __ $a Neu", number=9))
    last = oai("ListRecords", resumptionToken=token(second))
    assert (numbers(last), token(last)) == ([9], "")


def test_sets_and_large_finding_aids_come_in_parts(archive, small_pages, monkeypatch):
    rest = oai("ListSets", resumptionToken=token(oai("ListSets")))
    assert (texts(rest, "setName"), token(rest)) == (["Chronik der Stadt (NL 1)"], "")
    monkeypatch.setattr(verbs, "FULL_PAGE", 100)
    first = oai("ListRecords", metadataPrefix="ead")
    assert (numbers(first), numbers(oai("ListRecords", resumptionToken=token(first)))) == ([1], [9])


def test_a_harvester_of_finding_aids_is_asked_to_wait_while_downloads_run(archive, monkeypatch):
    monkeypatch.setitem(DOWNLOAD_SLOTS, "visitors", BoundedSemaphore(1))
    with DOWNLOAD_SLOTS["visitors"]:
        response = Client().get("/oai?verb=ListRecords&metadataPrefix=ead")
    assert (response.status_code, response["Retry-After"]) == (503, "10")
    assert numbers(oai("ListRecords", metadataPrefix="ead")) == [1, 9]


def test_a_page_takes_no_query_for_each_record(archive, django_assert_num_queries):
    store(dossier(number=100, parent=2))
    oai("ListRecords", **MARC)
    with CaptureQueriesContext(connection) as few:
        assert len(numbers(oai("ListRecords", **MARC))) == 6
    queries = len(few)
    store(*(dossier(number=number, parent=2) for number in range(101, 200)))
    oai("ListRecords", **MARC)
    with django_assert_num_queries(queries):
        assert len(numbers(oai("ListRecords", **MARC))) == 105
