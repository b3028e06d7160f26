"""Lifting embargoes in one record's fields, without using the database."""

from collections.abc import Collection
from datetime import date

from records.format import facts
from records.format.conventions import conventions
from records.format.description import Description
from records.format.hiding import without_hiding_marks
from records.format.protection import is_embargo_code
from records.format.protection_fields import STANDARD_NOTICE, without_subfields
from records.format.status import is_status_code
from records.format.vocabulary import Vocabulary, term_key


def lifted(
    description: Description, day: date, conditions: Vocabulary | None, inherits: bool = False
) -> Description:
    """Return the record without embargoes that ended before `day`, and what only they called for.

    That is `hide_this` in 909, and the standard notice in 852. `conditions` are the general notices
    of 506 $a. `inherits` says that an embargo on a unit above still restricts the documents.
    """
    ended = [e for e in facts.embargoes(description) if e.ends and e.ends < day]
    return without_embargoes(description, ended, conditions, inherits)


def without_embargoes(
    description: Description,
    ended: Collection[facts.Embargo],
    conditions: Vocabulary | None,
    inherits: bool,
) -> Description:
    """Do what `lifted` does, for these embargoes of the record, whatever their last days."""
    gone = {embargo.field for embargo in ended}
    description = description.with_fields(field for field in description if field not in gone)
    left = {embargo.covers for embargo in facts.embargoes(description)}
    freed = {embargo.covers for embargo in ended} - left
    if "record" in freed:
        description = without_hiding_marks(description, is_embargo_code)
    if "document" in freed and not (left or inherits or _restricted(description, conditions)):
        description = without_subfields(description, "852", _access_code(description), _is_standard)
    return description


def unhidden(description: Description) -> Description:
    """Return the record without its 355 5_ and its `hide_this`. A draft stays a draft."""
    kept = (field for field in description if (field.tag, field.ind1) != ("355", "5"))
    return without_hiding_marks(description.with_fields(kept), lambda c: not is_status_code(c))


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
