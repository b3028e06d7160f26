"""Saving a page: once only, and without undoing what others have saved in the meantime."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from uuid import uuid4, uuid5

from django.utils import timezone
from django.utils.translation import gettext

from records.access import Viewer
from records.cataloguing.refusals import AlreadyDone, Invalid, Refused
from records.cataloguing.vocabularies import load_vocabularies
from records.cataloguing.writing import Edit, same_but_for_cat, writing
from records.editor.merging import Choice, Merger, merge
from records.editor.page import Page, own_or_none, version_of
from records.format.description import encode_fields
from records.format.routine import prepare_for_saving
from records.models import ChangeSet


@dataclass(frozen=True)
class Saved:
    number: int
    merged: bool = False
    kept_hidden: bool = False


@dataclass(frozen=True)
class NotSaved:
    """`page` is what to go on with. It may have taken in other people's changes."""

    page: Page
    reason: str


@dataclass(frozen=True)
class Clashed:
    merger: Merger
    version: int


def save_page(viewer: Viewer, page: Page) -> Saved | NotSaved | Clashed:
    if page.worksheet.problems:
        return NotSaved(page, gettext("Not saved, because some of the typing cannot be read."))
    # One page makes one new record. An existing record it may change again, in another way.
    token = uuid5(page.token, encode_fields(page.description.fields)) if page.record else page.token
    merged = False
    try:
        with writing(viewer, ChangeSet.Kind.EDIT, token=token) as write:
            current = own_or_none(viewer, page.description.number)
            if current and page.opened and current.version != page.version:
                merger = merge(page.opened, page.description, current.description)
                if merger.clashes:
                    return Clashed(merger, current.version)
                page = replace(page, record=current, version=current.version)
                page, merged = page.with_fields(merger.fields()), True
            (number,) = write.apply([Edit(page.description, page.version)])
            return Saved(number, merged, bool(write.kept_hidden))
    except AlreadyDone as done:
        return _repeated(viewer, page, done.numbers[0])
    except Invalid:
        return NotSaved(page, gettext("Not saved yet. Please mend the errors first."))
    except Refused as refusal:
        return NotSaved(page, str(refusal))


def with_choices(page: Page, version: int, choices: Sequence[Choice]) -> Page | None:
    """The page after its clashes with `version` are settled; None if a choice is missing."""
    if page.record is None or page.opened is None:
        return None
    merger = merge(page.opened, page.description, version_of(page.record, version))
    if len(choices) != len(merger.clashes):
        return None
    return replace(page, version=version).with_fields(merger.fields(choices))


def _repeated(viewer: Viewer, page: Page, number: int) -> Saved | NotSaved:
    """Where the answer to the first submission was lost, the user may have gone on typing."""
    record = own_or_none(viewer, number)
    if page.record or record is None:
        return Saved(number)
    first = version_of(record, 1)
    again = prepare_for_saving(
        page.description, load_vocabularies(), previous=first, cataloguer="", now=timezone.now()
    )
    if same_but_for_cat(again, first):
        return Saved(number)
    return NotSaved(
        replace(page, record=record, version=1, token=uuid4()).with_fields(again),
        gettext(
            "This form was saved before, as record %(number)s. Save once more to add what you"
            " have typed since."
        )
        % {"number": record.sys},
    )
