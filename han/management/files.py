"""What the commands that read files share: options, the progress bar and the summary."""

import atexit
import re
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError, CommandParser
from rich.console import Console
from rich.progress import Progress

from han.management.base import HanCommand
from han.management.counting import counted
from records.cataloguing.importing import ImportReport
from records.cataloguing.importing.sources import Sources
from records.cataloguing.refusals import Refused
from records.files.formats import FORMATS
from records.format.description import EDITIONS

# An unlisted flag of `import` and `export`, which `convert` runs on a temporary catalogue. With it
# they keep quiet about that catalogue, since the user would take it for their own.
FOR_CONVERT = "--for-convert"

_TABLES = ("csv", "ods", "xls", "xlsx")  # one reader, which tells them apart by content
_OPTIONS = ("parent", "archive", "country", "location", "sheet", "header", "delimiter", "dates")
_COLUMN = re.compile(r"column:([1-9][0-9]*|\*)")


class FileCommand(HanCommand):
    """The base class of `import`, `validate` and `convert`, which take files of records."""

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("files", nargs="+", type=Path, metavar="FILE")
        parser.add_argument(
            "--from",
            dest="source",
            choices=sorted({*_TABLES, *(each.name for each in FORMATS)}),
            help="default: known by content",
        )
        parser.add_argument("--encoding", help="such as windows-1252; default: known by content")
        parser.add_argument("--edition", choices=EDITIONS, help="default: known by content")
        parser.add_argument(
            "--option",
            action="append",
            default=[],
            metavar="NAME=VALUE",
            help="a choice of the format, such as where a column of a table goes",
        )

    def sources(self, options: dict[str, Any]) -> Sources:
        """Return the files with their options. Raises CommandError if one cannot be read."""
        if faulty := [choice for choice in options["option"] if "=" not in choice]:
            raise CommandError(f"--option takes NAME=VALUE, not “{faulty[0]}”")
        choices = dict(choice.split("=", 1) for choice in options["option"])
        for name in choices:
            if name not in _OPTIONS and not _COLUMN.fullmatch(name):
                raise CommandError(
                    f"--option takes {', '.join(_OPTIONS)} or column:N, not “{name}”"
                )
        source = "sheet" if options["source"] in _TABLES else options["source"]
        paths = [self._rereadable(path) for path in options["files"]]
        sources = Sources(paths, source, options["encoding"], options["edition"], choices)
        try:
            sources.size()
        except Refused as refusal:
            raise CommandError(refusal) from None
        return sources

    def _rereadable(self, path: Path) -> Path:
        """Return the path, or a copy of a pipe, as files are read twice. `-` is standard input."""
        is_input = str(path) == "-"
        if not (is_input or path.is_fifo()):
            return path
        folder = Path(tempfile.mkdtemp(prefix="han-"))
        atexit.register(shutil.rmtree, folder, ignore_errors=True)
        copy = folder / ("stdin" if is_input else path.name)
        with sys.stdin.buffer if is_input else path.open("rb") as pipe, copy.open("wb") as file:
            shutil.copyfileobj(pipe, file)
        return copy

    @contextmanager
    def progress(self, report: ImportReport, doing: str) -> Iterator[None]:
        bar = Progress(
            console=Console(stderr=True),
            transient=True,
            redirect_stdout=sys.stdout.isatty(),
            disable=not sys.stderr.isatty(),
        )
        with bar:
            task = bar.add_task(doing)
            report.on_progress = lambda done, size: bar.update(task, completed=done, total=size)
            yield

    def summarise_findings(self, report: ImportReport) -> None:
        if report.unreadable:
            unreadable = counted(report.unreadable, "line or record", "lines or records")
            self.say(f"{unreadable} could not be read.")
        warnings = report.findings.total() - report.errors
        self.say(f"Findings: {counted(report.errors, 'error')}, {counted(warnings, 'warning')}.")
        ranked = sorted(report.findings.items(), key=lambda item: (item[0][0], -item[1]))
        for (severity, rule), count in ranked:
            self.say(f"{count:>10,}  {severity:<8} {rule}")
