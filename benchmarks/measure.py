"""What the benchmarks share: corpora, loaded catalogues, timing and the table of ratios.

A benchmark is a module of this package with `run(bench: Bench) -> None`.
"""

import json
import os
import shutil
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"
ROUNDS = 3  # of work that takes seconds


class Cost(NamedTuple):
    """The time and the memory that one run of a program took."""

    seconds: float
    megabytes: float  # peak resident memory


def cost_of(
    command: Sequence[object], environment: dict[str, str] | None = None, source: Path | None = None
) -> Cost:
    """Run a program to its end, and throw its output away."""
    with (source or Path(os.devnull)).open("rb") as stdin:
        started = time.perf_counter()
        process = subprocess.Popen(
            [str(word) for word in command],
            stdin=stdin,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            env={**os.environ, **(environment or {})},
        )
        complaints = process.stderr.read().decode() if process.stderr else ""
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise RuntimeError(f"{command} failed:\n{complaints}")
    return Cost(time.perf_counter() - started, usage.ru_maxrss / 1024)


def median_seconds(work: Callable[[], object], runs: int = 9) -> float:
    """Return the median time of `runs` calls, after one more to warm up."""
    work()
    times = []
    for _ in range(runs):
        started = time.perf_counter()
        work()
        times.append(time.perf_counter() - started)
    return statistics.median(times)


@dataclass
class Catalogue:
    """A data folder with its database, on which a benchmark runs commands and functions."""

    environment: dict[str, str]
    imported: Cost | None = None

    def han(self, *arguments: object) -> Cost:
        return cost_of([sys.executable, ROOT / "manage.py", *arguments], self.environment)

    def call(self, function: Callable[..., Any], *arguments: object) -> Any:
        """Run a module-level function in a process that has Django set up on this catalogue.

        Its arguments and its result travel as JSON, and it imports Django code by itself.
        """
        script = (
            "import django, importlib, json, sys; django.setup();"
            f"work = importlib.import_module({function.__module__!r}).{function.__name__};"
            "print(json.dumps(work(*json.loads(sys.argv[1]))))"
        )
        done = subprocess.run(
            [sys.executable, "-c", script, json.dumps(arguments, default=str)],
            env={**os.environ, **self.environment, "DJANGO_SETTINGS_MODULE": "han.settings"},
            cwd=ROOT,
            stdout=subprocess.PIPE,
            check=True,
        )
        return json.loads(done.stdout.splitlines()[-1])


@dataclass
class Bench:
    """One run of the benchmarks: it makes their corpora and catalogues, and prints the ratios."""

    folder: Path
    size: int = 38_000
    postgresql: str = ""  # the URL of a database from which others may be created
    missed: list[str] = field(default_factory=list)
    _loaded: dict[int, Catalogue] = field(default_factory=dict)

    @property
    def full_size(self) -> int:
        return 10 * self.size

    def corpus(self, size: int) -> Path:
        path = self.folder / f"corpus-{size}.seq"
        if not path.exists():
            with path.open("wb") as file:
                maker = [sys.executable, SHARED / "tools/make-corpus", str(size)]
                subprocess.run(maker, stdout=file, check=True)
        return path

    def empty_place(self, name: str) -> dict[str, str]:
        """Return the environment for a data folder and a database that have no tables yet."""
        folder = self.folder / name
        shutil.rmtree(folder, ignore_errors=True)
        url = self._empty_database(f"han_bench_{name}") if self.postgresql else ""
        return {"HAN_DATA_DIR": str(folder), "DATABASE_URL": url}

    def empty_catalogue(self, name: str) -> Catalogue:
        catalogue = Catalogue(self.empty_place(name))
        catalogue.han("migrate")
        return catalogue

    def catalogue(self, size: int) -> Catalogue:
        """Return a catalogue of `size` generated records.

        It is imported once and shared by all benchmarks, so leave it much as it is.
        """
        if size not in self._loaded:
            catalogue = self._loaded[size] = self.empty_catalogue(f"of_{size}")
            catalogue.imported = catalogue.han("import", self.corpus(size))
        return self._loaded[size]

    def catmandu(self) -> float:
        """Return the seconds that Catmandu's bare conversion of the corpus to MARCXML takes."""
        command = "catmandu", "convert", "MARC", "--type", "ALEPHSEQ", "to", "MARC", "--type", "XML"
        return cost_of(command, source=self.corpus(self.size)).seconds

    def ratio(
        self, work: str, ours: float, base: float, target: float | None, unit: str = "s"
    ) -> None:
        """Print one row of the table, and note a missed target.

        For a fixed limit, pass the limit as `base` and 1 as `target`.
        """
        verdict = "" if target is None else f"≤ {target:g}"
        if target is not None and ours > base * target:
            self.missed.append(work)
            verdict += ", missed"
        cells = work, _figure(ours, unit), _figure(base, unit), f"{ours / base:.2f}", verdict
        print(f"| {' | '.join(cells)} |", flush=True)

    def growth(self, work: str, small: Cost, large: Cost, megabytes: int | None = 250) -> None:
        """Print how a cost grows. Ten times the records may take twelve times as long."""
        self.ratio(f"{work}, {self.full_size:,} / {self.size:,}", large.seconds, small.seconds, 12)
        if megabytes:
            self.ratio(f"{work}, peak memory / limit", large.megabytes, megabytes, 1, "MB")

    def _empty_database(self, name: str) -> str:
        import psycopg

        with psycopg.connect(self.postgresql, autocommit=True) as server:
            server.execute(f"DROP DATABASE IF EXISTS {name}".encode())
            server.execute(f"CREATE DATABASE {name}".encode())
        return f"{self.postgresql.rpartition('/')[0]}/{name}"


def _figure(value: float, unit: str) -> str:
    if unit == "s" and value < 1:
        value, unit = value * 1000, "ms"
    return f"{value:.{1 if value < 100 else 0}f} {unit}"
