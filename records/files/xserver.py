"""Reads the replies of Aleph's X-server (`find-doc`, `present`), whose records are `oai_marc`."""

from collections.abc import Iterator

from records.files.reading import Entry, Problem
from records.files.source import Source
from records.files.writing import NO_FIELDS
from records.files.xmlfields import XmlFieldNames, read_fields
from records.files.xmlstream import elements, has_element
from records.format.description import parse_number
from records.format.wording import Message

_OAI_MARC = XmlFieldNames("fixfield", "varfield", "id", ("i1", "i2"), "label")


def recognise(source: Source) -> bool:
    return has_element(source, "oai_marc")


def read(source: Source) -> Iterator[Entry | Problem]:
    for found in elements(source):
        if isinstance(found, Problem):
            yield found
            continue
        number = parse_number(found.element.findtext("{*}doc_number") or "")
        fields = found.element.find(".//{*}oai_marc")
        if fields is None or not len(fields):
            yield Problem(found.position, Message(NO_FIELDS), number)
        else:
            yield from read_fields(fields, _OAI_MARC, found.position, number)
