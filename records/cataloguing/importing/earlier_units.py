"""Finds the stored units that an earlier import of the same finding aid or list has brought.

The readers name a unit `(ead:SOURCE)KEY-1` or `(sheet:SOURCE)KEY-1`, and that name is its origin.
SOURCE follows from the top unit or the first row, so a correction there gives another one.
"""

import re
from collections.abc import Collection, Sequence
from functools import cached_property
from typing import NamedTuple

from django.db.models import QuerySet
from django.db.models.functions import Coalesce

from records.access import Viewer
from records.format.sorting import natural_key
from records.models import InstitutionName, Link, Record, Shelfmark
from records.models.bulk import chunks, sql_int_list
from records.models.institution import name_key

FINDING_AID = "(ead:"
_SOURCE = re.compile(r"\((?:ead|sheet):[0-9a-f]+\)")


class UnitFacts(NamedTuple):
    """The facts by which a stored or incoming unit of a finding aid or list is recognised.

    `parent` is the name of a unit of the same source, a system number, or None.
    """

    name: str
    parent: str | int | None
    shelfmark: str
    title: str
    date: str

    @property
    def is_top(self) -> bool:
        return not isinstance(self.parent, str)

    @property
    def distinct_shelfmark(self) -> str:
        """The shelfmark, unless it may be a running number, which another list has too."""
        return "" if self.shelfmark.isdigit() else self.shelfmark


class StoredUnit(NamedTuple):
    """A stored unit. `is_own` says that it is live, and that the viewer may change it."""

    unit: UnitFacts
    number: int
    origin: str
    owner: int | None
    is_own: bool


def source_of(name: str) -> str:
    """Return the part of a name or origin that stands for its finding aid or list, if any."""
    match = _SOURCE.match(name)
    return match[0] if match else ""


class EarlierUnits:
    """Looks up the units that earlier imports stored. `archive` is the import's option."""

    def __init__(self, viewer: Viewer, archive: str) -> None:
        self._viewer, self._archive = viewer, archive

    def of_source(self, source: str, suffix: str) -> dict[str, StoredUnit]:
        """Return a source's units by name. `suffix` is what the archive adds to each origin.

        Those that were imported without an archive count too, unless they are another's by now.
        """
        rows = _beginning(source).annotate(owner=Coalesce("institution", "named_institution"))
        found = list(
            rows.order_by("number").values_list(
                "number", "origin", "owner", "state", "shelfmark", "title", "date_text"
            )
        )
        names = {number: origin.partition("@")[0] for number, origin, *_ in found}
        parents = _parents(names)
        units: dict[str, StoredUnit] = {}
        for number, origin, owner, state, *texts in found:
            name, parent = names[number], parents.get(number)
            is_staff = self._viewer.is_staff_of(owner)
            is_unnamed = origin == name and is_staff and owner in (None, self._named_institution)
            if origin == name + suffix or (is_unnamed and name not in units):
                unit = UnitFacts(name, names.get(parent or 0, parent), *texts)
                is_own = is_staff and state == Record.State.LIVE
                units[name] = StoredUnit(unit, number, origin, owner, is_own)
        return units

    def of_likeliest_source(
        self, units: Sequence[UnitFacts], archive: str, suffix: str
    ) -> dict[str, StoredUnit]:
        """Return the units of the one stored source that these are a new version of, if any.

        `archive` is the name in their 852.
        """
        kind = units[0].name.partition(":")[0]
        keys = {natural_key(unit.distinct_shelfmark) for unit in units if unit.is_top} - {""}
        rows = Shelfmark.objects.filter(self._viewer.owns("record__"), kind=Shelfmark.Kind.ACTIVE)
        sources = {
            source_of(origin)
            for chunk in chunks(keys)
            for origin in rows.filter(key__in=chunk).values_list("record__origin", flat=True)
            if origin.startswith(kind)
        }
        owner = _institution(archive)
        if archive and owner is None:
            return {}
        candidates = (self.of_source(source, suffix) for source in sources - {""})
        alike = [each for each in candidates if _is_same_source(units, owner, each.values())]
        return alike[0] if len(alike) == 1 else {}

    @cached_property
    def _named_institution(self) -> int | None:
        return _institution(self._archive)


def _is_same_source(
    units: Sequence[UnitFacts], owner: int | None, stored: Collection[StoredUnit]
) -> bool:
    """Return whether most top units have the same shelfmarks, in the same archive and place."""
    earlier = [each for each in stored if each.is_own]
    tops = {(u.distinct_shelfmark, u.parent): u for u in units if u.is_top and u.distinct_shelfmark}
    old_tops = [each for each in earlier if each.unit.is_top and each.unit.distinct_shelfmark]
    shared = [
        (each.unit, top)
        for each in old_tops
        if (top := tops.get((each.unit.shelfmark, each.unit.parent)))
        and (each.owner == owner or (owner is None and top.parent))
    ]
    if 2 * len(shared) <= min(len(tops), len(old_tops)):
        return False
    # Without an archive or a parent, a shelfmark alone says too little.
    if not any(owner or new.parent or new.title == old.title for old, new in shared):
        return False
    # The parts of a large fonds may come as several files, each with the fonds at its top.
    below, old_below = (
        {unit.shelfmark or unit.title for unit in side if not unit.is_top}
        for side in (units, [each.unit for each in earlier])
    )
    return not (below and old_below and below.isdisjoint(old_below))


def _beginning(source: str) -> QuerySet[Record]:
    # Hexadecimal digits follow. The range can use the index, which LIKE does not.
    rows = Record.objects.exclude(origin="").filter(origin__range=(source, f"{source}z"))
    return rows.filter(origin__startswith=source)


def _parents(numbers: Collection[int]) -> dict[int, int | None]:
    links = Link.objects.filter(position=0).order_by().values_list("record", "target")
    return {
        number: parent
        for chunk in chunks(numbers)
        for number, parent in links.filter(record__in=sql_int_list(chunk))
    }


def _institution(name: str) -> int | None:
    names = InstitutionName.objects.filter(key=name_key(name))
    return names.values_list("institution", flat=True).first() if name else None
