"""Storing a renumbering, as one change set and in one transaction."""

from collections.abc import Iterator, Sequence
from uuid import UUID

from django.utils.translation import gettext

from archival.arranging.rearrangement import Arranged
from archival.arranging.renumbering.numbering import Pattern, Renumbered
from archival.arranging.renumbering.plan import plan_renumbering
from archival.arranging.renumbering.shelving import with_new_shelfmark
from archival.arranging.subfields import with_numbering
from records.access import Viewer
from records.cataloguing.refusals import Refused
from records.cataloguing.writing import Edit, WriteMode, writing
from records.format import facts
from records.format.description import Description, format_number
from records.hierarchy import hierarchy
from records.models import ChangeSet, Record
from records.models.bulk import chunks, sql_int_list
from records.models.record import stored_description

CHUNK_SIZE = 1000  # records in memory at once


class PreviewOutdated(Refused):
    """The renumbering would no longer do what its preview showed."""

    def __init__(self) -> None:
        super().__init__(
            gettext(
                "These units have changed since the preview, so nothing has been renumbered."
                " Look at the new preview."
            )
        )


def renumber(
    viewer: Viewer,
    number: int,
    pattern: Pattern,
    *,
    previewed: str | None = None,
    token: UUID | None = None,
) -> Arranged:
    """Renumber the units below this one, or raise `Refused` and change nothing.

    `previewed` is the `digest` of a plan. If that no longer holds, `PreviewOutdated` is raised.
    """
    with writing(viewer, ChangeSet.Kind.RENUMBER, token=token) as write:
        plan = plan_renumbering(viewer, number, pattern)
        if previewed is not None and previewed != plan.digest:
            raise PreviewOutdated
        for row in plan.rows:
            if error := plan.errors.get(row.unit.number):
                raise Refused(f"{format_number(row.unit.number)}, {row.shelfmark}: {error}")
        outcome = Arranged([plan.top], events=write.events)
        for rows in chunks(plan.changed, CHUNK_SIZE):
            # This mode stores exactly these fields. The usual one would refuse a former shelfmark
            # for a fault that it has from the old 852, such as a missing location.
            outcome.changed.update(write.apply(list(_edits(rows)), WriteMode.RESTORE))
        if outcome.changed:
            outcome.change_set = write.change_set
            outcome.change_set.note = plan.top.shown_title
            outcome.change_set.save(update_fields=["note"])
        return outcome


def _edits(rows: Sequence[Renumbered]) -> Iterator[Edit]:
    records = Record.objects.filter(number__in=sql_int_list(row.unit.number for row in rows))
    stored = {each[0]: each for each in records.values_list("number", "edition", "content__data")}
    for row in rows:
        basis = description = stored_description(*stored[row.unit.number])
        if row.has_new_shelfmark:
            description = with_new_shelfmark(description, row.shelfmark, _place_above(basis))
        if row.has_new_numbering:
            description = with_numbering(description, row.numbering)
        yield Edit(description, row.unit.version, basis=basis)


def _place_above(description: Description) -> facts.Shelfmark | None:
    """For a unit without an 852, return that of the nearest unit above that names an archive."""
    if facts.active_shelfmark(description):
        return None
    number = description.assigned_number
    for above in reversed(hierarchy().paths([number])[number]):
        place = facts.active_shelfmark(Record.objects.with_data().get(number=above).description)
        if place and place.archive:
            return place
    return None
