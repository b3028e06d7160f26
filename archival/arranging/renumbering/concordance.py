"""The concordance of former and present shelfmarks, and its sheet."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from django.db.models import QuerySet
from django.utils.translation import gettext

from archival.arranging.renumbering.numbering import Unit
from archival.arranging.renumbering.plan import units_of
from records.access import Viewer
from records.files.sheets import delimited, xlsx
from records.format import facts
from records.format.description import format_number
from records.format.sorting import natural_key
from records.hierarchy import hierarchy
from records.models import ChangeSet, Record, Revision, Shelfmark
from records.models.level_labels import level_labels
from records.models.record import RecordQuerySet


class ConcordanceRow(NamedTuple):
    """What a unit was called, and the unit as it is now."""

    shelfmark: str
    numbering: str
    unit: Unit


def renumberings(viewer: Viewer, top: Record) -> QuerySet[ChangeSet]:
    """Return the renumberings of these units that have not been undone, the latest first."""
    done = ChangeSet.objects.filter(kind=ChangeSet.Kind.RENUMBER, undone_by=None)
    revisions = Revision.objects.filter(change_set__in=done, record__in=_own_units(viewer, top))
    return done.filter(pk__in=revisions.values("change_set")).order_by("-pk")


def of_former_shelfmarks(viewer: Viewer, top: Record) -> list[ConcordanceRow]:
    """Return a row for each former shelfmark of `top` and of the units below, in their order."""
    units = {unit.number: unit for unit in units_of(viewer, top)}
    former = Shelfmark.objects.filter(
        kind=Shelfmark.Kind.FORMER, record__in=_own_units(viewer, top)
    )
    pairs = former.exclude(text="").order_by("record", "position").values_list("text", "record")
    return _sorted([ConcordanceRow(text, "", units[n]) for text, n in pairs if n in units])


def of_renumbering(viewer: Viewer, top: Record, change_set: ChangeSet) -> list[ConcordanceRow]:
    """Return a row for each of these units that the change set has renumbered."""
    units = {unit.number: unit for unit in units_of(viewer, top)}
    rows = []
    for revision in change_set.revisions.filter(record__in=_own_units(viewer, top)).iterator():
        if (before := revision.before) and (unit := units.get(revision.record_id)):
            shelfmark, link = facts.active_shelfmark(before), facts.parent_link(before)
            texts = shelfmark.text if shelfmark else "", link.numbering if link else ""
            rows.append(ConcordanceRow(*texts, unit))
    return _sorted(rows)


def sheet(extension: str, rows: Sequence[ConcordanceRow], with_numbering: bool) -> Iterator[bytes]:
    """Yield the concordance as an xlsx or a CSV file."""
    labels = level_labels()
    columns = [
        (gettext("Former shelfmark"), 28, [row.shelfmark for row in rows]),
        (gettext("Present shelfmark"), 28, [row.unit.shelfmark for row in rows]),
        (gettext("Title"), 70, [row.unit.title for row in rows]),
        (gettext("Level"), 16, [labels.get(row.unit.level, "") for row in rows]),
        (gettext("System number"), 18, [format_number(row.unit.number) for row in rows]),
        (gettext("Remark"), 16, [_remark(row.unit) for row in rows]),
    ]
    if with_numbering:
        columns[2:2] = [
            (gettext("Former numbering"), 22, [row.numbering for row in rows]),
            (gettext("Present numbering"), 22, [row.unit.numbering for row in rows]),
        ]
    table = zip(*([name, *cells] for name, _, cells in columns), strict=True)
    if extension == "csv":
        return delimited.write(table)
    return xlsx.write(table, [width for _, width, _ in columns])


def _remark(unit: Unit) -> str:
    return unit.get_work_status_display() or ("" if unit.is_public else gettext("hidden"))


def _own_units(viewer: Viewer, top: Record) -> RecordQuerySet:
    return viewer.own_records().filter(hierarchy().within(top.number))


def _sorted(rows: list[ConcordanceRow]) -> list[ConcordanceRow]:
    return sorted(
        rows, key=lambda r: (natural_key(r.shelfmark), natural_key(r.unit.shelfmark), r.unit.number)
    )
