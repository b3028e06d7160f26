"""Reads ASEQ, Aleph's own form of MAB2, from Aleph sequential or MARCXML, as MARC 21."""

import re
from collections.abc import Iterator

from records.crosswalks.aseq.source import SourceField, SourceRecord
from records.files import aleph, marcxml
from records.files.fields import UNCODED
from records.files.mab2_conversion import PositionedRecord, as_marc
from records.files.reading import Entry, Problem
from records.files.source import Source
from records.files.xmlstream import is_xml
from records.format.description import Description, format_number

_LINE = re.compile(r"(?m)^[ \t]*[0-9]{9} (\w{3})(.). [A-Z] ")
_ELEMENT = re.compile(r"""\btag=["'](\w{3})["'](?:\s+ind1=["'](.))?""")
_LEADER = re.compile(r"(?:LDR.. [A-Z] |leader>|LDR[\"']>).{6}M2\.0")
_MARC_ONLY = frozenset({"008", "245", "LDR"})
_ASEQ_ONLY = frozenset({"331", "359", "403", "412", "419", "425", "433"})


def recognise(source: Source) -> bool:
    """Recognise ASEQ by a MAB2 leader, or by tags and small-letter indicators that MARC lacks."""
    head = source.head_text[:50_000]
    fields = (_ELEMENT if is_xml(source) else _LINE).findall(head)
    if fields and _LEADER.search(head):
        return True
    tags = {tag for tag, _ in fields}
    return not tags & _MARC_ONLY and (
        bool(tags & _ASEQ_ONLY) or any(indicator.islower() for _, indicator in fields)
    )


def read(source: Source) -> Iterator[Entry | Problem]:
    return as_marc(_records(source))


def _records(source: Source) -> Iterator[PositionedRecord | Problem]:
    for item in (marcxml if is_xml(source) else aleph).read(source):
        if isinstance(item, Entry):
            yield PositionedRecord(_record(item.description), item.position)
        elif item.message.template != UNCODED:  # ASEQ has many fields without subfields
            yield item


def _record(framed: Description) -> SourceRecord:
    # Aleph publishes a volume with its head's fields, which have the second indicator 2.
    is_volume = bool(framed.all("010"))
    fields = [
        SourceField(
            field.tag,
            " " if field.ind1 in "-_^" else field.ind1,
            field.subfields or (("a", field.value),),
            inherited=is_volume and field.ind2 == "2",
        )
        for field in framed
        if field.tag not in ("FMT", "LDR") or field.subfields
    ]
    if framed.number:
        fields.append(SourceField("SYS", " ", (("a", format_number(framed.number)),)))
    kind = {"MH": "h", "MU": "u", "MY": "y"}.get(framed.control("FMT").strip(), "")
    leader = framed.control("LDR").rstrip()
    if len(leader) != 24:
        leader = leader[:23].ljust(23) + kind if kind else ""
    return SourceRecord(tuple(fields), leader)
