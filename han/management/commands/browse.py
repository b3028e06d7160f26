"""`han browse`: list the headings of a browse index."""

from typing import Any

from django.core.management.base import CommandParser

from han.management.base import DONE, HanCommand
from records.access import PUBLIC, SYSTEM
from records.search.browsing import all_lines, start_key
from records.search.indexes import BROWSE_INDEXES


class Command(HanCommand):
    """Prints each heading from START on, with its number of records."""

    help = "List the headings of an index: heading, tab, number of records."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("index", type=str.upper, choices=list(BROWSE_INDEXES))
        parser.add_argument("start", nargs="?", default="", metavar="START")
        parser.add_argument("--staff", action="store_true", help="count what is hidden, too")

    def run(self, **options: Any) -> int:
        viewer = SYSTEM if options["staff"] else PUBLIC
        for line in all_lines(viewer, options["index"], start_key(options["start"])):
            print(f"{line.shown_text}\t{line.records}")
        return DONE
