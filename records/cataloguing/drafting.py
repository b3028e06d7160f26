"""The write path's rules on drafts: which records start as one, and what a trainee may write."""

from collections.abc import Callable, Collection, Iterable, Sequence

from django.db.models import Q
from django.utils.translation import gettext

from records.access import Viewer
from records.cataloguing.protection_events import EventKind, ProtectionEvent
from records.cataloguing.refusals import Forbidden
from records.cataloguing.relatives import Relatives
from records.cataloguing.storing import DELETED, WriteStep
from records.format.description import Description, format_number
from records.format.relations import ancestors, relative_of
from records.format.status import DRAFT, with_work_status, work_status
from records.hierarchy import hierarchy
from records.models import Institution, Record
from records.models.bulk import chunks, sql_int_list


class NotForTrainees(Forbidden):
    """A trainee would publish a record, or change one that is published."""

    def __init__(self, number: int, *, publishes: bool = False) -> None:
        text = (
            gettext("As a trainee you cannot publish record %(number)s. Hand it in instead.")
            if publishes
            else gettext(
                "This would change record %(number)s, which is published. As a trainee you can"
                " change only drafts. Please ask a cataloguer."
            )
        )
        super().__init__(text % {"number": format_number(number)})


class DraftRule:
    """Says whether a new record that a viewer catalogues starts as a draft.

    It does if its institution has chosen so, if the viewer is a trainee there, if it stands below a
    draft, or if it is the copy of one.
    """

    def __init__(self, viewer: Viewer, relatives: Relatives) -> None:
        choosing = Institution.objects.filter(starts_drafts=True).values_list("pk", flat=True)
        self._institutions, self._relatives = viewer.trainee_of.union(choosing), relatives

    def applies(self, description: Description, owner: int | None) -> bool:
        if owner in self._institutions or work_status(description):
            return True
        above = ancestors(relative_of(description), self._relatives.after_write)
        return any(unit.own.draft for unit in above)


OwnerOf = Callable[[WriteStep], int | None]


def mark_catalogued(
    viewer: Viewer, steps: Iterable[WriteStep], relatives: Relatives, owner_of: OwnerOf
) -> None:
    """Make drafts of the new records to which the `DraftRule` applies."""
    if new := [step for step in steps if step.stored is None]:
        rule = DraftRule(viewer, relatives)
        for step in new:
            if rule.applies(step.description, owner_of(step)):
                step.description = with_work_status(step.description, DRAFT)


def mark_trainees(viewer: Viewer, steps: Iterable[WriteStep], owner_of: OwnerOf) -> None:
    """Make drafts of the records that a trainee adds in any other way, such as by an import."""
    for step in steps if viewer.trainee_of else ():
        is_new = step.stored is None and not work_status(step.description)
        if is_new and owner_of(step) in viewer.trainee_of:
            step.description = with_work_status(step.description, DRAFT)


def check_trainee(
    viewer: Viewer,
    changed: Sequence[WriteStep],
    placed: Collection[int],
    events: Sequence[ProtectionEvent],
    owner_of: OwnerOf,
) -> None:
    """Refuse a write by which a trainee would touch a record that is published, before or after.

    `placed` are the records that enter or leave the tree without a new version.
    """
    if not viewer.trainee_of:
        return
    for step in changed:
        stored = step.stored
        if not ((stored and viewer.is_trainee_for(stored)) or owner_of(step) in viewer.trainee_of):
            continue
        if stored and not work_status(stored.description):
            raise NotForTrainees(step.number)
        if step.state != DELETED and not work_status(step.description):
            raise NotForTrainees(step.number, publishes=True)
    published = Record.objects.filter(work_status="").values_list("number", flat=True)
    if viewer.institutions - viewer.trainee_of:  # and a cataloguer elsewhere
        named = Q(institution=None, named_institution__in=viewer.trainee_of)
        published = published.filter(Q(institution__in=viewer.trainee_of) | named)
    # A record is also changed if the write hides it, or lowers what it has from a draft above it.
    touched = chunks({*placed, *(event.number for event in events)})
    queries = [published.filter(number__in=sql_int_list(chunk)) for chunk in touched]
    falls = (event for event in events if event.kind == EventKind.LOWERED and event.below)
    queries += [published.filter(hierarchy().within(fall.number)) for fall in falls]
    for query in queries:
        if number := query.first():
            raise NotForTrainees(number)
