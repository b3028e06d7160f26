"""Time and memory of whole-catalogue work at ten times the size. EAD and MARCXML have their own."""

from benchmarks.measure import Bench


def run(bench: Bench) -> None:
    small, large = bench.catalogue(bench.size), bench.catalogue(bench.full_size)
    assert small.imported and large.imported
    bench.growth("Import", small.imported, large.imported, megabytes=600)
    bench.growth("han verify", small.han("verify"), large.han("verify"), megabytes=None)
    path = bench.folder / "export"
    for name in ("aleph", "marc", "csv", "xlsx"):
        costs = [each.han("export", "--to", name, "-o", path) for each in (small, large)]
        bench.growth(f"Export as {name}", *costs)
    path.unlink()
