"""Reads an OpenDocument spreadsheet row by row. Its cells hold the text that they show."""

import re
import zipfile
from collections.abc import Iterator
from datetime import datetime
from typing import Any

from lxml import etree

from records.files.sheets.cells import (
    COLUMN_LIMIT,
    ROW_LIMIT,
    MergedCells,
    Sheet,
    SheetRow,
    TableSize,
    beyond_limits,
)
from records.files.sheets.number_formats import day_text
from records.files.xmlstream import SAFE, Element, local_name

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "style", "table", "text")
)
_TAGS = (f"{_STYLE}table-properties", *(f"{_TABLE}table{end}" for end in ("", "-column", "-row")))


def read_sheets(package: zipfile.ZipFile) -> Iterator[Sheet]:
    options = {key: value for key, value in SAFE.items() if key != "encoding"}
    size, hiding_styles = TableSize(), set()
    with package.open("content.xml") as part:
        events = etree.iterparse(part, ("start", "end"), tag=_TAGS, **options)
        for _, element in events:
            if local_name(element) == "table":
                table = _Table()
                yield Sheet(
                    element.get(f"{_TABLE}name", ""),
                    list(size.rows_with_text(table.rows(events, element))),
                    merged=table.merged,
                    is_hidden=element.get(f"{_TABLE}style-name") in hiding_styles,
                    hidden_rows=table.hidden_rows,
                    hidden_columns=table.hidden_columns,
                )
            elif element.get(f"{_TABLE}display") == "false":
                hiding_styles.add(element.getparent().get(f"{_STYLE}name", ""))


class _Table:
    """Reads the rows of one table, and notes on the way which cells are merged or hidden."""

    def __init__(self) -> None:
        self.merged: list[MergedCells] = []
        self.hidden_rows: set[int] = set()
        self.hidden_columns: set[int] = set()

    def rows(self, events: Iterator[tuple[str, Any]], table: Element) -> Iterator[SheetRow]:
        number = columns = 0
        for event, element in events:
            if element is table:
                return
            if event == "start":
                continue
            is_hidden = element.get(f"{_TABLE}visibility", "visible") != "visible"
            if local_name(element) == "table-column":
                first, columns = columns, columns + _times(element, "number-columns-repeated")
                self.hidden_columns.update(range(first, min(columns, COLUMN_LIMIT) * is_hidden))
            elif local_name(element) == "table-row":
                cells, times = (
                    self._cells(element, number + 1),
                    _times(element, "number-rows-repeated"),
                )
                if cells and number + times > ROW_LIMIT:
                    raise beyond_limits()
                for own in range(number + 1, number + 1 + times) if cells else ():
                    if is_hidden:
                        self.hidden_rows.add(own)
                    yield SheetRow(own, cells)
                number += times
                element.clear()
                while element.getprevious() is not None:
                    del element.getparent()[0]

    def _cells(self, row: Element, number: int) -> list[str]:
        cells: list[str] = []
        blanks = 0
        for cell in row:
            text, times = _text(cell), _times(cell, "number-columns-repeated")
            if not text:
                blanks += times
                continue
            if len(cells) + blanks + times > COLUMN_LIMIT:
                raise beyond_limits()
            if (height := _times(cell, "number-rows-spanned")) > 1:
                self.merged.append(MergedCells(len(cells) + blanks, number, number + height - 1))
            cells += [""] * blanks + [text] * times
            blanks = 0
        return cells


def _times(element: Element, name: str, namespace: str = _TABLE) -> int:
    return max(int(element.get(namespace + name, "1")), 1)


def _text(cell: Element) -> str:
    shown = "\n".join(_paragraph(each) for each in cell if local_name(each) in ("p", "h"))
    if stored := cell.get(f"{_OFFICE}date-value"):
        return _date_text(datetime.fromisoformat(stored), shown)
    values = (cell.get(f"{_OFFICE}{kind}value") for kind in ("string-", "boolean-", ""))
    return shown or next(filter(None, values), "")


def _date_text(value: datetime, shown: str) -> str:
    """Return the parts of a date that the cell shows. Its own `12/31/99` would be unclear."""
    year = f"{value.year:04}"
    numbers, words = re.findall(r"\d+", shown), re.findall(r"\d+|[^\W\d]+", shown)
    if numbers == [year] or re.search(rf"\b0?{value.day}\. ?0?{value.month}\. ?{year}$", shown):
        return shown
    if len(words) <= 2 and not {year, year[2:]}.isdisjoint(numbers):
        return f"{value.month:02}." * (len(words) == 2) + year
    shows_time = ":" in shown and (value.hour or value.minute)
    return f"{day_text(value)} {value:%H:%M}" if shows_time else day_text(value)


def _paragraph(element: Element) -> str:
    text = element.text or ""
    for child in element:
        if local_name(child) == "s":
            text += " " * min(_times(child, "c", _TEXT), 100)
        else:
            text += {"tab": "\t", "line-break": "\n"}.get(local_name(child)) or _paragraph(child)
        text += child.tail or ""
    return text
