"""Code that derives something else must say so, or stored catalogues would keep the old data.

`versions.json` has each mirror's version, and a digest of what it derives from the demo. Where this
test fails because the code derives something else, raise that mirror's `version`. Where only the
demo or the definition has changed, keep it. Then enter the values that the failure shows.
"""

import json
import re
from datetime import UTC, datetime
from pathlib import Path

from django.utils import timezone

from han.demo import load_demo
from records.access import PUBLIC
from records.cataloguing.mirrors import MIRRORS, TableMirror
from records.cataloguing.storing import SUMMARY
from records.cataloguing.verifying import SummaryMirror
from records.exports import EXPORT_FORMATS, Export
from records.format.digests import digest
from records.harvest.payloads import as_dublin_core
from records.models import Record
from records.search.indexing import index_content
from records.search.models import Entry


def rows(model, columns):
    return sorted(map(repr, model.objects.values_list(*columns)))


def public_form():
    Record.objects.update(changed_at=datetime(2020, 1, 1, tzinfo=UTC))
    public = Record.objects.public().order_by("number")
    parts = [*EXPORT_FORMATS["mrk"].write(Export(PUBLIC, public))]
    for top in public.fonds():
        parts += EXPORT_FORMATS["ead"].write(Export.of_subtree(PUBLIC, top))
    core = as_dublin_core([record.number for record in public], "", "dc", "urn:dc", "dc.xsd")
    text = b"".join(parts).decode() + "".join(core[number] for number in sorted(core))
    text = re.sub(r"<creation>.*?</creation>", "", text, flags=re.DOTALL)
    return text.replace(f"{timezone.localdate():%y%m%d}", "")


def test_a_mirror_that_derives_something_else_has_a_new_version(db):
    load_demo()
    descriptions = [record.description for record in Record.objects.order_by("number")]
    derived = {m.key: rows(m.model, m.fields) for m in MIRRORS if isinstance(m, TableMirror)}
    derived["summary"] = rows(Record, ("number", *SUMMARY, "is_public", "fonds", "node__lft"))
    derived["indexes"] = [
        *map(index_content, descriptions),
        *rows(Entry, [field.name for field in Entry._meta.fields]),
    ]
    derived["public form"] = public_form()
    versions = {mirror.key: mirror.version for mirror in (SummaryMirror(), *MIRRORS)}
    found = {key: f"{versions[key]} {digest(value)}" for key, value in derived.items()}
    noted = json.loads(Path(__file__).with_name("versions.json").read_text())
    assert found == noted, json.dumps(found, indent=2, sort_keys=True)
