"""`han export`: writes the catalogue, a subtree or the hits of a query in an export format."""

from argparse import SUPPRESS
from datetime import datetime
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError, CommandParser
from django.db.models import Q
from django.utils import timezone

from han.management.base import DONE, FAULTS, HanCommand
from han.management.counting import counted
from han.management.files import FOR_CONVERT
from han.management.output import write_out
from records.access import PUBLIC, SYSTEM, Viewer
from records.cataloguing.refusals import Refused
from records.exports import EXPORT_FORMATS, Export, ExportFormat
from records.exports.marc import MARC_WRITERS
from records.files.iso2709 import RECORD_TOO_LONG
from records.format.description import format_number, parse_number
from records.format.wording import LANGUAGES
from records.harvest.deliveries.changes import changes_since
from records.models import Record
from records.search.ccl import parse_ccl
from records.search.matching import query_filter
from records.search.query import FaultyQuery


class Command(HanCommand):
    help = "Write records as HAN, MARC 21, a finding aid or a table."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--to", required=True, choices=list(EXPORT_FORMATS))
        parser.add_argument("--root", metavar="SYS", help="this unit and all below it")
        parser.add_argument("--query", metavar="CCL", help="only the hits of this query")
        parser.add_argument(
            "--since", metavar="DATE", help="as MARC 21, what changed from then on, with deletions"
        )
        parser.add_argument("--staff", action="store_true", help="include all that is hidden")
        parser.add_argument("--language", choices=LANGUAGES, default="de", help="of labels")
        parser.add_argument(
            "--option",
            action="append",
            default=[],
            metavar="NAME=VALUE",
            help="a choice of the format, as on its download page",
        )
        parser.add_argument(
            "-o",
            "--output",
            type=Path,
            metavar="PATH",
            help="a file; for finding aids without --root, a folder",
        )
        parser.add_argument(FOR_CONVERT, action="store_true", help=SUPPRESS)

    def run(self, **options: Any) -> int:
        export_format, path = EXPORT_FORMATS[options["to"]], options["output"]
        viewer = SYSTEM if options["staff"] and not export_format.public_only else PUBLIC
        choices = dict(choice.partition("=")[::2] for choice in options["option"])
        settings = {"language": options["language"], "options": choices}
        export = self._selection(viewer, options, settings)
        if options["query"] is not None:
            export.records = export.records.filter(_hits(options["query"], viewer, export_format))
        status = DONE
        if export_format.finding_aid and export.root is None:
            try:
                status = self._write_each_fonds(export_format, export, path, options["for_convert"])
            except Refused as refusal:
                raise CommandError(refusal) from None
        else:
            if path and path.is_dir() and export.root:
                path /= f"{export.root.sys}.{export_format.extension}"
            try:
                content = export_format.write(export)
            except Refused as refusal:
                raise CommandError(refusal) from None
            write_out(content, path)
        self._summarise(export)
        if left_out := sum(said.template == RECORD_TOO_LONG for _, said in export.remarks):
            self.say(f"Left out of these, as too long: {left_out:,}.")
            return FAULTS
        return status

    def _selection(self, viewer: Viewer, options: dict[str, Any], settings: Any) -> Export:
        if options["since"] is not None:
            records, deletions = changes_since(viewer, _since(options))
            return Export(viewer, records, deletions=deletions, **settings)
        if options["root"] is None:
            return Export(viewer, Record.objects.order_by("number"), **settings)
        number = parse_number(options["root"])
        root = Record.objects.live().filter(number=number).first() if number else None
        if root is None:
            raise CommandError(f"there is no record {options['root']}")
        if not (root.is_public or viewer.is_admin):
            raise CommandError(f"record {root.sys} is hidden; only --staff exports it")
        return Export.of_subtree(viewer, root, **settings)

    def _write_each_fonds(
        self, export_format: ExportFormat, whole: Export, folder: Path | None, is_temporary: bool
    ) -> int:
        each_fonds, extension = export_format.each_fonds, export_format.extension
        if each_fonds is None or folder is None or folder.is_file():
            raise CommandError("name a unit with --root, or a folder for all fonds with -o")
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise CommandError(f"cannot make {folder}: {error.strerror}") from None
        written = refused = 0
        for number, write in each_fonds(whole):
            try:
                content = write()
            except Refused as refusal:
                self.say(f"{format_number(number)}: {refusal}")
                refused += 1
            else:
                write_out(content, folder / f"{format_number(number)}.{extension}")
                written += 1
        if not is_temporary:
            self.say(f"Wrote {counted(written, 'file')} into {folder}.")
        if refused:
            self.say(
                f"Fonds refused: {refused:,}. Their records are counted below, but not written."
            )
        return FAULTS if refused else DONE

    def _summarise(self, export: Export) -> None:
        for number, message in export.remarks:
            self.say(f"{format_number(number)}: {message}" if number else str(message))
        if export.deletions:
            self.say(f"Exported {counted(len(export.deletions), 'deletion')}.")
        live = export.records.live().count()
        if export.viewer.is_admin:
            self.say(f"Exported {counted(live, 'record')}, hidden ones and hidden text included.")
            return
        public = export.records.public().count()
        self.say(
            f"Exported the public view of {counted(public, 'record')}."
            f" Withheld: {counted(live - public, 'hidden record')},"
            " and all hidden text (see --staff)."
        )


def _since(options: dict[str, Any]) -> datetime:
    if options["to"] not in MARC_WRITERS:
        raise CommandError(f"--since needs a format with deletions: {', '.join(MARC_WRITERS)}")
    if options["root"] is not None or options["query"] is not None:
        raise CommandError("--since covers the whole catalogue; leave out --root and --query")
    try:
        since = datetime.fromisoformat(options["since"])
    except ValueError:
        raise CommandError("write --since as 2026-03-01 or 2026-03-01T14:30") from None
    return since if since.tzinfo else timezone.make_aware(since)


def _hits(query: str, viewer: Viewer, export_format: ExportFormat) -> Q:
    if export_format.finding_aid:
        raise CommandError("a finding aid describes a whole unit; use --root, not --query")
    try:
        return query_filter(viewer, parse_ccl(query))
    except FaultyQuery as hint:
        raise CommandError(hint) from None
