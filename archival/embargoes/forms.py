"""The form for setting or changing an embargo."""

from collections.abc import Iterator
from typing import Any, NamedTuple
from uuid import uuid4

from django import forms
from django.utils import timezone
from django.utils.functional import Promise
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from archival.embargoes.access_conditions import embargo_kinds, kind_label
from archival.embargoes.changing import Choice
from archival.embargoes.periods import EmbargoPeriod, UndatedError, count_period
from records.access import Viewer
from records.format import facts
from records.format.dates import last_day
from records.format.periods import read_years
from records.format.vocabulary import term_key
from records.format.worded_dates import read_last_day
from records.models import Record

_EXPLANATIONS = {
    "schutzfrist": _("Readers can consult the documents on request, if the archive permits it."),
    "sperrfrist": _("Nobody can consult the documents, not even on request."),
    "sachunterlagen": _(
        "On request. Names the reason: the general period for files on business and subjects."
    ),
    "personenbezogene unterlagen": _(
        "On request. Names the reason: the longer period for files about persons."
    ),
}


class KindOption(NamedTuple):
    """A kind of embargo that the form offers, and what it means for readers."""

    value: str
    label: str
    explanation: Promise


def read_end(viewer: Viewer, record: Record, text: str) -> tuple[str, EmbargoPeriod | None]:
    """Return a typed end in sort form, with the period if it was typed as one."""
    period = None
    if (years := read_years(text)) is not None:
        try:
            period = count_period(viewer, record, years)
        except UndatedError as error:
            raise forms.ValidationError(str(error)) from None
        text = period.end
    elif text and last_day(text) is None:
        text = read_last_day(text) or text
    day = last_day(text)
    if text and day is None:
        raise forms.ValidationError(
            _("Write the date as 2045, 2045.06 or 2045.06.30, or a period as “30 years”.")
        )
    if day and day < timezone.localdate():
        past = str(_("That day is past."))
        raise forms.ValidationError(f"{period.text} {past}" if period else past)
    return text, period


class EmbargoForm(forms.Form):
    """An embargo's kind and end, and whether it restricts the documents, hides records, or both.

    An end that is typed as a `period` counts only once the user has seen the day that it gives.
    """

    kind = forms.ChoiceField()  # its choices come from the vocabulary
    end = forms.CharField(
        label=_("Last day"),
        required=False,
        max_length=40,
        help_text=_(
            "A year, a month or a day (2045, 2045.06, 2045.06.30), or a period from the unit’s last"
            " date (30 years). Without an end, the embargo is never lifted."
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
        help_text=_(
            "Their own fields then state it too. Earlier copies are replaced, and other embargoes"
            " there stay."
        ),
    )
    hide = forms.BooleanField(
        label=_("Hide the records"),
        required=False,
        help_text=_("This unit and all below it leave every public page, search and export."),
    )
    change = forms.CharField(required=False, widget=forms.HiddenInput)
    token = forms.UUIDField(widget=forms.HiddenInput, initial=uuid4)

    def __init__(self, *args: Any, viewer: Viewer, record: Record, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._viewer, self._record = viewer, record
        self.period: EmbargoPeriod | None = None
        self.kinds = list(self._kinds())
        self.fields["kind"] = forms.ChoiceField(
            label=_("Kind"),
            choices=[(kind.value, kind.label) for kind in self.kinds],
            initial=self.kinds[0].value if self.kinds else None,
        )

    @property
    def chosen_kind(self) -> str:
        """The value of the kind to show as chosen, however the record spells it."""
        key = term_key(self["kind"].value() or "")
        return next((kind.value for kind in self.kinds if term_key(kind.value) == key), "")

    @property
    def choice(self) -> Choice:
        return Choice(*(self.cleaned_data[name] for name in Choice._fields))

    @property
    def has_unseen_end(self) -> bool:
        """Whether the end was counted, and the page that was sent did not show that day."""
        return self.period is not None and self.data.get("counted") != self.period.end

    def clean_end(self) -> str:
        end, self.period = read_end(self._viewer, self._record, self.cleaned_data["end"])
        return end

    def clean(self) -> None:
        if not (self.cleaned_data.get("restrict") or self.cleaned_data.get("hide")):
            raise forms.ValidationError(_("Choose to restrict the documents, to hide, or both."))

    def _kinds(self) -> Iterator[KindOption]:
        """Yield the vocabulary's kinds, and any others that the record has already."""
        kinds = embargo_kinds()
        offered = kinds.offered if kinds else []
        labels = {term.value: term.label.text(get_language()) for term in offered}
        for embargo in facts.embargoes(self._record.description):
            if embargo.kind and term_key(embargo.kind) not in map(term_key, labels):
                labels[embargo.kind] = kind_label(embargo, kinds)
        for value, label in labels.items():
            explanation = _EXPLANATIONS.get(term_key(value), _EXPLANATIONS["schutzfrist"])
            yield KindOption(value, label, explanation)
