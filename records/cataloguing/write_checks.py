"""The checks by which the write path refuses edits: owners, deletions, new errors and depth."""

from collections.abc import Mapping, Sequence

from django.utils.translation import gettext

from records.access import Viewer
from records.cataloguing.depths import TreeDepths, depth_finding
from records.cataloguing.drafting import OwnerOf
from records.cataloguing.refusals import Forbidden, HasChildren, Invalid
from records.cataloguing.relatives import Relatives
from records.cataloguing.review import added_errors, errors
from records.cataloguing.storing import DELETED, LIVE, WriteStep
from records.format import facts
from records.format.description import format_number
from records.format.findings import Finding
from records.format.relations import ancestors, relative_of
from records.format.validation import validate
from records.format.vocabulary import Vocabularies
from records.models import Link
from records.models.bulk import chunks


def check_owners(
    viewer: Viewer, steps: Sequence[WriteStep], relatives: Relatives, owner_of: OwnerOf
) -> None:
    """Refuse to change a record of another institution, or to give one away to it."""
    if viewer.is_admin:
        return
    for step in steps:
        stored = step.stored
        if stored and not viewer.is_staff_of(
            stored.institution_id
            or stored.named_institution_id
            or relatives.importing_owner(step.number)
        ):
            raise Forbidden(
                gettext("Record %(number)s belongs to another institution.")
                % {"number": format_number(step.number)}
            )
        relative = relatives.pending[step.number]
        if relative and not viewer.is_staff_of(owner_of(step)):
            raise Forbidden(
                gettext(
                    "“%(title)s” would not belong to your institution. Enter your archive’s"
                    " name in 852, or ask an administrator to add the name."
                )
                % {"title": relative.title}
            )


def check_deletions(steps: Sequence[WriteStep]) -> None:
    """Refuse to delete a record that would still have a child."""
    written = {step.number: step for step in steps}
    deleted = {step.number for step in steps if step.state == DELETED}
    if not deleted:
        return
    for chunk in chunks(deleted):
        children = Link.objects.filter(target__in=chunk, position=0, record__state=LIVE)
        for child, parent in children.values_list("record", "target"):
            if parent and child not in written:
                raise HasChildren(parent)
    for step in steps:
        parent = facts.parent_number(step.description)
        if step.state != DELETED and parent and parent in deleted:
            raise HasChildren(parent)


def refuse_new_errors(
    steps: Sequence[WriteStep], relatives: Relatives, vocabularies: Vocabularies
) -> None:
    """Validate each step, and refuse the errors that its record did not have before."""
    refused: dict[int, list[Finding]] = {}
    for index, step in enumerate(steps):
        relative = relatives.pending[step.number]
        if relative is None:
            continue
        findings = step.findings = validate(step.description, vocabularies)
        step.validated = step.description
        added = errors([*findings, *relatives.findings_after_write(relative)])
        old = relatives.stored(step.number)
        if added and step.stored and old:
            previous = step.stored.description
            known = [*validate(previous, vocabularies), *relatives.findings_as_stored(old)]
            added = added_errors(step.description, added, previous, known)
        if old and old.level != relative.level:
            added += relatives.findings_below(relative)
        if added:
            refused[index] = added
    if refused:
        first = steps[next(iter(refused))]
        raise Invalid(refused, first.number if first.stored else None)


def refuse_too_deep(steps: Sequence[WriteStep]) -> None:
    """Refuse a move that takes the units below too deep. Validation sees only those above."""
    moves = {
        step.number: parent
        for step in steps
        if step.stored and step.state != DELETED
        if (parent := facts.parent_number(step.description))
        != (facts.parent_number(step.stored.description) if step.was_live else None)
    }
    if moves and (refused := TreeDepths().refused(moves)):
        errors = {
            at: [depth_finding(step.description)]
            for at, step in enumerate(steps)
            if step.number in refused
        }
        raise Invalid(errors, steps[min(errors)].number)


def owner_after_write(
    relatives: Relatives, named: Mapping[int, int | None], step: WriteStep
) -> int | None:
    relative = relatives.pending.get(step.number) or relative_of(step.description)
    line = [relative, *ancestors(relative, relatives.after_write)]
    return relatives.owner_after_write(line, named)
