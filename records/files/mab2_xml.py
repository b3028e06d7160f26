"""Reads the records of MABxml, alone or inside an SRU or OAI-PMH reply."""

import re
from collections.abc import Iterator

from lxml import etree

from records.crosswalks.aseq.source import PART_SEPARATOR, SourceField, SourceRecord
from records.files.mab2_conversion import PositionedRecord
from records.files.reading import FIELD_LIMIT, Problem, too_large
from records.files.source import Source
from records.files.xmlstream import Element, elements, local_name, parse_fragment, text_of
from records.format.excerpts import excerpt
from records.format.wording import Message, gettext_noop

_NOT_A_FIELD = gettext_noop("“%(text)s” was left out, because it is not a MAB2 field.")


def not_a_field(text: str, position: str) -> Problem:
    return Problem(position, Message(_NOT_A_FIELD, {"text": excerpt(text.strip())}))


def records(source: Source) -> Iterator[PositionedRecord | Problem]:
    packed = bool(re.search(r"recordData>\s*&lt;", source.head_text))
    for found in elements(source, "recordData" if packed else "datensatz"):
        if isinstance(found, Problem):
            yield found
            continue
        element, position = found
        try:
            yield from _record(parse_fragment(text_of(element)) if packed else element, position)
        except etree.XMLSyntaxError:
            yield not_a_field(text_of(element), position)


def _record(element: Element, position: str) -> Iterator[PositionedRecord | Problem]:
    if len(element) > FIELD_LIMIT:
        yield too_large(position)
        return
    fields, loose = [], element.text or ""
    for child in element:
        loose += child.tail or ""
        if local_name(child) == "feld" and len(tag := child.get("nr", "")) == 3:
            fields.append(_field(tag, child))
        else:
            loose += text_of(child)
    if loose.strip():
        yield not_a_field(loose, position)
    status, kind = (element.get("status") or "n")[0], (element.get("typ") or "h")[0]
    yield PositionedRecord(
        SourceRecord(tuple(fields), f"00000{status}M2.0".ljust(23) + kind), position
    )


def _field(tag: str, element: Element) -> SourceField:
    coded = [(child.get("code") or "a", _text(child)) for child in element.iterchildren("{*}uf")]
    flat = _text(element, skipped="uf")
    indicator = (element.get("ind") or " ")[0]
    return SourceField(tag, indicator, (("a", flat), *coded) if flat.strip() else tuple(coded))


def _text(element: Element, skipped: str | None = None) -> str:
    text = element.text or ""
    for child in element:
        name = local_name(child)
        if name == "tf":
            text += PART_SEPARATOR
        if name == "ns":
            text += f"<<{text_of(child)}>>"
        elif name != skipped:
            text += text_of(child)
        text += child.tail or ""
    return text
