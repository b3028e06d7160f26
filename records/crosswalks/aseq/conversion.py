"""Converts one ASEQ or MAB2 record to a D-A-CH MARC 21 description, step by step."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from records.crosswalks.aseq import control, copies, links, names, subjects, titles
from records.crosswalks.aseq.draft import AseqDraft, PendingField
from records.crosswalks.aseq.source import SourceRecord
from records.format.description import Description, Field, tag_order

# The imprint reads 425 before 008 takes it, and a work's tag depends on the main entry.
_STEPS = (
    control.identify,
    control.standard_numbers,
    names.agents,
    names.works,
    names.added_entries,
    titles.title,
    titles.imprint,
    titles.extent,
    titles.contents,
    control.fixed_fields,
    links.head,
    links.series,
    links.host,
    links.related,
    links.addresses,
    subjects.class_numbers,
    subjects.chains,
    subjects.single_headings,
    copies.copy_fields,
)

_NONFILING = re.compile("<<([^<>]*)>>")
_NOTE_START = "MAB2/ASEQ "


class AseqConversion(NamedTuple):
    """A converted record, and the names of the source fields that had no mapping.

    Those fields, such as `088` or `700y`, are kept in internal notes of the description.
    """

    description: Description
    unmapped: tuple[str, ...]


def convert(
    record: SourceRecord, wholes: Mapping[str, SourceRecord] | None = None
) -> AseqConversion:
    """Convert one record.

    `wholes` are the multipart works and series known so far, by identifier. They give an 8XX its
    heading.
    """
    draft = AseqDraft(record, wholes or {})
    for step in _STEPS:
        step(draft)
    left = [field for field in draft.pending if field.subfields]
    fields = dict.fromkeys([*map(_with_control_marks, draft.fields), *map(_note, left)])
    description = Description(sorted(fields, key=lambda f: tag_order(f.tag)), None, "marc21")
    return AseqConversion(description, tuple(dict.fromkeys(map(_name, left))))


def _with_control_marks(field: Field) -> Field:
    """Replace `<<…>>` by U+0098 and U+009C, the marks of D-A-CH MARC for nonfiling text."""
    if not any("<<" in text for _, text in field.subfields):
        return field
    return field.with_subfields(
        (code, _NONFILING.sub("\x98\\1\x9c", text)) for code, text in field.subfields
    )


def _name(field: PendingField) -> str:
    return field.tag + field.indicator.strip() + (" (h)" if field.inherited else "")


def _note(field: PendingField) -> Field:
    text = " ".join(f"${code}{text}" for code, text in field.subfields)
    return Field("583", "0 ", (("x", f"{_NOTE_START}{_name(field)}: {text}"),))


def is_unmapped_note(field: Field) -> bool:
    """Return whether this is an internal note in which `convert` kept an unmapped field."""
    return field.tag == "583" and field.ind1 == "0" and field.get("x").startswith(_NOTE_START)


def without_unmapped_notes(description: Description) -> Description:
    return description.with_fields(field for field in description if not is_unmapped_note(field))
