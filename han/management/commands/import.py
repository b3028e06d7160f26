"""`han import`: brings files of records into the catalogue, and prints a summary."""

import sys
from argparse import SUPPRESS
from collections.abc import Sequence
from difflib import unified_diff
from itertools import count
from typing import Any

from django.core.management.base import CommandError, CommandParser

from han.management.base import DONE, FAULTS
from han.management.files import FOR_CONVERT, FileCommand
from records.access import SYSTEM
from records.cataloguing.importing import (
    Import,
    ImportedRecord,
    ImportFinding,
    ImportReport,
    Sources,
)
from records.cataloguing.protection_events import EventKind, ProtectionEvent
from records.cataloguing.protection_notices import protection_rows
from records.files.tagged import format_field
from records.format.description import format_number, parse_number

_ERRORS_SHOWN = 20
_EVENTS: dict[str, str] = {
    EventKind.LOWERED: "Less protected",
    EventKind.KEPT: "Kept protected, in its own fields",
    EventKind.WAITING: "Its parent was refused or lost",
    EventKind.WITHDRAWN: "No longer public",
}
_HOLDING = {"a": "country", "b": "archive", "c": "location"}


class Command(FileCommand):
    help = "Bring files into the catalogue."

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--dry-run", action="store_true", help="only say what would happen")
        parser.add_argument(
            "--replace", action="store_true", help="make a new version of records that exist"
        )
        parser.add_argument(FOR_CONVERT, action="store_true", help=SUPPRESS)

    def run(self, **options: Any) -> int:
        sources = self.sources(options)
        takes_options = _are_tables_or_aids(sources)
        parent = sources.options.get("parent", "").strip()
        if parent and takes_options and not _exists(parse_number(parent)):
            raise CommandError(f"there is no record {parent} to import below")
        missing_in_852: set[str] = set()

        def show_error(remark: ImportFinding) -> None:
            if (remark.finding.rule, remark.finding.tag) == ("subfield-missing", "852"):
                missing_in_852.add(remark.finding.subfield)
            if remark.finding.is_error and report.errors <= _ERRORS_SHOWN:
                print(remark, file=sys.stderr)

        present = count(1)

        def show_problem(remark: ImportFinding) -> None:
            if remark.finding.rule != "number-exists" or next(present) <= _ERRORS_SHOWN:
                print(remark, file=sys.stderr)

        report = ImportReport(show_error, show_problem)
        if options["dry_run"]:
            report.on_record = _print_changes
        importer = Import(SYSTEM, report, replace=options["replace"], dry_run=options["dry_run"])
        try:
            with self.progress(report, "Importing"):
                importer.run(sources)
        except KeyboardInterrupt:
            self.stop("interrupted. No new record is visible yet; run the import again.", 130)
        verb = "Would import" if options["dry_run"] else "Imported"
        if not options["for_convert"]:
            self.say(
                f"{verb} {report.created + report.replaced:,} of {report.read:,} records:"
                f" {report.created:,} new, {report.replaced:,} replaced,"
                f" {report.refused:,} refused."
            )
        if report.unchanged:
            self.say(f"{report.unchanged:,} records are in the catalogue just as in the file.")
        if report.gone:
            self.say(f"Stored units that the file no longer has, and that stay: {report.gone:,}.")
        if report.revealed:
            self.say(f"Records that lose hide_this: {report.revealed:,}.")
        if not options["for_convert"]:
            self._say_protection(report.events)
        if report.stripped:
            self.say(f"Records that lose hidden text: {report.stripped:,}. The history keeps it.")
        if (existing := next(present) - 1) > _ERRORS_SHOWN:
            self.say(f"{existing:,} of the refused records are in the catalogue already.")
        self.summarise_findings(report)
        wanted = [f"--option {name}=…" for code, name in _HOLDING.items() if code in missing_in_852]
        if wanted and takes_options and not options["for_convert"]:
            self.say(f"To complete 852, import with --replace {' '.join(wanted)}")
        if report.findings:
            self.say("`han validate` lists each finding.")
        return DONE if report.complete else FAULTS

    def _say_protection(self, events: Sequence[ProtectionEvent]) -> None:
        for record, event, changes in protection_rows(SYSTEM, events[:_ERRORS_SHOWN]):
            name = str(record) if record else event.new_title
            below = f", with {event.below:,} below it" if event.below else ""
            texts = "; ".join(f"{old} -> {new}" if old else new for old, new in changes)
            self.say(f"{_EVENTS[event.kind]}: {name}{below}: {texts}")
        if len(events) > _ERRORS_SHOWN:
            self.say(f"Further changes to protection: {len(events) - _ERRORS_SHOWN:,}.")


def _exists(number: int | None) -> bool:
    return number is not None and SYSTEM.records().filter(number=number).exists()


def _are_tables_or_aids(sources: Sources) -> bool:
    """Return whether all files are tables or finding aids.

    Other files take no options, and may bring the parent with them.
    """
    for path in sources.paths:
        with sources.open(path) as reading:
            if reading.format not in ("sheet", "ead"):
                return False
    return True


def _print_changes(imported: ImportedRecord) -> None:
    if imported.before is None or imported.before == imported.description:
        return
    before, after = (
        list(map(format_field, each)) for each in (imported.before, imported.description)
    )
    for line in list(unified_diff(before, after, n=0))[2:]:
        if not line.startswith("@@"):
            print(format_number(imported.description.assigned_number), line[0], line[1:])
