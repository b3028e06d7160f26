"""Exports stored records as MARC 21 for the union catalogue, and as HAN in Aleph sequential."""

import logging
from collections.abc import Callable, Collection, Iterable, Iterator
from itertools import chain

import pymarc
from django.db.models import Exists, OuterRef, Q
from django.utils.translation import gettext_lazy as _

from records.access import Shown, Viewer, shown_in_batches
from records.cataloguing.vocabularies import load_vocabularies
from records.conditions import ConditionReader
from records.crosswalks.marc21 import ExportContext, Report, deletion_notice, to_marc21
from records.crosswalks.marc21.conditions import handed_down
from records.exports.marking import shown_with_protection
from records.exports.registry import Deletion, Export, ExportFormat, register_export
from records.files import aleph, iso2709, marcxml, mrk
from records.files.pymarc_records import to_pymarc
from records.format import facts
from records.format.conditions import standing_alone
from records.format.conventions import MARC21
from records.format.description import Description, decode_fields, format_number, parse_number
from records.format.protection import Protections
from records.format.wording import Message
from records.models import Institution, Link, Record
from records.models.bulk import chunks, sql_int_list
from records.models.record import RecordQuerySet
from records.protection import StoredUnits

logger = logging.getLogger(__name__)

Writer = Callable[[Iterable[Description], Report], Iterator[bytes]]

MARC_WRITERS: dict[str, Writer] = {
    "marcxml": marcxml.write,
    "marc": iso2709.write,
    "mrk": mrk.write,
}


def marc_records(
    viewer: Viewer, records: RecordQuerySet, report: Report
) -> Iterator[tuple[Shown, Description]]:
    """Yield each record as the viewer sees it, and the same in MARC 21.

    That states the conditions from above. For staff it also has all its protection in its own
    fields, since MARC 21 may be imported without its tree.
    """
    vocabularies = load_vocabularies()
    owners: dict[int | None, tuple[str, str]] = {
        pk: (isil, name) for pk, isil, name in Institution.objects.values_list("pk", "isil", "name")
    }
    nobody = ("", "")
    conditions, units = ConditionReader(viewer), StoredUnits()
    protections = Protections(units)
    for batch in shown_in_batches(viewer, records):
        rows = viewer.records().values_list("number", "institution")
        linked = {
            number: owners.get(owner, nobody)[0]
            for some in chunks(batch.targets)
            for number, owner in rows.filter(number__in=sql_int_list(some))
        }
        wholes = wholes_among(viewer, batch.numbers)
        sources = conditions.through(batch.targets)
        if viewer.is_staff:
            units.load(batch.targets)
        for each in batch.records:
            description = each.description
            above = sources.get(facts.parent_number(description), ()) if sources else ()
            if viewer.is_staff:
                description = standing_alone(description, protections, [u.number for u in above])
            isil, name = owners.get(each.institution_id, nobody)
            context = ExportContext(
                vocabularies=vocabularies,
                isil=isil,
                institution=name,
                changed_at=each.changed_at,
                has_children=each.number in wholes,
                staff=each.includes_hidden,
                linked=linked,
                conditions=[own for unit in above for own in handed_down(unit.description)],
            )
            yield each, to_marc21(description, context, report)


def pymarc_records(
    viewer: Viewer, records: RecordQuerySet, report: Report | None = None
) -> Iterator[pymarc.Record]:
    """Yield those of `records` that the viewer may see, in MARC 21 as `han export` writes them.

        for record in pymarc_records(PUBLIC, Record.objects.order_by("number")):
            print(record["001"].data, record.title)

    `records` must not be sliced. What the mapping had to change or leave out goes to `report`,
    or else to the log as a warning.
    """
    for _shown, marc in marc_records(viewer, records, report or _log_warning):
        yield to_pymarc(marc.with_number(None))  # MARC 21 has the number in 001, and no SYS


def _log_warning(number: int | None, message: Message) -> None:
    logger.warning("%s", f"{format_number(number)}: {message}" if number else message)


def deletion_notices(deletions: Iterable[Deletion]) -> Iterator[Description]:
    """Yield for each deletion the MARC 21 record that tells the receiver to drop it."""
    isils: dict[int | None, str] = dict(Institution.objects.values_list("pk", "isil"))
    for number, institution, at in deletions:
        yield deletion_notice(number, ExportContext(isil=isils.get(institution, ""), changed_at=at))


def wholes_among(viewer: Viewer, numbers: Collection[int]) -> set[int]:
    """Return the numbers of those records to which a lower unit or a volume links.

    A part that is only bound in is neither.
    """
    links = Link.objects.filter(viewer.sees("record__")).order_by()
    certain = Q(tag="490") | Q(record__edition=MARC21)
    # One child is enough to know, and a series may have thousands.
    first = Exists(links.filter(certain, target=OuterRef("number")))
    named = Link.objects.filter(target__in=sql_int_list(numbers)).values("target")
    targets = Record.objects.filter(number__in=named).values_list("number", first)
    is_whole: dict[int, bool] = dict(targets)
    wholes = {number for number in is_whole if is_whole[number]}
    if doubtful := is_whole.keys() - wholes:
        for target, data in links.filter(target__in=doubtful).values_list(
            "target", "record__content__data"
        ):
            upward = (f for f in decode_fields(data) if f.tag == "773" and f.ind2 == "U")
            if target and any(target in map(parse_number, f.all("w")) for f in upward):
                wholes.add(target)
    return wholes


def register_record_exports() -> None:
    def as_marc(write: Writer) -> Callable[[Export], Iterator[bytes]]:
        def written(export: Export) -> Iterator[bytes]:
            made = (marc for _, marc in marc_records(export.viewer, export.records, export.report))
            return write(chain(made, deletion_notices(export.deletions)), export.report)

        return written

    def as_stored(export: Export) -> Iterator[bytes]:
        marked = shown_with_protection(export.viewer, export.records)
        return aleph.write((each.description for each in marked), export.report)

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
