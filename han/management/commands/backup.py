"""`han backup`: write a backup of the whole catalogue."""

import os
from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from han.backups import backup
from han.management.base import DONE, HanCommand
from han.management.output import write_out


class Command(HanCommand):
    help = "Copy records, history, users and vocabularies into one file, while the site runs."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")

    def run(self, **options: Any) -> int:
        mask = os.umask(0o077)  # it holds hidden text and password hashes
        try:
            write_out(backup(), options["file"])
        finally:
            os.umask(mask)
        self.say(f"Wrote {options['file']}. It holds all hidden text: keep it safe.")
        return DONE
