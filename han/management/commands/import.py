import sys
from itertools import count
from typing import Any

from django.core.management.base import CommandParser

from han.management.base import DONE, FAULTS
from han.management.files import FileCommand
from records.access import SYSTEM
from records.cataloguing.importing import Import, Remark, Report

_ERRORS_SHOWN = 20


class Command(FileCommand):
    help = "Bring files into the catalogue."

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--dry-run", action="store_true", help="only say what would happen")
        parser.add_argument(
            "--replace", action="store_true", help="make a new version of records that exist"
        )

    def run(self, **options: Any) -> int:
        sources = self.sources(options)

        def show_error(remark: Remark) -> None:
            if remark.finding.is_error and report.errors <= _ERRORS_SHOWN:
                print(remark, file=sys.stderr)

        present = count(1)

        def show_problem(remark: Remark) -> None:
            if remark.finding.rule != "number-exists" or next(present) <= _ERRORS_SHOWN:
                print(remark, file=sys.stderr)

        report = Report(show_error, show_problem)
        work = Import(SYSTEM, report, replace=options["replace"], dry_run=options["dry_run"])
        try:
            with self.progress(report, "Importing"):
                work.run(sources)
        except KeyboardInterrupt:
            self.stop("interrupted. No new record is visible yet; run the import again.", 130)
        verb = "Would import" if options["dry_run"] else "Imported"
        self.say(
            f"{verb} {report.created + report.replaced:,} of {report.read:,} records:"
            f" {report.created:,} new, {report.replaced:,} replaced, {report.refused:,} refused."
        )
        if report.unchanged:
            self.say(f"{report.unchanged:,} records are in the catalogue just as in the file.")
        if (existing := next(present) - 1) > _ERRORS_SHOWN:
            self.say(f"{existing:,} of the refused records are in the catalogue already.")
        self.summarise_findings(report)
        if report.findings:
            self.say("`han validate` lists each finding.")
        return DONE if report.complete else FAULTS
