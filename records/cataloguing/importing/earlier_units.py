"""Finds the stored units that an earlier import of the same finding aid or list has brought."""

from collections import Counter
from collections.abc import Collection, Sequence
from functools import cached_property
from typing import NamedTuple

from django.db.models import Q
from django.db.models.functions import Coalesce

from records.access import Viewer
from records.cataloguing.importing.former_notes import comparable
from records.cataloguing.importing.unit_facts import (
    FINDING_AID,
    UnitFacts,
    source_of,
    tree_units,
    unit_facts,
)
from records.cataloguing.importing.versions import is_new_version
from records.format import facts
from records.models import InstitutionName, Record
from records.models.institution import name_key
from records.models.record import RecordQuerySet, stored_description

# How many of a file's units are looked up to find its source, and how many sources are compared.
_SAMPLE, _MOST_SOURCES = 150, 4


class StoredUnit(NamedTuple):
    """A stored unit. `is_own` says that it is live, and that the viewer may change it."""

    unit: UnitFacts
    number: int
    origin: str
    owner: int | None
    is_live: bool
    is_own: bool


class EarlierUnits:
    """Looks up the units that earlier imports stored. `archive` is the import's option."""

    def __init__(self, viewer: Viewer, archive: str) -> None:
        self._viewer, self._archive = viewer, archive

    def of_source(self, source: str, suffix: str) -> dict[str, StoredUnit]:
        """Return a source's units by name. `suffix` is what the archive adds to each origin.

        Those that were imported without an archive count too, unless they are another's by now.
        """
        rows = _beginning(source).annotate(owner=Coalesce("institution", "named_institution"))
        rows = rows.order_by("number")
        names = {n: origin.partition("@")[0] for n, origin in rows.values_list("number", "origin")}
        units: dict[str, StoredUnit] = {}
        columns = rows.values_list("number", "origin", "owner", "state", "edition", "content__data")
        for number, origin, owner, state, edition, data in columns.iterator(2000) if names else ():
            name, is_staff = origin.partition("@")[0], self._viewer.is_staff_of(owner)
            is_unnamed = origin == name and is_staff and owner in (None, self._named_institution)
            if origin == name + suffix or (is_unnamed and name not in units):
                description = stored_description(number, edition, data)
                parent = facts.parent_number(description)
                unit = unit_facts(name, names.get(parent or 0, parent), description)
                is_live = state == Record.State.LIVE
                units[name] = StoredUnit(unit, number, origin, owner, is_live, is_live and is_staff)
        return units

    def of_likeliest_source(
        self, units: Sequence[UnitFacts], archive: str, suffix: str
    ) -> dict[str, StoredUnit]:
        """Return the units of the one stored source that these are a new version of, if any.

        A correction of the top unit or the first row gives a source another name. `archive` is the
        name in the units' 852.
        """
        owner, places = institution_named(archive), _places(units)
        if archive and owner is None:
            return {}
        found = []
        for source in self._sources_like(units, owner, places):
            stored = self.of_source(source, suffix)
            own = [each.unit for each in stored.values() if each.is_own]
            # A fonds may have been moved since, but a list belongs where it was put.
            may_move = source.startswith(FINDING_AID) and owner and places == {None}
            if may_move or not places.isdisjoint(_places(own)):
                new, old = map(tree_units, comparable(units, own))
                if is_new_version(new, old, bool(owner) or places != {None}):
                    found.append(stored)
        return found[0] if len(found) == 1 else {}

    def _sources_like(
        self, units: Sequence[UnitFacts], owner: int | None, places: Collection[int | None]
    ) -> list[str]:
        """Return the archive's sources that have the most titles and shelfmarks of these units."""
        top, sample = units[0], units[:: len(units) // _SAMPLE + 1]
        titles = {unit.title for unit in sample if "\0" not in unit.title} - {""}
        shelfmarks = {unit.shelfmark for unit in sample if "\0" not in unit.shelfmark} - {""}
        rows = _beginning(top.name.partition(":")[0] + ":").live().filter(self._viewer.owns())
        if owner or None in places:
            rows = rows.filter(institution=owner)
        rows = rows.filter(
            Q(title__in=titles) | Q(shelfmark__in=shelfmarks) | Q(origin__contains=f"){top.key}-")
        )
        wanted = {*titles, *shelfmarks, top.key}
        shared: set[tuple[str, str]] = set()
        for origin, title, shelfmark in rows.values_list("origin", "title", "shelfmark").iterator():
            texts = wanted & {title, shelfmark, top.key if top.key in origin else ""}
            shared.update((source_of(origin), text) for text in texts)
        weights: Counter[str] = Counter()
        for source, text in sorted(shared):
            weights[source] += 10 if text in (top.title, top.shelfmark, top.key) else 1
        return [source for source, _ in weights.most_common(_MOST_SOURCES) if source]

    @cached_property
    def _named_institution(self) -> int | None:
        return institution_named(self._archive)


def _places(units: Sequence[UnitFacts]) -> set[int | None]:
    """Return the numbers of the records that the top units lie below, or None for the root."""
    return {unit.parent for unit in units if not isinstance(unit.parent, str)}


def _beginning(start: str) -> RecordQuerySet:
    # Hexadecimal digits follow. The range can use the index, which LIKE does not.
    rows = Record.objects.exclude(origin="").filter(origin__range=(start, f"{start}z"))
    return rows.filter(origin__startswith=start)


def institution_named(name: str) -> int | None:
    names = InstitutionName.objects.filter(key=name_key(name))
    return names.values_list("institution", flat=True).first() if name else None
