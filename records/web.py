"""What all pages share: the viewer of a request, and the record in its address."""

from collections.abc import Callable
from functools import wraps
from typing import Any, Concatenate, ParamSpec, TypeVar

from django import forms
from django.conf import settings
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import register_converter
from django.utils.functional import SimpleLazyObject
from django.utils.translation import gettext

from records.access import Viewer, viewer_of
from records.format.description import format_number
from records.models import Record
from records.models.staff_work import StaffWork

P = ParamSpec("P")
W = TypeVar("W", bound=StaffWork)
View = Callable[Concatenate[HttpRequest, P], HttpResponseBase]


class SystemNumber:
    """The path converter `<sys:number>`, for system numbers of nine digits."""

    regex = "[0-9]{9}"

    def to_python(self, value: str) -> int:
        return int(value)

    def to_url(self, value: int | str) -> str:
        return format_number(int(value))


register_converter(SystemNumber, "sys")


def site_address(request: HttpRequest) -> str:
    """Return the site's absolute URL, without a final slash."""
    return settings.SITE_URL or request.build_absolute_uri("/").rstrip("/")


def viewer_for(request: HttpRequest) -> Viewer:
    cache = vars(request)
    if "han_viewer" not in cache:
        cache["han_viewer"] = viewer_of(request.user)
    viewer: Viewer = cache["han_viewer"]
    return viewer


def visible_record(request: HttpRequest, number: int) -> Record:
    """Return the record or raise 404. A hidden record answers as one that does not exist."""
    records = viewer_for(request).records().select_related("content", "institution")
    return get_object_or_404(records, number=number)


def own_record(request: HttpRequest, number: int) -> Record:
    record = visible_record(request, number)
    if not viewer_for(request).is_staff_of(record.institution_id):
        raise PermissionDenied
    return record


def changeable_record(request: HttpRequest, number: int) -> Record:
    """Return the record for a page that changes it. A trainee gets only a draft, or is told why."""
    record = own_record(request, number)
    if not viewer_for(request).may_change(record):
        raise PermissionDenied(
            gettext("“%(title)s” is published. As a trainee you can change only drafts.")
            % {"title": record.shown_title}
        )
    return record


def open_work(request: HttpRequest, among: QuerySet[W], pk: int | None) -> W:
    """Return an upload, batch or job, unless it is for an institution that the viewer has left."""
    work = get_object_or_404(among, pk=pk)
    if not work.is_open_to(viewer_for(request)):
        raise PermissionDenied
    return work


def staff_required(view: View[P]) -> View[P]:
    @wraps(view)
    def guarded(request: HttpRequest, /, *args: P.args, **kwargs: P.kwargs) -> HttpResponseBase:
        if not request.user.is_authenticated:
            return redirect_to_login(request.get_full_path())
        if not viewer_for(request).is_staff:
            raise PermissionDenied
        return view(request, *args, **kwargs)

    return guarded


class ConsentField(forms.CharField):
    """The tick beside a list of records whose protection would fall. It cleans to a `Consent`."""

    def __init__(self) -> None:
        super().__init__(required=False, widget=forms.HiddenInput)

    def clean(self, value: Any) -> bool | str:
        """A plain checkbox's "on" is the word for whatever falls. Other text names one list."""
        text: str = super().clean(value)
        return {"": False, "false": False, "0": False, "on": True, "true": True, "1": True}.get(
            text.lower(), text
        )


def page_context(request: HttpRequest) -> dict[str, Any]:
    return {
        "viewer": SimpleLazyObject(lambda: viewer_for(request)),
        "site_name": settings.SITE_NAME,
    }
