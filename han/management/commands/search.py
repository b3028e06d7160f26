"""`han search`: list the hits of a query."""

from typing import Any

from django.core.management.base import CommandError, CommandParser

from han.management.base import DONE, HanCommand
from records.access import PUBLIC, SYSTEM
from records.format.description import format_number
from records.format.sorting import without_marks
from records.search.advice import Advice, advise
from records.search.ccl import parse_ccl
from records.search.query import FaultyQuery
from records.search.searching import ORDERS, Search


class Command(HanCommand):
    """Prints the system number and the title of each hit."""

    help = "List every hit of a query: system number, tab, title."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("query", nargs="+", metavar="CCL", help="plain words, or Aleph's CCL")
        parser.add_argument("--staff", action="store_true", help="search what is hidden, too")
        parser.add_argument("--sort", choices=list(ORDERS), default="relevance")

    def run(self, **options: Any) -> int:
        viewer = SYSTEM if options["staff"] else PUBLIC
        text = " ".join(options["query"])
        try:
            search = Search(viewer, parse_ccl(text), order=options["sort"])
            hits = search.in_order()
        except FaultyQuery as hint:
            raise CommandError(hint) from None
        found = 0
        for number, title in hits.values_list("number", "title").iterator():
            print(f"{format_number(number)}\t{' '.join(without_marks(title).split())}")
            found += 1
        self.say(f"Hits: {found:,}")
        self._explain(advise(search, text))
        return DONE

    def _explain(self, advice: Advice) -> None:
        for word, forms, more in advice.taken:
            self.say(f"With {word}: {', '.join(forms)}" + f" and {more:,} more" * bool(more))
        if advice.missing:
            self.say(f"No record has: {', '.join(advice.missing)}")
        if advice.corrected:
            self.say(f"Did you mean: {advice.corrected}")
