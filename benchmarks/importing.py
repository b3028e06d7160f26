"""Import with validation, tree and all indexes, against a bare conversion of the same file."""

from benchmarks.measure import Bench


def run(bench: Bench) -> None:
    imported = bench.catalogue(bench.size).imported
    assert imported
    bench.ratio(f"Import of {bench.size:,} / Catmandu", imported.seconds, bench.catmandu, 1.25)
