"""Escapes for what the syntax of a line cannot hold: `{dollar}`, `{lcub}`, `{U+000A}`.

They are shared by Aleph sequential, tagged text and mrk. Any other braces are ordinary text.
"""

import re
from collections.abc import Iterable

from records.files.fields import ORDINARY_CODES
from records.format.description import CONTROL_TAGS, Field, Subfield

_POINT = "(?!D[89A-F][0-9A-F]{2}[,}])(?:[0-9A-F]{4}|[1-9A-F][0-9A-F]{4}|10[0-9A-F]{4})"
_NAMES = {"$": "{dollar}", "{": "{lcub}"}
_CHARACTERS = {name: character for character, name in _NAMES.items()}

# Patterns from which each syntax builds its own.
CHARACTER = rf"\{{(?:dollar|lcub|U\+{_POINT})\}}"
CODE = rf"\{{(?:dollar|lcub|none|value|U\+{_POINT}(?:,{_POINT})*)\}}"
LOOKS_ESCAPED = r"\{(?=dollar\}|lcub\}|U\+)"
CONTROLS = "\x00-\x08\x0a-\x1f\x7f\x85\u2028\u2029"

_character = re.compile(CHARACTER)


def spelled(character: str) -> str:
    """Return the escape for one character."""
    return _NAMES.get(character) or f"{{U+{ord(character):04X}}}"


def escape(text: str, special: re.Pattern[str]) -> str:
    """Spell out each character that `special` matches."""
    return special.sub(_spell, text)


def _spell(found: re.Match[str]) -> str:
    return spelled(found[0])


def _meaning(written: str) -> str:
    return _CHARACTERS.get(written) or "".join(chr(int(p, 16)) for p in written[3:-1].split(","))


def unescape(text: str) -> str:
    return _character.sub(lambda found: _meaning(found[0]), text) if "{" in text else text


def escape_code(code: str) -> str:
    if code in ORDINARY_CODES:
        return code
    return "{U+" + ",".join(f"{ord(c):04X}" for c in code) + "}" if code else "{none}"


def is_plain_control(field: Field) -> bool:
    """Return whether this is a control field without indicators or subfields."""
    return field.tag in CONTROL_TAGS and not field.subfields and field.indicators == "  "


def coded_texts(field: Field) -> list[Subfield]:
    """Return the subfields with their codes escaped, after a `{value}` for any control value."""
    subfields = [(escape_code(code), text) for code, text in field.subfields]
    if field.value or field.tag in CONTROL_TAGS:
        return [("{value}", field.value), *subfields]
    return subfields


def from_coded_texts(tag: str, indicators: str, written: Iterable[Subfield]) -> Field:
    """Return the field for which `coded_texts` gives this. The texts are already unescaped."""
    subfields, value = [], ""
    for code, text in written:
        if code == "{value}":
            value += text
        elif len(code) > 1:
            subfields.append(("" if code == "{none}" else _meaning(code), text))
        else:
            subfields.append((code, text))
    return Field(tag, indicators, tuple(subfields), value)
