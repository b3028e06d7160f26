"""Reads xlsx and ods row by row, so that a stray cell in a far corner costs no memory."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from datetime import date, datetime, time
from functools import partial
from itertools import repeat
from typing import Any

from lxml import etree

from records.files.reading import UnreadableFile
from records.files.sheets.cells import (
    COLUMN_LIMIT,
    ROW_LIMIT,
    SIZE_LIMIT,
    MergedCells,
    Sheet,
    SheetRow,
    beyond_limits,
    rows_with_text,
)
from records.files.source import Source
from records.files.xmlstream import SAFE, Element, local_name
from records.format.excerpts import excerpt
from records.format.wording import Message, gettext_noop

_ZIP = b"PK\x03\x04"
_PARTS = re.compile(
    rb"xl/(?:work|_rels|styles|shared|theme|media|drawings)|opendocument\.spreadsheet"
)
_WORKSHEET_PART = re.compile(r"sheet.*\.xml$", re.IGNORECASE)
_FORMULA_WITHOUT_RESULT = re.compile(rb"</f>(?:<v ?/>|<v></v>)?</c>")
_MERGED = re.compile(rb'mergeCell ref="([A-Z]{1,3})([0-9]{1,7}):[A-Z]{1,3}([0-9]{1,7})"')
_ESCAPE = re.compile(r"_x(00[01][0-9A-Fa-f]|005[Ff]|FFF[EF])_")
_OFFICE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "table", "text")
)

_DAMAGED = gettext_noop(
    "The workbook is damaged, and cannot be read: %(cause)s. Save it again as xlsx, ods or CSV."
)
_ERROR_VALUE = gettext_noop("Cell %(cell)s holds the error %(text)s of a formula.")
_NO_RESULT = gettext_noop(
    "Cell %(cell)s holds a formula whose result was not saved, and was read as the text "
    "“%(text)s”. Open the workbook and save it again."
)


def is_workbook(source: Source) -> bool:
    return source.head.startswith(_ZIP) and bool(_PARTS.search(source.head))


def read_sheets(source: Source) -> list[Sheet]:
    """Return the worksheets that are visible and not empty."""
    content = io.BytesIO()
    for chunk in source.chunks():
        if content.write(chunk) and content.tell() > SIZE_LIMIT:
            raise beyond_limits()
    try:
        with zipfile.ZipFile(content) as package, warnings.catch_warnings():
            warnings.simplefilter("ignore")  # openpyxl names each feature that it passes over
            if sum(part.file_size for part in package.infolist()) > SIZE_LIMIT:
                raise beyond_limits()
            is_ods = "content.xml" in package.namelist()
            sheets = _ods(package) if is_ods else _xlsx(content, _lacks_results(package))
            return [sheet for sheet in sheets if sheet.rows]
    except UnreadableFile:
        raise
    except Exception as error:  # on a damaged part, openpyxl raises whatever its code runs into
        cause = excerpt(str(error).partition("\n")[0] or type(error).__name__).rstrip(".")
        raise UnreadableFile(Message(_DAMAGED, {"cause": cause})) from error


def _xlsx(content: io.BytesIO, lacks_results: bool) -> Iterator[Sheet]:
    # Imported here, as it takes longer to load than most files take to read.
    from openpyxl import load_workbook

    load: Any = partial(load_workbook, content, read_only=True, keep_links=False)
    # openpyxl gives either results or formulas, so a workbook that needs both is read twice.
    with_formulas = load() if lacks_results else {}
    for sheet in load(data_only=True).worksheets:
        if sheet.sheet_state == "visible":
            formulas = with_formulas[sheet.title] if lacks_results else None
            rows = list(rows_with_text(_xlsx_rows(sheet, formulas)))
            yield Sheet(sheet.title, rows, merged=_xlsx_merged(sheet))


def _xlsx_merged(sheet: Any) -> list[MergedCells]:
    """Return the merged cells, which openpyxl does not give while it reads row by row."""
    from openpyxl.utils import column_index_from_string

    found, before = set(), b""
    with sheet._get_source() as part:
        while chunk := part.read(1 << 20):
            found.update(_MERGED.findall(before + chunk))
            before = chunk[-50:]
    return [
        MergedCells(column_index_from_string(letters.decode()) - 1, int(first), int(last))
        for letters, first, last in sorted(found)
    ]


def _xlsx_rows(sheet: Any, formulas: Any) -> Iterator[SheetRow]:
    for each in filter(None, (sheet, formulas)):
        each.reset_dimensions()  # some programs state them wrongly
    typed = formulas.iter_rows(values_only=True) if formulas else repeat(())
    for number, cells in enumerate(sheet.iter_rows(), 1):
        last = max((at for at, cell in enumerate(cells, 1) if cell.value is not None), default=0)
        texts = [_xlsx_text(cell.value, cell) for cell in cells[:last]]
        faults = [
            Message(_ERROR_VALUE, {"cell": cell.coordinate, "text": excerpt(text)})
            for cell, text in zip(cells, texts, strict=False)
            if cell.data_type == "e" and text
        ]
        for at, formula in enumerate(next(typed)):
            if isinstance(formula, str) and cells[at].value is None and cells[at].data_type == "n":
                texts += [""] * (at + 1 - len(texts))
                texts[at] = formula
                values = {"cell": cells[at].coordinate, "text": excerpt(formula)}
                faults.append(Message(_NO_RESULT, values))
        yield SheetRow(number, texts, tuple(faults))


def _lacks_results(package: zipfile.ZipFile) -> bool:
    """Return whether any worksheet has a formula that was saved without its result."""
    for name in filter(_WORKSHEET_PART.search, package.namelist()):
        with package.open(name) as part:
            before = b""
            while chunk := part.read(1 << 20):
                if _FORMULA_WITHOUT_RESULT.search(before + chunk):
                    return True
                before = chunk[-20:]
    return False


def _xlsx_text(value: object, cell: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, str):
        return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), value)
    pattern = re.sub(r'\[.*?\]|"[^"]*"|\\.', "", cell.number_format or "").lower()
    if isinstance(value, date):
        return _date_text(value, shows_day="d" in pattern or "y" not in pattern)
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        # The format `000` or `0.00` is how a number such as 007 or 1.10 keeps its zeros.
        if match := re.fullmatch(r"(0{1,20})(?:\.(0{1,20}))?", pattern):
            places = len(match[2] or "")
            if round(value, places) == value:
                return f"{value:0{len(pattern)}.{places}f}"
        return f"{value:.15g}" if isinstance(value, float) else str(value)
    return str(value)


def _date_text(value: date, shows_day: bool = True) -> str:
    text = f"{value.day:02}." * shows_day + f"{value.month:02}.{value.year:04}"
    has_time = isinstance(value, datetime) and value.time() != time()
    return f"{text} {value:%H:%M}" if has_time else text


def _ods(package: zipfile.ZipFile) -> Iterator[Sheet]:
    options = {key: value for key, value in SAFE.items() if key != "encoding"}
    tags = (f"{_TABLE}table", f"{_TABLE}table-row")
    with package.open("content.xml") as part:
        events = etree.iterparse(part, ("start", "end"), tag=tags, **options)
        for _, table in events:
            name = table.get(f"{_TABLE}name", "")
            merged: list[MergedCells] = []
            yield Sheet(name, list(rows_with_text(_ods_rows(events, table, merged))), merged=merged)


def _ods_rows(
    events: Iterator[tuple[str, Any]], table: Element, merged: list[MergedCells]
) -> Iterator[SheetRow]:
    """Yield the rows of a table, and add its merged cells to `merged`."""
    number = 0
    for event, row in events:
        if row is table:
            return
        if event == "start" or local_name(row) != "table-row":
            continue
        cells: list[str] = []
        blanks = 0
        for cell in row:
            text, times = _ods_text(cell), _times(cell, f"{_TABLE}number-columns-repeated")
            if text and len(cells) + blanks + times > COLUMN_LIMIT:
                raise beyond_limits()
            if text and (height := _times(cell, f"{_TABLE}number-rows-spanned")) > 1:
                merged.append(MergedCells(len(cells) + blanks, number + 1, number + height))
            cells += [""] * blanks + [text] * times if text else []
            blanks = 0 if text else blanks + times
        times = _times(row, f"{_TABLE}number-rows-repeated")
        if cells and number + times > ROW_LIMIT:
            raise beyond_limits()
        for again in range(times if cells else 0):
            yield SheetRow(number + again + 1, cells)
        number += times
        row.clear()
        while row.getprevious() is not None:
            del row.getparent()[0]


def _times(element: Element, name: str) -> int:
    return max(int(element.get(name, "1")), 1)


def _ods_text(cell: Element) -> str:
    """Return the text that the cell shows, but for a date its value, as `12/31/99` is unclear."""
    shown = "\n".join(_paragraph(each) for each in cell if local_name(each) in ("p", "h"))
    if stored := cell.get(f"{_OFFICE}date-value"):
        shows_day = not shown or len(re.findall(r"\d+|[^\W\d]+", shown)) != 2
        return _date_text(datetime.fromisoformat(stored), shows_day)
    return shown or cell.get(f"{_OFFICE}string-value") or cell.get(f"{_OFFICE}value", "")


def _paragraph(element: Element) -> str:
    text = element.text or ""
    for child in element:
        if local_name(child) == "s":
            text += " " * min(_times(child, f"{_TEXT}c"), 100)
        else:
            text += {"tab": "\t", "line-break": "\n"}.get(local_name(child)) or _paragraph(child)
        text += child.tail or ""
    return text
