"""Requests to the two protocols. Each reply is held against its schema."""

from django.db import connection
from django.test import Client
from lxml import etree

from records.harvest import clock
from records.harvest.oai.verbs import datestamp
from tests.outside import schema


def commit():
    """What follows a commit, within the one transaction of a test."""
    callbacks, connection.run_on_commit = connection.run_on_commit, []
    for _, callback, _ in callbacks:
        callback()


def texts(reply, name):
    return [each.text for each in reply.iterfind(f".//{{*}}{name}")]


def oai(verb, client=None, **arguments):
    given = {name.rstrip("_"): value for name, value in arguments.items()}
    response = (client or Client()).get("/oai", {"verb": verb, **given})
    assert (response.status_code, response["Content-Type"]) == (200, "text/xml; charset=utf-8")
    reply = etree.fromstring(response.content)
    schema("oai-pmh-with-payloads.xsd").assertValid(reply)
    return reply


def error(reply):
    return [each.get("code") for each in reply.iterfind("{*}error")]


def identifier(number):
    return f"oai:han.invalid:{number:09}"


def numbers(reply):
    """Those of deleted records are negative."""
    return [
        int(header.findtext("{*}identifier")[-9:]) * (-1 if header.get("status") else 1)
        for header in reply.iterfind(".//{*}header")
    ]


class Harvester:
    """Comes back a minute later each time, for what has changed since its last visit."""

    def __init__(self, monkeypatch):
        self.ahead, real = 0, clock.now
        monkeypatch.setattr(clock, "now", lambda: real() + self.ahead)
        self.last = {}

    def wait(self):
        self.ahead += 60 * clock.SECOND
        return datestamp(clock.now())

    def visit(self, prefix="marc21", **arguments):
        commit()
        self.wait()
        key = (prefix, *arguments.values())
        since = {"from_": self.last[key]} if key in self.last else {}
        self.reply = oai("ListRecords", metadataPrefix=prefix, **since, **arguments)
        self.last[key] = self.reply.findtext("{*}responseDate")
        return set(numbers(self.reply))


def sru(operation="searchRetrieve", client=None, **parameters):
    given = {"operation": operation, "version": "1.1", **parameters}
    response = (client or Client()).get("/sru", given)
    assert response.status_code == 200
    reply = etree.fromstring(response.content)
    if reply.findtext("{*}version") == "1.1":  # there is no schema of 1.2 at hand
        schema("srw-types.xsd").assertValid(reply)
    return reply
