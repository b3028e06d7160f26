"""The state of one open editor page, and how it is read from a request."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, cast
from uuid import UUID, uuid4

import msgspec
from django import forms
from django.core.exceptions import BadRequest
from django.http import HttpRequest

from records.access import Viewer
from records.cataloguing.ownership import Owners
from records.cataloguing.versions import version_of
from records.cataloguing.vocabularies import load_vocabularies
from records.cataloguing.writing import Consent
from records.editor.following import follow
from records.editor.form_reading import read_form
from records.editor.models import Draft
from records.editor.rendering import ViewMode
from records.editor.sources import SourceRecord, source_of
from records.editor.term_names import AS_STORED, TermNames
from records.editor.worksheet import CleanedFields, FieldOrigin, Worksheet
from records.format.description import (
    EDITIONS,
    LAST_NUMBER,
    Description,
    Edition,
    Field,
    parse_number,
)
from records.format.sort_dates import followed, following
from records.format.wording import Message
from records.models import Institution, Record
from records.web import ConsentField, viewer_for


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
    source: SourceRecord | None = None
    is_orphan: bool = False  # it was opened to edit its source
    # Those whose hidden text the page may hold. Its user may leave them while it is open.
    institutions: frozenset[int] = frozenset()
    reveal: Consent = False  # the tick beside the list of what would lose protection
    # By tag, what the editor last put into the fields that follow others; see `following`.
    written: Mapping[str, str] = field(default_factory=dict)
    refilled: Sequence[str] = ()  # the tags that have followed since the form was sent
    pinned: str = ""  # the fields whose text the next record starts with; see `next_record`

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

    @cached_property
    def date_note(self) -> Message | None:
        """Return how the saved sort date changes, if it follows a corrected wording."""
        saved = following(self.description, self.opened)
        return followed(self.opened, saved) if self.opened else None

    @property
    def origins(self) -> list[FieldOrigin]:
        """Return, for each field of `description`, the row that it came from."""
        return self._cleaned.origins

    @property
    def is_unchanged(self) -> bool:
        if self.opened is None or self.worksheet.problems:
            return False
        return list(self.description) == Worksheet.of(self.opened).fields

    def is_open_to(self, viewer: Viewer) -> bool:
        return all(map(viewer.is_staff_of, self.institutions))

    def with_fields(self, fields: Iterable[Field]) -> "EditorPage":
        return replace(self, worksheet=Worksheet.of(fields))

    def with_following(self, written: Mapping[str, str]) -> "EditorPage":
        """Return the page with the sort date and the place filled in, where they still follow."""
        worksheet, written, refilled = follow(self.worksheet, self.edition, self.opened, written)
        return replace(self, worksheet=worksheet, written=written, refilled=refilled)


class PageForm(forms.Form):
    """The hidden inputs that carry an `EditorPage`'s state, apart from its rows."""

    token = forms.UUIDField(widget=forms.HiddenInput)
    number = forms.IntegerField(widget=forms.HiddenInput, required=False, max_value=LAST_NUMBER)
    version = forms.IntegerField(
        widget=forms.HiddenInput, required=False, min_value=1, max_value=LAST_NUMBER
    )
    edition = forms.ChoiceField(widget=forms.HiddenInput, choices=[(e, e) for e in EDITIONS])
    attempted = forms.BooleanField(widget=forms.HiddenInput, required=False)
    has_source = forms.BooleanField(widget=forms.HiddenInput, required=False)
    source = forms.IntegerField(
        widget=forms.HiddenInput, required=False, min_value=1, max_value=LAST_NUMBER
    )
    source_version = forms.IntegerField(
        widget=forms.HiddenInput, required=False, min_value=1, max_value=LAST_NUMBER
    )
    institutions = forms.RegexField(
        r"^[0-9]{1,9}( [0-9]{1,9})*$", widget=forms.HiddenInput, required=False
    )
    written = forms.CharField(widget=forms.HiddenInput, required=False)
    pinned = forms.CharField(widget=forms.HiddenInput, required=False)

    def clean_written(self) -> dict[str, str]:
        try:
            return msgspec.json.decode(self.cleaned_data["written"], type=dict[str, str])
        except msgspec.DecodeError:
            return {}

    @classmethod
    def of(cls, page: EditorPage) -> "PageForm":
        initial = {
            name: getattr(page, name) for name in ("token", "version", "edition", "attempted")
        }
        initial |= {"written": msgspec.json.encode(page.written).decode(), "pinned": page.pinned}
        initial["number"] = page.description.number
        initial["institutions"] = " ".join(map(str, sorted(page.institutions)))
        if page.source:
            record, version = page.source
            initial |= {
                "has_source": True,
                "source": record and record.number,
                "source_version": version,
            }
        return cls(initial=initial, auto_id=False)


def institutions_for(viewer: Viewer, record: Record | None) -> frozenset[int]:
    """Return the institutions of a page that starts from this record, or from none."""
    if record and record.institution_id and viewer.is_staff_of(record.institution_id):
        return frozenset([record.institution_id])
    return frozenset() if viewer.is_admin else viewer.institutions


def own_or_none(viewer: Viewer, number: int | None) -> Record | None:
    """Return the record with this system number, if the viewer may edit it."""
    if not number:
        return None
    return viewer.own_records().select_related("content").filter(number=number).first()


def read_page(request: HttpRequest) -> EditorPage:
    """Build the page from a submitted editor form, or raise `BadRequest`.

    Typing for a record that is gone, or no longer the user's, counts as a new record, which has
    that one as its source.
    """
    form = PageForm(request.POST)
    if not form.is_valid():
        raise BadRequest
    viewer, sent = viewer_for(request), form.cleaned_data
    record = own_or_none(viewer, sent["number"])
    if record and not sent["version"]:
        raise BadRequest
    view: ViewMode = "text" if request.POST.get("view") == "text" else "form"
    if ("text" if view == "text" else "order") not in request.POST:
        raise BadRequest
    edition = cast(Edition, record.edition if record else sent["edition"])
    page = EditorPage(
        Worksheet.from_text(request.POST.get("text", ""))
        if view == "text"
        else read_form(request.POST, _term_names(request, edition)),
        edition,
        view,
        record,
        sent["version"] if record else None,
        sent["token"],
        sent["attempted"],
        reveal=ConsentField().clean(request.POST.get("reveal")),
        pinned=sent["pinned"],
    ).with_following(sent["written"])
    if record:
        return replace(page, institutions=institutions_for(viewer, record))
    draft = Draft.objects.filter(token=page.token, user=viewer.user_id).first()
    page = replace(page, institutions=_sent_institutions(viewer, page, sent, draft))
    if not page.is_open_to(viewer):
        # It can only become a draft, which must have its record again when the user returns.
        viewer = replace(viewer, institutions=viewer.institutions | page.institutions)
    source = _sent_source(request, viewer, sent) or (source_in(draft) if draft else None)
    return replace(page, source=source, is_orphan=bool(sent["number"]))


def _term_names(request: HttpRequest, edition: Edition) -> TermNames:
    """Return the names that the form was drawn with. Another tab may have changed the language."""
    language = request.POST.get("terms_in")
    return TermNames(edition, load_vocabularies(), language) if language else AS_STORED


def source_in(draft: Draft) -> SourceRecord | None:
    """Return the source that a draft has if it is saved as a new record."""
    if draft.record:
        return SourceRecord(draft.record, draft.version)
    return SourceRecord(draft.source, draft.source_version) if draft.has_source else None


def _sent_source(request: HttpRequest, viewer: Viewer, sent: dict[str, Any]) -> SourceRecord | None:
    """Return the source that the hidden inputs name, or else the form's address."""
    if sent["number"]:
        return source_of(viewer, sent["number"], sent["version"])
    if sent["has_source"] or sent["source"]:
        return source_of(viewer, sent["source"], sent["source_version"])
    if not (number := parse_number(request.GET.get("copy", ""))):
        return None
    source = source_of(viewer, number, None)
    # A copy of another institution's public record has only its public text, and its own place.
    return source if source.record or not viewer.records().filter(pk=number).exists() else None


def _sent_institutions(
    viewer: Viewer, page: EditorPage, sent: dict[str, Any], draft: Draft | None
) -> frozenset[int]:
    """Return the institutions that the form and its draft remember.

    A browser may still hold a form of an earlier release, which says so only in its 852.
    """
    named = Institution.objects.filter(pk__in=sent["institutions"].split())
    found = {each.pk for each in (*named, *(draft.institutions.all() if draft else ()))}
    if not found and (owner := Owners().named(page.description)):
        found = {owner}
    return frozenset(found) or institutions_for(viewer, None)


def usual_view(request: HttpRequest) -> ViewMode:
    """Return the view, form or text, that this browser last switched to."""
    return "text" if request.COOKIES.get("editor_view") == "text" else "form"
