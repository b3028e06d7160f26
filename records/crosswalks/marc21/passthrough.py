"""Exports records that are MARC 21 already, changing only what D-A-CH or the schema demands."""

import re
from collections.abc import Iterable

from records.crosswalks.marc21.context import MarcDraft, name_of
from records.crosswalks.marc21.headings import (
    role_codes,
    role_subfields,
    with_roles,
    without_angle_brackets,
)
from records.crosswalks.marc21.hierarchy import resolved_link
from records.crosswalks.marc21.rule import FIELD_LEFT_OUT, SUBFIELD_LEFT_OUT
from records.crosswalks.marc21.table import RULES
from records.crosswalks.marc21.terms import RDA_TYPES
from records.crosswalks.marc21.titles import numbered_parts
from records.format.dates import last_day
from records.format.description import Field
from records.format.public import LINKING_TAGS

_TAG = re.compile(r"(?!00)\d{3}", re.ASCII)
_CODE = re.compile("[a-zA-Z0-9]")
_NO_INDICATOR = re.compile("[^0-9]")
_NAMES = frozenset({"100", "110", "111", "700", "710", "711"})
_MANUFACTURE = {"e": "a", "f": "b", "g": "c"}


def pass_through(field: Field, draft: MarcDraft) -> Iterable[Field]:
    """Return the fields that stand for one field of a MARC 21 record in the export."""
    tag = field.tag
    # Links run only from the part up to the whole.
    if tag == "774" or not _TAG.fullmatch(tag):
        draft.report(FIELD_LEFT_OUT, field=name_of(field))
        return ()
    if tag == "490" and field.get("w"):
        rule = RULES["2012"]["490"]
        return rule.apply(field, rule.indicators(field.indicators), draft)
    field = _well_formed(field, draft)
    if tag in _NAMES:
        return _with_roles(without_angle_brackets(field))
    if tag in LINKING_TAGS:
        return (resolved_link(field, draft),)
    if tag == "245":
        return (Field(tag, "10", tuple(numbered_parts(field.subfields))),)
    if tag in RDA_TYPES:
        return (_with_term_and_code(field),)
    if tag == "355" and (day := last_day(field.get("h"))):
        return (field.with_subfield("h", day.isoformat().replace("-", "")),)
    if tag == "260":
        return _statements(field)
    if tag == "440":
        return _traced_series(field, draft)
    return (field,)


def _well_formed(field: Field, draft: MarcDraft) -> Field:
    subfields = []
    for code, text in field.subfields:
        if _CODE.fullmatch(code):
            subfields.append((code, text))
        else:
            draft.report(SUBFIELD_LEFT_OUT, field=name_of(field), code=code, text=text)
    return Field(field.tag, _NO_INDICATOR.sub(" ", field.indicators[:2]).ljust(2), tuple(subfields))


def _with_roles(name: Field) -> Iterable[Field]:
    codes = role_codes(name.tag)
    if not name.subfields or (name.get("t") and not name.all(codes)):
        return (name,)
    bare = name.with_subfields(each for each in name.subfields if each[0] not in codes)
    return with_roles(bare, role_subfields(name, name.tag))


def _with_term_and_code(field: Field) -> Field:
    terms, source = RDA_TYPES[field.tag]
    if not field.get("a") and field.get("b") in terms:
        field = field.with_subfields((("a", terms[field.get("b")]), *field.subfields))
    return field if field.get("2") else field.with_subfield("2", source)


def _statements(imprint: Field) -> list[Field]:
    sequence = imprint.ind1 if imprint.ind1 in "23" else " "
    published = [each for each in imprint.subfields if each[0] not in _MANUFACTURE]
    printed = [(_MANUFACTURE[c], text) for c, text in imprint.subfields if c in _MANUFACTURE]
    return [
        Field("264", sequence + "1", tuple(published)),
        Field("264", sequence + "3", tuple(printed)),
    ]


def _traced_series(series: Field, draft: MarcDraft) -> list[Field]:
    stated = [("a", ". ".join(series.all("anp"))), *(s for s in series.subfields if s[0] in "xv")]
    return [
        Field("490", "1 ", tuple(each for each in stated if each[1])),
        resolved_link(Field("830", " 0", series.subfields), draft),
    ]
