"""The list of fonds as a spreadsheet, with the short texts that the format keeps for such lists."""

from collections.abc import Iterator
from functools import partial

from django.http import Http404, HttpRequest, HttpResponseBase
from django.utils.translation import get_language, override
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from records.access import PUBLIC
from records.catalogue.listing import ListedUnit, listed
from records.exports import Export, ExportFormat
from records.exports.downloads import download
from records.files.sheets import delimited, xlsx
from records.files.sheets.export import CONTENT_TYPES
from records.format import facts, levels, prose
from records.format.description import Description, parse_number
from records.format.public import public_view
from records.format.sorting import without_marks
from records.models.bulk import chunks

# Each with its width.
_COLUMNS = (
    (_("Title for sorting"), 36),
    (_("Title"), 44),
    (_("Dates"), 14),
    (_("Level"), 12),
    (_("Institution"), 28),
    (_("Shelfmark"), 16),
    (_("Extent and medium"), 20),
    (_("Administrative or biographical history"), 60),
    (_("Scope and content"), 60),
    ("URL", 44),
)
_CUT_AT = 16_000  # characters that always fit into a cell


def short_texts(public: Description) -> tuple[str, str]:
    """Return the creator's life and the contents in short: 545 $a and 520 $a."""
    life, contents = (
        " ".join(t for f in public.all(tag) for t in f.all("a")) for tag in ("545", "520")
    )
    return life, contents


@require_safe
def download_short_list(request: HttpRequest, name: str) -> HttpResponseBase:
    """Download the public top units, with the filters and in the order of the page."""
    if name not in CONTENT_TYPES:
        raise Http404
    tops = PUBLIC.records().fonds().order_by("entry__title_key", "number")
    if wanted := request.GET.get("institution"):
        tops = tops.filter(institution=parse_number(wanted) or 0)
    if (level := request.GET.get("level", "")) in levels.BY_NAME:
        tops = tops.filter(level=level)
    sheet = ExportFormat(name, name, name, CONTENT_TYPES[name], partial(_write, name))
    return download(request, sheet, Export(PUBLIC, tops, language=get_language()), "holdings")


def _write(extension: str, export: Export) -> Iterator[bytes]:
    if extension == "csv":
        return delimited.write(_rows(export))
    rows = ([t if xlsx.fits(t) else f"{t[:_CUT_AT]} […]" for t in row] for row in _rows(export))
    return xlsx.write(rows, [width for _label, width in _COLUMNS])


def _rows(export: Export) -> Iterator[list[str]]:
    with override(export.language):
        header = [str(label) for label, _width in _COLUMNS]
    yield header
    records = export.records.with_data().select_related("institution")
    for chunk in chunks(records.iterator(500), 500):
        with override(export.language):
            rows = [_row(unit, export.site) for unit in listed(PUBLIC, chunk)]
        yield from rows


def _row(unit: ListedUnit, site: str) -> list[str]:
    record = unit.record
    public = public_view(record.description)
    return [
        without_marks(facts.filing_title(public)),
        record.caption,
        unit.date.text,
        record.level_label,
        str(record.institution or ""),
        record.shelfmark,
        "; ".join(prose.read(field, "abcef", None, "en") for field in public.all("300")),
        *short_texts(public),
        site + record.get_absolute_url(),
    ]
