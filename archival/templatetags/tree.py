"""The template tag for the tree beside a record: `{% load tree %}{% tree_panel record %}`."""

from typing import Any

from django import template

from archival.arranging.outline import (
    TreeRow,
    has_stale_paths,
    outline_to,
    outside_parent,
)
from records.catalogue.units import SubtreeExtent
from records.hierarchy import hierarchy
from records.models import Record
from records.web import viewer_for

register = template.Library()


@register.inclusion_tag("arranging/panel.html", takes_context=True)
def tree_panel(
    context: template.RequestContext,
    record: Record,
    below: SubtreeExtent | None = None,
    in_form: bool = False,
) -> dict[str, Any]:
    """Render the tree down to a record, or nothing if the record stands alone.

    `in_form` leaves out the panel's own form, since forms do not nest.
    """
    viewer = viewer_for(context.request)
    rows = outline_to(viewer, record.number)
    if len(rows) < 2:
        return {}
    panel: dict[str, Any] = {"rows": rows, "record": record, "below": below}
    if viewer.is_staff_of(record.institution_id):
        children = hierarchy().children(viewer.own_records(), record.number)
        panel |= {
            "may_arrange": True,
            "is_outside": any(isinstance(r, TreeRow) and r.is_current and r.outside for r in rows),
            "children_outside": children.filter(outside_parent()).count(),
            "stale_paths": not in_form and has_stale_paths(viewer, record),
        }
    return panel
