"""The notation that names a part of a record: `500`, `500 CA`, `852 $c`, `7** $a`, `008/35-37`."""

import re
from dataclasses import dataclass
from functools import lru_cache

from records.format.description import CONTROL_TAGS, POSITIONAL_TAGS, Field
from records.format.excerpts import excerpt
from records.format.wording import Message, gettext_noop

ANY = "*"
# Links and identifiers are not words: a step reaches them only by naming them.
_IDENTIFIERS = "w0"

_FIELD_SPEC = re.compile(
    r"(?P<tag>[0-9A-Zx*]{3}|fmt|ldr)?"
    r"(?:\s*/\s*(?P<start>[0-9]{1,2})(?:-(?P<end>[0-9]{1,2}))?"
    r"|\s*(?P<indicators>[0-9A-Za-z_#*]{2})?\s*(?P<codes>(?:\$\$?[0-9A-Za-z]+\s*)*))"
)
_UNREADABLE = gettext_noop(
    "“%(text)s” names no field. Write it like 500, 500 CA, 852 $c, 7** $a or 008/35-37."
)
_SYSTEM = gettext_noop("%(tag)s is kept by the system, and cannot be corrected.")
_NO_SUBFIELDS = gettext_noop("%(tag)s has neither indicators nor subfields.")
_NO_POSITIONS = gettext_noop("Only LDR, 006, 007 and 008 have positions, as in 008/35-37.")


class CorrectionError(ValueError):
    """A step or condition that cannot be used. `part` names the form input that is at fault."""

    def __init__(self, part: str, template: str, **values: object) -> None:
        self.part = part
        self.message = Message(template, values)
        super().__init__(str(self.message))


@dataclass(frozen=True, slots=True)
class FieldSpec:
    """A parsed name for some fields, and for subfields or positions in them. `*` is a wildcard."""

    tag: str  # empty only where a subfield moves within its field
    indicators: str = ""  # empty for any
    codes: str = ""  # empty for the whole field
    positions: tuple[int, int] | None = None  # as a slice

    @property
    def is_control(self) -> bool:
        return self.tag in CONTROL_TAGS

    def matches(self, field: Field) -> bool:
        if field.tag != self.tag and not (ANY in self.tag and _is_among(field.tag, self.tag)):
            return False
        return not self.indicators or _fits(field.indicators, self.indicators)

    def reaches(self, code: str) -> bool:
        """Return whether subfields with this code are meant."""
        return code in self.codes if self.codes and code else code not in _IDENTIFIERS

    def texts(self, field: Field) -> list[str]:
        if self.is_control:
            return [field.value[slice(*self.positions)] if self.positions else field.value]
        return [text for code, text in field.subfields if self.reaches(code)]

    def typed(self, text: str) -> str:
        """Return typed text as stored: in LDR and 006–008, `_`, `-`, `^` and `#` are blanks."""
        return re.sub("[-_^#]", " ", text) if self.tag in POSITIONAL_TAGS else text


def parse_field_spec(text: str, part: str = "spot", needs_tag: bool = True) -> FieldSpec:
    """Parse a name such as `852 $c`, or raise a `CorrectionError` for the input `part`."""
    found = _FIELD_SPEC.fullmatch(text.strip())
    if not found or not (found["tag"] or (found["codes"] and not needs_tag)):
        raise CorrectionError(part, _UNREADABLE, text=excerpt(text))
    tag = (found["tag"] or "").upper()
    if tag not in CONTROL_TAGS:
        tag = tag.replace("X", ANY)  # 7XX, as MARC writes it
    indicators = re.sub("[_#]", " ", found["indicators"] or "").upper()
    codes = re.sub(r"[\s$]", "", found["codes"] or "")
    positions = None
    if found["start"]:
        positions = int(found["start"]), int(found["end"] or found["start"]) + 1
        if tag not in POSITIONAL_TAGS or positions[0] >= positions[1]:
            raise CorrectionError(part, _NO_POSITIONS)
    if tag in CONTROL_TAGS and (indicators or codes):
        raise CorrectionError(part, _NO_SUBFIELDS, tag=tag)
    return FieldSpec(tag, indicators, codes, positions)


def check_correctable(tag: str, part: str) -> None:
    """Raise `CorrectionError` for the fields that only the system writes."""
    if tag in ("CAT", "SYS"):
        raise CorrectionError(part, _SYSTEM, tag=tag)


@lru_cache(maxsize=4096)
def _is_among(tag: str, pattern: str) -> bool:
    return tag.isdigit() and tag not in CONTROL_TAGS and _fits(tag, pattern)


def _fits(text: str, pattern: str) -> bool:
    return all(wanted in (ANY, given) for given, wanted in zip(text, pattern, strict=False))
