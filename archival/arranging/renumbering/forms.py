"""The form for a renumbering's pattern, and the ready-made patterns."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from django import forms
from django.utils.formats import number_format
from django.utils.http import urlencode
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from archival.arranging.renumbering.numbering import BOUND, Pattern, Unit, renumbered
from records.cataloguing.linking import shelfmark_stem
from records.format import levels
from records.models.level_labels import level_labels

_NO_LEVEL = "none"
_EXAMPLES = 3


class PatternForm(forms.Form):
    """A `Pattern`. It offers the levels that these units have."""

    write = forms.ChoiceField(
        label=_("What is renumbered"),
        choices=[
            ("shelfmarks", _("Shelfmarks")),
            ("numbering", _("Numbering")),
            ("both", _("Shelfmarks and numbering")),
        ],
    )
    stem = forms.CharField(label=_("Stem"), required=False, strip=False, max_length=120)
    first = forms.CharField(label=_("First number"), max_length=60)
    numbering_stem = forms.CharField(
        label=_("Stem of the numbering"), required=False, strip=False, max_length=120
    )
    running = forms.BooleanField(label=_("One running number through all levels"), required=False)
    levels = forms.MultipleChoiceField(
        label=_("Levels that are counted"),
        widget=forms.CheckboxSelectMultiple,
        error_messages={"required": _("Tick one or more levels.")},
    )
    inherit = forms.BooleanField(
        label=_("Other levels get the shelfmark of the unit above"), required=False
    )
    include_top = forms.BooleanField(label=_("This unit itself gets the stem"), required=False)

    def __init__(self, data: Mapping[str, Any], units: Sequence[Unit]) -> None:
        super().__init__(data)
        counts = _kinds(units)
        names = {**level_labels(), "": gettext("Without a level"), BOUND: gettext("Bound parts")}
        field = self.fields["levels"]
        assert isinstance(field, forms.MultipleChoiceField)
        # A level whose last unit has gone since the preview is no fault of the form.
        sent = {str(value) for value in self["levels"].data or ()}
        field.choices = [
            (kind or _NO_LEVEL, f"{name} ({number_format(counts[kind], force_grouping=True)})")
            for kind, name in names.items()
            if counts[kind] or (kind or _NO_LEVEL) in sent
        ]

    @property
    def pattern(self) -> Pattern:
        values = dict(self.cleaned_data)
        write = values.pop("write")
        values["levels"] = {"" if kind == _NO_LEVEL else kind for kind in values["levels"]}
        return Pattern(**values, shelfmarks=write != "numbering", numbering=write != "shelfmarks")


def form_data(pattern: Pattern) -> dict[str, Any]:
    """Return what the form sends for this pattern."""
    ticks = ("running", "inherit", "include_top")
    write = "both" if pattern.numbering else "shelfmarks"
    return {
        "write": write if pattern.shelfmarks else "numbering",
        "stem": pattern.stem,
        "first": pattern.first,
        "numbering_stem": pattern.numbering_stem,
        "levels": sorted(kind or _NO_LEVEL for kind in pattern.levels or ()),
        **{name: "on" for name in ticks if getattr(pattern, name)},
    }


def usual_pattern(units: Sequence[Unit]) -> Pattern:
    """Return the pattern that the page starts with, which goes on from the top's shelfmark."""
    top = units[0]
    stem = shelfmark_stem(top.shelfmark, units[1].shelfmark if units[1:] else "")
    sign = stem[-1] if stem.endswith(("-", "/")) else "."
    # In the Gosteli archive, the numbering is the shelfmark without the name of the fonds.
    numbering_stem = ""
    if top.numbering and top.shelfmark.endswith(top.numbering):
        numbering_stem = top.numbering + stem[len(top.shelfmark) :]
    kinds = set(_kinds(units))
    return Pattern(
        stem, f"1{sign}1", levels=kinds - {BOUND} or kinds, numbering_stem=numbering_stem
    )


class Preset(NamedTuple):
    """A ready-made pattern, with the first numbers that it gives to these units."""

    name: str
    query: str
    examples: list[str]
    is_current: bool


def presets(units: Sequence[Unit], current: Pattern) -> Iterator[Preset]:
    """Yield the ready-made patterns. They keep the stems of `current`, and what it writes."""
    usual = usual_pattern(units)
    plain = replace(current, running=False, inherit=False, levels=usual.levels)
    files = {levels.FILE.name} & set(usual.levels or ()) or usual.levels
    for name, pattern in (
        (gettext("By the tree"), replace(plain, first=usual.first)),
        (gettext("With leading zeros"), replace(plain, first="01-01")),
        (gettext("Letters and Roman numerals"), replace(plain, first="A.I.1")),
        (
            gettext("Running numbers"),
            replace(plain, first="1", running=True, inherit=True, levels=files),
        ),
    ):
        numbers = replace(pattern, stem="", shelfmarks=True, include_top=False)
        examples = []
        for row in renumbered(units, numbers):
            if row.is_counted:
                examples.append(row.shelfmark)
            if len(examples) == _EXAMPLES:
                break
        yield Preset(name, urlencode(form_data(pattern), doseq=True), examples, pattern == current)


def _kinds(units: Sequence[Unit]) -> Counter[str]:
    return Counter(unit.kind for unit in units[1:] if not unit.is_foreign)
