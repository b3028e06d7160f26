"""`han verify`: compare what is derived with the records."""

from collections.abc import Iterator
from typing import Any

from django.core.management.base import CommandParser
from rich.console import Console
from rich.progress import Progress

from archival.tree.verification import verify_tree
from han.management.base import DONE, FAULTS, HanCommand
from records.cataloguing.verifying import (
    Difference,
    batches_of_numbers,
    verify_leftovers,
    verify_records,
)
from records.format.description import format_number
from records.models import Record


class Command(HanCommand):
    help = "Compare the tree, the mirrors and the indexes with the records."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--repair", action="store_true", help="derive again whatever differs; no record changes"
        )

    def run(self, **options: Any) -> int:
        repair = options["repair"]
        found = lost = 0
        for difference in _differences(repair):
            print(f"{format_number(difference.number)}\t{difference.what}")
            found += 1
            lost += not difference.repairable
        checked = Record.objects.exclude(state=Record.State.DELETED).count()
        self.say(f"Records checked: {checked:,}. Differences: {found:,}.")
        if found > lost:
            self.say(f"Repaired: {found - lost:,}." if repair else "Run `han verify --repair`.")
        if lost:
            self.say(f"Records that only a backup can bring back: {lost:,}.")
        if pending := Record.objects.filter(state=Record.State.PENDING).count():
            self.say(
                f"Note: records that wait for an import to finish: {pending:,}."
                " If it was interrupted, import the same files again."
            )
        return FAULTS if (lost if repair else found) else DONE


def _differences(repair: bool) -> Iterator[Difference]:
    """The tree comes last, because it is derived from the links and the summaries."""
    console = Console(stderr=True)
    with Progress(
        console=console,
        transient=True,
        disable=not console.is_terminal,
        redirect_stdout=Console().is_terminal,
    ) as progress:
        task = progress.add_task("Verifying", total=Record.objects.count())
        for numbers in batches_of_numbers():
            yield from verify_records(numbers, repair)
            progress.advance(task, len(numbers))
        yield from verify_leftovers(repair)
        yield from verify_tree(repair)
