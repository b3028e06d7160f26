"""The public pages: a huge result against the bare index, and the others as the catalogue grows."""

import os
import re
import sqlite3
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from urllib.request import urlopen

from benchmarks.measure import ROOT, Bench, Catalogue

_COMMON = "Korrespondenz"
_BARE = "bare index"
_MOST_MEGABYTES = 400
_RUNS, _READERS = 9, 8
_RESULTS = {
    f"{_COMMON}, with all facets": (f"/search/?q={_COMMON}", 0.4),
    "the empty search": ("/search/?q=", 0.4),
    "ko*": ("/search/?q=ko*", 0.4),
    f"{_COMMON}, by fonds": (f"/search/?q={_COMMON}&group=fonds", None),
    f"{_COMMON}, by date": (f"/search/?q={_COMMON}&sort=date", None),
    f"{_COMMON}, by title": (f"/search/?q={_COMMON}&sort=title", None),
    "Frau, with its compounds": ("/search/?q=Frau", None),
    "a typo": ("/search/?q=Frauenstimrecht", None),
    "suggestions for ko": ("/search/suggest/?q=ko", None),
}
# The corpus repeats its words and its tree, so the rare word is one that is stored here.
_RARE = "Quellbachiana"
_PAGES = {
    "rare word": (f"/search/?q={_RARE}", 1.5),
    "record": ("/records/000500001/", 1.5),
    "browse position": ("/browse/PER/?start=Merian", 1.5),
    "browse position among titles": ("/browse/TIT/?start=Protokolle", None),
    "home page": ("/", None),
}


def run(bench: Bench) -> None:
    small, large = (bench.catalogue(size).call(_measure) for size in (bench.size, bench.full_size))
    for work, (_, target) in _RESULTS.items():
        name = f"Search: {work} / {_BARE}, {large['hits']:,} hits"
        bench.ratio(name, large[work], large[_BARE], None if bench.postgresql else target)
    for work, (_, growth) in _PAGES.items():
        name = f"Page: {work}, {bench.full_size:,} / {bench.size:,} records"
        bench.ratio(name, large[work], small[work], growth)
    megabytes = _server_megabytes(bench.catalogue(bench.full_size))
    bench.ratio("Search: peak memory of the server / limit", megabytes, _MOST_MEGABYTES, 1, "MB")


def _server_megabytes(catalogue: Catalogue) -> float:
    """Return the peak memory of `han serve`, while readers ask for all the pages at once."""
    command = [sys.executable, str(ROOT / "manage.py"), "serve", "--port", "0"]
    environment = {**os.environ, **catalogue.environment}
    server = subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True)
    try:
        (site,) = re.findall(r"http://[0-9.:]+", server.stdout.readline() if server.stdout else "")
        addresses = [site + address for address, _ in (_RESULTS | _PAGES).values()]
        with ThreadPoolExecutor(_READERS) as readers:
            list(readers.map(lambda address: urlopen(address).read(), addresses * 3))
    finally:
        server.terminate()
    return os.wait4(server.pid, 0)[2].ru_maxrss / 1024


def _medians(works: dict[str, Callable[[], object]]) -> dict[str, float]:
    """Return each work's median time. They take turns, so that a slow minute hits all alike."""
    times: dict[str, list[float]] = {name: [] for name in works}
    for _ in range(1 + _RUNS):
        for name, work in works.items():
            started = time.perf_counter()
            work()
            times[name].append(time.perf_counter() - started)
    return {name: statistics.median(each[1:]) for name, each in times.items()}


def _measure() -> dict[str, float]:
    from django.test import Client

    from records.access import PUBLIC
    from records.search.ccl import parse_ccl
    from records.search.searching import Search
    from tests.samples import manuscript
    from tests.store import store

    if not Search(PUBLIC, parse_ccl(_RARE)).total:
        store(*(manuscript(f"245 __ $a {_RARE} {number}") for number in range(5)))
    client = Client(headers={"host": "localhost"})

    def visit(address: str) -> None:
        if client.get(address).status_code != 200:
            raise RuntimeError(f"{address} did not answer.")

    visits = {work: partial(visit, address) for work, (address, _) in (_RESULTS | _PAGES).items()}
    hits = Search(PUBLIC, parse_ccl(_COMMON)).total
    return {"hits": hits, **_medians({_BARE: _bare_query(), **visits})}


def _bare_query() -> Callable[[], object]:
    """Return a function that ranks the hits of the common word in a bare full-text index.

    HAN's own FTS5 table keeps no lengths, so it ranks too slowly to be a fair match. The table made
    here has the same words in a single column, with FTS5's defaults, in memory.
    """
    from django.db import connection

    from records.search.engines import PUBLIC_WORDS
    from records.search.words import words_of

    (word,) = words_of(_COMMON)
    cursor = connection.cursor()
    if connection.vendor == "postgresql":
        ranked = (
            f"SELECT number FROM {PUBLIC_WORDS}, CAST(%s AS tsquery) AS sought"
            " WHERE words @@ sought ORDER BY ts_rank(words, sought) DESC LIMIT 20"
        )
        return lambda: cursor.execute(ranked, [f"'WRD.{word}'"]).fetchall()
    bare = sqlite3.connect(":memory:")
    bare.execute("CREATE VIRTUAL TABLE bare USING fts5(words)")
    rows = cursor.execute(f"SELECT rowid, cWRD || ' ' || cREST FROM {PUBLIC_WORDS}")
    bare.executemany("INSERT INTO bare (rowid, words) VALUES (?, ?)", rows)
    bare.commit()
    ranked = "SELECT rowid FROM bare WHERE bare MATCH ? ORDER BY rank LIMIT 20"
    return lambda: bare.execute(ranked, [word]).fetchall()
