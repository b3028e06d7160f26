"""The three operations of SRU: searchRetrieve, scan and explain.

Each takes the parameters and the site's address, and returns the XML that follows `version` in its
reply or raises a `Diagnostic`.
"""

import re
from collections.abc import Callable, Collection, Mapping
from typing import NamedTuple
from urllib.parse import urlsplit

from django.conf import settings
from django.urls import reverse

from records.access import PUBLIC
from records.files.markup import escape_text
from records.format.description import format_number
from records.format.wording import LANGUAGES
from records.harvest.payloads import as_dublin_core, as_marcxml, element
from records.harvest.sru.diagnostics import Diagnostic
from records.harvest.sru.indexes import CONTEXT_SETS, EVERYTHING, INDEXES, CqlIndex
from records.harvest.sru.queries import scan_start, search_for
from records.search.browsing import lines_before, lines_from, start_key
from records.search.query import FaultyQuery
from records.search.words import heading_key

Parameters = Mapping[str, str]

DEFAULT_RECORDS, MOST_RECORDS = 10, 500
DEFAULT_TERMS, MOST_TERMS = 20, 500
_EXPLAIN = "http://explain.z3950.org/dtd/2.0/"


class RecordSchema(NamedTuple):
    """A format in which SRU returns records. `write` returns their XML by system number."""

    identifier: str
    title: str
    write: Callable[[Collection[int], str], dict[int, str]]


_DC = "info:srw/schema/1/dc-schema", "http://www.loc.gov/standards/sru/recordSchemas/dc-schema.xsd"
SCHEMAS = {
    "marcxml": RecordSchema(
        "info:srw/schema/1/marcxml-v1.1", "MARCXML", lambda numbers, site: as_marcxml(numbers)
    ),
    "dc": RecordSchema(
        "info:srw/schema/1/dc-v1.1",
        "Dublin Core",
        lambda numbers, site: as_dublin_core(numbers, site, "srw_dc", *_DC),
    ),
}
_SCHEMA_NAMES = SCHEMAS | {schema.identifier: schema for schema in SCHEMAS.values()}
_SCHEMA_NAMES |= {"marc21": SCHEMAS["marcxml"], "marc21-xml": SCHEMAS["marcxml"]}


def search_retrieve(parameters: Parameters, site: str) -> str:
    """Return the number of hits of a query, and one page of their records."""
    text = _required(parameters, "query")
    start = _integer(parameters, "startRecord", 1, least=1)
    wanted = min(_integer(parameters, "maximumRecords", DEFAULT_RECORDS), MOST_RECORDS)
    packing, name = _packing(parameters), parameters.get("recordSchema", "marcxml")
    if (schema := _SCHEMA_NAMES.get(name.lower())) is None:
        raise Diagnostic(66, name)
    search = search_for(text, parameters.get("sortKeys", ""))
    try:
        total = search.total
    except FaultyQuery as hint:
        raise Diagnostic(36, hint) from None
    reply = element("numberOfRecords", total)
    if wanted and start > max(total, 1):
        return reply + Diagnostic(61, start).xml()
    numbers = search.numbers(start - 1, start - 1 + wanted) if wanted and total else []
    written = schema.write(numbers, site)
    records = []
    for position, number in enumerate(numbers, start):
        if number in written:  # unless it was hidden this very moment
            after = element("recordPosition", position)
            if parameters["version"] != "1.1":
                after = element("recordIdentifier", format_number(number)) + after
            records.append(_record(schema.identifier, packing, written[number], after))
    if records:
        reply += f"\n<records>\n{''.join(records)}</records>"
    if numbers and start + len(numbers) <= total:
        reply += element("nextRecordPosition", start + len(numbers))
    return reply


def scan(parameters: Parameters, site: str) -> str:
    """Return the headings of a browse index around a term, with their numbers of records."""
    index, text = scan_start(_required(parameters, "scanClause"))
    wanted = _integer(parameters, "maximumTerms", DEFAULT_TERMS, least=1)
    position = _integer(parameters, "responsePosition", 1)
    if wanted > MOST_TERMS:
        raise Diagnostic(121, MOST_TERMS)
    if position > wanted + 1:
        raise Diagnostic(120, position)
    # A heading that is given in full is the start, rather than one that merely files with it.
    key = heading_key(text)
    if [line.key for line in lines_from(PUBLIC, index, key, 1)] != [key]:
        key = start_key(text)
    earlier = lines_before(PUBLIC, index, key, max(position - 1, 0) + 1)
    later = lines_from(PUBLIC, index, key, wanted + 2)
    lines = earlier + later
    if position:
        first = max(len(earlier) - position + 1, 0)
    else:
        first = len(earlier) + (bool(later) and later[0].key == key)
    last = len(earlier) + wanted - position + 1 if position else first + wanted
    terms = []
    for at, line in list(enumerate(lines))[first:last]:
        # One line more was read at each end than can be shown, so these are the index's ends.
        place = ("inner", "first", "last", "only")[(at == 0) + 2 * (at == len(lines) - 1)]
        terms.append(
            f"<term>{element('value', line.text)}{element('numberOfRecords', line.records)}"
            f"{element('displayTerm', line.shown_text)}{element('whereInList', place)}</term>"
        )
    # With white space between the terms, yaz-client crashes.
    return f"<terms>{''.join(terms)}</terms>" if terms else ""


def explain(parameters: Parameters, site: str) -> str:
    """Return the server's description of itself: its indexes, schemas and limits."""
    address = urlsplit(site)
    port = address.port or (443 if address.scheme == "https" else 80)
    sets = "".join(f'<set name="{n}" identifier="{uri}"/>\n' for n, uri in CONTEXT_SETS.items())
    schemas = "".join(
        f'<schema name="{name}" identifier="{schema.identifier}" retrieve="true">'
        f"{element('title', schema.title)}</schema>\n"
        for name, schema in SCHEMAS.items()
    )
    xml = (
        f'<explain xmlns="{_EXPLAIN}">\n<serverInfo protocol="SRU"'
        f' version="{parameters["version"]}" transport="{address.scheme}" method="GET POST">'
        f"{element('host', address.hostname)}{element('port', port)}"
        f"{element('database', reverse('sru').lstrip('/'))}</serverInfo>\n"
        f"<databaseInfo>{element('title', settings.SITE_NAME)}</databaseInfo>\n"
        f"<indexInfo>\n{sets}{''.join(map(_explained, INDEXES))}</indexInfo>\n"
        f"<schemaInfo>\n{schemas}</schemaInfo>\n<configInfo>"
        f'<default type="numberOfRecords">{DEFAULT_RECORDS}</default>'
        f'<default type="numberOfTerms">{DEFAULT_TERMS}</default>'
        '<default type="retrieveSchema">marcxml</default>'
        f'<setting type="maximumRecords">{MOST_RECORDS}</setting>'
        f'<setting type="maximumTerms">{MOST_TERMS}</setting>'
        '<supports type="maskingCharacter">*</supports></configInfo>\n</explain>'
    )
    return _record(_EXPLAIN, _packing(parameters), xml)


def _explained(index: CqlIndex) -> str:
    context, _, name = index.name.partition(".")
    titles = "".join(
        f'<title lang="{language}">{escape_text(index.label.text(language))}</title>'
        for language in dict.fromkeys(("en", *LANGUAGES))
    )
    if index.name == EVERYTHING:
        titles = '<title lang="en">All records</title>'
    can = f'scan="{bool(index.headings)}" sort="{bool(index.order)}"'.lower()
    return (
        f'<index search="true" {can}>{titles}'
        f'<map><name set="{context}">{name}</name></map></index>\n'
    )


def _record(schema: str, packing: str, xml: str, after: str = "") -> str:
    return (
        f"<record>{element('recordSchema', schema)}{element('recordPacking', packing)}"
        f"<recordData>{escape_text(xml) if packing == 'string' else xml}</recordData>"
        f"{after}</record>\n"
    )


def _required(parameters: Parameters, name: str) -> str:
    if name not in parameters:
        raise Diagnostic(7, name)
    return parameters[name]


def _integer(parameters: Parameters, name: str, default: int, least: int = 0) -> int:
    text = parameters.get(name, str(default))
    if not re.fullmatch("[0-9]{1,18}", text) or int(text) < least:
        raise Diagnostic(6, name)
    return int(text)


def _packing(parameters: Parameters) -> str:
    packing = parameters.get("recordPacking", "xml")
    if packing not in ("xml", "string"):
        raise Diagnostic(71, packing)
    return packing
