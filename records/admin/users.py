"""The admin pages of users. The roles are administrator, cataloguer and trainee."""

from collections.abc import Iterable
from copy import copy
from typing import Any

from axes.utils import reset as lift_lockout
from django import forms
from django.contrib import admin
from django.contrib.auth import forms as auth_forms
from django.contrib.auth.admin import UserAdmin
from django.contrib.auth.models import Group, User
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from records.admin.base import CatalogueAdmin, TypedModelForm
from records.admin.passwords import SetPasswordForm, password_field
from records.models import Institution

admin.site.unregister([Group, User])

_PERSON = ["first_name", "last_name", "email"]
_ROLES = ["institutions", "trainee_institutions", "is_superuser"]


def refuse_two_roles(as_cataloguer: Iterable[object], as_trainee: Iterable[object]) -> None:
    """Raise `ValidationError` if a user, or an institution, is ticked in both lists."""
    if both := set(as_cataloguer) & set(as_trainee):
        raise forms.ValidationError(
            gettext("Choose either cataloguer or trainee for “%(name)s”.")
            % {"name": min(map(str, both))}
        )


class RightsForm(TypedModelForm[User]):
    """The fields for a user's roles, which replace Django's groups and permissions."""

    institutions = forms.ModelMultipleChoiceField(
        Institution.objects.all(),
        label=_("Cataloguer of"),
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text=_("Cataloguers edit these institutions’ records, and see their hidden matter."),
    )
    trainee_institutions = forms.ModelMultipleChoiceField(
        Institution.objects.all(),
        label=_("Trainee at"),
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text=_("Trainees make and change drafts, and hand them in. They cannot publish."),
    )
    is_superuser = forms.BooleanField(
        label=_("Administrator"),
        required=False,
        help_text=_("Sees and changes all records, and keeps these pages."),
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance.pk:
            self.initial["institutions"] = list(self.instance.institutions.all())
            self.initial["trainee_institutions"] = list(self.instance.trainee_institutions.all())

    def clean_trainee_institutions(self) -> QuerySet[Institution]:
        chosen: QuerySet[Institution] = self.cleaned_data["trainee_institutions"]
        refuse_two_roles(self.cleaned_data.get("institutions", ()), chosen)
        return chosen


class NewUserForm(RightsForm, auth_forms.UserCreationForm):  # type: ignore[type-arg]
    """Adds a user, with a password and roles."""


class UserForm(RightsForm, auth_forms.UserChangeForm):  # type: ignore[type-arg]
    """Edits a user and their roles."""

    password = password_field()


@admin.register(User)
class UsersAdmin(CatalogueAdmin[User], UserAdmin):  # type: ignore[type-arg]
    """Edits users. Administrators cannot delete, deactivate or demote themselves."""

    form, add_form, change_password_form = UserForm, NewUserForm, SetPasswordForm
    list_display = ["username", *_PERSON, "its_institutions", "is_administrator", "is_active"]
    list_filter = ["is_active", "institutions"]
    filter_horizontal = []
    add_form_template = "admin/change_form.html"
    fieldsets = [
        (None, {"fields": ["username", "password", *_PERSON, "last_login"]}),
        (_("Rights"), {"fields": [*_ROLES, "is_active"]}),
    ]
    add_fieldsets = (
        (None, {"fields": ["username", "password1", "password2", *_PERSON]}),
        (_("Rights"), {"fields": _ROLES}),
    )
    readonly_fields = ["last_login"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[User]:
        return (
            super().get_queryset(request).prefetch_related("institutions", "trainee_institutions")
        )

    def get_form(self, request: HttpRequest, obj: Any = None, *args: Any, **kwargs: Any) -> Any:
        form = super().get_form(request, obj, *args, **kwargs)
        if obj == request.user:  # so that there is always an administrator left
            for name in ("is_superuser", "is_active"):
                form.base_fields[name] = copy(form.base_fields[name])
                form.base_fields[name].disabled = True
        return form

    def deletion_obstacle(self, request: HttpRequest, row: User) -> str:
        return gettext("You cannot delete your own account.") if row == request.user else ""

    @admin.display(description=_("Institution"))
    def its_institutions(self, user: User) -> str:
        training = gettext("%(institution)s (trainee)")
        as_trainee = (training % {"institution": each} for each in user.trainee_institutions.all())
        return "; ".join([*map(str, user.institutions.all()), *as_trainee])

    @admin.display(description=_("Administrator"), boolean=True, ordering="is_superuser")
    def is_administrator(self, user: User) -> bool:
        return user.is_superuser

    def save_model(self, request: HttpRequest, obj: User, form: Any, change: bool) -> None:
        obj.is_staff = obj.is_superuser
        obj.save()
        obj.institutions.set(form.cleaned_data["institutions"])
        obj.trainee_institutions.set(form.cleaned_data["trainee_institutions"])

    def log_change(self, request: HttpRequest, obj: User, message: Any) -> Any:
        """Log the change, and lift any lockout of the user.

        Django calls this after a new password too, which is to work at once.
        """
        lift_lockout(username=obj.get_username())
        return super().log_change(request, obj, message)
