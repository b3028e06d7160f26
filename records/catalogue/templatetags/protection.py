"""The list of changes to protection, which every page that can lower it shows in the same way.

{% protection_list falls tick="reveal" %}   what would fall, with the tick that allows it
{% protection_list events title=heading %}  any events, without a tick
"""

from collections.abc import Sequence
from typing import Any

from django import template

from records.cataloguing.protection_events import ProtectionEvent, list_digest
from records.cataloguing.protection_notices import protection_rows
from records.web import viewer_for

register = template.Library()

# The list opens with so many rows, and can be unfolded up to the second number.
_OPEN_ROWS, _MOST_ROWS = 10, 2000


@register.inclusion_tag("site/protection_list.html", takes_context=True)
def protection_list(
    context: template.Context,
    events: Sequence[ProtectionEvent],
    tick: str = "",
    *,
    title: str = "",
    label: str = "",
    value: str = "",
    required: bool = False,
    checked: bool = False,
) -> dict[str, Any]:
    """`tick` names the checkbox. If it is `required`, the form cannot be sent without it."""
    rows = protection_rows(viewer_for(context["request"]), events[:_MOST_ROWS])
    return {
        "events": events,
        "rows": rows[:_OPEN_ROWS],
        "folded": rows[_OPEN_ROWS:],
        "unlisted": len(events) - len(rows),
        "tick": tick,
        "title": title,
        "label": label,
        "value": value or (tick and list_digest(events)),
        "required": required,
        "checked": checked,
    }
