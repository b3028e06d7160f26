"""What the pages send to ask for an operation."""

from typing import Any, get_args

from django import forms
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from archival.arranging.operations import Direction, Position
from records.format import levels
from records.format.description import LAST_NUMBER, parse_number


class UnitsForm(forms.Form):
    units = forms.CharField(error_messages={"required": _("Select one or more units first.")})
    token = forms.UUIDField(required=False)

    def clean_units(self) -> list[int]:
        numbers = [parse_number(word) or 0 for word in self.cleaned_data["units"].split()]
        if not all(numbers):
            raise forms.ValidationError(_("Enter system numbers, separated by spaces."))
        return numbers


class MoveForm(UnitsForm):
    target = forms.IntegerField(required=False, min_value=1, max_value=LAST_NUMBER)
    position = forms.ChoiceField(choices=[(name, name) for name in (*get_args(Position), "top")])
    reveal = forms.BooleanField(required=False)

    def clean(self) -> dict[str, Any]:
        """A missing target must not pass for the wish to have no parent."""
        if self.cleaned_data.get("position") == "top":
            self.cleaned_data |= {"target": None, "position": "into"}
        elif not self.cleaned_data.get("target"):
            raise forms.ValidationError(_("Select the unit to move them to."))
        return self.cleaned_data


class ShiftForm(UnitsForm):
    direction = forms.ChoiceField(choices=[(name, name) for name in get_args(Direction)])
    reveal = forms.BooleanField(required=False)


def _levels() -> list[tuple[str, str]]:
    return [(level.name, level.label.text(get_language())) for level in levels.LEVELS]


class LevelForm(UnitsForm):
    title = forms.CharField(label=_("Title"))
    level = forms.ChoiceField(label=_("Level"), choices=_levels)
    shelfmark = forms.CharField(
        label=_("Shelfmark"), required=False, help_text=_("Leave it empty to use the parent’s.")
    )

    def clean_level(self) -> levels.Level:
        return levels.BY_NAME[self.cleaned_data["level"]]


class DeletionForm(forms.Form):
    children = forms.ChoiceField(choices=[("keep", "keep"), ("delete", "delete")], required=False)
    reveal = forms.BooleanField(required=False)
    below = forms.IntegerField()  # the number of units below, as the page showed it
    token = forms.UUIDField()
