"""`han validate`: lists the findings of files of records, by a dry run of their import."""

import json
from typing import Any

from django.core.management.base import CommandParser

from han.management.base import DONE, FAULTS
from han.management.counting import counted
from han.management.files import FileCommand
from records.access import SYSTEM
from records.cataloguing.importing import Import, ImportFinding, ImportReport
from records.cataloguing.importing.matching import NEW
from records.cataloguing.importing.reimport import ALL


class Command(FileCommand):
    help = "Check files against the format, and store nothing."

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--json", action="store_true", help="print one object a line")

    def run(self, **options: Any) -> int:
        sources = self.sources(options)
        show = _print_json if options["json"] else _print_line
        report = ImportReport(show, show)
        with self.progress(report, "Checking"):
            # A unit in doubt would be left out, and so not be checked.
            Import(SYSTEM, report, replace=True, dry_run=True, answers={ALL: NEW}).run(sources)
        self.say(f"Checked {counted(report.read, 'record')}.")
        self.summarise_findings(report)
        return DONE if report.complete and not report.errors else FAULTS


def _print_line(remark: ImportFinding) -> None:
    print(f"{remark} [{remark.finding.rule}]")


def _print_json(remark: ImportFinding) -> None:
    finding = remark.finding
    line = {
        "record": remark.record,
        "tag": finding.tag,
        "subfield": finding.subfield,
        "severity": finding.severity,
        "rule": finding.rule,
        "message": finding.message.text(),
        "file": remark.file,
        "position": remark.position,
    }
    print(json.dumps(line, ensure_ascii=False))
