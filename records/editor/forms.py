"""The form view's Django form for one field.

The form is generated from the format's definition. The controls of a row share their names, such as
`f7-text`, and are told apart by their order. So the script can repeat, move and remove subfields
without renumbering anything.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any
from urllib.parse import unquote

from crispy_forms import layout
from crispy_forms.helper import FormHelper
from django import forms
from django.template import Context
from django.utils.translation import get_language, gettext

from records.editor.keys import COMMANDS
from records.editor.worksheet import typeable
from records.format import facts, fixed
from records.format.conventions import conventions
from records.format.definition import FieldDefinition, IndicatorValue
from records.format.description import CONTROL_TAGS, Edition, Field
from records.format.editions import definition
from records.format.labels import RoleNames
from records.format.wording import Label

LINK_TAGS = ("490", "773")
# Subfields that hold a number, a code or a few characters, beyond those whose code is a digit.
_SHORT = {"046": "abcde", "355": "h", "490": "viw", "505": "ng",
          "583": "c", "773": "gjw"}  # fmt: skip
# The subfield that gets the widest control, where that is not the usual one. "" is none.
_WIDEST = {"260": "", "264": "", "300": "", "583": "b", "856": "u"}
_CODE_LISTS = {"041": "language", "044": "country"}
# The subfield in which F3 looks up titles.
_TITLES = {"240": "a", "245": "a", "246": "a", "505": "t", "509": "t"}


def packed(text: str) -> str:
    """Percent-encode text so that no browser alters it as a value. A blank becomes `_`."""

    def escaped(found: re.Match[str]) -> str:
        return "".join(f"%{byte:02X}" for byte in found[0].encode())

    return re.sub("[^0-9A-Za-z ]", escaped, text).replace(" ", "_")


def unpacked(text: str) -> str:
    return unquote(text.replace("_", " "))


def packed_code(code: str, exact: str = "") -> str:
    """Encode a subfield's code, with its exact text if the box would not give that back."""
    return f"{packed(code)}:{packed(exact)}" if exact else packed(code)


def vocabulary_of(entry: FieldDefinition, code: str) -> str:
    """Return the key of the list of terms or codes for a subfield, or an empty string."""
    subfield = entry.subfields.get(code)
    return (subfield.vocabulary or _CODE_LISTS.get(entry.tag, "")) if subfield else ""


def lookup_of(entry: FieldDefinition) -> tuple[str, str]:
    """Return what F3 looks up in this field, and the code of the subfield that it searches with."""
    if entry.tag in LINK_TAGS:
        return "parent", "a" if entry.tag == "490" else "t"
    if entry.heading:
        return entry.heading, "a" if "a" in entry.subfields else next(iter(entry.subfields))
    if entry.tag in _TITLES:
        return "title", _TITLES[entry.tag]
    return ("index", "a") if own_index(entry) else ("", "")


def own_index(entry: FieldDefinition) -> str:
    """Return the browse index that a field's $a alone makes, such as INI for 690 A1, if any."""
    rules = entry.browse_indexes if entry.area != "identity" else ()  # not for the sort date
    return next((rule.index for rule in rules if rule.codes == "a"), "")


def title_codes(entry: FieldDefinition) -> str:
    """Return the code of the subfield that holds a work's title after a name, if there is one."""
    return "t" if entry.heading in ("person", "body") and "t" in entry.subfields else ""


def positions_of(field: Field) -> list[fixed.Position]:
    return [position for position in fixed.POSITIONS.values() if position.tag == field.tag]


class FieldForm(forms.Form):
    """The controls for one field of a record: one row of the form view.

    It is only rendered, never bound: `form_reading` parses what comes back. `key` identifies the
    row on the page. `codes` and `texts` are the initial values of the subfields' controls.
    """

    use_required_attribute = False

    def __init__(
        self,
        edition: Edition,
        roles: RoleNames,
        field: Field,
        key: str,
        codes: Sequence[str],
        texts: Sequence[str],
    ) -> None:
        super().__init__(prefix=f"f{key}", auto_id=False)
        self.edition, self.roles, self.entered, self.key = edition, roles, field, key
        self.entry = definition(edition).of(field)
        self.language = get_language()
        self.name = self.entry.label.text(self.language) if self.entry else gettext("Unknown field")
        self.details: dict[str, dict[str, Any]] = {}
        self._hidden("tag", packed(field.tag))
        if field.value:
            self._hidden("value", packed(field.value))
        self.kinds = self._add_kinds()
        if not self.kinds:
            self._add_indicators()
        if field.tag in CONTROL_TAGS:
            self._add_control()
        for at, (code, _) in enumerate(field.subfields):
            self._add_subfield(at, code, codes[at], texts[at])

    def add_prefix(self, field_name: str) -> str:
        """Drop the suffix of names such as `text.0`, so that repeated controls share one name."""
        return super().add_prefix(field_name.partition(".")[0])

    @property
    def indicator_controls(self) -> list[forms.BoundField]:
        """Return the indicators' controls, which are shown beside the field's name."""
        return [self[name] for name in self.fields if name.startswith("indicators")]

    @property
    def helper(self) -> FormHelper:
        helper = FormHelper()
        helper.form_tag, helper.disable_csrf, helper.include_media = False, True, False
        parts = (name for name in self.fields if not name.startswith("indicators"))
        helper.layout = layout.Layout(*(_Control(name, self.details[name]) for name in parts))
        return helper

    def _hidden(self, name: str, value: str) -> None:
        self.fields[name] = forms.CharField(widget=forms.HiddenInput, initial=value)
        self.details[name] = {}

    def _select(
        self, name: str, label: str, choices: Mapping[str, str], value: str, **details: object
    ) -> None:
        """Add a select. A value unknown to the format is offered too, so that it is kept."""
        if value not in choices:
            choices = {**choices, value: gettext("Not defined: %(code)s") % {"code": value}}
        self.fields[name] = forms.ChoiceField(label=label, choices=choices.items(), initial=value)
        self.details[name] = {"select": True, **details}

    def _text(self, name: str, label: str, text: str, widget: forms.Widget, **details: Any) -> None:
        widget.attrs |= {"autocomplete": "off"}
        if details.get("vocabulary"):
            widget.attrs |= {"data-vocabulary": details["vocabulary"], "aria-autocomplete": "list"}
        self.fields[name] = forms.CharField(label=label, initial=text, widget=widget)
        self.details[name] = details

    def _named(self, labels: Iterable[tuple[str, Label]]) -> dict[str, str]:
        return {packed(code): label.text(self.language) for code, label in labels}

    def _add_kinds(self) -> bool:
        """Add a select for the field's kind if its indicators decide that, as in 500.

        Return whether one was added.
        """
        entries = [e for e in definition(self.edition).fields.values() if e.tag == self.entered.tag]
        if len(entries) < 2:
            return False
        kinds = self._named((unpacked(e.key[4:]).ljust(2), e.label) for e in entries)
        value = packed(self.entered.indicators)
        self._select("indicators", gettext("Kind of entry"), kinds, value)
        return True

    def _add_indicators(self) -> None:
        defined = (self.entry.ind1, self.entry.ind2) if self.entry else ({}, {})
        for at, (values, value) in enumerate(zip(defined, self.entered.indicators, strict=False)):
            name = f"indicators.{at}"
            if not values or list(values) == [value]:
                self._hidden(name, packed(value))
            else:
                tag = self.entered.tag
                choices = self._named(
                    (code, self.roles.of_indicator(tag, code) or each.label)
                    for code, each in values.items()
                )
                label = self._indicator_name(at, list(values.values()))
                self._select(name, label, choices, packed(value))

    def _indicator_name(self, at: int, values: Sequence[IndicatorValue]) -> str:
        if self.entered.tag in facts.ROLE_RELATORS:
            return gettext("Role")
        if any(value.hides for value in values):
            return gettext("Visibility")
        if any(value.unbrowsed for value in values):
            return gettext("Title index")
        if self.entered.tag == "355":
            return gettext("Applies to")
        if at == 0 and (any(v.names_field for v in values) or conventions(self.edition).is_han):
            return gettext("Kind")
        return gettext("Second indicator") if at else gettext("First indicator")

    def _add_control(self) -> None:
        field = self.entered
        if field.tag == "FMT":
            formats = self._named(fixed.FORMATS.items())
            self._select("format", self.name, formats, packed(field.value), unnamed=True)
        elif not positions_of(field):
            widget = forms.TextInput({"class": "font-monospace"})
            self._text("control", self.name, in_one_line(field.value), widget, unnamed=True)
        for position in positions_of(field):
            label, text = position.label.text(self.language), position.read(field.value)
            if position.choices:
                choices = self._named(position.choices.items())
                self._select(position.key, label, choices, packed(text))
            else:
                names = dict(position.options(self.language))
                self._text(
                    position.key,
                    label,
                    in_one_line(text),
                    forms.TextInput({"spellcheck": "false"}),
                    size="" if names else "short",
                    vocabulary=position.key if names else "",
                    meaning=names.get(text, ""),
                )

    def _add_subfield(self, at: int, code: str, packed_code: str, text: str) -> None:
        entry = self.entry
        known = entry.subfields.get(code) if entry else None
        details: dict[str, Any] = {"code": packed(code), "shown_code": code, "sent": packed_code}
        if entry and known:
            label = known.label.text(self.language)
            kind, main = lookup_of(entry)
            details |= {
                "size": "long" if known.long else self._size(entry, code),
                "unnamed": len(entry.subfields) == 1,
                "vocabulary": vocabulary_of(entry, code),
                "lookup": code == main and bool(entry.heading or kind in ("parent", "index")),
                "passed": self._passed_by_enter(entry, code),
                "internal": known.hidden and not entry.hidden,
            }
        else:
            label = gettext("Unknown subfield")
            details["internal"] = entry is not None
        widget = forms.Textarea({"rows": 1, "dir": "auto"})
        del widget.attrs["cols"]
        self._text(f"text.{at}", label, text, widget, **details)

    def _passed_by_enter(self, entry: FieldDefinition, code: str) -> str:
        """Return when Enter passes over a subfield's box: "always", if it is "filled", or "".

        That is for what a list, a template or the parent fills in, so that nobody need type it.
        """
        main, subfield = lookup_of(entry)[1], entry.subfields[code]
        if code.isdigit() or (entry.heading and code not in (main, "t")):
            return "always"
        if entry.tag in LINK_TAGS and code != "g":  # a bound part's leaves are its own
            return "filled" if code == main else "always"
        if entry.tag == "852" and code in conventions(self.edition).shelfmark_codes[:3]:
            return "filled"
        return "filled" if subfield.vocabulary and not subfield.long else ""

    def _size(self, entry: FieldDefinition, code: str) -> str:
        """Return the name of the CSS width class for a subfield's control."""
        if entry.tag == "852":
            codes = conventions(self.edition).shelfmark_codes
            return {codes.country: "tiny", codes.text: "main"}.get(code, "")
        short = "bd" if entry.heading == "person" else _SHORT.get(entry.tag, "")
        if code in "01":  # an authority's identifier
            return "identifier"
        if code in "24":  # a source or a relator, in three letters
            return "tiny"
        if code.isdigit() or code in short:
            return "short"
        return "main" if code == _WIDEST.get(entry.tag, lookup_of(entry)[1] or "a") else ""


class _Control(layout.LayoutObject):  # type: ignore[misc]
    """A crispy layout object: one control with its label, in the editor's compact template."""

    def __init__(self, name: str, details: Mapping[str, Any]) -> None:
        self.fields = [layout.Field(name, template="editor/form/part.html")]
        self.details = details

    def render(self, form: FieldForm, _shared: Context, **options: Any) -> str:
        # Crispy leaves each control's values in the context, where the next would find them.
        own = Context({"commands": COMMANDS, **self.details})
        return str(self.fields[0].render(form, own, **options))


def in_one_line(text: str) -> str:
    return typeable(text).replace("\n", " ")
