"""Exports stored records as RIS, for reference managers. It has only what the public may see."""

from collections.abc import Iterator, Sequence

from django.urls import reverse

from records.access import PUBLIC, paths, shown
from records.crosswalks.references import reference, to_ris
from records.dates_below import UNDATED, dates_below
from records.exports.registry import Export, ExportFormat
from records.models import Record
from records.models.bulk import chunks, sql_int_list


def nearest_shelfmark(own: str, path: Sequence[Record]) -> str:
    """Return the shelfmark to cite: the unit's own, else that of the nearest unit above."""
    return own or next((unit.shelfmark for unit in reversed(path) if unit.shelfmark), "")


def _write(export: Export) -> Iterator[bytes]:
    undated = Record.objects.filter(UNDATED).values_list("number", flat=True)
    for chunk in chunks(shown(PUBLIC, export.records, "shelfmark", "institution__name"), 1000):
        above = paths(PUBLIC, [each.number for each in chunk if not each.extra[0]])
        numbers = sql_int_list(each.number for each in chunk)
        below = dates_below(PUBLIC, undated.filter(number__in=numbers))
        for each in chunk:
            shelfmark, archive = each.extra
            unit = reference(
                each.description,
                archive or "",
                nearest_shelfmark(shelfmark, above.get(each.number, ())),
                export.site and export.site + reverse("record", args=[each.number]),
                below.get(each.number),
            )
            yield to_ris(unit).encode(errors="replace")


RIS = ExportFormat(
    "ris",
    "RIS (Zotero, EndNote, Citavi)",
    "ris",
    "application/x-research-info-systems; charset=utf-8",
    _write,
    public_only=True,
)
