"""The forms that validate requests to move, group and delete units."""

from typing import Any, get_args

from django import forms
from django.utils.translation import gettext_lazy as _

from archival.arranging.operations import Direction, Position
from records.format import levels
from records.format.description import LAST_NUMBER, parse_number
from records.models.level_labels import level_labels
from records.web import ConsentField


class UnitsForm(forms.Form):
    """The selected units, as system numbers. Subclasses add an operation's other arguments."""

    units = forms.CharField(error_messages={"required": _("Select one or more units first.")})
    token = forms.UUIDField(required=False)

    def clean_units(self) -> list[int]:
        words = self.cleaned_data["units"].split()
        numbers = [number for word in words if (number := parse_number(word))]
        if len(numbers) < len(words):
            raise forms.ValidationError(_("Enter system numbers, separated by spaces."))
        return numbers


class MoveForm(UnitsForm):
    """The arguments of `operations.move`. The position "top" asks for no parent."""

    target = forms.IntegerField(required=False, min_value=1, max_value=LAST_NUMBER)
    position = forms.ChoiceField(choices=[(name, name) for name in (*get_args(Position), "top")])
    reveal = ConsentField()

    def clean(self) -> dict[str, Any]:
        """Require a target unless the position is "top", so that nothing is detached by mistake."""
        if self.cleaned_data.get("position") == "top":
            self.cleaned_data |= {"target": None, "position": "into"}
        elif not self.cleaned_data.get("target"):
            raise forms.ValidationError(_("Select the unit to move them to."))
        return self.cleaned_data


class ShiftForm(UnitsForm):
    """The arguments of `operations.shift`."""

    direction = forms.ChoiceField(choices=[(name, name) for name in get_args(Direction)])
    reveal = ConsentField()


def _levels() -> list[tuple[str, str]]:
    return list(level_labels().items())


class LevelForm(UnitsForm):
    """The arguments of `operations.insert_level`."""

    title = forms.CharField(label=_("Title"))
    level = forms.ChoiceField(label=_("Level"), choices=_levels)
    shelfmark = forms.CharField(
        label=_("Shelfmark"), required=False, help_text=_("Leave it empty to use the parent’s.")
    )

    def clean_level(self) -> levels.Level:
        return levels.BY_NAME[self.cleaned_data["level"]]


class DeletionForm(forms.Form):
    """The confirmation of a deletion, with what is to become of the units below."""

    children = forms.ChoiceField(choices=[("keep", "keep"), ("delete", "delete")], required=False)
    reveal = ConsentField()
    below = forms.IntegerField()  # the number of units below, as the page showed it
    token = forms.UUIDField()
