"""Hiding, moving and releasing the largest real fonds, against release 0.1.0."""

import json
import os
import shutil
import statistics
import subprocess
import sys
from pathlib import Path

from benchmarks.measure import ROOT, ROUNDS, SHARED, Bench, cost_of

_RELEASE = "95b071a"

# Runs under both releases, so it keeps to what they share. Each round leaves the tree as it was.
_ROUND = """
import django, gc, json, sys, time
django.setup()
gc.set_threshold(400_000, 10, 10)  # as the han command does
from datetime import date
from archival.arranging.operations import move
from archival.embargoes.releasing import release
from archival.models import Node
from records.access import SYSTEM
from records.cataloguing.writing import Edit, save
from records.format.description import Field
from records.models import Record

def timed(work, *arguments, **options):
    started = time.perf_counter()
    work(*arguments, **options)
    return time.perf_counter() - started

def hide(number):
    record = Record.objects.get(number=number)
    embargo = Field("355", "5 ", (("a", "Sperrfrist"), ("h", "2030")))
    hiding = Field("909", "  ", (("f", "hide_this"),))
    hidden = record.description.with_added(embargo).with_added(hiding)
    save(SYSTEM, Edit(hidden, record.version))

sizes = Node.objects.filter(record__level="fonds").values_list("rght", "lft", "record")
fonds = sorted(((right - left) // 2 + 1, number) for right, left, number in sizes)
(units, number), (_, other) = fonds[-1], fonds[0]
home = Node.objects.get(record=number).parent_id
only = Record.objects.filter(number=number)
times = {"Hiding": timed(hide, number), "Releasing": timed(release, SYSTEM, only, date(2031, 1, 1))}
times["Moving"] = timed(move, SYSTEM, [number], other)
move(SYSTEM, [number], home)
print(json.dumps([units, times]))
"""


def run(bench: Bench) -> None:
    released = bench.folder / _RELEASE
    archive = bench.folder / f"{_RELEASE}.zip"
    subprocess.run(["git", "archive", "-o", archive, _RELEASE], cwd=ROOT, check=True)
    shutil.unpack_archive(archive, released)
    corpus = bench.folder / "gosteli.seq"
    with corpus.open("wb") as file:
        subprocess.run(
            [sys.executable, SHARED / "tools/make-corpus", "gosteli"], stdout=file, check=True
        )
    places = {}
    for name, code in (("protection", ROOT), ("released", released)):
        places[code] = environment = bench.empty_place(name)
        cost_of([sys.executable, code / "manage.py", "import", corpus], environment)
    rounds = [[_round(code, places[code]) for code in places] for _ in range(ROUNDS)]
    (units, works), _ = rounds[0]
    for work in works:
        ours, base = (statistics.median(each[at][1][work] for each in rounds) for at in (0, 1))
        bench.ratio(f"{work} a fonds of {units:,} units / release 0.1.0", ours, base, 1.5)


def _round(code: Path, environment: dict[str, str]) -> tuple[int, dict[str, float]]:
    settings = {**os.environ, **environment, "DJANGO_SETTINGS_MODULE": "han.settings"}
    command = [sys.executable, "-c", _ROUND]
    done = subprocess.run(command, cwd=code, env=settings, stdout=subprocess.PIPE, check=True)
    units, times = json.loads(done.stdout)
    return units, times
