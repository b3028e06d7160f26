"""What became public or usable in a period, and by whose word, from the journal."""

from collections.abc import Iterable
from datetime import date
from typing import Any, NamedTuple

from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from records.access import Viewer
from records.cataloguing.protection_events import EventKind, stored_events
from records.cataloguing.protection_notices import ProtectionRow, protection_rows
from records.format.protection import Ends
from records.models import ChangeSet, Institution, ProtectionChange

LISTS = {"public": _("Became public"), "usable": _("Became usable"), "sooner": _("Shortened")}


class Opening(NamedTuple):
    """One fall of protection, with the change set that says who gave the word and when."""

    row: ProtectionRow
    change_set: ChangeSet


class OpeningsFilter(forms.Form):
    """The period, and the institution if the viewer has several."""

    since = forms.DateField(
        label=_("First day"), required=False, widget=forms.DateInput({"type": "date"})
    )
    until = forms.DateField(
        label=_("Last day"), required=False, widget=forms.DateInput({"type": "date"})
    )

    def __init__(self, viewer: Viewer, *args: Any) -> None:
        super().__init__(*args)
        self._viewer, institutions = viewer, Institution.objects.all()
        if not viewer.is_admin:
            institutions = institutions.filter(pk__in=viewer.institutions)
        if institutions.count() > 1:
            self.fields["institution"] = forms.ModelChoiceField(
                institutions, label=_("Institution"), required=False, empty_label=_("All")
            )

    def clean(self) -> None:
        since, until = self.cleaned_data.get("since"), self.cleaned_data.get("until")
        if (since or date.min) > (until or date.max):
            self.add_error("until", _("The last day lies before the first."))

    def falls(self) -> QuerySet[ProtectionChange]:
        """Return the falls of protection among the viewer's records that match, latest first."""
        if not self.is_valid():
            return ProtectionChange.objects.none()
        lookups = {
            "change_set__made_at__date__gte": self.cleaned_data["since"],
            "change_set__made_at__date__lte": self.cleaned_data["until"],
            "record__institution": self.cleaned_data.get("institution"),
        }
        rows = ProtectionChange.objects.filter(
            self._viewer.owns("record__"), kind=EventKind.LOWERED
        )
        rows = rows.filter(**{lookup: value for lookup, value in lookups.items() if value})
        return rows.order_by("-change_set", "pk")


def by_list(falls: QuerySet[ProtectionChange]) -> dict[str, list[int]]:
    """Return the keys of the falls for each of `LISTS`. One may be both public and usable."""
    found: dict[str, list[int]] = {name: [] for name in LISTS}
    for pk, is_public, *ends in falls.values_list("pk", "became_public", "before", "after"):
        before, after = (Ends(*each) for each in ends)
        is_usable = (before.closed and not after.closed) or (
            before.restricted and not after.restricted
        )
        if is_public:
            found["public"].append(pk)
        if is_usable:
            found["usable"].append(pk)
        if not (is_public or is_usable or before[:3] == after[:3]):  # or it was only published
            found["sooner"].append(pk)
    return found


def openings(
    viewer: Viewer, falls: QuerySet[ProtectionChange], keys: Iterable[int]
) -> list[Opening]:
    """Return the rows for those of the falls that have these keys."""
    changes = list(falls.filter(pk__in=list(keys)).select_related("change_set"))
    rows = protection_rows(viewer, stored_events(changes))
    return [Opening(row, change.change_set) for row, change in zip(rows, changes, strict=True)]
