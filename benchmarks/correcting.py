"""A batch over every record of a catalogue, and its undo, against the import of those records."""

import hashlib
import time
from statistics import median
from typing import Any
from uuid import uuid4

from benchmarks.measure import ROUNDS, Bench

RECORDS = 10_000


def run(bench: Bench) -> None:
    size = min(RECORDS, bench.size)
    rounds = [
        bench.empty_catalogue("corrected").call(correct_and_undo, bench.corpus(size))
        for _ in range(ROUNDS)
    ]
    seconds = {work: median(each[work] for each in rounds) for work in rounds[0]}
    for work, target in (("Preview", None), ("Batch", 2), ("Undo", 2)):
        bench.ratio(f"{work} of {size:,} / their import", seconds[work], seconds["Import"], target)


def correct_and_undo(corpus: str) -> dict[str, float]:
    """Return the seconds for an import, a batch's preview, the batch and its undo.

    All run in one process, so that starting Python counts for neither side.
    """
    from pathlib import Path

    from django.contrib.auth.models import User
    from django.test import Client

    from records.access import SYSTEM
    from records.cataloguing.importing import Import, Sources
    from records.jobs.queue import run_pending
    from records.models import ChangeSet, Record

    client = Client(SERVER_NAME="localhost")
    client.force_login(User.objects.create_superuser("ada"))
    client.get("/batches/")
    seconds = {}

    def post(work: str, address: str, data: dict[str, object]) -> Any:
        started = time.perf_counter()
        response = client.post(address, data)
        run_pending()
        seconds[work] = time.perf_counter() - started
        return response

    started = time.perf_counter()
    Import(SYSTEM).run(Sources([Path(corpus)]))
    seconds["Import"] = time.perf_counter() - started
    original = _digest()

    # A note changes a mirror and the word index of every record.
    step = {"step-0-action": "add-field", "step-0-text": "500 __ $a Im Jahr 2025 neu verpackt"}
    rows = {"step-TOTAL_FORMS": 1, "step-INITIAL_FORMS": 0}
    rows |= {"condition-TOTAL_FORMS": 0, "condition-INITIAL_FORMS": 0}
    batch = post("Preview", "/batches/new/", {"token": uuid4(), "source": "all", **rows, **step})
    post("Batch", f"{batch.url}apply", {})
    change_set = ChangeSet.objects.get(kind="batch", finished=True)
    assert change_set.revisions.count() == Record.objects.count(), "records were left out"
    post("Undo", f"/journal/{change_set.pk}/undo/", {})
    assert _digest() == original, "the undo did not bring back the originals"
    return seconds


def _digest() -> str:
    """Return a digest of every record's fields, except CAT."""
    from records.models import Record

    digest = hashlib.sha256()
    for record in Record.objects.with_data().order_by("number").iterator():
        fields = [field for field in record.description if field.tag != "CAT"]
        digest.update(repr((record.number, record.state, fields)).encode())
    return digest.hexdigest()
