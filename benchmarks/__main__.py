"""The command line: run the chosen benchmarks, print their table, and fail on a missed target."""

import argparse
import pkgutil
import sys
import tempfile
from importlib import import_module
from pathlib import Path

import benchmarks
from benchmarks.measure import Bench


def main() -> int:
    modules = {module.name for module in pkgutil.iter_modules(benchmarks.__path__)}
    known = sorted(modules - {"__main__", "measure"})
    parser = argparse.ArgumentParser("python -m benchmarks")
    parser.add_argument("names", nargs="*", help=f"of {', '.join(known)}; default: all")
    parser.add_argument("--size", type=int, default=38_000, help="full size is ten times this")
    parser.add_argument("--postgresql", default="", metavar="URL", help="default: SQLite")
    options = parser.parse_args()
    if unknown := set(options.names) - set(known):
        parser.error(f"there is no benchmark {', '.join(sorted(unknown))}")
    with tempfile.TemporaryDirectory(prefix="han-benchmarks-") as folder:
        bench = Bench(Path(folder), options.size, options.postgresql)
        print("| Work | HAN | Compared with | Ratio | Target |\n|---|---|---|---|---|")
        for name in options.names or known:
            import_module(f"benchmarks.{name}").run(bench)
    return 1 if bench.missed else 0


if __name__ == "__main__":
    sys.exit(main())
