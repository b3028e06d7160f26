"""Storing, discarding and resuming what a user has typed but not saved.

Users know this as "unsaved work". Only the code calls it a `Draft`: on the site, a draft is a saved
record that is not published yet.
"""

from dataclasses import replace
from datetime import datetime
from typing import cast

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils.translation import gettext_lazy

from records.access import Viewer
from records.editor.following import in_step
from records.editor.models import Draft
from records.editor.page import EditorPage, institutions_for, own_or_none, source_in
from records.editor.rendering import ViewMode
from records.editor.worksheet import Worksheet, typeable
from records.format import facts
from records.format.description import Edition
from records.format.sorting import without_marks
from records.models.staff_work import open_to

WITHHELD = gettext_lazy(
    "This was typed for an institution to which you no longer belong. It is kept as unsaved work,"
    " and will be there again if you return."
)


def drafts_of(viewer: Viewer) -> QuerySet[Draft]:
    """Return the viewer's drafts, without those for an institution that they have left."""
    return all_drafts_of(viewer).filter(open_to(viewer) | Q(record__in=viewer.own_records()))


def all_drafts_of(viewer: Viewer) -> QuerySet[Draft]:
    return Draft.objects.filter(user=viewer.user_id)


def save_draft(
    viewer: Viewer, page: EditorPage, typed_at: datetime | None = None
) -> tuple[Draft | None, bool]:
    """Store the page as a draft. Return the draft, if there is one, and whether it changed.

    A page without changes needs no draft. `typed_at` comes with typing that a browser sends late,
    as after a lost connection. It does not overwrite a newer draft.
    """
    draft = Draft.objects.filter(token=page.token).first()
    if draft and draft.user_id != viewer.user_id:
        return None, False
    if draft and typed_at and typed_at < draft.changed_at:
        return draft, False
    if page.is_unchanged:
        discard(viewer, page)
        return None, draft is not None
    text = page.worksheet.text
    changed = draft is None or draft.text != text
    columns: dict[str, object] = {
        "edition": page.edition,
        "title": typeable(without_marks(facts.title(page.description))),
        "text": text,
    }
    source, version = page.source or (None, None)
    columns |= {"has_source": bool(page.source), "source": source, "source_version": version}
    if page.record:
        columns |= {"record": page.record, "version": page.version}
    elif page.is_orphan and source and version:  # the record may come back to the user
        columns |= {"record": source, "version": version}
    with transaction.atomic():
        draft, _ = Draft.objects.update_or_create(
            token=page.token, user_id=viewer.user_id, defaults=columns
        )
        draft.institutions.set(page.institutions)
        if not page.institutions:
            draft.remember_rights(viewer)
    return draft, changed


def discard(viewer: Viewer, page: EditorPage) -> None:
    drafts_of(viewer).filter(token=page.token).delete()


def resumed(viewer: Viewer, draft: Draft, view: ViewMode) -> EditorPage:
    """Return the editor page that continues a draft. Unreadable text opens in the text view."""
    record = own_or_none(viewer, draft.record_id)
    worksheet = Worksheet.from_text(draft.text)
    page = EditorPage(
        worksheet,
        cast(Edition, record.edition if record else draft.edition),
        "text" if worksheet.problems else view,
        record,
        draft.version if record else None,
        draft.token,
        source=None if record else source_in(draft),
        institutions=institutions_for(viewer, record)
        if record
        else frozenset(each.pk for each in draft.institutions.all()),
    )
    return replace(page, written=in_step(page.description))
