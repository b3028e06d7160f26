"""What all `han` commands share: a ready database, and the meaning of the exit status."""

import os
import sys
from typing import Any, NoReturn

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.db import DatabaseError

from han import __version__
from han.database import prepare_database
from records.cataloguing.refusals import Refused

DONE, FAULTS, NOT_STARTED = 0, 1, 2


class HanCommand(BaseCommand):
    """The base class of HAN's management commands, which implement `run` and not `handle`.

    It opens the database first, and turns expected errors into one line and an exit status.
    Results go to standard output; progress and summaries go to standard error.
    """

    requires_system_checks: list[str] = []
    needs_database = True
    suppressed_base_arguments = {
        "--version", "--verbosity", "--settings", "--pythonpath", "--traceback", "--no-color",
        "--force-color",
    }  # fmt: skip

    def run(self, **options: Any) -> int:
        """Do the work, and return the exit status."""
        raise NotImplementedError

    def create_parser(self, prog_name: str, subcommand: str, **kwargs: Any) -> CommandParser:
        parser = super().create_parser(prog_name, subcommand, allow_abbrev=False, **kwargs)
        parser.print_usage = lambda file=None: None  # type: ignore[method-assign]
        return parser

    def handle(self, *args: Any, **options: Any) -> None:
        if self.needs_database:
            self.open_database()
        try:
            status = self.run(**options)
            sys.stdout.flush()
        except CommandError as error:
            self.stop(str(error))
        except BrokenPipeError:  # as in `han export … | head`
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            status = DONE
        except (Refused, DatabaseError, OSError) as error:
            self.stop(f"stopped: {error}", FAULTS)
        except KeyboardInterrupt:
            self.stop("interrupted", 130)
        if status != DONE:
            sys.exit(status)

    def get_version(self) -> str:
        return __version__

    def open_database(self) -> None:
        """Create or upgrade the database, or exit with one line that says why that failed."""
        try:
            prepare_database()
        except (DatabaseError, OSError) as error:
            self.stop(f"cannot open the database: {error}")
        except KeyboardInterrupt:
            self.stop("interrupted; the next command goes on with the upgrade", 130)

    def say(self, text: str) -> None:
        """Write a line of progress or summary to standard error."""
        self.stderr.write(text, style_func=str)

    def stop(self, reason: str, status: int = NOT_STARTED) -> NoReturn:
        self.say(f"han: {' '.join(reason.split())}")
        sys.exit(status)
