"""The six verbs. Each returns the content of its element, or raises `OaiError`."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from django.conf import settings
from django.db.models import Min, Q, QuerySet
from django.urls import reverse

from records.format.description import format_number
from records.harvest import clock, sets
from records.harvest.models import Header, RecordHeader
from records.harvest.oai.arguments import TOKEN, OaiError, period, place_in, token_for
from records.harvest.oai.formats import FORMATS, Format
from records.harvest.payloads import element
from records.models import ChangeSet, Institution
from records.models.bulk import chunks

Arguments = Mapping[str, str]

HEADERS_A_PAGE = 2000
SETS_A_PAGE = 1000
FULL_PAGE = 4_000_000  # characters


class Row(NamedTuple):
    record: int
    stamp: int
    deleted: bool
    sets: str
    former_sets: str


def datestamp(stamp: int) -> str:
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
        formats = {name: each for name, each in FORMATS.items() if _rows(_all(each).filter(shown))}
        if not formats:
            raise OaiError("noMetadataFormats", "This record was deleted.")
    return "\n".join(
        f"<metadataFormat>{element('metadataPrefix', name)}{element('schema', each.schema)}"
        f"{element('metadataNamespace', each.namespace)}</metadataFormat>"
        for name, each in formats.items()
    )


def list_sets(arguments: Arguments, site: str) -> str:
    after, cursor = place_in(arguments) if TOKEN in arguments else (0, 0)
    listed = [] if after else _few_sets()
    fonds = sets.fonds_sets(after, SETS_A_PAGE + 1)
    listed += [(spec, name) for _, spec, name in fonds[:SETS_A_PAGE]]
    # No reply may be empty, but the remaining fonds may have gone since the last one.
    listed = listed or _few_sets()[-1:]
    more = len(fonds) > SETS_A_PAGE
    token = token_for("ListSets", fonds[-2][0], cursor + len(listed)) if more else ""
    return "".join(
        f"<set>{element('setSpec', spec)}{element('setName', name)}</set>\n"
        for spec, name in listed
    ) + _resumption(token, cursor)


def get_record(arguments: Arguments, site: str) -> str:
    number = _number(arguments["identifier"])
    form = _format(arguments["metadataPrefix"])
    rows = _rows(_all(form).filter(record=number))
    if not rows:
        raise OaiError("cannotDisseminateFormat", "Only the top of a fonds has a finding aid.")
    return "".join(_records(rows, form, site))


def list_items(arguments: Arguments, site: str) -> str:
    """ListIdentifiers and ListRecords."""
    verb = arguments["verb"]
    asked, place, cursor, total = (
        place_in(arguments) if TOKEN in arguments else (arguments, None, 0, 0)
    )
    form = _format(asked["metadataPrefix"])
    start, end = period(asked)
    headers = _all(form)
    if end is not None:
        headers = headers.filter(stamp__lt=end)
    if "set" in asked:
        headers = headers.filter(sets.members(asked["set"]))
    if place:
        stamp, number = place
        headers = headers.filter(stamp__gte=stamp).exclude(stamp=stamp, record__lt=number)
    else:
        headers = headers.filter(stamp__gte=clock.lowest_stamp(form.headers, start))
    page = form.page if verb == "ListRecords" else HEADERS_A_PAGE
    rows = _rows(headers.order_by("stamp", "record_id")[: page + 1])
    if place and not rows:
        # What was left has changed, and so left the period or set. It may still be sent (3.5.1).
        rows = _rows(_all(form).filter(record=place[1]))
    if not rows:
        if "set" in asked:
            _few_sets()
        raise OaiError("noRecordsMatch", "No record matches.")
    sent = [row._replace(stamp=max(row.stamp, start)) for row in rows[:page]]
    items = list(_records(sent, form, site) if verb == "ListRecords" else map(_header, sent))
    done, token = cursor + len(items), ""
    if len(rows) > len(items):
        total = max(total or headers.count(), done + 1)
        following = rows[len(items)]
        token = token_for(verb, asked, (following.stamp, following.record), done, total)
    return "\n".join(items) + _resumption(token, cursor, total if token else done)


VERBS: dict[str, Callable[[Arguments, str], str]] = {
    "Identify": identify,
    "ListMetadataFormats": list_metadata_formats,
    "ListSets": list_sets,
    "GetRecord": get_record,
    "ListIdentifiers": list_items,
    "ListRecords": list_items,
}


def _few_sets() -> list[tuple[str, str]]:
    if found := sets.few_sets():
        return found
    raise OaiError("noSetHierarchy", "There are no sets while no record is public.")


def _format(prefix: str) -> Format:
    if prefix not in FORMATS:
        raise OaiError("cannotDisseminateFormat", f"The formats are {', '.join(FORMATS)}.")
    return FORMATS[prefix]


def _number(identifier: str) -> int:
    found = re.fullmatch(rf"oai:{re.escape(settings.OAI_NAMESPACE)}:([0-9]{{9}})", identifier)
    if not found or not RecordHeader.objects.filter(record=int(found[1])).exists():
        raise OaiError("idDoesNotExist", "There is no such record.")
    return int(found[1])


def _all(form: Format) -> QuerySet[Header]:
    return form.headers._default_manager.all()


def _rows(headers: QuerySet[Any]) -> list[Row]:
    return list(map(Row._make, headers.values_list(*Row._fields)))


def _header(row: Row) -> str:
    specs = (row.sets + row.former_sets if row.deleted else row.sets).split()
    return (
        ('<header status="deleted">' if row.deleted else "<header>")
        + element("identifier", f"oai:{settings.OAI_NAMESPACE}:{format_number(row.record)}")
        + element("datestamp", datestamp(row.stamp))
        + "".join(element("setSpec", spec) for spec in specs)
        + "</header>"
    )


def _records(rows: Sequence[Row], form: Format, site: str) -> Iterator[str]:
    """As many as make a full page."""
    size = 0
    for some in chunks(rows, form.step):
        written = form.write([row.record for row in some if not row.deleted], site)
        for row in some:
            if xml := written.get(row.record):
                yield f"<record>{_header(row)}<metadata>{xml}</metadata></record>"
                size += len(xml)
            else:
                yield f"<record>{_header(row._replace(deleted=True))}</record>"
        if size > FULL_PAGE:
            return


def _resumption(token: str, cursor: int, total: int = 0) -> str:
    """The last part of a list that came in parts ends with an empty token."""
    if not (token or cursor):
        return ""
    size = f' completeListSize="{total}"' if total else ""
    return f'\n<resumptionToken cursor="{cursor}"{size}>{token}</resumptionToken>'
