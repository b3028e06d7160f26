"""Writing protection into a record's own 355, 852 and 909."""

from collections.abc import Callable

from records.format import facts
from records.format.conventions import conventions
from records.format.description import Description, Field
from records.format.protection import (
    CLOSING_KIND,
    Protection,
    is_embargo_code,
    unit_of,
)
from records.format.status import DRAFT, with_work_status, work_status

STANDARD_NOTICE = "Benutzung eingeschränkt"
# For a 355 0_ that is copied from one without the mandatory $a.
_USUAL_KIND = "Schutzfrist"


def with_protection(
    description: Description, protection: Protection, notice: str = ""
) -> Description:
    """Return the record with fields that protect it by itself, at least as long as `protection`.

    Nothing is taken away. `han release` lifts each part on the day after its end, and no earlier.
    Only publishing lifts a draft.
    """
    if protection.draft and not work_status(description):
        description = with_work_status(description, DRAFT)
    hidden = protection.beyond(unit_of(description).own).hiding
    if hidden and not hidden.end_text and not _has_ends(description):
        description = description.with_added(facts.HIDING_FIELD)
    elif hidden:
        # A 355 5_ without $h outlasts those that the record has.
        description = with_hiding(description, hidden.kind or CLOSING_KIND, hidden.end_text)
    for wanted in (Protection(closed=protection.closed), protection):
        lacking = wanted.beyond(unit_of(description).own)
        if part := lacking.closed or lacking.restricted:
            kind = part.kind or _USUAL_KIND
            description = with_restriction(description, kind, part.end_text, notice)
    return description


def with_restriction(
    description: Description, kind: str, end: str, notice: str = ""
) -> Description:
    """Return the record with a 355 0_, and with a notice in 852 if it has none."""
    description = _with_embargo(description, "0", kind, end)
    shelfmark, own = facts.active_shelfmark(description), conventions(description.edition)
    if shelfmark is None or shelfmark.access or not own.is_han:
        return description
    noticed = shelfmark.field.with_subfield(own.shelfmark_codes.access, notice or STANDARD_NOTICE)
    return description.with_fields(noticed if f is shelfmark.field else f for f in description)


def with_hiding(description: Description, kind: str, end: str) -> Description:
    """Return the record with a 355 5_, and with the 909 that does the hiding."""
    description = _with_embargo(description, "5", kind, end)
    codes = (code for field in description.all("909") for code in field.all("f"))
    if any(map(is_embargo_code, codes)):
        return description
    return description.with_added(facts.HIDING_FIELD)


def without_subfields(
    description: Description, tag: str, code: str, goes: Callable[[str], bool]
) -> Description:
    """Return the record without each `tag $code` whose text `goes`. An emptied field goes too."""
    fields = []
    for field in description:
        if field.tag == tag and any(map(goes, field.all(code))):
            field = field.with_subfields(
                s for s in field.subfields if s[0] != code or not goes(s[1])
            )
            if not field.subfields:
                continue
        fields.append(field)
    return description.with_fields(fields)


def _has_ends(description: Description) -> bool:
    return any(embargo.covers == "record" for embargo in facts.embargoes(description))


def _with_embargo(description: Description, ind1: str, kind: str, end: str) -> Description:
    field = Field("355", f"{ind1} ", (("a", kind), ("h", end)) if end else (("a", kind),))
    return description if field in description.all("355") else description.with_added(field)
