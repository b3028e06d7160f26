"""`han release`: lift the embargoes that have ended."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from django.core.management.base import CommandError, CommandParser
from django.utils import timezone

from archival.embargoes import releasing
from archival.embargoes.watchlists import WATCHLISTS
from han.management.base import DONE, HanCommand
from han.management.counting import counted
from records.access import SYSTEM
from records.cataloguing.protection_events import ProtectionEvent
from records.cataloguing.protection_notices import protection_rows
from records.models.bulk import chunks


class Command(HanCommand):
    """Lifts the embargoes, and prints a line for each record concerned.

    What becomes public or usable goes to standard error, with the summary.
    """

    help = "Lift the embargoes that have ended."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--on", metavar="YYYY-MM-DD", help="lift what ended before this day; default: today"
        )
        parser.add_argument("--dry-run", action="store_true", help="only say what would be lifted")

    def run(self, **options: Any) -> int:
        try:
            day = date.fromisoformat(options["on"]) if options["on"] else timezone.localdate()
        except ValueError:
            raise CommandError(f"{options['on']!r} is not a day; write it as 2031-01-01") from None
        records = SYSTEM.records()
        if options["dry_run"]:
            liftings = releasing.due(records, day)
            falls = releasing.would_lower(SYSTEM, liftings)
        else:
            liftings, change_set = releasing.release(SYSTEM, records, day)
            falls = releasing.lowered_by(change_set)
        for lifting in liftings:
            parts = [f"{embargo.kind} {embargo.end_text}" for embargo in lifting.ended]
            parts += ["no longer hides itself"] * lifting.unhides
            parts += [f"review 852: {notice}" for notice in lifting.notices]
            print(f"{lifting.record.sys}\t{' '.join('; '.join(parts).split())}")
        self._say_falls(falls, options["dry_run"])
        verb = "Would lift" if options["dry_run"] else "Lifted"
        review = sum(bool(lifting.notices) for lifting in liftings)
        lifted = counted(len(liftings), "record")
        self.say(f"{verb} the embargoes on {lifted}; {review:,} to review.")
        if unreadable := records.filter(WATCHLISTS["unreadable"].condition(day)).count():
            self.say(f"Left {counted(unreadable, 'record')} whose end in 355 $h cannot be read.")
        return DONE

    def _say_falls(self, falls: Sequence[ProtectionEvent], dry_run: bool) -> None:
        """Name the highest record of each part of the tree that becomes public or usable."""
        verb = "Would become" if dry_run else "Became"
        for chunk in chunks(falls):
            for record, event, changes in protection_rows(SYSTEM, chunk):
                name = " ".join(str(record).split())
                below = f" ({event.below:,} below)" if event.below else ""
                self.say(f"{verb} {' and '.join(after for _, after in changes)}: {name}{below}")
        if falls and not any(event.becomes_public for event in falls):
            self.say("No record would become public." if dry_run else "No record became public.")
