"""Converts between a `Description` and a `pymarc.Record`, for scripts that work with pymarc.

    record = to_pymarc(description)
    record["245"]["a"] = "Briefe"
    description = from_pymarc(record, description.edition)

Fields are copied, not mapped or filtered: a HAN record stays HAN, with its hidden text. For
stored records in MARC 21, cut to the public view, use `records.exports.marc.pymarc_records`.
"""

import pymarc

from records.files.escapes import is_plain_control
from records.files.fields import composed, control_field
from records.files.inference import with_inferred_edition_and_number
from records.files.pymarc_fields import pymarc_control_field, pymarc_data_field
from records.files.writing import DEFAULT_LEADER
from records.format.description import (
    CONTROL_TAGS,
    EDITIONS,
    Description,
    Edition,
    Field,
    format_number,
    parse_number,
)

_LEADER_LENGTH = 24


def to_pymarc(description: Description) -> pymarc.Record:
    """Return a pymarc record with the same fields in the same order.

    The first LDR becomes the leader, padded with blanks; a record without one gets a default.
    FMT becomes a control field, and the system number a last field `SYS $a 000000101`. pymarc has
    no place for the edition. Raises ValueError for a field that pymarc cannot hold.
    """
    fields = list(description.fields)
    leader = DEFAULT_LEADER
    if (given := description.first("LDR")) and is_plain_control(given):
        fields.remove(given)
        leader = given.value
    if len(leader) > _LEADER_LENGTH:
        raise ValueError(f"pymarc cannot hold the leader {leader!r}: it has over 24 characters.")
    if description.number is not None:
        fields.append(_number_field(description.number))
    record = pymarc.Record(fields=[_to_pymarc_field(field) for field in fields])
    # Given to the constructor, the leader would have six of its positions overwritten.
    record.leader = pymarc.Leader(leader.ljust(_LEADER_LENGTH))
    return record


def from_pymarc(record: pymarc.Record, edition: Edition | None = None) -> Description:
    """Return the description that a file with only this record would give.

    Text becomes NFC, and `-` or `^` in the leader and 006-008 a blank. Without `edition`, the
    fields decide it. The system number is that of a last field `SYS $a`, as `to_pymarc` writes it;
    failing that, a HAN record gets the one that it states in 001 or 035. Raises ValueError for a
    field that is malformed or not decoded.
    """
    if edition is not None and edition not in EDITIONS:
        raise ValueError(f"The edition is one of {', '.join(map(repr, EDITIONS))}: {edition!r}.")
    fields = [_from_pymarc_field(field) for field in record.fields]
    number = parse_number(fields[-1].get("a")) if fields else None
    if number and fields[-1] == _number_field(number):
        fields.pop()
    else:
        number = None
    after_format = 1 if fields and fields[0].tag == "FMT" else 0
    fields.insert(after_format, control_field("LDR", str(record.leader)))
    return with_inferred_edition_and_number(Description(fields, number), edition)


def _number_field(number: int) -> Field:
    # A data field, because pymarc's readers cut short a control field whose tag has letters.
    return Field("SYS", "  ", (("a", format_number(number)),))


def _to_pymarc_field(field: Field) -> pymarc.Field:
    if len(field.tag) != 3 or len(field.indicators) != 2:
        reason = "a tag has three characters, and there are two indicators"
    elif is_plain_control(field):
        return pymarc_control_field(field.tag, field.value)
    elif field.value or (field.tag in CONTROL_TAGS and not field.subfields):
        reason = "it is partly a control field and partly a data field"
    else:
        return pymarc_data_field(field.tag, field.indicators, field.subfields)
    raise ValueError(f"pymarc cannot hold field {field.tag}: {reason}.")


def _from_pymarc_field(field: pymarc.Field) -> Field:
    tag, value = field.tag, field.data or ""
    subfields = tuple((code, text) for code, text in field.subfields)
    marks = [mark or " " for mark in field.indicators or "  "]
    texts = (value, *marks, *(part for subfield in subfields for part in subfield))
    if not all(isinstance(text, str) for text in texts):
        raise ValueError(f"Field {tag} holds something other than text. Read with to_unicode=True.")
    if len(tag) != 3 or any(len(mark) != 1 for mark in marks):
        raise ValueError(f"Field {tag} needs a tag of three characters, and indicators of one.")
    indicators = "".join(marks)
    if tag in CONTROL_TAGS and not subfields and not (value and indicators.strip(" ")):
        # pymarc's reader of ISO 2709 takes the `BK` of FMT for indicators.
        return control_field(tag, value or indicators.rstrip(" "))
    return composed(Field(tag, indicators, subfields, value))
