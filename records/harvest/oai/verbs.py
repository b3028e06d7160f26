"""The six verbs of OAI-PMH.

Each takes the validated arguments and the site's address, and returns the XML inside the verb's
element or raises `OaiError`.
"""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from django.conf import settings
from django.db.models import Min, Q, QuerySet
from django.urls import reverse

from records.format.description import format_number
from records.harvest import clock, sets
from records.harvest.models import Header, RecordHeader
from records.harvest.oai.arguments import TOKEN, OaiError, period, state_in_token, token_for
from records.harvest.oai.formats import FORMATS, MetadataFormat
from records.harvest.payloads import element
from records.models import ChangeSet, Institution
from records.models.bulk import chunks

Arguments = Mapping[str, str]

HEADERS_A_PAGE = 2000
SETS_A_PAGE = 1000
FULL_PAGE = 4_000_000  # characters


class _HeaderRow(NamedTuple):
    record: int
    stamp: int
    deleted: bool
    sets: str
    former_sets: str


def datestamp(stamp: int) -> str:
    """Return a stamp of `clock` as the protocol writes times."""
    return f"{clock.moment_of(stamp):%Y-%m-%dT%H:%M:%SZ}"


def identify(arguments: Arguments, site: str) -> str:
    firsts = [RecordHeader.objects.aggregate(first=Min("stamp"))["first"] or clock.now()]
    firsts += [clock.stamp_of(first.made_at) for first in ChangeSet.objects.order_by("pk")[:1]]
    emails = [settings.CONTACT_EMAIL] if settings.CONTACT_EMAIL else []
    emails = emails or list(Institution.objects.exclude(email="").values_list("email", flat=True))
    domain = settings.OAI_NAMESPACE if "." in settings.OAI_NAMESPACE else "han.invalid"
    values = (
        ("repositoryName", settings.SITE_NAME),
        ("baseURL", site + reverse("oai")),
        ("protocolVersion", "2.0"),
        *(("adminEmail", email) for email in emails or [f"postmaster@{domain}"]),
        ("earliestDatestamp", datestamp(min(firsts))),
        ("deletedRecord", "persistent"),
        ("granularity", "YYYY-MM-DDThh:mm:ssZ"),
        ("compression", "gzip"),
    )
    return "\n".join(element(name, text) for name, text in values)


def list_metadata_formats(arguments: Arguments, site: str) -> str:
    formats = FORMATS
    if "identifier" in arguments:
        shown = Q(record=_number(arguments["identifier"]), deleted=False)
        formats = {
            name: each for name, each in FORMATS.items() if _rows(_headers_of(each).filter(shown))
        }
        if not formats:
            raise OaiError("noMetadataFormats", "This record was deleted.")
    return "\n".join(
        f"<metadataFormat>{element('metadataPrefix', name)}{element('schema', each.schema)}"
        f"{element('metadataNamespace', each.namespace)}</metadataFormat>"
        for name, each in formats.items()
    )


def list_sets(arguments: Arguments, site: str) -> str:
    after, cursor = state_in_token(arguments) if TOKEN in arguments else (0, 0)
    listed = [] if after else _general_sets()
    fonds = sets.fonds_sets(after, SETS_A_PAGE + 1)
    listed += [(each.spec, each.name) for each in fonds[:SETS_A_PAGE]]
    # No reply may be empty, but the remaining fonds may have gone since the last one.
    listed = listed or _general_sets()[-1:]
    more = len(fonds) > SETS_A_PAGE
    token = token_for("ListSets", fonds[-2].number, cursor + len(listed)) if more else ""
    return "".join(
        f"<set>{element('setSpec', spec)}{element('setName', name)}</set>\n"
        for spec, name in listed
    ) + _resumption(token, cursor)


def get_record(arguments: Arguments, site: str) -> str:
    number = _number(arguments["identifier"])
    metadata_format = _format(arguments["metadataPrefix"])
    rows = _rows(_headers_of(metadata_format).filter(record=number))
    if not rows:
        raise OaiError("cannotDisseminateFormat", "Only the top of a fonds has a finding aid.")
    return "".join(_records(rows, metadata_format, site))


def list_items(arguments: Arguments, site: str) -> str:
    """Answer ListIdentifiers or ListRecords with one page, in the order of the datestamps."""
    verb = arguments["verb"]
    asked, resume_at, cursor, total = (
        state_in_token(arguments) if TOKEN in arguments else (arguments, None, 0, 0)
    )
    metadata_format = _format(asked["metadataPrefix"])
    start, end = period(asked)
    headers = _headers_of(metadata_format)
    if end is not None:
        headers = headers.filter(stamp__lt=end)
    if "set" in asked:
        headers = headers.filter(sets.members(asked["set"]))
    if resume_at:
        stamp, number = resume_at
        headers = headers.filter(stamp__gte=stamp).exclude(stamp=stamp, record__lt=number)
    else:
        headers = headers.filter(stamp__gte=clock.lowest_stamp(metadata_format.headers, start))
    page = metadata_format.page_size if verb == "ListRecords" else HEADERS_A_PAGE
    rows = _rows(headers.order_by("stamp", "record_id")[: page + 1])
    if resume_at and not rows:
        # The remaining records have changed, and so left the period or set. Section 3.5.1 of the
        # protocol lets us send one all the same, which spares the harvester an error.
        rows = _rows(_headers_of(metadata_format).filter(record=number))
    if not rows:
        if "set" in asked:
            _general_sets()  # raises noSetHierarchy if there are no sets at all
        raise OaiError("noRecordsMatch", "No record matches.")
    sent = [row._replace(stamp=max(row.stamp, start)) for row in rows[:page]]
    items = list(
        _records(sent, metadata_format, site) if verb == "ListRecords" else map(_header, sent)
    )
    done, token = cursor + len(items), ""
    if len(rows) > len(items):
        total = max(total or headers.count(), done + 1)
        next_row = rows[len(items)]
        token = token_for(verb, asked, (next_row.stamp, next_row.record), done, total)
    return "\n".join(items) + _resumption(token, cursor, total if token else done)


VERBS: dict[str, Callable[[Arguments, str], str]] = {
    "Identify": identify,
    "ListMetadataFormats": list_metadata_formats,
    "ListSets": list_sets,
    "GetRecord": get_record,
    "ListIdentifiers": list_items,
    "ListRecords": list_items,
}


def _general_sets() -> list[tuple[str, str]]:
    if found := sets.general_sets():
        return found
    raise OaiError("noSetHierarchy", "There are no sets while no record is public.")


def _format(prefix: str) -> MetadataFormat:
    if prefix not in FORMATS:
        raise OaiError("cannotDisseminateFormat", f"The formats are {', '.join(FORMATS)}.")
    return FORMATS[prefix]


def _number(identifier: str) -> int:
    found = re.fullmatch(rf"oai:{re.escape(settings.OAI_NAMESPACE)}:([0-9]{{9}})", identifier)
    if not found or not RecordHeader.objects.filter(record=int(found[1])).exists():
        raise OaiError("idDoesNotExist", "There is no such record.")
    return int(found[1])


def _headers_of(metadata_format: MetadataFormat) -> QuerySet[Header]:
    return metadata_format.headers._default_manager.all()


def _rows(headers: QuerySet[Any]) -> list[_HeaderRow]:
    return list(map(_HeaderRow._make, headers.values_list(*_HeaderRow._fields)))


def _header(row: _HeaderRow) -> str:
    specs = (row.sets + row.former_sets if row.deleted else row.sets).split()
    return (
        ('<header status="deleted">' if row.deleted else "<header>")
        + element("identifier", f"oai:{settings.OAI_NAMESPACE}:{format_number(row.record)}")
        + element("datestamp", datestamp(row.stamp))
        + "".join(element("setSpec", spec) for spec in specs)
        + "</header>"
    )


def _records(
    rows: Sequence[_HeaderRow], metadata_format: MetadataFormat, site: str
) -> Iterator[str]:
    """Yield the `record` element of each row, stopping early once the page is full."""
    size = 0
    for some in chunks(rows, metadata_format.chunk_size):
        written = metadata_format.write([row.record for row in some if not row.deleted], site)
        for row in some:
            if xml := written.get(row.record):
                yield f"<record>{_header(row)}<metadata>{xml}</metadata></record>"
                size += len(xml)
            else:
                yield f"<record>{_header(row._replace(deleted=True))}</record>"
        if size > FULL_PAGE:
            return


def _resumption(token: str, cursor: int, total: int = 0) -> str:
    """Return the `resumptionToken` element, or nothing for a list that fits in one reply.

    The last part of a longer list ends with an empty token.
    """
    if not (token or cursor):
        return ""
    size = f' completeListSize="{total}"' if total else ""
    return f'\n<resumptionToken cursor="{cursor}"{size}>{token}</resumptionToken>'
