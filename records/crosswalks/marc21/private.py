"""Puts hidden text into the fields that MARC 21 marks as private, for a staff export."""

from records.crosswalks.marc21.context import MarcDraft, name_of
from records.format.description import Field
from records.format.public import hidden_codes, is_hidden

# Fields that a first indicator 0 makes private, and the subfields that mean the same in HAN.
_PRIVATE_FIELDS = {"541": "abcdefh3", "542": "adel", "561": "au3", "583": "bcfhikl3"}
_ACTION_CODES = {"b": "a", "a": "x"}


def public_part(field: Field, draft: MarcDraft) -> Field | None:
    """Add the hidden part of a field to the draft, and return the rest, if any, for the rules."""
    edition = draft.source.edition
    if is_hidden(edition, field):
        draft.fields.append(_private(field, draft))
        return None
    codes = hidden_codes(edition, field)
    if field.tag == "852" or not draft.conventions.is_han:
        codes -= {"x"}  # the non-public note, which says so itself
    if not codes:
        return field
    hidden = [each for each in field.subfields if each[0] in codes]
    draft.fields.append(_private(field.with_subfields(hidden), draft))
    return field.with_subfields(each for each in field.subfields if each[0] not in codes)


def _private(field: Field, draft: MarcDraft) -> Field:
    tag, subfields = field.tag, field.subfields
    if tag in _PRIVATE_FIELDS and subfields:
        codes = [code for code, _ in subfields]
        if not draft.conventions.is_han:
            if all(code.isascii() and code.isalnum() for code in codes):
                return Field(tag, "0 ", subfields)
        elif len(set(codes)) == len(codes):
            if tag == "583" and set(codes) <= {"a", *_PRIVATE_FIELDS[tag]}:
                return Field(tag, "0 ", tuple((_ACTION_CODES.get(c, c), t) for c, t in subfields))
            if set(codes) <= set(_PRIVATE_FIELDS[tag]):
                return Field(tag, "0 ", subfields)
    texts = [name_of(field), field.value, *(f"${code} {text}" for code, text in subfields)]
    return Field("583", "0 ", (("x", " ".join(filter(None, texts))),))
