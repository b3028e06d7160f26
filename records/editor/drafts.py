"""Typing that is not saved yet."""

from datetime import datetime
from typing import cast

from django.db.models import QuerySet

from records.access import Viewer
from records.editor.drawing import View
from records.editor.models import Draft
from records.editor.page import Page, own_or_none
from records.editor.worksheet import Worksheet, typeable
from records.format import facts
from records.format.description import Edition
from records.format.sorting import without_marks


def drafts_of(viewer: Viewer) -> QuerySet[Draft]:
    return Draft.objects.filter(user=viewer.user_id)


def keep(viewer: Viewer, page: Page, typed_at: datetime | None = None) -> tuple[Draft | None, bool]:
    """The page's draft, if it has anything to keep, and whether that is news.

    `typed_at` comes with typing that a browser hands in late. A newer draft is not overwritten.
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
    news = draft is None or draft.text != text
    typed: dict[str, object] = {
        "edition": page.edition,
        "title": typeable(without_marks(facts.title(page.description))),
        "text": text,
    }
    if page.record:
        typed |= {"record_id": page.record.number, "version": page.version}
    draft, _ = Draft.objects.update_or_create(
        token=page.token, user_id=viewer.user_id, defaults=typed
    )
    return draft, news


def discard(viewer: Viewer, page: Page) -> None:
    drafts_of(viewer).filter(token=page.token).delete()


def resumed(viewer: Viewer, draft: Draft, view: View) -> Page:
    record = own_or_none(viewer, draft.record_id)
    worksheet = Worksheet.from_text(draft.text)
    return Page(
        worksheet,
        cast(Edition, record.edition if record else draft.edition),
        "text" if worksheet.problems else view,
        record,
        draft.version if record else None,
        draft.token,
    )
