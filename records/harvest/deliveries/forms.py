"""The form with which staff order a delivery."""

from datetime import datetime, time
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from records.access import PUBLIC, Viewer
from records.editor.unit_picker import UnitInput, typed_unit
from records.exports import EXPORT_FORMATS, Export
from records.exports.marc import MARC_WRITERS
from records.harvest.deliveries.changes import changes_since
from records.models import Institution, Record
from records.models.record import RecordQuerySet
from records.search.ccl import parse_ccl
from records.search.filters import number_filter
from records.search.query import FaultyQuery
from records.search.searching import Search

SCOPES = {
    "changes": _("All that changed since a day, with the deletions"),
    "all": _("All records"),
    "subtree": _("A unit and all below it"),
    "record": _("One record"),
    "search": _("The hits of a search"),
}
# The form field that each scope needs.
REQUIRED_FIELD = {"changes": "since", "subtree": "number", "record": "number", "search": "query"}


class DeliveryForm(forms.Form):
    """Chooses a delivery's records and format, and whether it includes what is hidden.

    Its data become the job's parameters, and the job validates them again when it runs.
    """

    scope = forms.ChoiceField(label=_("Records"), choices=SCOPES, widget=forms.RadioSelect)
    since = forms.DateField(
        label=_("Changed since"),
        required=False,
        widget=forms.DateInput({"type": "date"}, "%Y-%m-%d"),
        help_text=_("This day included. To the public, a record that was hidden is a deletion."),
    )
    number = forms.CharField(label=_("Unit"), required=False, max_length=200, widget=UnitInput)
    query = forms.CharField(
        label=_("Query"), required=False, help_text=_("For example WAU=bernoulli AND WYR=1727.")
    )
    institution = forms.ModelChoiceField(
        Institution.objects.none(),
        label=_("Institution"),
        required=False,
        empty_label=_("All institutions"),
    )
    format = forms.ChoiceField(
        label=_("Format"), choices=lambda: [(n, EXPORT_FORMATS[n].label) for n in MARC_WRITERS]
    )
    staff = forms.BooleanField(
        label=_("Include hidden records and hidden text"),
        required=False,
        help_text=_("Such a file is for your own use, and not for a public catalogue."),
    )

    def __init__(self, viewer: Viewer, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.viewer = viewer
        owners = viewer.records().values("institution")
        offered = Institution.objects.filter(pk__in=owners) | Institution.objects.filter(
            pk__in=viewer.institutions
        )
        self.fields["institution"].queryset = offered  # type: ignore[attr-defined]

    def clean_number(self) -> str:
        return typed_unit(self.viewer, self.cleaned_data["number"])

    def clean(self) -> None:
        needed = REQUIRED_FIELD.get(self.cleaned_data.get("scope", ""))
        for name in set(REQUIRED_FIELD.values()) - {needed}:
            self.errors.pop(name, None)  # the page does not show them
        if self.errors or needed is None:
            return
        if not self.cleaned_data[needed]:
            self.add_error(needed, self.fields[needed].error_messages["required"])
        elif needed == "query":
            try:
                self._hits()
            except FaultyQuery as hint:
                self.add_error("query", str(hint))
        elif needed == "number":
            self._check_unit()

    def _check_unit(self) -> None:
        unit = self._unit()
        if unit is None:
            self.add_error("number", gettext("There is no record with this system number."))
        elif not (unit.is_public or self.cleaned_data["staff"]):
            self.add_error("number", gettext("This record is hidden, so it has no public export."))

    def export(self) -> Export:
        """Return the export that was ordered. The form must be valid."""
        chosen, audience = self.cleaned_data, self._audience()
        export = Export(audience, audience.records().order_by("number"))
        if chosen["scope"] in ("subtree", "record") and (unit := self._unit()):
            if chosen["scope"] == "subtree":
                return Export.of_subtree(audience, unit)
            export.records = export.records.filter(number=unit.number)
            return export
        if chosen["scope"] == "search":
            export.records = self._hits().order_by("number")
        elif chosen["scope"] == "changes":
            since = timezone.make_aware(datetime.combine(chosen["since"], time()))
            export.records, export.deletions = changes_since(audience, since)
        if owner := chosen["institution"]:
            export.records = export.records.filter(institution=owner)
            export.deletions = [each for each in export.deletions if each.institution == owner.pk]
        return export

    def _audience(self) -> Viewer:
        return self.viewer if self.cleaned_data["staff"] else PUBLIC

    def _unit(self) -> Record | None:
        return self.viewer.records().filter(number_filter(self.cleaned_data["number"])).first()

    def _hits(self) -> RecordQuerySet:
        return Search(self._audience(), parse_ccl(self.cleaned_data["query"])).records()
