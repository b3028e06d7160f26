"""What the scripts in this folder share.

The tests run them in processes of their own, under a release's code or today's. So this module,
`fill.py` and `interface.py` must work with every release, and keep to what was promised.
"""

import json
import os
import sys
from contextlib import redirect_stdout
from io import StringIO
from pathlib import Path
from tempfile import TemporaryDirectory

import django
import lxml.html
from django.apps import apps
from django.conf import settings
from django.core.management import call_command
from django.test import Client

import han

# The scripts must never fall back on another HAN that is installed in the environment.
ROOT = Path(os.environ["PYTHONPATH"])
assert Path(han.__file__).is_relative_to(ROOT), han.__file__

PASSWORDS = {"ada": "Tinte und Feder 7", "carla": "Siegel aus Wachs 9"}


def set_up():
    os.environ["DJANGO_SETTINGS_MODULE"] = "han.settings"
    django.setup()


def answer(function):
    """Call it with the arguments on standard input, and print its result. Both are JSON."""
    question = json.load(sys.stdin)
    with redirect_stdout(sys.stderr):
        result = function(**question)
    json.dump(result, sys.stdout, default=str)


def command(*arguments):
    """Run a `han` command in this process. Returns its exit status and its output."""
    status = 0
    with redirect_stdout(StringIO()) as output:
        try:
            call_command(*map(str, arguments))
        except SystemExit as stop:
            status = stop.code
    return status, output.getvalue()


def output_of(*arguments):
    status, output = command(*arguments)
    assert status == 0, (arguments, output)
    return output


def tagged(number, title, level, *lines, parent=None):
    """A valid record of the 2012 edition, as tagged text."""
    fields = [f"245 __ $a {title}", f"351 __ $c {level}", *lines]
    if parent:
        fields.append(f"490 __ $a Nachlass $i {number} $w {parent}")
    if not any(line.startswith("852") for line in lines):
        fields.append(f"852 __ $a CH $b Testarchiv $c Magazin $d NL {number}")
    head = ["FMT MX", "LDR 00000npm_a22000004u_4500", f"008 240115nuuuuuuuusz{'_' * 18}ger__"]
    return "\n".join([*head, *sorted(fields), f"SYS {number:09}", ""])


def import_records(*records, options=()):
    with TemporaryDirectory() as folder:
        path = Path(folder, "records.txt")
        path.write_text("\n".join(records), "utf-8")
        output_of("import", path, *options)


def import_demo():
    output_of("import", *sorted((ROOT / "fixtures/demo").glob("*.txt")))


def rows_of(models):
    return {
        model._meta.label_lower: {
            str(row[model._meta.pk.attname]): row for row in model._base_manager.values()
        }
        for model in models
    }


def contents():
    """All that the catalogue holds: each row of each model, the files, and the staff export."""
    rows = rows_of(apps.get_models(include_auto_created=True))
    files = {
        str(path.relative_to(settings.DATA_DIR)): path.read_bytes().hex()
        for path in settings.DATA_DIR.rglob("*")
        if path.is_file() and ".sqlite3" not in path.name and path.suffix != ".lock"
    }
    with TemporaryDirectory() as folder:
        path = Path(folder, "all.seq")
        output_of("export", "--to", "aleph", "--staff", "-o", path)
        return {"rows": rows, "files": files, "export": path.read_bytes().decode()}


class Browser:
    """Somebody who uses the site's pages, signed in if they have a name."""

    def __init__(self, name=None):
        self.client = Client(headers={"host": "localhost"})
        if name:
            self.post("/accounts/login/", {"username": name, "password": PASSWORDS[name]})

    @property
    def is_signed_in(self):
        return "_auth_user_id" in self.client.session

    def get(self, address):
        response = self.client.get(address)
        assert response.status_code == 200, (address, response.status_code)
        return response.text

    def post(self, address, values=None):
        """Send values that the site must accept. Returns where it leads."""
        response = self.client.post(address, values)
        assert response.status_code == 302, (address, response.status_code, words(response.text))
        return response.url

    def form(self, address):
        """The values with which the page's form is filled in."""
        form = lxml.html.fromstring(self.get(address)).xpath("//main//form")[0]
        values = {}
        for name, value in form.form_values():
            values.setdefault(name, []).append(value.removeprefix("\n"))
        return values

    def submit(self, address, /, **typed):
        return self.post(address, self.form(address) | typed)

    def confirm_upload(self, address):
        (preview,) = lxml.html.fromstring(self.get(address)).xpath("//*[@name='preview']/@value")
        self.post(f"{address}import", {"preview": preview})


def words(page):
    main = lxml.html.fromstring(page or "<p></p>").xpath("//main")
    return " ".join(main[0].text_content().split()) if main else page
