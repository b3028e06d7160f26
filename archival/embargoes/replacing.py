"""Putting one embargo in the place of others, in one record's fields."""

from collections.abc import Container, Sequence

from records.format import facts
from records.format.dates import last_day
from records.format.description import Description
from records.format.digests import digest
from records.format.protection import NO_END, is_closing
from records.format.protection_fields import with_hiding, with_restriction
from records.format.vocabulary import term_key


def embargo_key(kind: str, end_text: str) -> str:
    """Return what names an embargo in a form. Its copies in other records have the same key."""
    return digest([term_key(kind), end_text])


def restrictions(description: Description) -> list[facts.Embargo]:
    """Return the embargoes on the record's documents."""
    return [each for each in facts.embargoes(description) if each.covers == "document"]


def hidings(description: Description) -> list[facts.Embargo]:
    """Return the embargoes on the record itself."""
    return [each for each in facts.embargoes(description) if each.covers == "record"]


def restrictions_with_keys(description: Description, keys: Container[str]) -> list[facts.Embargo]:
    return [e for e in restrictions(description) if embargo_key(e.kind, e.end_text) in keys]


def contradicts(old: facts.Embargo, kind: str, end: str) -> bool:
    """Whether a new embargo on the documents cannot stand beside an old one.

    The one pair that can is a closure, and a longer time in which documents are on request.
    """
    if is_closing(old.kind) == is_closing(kind):
        return True
    old_day, new_day = old.ends or NO_END, last_day(end) or NO_END
    return old_day >= new_day if is_closing(old.kind) else new_day >= old_day


def with_restriction_replaced(
    description: Description, old: Sequence[facts.Embargo], kind: str, end: str
) -> Description:
    """Return the record with an embargo on its documents, in the place of the `old` ones."""
    return _merged(with_restriction(_cleared(description, old), kind, end), description, old)


def with_hiding_replaced(description: Description, kind: str, end: str) -> Description:
    """Return the record hidden until `end`, and with no other 355 5_."""
    old = hidings(description)
    return _merged(with_hiding(_cleared(description, old), kind, end), description, old)


def _cleared(description: Description, old: Sequence[facts.Embargo]) -> Description:
    gone = {each.field for each in old}
    return description.with_fields(field for field in description if field not in gone)


def _merged(new: Description, stored: Description, old: Sequence[facts.Embargo]) -> Description:
    """Put the new 355 where the first old one stood, with any further subfields of the old ones."""
    kept = _cleared(stored, old).all("355")
    added = next((field for field in new.all("355") if field not in kept), None)
    if added is None or not old:
        return new
    further = (s for each in old for s in each.field.subfields if s[0] not in "ah")
    fields = [field for field in new if field != added]
    place = stored.fields.index(old[0].field)
    fields.insert(place, added.with_subfields([*added.subfields, *dict.fromkeys(further)]))
    return new.with_fields(fields)
