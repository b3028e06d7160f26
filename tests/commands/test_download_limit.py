"""Visitors cannot tie up the server with downloads."""

import itertools
import threading
import time
from urllib.error import HTTPError
from urllib.request import ProxyHandler, build_opener

import pytest
from django.core.wsgi import get_wsgi_application
from waitress.server import create_server

from records.exports import EXPORT_FORMATS, ExportFormat
from tests.samples import fonds
from tests.store import store

EXPORT = "/records/000000001/export/"


@pytest.fixture
def archive(institution):
    store(fonds(number=1))


def add_format(monkeypatch, name, write):
    monkeypatch.setitem(EXPORT_FORMATS, name, ExportFormat(name, name, "txt", "text/plain", write))


def test_a_third_visitor_is_asked_to_wait_whatever_the_format(archive, client):
    running = [client.get(EXPORT + "ead"), client.get(EXPORT + "marc")]
    assert [response.status_code for response in running] == [200, 200]
    others = ["/records/000000001/finding-aids/page/", "/search/export/marc?q=Muster"]
    for address in [*(EXPORT + name for name in EXPORT_FORMATS), *others]:
        answer = client.get(address)
        assert (answer.status_code, answer["Retry-After"]) == (503, "10")
        assert "tries again" in answer.text
    assert client.get("/records/000000001/").status_code == 200
    running[0].getvalue()
    assert client.get(EXPORT + "mrk").status_code == 200


def test_visitors_do_not_keep_staff_waiting(archive, client, client_of, cataloguer):
    running = [client.get(EXPORT + "ead") for _ in range(3)]
    assert [response.status_code for response in running] == [200, 200, 503]
    assert client_of(cataloguer).get(EXPORT + "ead").status_code == 200


def test_a_refusal_or_a_failure_gives_its_place_back(archive, client, monkeypatch):
    add_format(monkeypatch, "at-once", lambda export: 1 / 0)
    add_format(monkeypatch, "later", lambda export: (bytes(1 // n) for n in (1, 0)))
    for _ in range(3):
        assert client.get(EXPORT + "ead?language=la").status_code == 409
        for name in ("at-once", "later"):
            with pytest.raises(ZeroDivisionError):
                client.get(EXPORT + name).getvalue()


def test_a_client_that_goes_away_gives_its_place_back(shared_db, archive, monkeypatch):
    add_format(monkeypatch, "endless", lambda export: itertools.repeat(bytes(4096)))
    server = create_server(get_wsgi_application(), host="127.0.0.1", port=0)
    threading.Thread(target=server.run, daemon=True).start()

    def ask():
        address = f"http://127.0.0.1:{server.effective_port}{EXPORT}endless"
        try:
            return build_opener(ProxyHandler({})).open(address, timeout=20)
        except HTTPError as refusal:
            return refusal

    try:
        with ask() as first, ask() as second, ask() as third:
            assert [first.status, second.status, third.status] == [200, 200, 503]
        for _ in range(100):
            with ask() as first, ask() as second:
                if first.status == second.status == 200:
                    break
            time.sleep(0.1)
        else:
            pytest.fail("the places were never given back")
    finally:
        server.task_dispatcher.shutdown()
        server.trigger.pull_trigger(server.close)
