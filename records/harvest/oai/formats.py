"""The metadata formats that OAI-PMH offers: MARC 21, Dublin Core and EAD."""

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


class ServerBusy(Exception):  # noqa: N818
    """Raised when all download slots are taken. The harvester is told to ask again shortly."""


class MetadataFormat(NamedTuple):
    """One `metadataPrefix`: its schema, its kind of header, and how to write its records."""

    namespace: str
    schema: str
    headers: type[Header]
    # Takes system numbers and the site's address, and returns the XML of each public record.
    write: Callable[[Sequence[int], str], dict[int, str]]
    page_size: int  # the most records in one reply
    chunk_size: int  # records written between two checks of the reply's length


def _finding_aids(numbers: Sequence[int], site: str) -> dict[int, str]:
    found = {}
    for top in Record.objects.public().fonds().filter(number__in=numbers):
        # They are the largest replies, and share the limit on the public's downloads.
        if not DOWNLOAD_SLOTS["visitors"].acquire(blocking=False):
            raise ServerBusy
        try:
            document = b"".join(EXPORT_FORMATS["ead"].write(Export.of_subtree(PUBLIC, top)))
        except Refused:  # hidden this very moment
            continue
        finally:
            DOWNLOAD_SLOTS["visitors"].release()
        found[top.number] = document.decode().partition("?>")[2]
    return found


FORMATS = {
    "marc21": MetadataFormat(
        marcxml.NAMESPACE,
        marcxml.SCHEMA,
        RecordHeader,
        lambda numbers, site: as_marcxml(numbers),
        page_size=500,
        chunk_size=500,
    ),
    "oai_dc": MetadataFormat(
        _DC,
        _DC_SCHEMA,
        RecordHeader,
        lambda numbers, site: as_dublin_core(numbers, site, "oai_dc", _DC, _DC_SCHEMA),
        page_size=500,
        chunk_size=500,
    ),
    "ead": MetadataFormat(
        "urn:isbn:1-931666-22-9",
        "http://www.loc.gov/ead/ead.xsd",
        AidHeader,
        _finding_aids,
        page_size=25,
        chunk_size=1,
    ),
}
