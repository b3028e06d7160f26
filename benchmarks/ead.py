"""EAD for every fonds against a bare conversion, and its memory at ten times the size."""

import shutil

from benchmarks.measure import Bench, Cost


def run(bench: Bench) -> None:
    small, large = _export(bench, bench.size), _export(bench, bench.full_size)
    bench.ratio(f"EAD of {bench.size:,} / Catmandu", small.seconds, bench.catmandu(), 0.5)
    bench.growth("EAD", small, large)
    work = f"EAD, peak memory at {bench.full_size:,} / at {bench.size:,}"
    bench.ratio(work, large.megabytes, small.megabytes, 1.25, "MB")


def _export(bench: Bench, size: int) -> Cost:
    folder = bench.folder / "ead"
    cost = bench.catalogue(size).han("export", "--to", "ead", "-o", folder)
    shutil.rmtree(folder)
    return cost
