"""Renumbering the largest real fonds, against a batch that adds a note to each of its units."""

import subprocess
import sys
import time
from typing import Any
from uuid import uuid4

from benchmarks.measure import SHARED, Bench

FONDS = 54361  # in the Gosteli archive, with 6,733 units


def run(bench: Bench) -> None:
    corpus = bench.folder / "gosteli.seq"
    with corpus.open("wb") as file:
        maker = [sys.executable, SHARED / "tools/make-corpus", "gosteli"]
        subprocess.run(maker, stdout=file, check=True)
    catalogue = bench.empty_catalogue("renumbered")
    catalogue.han("import", corpus)
    units, seconds = catalogue.call(renumber_and_correct)
    for work, base, target in (("Preview", "Batch preview", None), ("Renumbering", "Batch", 1)):
        bench.ratio(f"{work} of {units:,} units / {base}", seconds[work], seconds[base], target)


def renumber_and_correct() -> tuple[int, dict[str, float]]:
    """Return the number of units, and the seconds that each request takes with its jobs."""
    from django.contrib.auth.models import User
    from django.test import Client

    from records.jobs.queue import run_pending
    from records.models import ChangeSet

    client = Client(SERVER_NAME="localhost")
    client.force_login(User.objects.create_superuser("ada"))
    client.get("/batches/")
    seconds = {}

    def timed(work: str, request: Any, address: str, data: dict[str, object]) -> Any:
        started = time.perf_counter()
        response = request(address, data)
        run_pending()
        seconds[work] = time.perf_counter() - started
        return response

    # The batch goes first, so that the renumbering has the larger records.
    form: dict[str, object] = {"token": uuid4(), "source": "root", "root": f"{FONDS:09}"}
    form |= {"step-0-action": "add-field", "step-0-text": "500 __ $a Im Jahr 2025 neu verpackt"}
    form |= {"step-TOTAL_FORMS": 1, "step-INITIAL_FORMS": 0}
    form |= {"condition-TOTAL_FORMS": 0, "condition-INITIAL_FORMS": 0}
    batch = timed("Batch preview", client.post, "/batches/new/", form)
    timed("Batch", client.post, f"{batch.url}apply", {})

    levels = "".join(f"&levels={name}" for name in _levels())
    page = f"/records/{FONDS:09}/renumber/?write=both&stem=AGoF+103+:+&first=01-01&include_top=on"
    preview = timed("Preview", client.get, page + levels, {}).content.decode()
    digest = preview.partition('name="previewed" value="')[2].partition('"')[0]
    timed("Renumbering", client.post, page + levels, {"token": uuid4(), "previewed": digest})

    done = (ChangeSet.objects.get(kind=kind).revisions.count() for kind in ("batch", "renumber"))
    (units,) = set(done)  # both have changed every unit
    return units, seconds


def _levels() -> list[str]:
    from records.models import Record

    below = Record.objects.filter(fonds=FONDS).exclude(number=FONDS)
    return list(below.order_by().values_list("level", flat=True).distinct())
