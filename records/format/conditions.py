"""The conditions of access and use (355 0_, 506, 540), which hold for all below their unit."""

from collections.abc import Container

from records.format import facts
from records.format.description import Description, Field
from records.format.hiding import with_marks_unquoted
from records.format.protection import Protection, Protections, unit_of
from records.format.protection_fields import with_protection
from records.format.sorting import without_marks

CONDITION_TAGS = ("355", "506", "540")


def condition_fields(description: Description) -> list[Field]:
    """Return the record's own conditions. A 355 5_ is about the record, and so is none."""
    return [
        field
        for tag in CONDITION_TAGS
        for field in description.all(tag)
        if (tag, field.ind1) != ("355", "5")
    ]


def source_name(description: Description, untitled: str) -> str:
    """Return what a condition calls the unit that it comes from: its title and shelfmark."""
    name = " ".join(without_marks(facts.title(description)).split()) or untitled
    shelfmark = facts.active_shelfmark(description)
    return f"{name} ({shelfmark.text})" if shelfmark and shelfmark.text else name


def standing_alone(
    description: Description, protections: Protections, stated: Container[int | None]
) -> Description:
    """Return the record with all its protection in its own fields, for an export without its links.

    `stated` are the higher units whose conditions the export states beside the record anyway.
    """
    description = with_marks_unquoted(description)  # or a mark could be quoted twice
    hiding, *use, draft = protections.of_unit(unit_of(description))
    closed, restricted = (None if part and part.unit in stated else part for part in use)
    protection = Protection(hiding, closed, restricted, draft)
    return with_protection(description, protection) if any(protection) else description
