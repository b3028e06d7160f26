"""Predicts which institution will own an imported record. The write path has the last word."""

from collections.abc import Mapping

from records.access import Viewer
from records.cataloguing.ownership import Owners
from records.format import facts
from records.format.conventions import conventions
from records.format.description import Description, Field
from records.models import Institution, Record


class OwnerLookup:
    """Finds the future owner of incoming records.

    A cataloguer may import only what then belongs to their own institution.
    """

    def __init__(self, viewer: Viewer) -> None:
        self._viewer = viewer
        self._owners = Owners()
        self._known: dict[int, int | None] = {}

    def owner(self, description: Description, in_batch: Mapping[int, Description]) -> int | None:
        """Return the institution that the record names, or else the nearest unit above it."""
        seen = {description.number}
        while not (owner := self._owners.named(description)):
            link = facts.parent_link(description)
            if link is None or link.target is None or link.target in seen:
                return None
            if link.target not in in_batch:
                return self._stored(link.target)
            seen.add(link.target)
            description = in_batch[link.target]
        return owner

    def admit(self, number: int, owner: int | None) -> None:
        """Remember the owner of an accepted record, for the units below it in later batches."""
        self._known[number] = owner

    def _stored(self, number: int) -> int | None:
        if number not in self._known:
            owners = self._viewer.records().filter(number=number).values_list("institution")
            self._known[number] = next((owner for (owner,) in owners), None)
        return self._known[number]


def owner_of(record: Record) -> int | None:
    return record.institution_id or record.named_institution_id


def held_by(description: Description, institution: Institution) -> Description:
    """Return the record with the institution as its archive, unless it names one."""
    codes = conventions(description.edition).shelfmark_codes
    stated = ((codes.country, institution.country), (codes.archive, institution.name))
    active = facts.active_shelfmark(description)
    if active is None:
        return description.with_added(Field("852", "  ", tuple(s for s in stated if s[1])))
    if active.archive:
        return description
    field = active.field
    added = [each for each in stated if each[1] and not field.get(each[0])]
    named = field.with_subfields([*added, *field.subfields])
    return description.with_fields(named if each is field else each for each in description)
