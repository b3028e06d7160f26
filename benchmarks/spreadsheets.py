"""The whole catalogue as a sheet: its time against the plain export, and its memory by size."""

from benchmarks.measure import Bench


def run(bench: Bench) -> None:
    large, small = bench.catalogue(bench.size), bench.catalogue(bench.size // 10)
    plain = large.han("export", "--to", "aleph", "--staff")
    for name in "csv", "xlsx":
        export = "export", "--to", name, "--staff", "-o", bench.folder / f"sheet.{name}"
        whole, tenth = large.han(*export), small.han(*export)
        bench.ratio(f"{name} of {bench.size:,} / Aleph", whole.seconds, plain.seconds, None)
        bench.ratio(f"Memory of {name} / a tenth", whole.megabytes, tenth.megabytes, 1.5, "MB")
