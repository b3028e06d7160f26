"""The elements that ISAD(G) calls essential (I.12), checked for each fonds.

The format does not demand them, so only the quality page reports them. Reference code, title and
level are mandatory fields in HAN's editions, and the format's own rules report those.
"""

from collections.abc import Callable
from typing import NamedTuple

from records.format import facts, levels
from records.format.conventions import conventions
from records.format.description import Description
from records.format.findings import Finding
from records.format.wording import Message
from records.format.wording import gettext_noop as _


class Essential(NamedTuple):
    """One element. `tags` says where it is entered, in the 2012 edition and in the later ones."""

    summary: str
    advice: str
    tags: tuple[str, str]
    is_given: Callable[[Description], object]


def _has_creator(fonds: Description) -> bool:
    return any(each.use == "main" or "cre" in each.relators for each in facts.agents(fonds))


ESSENTIALS = {
    "isad-reference-code": Essential(
        _("A fonds has no reference code (ISAD(G) 3.1.1)."),
        _("Enter the shelfmark of the fonds in %(tag)s."),
        ("852", "852"),
        lambda fonds: conventions(fonds.edition).is_han or facts.active_shelfmark(fonds),
    ),
    "isad-dates": Essential(
        _("A fonds has no dates (ISAD(G) 3.1.3)."),
        _("Enter the period that the fonds covers in %(tag)s."),
        ("260", "264"),
        lambda fonds: facts.date_text(fonds) or facts.date_span(fonds),
    ),
    "isad-extent": Essential(
        _("A fonds has no extent (ISAD(G) 3.1.5)."),
        _("Enter the extent of the fonds in %(tag)s, in metres or boxes."),
        ("300", "300"),
        lambda fonds: fonds.get("300", "a"),
    ),
    "isad-creator": Essential(
        _("A fonds names no creator (ISAD(G) 3.2.1)."),
        _("Enter the person or body whose papers these are in %(tag)s, in the role of creator."),
        ("901/902", "700/710"),
        _has_creator,
    ),
}


def missing_essentials(description: Description) -> list[Finding]:
    """Return a warning for each essential element that a fonds lacks."""
    if facts.level(description) is not levels.FONDS:
        return []
    is_later = not conventions(description.edition).has_role_fields
    return [
        Finding(rule, "warning", Message(each.advice, {"tag": tag}), tag[:3])
        for rule, each in ESSENTIALS.items()
        if not each.is_given(description)
        for tag in [each.tags[is_later]]
    ]
