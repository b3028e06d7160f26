"""Template tags that show a record's place in the review, with the steps that the viewer can take.

{% work_notice record %}       on a record's page
{% editor_work_notice page %}  inside the editor's form
"""

from typing import Any

from django import template

from archival.workflow.state import starts_as_draft, work_state
from records.access import Viewer
from records.editor.page import EditorPage
from records.models import Record
from records.web import viewer_for

register = template.Library()


@register.filter
def may_change(viewer: Viewer, record: Record) -> bool:
    return viewer.may_change(record)


@register.inclusion_tag("workflow/notice.html", takes_context=True)
def work_notice(context: template.Context, record: Record) -> dict[str, Any]:
    return _of_record(viewer_for(context["request"]), record)


@register.inclusion_tag("workflow/editor_notice.html", takes_context=True)
def editor_work_notice(context: template.Context, page: EditorPage) -> dict[str, Any]:
    viewer = viewer_for(context["request"])
    if page.record:
        return _of_record(viewer, page.record) if page.record.work_status else {}
    return {
        "starts_as_draft": starts_as_draft(viewer, page.description),
        "may_publish": viewer.is_reviewer,
    }


def _of_record(viewer: Viewer, record: Record) -> dict[str, Any]:
    if not viewer.is_staff_of(record.institution_id):
        return {}
    return {
        "record": record,
        "state": work_state(viewer, record),
        "may_publish": viewer.may_publish(record),
        "is_locked": not viewer.may_change(record),
    }
