"""Completes a dependent volume with the title and names of the records above it.

In MAB2 a volume holds only its own data. In MARC 21 its 245 has the title of the whole work, and
subdivisions become $n and $p in place of records of their own. This follows rules 14 to 17 and 20
of "Abbildung mehrbändig begrenzter Werke in MARC 21" by the Expertengruppe Datenformate.
"""

from collections.abc import Mapping

from records.crosswalks.aseq.names import BODY_TAGS, PERSON_TAGS
from records.crosswalks.aseq.source import SourceField, SourceRecord
from records.crosswalks.aseq.titles import TITLE_TAGS

_NAME_TAGS = {str(int(tag) + step) for tag in (*PERSON_TAGS, *BODY_TAGS) for step in (0, 2)}
_ALWAYS = TITLE_TAGS | _NAME_TAGS
# A volume has each of these groups from its head only if it has no field of the group itself.
_DEFAULTS = ({"036"}, {"037"}, {"050"}, {"410", "412", "415", "417", "419"})
_HERITAGE = _ALWAYS.union(*_DEFAULTS)
_LEVEL_MARKS = {"335": " : ", "359": " / "}
_DEEPEST = 50


def may_be_whole(record: SourceRecord) -> bool:
    """Return whether other records may link to this one: not to an article or a single volume."""
    is_single = record.text("051")[:1] in ("a", "m", "s") and not record.is_subdivision
    return bool(record.identifier) and not is_single


def inheritable_part(record: SourceRecord) -> SourceRecord:
    """Return the record with only those fields that the records below it need."""
    if record.is_subdivision:
        return record
    return record._replace(fields=tuple(f for f in record.fields if f.tag in _HERITAGE))


def ancestors(record: SourceRecord, wholes: Mapping[str, SourceRecord]) -> list[SourceRecord]:
    """Return the known subdivisions above a volume, nearest first, and then its head."""
    found: dict[str, SourceRecord] = {}
    above = record.head_identifier
    while above in wholes and above not in (record.identifier, *found) and len(found) < _DEEPEST:
        whole = found[above] = wholes[above]
        above = whole.head_identifier if whole.is_subdivision else ""
    return list(found.values())


def carries_head(record: SourceRecord) -> bool:
    """Return whether the file already gave the volume the fields of its head, as Aleph can."""
    return any(field.inherited for field in record.fields)


def completed(volume: SourceRecord, above: list[SourceRecord]) -> SourceRecord:
    """Return the volume with the levels of its subdivisions and the fields of its head."""
    fields = list(volume.fields)
    for whole in above:
        if not whole.is_subdivision:
            own = {field.tag for field in fields}
            wanted = _ALWAYS.union(*(group for group in _DEFAULTS if not group & own))
            fields += [f._replace(inherited=True) for f in whole.fields if f.tag in wanted]
            continue
        level = [s for field in whole.fields if field.tag == "089" for s in field.subfields]
        stated = {"010", "089"}
        if name := whole.text("331"):
            stated.update(("331", *_LEVEL_MARKS))
            name += "".join(m + whole.text(t) for t, m in _LEVEL_MARKS.items() if whole.text(t))
        if level or name:
            fields.insert(0, SourceField("089", " ", (*level, ("p", name))))
        if whole.head_identifier:
            fields = [field for field in fields if field.tag != "010"]
            fields.append(SourceField("010", " ", (("a", whole.head_identifier),)))
        # The subdivision has no record to hold the rest, so it goes into the volume's notes.
        for field in whole.fields:
            is_stated = field.tag in stated and (field.tag == "089" or len(field.subfields) == 1)
            if not is_stated:
                fields.append(field._replace(tag=f"y{field.tag}"))
            stated -= {field.tag} - {"089"}
    return volume._replace(fields=tuple(fields))
