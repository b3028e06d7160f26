"""Other people's clients, on the Gosteli archive and a live server."""

import subprocess

import pytest
import sruthi
from lxml import etree
from sickle import Sickle

from records.access import SYSTEM
from records.cataloguing.writing import Edit, save
from records.format.description import Field
from records.hierarchy import hierarchy
from records.models import Record
from tests.harvest.asking import Harvester
from tests.outside import corpus, program, schema
from tests.store import children, edit, import_files, record

FONDS = 54361


class CheckingSickle(Sickle):
    def harvest(self, **arguments):
        response = super().harvest(**arguments)
        reply = etree.fromstring(response.http_response.content)
        schema("oai-pmh-with-payloads.xsd").assertValid(reply)
        # Sickle would parse the reply again each time that it looks at it.
        return type("Reply", (), {"xml": reply})


def harvested(sickle, prefix="marc21", **arguments):
    headers = (each.header for each in sickle.ListRecords(metadataPrefix=prefix, **arguments))
    return sorted((int(header.identifier[-9:]), header.deleted) for header in headers)


@pytest.mark.slow
def test_the_gosteli_archive_is_harvested_kept_current_and_searched(
    live_server, shared_db, monkeypatch
):
    import_files(corpus("gosteli"))
    sickle, clock = CheckingSickle(live_server.url + "/oai"), Harvester(monkeypatch)
    since = {"from": clock.wait()}
    everything = sorted(Record.objects.values_list("number", flat=True))
    assert len(everything) == 18_458
    assert harvested(sickle) == [(number, False) for number in everything]

    hidden, other = [number for number in children(FONDS) if len(children(number)) > 2][:2]
    below = Record.objects.filter(hierarchy().within(hidden)).values_list("number", flat=True)
    leaves = Record.objects.filter(hierarchy().within(other), node__children=None)
    edited, deleted = hierarchy().in_order(leaves)[:2]
    assert len(children(deleted.node.parent_id)) > 1
    edit(edited.description.with_added(Field("500", "  ", (("a", "Neu"),))))
    save(SYSTEM, Edit.deleting(deleted))
    edit(record(hidden).description.with_added(Field("909", "  ", (("f", "hide_this"),))))

    expected = [(edited.number, False), *((number, True) for number in (deleted.number, *below))]
    assert harvested(sickle, **since) == sorted(expected)
    sickle.http_method = "POST"
    assert harvested(sickle, "oai_dc", set=f"fonds:{FONDS:09}", **since) == sorted(expected)
    assert harvested(sickle, "ead", **since) == [(FONDS, False)]

    search_with_sruthi(live_server.url + "/sru")
    search_with_yaz(live_server.url + "/sru")


def search_with_sruthi(address):
    explained = sruthi.explain(address)
    assert (explained["index"]["dc"]["title"], [*explained["schema"]]) == (
        "Title",
        ["marcxml", "dc"],
    )
    found = sruthi.searchretrieve(address, "dc.title = Landfrau*", record_schema="dc")
    titles = [each["title"] for each in found]
    assert len(titles) == found.count > 10
    assert all("landfrau" in title.lower() for title in titles)


def search_with_yaz(address):
    for method, version in (("get", "1.2"), ("post", "1.1")):
        commands = (
            f"sru {method} {version}\nopen {address}\nquerytype cql\nfind rec.id={FONDS}\nshow 1\n"
            'scan dc.title="Landfrau"\nfind dc.rights=frei\nexplain\nquit\n'
        )
        said = subprocess.run(
            [program("yaz-client")], input=commands, capture_output=True, text=True, timeout=60
        ).stdout
        assert "Number of hits: 1\n" in said
        assert f'<controlfield tag="001">{FONDS:09}<' in said
        assert "Die Landfrau" in said
        assert "info:srw/diagnostic/1/16" in said
        assert "<serverInfo" in said
