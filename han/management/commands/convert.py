"""`han convert`: writes files of records in another format, without touching the catalogue."""

import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from django.conf import settings
from django.core.management.base import CommandError, CommandParser

import han
from han.management.base import DONE, FAULTS
from han.management.counting import counted
from han.management.files import FOR_CONVERT, FileCommand
from han.management.output import write_out
from records.cataloguing.importing import ImportReport, Sources
from records.exports import EXPORT_FORMATS
from records.files.converting import AS_MARC, AS_READ, FileConversion
from records.files.iso2709 import RECORD_TOO_LONG
from records.files.reading import Entry
from records.format.conventions import conventions
from records.format.description import format_number
from records.format.vocabulary import read_vocabularies
from records.format.wording import Message

_MADE_UP = "The system numbers were made up. Import the original file, not this one."


class Command(FileCommand):
    help = "Write files in another format, without the catalogue."
    needs_database = False

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        formats = list(dict.fromkeys([*AS_READ, *AS_MARC, *EXPORT_FORMATS]))
        parser.add_argument("--to", required=True, choices=formats)
        parser.add_argument("--staff", action="store_true", help="include all that is hidden")
        parser.add_argument(
            "-o",
            "--output",
            type=Path,
            metavar="PATH",
            help="a file; for the finding aids of several fonds, a folder",
        )

    def run(self, **options: Any) -> int:
        sources = self.sources(options)
        if options["to"] in AS_READ | AS_MARC:
            return self._record_by_record(sources, options)
        with TemporaryDirectory(prefix="han-") as folder:
            return self._through_catalogue(sources, options, Path(folder))

    def _record_by_record(self, sources: Sources, options: dict[str, Any]) -> int:
        def entries(report: ImportReport) -> Iterator[Entry]:
            for reading, entry in sources.entries(report):
                if entry.change:
                    raise CommandError(
                        f"{reading.path.name} corrects records of a catalogue; use han import"
                    )
                yield entry

        too_long = []

        def tell(number: int | None, message: Message) -> None:
            if message.template == RECORD_TOO_LONG:
                too_long.append(number)
            self.say(f"{format_number(number)}: {message}" if number else str(message))

        report = ImportReport(on_problem=lambda remark: self.say(str(remark)))
        vocabularies = read_vocabularies(settings.FIXTURES_DIR / "vocabularies")
        conversion = FileConversion(lambda: entries(ImportReport()), vocabularies, options["staff"])
        write_out(conversion.write(entries(report), options["to"], tell), options["output"])
        converted = report.read - conversion.withheld - len(too_long)
        self.say(f"Converted {converted:,} of {counted(report.read, 'record')}.")
        if conversion.withheld:
            self.say(f"Withheld: {counted(conversion.withheld, 'hidden record')} (see --staff).")
        if conversion.numbered:
            self.say(_MADE_UP)
        if report.unreadable:
            unreadable = counted(report.unreadable, "line or record", "lines or records")
            self.say(f"{unreadable} could not be read.")
        return DONE if report.complete and not too_long else FAULTS

    def _through_catalogue(self, sources: Sources, options: dict[str, Any], folder: Path) -> int:
        """Import into a temporary catalogue and export, for formats that need the tree."""
        given = {"from": sources.format, "encoding": sources.encoding, "edition": sources.edition}
        reading = [f"--{name}={value}" for name, value in given.items() if value]
        reading += [f"--option={choice}" for choice in options["option"]]
        status = _run_han(folder, "import", *reading, "--", *sources.paths)
        if status not in (DONE, FAULTS):
            return status
        first = next((entry.description for _, entry in sources.entries(ImportReport())), None)
        if first and (first.number is None or not conventions(first.edition).is_han):
            self.say(_MADE_UP)
        output, written = options["output"], folder / "written"
        export = ["export", "--to", options["to"], *(["--staff"] if options["staff"] else [])]
        if output and output.is_dir() and EXPORT_FORMATS[options["to"]].finding_aid:
            return max(status, _run_han(folder, *export, "-o", output))
        status = max(status, _run_han(folder, *export, "-o", written))
        files = sorted(written.iterdir()) if written.is_dir() else list(folder.glob(written.name))
        if len(files) > 1:
            if output is None or output.exists():
                raise CommandError(f"these are {len(files):,} fonds; name a folder with -o")
            try:
                shutil.copytree(written, output)
            except OSError as error:
                raise CommandError(f"cannot make {output}: {error.strerror}") from None
            self.say(f"Wrote {counted(len(files), 'file')} into {output}.")
            return status
        if not files:
            cause = "hidden records need --staff" if status == DONE else "see above"
            raise CommandError(f"nothing could be written; {cause}")
        write_out([files[0].read_bytes()], output)
        return status


def _run_han(folder: Path, name: str, *arguments: str | Path) -> int:
    """Run a command on the temporary catalogue in `folder`, and return its exit status.

    It needs a process of its own, because Django's settings name the user's database.
    """
    package = str(Path(han.__file__).parent.parent)
    start = f"import sys; sys.path[0] = {package!r}; from han.cli import main; main()"
    environment = os.environ | {"HAN_DATA_DIR": str(folder / "data"), "DATABASE_URL": ""}
    command = [sys.executable, "-c", start, name, FOR_CONVERT, *map(str, arguments)]
    done = subprocess.run(command, env=environment, stderr=subprocess.PIPE, check=False)
    sys.stderr.buffer.write(done.stderr)
    return done.returncode
