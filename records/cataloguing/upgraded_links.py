"""Keeps the protection of records that get another parent when an upgrade reads their links anew.

Only MARC 21 records can, as HAN's own rule for the parent never changes.
"""

from functools import cache

from records.access import SYSTEM
from records.cataloguing.writing import WriteMode, writing
from records.format.conventions import MARC21
from records.format.protection import OPEN, Protections, Unit
from records.models import ChangeSet, Link, Record
from records.protection import StoredUnits


def keep_protection() -> None:
    """Enter what they would lose into their fields. Call this before `Link` is derived again."""
    links = Link.objects.filter(position=0, target__isnull=False, record__edition=MARC21)
    parents = dict(links.filter(record__state=Record.State.LIVE).values_list("record", "target"))
    stored = StoredUnits()
    stored.load([*parents, *parents.values()])

    @cache
    def as_placed(number: int) -> Unit | None:
        unit = stored(number)
        return unit._replace(parent=parents[number]) if unit and number in parents else unit

    before, after = Protections(as_placed), Protections(stored)
    lost = {n: before.of(n) for n in parents if before.of(n).beyond(after.of(n)) != OPEN}
    if lost:
        with writing(SYSTEM, ChangeSet.Kind.EDIT, "Upgrade") as write:
            write.apply([], WriteMode.RESTORE, at_least=lost)
