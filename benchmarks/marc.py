"""The mapped MARCXML export, against bare rewritings of the same records from ISO 2709."""

import sys
from pathlib import Path

from benchmarks.measure import Bench, Catalogue, Cost, cost_of

_PYMARC = """
import sys, pymarc
writer = pymarc.XMLWriter(open(sys.argv[2], "wb"))
for record in pymarc.MARCReader(open(sys.argv[1], "rb")):
    writer.write(record)
writer.close()
"""


def run(bench: Bench) -> None:
    size, marc, xml = bench.size, bench.folder / "export.mrc", bench.folder / "export.xml"
    catalogue = bench.catalogue(size)
    catalogue.han("export", "--to", "marc", "-o", marc)
    ours = _export(catalogue, xml)
    pymarc = cost_of([sys.executable, "-c", _PYMARC, marc, xml])
    yaz = cost_of(["yaz-marcdump", "-o", "marcxml", marc])
    bench.ratio(f"MARCXML of {size:,} / pymarc", ours.seconds, pymarc.seconds, 0.5)
    bench.ratio(f"MARCXML of {size:,} / yaz-marcdump", ours.seconds, yaz.seconds, None)
    harvest = catalogue.call(_harvest)
    bench.ratio(f"OAI-PMH harvest of {size:,} / MARCXML export", harvest, ours.seconds, None)

    bench.growth("MARCXML", ours, _export(bench.catalogue(bench.full_size), xml))
    xml.unlink()


def _export(catalogue: Catalogue, path: Path) -> Cost:
    return catalogue.han("export", "--to", "marcxml", "-o", path)


def _harvest() -> float:
    import re
    import time

    from django.test import Client

    client, started = Client(headers={"host": "localhost"}), time.perf_counter()
    arguments = {"metadataPrefix": "marc21"}
    while True:
        reply = client.get("/oai", {"verb": "ListRecords", **arguments}).content
        if b"</ListRecords>" not in reply[-100:]:
            raise RuntimeError(f"The harvest failed: {reply[-300:]!r}")
        token = re.search(rb">([^<>]+)</resumptionToken>", reply[-1000:])
        if token is None:
            return time.perf_counter() - started
        arguments = {"resumptionToken": token[1].decode()}
