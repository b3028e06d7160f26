"""Recognises a workbook, checks its size before any of it is parsed, and reads its worksheets."""

import re
import warnings
import zipfile

from records.files import zips
from records.files.reading import MEGABYTE, UnreadableFile
from records.files.sheets import ods, xls, xlsx_reading
from records.files.sheets.cells import Sheet, TableSize, beyond_limits
from records.files.source import Source
from records.format.excerpts import excerpt
from records.format.wording import Message, gettext_noop

UNPACKED_LIMIT = 1000 * MEGABYTE
# A parser holds a whole row in memory, or a whole part that has no rows, such as the styles.
_MOST_TAGS, _MOST_BYTES = 500_000, 60 * MEGABYTE

_PARTS = re.compile(
    rb"xl/(?:work|_rels|styles|shared|theme|media|drawings)|opendocument\.spreadsheet"
)
_UNREAD_PART = re.compile(
    "calcChain|pivot|drawings|externalLinks|comments|media/|Pictures/|\\.bin$"
)

_DAMAGED = gettext_noop(
    "The workbook is damaged, and cannot be read: %(cause)s. Save it again as xlsx, ods or CSV."
)


def is_workbook(source: Source) -> bool:
    if not source.head.startswith(zips.SIGNATURES):
        return xls.is_xls(source)
    if _PARTS.search(source.head):
        return True
    try:  # pictures may come first
        return "xl/workbook.xml" in zips.open_zip(source).namelist()
    except zipfile.BadZipFile:
        return False


def read_sheets(source: Source) -> list[Sheet]:
    """Return the worksheets that are not empty."""
    try:
        return [sheet for sheet in _sheets(source) if sheet.rows]
    except (UnreadableFile, MemoryError):
        raise
    except Exception as error:  # on a damaged part, openpyxl raises whatever its code runs into
        cause = excerpt(str(error).partition("\n")[0] or type(error).__name__).rstrip(".")
        raise UnreadableFile(Message(_DAMAGED, {"cause": cause})) from error


def _sheets(source: Source) -> list[Sheet]:
    if xls.is_xls(source):
        return xls.read_sheets(source)
    with zips.open_zip(source) as package, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # openpyxl names each feature that it passes over
        _check_size(package)
        if "content.xml" in package.namelist():
            return list(ods.read_sheets(package))
        return list(xlsx_reading.read_sheets(source.whole, package))


def _check_size(package: zipfile.ZipFile) -> None:
    """Refuse what is too large by counting tags, which is a hundred times faster than parsing."""
    parts = [part for part in package.infolist() if not _UNREAD_PART.search(part.filename)]
    if sum(part.file_size for part in parts) > UNPACKED_LIMIT:
        raise beyond_limits()
    cells, strings = TableSize(), TableSize()
    for part in parts:
        tags = size = 0
        with package.open(part) as content:
            while chunk := content.read(1 << 20):
                if b"row>" in chunk or b"si>" in chunk:
                    tags = size = 0
                tags, size = tags + chunk.count(b"<"), size + len(chunk)
                if tags > _MOST_TAGS or size > _MOST_BYTES:
                    raise beyond_limits()
                cells.add(
                    rows=chunk.count(b"</v></c></row>") + chunk.count(b"</is></c></row>"),
                    cells=chunk.count(b"<c ") + chunk.count(b"<c/>"),
                    filled=sum(map(chunk.count, (b"</v>", b"</is>", b"</text:p></table:"))),
                )
                if shared := chunk.count(b"</si>") + chunk.count(b"<si/>"):
                    strings.add(filled=shared, text=len(chunk))
