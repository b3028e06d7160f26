"""Reads and writes MARCXML. It reads any prefix or none, also inside an OAI-PMH or SRU reply."""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from string import ascii_letters, digits

from lxml import etree

from records.files.markup import escape_attribute, escape_text, replace_forbidden
from records.files.reading import Entry, Problem
from records.files.source import Source
from records.files.writing import CHARACTERS_REPLACED, DEFAULT_LEADER, Report, with_fields
from records.files.xmlfields import XmlFieldNames, read_fields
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
_MARCXML = XmlFieldNames("controlfield", "datafield", "tag", ("ind1", "ind2"), "code")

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
    """Parse the record if an SRU server sent it as escaped text (`recordPacking=string`)."""
    packed = record.findtext("{*}recordData") or ""
    try:
        return parse_fragment(packed) if packed.strip() else record
    except etree.XMLSyntaxError:
        return record


@lru_cache(maxsize=1024)
def _field_start(tag: str, indicators: str) -> str:
    tag, first, second = map(escape_attribute, (tag, *indicators))
    return f'<datafield tag="{tag}" ind1="{first}" ind2="{second}">'


@lru_cache(maxsize=64)
def _control_start(tag: str) -> str:
    return f'<controlfield tag="{escape_attribute(tag)}">'


class _SubfieldStarts(dict[str, str]):
    def __missing__(self, code: str) -> str:
        return f'<subfield code="{escape_attribute(code)}">'


_SUBFIELD_STARTS = _SubfieldStarts()
_SUBFIELD_STARTS.update({code: _SUBFIELD_STARTS[code] for code in ascii_letters + digits})


def record_xml(
    description: Description, declare_namespace: bool = False, report: Report | None = None
) -> str:
    """Return one `<record>`, in the schema's order: leader, control fields, data fields."""
    # Few records need escaping, and one look at all their text is quicker than one at each.
    xml, text = _content(description.fields)
    if "&" in text or "<" in text or ">" in text or not text.isprintable():
        xml, _ = _content([_escaped(field) for field in description.fields])
        if report and replace_forbidden(text) != text:
            for field in description.fields:
                _, own = _content([field])
                if replace_forbidden(own) != own:
                    report(description.number, Message(CHARACTERS_REPLACED, {"tag": field.tag}))
    return f"<record{_DECLARATIONS if declare_namespace else ''}>\n{xml}</record>\n"


def _content(fields: Iterable[Field]) -> tuple[str, str]:
    """Return the fields as elements with unescaped text, and all that text joined."""
    leader, control, starts = None, "", _SUBFIELD_STARTS
    data: list[str] = []
    texts = []
    for field in fields:
        subfields, value = field.subfields, field.value
        if value or (not subfields and field.tag in CONTROL_TAGS):
            texts.append(value)
            if field.tag == "LDR" and leader is None:
                leader = value
            else:
                control += f"{_control_start(field.tag)}{value}</controlfield>\n"
            if not subfields:
                continue
        data.append(_field_start(field.tag, field.indicators))
        for code, text in subfields:
            data.append(f"{starts[code]}{text}</subfield>")
            texts.append(text)
        data.append("</datafield>\n")
    return f"<leader>{leader or DEFAULT_LEADER}</leader>\n{control}{''.join(data)}", "".join(texts)


def _escaped(field: Field) -> Field:
    subfields = tuple([(code, escape_text(text)) for code, text in field.subfields])
    return Field(field.tag, field.indicators, subfields, field.value and escape_text(field.value))


def write(descriptions: Iterable[Description], report: Report) -> Iterator[bytes]:
    yield f'<?xml version="1.0" encoding="UTF-8"?>\n<collection{_DECLARATIONS}>\n'.encode()
    for description in with_fields(descriptions, report):
        yield record_xml(description, report=report).encode()
    yield b"</collection>\n"
