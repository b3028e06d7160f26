"""Stored records as MARC 21 for the union catalogue, and as HAN."""

from collections.abc import Callable, Iterable, Iterator

from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from records.access import Shown, Viewer, shown
from records.cataloguing.tables import chunks
from records.cataloguing.vocabularies import load_vocabularies
from records.crosswalks.marc21 import Report, Setting, to_marc21
from records.exports import Export, ExportFormat, register_export
from records.files import aleph, iso2709, marcxml, mrk
from records.format.description import Description
from records.format.public import linked_numbers
from records.models import Institution, Link
from records.models.record import RecordQuerySet

Writer = Callable[[Iterable[Description], Report], Iterator[bytes]]


def marc_records(
    viewer: Viewer, records: RecordQuerySet, report: Report
) -> Iterator[tuple[Shown, Description]]:
    """Each record as the viewer sees it, and the same in MARC 21."""
    vocabularies = load_vocabularies()
    owners = {
        pk: (isil, name) for pk, isil, name in Institution.objects.values_list("pk", "isil", "name")
    }
    nobody = ("", "")
    for chunk in chunks(shown(viewer, records), 1000):
        targets = {number for each in chunk for number in linked_numbers(each.description)}
        rows = viewer.records().values_list("number", "institution")
        linked = {
            number: owners.get(owner, nobody)[0]
            for some in chunks(targets)
            for number, owner in rows.filter(number__in=some)
        }
        below = Link.objects.filter(viewer.sees("record__"), target__in=[s.number for s in chunk])
        below = below.filter(Q(tag="490") | Q(record__edition="marc21"))
        parents = set(below.order_by().values_list("target", flat=True).distinct())
        for each in chunk:
            isil, name = owners.get(each.institution_id or 0, nobody)
            setting = Setting(
                vocabularies=vocabularies,
                isil=isil,
                institution=name,
                changed_at=each.changed_at,
                has_children=each.number in parents,
                staff=each.whole,
                linked=linked,
            )
            yield each, to_marc21(each.description, setting, report)


def register_record_exports() -> None:
    def as_marc(write: Writer) -> Callable[[Export], Iterator[bytes]]:
        return lambda export: write(
            (marc for _, marc in marc_records(export.viewer, export.records, export.report)),
            export.report,
        )

    def as_stored(export: Export) -> Iterator[bytes]:
        descriptions = (each.description for each in shown(export.viewer, export.records))
        return aleph.write(descriptions, export.report)

    text = "text/plain; charset=utf-8"
    for export_format in (
        ExportFormat(
            "marcxml", "MARCXML", "xml", "application/marcxml+xml", as_marc(marcxml.write)
        ),
        ExportFormat(
            "marc", "MARC 21 (ISO 2709)", "mrc", "application/marc", as_marc(iso2709.write)
        ),
        ExportFormat("mrk", _("MARC 21 as text"), "mrk", text, as_marc(mrk.write)),
        ExportFormat("aleph", _("HAN (Aleph sequential)"), "seq", text, as_stored),
    ):
        register_export(export_format)
