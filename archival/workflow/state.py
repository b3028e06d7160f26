"""Where a unit and those below it stand in the review, for its own page and for the editor."""

from typing import NamedTuple

from django.db.models import Count, Q

from archival.models import Remark
from archival.workflow.operations import unpublished_within
from archival.workflow.queues import open_remarks, remarks_of
from records.access import Viewer
from records.cataloguing.drafting import DraftRule
from records.cataloguing.ownership import Owners
from records.cataloguing.relatives import Relatives
from records.format import facts
from records.format.description import Description
from records.format.status import DRAFT, REVIEW
from records.hierarchy import hierarchy
from records.models import Record

_REMARKS_SHOWN = 5


class WorkState(NamedTuple):
    """The unpublished units of a subtree, its top included, and the remarks that bear on it."""

    drafts: int
    in_review: int
    remarks: list[Remark]  # open ones, on the unit itself or on one above or below it
    answered: Remark | None  # the last one on a unit that has been handed in again

    @property
    def unpublished(self) -> int:
        return self.drafts + self.in_review


def work_state(viewer: Viewer, record: Record) -> WorkState:
    """Return the state of one of the viewer's units. If all is published, that takes one query."""
    number = record.number
    units = unpublished_within(viewer, number)
    counts = dict(units.values_list("work_status").annotate(Count("number")).order_by())
    if not counts:
        return WorkState(0, 0, [], None)
    above = hierarchy().paths([number])[number] if record.work_status == DRAFT else []
    remarks = open_remarks(viewer).filter(Q(record__in=above) | Q(record__in=units))
    own_first = sorted(remarks, key=lambda remark: remark.record_id != number)
    own = remarks_of(viewer).filter(record=number)
    answered = own.first() if record.work_status == REVIEW else None
    return WorkState(
        counts.get(DRAFT, 0), counts.get(REVIEW, 0), own_first[:_REMARKS_SHOWN], answered
    )


def starts_as_draft(viewer: Viewer, description: Description) -> bool:
    """Return whether a new record with these fields would be saved as a draft."""
    parent = viewer.records().filter(number=facts.parent_number(description) or 0).first()
    owner = Owners().named(description) or (parent.institution_id if parent else None)
    if parent is None:  # a link to another institution's hidden record must tell nothing
        description = description.with_fields(f for f in description if f.tag not in ("490", "773"))
    return DraftRule(viewer, Relatives(viewer)).applies(description, owner)
