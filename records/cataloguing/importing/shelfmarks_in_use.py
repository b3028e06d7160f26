"""Finds the new units of a finding aid or list whose shelfmark a stored record has."""

from collections.abc import Container, Iterator, Sequence

from records.access import Viewer
from records.cataloguing.importing.earlier_units import institution_named
from records.cataloguing.importing.sources import IncomingRecord
from records.format import facts
from records.format.description import format_number
from records.format.findings import Finding
from records.format.sorting import natural_key
from records.format.wording import Message, gettext_noop
from records.models import Shelfmark
from records.models.bulk import chunks

IN_USE = "shelfmark-in-use"
_MESSAGE = gettext_noop(
    "“%(name)s” is new, but record %(number)s has this shelfmark too. Check that it is meant."
)


def shelfmarks_in_use(
    viewer: Viewer,
    units: Sequence[tuple[IncomingRecord, str]],
    parent: int | None,
    leaving: Container[int],
) -> Iterator[tuple[IncomingRecord, Finding]]:
    """Yield a warning for each of the units, which come with what messages call them.

    Those that name no archive belong to that of the stored `parent`. The `leaving` records give up
    their shelfmarks in this import.
    """
    above = viewer.records().filter(number=parent or 0).values_list("institution", flat=True)
    owners = {"": above.first() if parent else None}
    rows = Shelfmark.objects.filter(viewer.sees("record__"), kind=Shelfmark.Kind.ACTIVE)
    rows = rows.order_by("-record")
    for chunk in chunks(units):
        marks = [
            (mark, *each) for each in chunk if (mark := facts.active_shelfmark(each[0].description))
        ]
        found = rows.filter(key__in={natural_key(mark.text) for mark, *_ in marks})
        used = {
            (key, owner): number
            for key, owner, number in found.values_list("key", "record__institution", "record")
            if number not in leaving
        }
        for mark, incoming, name in marks if used else ():
            if mark.archive not in owners:
                owners[mark.archive] = institution_named(mark.archive)
            owner = owners[mark.archive]
            if owner and (number := used.get((natural_key(mark.text), owner))):
                message = Message(_MESSAGE, {"name": name, "number": format_number(number)})
                yield incoming, Finding(IN_USE, "warning", message, "852")
