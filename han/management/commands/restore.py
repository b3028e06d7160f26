"""`han restore`: read a backup into an empty catalogue."""

from pathlib import Path
from typing import Any

from django.core.management.base import CommandError, CommandParser

from han.backups import restore
from han.management.base import DONE, HanCommand
from han.management.counting import counted
from records.cataloguing.refusals import Refused
from records.models import Record


class Command(HanCommand):
    help = "Read a backup into an empty catalogue, on SQLite or PostgreSQL."
    needs_database = False  # the backup says which tables it needs

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")

    def run(self, **options: Any) -> int:
        try:
            restore(options["file"])
        except Refused as refusal:
            raise CommandError(refusal) from None
        records = counted(Record.objects.live().count(), "record")
        self.say(f"Restored {records}, history included.")
        return DONE
