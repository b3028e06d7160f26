"""Opening and checking a record of 300 fields, against the same work for one of 30."""

from functools import partial

from benchmarks.measure import Bench, median_seconds

_SIZES = (30, 300)


def run(bench: Bench) -> None:
    small, large = bench.empty_catalogue("editing").call(_measure)
    for work in ("open", "check"):
        bench.ratio(f"Editor: {work} 300 fields / 30 fields", large[work], small[work], 10)


def _measure() -> list[dict[str, float]]:
    from uuid import uuid4

    from django.contrib.auth.models import User
    from django.test import Client

    from records.editor.worksheet import Worksheet
    from tests.samples import manuscript
    from tests.store import store

    client = Client(headers={"host": "localhost"})
    client.force_login(User.objects.create(username="bench", is_superuser=True))
    results = []
    for size in _SIZES:
        notes = (f"505 __ $g {n}r $t Sermo {n} $i Incipit sermo {n}" for n in range(size - 6))
        record = manuscript(*notes, number=size)
        store(record)
        typed = {"token": uuid4(), "number": size, "version": 1, "edition": "2012", "view": "text"}
        typed["text"] = Worksheet.of(record).text
        requests = {
            "open": partial(client.get, f"/records/{size:09}/edit/"),
            "check": partial(client.post, "/editor/check/", typed),
        }
        if any(request().status_code != 200 for request in requests.values()):
            raise RuntimeError("The editor did not answer.")
        results.append({work: median_seconds(request) for work, request in requests.items()})
    return results
