"""The marks by which a record hides itself: HAN's own, and those that it gets in other systems.

    909 __ $f hide_this            HAN
    900 __ $f HANhide_this         Alma, which puts the source's name before each local code
    583 0_ $x 909 $f hide_this     our MARC 21 for staff, which quotes the fields that MARC lacks

They count in every edition.
"""

import re
from collections.abc import Callable

from records.format.description import Description, Field, Subfield

HIDING_CODE = "hide_this"
_QUOTING = "583"
# The local fields, with the one subfield that holds codes, or "" where any may.
_LOCAL = {"900": "", "909": "f", "990": ""}
HIDING_TAGS = (_QUOTING, *_LOCAL)

_PREFIX = r"\([^()]*\) ?|(?!(?:no|not|un|dont)[ _-]?hide)(?:[\w:.-]+|(?-i:[A-Z]+ ))"
_MARK = re.compile(rf"\s*(?:{_PREFIX})?{HIDING_CODE}", re.IGNORECASE)
_QUOTE = re.compile(rf"({'|'.join(_LOCAL)})(?: ([^$]{{2}}))?( \$\w .*)", re.DOTALL)
_QUOTED_CODE = re.compile(r" \$(\w) ")


def is_mark(code: str) -> bool:
    """Return whether a local code starts with `hide_this`, in any case and after any prefix."""
    return _MARK.match(code) is not None


def hiding_marks(description: Description) -> list[str]:
    """Return the local codes that hide this record."""
    by_tag = description.by_tag
    return [
        text
        for tag in HIDING_TAGS
        for field in by_tag.get(tag, ())
        for _, text in _marks(_unquoted(field))
    ]


def without_hiding_marks(
    description: Description, goes: Callable[[str], bool] = is_mark
) -> Description:
    """Return the record without each mark that `goes`. An emptied field goes too."""
    fields = []
    for field in description:
        plain = _unquoted(field)
        if gone := [mark for mark in _marks(plain) if goes(mark[1])]:
            field = plain.with_subfields(each for each in plain.subfields if each not in gone)
            if not field.subfields:
                continue
        fields.append(field)
    return description.with_fields(fields)


def with_marks_unquoted(description: Description) -> Description:
    """Return the record with each quoted mark in its own field again, where staff look for it."""
    for field in description.all(_QUOTING):
        if _marks(plain := _unquoted(field)):
            others = description.with_fields(each for each in description if each is not field)
            description = others.with_added(plain)
    return description


def _marks(field: Field) -> list[Subfield]:
    if field.tag not in _LOCAL:
        return []
    holder = _LOCAL[field.tag]
    return [each for each in field.subfields if holder in ("", each[0]) and is_mark(each[1])]


def _unquoted(field: Field) -> Field:
    """Return the local field that a 583 quotes. Any other field is returned as it is."""
    if field.tag != _QUOTING or len(field.subfields) != 1:
        return field
    quote = _QUOTE.fullmatch(field.get("x"))
    if quote is None:
        return field
    parts = _QUOTED_CODE.split(quote[3])[1:]
    subfields = tuple(zip(parts[::2], parts[1::2], strict=True))
    return Field(quote[1], (quote[2] or "__").replace("_", " "), subfields)
