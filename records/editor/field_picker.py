"""The one way to ask for a field or subfield: by its tag, its name or an everyday word.

A form gives its field a `FieldInput`, cleans it with `typed_field`, and includes
`editor/pickers.html`. The editor's "Add a field" searches the same words.
"""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from django import forms
from django.urls import reverse_lazy
from django.utils.translation import get_language, gettext

from records.editor.field_synonyms import field_words, further_words, subfield_words
from records.editor.worksheet import SYSTEM_TAGS
from records.format import fixed
from records.format.conventions import DEFAULT_EDITION, conventions
from records.format.definition import FieldDefinition
from records.format.description import EDITIONS
from records.format.editions import definition
from records.format.excerpts import excerpt
from records.format.sorting import fold
from records.format.wording import LANGUAGES

_NAMED_IN_ERROR = 6
_TAG = re.compile(r"[0-9$*]|^(fmt|ldr|cat|sys|del)$")


class FieldOption(NamedTuple):
    """A field, subfield or position, such as `852 $c`. `words` and `further` are only searched."""

    code: str
    name: str
    note: str = ""
    words: str = ""
    further: str = ""
    names: tuple[str, ...] = ()  # in all languages
    is_usual: bool = True  # of the edition that new records have


class FieldInput(forms.TextInput):
    """A text box that offers fields and subfields while the user types."""

    def __init__(self, example: object = "") -> None:
        source = {"data-picker": "field", "data-options": reverse_lazy("pick-field")}
        super().__init__({**source, "placeholder": example, "autocomplete": "off"})


@lru_cache(maxsize=8)
def field_options(language: str) -> list[FieldOption]:
    """Return the fields and subfields of HAN's editions, those of the usual edition first."""
    options: dict[tuple[str, str], FieldOption] = {}
    for edition in (each for each in EDITIONS if conventions(each).is_han):
        only = "" if edition == DEFAULT_EDITION else conventions(edition).name
        for entry in definition(edition).fields.values():
            for option in _options_of(entry, language):
                note = " · ".join(filter(None, (option.note, only)))
                options.setdefault(
                    (option.code, option.name), option._replace(note=note, is_usual=not only)
                )
    return list(options.values())


def _options_of(entry: FieldDefinition, language: str) -> Iterator[FieldOption]:
    if entry.tag in SYSTEM_TAGS or entry.status == "not_used":
        return
    name, names = entry.label.text(language), tuple(map(entry.label.text, LANGUAGES))
    yield FieldOption(
        entry.key, name, "", field_words(entry, language), further_words(entry, language), names
    )
    for code, subfield in entry.subfields.items() if entry.tag != "880" else ():
        own = subfield.label.text(language)
        yield FieldOption(f"{entry.key} ${code}", own, name, subfield_words(entry, code))
    for position in fixed.POSITIONS.values():
        if position.tag == entry.tag:
            yield FieldOption(position.name, position.label.text(language), name)


def typed_field(text: str, wants_subfield: bool = False) -> str:
    """Return the tag for a name that was typed and not chosen, such as 245 for "Titel".

    Other text comes back as it is, unless it fits several fields. That is a `ValidationError`.
    """
    typed = fold(text).strip()
    if not typed or _TAG.search(typed):
        return text
    for language in (get_language(), *LANGUAGES):
        named = [each for each in field_options(language) if fold(each.name) == typed]
        named = [each for each in named if each.is_usual] or named
        fields = [each.code for each in named if not {"$", "/"} & set(each.code)]
        if len(fields) == 1:
            own = (each.code for each in named if each.code.startswith(f"{fields[0]} $"))
            return next(own, fields[0]) if wants_subfield else fields[0]
        if len(named) == 1:
            return named[0].code
        if named:
            break
    options = field_options(get_language())
    near = named or [each for each in options if typed in fold(f"{each.name} {each.words}")]
    if not near:
        return text
    message = gettext("Say which field “%(text)s” means, by its tag: %(fields)s")
    fields = [f"{each.code} {each.name}" for each in near[:_NAMED_IN_ERROR]]
    raise forms.ValidationError(message % {"text": excerpt(text), "fields": "; ".join(fields)})
