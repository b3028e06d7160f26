"""Imposing and lifting an embargo in one record's fields, without using the database."""

from collections.abc import Callable
from datetime import date

from records.format import facts
from records.format.conventions import conventions
from records.format.description import Description, Field
from records.format.facts import HIDING_FIELD
from records.format.vocabulary import Vocabulary, term_key

STANDARD_NOTICE = "Benutzung eingeschränkt"


def lifted(
    description: Description, day: date, conditions: Vocabulary | None, inherits: bool = False
) -> Description:
    """Return the record without embargoes that ended before `day`, and what only they called for.

    That is `hide_this` in 909, and the standard notice in 852. `conditions` are the general notices
    of 506 $a. `inherits` says that an embargo on a unit above still restricts the documents.
    """
    ended = [e for e in facts.embargoes(description) if e.ends and e.ends < day]
    gone = {embargo.field for embargo in ended}
    description = description.with_fields(field for field in description if field not in gone)
    left = {embargo.covers for embargo in facts.embargoes(description)}
    freed = {embargo.covers for embargo in ended} - left
    if "record" in freed:
        description = _without(description, "909", "f", facts.is_hiding)
    if "document" in freed and not (left or inherits or _restricted(description, conditions)):
        description = _without(description, "852", _access_code(description), _is_standard)
    return description


def restricted(description: Description, kind: str, end: str) -> Description:
    """Return the record with its documents restricted: a 355 0_, and the notice in 852."""
    description = _with_embargo(description, "0", kind, end)
    shelfmark = facts.active_shelfmark(description)
    if shelfmark is None or shelfmark.access or not conventions(description.edition).is_han:
        return description
    noticed = shelfmark.field.with_subfield(_access_code(description), STANDARD_NOTICE)
    return description.with_fields(noticed if f is shelfmark.field else f for f in description)


def hidden(description: Description, kind: str, end: str) -> Description:
    """Return the record hidden: with a 355 5_, and the 909 that does the hiding."""
    description = _with_embargo(description, "5", kind, end)
    if facts.hides_itself(description):
        return description
    return description.with_added(HIDING_FIELD)


def unhidden(description: Description) -> Description:
    """Return the record without its 355 5_ and its `hide_this`."""
    kept = (field for field in description if (field.tag, field.ind1) != ("355", "5"))
    return _without(description.with_fields(kept), "909", "f", facts.is_hiding)


def _with_embargo(description: Description, ind1: str, kind: str, end: str) -> Description:
    field = Field("355", f"{ind1} ", (("a", kind), ("h", end)) if end else (("a", kind),))
    return description if field in description.all("355") else description.with_added(field)


def _restricted(description: Description, conditions: Vocabulary | None) -> bool:
    """Return whether a 506 says more than one of the general notices."""

    def is_general(text: str) -> bool:
        return bool(conditions and conditions.find(text.rstrip(".")))

    return any(
        field.all("cd") or not all(map(is_general, field.all("a")))
        for field in description.all("506")
    )


def _access_code(description: Description) -> str:
    return conventions(description.edition).shelfmark_codes.access


def _is_standard(notice: str) -> bool:
    return term_key(notice) == term_key(STANDARD_NOTICE)


def _without(
    description: Description, tag: str, code: str, goes: Callable[[str], bool]
) -> Description:
    """Remove each `tag $code` whose text `goes`, and any field that this leaves empty."""
    fields = []
    for field in description:
        if field.tag == tag and any(map(goes, field.all(code))):
            field = field.with_subfields(
                (own, text) for own, text in field.subfields if own != code or not goes(text)
            )
            if not field.subfields:
                continue
        fields.append(field)
    return description.with_fields(fields)
