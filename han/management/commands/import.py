"""`han import`: brings files of records into the catalogue, and prints a summary."""

import sys
from argparse import SUPPRESS
from collections import Counter
from collections.abc import Mapping, Sequence
from difflib import unified_diff
from typing import Any

from django.core.management.base import CommandError, CommandParser

from han.management.base import DONE, FAULTS
from han.management.counting import counted
from han.management.files import FOR_CONVERT, FileCommand
from records.access import SYSTEM
from records.cataloguing.importing import (
    Import,
    ImportedRecord,
    ImportFinding,
    ImportReport,
    Sources,
)
from records.cataloguing.importing.gone_units import GONE_ACTIONS
from records.cataloguing.importing.matching import NEW, SAME
from records.cataloguing.importing.reimport import ALL
from records.cataloguing.importing.report import HELD_BACK
from records.cataloguing.importing.shelfmarks_in_use import IN_USE
from records.cataloguing.importing.unit_facts import unit_facts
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
# What is said of these problems once more of them have come than are shown.
_SUMMED_UP = {
    "number-exists": "of the refused records are in the catalogue already",
    HELD_BACK: "of the refused records lie below a unit in doubt",
    IN_USE: "new units have a shelfmark that is in use",
}
_GONE_VERBS = {"hide": ("hidden", "would be hidden"), "delete": ("deleted", "would be deleted")}
_HOLDING = {"a": "country", "b": "archive", "c": "location"}


class Command(FileCommand):
    help = "Bring files into the catalogue."

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--dry-run", action="store_true", help="only say what would happen")
        parser.add_argument(
            "--replace", action="store_true", help="make a new version of records that exist"
        )
        parser.add_argument(
            "--gone",
            choices=GONE_ACTIONS,
            default="keep",
            help="for stored units that a revised finding aid or list no longer has; default: keep",
        )
        parser.add_argument(
            "--answer",
            action="append",
            default=[],
            metavar="KEY=SYS",
            help=f"settle a doubt about a unit; also KEY={NEW}, {ALL}={NEW} and {ALL}={SAME}",
        )
        parser.add_argument(FOR_CONVERT, action="store_true", help=SUPPRESS)

    def run(self, **options: Any) -> int:
        answers = _answers(options["answer"])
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

        problems: Counter[str] = Counter()

        def show_problem(remark: ImportFinding) -> None:
            rule = remark.finding.rule
            problems[rule] += 1
            if rule not in _SUMMED_UP or problems[rule] <= _ERRORS_SHOWN:
                print(remark, file=sys.stderr)

        report = ImportReport(show_error, show_problem)
        if options["dry_run"]:
            report.on_record = _print_changes
        importer = Import(
            SYSTEM,
            report,
            replace=options["replace"],
            dry_run=options["dry_run"],
            gone=options["gone"],
            answers=answers,
        )
        try:
            with self.progress(report, "Importing"):
                importer.run(sources)
        except KeyboardInterrupt:
            self.stop("interrupted. No new record is visible yet; run the import again.", 130)
        verb = "Would import" if options["dry_run"] else "Imported"
        if not options["for_convert"]:
            self.say(
                f"{verb} {report.created + report.replaced:,} of {counted(report.read, 'record')}:"
                f" {report.created:,} new, {report.replaced:,} replaced,"
                f" {report.refused:,} refused."
            )
        if report.unchanged:
            unchanged = counted(report.unchanged, "record is", "records are")
            self.say(f"{unchanged} in the catalogue just as in the file.")
        self._say_gone(report, options["gone"], options["dry_run"])
        self._say_doubts(report, answers)
        if report.revealed:
            self.say(f"Records that lose hide_this: {report.revealed:,}.")
        if not options["for_convert"]:
            self._say_protection(report.events)
        if report.stripped:
            self.say(f"Records that lose hidden text: {report.stripped:,}. The history keeps it.")
        for rule, words in _SUMMED_UP.items():
            if problems[rule] > _ERRORS_SHOWN:
                self.say(f"{problems[rule]:,} {words}.")
        self.summarise_findings(report)
        wanted = [f"--option {name}=…" for code, name in _HOLDING.items() if code in missing_in_852]
        if wanted and takes_options and not options["for_convert"]:
            self.say(f"To complete 852, import with --replace {' '.join(wanted)}")
        if report.findings:
            self.say("`han validate` lists each finding.")
        return DONE if report.complete else FAULTS

    def _say_gone(self, report: ImportReport, action: str, dry_run: bool) -> None:
        if not report.gone:
            return
        if action == "keep":
            self.say(f"Stored units that the file no longer has, and that stay: {report.gone:,}.")
            self.say("To hide or delete them, import with --gone hide or --gone delete.")
        else:
            self.say(
                f"Stored units that the file no longer has: {report.gone:,}."
                f" Of these, {_GONE_VERBS[action][dry_run]}: {report.gone_changed:,}."
            )

    def _say_doubts(self, report: ImportReport, answers: Mapping[str, str]) -> None:
        for key in sorted(answers.keys() - {ALL, *(each.key for each in report.questions)}):
            self.say(f"--answer {key} was not used: no unit is in doubt under this key.")
        unanswered = [each for each in report.questions if not each.answer]
        for question in unanswered:
            for number, stored in question.candidates[1:]:
                self.say(f"{question.key} may also be record {number} (“{stored.caption}”).")
        if unanswered:
            self.say(
                f"{counted(len(unanswered), 'unit is', 'units are')} in doubt. Import again with"
                f" an --answer for each, or with --answer {ALL}={SAME} or --answer {ALL}={NEW}."
            )

    def _say_protection(self, events: Sequence[ProtectionEvent]) -> None:
        for record, event, changes in protection_rows(SYSTEM, events[:_ERRORS_SHOWN]):
            name = str(record) if record else event.new_title
            below = f", with {event.below:,} below it" if event.below else ""
            texts = "; ".join(f"{old} -> {new}" if old else new for old, new in changes)
            self.say(f"{_EVENTS[event.kind]}: {name}{below}: {texts}")
        if len(events) > _ERRORS_SHOWN:
            self.say(f"Further changes to protection: {len(events) - _ERRORS_SHOWN:,}.")


def _answers(given: Sequence[str]) -> dict[str, str]:
    answers = {}
    for text in given:
        key, _, answer = text.partition("=")
        if not key or not (answer in (NEW, SAME) or (key != ALL and parse_number(answer))):
            raise CommandError(
                f"--answer takes KEY=SYS, KEY={NEW}, {ALL}={SAME} or {ALL}={NEW}, not “{text}”"
            )
        answers[key] = answer
    return answers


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
    if imported.is_addition:
        print("new       +", unit_facts("", None, imported.description).caption)
    if imported.before is None or imported.before == imported.description:
        return
    before, after = (
        list(map(format_field, each)) for each in (imported.before, imported.description)
    )
    for line in list(unified_diff(before, after, n=0))[2:]:
        if not line.startswith("@@"):
            print(format_number(imported.description.assigned_number), line[0], line[1:])
