"""The state of one open editor page, and how it is read from a request."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import cast
from uuid import UUID, uuid4

from django import forms
from django.core.exceptions import BadRequest
from django.http import HttpRequest

from records.access import Viewer
from records.cataloguing.versions import version_of
from records.editor.forms import read_form
from records.editor.rendering import ViewMode
from records.editor.worksheet import CleanedFields, FieldOrigin, Worksheet
from records.format.description import EDITIONS, LAST_NUMBER, Description, Edition, Field
from records.models import Record
from records.web import viewer_for


@dataclass(frozen=True)
class EditorPage:
    """One open editor: which record, from which version, and what has been typed.

    The server keeps no state between requests, apart from drafts: `read_page` builds this anew from
    each submitted form. `record` and `version` are None for a new record. `token` identifies the
    page, so that it has one draft, and so that a form sent twice is saved once.
    """

    worksheet: Worksheet
    edition: Edition
    view: ViewMode = "form"
    record: Record | None = None
    version: int | None = None
    token: UUID = field(default_factory=uuid4)
    # Blanks that must be filled are not marked as wrong before the first try to save.
    attempted: bool = False

    @cached_property
    def opened(self) -> Description | None:
        """Return the version that the typing started from, or None for a new record."""
        return version_of(self.record, self.version) if self.record and self.version else None

    @cached_property
    def _cleaned(self) -> CleanedFields:
        return self.worksheet.cleaned(self.opened)

    @cached_property
    def description(self) -> Description:
        """Return the record as it would be stored: tidied, and without blanks."""
        number = self.record.number if self.record else None
        return Description(self._cleaned.fields, number, self.edition)

    @property
    def origins(self) -> list[FieldOrigin]:
        """Return, for each field of `description`, the row that it came from."""
        return self._cleaned.origins

    @property
    def is_unchanged(self) -> bool:
        if self.opened is None or self.worksheet.problems:
            return False
        return list(self.description) == Worksheet.of(self.opened).fields

    def with_fields(self, fields: Iterable[Field]) -> "EditorPage":
        return replace(self, worksheet=Worksheet.of(fields))


class PageForm(forms.Form):
    """The hidden inputs that carry an `EditorPage`'s state, apart from its rows."""

    token = forms.UUIDField(widget=forms.HiddenInput)
    number = forms.IntegerField(widget=forms.HiddenInput, required=False, max_value=LAST_NUMBER)
    version = forms.IntegerField(
        widget=forms.HiddenInput, required=False, min_value=1, max_value=LAST_NUMBER
    )
    edition = forms.ChoiceField(widget=forms.HiddenInput, choices=[(e, e) for e in EDITIONS])
    attempted = forms.BooleanField(widget=forms.HiddenInput, required=False)

    @classmethod
    def of(cls, page: EditorPage) -> "PageForm":
        initial = {name: getattr(page, name) for name in cls.base_fields if name != "number"}
        return cls(initial={**initial, "number": page.description.number}, auto_id=False)


def own_or_none(viewer: Viewer, number: int | None) -> Record | None:
    """Return the record with this system number, if the viewer may edit it."""
    if not number:
        return None
    return viewer.own_records().select_related("content").filter(number=number).first()


def read_page(request: HttpRequest) -> EditorPage:
    """Build the page from a submitted editor form, or raise `BadRequest`.

    Typing for a record that is gone, or no longer the user's, counts as a new record.
    """
    form = PageForm(request.POST)
    if not form.is_valid():
        raise BadRequest
    sent = form.cleaned_data
    record = own_or_none(viewer_for(request), sent["number"])
    if record and not sent["version"]:
        raise BadRequest
    view: ViewMode = "text" if request.POST.get("view") == "text" else "form"
    if ("text" if view == "text" else "order") not in request.POST:
        raise BadRequest
    return EditorPage(
        Worksheet.from_text(request.POST.get("text", ""))
        if view == "text"
        else read_form(request.POST),
        cast(Edition, record.edition if record else sent["edition"]),
        view,
        record,
        sent["version"] if record else None,
        sent["token"],
        sent["attempted"],
    )


def usual_view(request: HttpRequest) -> ViewMode:
    """Return the view, form or text, that this browser last switched to."""
    return "text" if request.COOKIES.get("editor_view") == "text" else "form"
