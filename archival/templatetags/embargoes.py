"""Template tags that show embargoes: `{% access_conditions record protections path %}`."""

from collections.abc import Iterable
from typing import Any

from django import template

from archival.embargoes.access_conditions import conditions, embargo_kinds, kind_label
from records.format.protection import Protections
from records.models import Record

register = template.Library()
register.simple_tag(embargo_kinds)
register.filter(kind_label)


@register.inclusion_tag("embargoes/conditions.html")
def access_conditions(
    record: Record, protections: Protections, path: Iterable[Record]
) -> dict[str, Any]:
    """Render what is in force for a record and its documents. `path` is as the viewer sees it."""
    found = conditions(record.number, protections, path)
    # Where its own work status is all that hides a record, the notice of that says so already.
    is_only_draft = record.work_status and len(found.hiding) == 1
    return {"conditions": found, "is_hidden": not (record.is_public or is_only_draft)}
