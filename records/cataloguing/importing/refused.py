"""Protects the imported records below a parent that the import refused or could not read.

That parent may have hidden or restricted them, so they must not arrive without its protection.
"""

from collections.abc import Container, Iterable, Mapping

from records.cataloguing.guard import UNTIL_PARENT_ARRIVES
from records.cataloguing.importing.origins import ImportIdentity, name_in
from records.format.description import Description
from records.format.protection import OPEN, Protection, Protections, Unit, unit_of
from records.format.relations import Relative
from records.protection import StoredUnits


class RefusedRecords:
    """Collects an import's refused records. `floors` gives the protection owed to those below."""

    def __init__(self) -> None:
        self._units: dict[int, Unit] = {}
        self._names: set[str] = set()

    def add(self, description: Description, identity: ImportIdentity | None) -> None:
        """Note a refused record. It has a number only if that is its own or a stored record's."""
        if description.number is not None:
            self._units[description.number] = unit_of(description)
        self._names.update(identity.names if identity else ())

    def add_names(self, names: Iterable[str]) -> None:
        """Note the names of parents to which a link could not be followed."""
        self._names.update(names)

    def floors(
        self, accepted: Mapping[int, Relative | None], placed: Container[int], any_lost: bool
    ) -> dict[int, Protection]:
        """Return the protection that the files give to accepted records through those left out.

        `placed` are the records that are new, or go to a new parent. `any_lost` says that a part of
        a file could not be read, which may have held any parent that is missing.
        """
        if not (self._units or self._names or any_lost):
            return {}
        tops = {
            number: relative
            for number, relative in accepted.items()
            if relative and (relative.parent not in accepted or number in self._units)
        }
        stored = StoredUnits()
        stored.load(relative.parent for relative in tops.values())

        def as_imported(number: int) -> Unit | None:
            return relative.unit if (relative := accepted.get(number)) else stored(number)

        def as_in_the_files(number: int) -> Unit | None:
            unit, imported = self._units.get(number), as_imported(number)
            if unit and imported and unit.parent is None:  # its link was never resolved
                return unit._replace(parent=imported.parent)
            return unit or imported

        actual, intended = Protections(as_imported), Protections(as_in_the_files)
        # A wait for a parent ends by itself, and so cannot stand in for what the files give.
        lasting = Protections(as_imported, definite=True)
        meant_to_last = Protections(as_in_the_files, definite=True)
        floors = {}
        for number, relative in tops.items():
            link = relative.links[0] if relative.links else None
            if link and (link.target is None or as_imported(link.target) is None):
                was_refused = link.target in self._units or name_in(link.typed) in self._names
                if number in placed and (was_refused or any_lost):
                    floors[number] = UNTIL_PARENT_ARRIVES
                    continue
            floor = intended.of(number).beyond(actual.of(number))
            floor = floor.latest(meant_to_last.of(number).beyond(lasting.of(number)))
            if floor != OPEN:
                floors[number] = floor
        return floors
