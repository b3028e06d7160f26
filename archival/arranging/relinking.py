"""Rewriting one record's link to its parent, without using the database."""

from records.cataloguing.linking import ANY_LINK_CODES, LINK_CODES
from records.format import facts, fixed
from records.format.conventions import conventions
from records.format.description import Description, Field, format_number
from records.format.public import in_other_scripts, statements_of


def sort_form_of(description: Description) -> str:
    link = facts.parent_link(description)
    return link.sort_form if link else ""


def with_sort_form(description: Description, form: str) -> Description:
    link = facts.parent_link(description)
    if link is None or link.sort_form == form:
        return description
    _, _, code = ANY_LINK_CODES[link.field.tag]
    if link.field.tag == "773" and not link.field.get(code):
        code = conventions(description.edition).host_sort_code
    subfields = link.field.subfields
    if link.field.all(code):
        field = link.field.with_subfield(code, form)
    else:
        at = next(at for at, (own, _) in enumerate(subfields) if own == "w")
        field = link.field.with_subfields((*subfields[:at], (code, form), *subfields[at:]))
    return _replaced(description, link.field, field)


def link_tag(description: Description, bound: bool) -> str:
    """Return the tag for the parent link: 490 if there is a virtual 490, which outranks a 773."""
    if any(link.field.tag == "490" for link in facts.links(description)[1:]):
        return "490"
    return "773" if bound else conventions(description.edition).parent_link_tag


def with_parent(description: Description, tag: str, parent: int, name: str) -> Description:
    """Return the record linked to another parent, with its numbering but without a sort form."""
    old = facts.parent_link(description)
    title, numbering, order = LINK_CODES[tag]
    target = ("w", format_number(parent))
    if old and old.field.tag == tag:
        kept = (s for s in old.field.subfields if s[0] not in (order, "q", "w"))
        field = old.field.with_subfields((*kept, target)).with_subfield(title, name)
        return _replaced(description, old.field, field)
    counted = ", ".join(old.field.all(ANY_LINK_CODES[old.field.tag][1])) if old else ""
    indicators = conventions(description.edition).host_link_indicators
    subfields = ((title, name), *([(numbering, counted)] if counted else ()), target)
    field = Field(tag, indicators if tag == "773" else "  ", subfields)
    description = without_parent(description)
    if tag == "773" and description.control("LDR"):
        description = fixed.POSITIONS["unit"].set(description, "a")
    if (virtual := description.first(tag)) is not None:
        return _replaced(description, virtual, field, virtual)
    return description.with_added(field)


def without_parent(description: Description) -> Description:
    old = facts.parent_link(description)
    if old is None:
        return description
    if old.field.tag == "773" and fixed.POSITIONS["unit"].of(description) == "a":
        description = fixed.POSITIONS["unit"].set(description, "m")
    # Left behind, what repeats the link would name the former parent to the public for good.
    at = description.fields.index(old.field)
    gone = {at, *statements_of(description, at)}
    gone.update(in_other_scripts(description, gone))
    return description.with_fields(f for place, f in enumerate(description) if place not in gone)


def _replaced(description: Description, old: Field, *new: Field) -> Description:
    at, fields = description.fields.index(old), description.fields
    return description.with_fields((*fields[:at], *new, *fields[at + 1 :]))
