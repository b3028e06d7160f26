"""Changing a subfield, the numbering or the shelfmark of a record, and nothing else in it."""

from archival.arranging import relinking
from records.cataloguing.linking import ANY_LINK_CODES
from records.format import facts
from records.format.conventions import conventions
from records.format.description import Description, Edition, Field
from records.format.editions import definition


def with_subfield(edition: Edition, field: Field, code: str, text: str) -> Field:
    """Set the first subfield with this code, or remove it if `text` is empty.

    A new one goes where the format lists it.
    """
    subfields = list(field.subfields)
    codes = [own for own, _ in subfields]
    if code in codes:
        at = codes.index(code)
        subfields[at : at + 1] = [(code, text)] if text else []
    elif text:
        entry = definition(edition).of(field)
        order = list(entry.subfields) if entry else []
        later = order[order.index(code) + 1 :] if code in order else []
        # $6 and $8 stand first in a field, wherever the format lists them.
        places = (at for at, own in enumerate(codes) if own in later and own not in "68")
        subfields.insert(next(places, len(codes)), (code, text))
    return field.with_subfields(subfields)


def replaced(description: Description, old: Field, *new: Field) -> Description:
    """Return the record with `new` in place of this very field. An equal field elsewhere stays."""
    return description.with_fields(
        each for field in description for each in (new if field is old else (field,))
    )


def with_numbering(description: Description, text: str) -> Description:
    """Set the numbering in the link to the parent. The unit keeps its place among its siblings."""
    link = facts.parent_link(description)
    if link is None or link.numbering == text:
        return description
    _, code, _ = ANY_LINK_CODES[link.field.tag]
    field = with_subfield(description.edition, link.field, code, text)
    # Some MARC 21 records have no sort form but their numbering.
    return relinking.with_sort_form(replaced(description, link.field, field), link.sort_form)


def with_shelfmark_text(edition: Edition, field: Field, text: str) -> Field:
    """Set the shelfmark in an 852."""
    code = conventions(edition).shelfmark_codes.text
    if not conventions(edition).is_han and not field.get(code):
        # These parts have made up the shelfmark so far.
        field = field.with_subfields(s for s in field.subfields if s[0] not in tuple("khim"))
    return with_subfield(edition, field, code, text)
