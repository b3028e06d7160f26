"""Saving an editor page: once only, and merged with what others have saved in the meantime."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from uuid import uuid4

from django.utils import timezone
from django.utils.translation import gettext

from records.access import Viewer
from records.cataloguing.locking import locked
from records.cataloguing.protection_events import ConsentNeeded, ProtectionEvent
from records.cataloguing.refusals import AlreadyDone, Invalid, Refused
from records.cataloguing.repeats import is_changed_only_from, token_for
from records.cataloguing.versions import version_of
from records.cataloguing.vocabularies import load_vocabularies
from records.cataloguing.writing import Edit, Writing, same_but_for_cat, writing
from records.editor.merging import ConflictChoice, MergeResult, merge
from records.editor.page import EditorPage, own_or_none
from records.editor.protection import least_protection, preview_of
from records.format.description import encode_fields
from records.format.routine import prepare_for_saving
from records.format.status import with_work_status, work_status
from records.models import ChangeSet, Record


@dataclass(frozen=True)
class Saved:
    """The outcome of a successful save. `merged` says that it took in somebody else's changes."""

    number: int
    merged: bool = False
    events: Sequence[ProtectionEvent] = ()


@dataclass(frozen=True)
class NotSaved:
    """The outcome of a refused save. `page` is shown next, and may include others' changes."""

    page: EditorPage
    reason: str


@dataclass(frozen=True)
class Conflicted:
    """The outcome when somebody else, in `version`, changed the same fields in another way."""

    merge_result: MergeResult
    version: int


def save_page(viewer: Viewer, page: EditorPage) -> Saved | NotSaved | Conflicted:
    """Save the page through the write path, and return the outcome."""
    if page.worksheet.problems:
        return NotSaved(page, gettext("Not saved, because some of the typing cannot be read."))
    try:
        with locked():
            current = own_or_none(viewer, page.description.number)
            # One page makes one new record. An existing record it may change again and again.
            sent = encode_fields(page.description.fields)
            token = token_for(page.token, sent, current) if current else page.token
            with writing(viewer, ChangeSet.Kind.EDIT, token=token) as write:
                merged = False
                if current and _replaces_own_save(page, current):
                    page = replace(page, record=current, version=current.version)
                elif current and page.opened and current.version != page.version:
                    merge_result = merge(page.opened, page.description, current.description)
                    if merge_result.conflicts:
                        return Conflicted(merge_result, current.version)
                    page = replace(page, record=current, version=current.version)
                    page, merged = page.with_fields(merge_result.fields()), True
                return Saved(_write(write, page), merged, write.events)
    except AlreadyDone as done:
        return _repeated(viewer, page, done.numbers[0])
    except Invalid:
        return NotSaved(page, gettext("Not saved yet. Please mend the errors first."))
    except Refused as refusal:
        return NotSaved(page, str(refusal))


def _replaces_own_save(page: EditorPage, current: Record) -> bool:
    """Return whether the page was saved before, and all that the record has since is from there.

    A 355 or 909 may be the guard's. To drop it would count as the user's word, so it is merged.
    """
    if page.version is None or page.version >= current.version:
        return False
    stored, typed = current.description, page.description
    return all(stored.all(tag) == typed.all(tag) for tag in ("355", "909")) and (
        is_changed_only_from(page.token, current, page.version)
    )


def _write(write: Writing, page: EditorPage) -> int:
    """Store the page's record, and return its number. A tick counts only for the list it was at."""
    reveal = False
    if page.reveal:
        preview = preview_of(write.viewer, page)
        reveal = preview.is_ticked(page.reveal)
        if preview.offered and not reveal:
            raise ConsentNeeded(preview.offered)
    edit, at_least = Edit(page.description, page.version), {}
    if page.source:
        number = write.next_number()
        edit = Edit(page.description.with_number(number), source_fields=page.source.fields)
        edit.source = page.source.record.number if page.source.record else None
        at_least = least_protection(page, number)
    return write.apply([edit], reveal=reveal, at_least=at_least)[0]


def with_choices(
    page: EditorPage, version: int, choices: Sequence[ConflictChoice]
) -> EditorPage | None:
    """Return the page with its conflicts with `version` resolved; None if a choice is missing."""
    if page.record is None or page.opened is None:
        return None
    merge_result = merge(page.opened, page.description, version_of(page.record, version))
    if len(choices) != len(merge_result.conflicts):
        return None
    return replace(page, version=version).with_fields(merge_result.fields(choices))


def _repeated(viewer: Viewer, page: EditorPage, number: int) -> Saved | NotSaved:
    """Handle a form that was saved before. If that answer was lost, the user may have typed on."""
    record = own_or_none(viewer, number)
    if page.record or record is None:
        return Saved(number)
    first = version_of(record, 1)
    again = prepare_for_saving(
        page.description, load_vocabularies(), previous=first, cataloguer="", now=timezone.now()
    )
    again = with_work_status(again, work_status(first))
    if same_but_for_cat(again, first):
        return Saved(number)
    return NotSaved(
        replace(page, record=record, version=1, token=uuid4(), source=None).with_fields(again),
        gettext(
            "This form was saved before, as record %(number)s. Save once more to add what you"
            " have typed since."
        )
        % {"number": record.sys},
    )
