"""MARCXML, with any prefix or none, alone or inside an OAI-PMH or SRU reply."""

from collections.abc import Iterable, Iterator
from functools import lru_cache

from lxml import etree

from records.files.markup import escape_attribute, escape_text, replace_forbidden
from records.files.reading import Entry, Problem
from records.files.source import Source
from records.files.writing import CHARACTERS_REPLACED, DEFAULT_LEADER, Report, with_fields
from records.files.xmlfields import Dialect, read_fields
from records.files.xmlstream import Element, elements, has_element, parse_fragment, text_of
from records.format.description import CONTROL_TAGS, Description, Field
from records.format.excerpts import excerpt
from records.format.wording import Message, gettext_noop

NAMESPACE = "http://www.loc.gov/MARC21/slim"
SCHEMA = "http://www.loc.gov/standards/marcxml/schema/MARC21slim.xsd"

_DECLARATIONS = (
    f' xmlns="{NAMESPACE}" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"'
    f' xsi:schemaLocation="{NAMESPACE} {SCHEMA}"'
)
_MARCXML = Dialect("controlfield", "datafield", "tag", ("ind1", "ind2"), "code")

_DELETED = gettext_noop("The reply says that record %(identifier)s was deleted.")
_NOT_MARC = gettext_noop("The record has no MARC fields, and was left out: “%(text)s”.")


def recognise(source: Source) -> bool:
    return has_element(source, "leader|controlfield|datafield|OAI-PMH|searchRetrieveResponse") or (
        has_element(source, "collection") and NAMESPACE in source.head_text
    )


def read(source: Source) -> Iterator[Entry | Problem]:
    for found in elements(source):
        if isinstance(found, Problem):
            yield found
            continue
        record, position = _unpacked(found.element), found.position
        if next(record.iterchildren("{*}leader", "{*}controlfield", "{*}datafield"), 0) != 0:
            yield from read_fields(record, _MARCXML, position)
        elif (header := record.find("{*}header[@status='deleted']")) is not None:
            identifier = excerpt(header.findtext("{*}identifier") or "")
            yield Problem(position, Message(_DELETED, {"identifier": identifier}), lost=False)
        else:
            text = excerpt(" ".join(text_of(record).split()))
            yield Problem(position, Message(_NOT_MARC, {"text": text}))


def _unpacked(record: Element) -> Element:
    """With `recordPacking=string`, an SRU server sends the record as escaped text."""
    packed = record.findtext("{*}recordData") or ""
    try:
        return parse_fragment(packed) if packed.strip() else record
    except etree.XMLSyntaxError:
        return record


@lru_cache(maxsize=1024)
def _field_start(tag: str, indicators: str) -> str:
    tag, first, second = map(escape_attribute, (tag, *indicators))
    return f'<datafield tag="{tag}" ind1="{first}" ind2="{second}">'


@lru_cache(maxsize=256)
def _subfield_start(code: str) -> str:
    return f'<subfield code="{escape_attribute(code)}">'


@lru_cache(maxsize=4096)
def _data_field(field: Field) -> tuple[str, bool]:
    """The element, and whether it holds the text unchanged."""
    xml, exact = _field_start(field.tag, field.indicators), True
    for code, text in field.subfields:
        if "&" in text or "<" in text or ">" in text or not text.isprintable():
            exact = exact and replace_forbidden(text) == text
            text = escape_text(text)
        xml += f"{_subfield_start(code)}{text}</subfield>"
    return xml + "</datafield>\n", exact


def record_xml(
    description: Description, declare_namespace: bool = False, report: Report | None = None
) -> str:
    """One `<record>`, in the schema's order: leader, control fields, data fields."""
    leader, control, data = None, "", []
    for field in description.fields:
        is_control = field.value or (not field.subfields and field.tag in CONTROL_TAGS)
        exact = True
        if field.subfields or not is_control:
            xml, exact = _data_field(field)
            data.append(xml)
        if is_control:
            value = escape_text(field.value)
            exact = exact and replace_forbidden(field.value) == field.value
            if field.tag == "LDR" and leader is None:
                leader = value
            else:
                tag = escape_attribute(field.tag)
                control += f'<controlfield tag="{tag}">{value}</controlfield>\n'
        if not exact and report:
            report(description.number, Message(CHARACTERS_REPLACED, {"tag": field.tag}))
    return (
        f"<record{_DECLARATIONS if declare_namespace else ''}>\n"
        f"<leader>{leader or DEFAULT_LEADER}</leader>\n"
        f"{control}{''.join(data)}</record>\n"
    )


def write(descriptions: Iterable[Description], report: Report) -> Iterator[bytes]:
    yield f'<?xml version="1.0" encoding="UTF-8"?>\n<collection{_DECLARATIONS}>\n'.encode()
    for description in with_fields(descriptions, report):
        yield record_xml(description, report=report).encode()
    yield b"</collection>\n"
