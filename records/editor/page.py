"""One opening of the editor: which record, from which version, and what has been typed."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import cast
from uuid import UUID, uuid4

from django import forms
from django.core.exceptions import BadRequest
from django.http import HttpRequest

from records.access import Viewer
from records.editor.drawing import View
from records.editor.forms import read_form
from records.editor.worksheet import Place, Worksheet
from records.format.description import EDITIONS, LAST_NUMBER, Description, Edition, Field
from records.models import Record
from records.web import viewer_for


@dataclass(frozen=True)
class Page:
    worksheet: Worksheet
    edition: Edition
    view: View = "form"
    record: Record | None = None
    version: int | None = None
    token: UUID = field(default_factory=uuid4)
    # Blanks that must be filled are not marked as wrong before the first try to save.
    attempted: bool = False

    @cached_property
    def opened(self) -> Description | None:
        """The version that the typing started from."""
        return version_of(self.record, self.version) if self.record and self.version else None

    @cached_property
    def _settled(self) -> tuple[list[Field], list[Place]]:
        return self.worksheet.settled(self.opened)

    @cached_property
    def description(self) -> Description:
        number = self.record.number if self.record else None
        return Description(self._settled[0], number, self.edition)

    @property
    def places(self) -> list[Place]:
        return self._settled[1]

    @property
    def is_unchanged(self) -> bool:
        if self.opened is None or self.worksheet.problems:
            return False
        return list(self.description) == Worksheet.of(self.opened).fields

    def with_fields(self, fields: Iterable[Field]) -> "Page":
        return replace(self, worksheet=Worksheet.of(fields))


def version_of(record: Record, version: int) -> Description:
    if version < record.version:
        later = record.revisions.filter(version__gt=version).exclude(previous="")
        if (revision := later.order_by("version").first()) and revision.before:
            return revision.before
    return record.description


class PageForm(forms.Form):
    """What a page sends along with its fields."""

    token = forms.UUIDField(widget=forms.HiddenInput)
    number = forms.IntegerField(widget=forms.HiddenInput, required=False, max_value=LAST_NUMBER)
    version = forms.IntegerField(
        widget=forms.HiddenInput, required=False, min_value=1, max_value=LAST_NUMBER
    )
    edition = forms.ChoiceField(widget=forms.HiddenInput, choices=[(e, e) for e in EDITIONS])
    attempted = forms.BooleanField(widget=forms.HiddenInput, required=False)

    @classmethod
    def of(cls, page: Page) -> "PageForm":
        initial = {name: getattr(page, name) for name in cls.base_fields if name != "number"}
        return cls(initial={**initial, "number": page.description.number}, auto_id=False)


def own_or_none(viewer: Viewer, number: int | None) -> Record | None:
    if not number:
        return None
    return viewer.own_records().select_related("content").filter(number=number).first()


def read_page(request: HttpRequest) -> Page:
    """Typing for a record that is gone, or no longer the user's, counts as a new record."""
    form = PageForm(request.POST)
    if not form.is_valid():
        raise BadRequest
    sent = form.cleaned_data
    record = own_or_none(viewer_for(request), sent["number"])
    if record and not sent["version"]:
        raise BadRequest
    view: View = "text" if request.POST.get("view") == "text" else "form"
    if ("text" if view == "text" else "order") not in request.POST:
        raise BadRequest
    return Page(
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


def usual_view(request: HttpRequest) -> View:
    """The view that this browser last switched to."""
    return "text" if request.COOKIES.get("editor_view") == "text" else "form"
