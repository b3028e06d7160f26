"""`{% load tree %}{% tree_panel record %}`"""

from typing import Any

from django import template

from archival.arranging.outline import extent_below, outline_to
from records.format.levels import ABOVE_FONDS
from records.models import Record
from records.web import viewer_for

register = template.Library()


@register.inclusion_tag("arranging/panel.html", takes_context=True)
def tree_panel(context: template.RequestContext, record: Record) -> dict[str, Any]:
    """The tree down to a record that the viewer may see. Nothing for one that stands alone."""
    viewer = viewer_for(context.request)
    rows = outline_to(viewer, record.number)
    if len(rows) < 2:
        return {}
    # An institution may hold the whole catalogue, which is too much to count for each visit.
    below = None if record.level in ABOVE_FONDS else extent_below(viewer, record.number)
    may_arrange = viewer.is_staff_of(record.institution_id)
    return {"rows": rows, "record": record, "below": below, "may_arrange": may_arrange}
