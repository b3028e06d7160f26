"""`han authorities`: load GND records into the authority file."""

from pathlib import Path
from typing import Any

from django.core.management.base import CommandError, CommandParser

from han.management.base import DONE, FAULTS, HanCommand
from records.access import SYSTEM
from records.authorities.heading_updates import apply_update
from records.authorities.loading import GndLoader
from records.cataloguing.progress import ProgressListener
from records.files.reading import UnreadableFile


class Command(HanCommand):
    """Loads the files, then updates the records whose authorities the GND has changed."""

    help = "Load persons, bodies, meetings, places and subjects from GND records in MARC 21."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("files", nargs="+", type=Path, metavar="FILE")

    def run(self, **options: Any) -> int:
        loader = GndLoader()
        unreadable = []
        try:
            for path in options["files"]:
                try:
                    loader.load(path, str(path))
                except UnreadableFile as error:
                    unreadable.append(f"{path}: {error}")
        finally:  # a second run would not see these authorities as renamed
            corrected = apply_update(SYSTEM, loader.heading_update, ProgressListener())
        if len(unreadable) == len(options["files"]):
            raise CommandError(" ".join(unreadable))
        for line in (*unreadable, *loader.problems, loader.summary):
            self.say(line)
        if corrected:
            self.say(f"Records with a changed heading: {corrected.revisions.count():,}.")
        return FAULTS if unreadable or loader.problems else DONE
