"""The format as JSON, from which the editor's script adds fields and offers terms by itself."""

import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from django.utils.translation import get_language, gettext

from records.cataloguing.vocabularies import load_vocabularies
from records.editor.field_synonyms import (
    HIDING_WORDS,
    ROLE_WORDS,
    all_names,
    field_words,
    further_words,
)
from records.editor.forms import lookup_of, packed, title_codes, vocabulary_of
from records.editor.rendering import render_blank_row
from records.editor.term_names import names_in
from records.editor.worksheet import SYSTEM_TAGS
from records.files.tagged import format_field
from records.format import facts, fixed
from records.format.conventions import conventions
from records.format.definition import FieldDefinition
from records.format.description import Edition, Field
from records.format.editions import definition
from records.format.facts import HIDING_FIELD
from records.format.labels import RoleNames, role_names
from records.format.vocabulary import Vocabulary

Json = dict[str, Any]

# The subfields that a new field starts with, where they are more than the mandatory ones.
_USUAL = {
    "046": "ace", "260": "ac", "264": "ac", "300": "abc", "355": "ah", "490": "aviw",
    "505": "grti", "541": "acd", "583": "bck", "773": "tgjw", "856": "uz", "909": "f",
}  # fmt: skip
# Indicators that a new field starts with, where they are not the first that are defined.
_USUAL_INDICATORS = {"583": "1 "}
# A surname first, and a body's name in direct order.
_NAME_INDICATORS = {"700": "1 ", "710": "2 "}

# `…` stands for the text that a pair encloses, and `◌` for the letter before a combining mark.
_PAIRS = ("<<…>>", ">…<", "[…]", "⟨…⟩", "«…»", "„…“", "“…”")
_CHARACTERS = (
    "ſůŮęĘæÆœŒßẞÿëïñçøØåÅþðȝʒāēīōūăĕĭŏŭčćđěłńňőřśšşțűźżž"
    "⁊ꝑꝓꝗꝛꝝꝫꝯ¶§†‡※…–—·×°′″½¼¾⅓⅔℔ƒ£♭♮♯"
    "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ʳᵛᵃᵇᶜᵈᵉᵒ"  # for quires, such as IV⁸, and for recto and verso
    "αβγδεζηθικλμνξοπρσςτυφχψωΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩ"
)
_RAISED_WORDS = "superscript raised hochgestellt exposant apice"
_LEAF_SIDES = {"ʳ": "recto", "ᵛ": "verso"}
_MARKS = (
    "\u0363\u0364\u0365\u0366\u0367\u036e"  # letters above letters
    "\u0304\u0303\u0302\u0301\u0300\u0308\u030a\u0323\u0313\u0314\u0342\u0345"
)


def format_data(edition: Edition) -> Json:
    """Return an edition's fields, field choices, vocabularies and special characters.

    Vocabularies are read each time, so that a change in the admin works at once.
    """
    language, vocabularies = get_language(), load_vocabularies()
    constant = _static_data(edition, role_names(vocabularies), language)
    lists = {key: _terms(each, language) for key, each in vocabularies.items()}
    return {**constant, "vocabularies": {**lists, **constant["vocabularies"]}}


@lru_cache(maxsize=16)
def _static_data(edition: Edition, roles: RoleNames, language: str) -> Json:
    entries = [e for e in definition(edition).fields.values() if e.tag not in SYSTEM_TAGS]
    return {
        "fields": [_field_data(edition, roles, entry, language) for entry in entries],
        "choices": [
            *(
                choice
                for entry in entries
                if entry.status in ("defined", "external")
                for choice in _choices(entry, roles, language)
            ),
            *_relator_choices(edition, roles, language),
            *_hiding_choices(edition),
        ],
        "vocabularies": {
            key: _codes(fixed.POSITIONS[key], language) for key in ("language", "country")
        },
        "characters": [
            *({"name": pair} for pair in _PAIRS),
            *({"name": each, "words": _character_words(each)} for each in _CHARACTERS),
            *({"name": f"◌{mark}", "words": unicodedata.name(mark)} for mark in _MARKS),
        ],
    }


def _character_words(character: str) -> str:
    is_raised = unicodedata.decomposition(character).startswith("<super>")
    words = f"{_RAISED_WORDS} {_LEAF_SIDES.get(character, '')}" if is_raised else ""
    return f"{unicodedata.name(character)} {words}"


def _blank(entry: FieldDefinition, codes: str, indicators: str = "") -> Field:
    if entry.control:
        return Field.control(entry.tag, {**fixed.BLANK, "FMT": "BK"}.get(entry.tag, ""))
    first = "".join(next(iter(values), " ") for values in (entry.ind1, entry.ind2))
    indicators = indicators or _USUAL_INDICATORS.get(entry.key, first)
    return Field(entry.tag, indicators, tuple((code, "") for code in codes))


def _field_data(edition: Edition, roles: RoleNames, entry: FieldDefinition, language: str) -> Json:
    kind, code = lookup_of(entry)
    return {
        "key": entry.key,
        "tag": entry.tag,
        "name": entry.label.text(language),
        "help": entry.help.text(language),
        "area": entry.area,
        "repeatable": entry.repeatable,
        "lookup": kind,
        "lookupCode": code,
        "titleCodes": list(title_codes(entry)),
        "html": render_blank_row(edition, roles, _blank(entry, "".join(entry.subfields))),
        "subfields": [
            {
                "code": each.code,
                "name": each.label.text(language),
                "repeatable": each.repeatable,
                "vocabulary": vocabulary_of(entry, each.code),
            }
            for each in entry.subfields.values()
        ],
    }


def _choices(entry: FieldDefinition, roles: RoleNames, language: str) -> Iterator[Json]:
    """Yield the "Add a field" entries for a field and its named kinds, such as 901 9_ or 852 E_."""
    name = entry.label.text(language)
    named = {v: each for v, each in entry.ind1.items() if each.names_field or each.hides}
    plain = _blank(entry, _usual_codes(entry))
    if plain.ind1 not in named or plain.ind1 == " ":
        choice = _choice(entry, plain, entry.key, name, "", field_words(entry, language))
        yield choice | {"further": further_words(entry, language)}
    for value, each in named.items():
        if value != " ":
            field = _blank(entry, _usual_codes(entry), value + plain.ind2)
            label = roles.of_indicator(entry.tag, value) or each.label
            names = (label.text(language), name)
            first, second = names if each.names_field else reversed(names)
            code = f"{entry.tag} {packed(field.indicators)}"
            relator = facts.ROLE_RELATORS.get(entry.tag, {}).get(value, "")
            words = f"{all_names(label)} {all_names(each.label)} {ROLE_WORDS.get(relator, '')}"
            yield _choice(entry, field, code, first, second, words)


def _relator_choices(edition: Edition, roles: RoleNames, language: str) -> Iterator[Json]:
    """Yield a 700 and 710 for each role, in editions that have $e and $4 instead of 901/902."""
    if conventions(edition).has_role_fields:
        return
    for old, tag in (("901", "700"), ("902", "710")):
        entry = definition(edition).fields[tag]
        blank = _blank(entry, _usual_codes(entry), _NAME_INDICATORS[tag])
        for value, relator in facts.ROLE_RELATORS[old].items():
            defined = definition("2012").fields[old].ind1[value].label
            role, term = roles.of_indicator(old, value) or defined, defined.de.partition("/")[0]
            field = blank.with_subfields((*blank.subfields, ("e", term), ("4", relator)))
            words = f"{all_names(role)} {relator} {ROLE_WORDS.get(relator, '')}"
            yield _choice(entry, field, tag, role.text(language), entry.label.text(language), words)


def _hiding_choices(edition: Edition) -> Iterator[Json]:
    if entry := definition(edition).of(HIDING_FIELD):
        name, code = gettext("Hide the record from the public"), HIDING_FIELD.get("f")
        yield _choice(entry, HIDING_FIELD, entry.key, name, code, HIDING_WORDS)


def _choice(
    entry: FieldDefinition, field: Field, code: str, name: str, note: str, words: str
) -> Json:
    """Return one entry of the "Add a field" list. `words` are searched, but not shown."""
    return {
        "key": entry.key,
        "code": code,
        "name": name,
        "note": note,
        "words": words,
        "indicators": packed(field.indicators),
        "subfields": field.subfields,
        "line": format_field(field),
    }


def _usual_codes(entry: FieldDefinition) -> str:
    usual = "ad" if entry.heading == "person" else _USUAL.get(entry.tag, "")
    codes = [code for code, each in entry.subfields.items() if each.mandatory or code in usual]
    return "".join(codes or list(entry.subfields)[:1])


def _terms(vocabulary: Vocabulary, language: str) -> Json:
    """The text view offers a term by its `name`, which is stored, and the form by `shown`."""
    shown = names_in(vocabulary, language)
    terms = [(term.value, term.label.text(language)) for term in vocabulary.offered]
    return {
        "name": vocabulary.label.text(language),
        "closed": vocabulary.closed,
        "terms": [
            {"name": value, "note": "" if name in value else name, "shown": shown.get(value)}
            for value, name in terms
        ],
    }


def _codes(position: fixed.Position, language: str) -> Json:
    # The lists run to hundreds. These are the ones that Swiss collections meet every day.
    first = ["ger", "fre", "ita", "lat", "roh", "eng", "sz", "gw", "fr", "it", "au", "xx"]
    options = sorted(position.options(language), key=lambda o: [*first, o[0]].index(o[0]))
    return {
        "name": position.label.text(language),
        "closed": True,
        "terms": [{"code": code, "name": name} for code, name in options],
    }
