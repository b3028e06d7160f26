"""The form for a new batch: its records, its conditions and its steps."""

import unicodedata
from typing import Any, ClassVar
from uuid import uuid4

import msgspec
from django import forms
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from records.access import Viewer
from records.batches.selection import Selection
from records.batches.wording import ACTIONS, MATCHINGS, TESTS
from records.cataloguing.corrections.conditions import CorrectionCondition
from records.cataloguing.corrections.conversions import CONVERSIONS
from records.cataloguing.corrections.correction import Correction
from records.cataloguing.corrections.field_specs import CorrectionError
from records.cataloguing.corrections.steps import CorrectionStep
from records.cataloguing.refusals import Refused, worded
from records.editor.field_picker import FieldInput, typed_field
from records.editor.unit_picker import UnitInput, typed_unit

MOST_ROWS = 30

_ONLY = ("only_test", "only_code", "only_text")
# The inputs that each action reads. The page shows only those.
ACTION_INPUTS = {
    "replace": ("spot", "find", "text", "matching", *_ONLY),
    "set": ("spot", "text", *_ONLY),
    "add-field": ("text",),
    "add-subfield": ("spot", "text", *_ONLY),
    "remove": ("spot", *_ONLY),
    "move": ("spot", "target", *_ONLY),
}


class _TextField(forms.CharField):
    """An optional text input, normalised to NFC as the records are."""

    def __init__(
        self, label: Any, widget: forms.Widget | None = None, strip: bool = True, most: int = 9000
    ) -> None:
        widget = widget or forms.TextInput({"autocomplete": "off"})
        super().__init__(label=label, required=False, strip=strip, max_length=most, widget=widget)

    def to_python(self, value: Any) -> str:
        return unicodedata.normalize("NFC", super().to_python(value) or "")


class _BootstrapForm(forms.Form):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for field in self.fields.values():
            is_select = isinstance(field.widget, forms.Select)
            field.widget.attrs["class"] = "form-select" if is_select else "form-control"


class _RowForm(_BootstrapForm):
    """One row of a formset. If it is filled in, `cleaned_data["value"]` is its `kind` object."""

    kind: ClassVar[type[CorrectionStep] | type[CorrectionCondition]]

    def read(self) -> dict[str, str]:
        return self.cleaned_data

    def clean_spot(self) -> str:
        wants_subfield = self.cleaned_data.get("action") in ("set", "add-subfield")
        return self._field_named_in("spot", wants_subfield)

    def _field_named_in(self, name: str, wants_subfield: bool) -> str:
        text: str = self.cleaned_data[name]
        used = ACTION_INPUTS.get(self.cleaned_data.get("action", ""), (name,))
        return typed_field(text, wants_subfield) if name in used else text

    def has_changed(self) -> bool:
        return any(self[name].data for name, f in self.fields.items() if isinstance(f, _TextField))

    def clean(self) -> dict[str, Any]:
        if self.errors:
            return {}
        value = msgspec.convert(self.read(), self.kind)
        try:
            value.compiled()
        except CorrectionError as fault:
            raise forms.ValidationError({fault.part: worded(fault.message)}) from None
        return {"value": value}


class ConditionForm(_RowForm):
    """The inputs for one `CorrectionCondition`."""

    kind = CorrectionCondition
    spot = _TextField(_("Field"), FieldInput(_("Name or tag")), most=100)
    test = forms.ChoiceField(label=_("Test"), choices=TESTS)
    text = _TextField(_("Text"), strip=False)


class StepForm(_RowForm):
    """The inputs for one `CorrectionStep`. Those that its action does not use are ignored."""

    kind = CorrectionStep
    action = forms.ChoiceField(label=_("Action"), choices=ACTIONS)
    spot = _TextField(_("Field"), FieldInput(_("Name or tag")), most=100)
    find = _TextField(_("Find"), strip=False)
    text = _TextField(_("New text"), strip=False)
    matching = forms.ChoiceField(label=_("How to find"), choices=MATCHINGS, required=False)
    target = _TextField(_("Change to"), FieldInput(_("Name or tag")), most=100)
    only_code = _TextField(_("Subfield to test"), most=2)
    only_test = forms.ChoiceField(
        label=_("Only where the text"), choices={"": _("(everywhere)"), **TESTS}, required=False
    )
    only_text = _TextField(_("Text"), strip=False)

    def clean_target(self) -> str:
        return self._field_named_in("target", "$" in self.cleaned_data.get("spot", ""))

    def clean_only_code(self) -> str:
        return str(self.cleaned_data["only_code"].removeprefix("$"))

    def read(self) -> dict[str, str]:
        data = self.cleaned_data
        names = [n for n in ACTION_INPUTS[data["action"]] if data["only_test"] or n not in _ONLY]
        return {name: data[name] for name in ("action", *names) if data[name]}


class _RowFormSet(forms.BaseFormSet):  # type: ignore[type-arg]
    def initial_form_count(self) -> int:
        """Count no row as stored, so that each may be emptied or removed."""
        return 0


def _formset(
    form: type[_RowForm],
    prefix: str,
    data: QueryDict | None,
    values: tuple[object, ...],
    least: int,
) -> Any:
    extra = max(len(values), least)
    initial = None if data else msgspec.to_builtins(values)
    rows = forms.formset_factory(form, _RowFormSet, extra, max_num=MOST_ROWS, validate_max=True)
    return rows(data, prefix=prefix, initial=initial)


class BatchForm(_BootstrapForm):
    """The form for a new batch, with the formsets `conditions` and `steps`.

    It starts from `selection` and the correction `like`. Once it is valid, its properties
    `selection` and `correction` give what was entered.
    """

    token = forms.UUIDField(widget=forms.HiddenInput, initial=uuid4)
    source = forms.ChoiceField(
        choices=[(name, name) for name in ("root", "numbers", "search", "findings", "all")],
        error_messages={"required": _("Choose the records.")},
    )
    # What the search or the quality page handed over, as its query string.
    carried = forms.CharField(widget=forms.HiddenInput, required=False)
    root = _TextField(_("Unit"), UnitInput(own=True), most=200)
    numbers = forms.CharField(
        label=_("System numbers, with spaces, commas or new lines between them"),
        required=False,
        widget=forms.Textarea({"rows": 4}),
    )
    q = _TextField(_("Search"))
    conversion = forms.ChoiceField(
        choices=[(name, name) for name in CONVERSIONS], required=False, widget=forms.HiddenInput
    )
    note = _TextField(_("Note for the journal (optional)"), most=200)

    def __init__(
        self, viewer: Viewer, data: QueryDict | None, selection: Selection, like: Correction
    ) -> None:
        given, source = selection.parameters, selection.source
        initial = {name: given.get(name, "") for name in ("root", "numbers", "q")}
        initial["source"] = source or ("all" if like.conversion else "root")
        initial["carried"] = given.urlencode() if source in ("search", "findings") else ""
        super().__init__(data, initial={**initial, "conversion": like.conversion})
        self.viewer, self.given = viewer, given
        self.conditions = _formset(ConditionForm, "condition", data, like.conditions, 0)
        self.steps = _formset(StepForm, "step", data, like.steps, 1)

    @property
    def carried_selection(self) -> Selection:
        """Return the selection that the search or the quality page handed over."""
        return Selection(self.viewer, QueryDict(self["carried"].value() or ""))

    @property
    def selection(self) -> Selection:
        source, carried = self.cleaned_data["source"], self.carried_selection
        parameters = (carried.parameters if carried.source == source else QueryDict()).copy()
        parameters["source"] = source
        if name := {"root": "root", "numbers": "numbers", "search": "q"}.get(source):
            parameters[name] = self.cleaned_data[name]
        return Selection(self.viewer, parameters)

    @property
    def correction(self) -> Correction:
        steps, conditions = (
            tuple(row["value"] for row in rows.cleaned_data if row)
            for rows in (self.steps, self.conditions)
        )
        conversion = self.cleaned_data["conversion"]
        return Correction(() if conversion else steps, conditions, conversion)

    def clean_root(self) -> str:
        text: str = self.cleaned_data["root"]
        is_used = self.cleaned_data.get("source") == "root"
        return typed_unit(self.viewer, text, own=True) if is_used else text

    def clean(self) -> None:
        if not self.errors:
            try:
                if not self.selection.numbers(limit=1):
                    self.add_error("source", gettext("None of your records is selected."))
            except Refused as refusal:
                self.add_error("source", str(refusal))
        if not all([self.steps.is_valid(), self.conditions.is_valid()]):
            raise forms.ValidationError(gettext("Mend the marked inputs."))
        if not self.errors and not (self.correction.steps or self.correction.conversion):
            raise forms.ValidationError(gettext("Say what is to be changed."))
