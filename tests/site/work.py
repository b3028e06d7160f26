"""A day's work by one cataloguer, so that each route has something to show."""

from uuid import uuid4

from django.core.files.uploadedfile import SimpleUploadedFile

from records.batches.models import Batch
from records.editor.models import Draft, RecordTemplate
from records.files import aleph
from records.imports.models import Upload
from records.jobs.queue import run_pending
from records.models import ChangeSet
from tests.batches.pages import previewed
from tests.editor.pages import Editing
from tests.store import record


def work_on(client, number, text="Wort"):
    """Returns what the routes' parameters can be, by the start of the route."""
    step = {"action": "add-field", "text": f"500 __ $a {text}"}
    client.post(f"{previewed(client, step, source='numbers', numbers=number, note=text)}apply")
    editing = Editing(client, f"/records/{number:09}/edit/")
    editing.ask("templates", name=text)
    editing.type("245", "a", f"{text} {uuid4()}").ask("draft")
    content = b"".join(aleph.write([record(number).description.with_number(77)], print))
    client.post("/imports/", {"uploaded": SimpleUploadedFile(f"{text}.seq", content)})
    delivery = client.post("/deliveries/", {"format": "marcxml", "scope": "all"})
    run_pending()
    job = delivery.url.split("/")[2]
    return {
        "records/": f"{number:09}",
        "batches/": Batch.objects.get().pk,
        "journal/": ChangeSet.objects.get(kind="batch").pk,
        "drafts/": Draft.objects.get().pk,
        "editor/templates/": RecordTemplate.objects.exclude(institution=None).get().pk,
        "imports/": Upload.objects.get().pk,
        "deliveries/": job,
        "jobs/": job,
    }
