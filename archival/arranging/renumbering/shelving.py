"""Writing a new shelfmark into a record, which keeps the old one as a former shelfmark."""

from archival.arranging.subfields import replaced, with_shelfmark_text
from records.format import facts
from records.format.conventions import conventions
from records.format.description import Description, Edition, Field
from records.format.facts import Shelfmark


def with_new_shelfmark(description: Description, text: str, above: Shelfmark | None) -> Description:
    """Return the record with `text` as its shelfmark. One without an 852 is put where `above` is.

    No former shelfmark is entered twice, and one that is in force again is no longer a former one.
    """
    edition, old = description.edition, facts.active_shelfmark(description)
    if old is None:
        return description.with_added(Field("852", "  ", _subfields(edition, above, text)))
    if old.text == text:
        return description
    is_known = not old.text
    for former in facts.shelfmarks(description):
        if former.kind == "former" and former.archive in (old.archive, ""):
            is_known = is_known or former.text == old.text
            # One with a note or another location says more than the shelfmark in force does.
            if former.field == _former(edition, old, text):
                description = replaced(description, former.field)
    description = replaced(description, old.field, with_shelfmark_text(edition, old.field, text))
    if is_known:
        return description
    last = description.all("852")[-1]
    return replaced(description, last, last, _former(edition, old, old.text))


def _former(edition: Edition, place: Shelfmark, text: str) -> Field:
    subfields = _subfields(edition, place, text)
    if not conventions(edition).is_han:  # MARC 21's indicator says something else
        return Field("852", "  ", (*subfields, ("z", facts.SHELFMARK_NOTES["E"])))
    return Field("852", "E ", subfields)


def _subfields(edition: Edition, place: Shelfmark | None, text: str) -> tuple[tuple[str, str], ...]:
    texts = (place.country, place.archive, place.location) if place else ("", "", "")
    pairs = zip(conventions(edition).shelfmark_codes, (*texts, text), strict=False)
    return tuple((code, value) for code, value in pairs if value)
