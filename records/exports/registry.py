"""The registry of export formats, and the `Export` they write. Commands and downloads share it."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

from django.conf import settings
from django.utils.functional import Promise

from records.access import Viewer
from records.format.wording import Message
from records.hierarchy import hierarchy
from records.models import Record
from records.models.record import RecordQuerySet

Deferred = Callable[[], Iterator[bytes]]


class Deletion(NamedTuple):
    """A record that was deleted or hidden, and that the receiver of an export is to drop."""

    number: int
    institution: int | None
    at: datetime


@dataclass
class Export:
    """A request for an export: which records, for whom, in which language, with which options.

    `records` may hold more than the viewer may see, so writers read it through `access.shown`.
    """

    viewer: Viewer
    records: RecordQuerySet
    root: Record | None = None
    language: str = "de"
    options: Mapping[str, str] = field(default_factory=dict)
    served: bool = False  # made by the site, whose memory other requests need too
    # What had to be shortened or left out, by system number.
    remarks: list[tuple[int | None, Message]] = field(default_factory=list)
    deletions: Sequence[Deletion] = ()  # only MARC 21 can carry them
    site: str = field(default_factory=lambda: settings.SITE_URL)  # its URL, where that is known

    @classmethod
    def of_subtree(cls, viewer: Viewer, root: Record, **more: object) -> "Export":
        """Return the export of `root` and all below it, in the order of the tree."""
        tree = hierarchy()
        records = tree.in_order(Record.objects.filter(tree.within(root.number)))
        return cls(viewer, records, root, **more)  # type: ignore[arg-type]

    def report(self, number: int | None, message: Message) -> None:
        self.remarks.append((number, message))


@dataclass(frozen=True)
class ExportFormat:
    """A format that `han export` and the download pages offer, with the function that writes it."""

    name: str
    label: str | Promise
    extension: str
    content_type: str
    # Raises `Refused` when called, before any byte is yielded, if the export cannot be made.
    write: Callable[[Export], Iterator[bytes]]
    finding_aid: bool = False  # one document about one subtree, so it needs a `root`
    # A finding aid's way through all fonds: each one's number, and what writes it like `write`.
    each_fonds: Callable[[Export], Iterator[tuple[int, Deferred]]] | None = None
    public_only: bool = False  # staff too get the public view


EXPORT_FORMATS: dict[str, ExportFormat] = {}


def register_export(export_format: ExportFormat) -> None:
    """Offer a format everywhere. Call this once, from an app's `ready`."""
    EXPORT_FORMATS[export_format.name] = export_format
