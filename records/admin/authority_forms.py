"""The admin's forms for editing an authority and for uploading a GND file."""

import re
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from records.admin.base import TypedModelForm
from records.authorities import operations
from records.authorities.models import Authority, FormerIdentifier, local_identifier
from records.authorities.names import (
    GND_PREFIX,
    NAME_CODES,
    Name,
    identifier_in,
    name_in,
    starts_with_a,
)
from records.cataloguing.refusals import worded
from records.files.tagged import FieldSyntaxError, format_field, parse_field
from records.format.description import Field

_HEAD = "100 __ "
_GND_NUMBER = re.compile(r"\d{1,12}-?[\dX]")


def _format_name(name: Name) -> str:
    return format_field(Field("100", "  ", name)).removeprefix(_HEAD)


def _parse_name(kind: str, text: str) -> Name:
    """Parse a name typed as `$a Gosteli, Marthe $d 1917-2017`. The first `$a` is optional."""
    try:
        field = parse_field(_HEAD + (text if text.startswith("$") else f"$a {text}"))
    except FieldSyntaxError as error:
        raise forms.ValidationError(worded(error.message)) from None
    name, codes = name_in(field, kind), NAME_CODES[kind]
    if not starts_with_a(name) or any(code not in codes for code, _text in field.subfields):
        raise forms.ValidationError(
            gettext("“%(name)s” must start with $a, and may have these subfields: %(codes)s.")
            % {"name": text, "codes": " ".join(f"${code}" for code in codes)}
        )
    return name


class AuthorityForm(TypedModelForm[Authority]):
    """Edits an authority with its variant names, all typed as subfields."""

    heading = forms.CharField(
        label=_("Name"),
        max_length=1000,
        widget=forms.TextInput({"class": "vLargeTextField"}),
        help_text=_("For example: $a Gosteli, Marthe $d 1917-2017. Linked records will follow."),
    )
    variant_names = forms.CharField(
        label=_("Variant names"),
        required=False,
        widget=forms.Textarea({"class": "vLargeTextField", "rows": 6}),
        help_text=_("One a line, written like the name. They lead to it in F3 and in the indexes."),
    )
    gnd_number = forms.CharField(label=_("GND number"), required=False, max_length=100)
    given_up = forms.ModelMultipleChoiceField(
        FormerIdentifier.objects.none(),
        label=_("Give up former identifiers"),
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text=_("They still lead to this authority. Tick one that belongs to somebody else."),
    )

    class Meta:
        widgets = {"note": forms.Textarea({"class": "vLargeTextField", "rows": 3})}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if (authority := self.instance).pk:
            self.initial["heading"] = _format_name(authority.name)
            self.initial["variant_names"] = "\n".join(
                _format_name(variant.name) for variant in authority.variants.all()
            )
            self.initial["gnd_number"] = authority.gnd
            given_up: Any = self.fields["given_up"]
            given_up.queryset = authority.former_identifiers.all()

    @property
    def _kind(self) -> str:
        # Where no kind was chosen, that is the error, and the names can wait.
        return str(self.cleaned_data.get("kind") or self.instance.kind)

    def clean_heading(self) -> Name:
        return _parse_name(self._kind, self.cleaned_data["heading"]) if self._kind else ()

    def clean_variant_names(self) -> list[Name]:
        lines = filter(None, map(str.strip, self.cleaned_data["variant_names"].splitlines()))
        return [_parse_name(self._kind, line) for line in lines if self._kind]

    def clean_gnd_number(self) -> str:
        """Return the bare number, even if its URI or a whole $0 was pasted."""
        text = self.cleaned_data["gnd_number"]
        number = (identifier_in(("0", text)) or text).removeprefix(GND_PREFIX).upper()
        if not number or number == self.instance.gnd:
            return number
        if not _GND_NUMBER.fullmatch(number):
            raise forms.ValidationError(gettext("A GND number reads like 118540238 or 4004617-5."))
        holders = operations.with_identifiers([GND_PREFIX + number]).exclude(pk=self.instance.pk)
        if holder := holders.first():
            raise forms.ValidationError(
                gettext("“%(name)s” has this number. If they are the same, merge the two.")
                % {"name": holder}
            )
        return number

    def store(self) -> None:
        """Save the authority with its variants and former identifiers."""
        authority, typed = self.instance, self.cleaned_data
        former = [authority.identifier] if authority.pk else []
        if (number := typed["gnd_number"]) != authority.gnd:
            authority.identifier = GND_PREFIX + number if number else local_identifier()
        operations.set_name(authority, authority.kind, typed["heading"]).save()
        typed["given_up"].delete()
        operations.add_former_identifiers(authority, former)
        authority.variants.all().delete()
        operations.add_variants(authority, typed["variant_names"])


class GndUploadForm(forms.Form):
    """Takes a file of GND records to load into the authority file."""

    file = forms.FileField(
        label=_("File"),
        help_text=_("GND records in MARC 21, as ISO 2709 or MARCXML. The file may be gzipped."),
    )
