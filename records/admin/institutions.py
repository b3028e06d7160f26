"""The admin pages of institutions."""

import re
import unicodedata
from collections.abc import Sequence
from typing import Any

from django import forms
from django.contrib import admin, messages
from django.contrib.auth.models import User
from django.db.models import Count, OuterRef, Q, QuerySet, Subquery
from django.http import HttpRequest
from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext_lazy as _

from records.admin.base import MergeableAdmin, TypedModelForm
from records.admin.users import refuse_two_roles
from records.cataloguing.institutions import merge_institutions, reassign
from records.models import Institution, InstitutionName, Record
from records.models.institution import name_key

_ISIL = re.compile(r"[A-Za-z]{1,4}-[A-Za-z0-9:/-]{1,11}")  # ISO 15511


class InstitutionForm(TypedModelForm[Institution]):
    """Edits an institution with its names in 852, which decide what records it owns."""

    names_in_852 = forms.CharField(
        label=_("Names in 852"),
        required=False,
        widget=forms.Textarea({"class": "vLargeTextField", "rows": 3}),
        help_text=_(
            "One a line. Records with one of these names belong to this institution, and new"
            " records get the first. If you enter none, the name above is taken."
        ),
    )
    url = forms.URLField(
        label=_("Website"),
        required=False,
        max_length=200,
        assume_scheme="https",
        widget=forms.URLInput({"class": "vLargeTextField"}),
    )

    class Meta:
        widgets = {
            "name": forms.TextInput({"class": "vLargeTextField"}),
            "address": forms.Textarea({"class": "vLargeTextField", "rows": 3}),
            "cataloguers": forms.CheckboxSelectMultiple,
            "trainees": forms.CheckboxSelectMultiple,
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance.pk:
            self.initial["names_in_852"] = "\n".join(map(str, self.instance.names.all()))

    def clean_names_in_852(self) -> dict[str, str]:
        """Return the names by `name_key`. No other institution may have one."""
        text = self.cleaned_data["names_in_852"] or self.cleaned_data.get("name", "")
        lines = unicodedata.normalize("NFC", text).splitlines()
        names = {name_key(line): line.strip() for line in lines if line.strip()}
        taken = InstitutionName.objects.filter(key__in=names).exclude(institution=self.instance.pk)
        if other := taken.first():
            raise forms.ValidationError(
                gettext("“%(name)s” is a name of “%(other)s”. If they are the same, merge the two.")
                % {"name": other, "other": other.institution}
            )
        return names

    def clean_trainees(self) -> QuerySet[User]:
        trainees: QuerySet[User] = self.cleaned_data["trainees"]
        refuse_two_roles(self.cleaned_data.get("cataloguers", ()), trainees)
        return trainees

    def clean_isil(self) -> str:
        isil: str = self.cleaned_data["isil"]
        if isil and not _ISIL.fullmatch(isil):
            raise forms.ValidationError(gettext("An ISIL reads like CH-000004-7."))
        return isil

    def clean_country(self) -> str:
        country: str = self.cleaned_data["country"].upper()
        if not re.fullmatch("[A-Z]{2}", country):
            raise forms.ValidationError(gettext("A country code has two letters, such as CH."))
        return country


@admin.register(Institution)
class InstitutionAdmin(MergeableAdmin[Institution]):
    """Edits and merges institutions, and reassigns records when names in 852 change."""

    form = InstitutionForm
    list_display = ["name", "its_names", "isil", "releases_daily", "record_count"]
    search_fields = ["name", "names__name", "isil"]
    fieldsets = [
        (None, {"fields": ["name", "names_in_852", "isil", "country"]}),
        (_("Contact"), {"fields": ["address", "email", "url"]}),
        (_("Cataloguing"), {"fields": ["default_location", "starts_drafts", "releases_daily"]}),
        (_("Rights"), {"fields": ["cataloguers", "trainees"]}),
    ]
    merge_help = _(
        "It takes over the names, records, cataloguers and templates of the others. Cataloguers of"
        " each will then see the hidden matter of all. The journal cannot undo this."
    )

    def get_queryset(self, request: HttpRequest) -> QuerySet[Institution]:
        own = Record.objects.live().filter(institution=OuterRef("pk")).values("institution")
        size = Subquery(own.annotate(n=Count("*")).values("n"))
        return super().get_queryset(request).annotate(size=size).prefetch_related("names")

    @admin.display(description=_("names in 852"))
    def its_names(self, institution: Institution) -> str:
        return "; ".join(map(str, institution.names.all()))

    @admin.display(description=_("records"))
    def record_count(self, institution: Any) -> int:
        return institution.size or 0

    def usage_count(self, row: Institution) -> int:
        return Record.objects.filter(Q(institution=row) | Q(named_institution=row)).count()

    def merge_details(self, row: Institution) -> str:
        return row.isil

    def merge(
        self, request: HttpRequest, kept: Institution, others: Sequence[Institution], note: str
    ) -> None:
        merge_institutions(kept, others)

    def save_model(self, request: HttpRequest, obj: Institution, form: Any, change: bool) -> None:
        obj.save()
        names = form.cleaned_data["names_in_852"]
        stored = InstitutionName.objects.filter(institution=obj)
        old_keys = set(stored.values_list("key", flat=True))
        stored.delete()
        for name in names.values():
            InstitutionName.objects.create(institution=obj, name=name)
        if (keys := old_keys ^ set(names)) and (count := reassign(keys)):
            text = ngettext(
                "%(number)s record has changed hands, with the units below it.",
                "%(number)s records have changed hands, with the units below them.",
                count,
            )
            messages.warning(request, text % {"number": count})
