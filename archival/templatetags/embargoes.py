"""Template tags that show embargoes: `{% load embargoes %}{% access_conditions record %}`."""

from typing import Any

from django import template

from archival.embargoes.access_conditions import conditions, embargo_kinds, kind_label
from records.models import Record
from records.web import viewer_for

register = template.Library()
register.simple_tag(embargo_kinds)
register.filter(kind_label)


@register.inclusion_tag("embargoes/conditions.html", takes_context=True)
def access_conditions(context: template.Context, record: Record) -> dict[str, Any]:
    """Render the embargoes that apply to a record's documents, inherited ones included."""
    return {"conditions": conditions(viewer_for(context["request"]), record)}
