"""Lays out a description in its tags, as cataloguers read it."""

from typing import NamedTuple

from django.utils.translation import get_language

from records.format.description import POSITIONAL_TAGS, Description, Field, format_number
from records.format.editions import definition
from records.format.labels import RoleNames, role_names
from records.format.public import hidden_codes, is_hidden


class TaggedLine(NamedTuple):
    """One field in the tagged view."""

    tag: str
    indicators: str
    label: str
    value: str
    subfields: list[tuple[str, str, bool]]  # code, text, and whether it alone is hidden
    hidden: bool


def tagged_lines(description: Description, roles: RoleNames | None = None) -> list[TaggedLine]:
    """Return the lines of the tagged view, ending with SYS if the record has a number."""
    edition, roles, lines = description.edition, roles or role_names({}), []
    number = Field.control("SYS", format_number(description.number)) if description.number else None
    for entered in (*description, number) if number else description:
        entry, value = definition(edition).of(entered), entered.value
        hidden = entered is not number and is_hidden(edition, entered)
        secret = () if hidden else hidden_codes(edition, entered)
        lines.append(
            TaggedLine(
                entered.tag,
                entered.indicators.replace(" ", "_") if entered.subfields else "",
                roles.name_of(entered, entry).text(get_language()) if entry else "",
                value.replace(" ", "_") if entered.tag in POSITIONAL_TAGS else value,
                [(code, text, code in secret) for code, text in entered.subfields],
                hidden,
            )
        )
    return lines
