"""Reads fields from XML elements, for MARCXML and the formats that differ from it only in names."""

from collections.abc import Iterator
from typing import NamedTuple
from unicodedata import normalize

from lxml import etree

from records.files.fields import control_field, oddities, uncoded
from records.files.reading import FIELD_LIMIT, Entry, Problem, too_large
from records.files.xmlstream import Element, local_name, text_of
from records.format.description import CONTROL_TAGS, Description, Field
from records.format.excerpts import excerpt
from records.format.wording import Message, gettext_noop

_STRAY = gettext_noop("“%(text)s” was left out, because it is not in a field.")
_BAD_TAG = gettext_noop(
    "“%(text)s” was left out, because its tag “%(tag)s” does not have three characters."
)
_BAD_INDICATOR = gettext_noop(
    "Field %(tag)s has the indicator “%(indicator)s”, of which only the first character was kept."
)


class XmlFieldNames(NamedTuple):
    """What an XML format calls its field elements (`control`, `data`) and their attributes."""

    control: str
    data: str
    tag: str
    indicators: tuple[str, str]
    code: str


def read_fields(
    parent: Element, dialect: XmlFieldNames, position: str, number: int | None = None
) -> Iterator[Entry | Problem]:
    """Yield the record whose fields are the children of `parent`, after any problems with them."""
    if len(parent) > FIELD_LIMIT:
        yield too_large(position, number)
        return
    fields: list[Field] = []
    problems: list[Problem] = []
    loose = parent.text or ""
    for element in parent:
        loose += element.tail or ""
        name = local_name(element)
        tag = "LDR" if name == "leader" else (element.get(dialect.tag) or "").strip()
        if name not in (dialect.data, dialect.control, "leader"):
            if text := text_of(element).strip():
                message = Message(_STRAY, {"text": excerpt(text)})
                problems.append(Problem(position, message, number, text=_markup(element)))
        elif len(tag) != 3:
            text = " ".join(text_of(element).split())
            message = Message(_BAD_TAG, {"text": excerpt(text), "tag": excerpt(tag)})
            problems.append(Problem(position, message, number, text=_markup(element)))
        elif tag in CONTROL_TAGS and (name != dialect.data or not len(element)):
            field = control_field(tag, text_of(element))
            if tag == "LDR" and field in fields:  # Aleph gives the leader twice
                fields.remove(field)
            fields.append(field)
        else:
            fields.append(_data_field(element, tag, dialect, position, problems))
    if loose := " ".join(loose.split()):
        problems.append(Problem(position, Message(_STRAY, {"text": excerpt(loose)}), text=loose))
    yield from (problem._replace(number=number) for problem in problems)
    if fields:
        yield Entry(Description(fields, number), position)


def _markup(element: Element) -> str:
    return etree.tostring(element, encoding="unicode", with_tail=False)


def _data_field(
    element: Element, tag: str, dialect: XmlFieldNames, position: str, problems: list[Problem]
) -> Field:
    indicators = ""
    for attribute in dialect.indicators:
        indicator = element.get(attribute, "").strip() or " "
        indicators += indicator[0]
        if len(indicator) > 1:
            message = Message(_BAD_INDICATOR, {"tag": tag, "indicator": excerpt(indicator)})
            problems.append(Problem(position, message, tag=tag))
    subfields = []
    loose = element.text or ""
    for child in element:
        subfields.append((child.get(dialect.code) or "", normalize("NFC", text_of(child))))
        loose += child.tail or ""
    if loose := loose.strip():
        subfields.insert(0, ("a", normalize("NFC", loose)))
        problems.append(uncoded(tag, position))
    field = Field(tag, indicators, tuple(subfields))
    problems.extend(oddities(field, position))
    return field
