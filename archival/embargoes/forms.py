"""The form for imposing an embargo."""

from typing import Any
from uuid import uuid4

from django import forms
from django.utils import timezone
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from records.cataloguing.vocabularies import load_vocabularies
from records.format.dates import last_day
from records.format.worded_dates import read_worded_date


class EmbargoForm(forms.Form):
    """An embargo's kind and end, and whether it restricts the documents, hides records, or both."""

    kind = forms.ChoiceField()  # its choices come from the vocabulary
    end = forms.CharField(
        label=_("Last day"),
        required=False,
        max_length=40,
        help_text=_(
            "A year, a month or a day: 2045, 2045.06 or 2045.06.30. Without one, the embargo is"
            " never lifted."
        ),
    )
    restrict = forms.BooleanField(
        label=_("Restrict the use of the documents"),
        required=False,
        initial=True,
        help_text=_("Readers see the embargo on this unit and on all below it."),
    )
    each = forms.BooleanField(
        label=_("Write the restriction into each record below"),
        required=False,
        help_text=_("So that it also travels with single records, to the union catalogue."),
    )
    hide = forms.BooleanField(
        label=_("Hide the records"),
        required=False,
        help_text=_("This unit and all below it leave every public page, search and export."),
    )
    token = forms.UUIDField(widget=forms.HiddenInput, initial=uuid4)

    def __init__(self, *args: Any, has_units_below: bool) -> None:
        super().__init__(*args)
        if not has_units_below:
            del self.fields["each"]
        terms = load_vocabularies()["embargo"].offered
        self.fields["kind"] = forms.ChoiceField(
            label=_("Kind"),
            widget=forms.RadioSelect,
            choices=[(term.value, term.label.text(get_language())) for term in terms],
            initial=terms[0].value if terms else None,
        )

    def clean_end(self) -> str:
        end: str = self.cleaned_data["end"]
        if end and last_day(end) is None and (worded := read_worded_date(end)):
            end = worded.text
        day = last_day(end)
        if end and day is None:
            raise forms.ValidationError(_("Write the date as 2045, 2045.06 or 2045.06.30."))
        if day and day < timezone.localdate():
            raise forms.ValidationError(_("That day is past."))
        return end

    def clean(self) -> None:
        if not (self.cleaned_data.get("restrict") or self.cleaned_data.get("hide")):
            raise forms.ValidationError(_("Choose to restrict the documents, to hide, or both."))
