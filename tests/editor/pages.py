"""The editor's pages without a browser: a form is read from its HTML and sent as one would."""

import json
import re

import lxml.html
from django.http import QueryDict

from records.files.tagged import format_field
from tests.store import record


def lines(number, *tags):
    """A stored record as tagged text: the fields with these tags, or all but CAT."""
    fields = record(number).description
    return [format_field(f) for f in fields if (f.tag in tags if tags else f.tag != "CAT")]


def controls_of(element):
    """Names and values as a browser submits them."""
    found = []
    for control in element.xpath(".//input[@name]|.//select|.//textarea"):
        if control.tag == "textarea":
            value = (control.text or "").removeprefix("\n")
        elif control.tag == "select":
            value = (control.xpath("option[@selected]") or control)[0].get("value")
        elif control.get("type") in ("radio", "checkbox") and not control.checked:
            continue
        else:
            value = control.get("value", "")
        found.append([control.get("name"), value])
    return found


def submitted(controls):
    data = QueryDict(mutable=True)
    for name, value in controls:
        data.appendlist(name, re.sub("\r?\n", "\r\n", value))
    return data


class Editing:
    """An open editor, or the page on which two versions are shown."""

    def __init__(self, client, page):
        self.client = client
        self.response = client.get(page) if isinstance(page, str) else page
        assert self.response.status_code in (200, 409, 503)
        self.html = lxml.html.fromstring(self.response.content.decode())
        form = self.html.xpath("//main/form")[0]
        self.action = form.get("action") or self.response.request["PATH_INFO"]
        self.controls = controls_of(form)

    @property
    def words(self):
        return " ".join(self.html.xpath("//main")[0].text_content().split())

    @property
    def report(self):
        return json.loads(self.html.get_element_by_id("editor-settings").text)["report"]

    @property
    def text(self):
        """What the text view would show."""
        html = lxml.html.fromstring(self.ask("redraw", show="text")["html"])
        return dict(controls_of(html))["text"].split("\n")

    def row(self, tag, nth=0):
        names = [name for name, value in self.controls if name.endswith("-tag") and value == tag]
        return int(names[nth][1:].removesuffix("-tag"))

    def type(self, tag, code, text, nth=0):
        at = self.controls.index([f"f{self.row(tag, nth)}-code", code])
        self.controls[at + 1][1] = text
        return self

    def set(self, name, value):
        next(control for control in self.controls if control[0] == name)[1] = value
        return self

    def redraw(self, **action):
        html = lxml.html.fromstring(self.ask("redraw", **action)["html"])
        body = re.compile(r"f\d+-|(view|order|text)$")
        self.controls = [c for c in self.controls if not body.match(c[0])] + controls_of(html)
        return self

    def retype(self, change):
        """Switch to the text view, and change its text."""
        self.redraw(show="text")
        return self.set("text", change(dict(self.controls)["text"]))

    def _post(self, url, more):
        data = submitted([*self.controls, *((name, str(value)) for name, value in more.items())])
        return self.client.post(url, dict(data.lists()))

    def ask(self, helper, **more):
        return self._post(f"/editor/{helper}/", more).json()

    def submit(self, **more):
        return self._post(self.action, more)

    def save(self, **more):
        """The number of the saved record."""
        response = self.submit(**more)
        assert response.status_code == 302, Editing(self.client, response).words
        return int(re.search("[0-9]{9}", response.url)[0])

    def refused(self, **more):
        return Editing(self.client, self.submit(**more))
