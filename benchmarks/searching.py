"""The public pages: a huge result against the bare index, and the others as the catalogue grows."""

import sqlite3
from collections.abc import Callable
from functools import partial

from benchmarks.measure import Bench, median_seconds

_COMMON = "Korrespondenz"
_BARE = "bare index"
_MEMORY = "memory"
_MOST_MEGABYTES = 400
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


def _measure() -> dict[str, float]:
    from django.test import Client

    from records.access import PUBLIC
    from records.search.ccl import parse_ccl
    from records.search.searching import Search
    from tests.samples import manuscript
    from tests.store import store

    if not Search(PUBLIC, parse_ccl(_RARE)).records().exists():
        store(*(manuscript(f"245 __ $a {_RARE} {number}") for number in range(5)))
    client = Client(headers={"host": "localhost"})

    def visit(address: str) -> None:
        if client.get(address).status_code != 200:
            raise RuntimeError(f"{address} did not answer.")

    return {
        "hits": Search(PUBLIC, parse_ccl(_COMMON)).records().count(),
        _BARE: median_seconds(_bare_query()),
        **{
            work: median_seconds(partial(visit, address))
            for work, (address, _) in (_RESULTS | _PAGES).items()
        },
    }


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
