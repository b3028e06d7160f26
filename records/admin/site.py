"""The admin site, with its menu and its rule of access."""

from typing import Any

from django.contrib import admin
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

# The pages, in the order of the menu, by the name of their model.
_PURPOSES = {
    "Vocabulary": _("The lists behind CTRL+F8, and whether each is enforced or only suggests."),
    "Term": _("The terms of all lists: their names in four languages, order, codes and uses."),
    "RecordTemplate": _("The fields with which new records start."),
    "Authority": _("Persons, bodies, meetings, places and subjects, with their variant names."),
    "Institution": _("Who owns the records: names in 852, ISIL, address and defaults."),
    "Collection": _("The codes in 909 $f by which the public may filter and harvest."),
    "User": _("Cataloguers, trainees and administrators."),
}


class HanAdminSite(admin.AdminSite):
    """An admin site for superusers alone, with one flat menu instead of a list of apps.

    Signing in and changing a password happen on the site's ordinary pages.
    """

    site_header = site_title = index_title = _("Administration")
    enable_nav_sidebar = False

    def each_context(self, request: HttpRequest) -> dict[str, Any]:
        context = super().each_context(request)
        models = {m["object_name"]: m for app in context["available_apps"] for m in app["models"]}
        names = [name for name in {**_PURPOSES, **models} if name in models]
        return context | {"pages": [(models[name], _PURPOSES.get(name, "")) for name in names]}

    def app_index(
        self, request: HttpRequest, app_label: str, extra_context: dict[str, Any] | None = None
    ) -> Any:
        return redirect("admin:index")

    def password_change(
        self, request: HttpRequest, extra_context: dict[str, Any] | None = None
    ) -> Any:
        return redirect("password_change")

    def has_permission(self, request: HttpRequest) -> bool:
        return request.user.is_active and request.user.is_superuser

    def login(
        self, request: HttpRequest, extra_context: dict[str, Any] | None = None
    ) -> HttpResponse:
        if not request.user.is_authenticated:
            return redirect_to_login(request.GET.get("next") or reverse("admin:index"))
        if not self.has_permission(request):
            raise PermissionDenied
        return redirect("admin:index")
