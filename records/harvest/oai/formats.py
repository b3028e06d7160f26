"""The metadata formats."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from records.access import PUBLIC
from records.cataloguing.refusals import Refused
from records.exports import EXPORT_FORMATS, Export
from records.exports.downloads import DOWNLOAD_SLOTS
from records.files import marcxml
from records.harvest.models import AidHeader, Header, RecordHeader
from records.harvest.payloads import as_dublin_core, as_marcxml
from records.models import Record

_DC = "http://www.openarchives.org/OAI/2.0/oai_dc/"
_DC_SCHEMA = "http://www.openarchives.org/OAI/2.0/oai_dc.xsd"


class Busy(Exception):  # noqa: N818
    """The harvester is to ask again in a moment."""


class Format(NamedTuple):
    namespace: str
    schema: str
    headers: type[Header]
    # From system numbers and the site's address, the XML of those that are public.
    write: Callable[[Sequence[int], str], dict[int, str]]
    page: int  # records in a reply
    step: int  # records written before the size of the reply is looked at


def _finding_aids(numbers: Sequence[int], site: str) -> dict[int, str]:
    found = {}
    for top in Record.objects.public().fonds().filter(number__in=numbers):
        # They are the largest replies, and share the limit on the public's downloads.
        if not DOWNLOAD_SLOTS["visitors"].acquire(blocking=False):
            raise Busy
        try:
            document = b"".join(EXPORT_FORMATS["ead"].write(Export.of_subtree(PUBLIC, top)))
        except Refused:  # hidden this very moment
            continue
        finally:
            DOWNLOAD_SLOTS["visitors"].release()
        found[top.number] = document.decode().partition("?>")[2]
    return found


FORMATS = {
    "marc21": Format(
        marcxml.NAMESPACE,
        marcxml.SCHEMA,
        RecordHeader,
        lambda numbers, site: as_marcxml(numbers),
        page=500,
        step=500,
    ),
    "oai_dc": Format(
        _DC,
        _DC_SCHEMA,
        RecordHeader,
        lambda numbers, site: as_dublin_core(numbers, site, "oai_dc", _DC, _DC_SCHEMA),
        page=500,
        step=500,
    ),
    "ead": Format(
        "urn:isbn:1-931666-22-9",
        "http://www.loc.gov/ead/ead.xsd",
        AidHeader,
        _finding_aids,
        page=25,
        step=1,
    ),
}
