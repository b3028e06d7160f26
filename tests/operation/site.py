"""The product in processes of its own, and people who use it over HTTP."""

import os
import re
import subprocess
import sys
from collections import defaultdict

import requests

from records.files import aleph
from tests.conftest import PASSWORD
from tests.editor.pages import Editing
from tests.outside import ROOT
from tests.samples import dossier, fonds, series


def archive(top, files, *on_second_series):
    """A fonds, then two series, then the files, which start in the first of them."""
    yield fonds(number=top)
    yield series("245 __ $a Erste Serie", number=top + 1, parent=top)
    yield series("245 __ $a Zweite Serie", *on_second_series, number=top + 2, parent=top)
    for number in range(top + 3, top + 3 + files):
        yield dossier(f"245 __ $a Briefe aus Basle {number}", number=number, parent=top + 1)


class Site:
    """One installation of HAN: its data folder, its commands and its running servers."""

    def __init__(self, folder, database_url):
        self.folder = folder
        self.environment = os.environ | {
            "HAN_DATA_DIR": str(folder / "data"),
            "DATABASE_URL": database_url,
        }
        self.log = folder / "server.log"
        self.servers = []
        self.addresses = []

    def begin(self, *arguments, **streams):
        command = [sys.executable, ROOT / "manage.py", *map(str, arguments)]
        streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams
        return subprocess.Popen(command, env=self.environment, encoding="utf-8", **streams)

    def han(self, *arguments, status=(0,)):
        process = self.begin(*arguments)
        output, complaints = process.communicate(timeout=900)
        assert process.returncode in status, output[:2000] + complaints
        return output

    def python(self, code):
        return self.han("shell", "--no-imports", "-c", code)

    def file(self, descriptions):
        path = self.folder / f"{len(list(self.folder.iterdir()))}.seq"
        path.write_bytes(b"".join(aleph.write(descriptions, print)))
        return path

    def add_cataloguers(self, names):
        self.python(
            "from django.contrib.auth.hashers import PBKDF2PasswordHasher as Hasher\n"
            "from django.contrib.auth.models import User\n"
            "from records.models import Institution\n"
            f"password = Hasher().encode({PASSWORD!r}, Hasher().salt())\n"
            f"for name in {list(names)!r}:\n"
            "    user = User.objects.create(username=name, password=password)\n"
            "    user.institutions.add(Institution.objects.get(name='Testarchiv'))"
        )

    def serve(self):
        with self.log.open("a") as log:
            server = self.begin("serve", "--port", 0, stderr=log)
        self.servers.append(server)
        greeting = server.stdout.readline()
        assert "running" in greeting, self.log.read_text()
        self.addresses.append(re.search(r"http://[\d.:]+", greeting)[0])
        return server

    def kill(self):
        while self.servers:
            server = self.servers.pop()
            server.kill()
            server.communicate()
        self.addresses.clear()

    def stored(self, *options):
        """The lines of each record, by system number."""
        records = defaultdict(list)
        for line in self.han("export", "--to", "aleph", *options).splitlines():
            records[int(line[:9])].append(line[10:])
        return records


def parent_in(lines):
    return int(re.search(r"^490 .*\$\$w(\d+)", "\n".join(lines), re.MULTILINE)[1])


class Person:
    """A user of a `Site`, with the interface of Django's test client, which `Editing` needs."""

    def __init__(self, site, server=0):
        self.site, self.server = site, server
        self.session = requests.Session()
        self.session.trust_env = False

    def _ask(self, method, path, **more):
        address = self.site.addresses[self.server % len(self.site.addresses)]
        headers = {"X-CSRFToken": self.session.cookies.get("csrftoken", "")}
        response = self.session.request(
            method, address + path, headers=headers, allow_redirects=False, timeout=600, **more
        )
        response.url, response.request = response.headers.get("Location"), {"PATH_INFO": path}
        return response

    def get(self, path, **parameters):
        return self._ask("GET", path, params=parameters)

    def post(self, path, data=None):
        return self._ask("POST", path, data=data)

    def signed_in(self, name):
        self.get("/accounts/login/")
        reply = self.post("/accounts/login/", {"username": name, "password": PASSWORD})
        assert reply.url == "/work/"
        return self

    def noting(self, number, note):
        """The editor, with a note typed into it."""
        editing = Editing(self, f"/records/{number:09}/edit/")
        return editing.retype(lambda text: f"{text}\n500 __ $a {note}")

    def move(self, numbers, target):
        data = {"units": " ".join(map(str, numbers)), "target": target, "position": "into"}
        response = self.post("/arrange/move/", data)
        assert response.status_code == 200
        assert response.json()["done"], response.json()
