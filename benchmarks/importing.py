"""Import with validation, tree and all indexes, against a bare conversion of the same file."""

from statistics import median

from benchmarks.measure import ROUNDS, Bench


def run(bench: Bench) -> None:
    ours, theirs = [], []
    for _ in range(ROUNDS):  # in turns, so that a slow spell of the machine hits both
        ours.append(bench.empty_catalogue("timed").han("import", bench.corpus(bench.size)).seconds)
        theirs.append(bench.catmandu())
    bench.ratio(f"Import of {bench.size:,} / Catmandu", median(ours), median(theirs), 1.25)
