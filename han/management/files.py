"""What the commands that read files share: options, the progress bar and the summary."""

import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError, CommandParser
from rich.console import Console
from rich.progress import Progress

from han.management.base import HanCommand
from records.cataloguing.importing import Report
from records.cataloguing.importing.arrivals import Sources
from records.cataloguing.refusals import Refused
from records.files.formats import FORMATS
from records.format.description import EDITIONS


class FileCommand(HanCommand):
    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("files", nargs="+", type=Path, metavar="FILE")
        parser.add_argument(
            "--from",
            dest="source",
            choices=sorted({each.name for each in FORMATS}),
            help="default: known by content",
        )
        parser.add_argument("--encoding", help="such as windows-1252; default: known by content")
        parser.add_argument("--edition", choices=EDITIONS, help="default: known by content")

    def sources(self, options: dict[str, Any]) -> Sources:
        sources = Sources(
            options["files"], options["source"], options["encoding"], options["edition"]
        )
        try:
            sources.size()
        except Refused as refusal:
            raise CommandError(refusal) from None
        return sources

    @contextmanager
    def progress(self, report: Report, doing: str) -> Iterator[None]:
        # Records make millions of small objects and no cycles; the default pace costs a fifth.
        thresholds = gc.get_threshold()
        gc.set_threshold(200_000, 20, 20)
        bar = Progress(
            console=Console(stderr=True),
            transient=True,
            redirect_stdout=sys.stdout.isatty(),
            disable=not sys.stderr.isatty(),
        )
        try:
            with bar:
                task = bar.add_task(doing)
                report.on_progress = lambda done, size: bar.update(task, completed=done, total=size)
                yield
        finally:
            gc.set_threshold(*thresholds)

    def summarise_findings(self, report: Report) -> None:
        if report.unreadable:
            self.say(f"{report.unreadable:,} lines or records could not be read.")
        warnings = report.findings.total() - report.errors
        self.say(f"Findings: {report.errors:,} errors, {warnings:,} warnings.")
        ranked = sorted(report.findings.items(), key=lambda item: (item[0][0], -item[1]))
        for (severity, rule), count in ranked:
            self.say(f"{count:>10,}  {severity:<8} {rule}")
