"""The fields with which a unit starts that is made by rapid entry or by inserting a level."""

from records.access import Viewer
from records.editor.models import RecordTemplate
from records.editor.new_record import edition_below, from_template
from records.format import levels
from records.format.conventions import conventions
from records.format.description import Description, Field
from records.format.vocabulary import term_key
from records.models import Record

_ARCHIVAL_UNIT = """
FMT MX
LDR 00000npc_a22000004u_4500
008 ______nuuuuuuuusz__________________ger_d
245 {title_indicators} $a
351 __ $c {level}
"""


def level_term(level: levels.Level, beside: Record) -> str:
    """Return a level's term for 351 $c: in Italian if `beside` uses Italian, and else in German."""
    theirs = levels.BY_NAME.get(beside.level)
    term = term_key(beside.description.get("351", "c"))
    italian = theirs and term in map(term_key, theirs.terms[1:2])
    return level.terms[:2][-1] if italian else level.terms[0]


def archival_unit(viewer: Viewer, parent: Record, level: levels.Level) -> Description:
    """Return a new last child of `parent`, with a blank title.

    It uses no stored template, because an administrator may delete those.
    """
    edition = edition_below(parent)
    text = _ARCHIVAL_UNIT.format(
        title_indicators=conventions(edition).title_indicators.replace(" ", "_"),
        level=level_term(level, parent),
    )
    return from_template(viewer, RecordTemplate(edition=edition, text=text), parent)


def with_text(description: Description, tag: str, code: str, text: str) -> Description:
    """Set a subfield in the first field with this tag, and add the field if there is none."""
    old = description.first(tag)
    if old is None:
        return description.with_added(Field(tag, "  ", ((code, text),)))
    return description.with_fields(
        field.with_subfield(code, text) if field is old else field for field in description
    )
