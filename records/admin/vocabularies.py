"""The admin pages of vocabularies and their terms.

Nothing caches them, so a change works at once in every process.
"""

import unicodedata
from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import Count, Max, QuerySet
from django.http import HttpRequest, QueryDict
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import get_language, gettext
from django.utils.translation import gettext_lazy as _

from records.admin.base import CatalogueAdmin, TypedModelForm, update_linked_records, usage_summary
from records.authorities.heading_updates import HeadingUpdate
from records.authorities.terms import count_uses, uses_of
from records.editor.templates import rename_term_in_templates
from records.format.description import EDITIONS
from records.format.editions import definition
from records.format.facts import is_hiding
from records.format.protection import is_closing
from records.format.relators import ROLE_VOCABULARIES
from records.format.routine import faulty_codes
from records.format.vocabulary import term_key
from records.models import Term, Vocabulary
from records.search.models import Collection

# The tree is built on the levels, and a role is an indicator: the format says which there are.
_FIXED_VOCABULARIES = ("level", *ROLE_VOCABULARIES.values())
_LOCAL_CODES = "local-code"
_LABELS: Any = (
    _("Name in the interface"),
    {"fields": ["label_de", "label_fr", "label_it", "label_en"]},
)


def _is_fixed(term: Term) -> bool:
    """Return whether the term can be neither renamed nor deleted.

    That holds for the format's own terms, and for hide_this: renaming it would make its records
    public.
    """
    key = term.vocabulary.key
    return (
        key in _FIXED_VOCABULARIES
        or (key == _LOCAL_CODES and is_hiding(term.value))
        or (key == "embargo" and is_closing(term.value))
    )


@admin.register(Vocabulary)
class VocabularyAdmin(CatalogueAdmin[Vocabulary]):
    """Edits a vocabulary's labels, and whether it is enforced or only suggests."""

    list_display = ["__str__", "subfields", "strictness", "its_terms"]
    fieldsets = [(None, {"fields": ["subfields", "closed", "its_terms"]}), _LABELS]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Vocabulary]:
        return super().get_queryset(request).annotate(size=Count("terms")).order_by("key")

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        return [
            "subfields",
            "its_terms",
            *(["closed"] if obj and obj.key in _FIXED_VOCABULARIES else []),
        ]

    # The format's definition names the vocabularies, so one more or less would have no use.
    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    @admin.display(description=_("subfields"))
    def subfields(self, vocabulary: Vocabulary) -> str:
        places = [tag for tag, key in ROLE_VOCABULARIES.items() if key == vocabulary.key] + [
            f"{entry.key} ${code}"
            for edition in EDITIONS
            for entry in definition(edition).fields.values()
            for code, subfield in entry.subfields.items()
            if subfield.vocabulary == vocabulary.key
        ]
        return ", ".join(dict.fromkeys(places))

    @admin.display(description=_("kind"), ordering="closed")
    def strictness(self, vocabulary: Vocabulary) -> str:
        return gettext("enforced") if vocabulary.closed else gettext("suggests")

    @admin.display(description=_("terms"))
    def its_terms(self, vocabulary: Any) -> str:
        return format_html(
            '<a href="{}?vocabulary__id__exact={}">{}</a>',
            reverse("admin:records_term_changelist"),
            vocabulary.pk,
            gettext("Show the terms (%(number)s)") % {"number": vocabulary.size},
        )


class TermForm(TypedModelForm[Term]):
    """Edits a term, and asks whether a rename is to reach the records that use it."""

    correct_records = forms.BooleanField(
        label=_("If the term is renamed, correct its records"),
        help_text=_("Otherwise they keep the old term, and the list keeps it as a retired one."),
        initial=True,
        required=False,
    )

    def clean_value(self) -> str:
        value = " ".join(unicodedata.normalize("NFC", self.cleaned_data["value"]).split())
        if self.instance.pk and self.instance.vocabulary.key == _LOCAL_CODES and is_hiding(value):
            raise forms.ValidationError(gettext("This code would hide the term’s records."))
        return value

    def clean_codes(self) -> str:
        codes: str = self.cleaned_data["codes"]
        if faulty := faulty_codes(codes):
            raise forms.ValidationError(
                gettext(
                    "Saving cannot use %(codes)s. A code reads like 008/20=n. It is for 008/18 to"
                    " 008/34, or for 007, where 007/00 must be among the codes."
                )
                % {"codes": ", ".join(faulty)}
            )
        return codes


@admin.register(Term)
class TermAdmin(CatalogueAdmin[Term]):
    """Edits terms. A rename reaches the record templates and, if wanted, the records."""

    form = TermForm
    list_display = ["value", "name", "vocabulary", "order", "offered", "codes", "record_count"]
    list_editable = ["order"]
    list_filter = ["vocabulary", "retired"]
    list_select_related = ["vocabulary"]
    ordering = ["vocabulary__key", "order", "pk"]
    search_fields = ["value", "label_de", "label_fr", "label_it", "label_en"]

    def get_fieldsets(self, request: HttpRequest, obj: Term | None = None) -> Any:
        renaming = ["correct_records"] if obj and not _is_fixed(obj) else []
        own = ["vocabulary", "value", *renaming, "order", "listed", "retired"]
        equivalents = ["codes", "relator", "content_type", "media_type", "carrier_type", "genre"]
        return [
            (None, {"fields": [*own, "used_by"] if obj else own}),
            _LABELS,
            (_("Codes and equivalents in MARC 21"), {"fields": equivalents}),
        ]

    def get_readonly_fields(self, request: HttpRequest, obj: Term | None = None) -> list[str]:
        return ["vocabulary", "used_by", *(["value"] if _is_fixed(obj) else [])] if obj else []

    def formfield_for_foreignkey(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        extensible = Vocabulary.objects.exclude(key__in=_FIXED_VOCABULARIES)
        return super().formfield_for_foreignkey(db_field, request, queryset=extensible, **kwargs)

    def get_changeform_initial_data(self, request: HttpRequest) -> dict[str, Any]:
        """Put a new term last, in the vocabulary that the list was filtered by."""
        on_view = QueryDict(request.GET.get("_changelist_filters", ""))
        last = Term.objects.aggregate(last=Max("order"))["last"] or 0
        return {"vocabulary": on_view.get("vocabulary__id__exact"), "order": last + 10}

    def get_changelist_instance(self, request: HttpRequest) -> Any:
        listing = super().get_changelist_instance(request)
        counts = count_uses(listing.result_list)
        for term in listing.result_list:
            vars(term)["record_count"] = counts[term.pk]
        return listing

    def get_changelist_form(self, request: HttpRequest, **kwargs: Any) -> Any:
        order = forms.NumberInput({"aria-label": _("order"), "class": "vIntegerField"})
        return super().get_changelist_form(request, widgets={"order": order}, **kwargs)

    @admin.display(description=_("name"))
    def name(self, term: Term) -> str:
        return term.label.text(get_language())

    @admin.display(description=_("in pick lists"), boolean=True)
    def offered(self, term: Term) -> bool:
        return term.listed and not term.retired

    @admin.display(description=_("records"))
    def record_count(self, term: Term) -> int:
        return (
            int(vars(term)["record_count"])
            if "record_count" in vars(term)
            else self.usage_count(term)
        )

    @admin.display(description=_("records"))
    def used_by(self, term: Term) -> str:
        return usage_summary(uses_of(term.vocabulary.key, term.value))

    def usage_count(self, row: Term) -> int:
        return uses_of(row.vocabulary.key, row.value).count()

    def deletion_obstacle(self, request: HttpRequest, row: Term) -> str:
        if _is_fixed(row):
            return gettext("“%(name)s” is part of the format.") % {"name": row}
        reason = super().deletion_obstacle(request, row)
        advice = gettext("Retire it, and it will no longer be offered.")
        return reason and f"{reason} {advice}"

    def save_model(self, request: HttpRequest, obj: Term, form: Any, change: bool) -> None:
        old = Term.objects.get(pk=obj.pk) if change else obj
        obj.save()
        if old.value == obj.value:
            return
        key = obj.vocabulary.key
        rename_term_in_templates(key, old.value, obj.value)
        if form.cleaned_data["correct_records"]:
            note = gettext("Renamed “%(old)s” to “%(new)s”.") % {"old": old, "new": obj}
            update_linked_records(request, HeadingUpdate(note, term=(key, old.value, obj.value)))
            if key == _LOCAL_CODES and not Collection.objects.filter(code=obj.value).exists():
                for collection in Collection.objects.filter(code=old.value):
                    collection.code = obj.value
                    collection.save()
        elif term_key(old.value) != term_key(obj.value) and self.usage_count(old):
            old.pk, old.retired = None, True
            old.save(force_insert=True)
