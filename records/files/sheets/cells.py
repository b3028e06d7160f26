"""Rows and sheets of text, whichever program saved them, and the limits on a table's size."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import NamedTuple
from unicodedata import normalize

from records.files.reading import MEGABYTE, Problem, UnreadableFile
from records.format.wording import Message, gettext_noop

ROW_LIMIT = 1_048_576  # the last row and column of a worksheet
COLUMN_LIMIT = 16_384
# A table is held in memory, because a row may link to any other. These keep it near 1 GB.
FILLED_ROW_LIMIT = 400_000
FILLED_CELL_LIMIT = 8_000_000
CELL_LIMIT = 50_000_000
SIZE_LIMIT = 200 * MEGABYTE

_PADDING = "".join(filter(str.isspace, map(chr, range(0x3001)))) + "\u200b\ufeff"
_WHOLE_NUMBER = re.compile(r"[0-9]+\.0")
_SEPARATOR = re.compile(r"(?<!\\)\|")

_BEYOND_LIMITS = gettext_noop(
    "The table goes beyond the limits of %(rows)s rows, %(columns)s columns, %(cells)s cells "
    "and %(size)s MB of text. Split it."
)


class SheetRow(NamedTuple):
    """A row that is not empty, numbered as its program shows it. `faults` concern its cells."""

    number: int
    cells: list[str]
    faults: tuple[Message, ...] = ()

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


class MergedCells(NamedTuple):
    """Cells of one column that are shown as one. Only the first of them holds the text."""

    column: int
    first_row: int
    last_row: int


class Sheet(NamedTuple):
    """A worksheet or a CSV file: its rows, and the problems met in decoding it.

    Rows and columns that the worksheet hides are among `rows` like any other.
    """

    name: str
    rows: list[SheetRow]
    problems: tuple[Problem, ...] = ()
    merged: Sequence[MergedCells] = ()
    is_hidden: bool = False
    hidden_rows: Collection[int] = ()
    hidden_columns: Collection[int] = ()


def beyond_limits() -> UnreadableFile:
    limits = {"rows": FILLED_ROW_LIMIT, "columns": COLUMN_LIMIT, "cells": FILLED_CELL_LIMIT}
    return UnreadableFile(Message(_BEYOND_LIMITS, {**limits, "size": SIZE_LIMIT // MEGABYTE}))


def tidy(text: str) -> str:
    """Return a cell's text in NFC, with plain line ends and no padding."""
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    return normalize("NFC", text.replace("\0", "")).strip(_PADDING)


class TableSize:
    """Counts what has been read of a file, in all its worksheets, against the limits."""

    def __init__(self) -> None:
        self._rows = self._cells = self._filled = self._text = 0

    def add(self, rows: int = 0, cells: int = 0, filled: int = 0, text: int = 0) -> None:
        """Count rows with text, cells, cells with text, and characters. Raises UnreadableFile."""
        self._rows += rows
        self._cells += cells
        self._filled += filled
        self._text += text
        if (
            self._rows > FILLED_ROW_LIMIT
            or self._cells > CELL_LIMIT
            or self._filled > FILLED_CELL_LIMIT
            or self._text > SIZE_LIMIT
        ):
            raise beyond_limits()

    def rows_with_text(self, rows: Iterable[SheetRow]) -> Iterator[SheetRow]:
        """Yield the rows that have text, tidied."""
        for row in rows:
            if row.number > ROW_LIMIT or len(row.cells) > COLUMN_LIMIT:
                raise beyond_limits()
            cells = [cell and tidy(cell) for cell in row.cells]
            filled = len(cells) - cells.count("")
            self.add(bool(filled), len(cells), filled, sum(map(len, row.cells)))
            if filled:
                while not cells[-1]:
                    cells.pop()
                yield SheetRow(row.number, cells, row.faults)


def fill_down(rows: Sequence[SheetRow], merged: Iterable[MergedCells]) -> None:
    """Give the text of merged cells to each of the rows that they span."""
    numbers = [row.number for row in rows]
    for column, first, last in merged:
        spanned = rows[bisect_left(numbers, first) : bisect_right(numbers, last)]
        text = spanned[0].cell(column) if spanned and spanned[0].number == first else ""
        for row in spanned if text else ():
            row.cells.extend([""] * (column + 1 - len(row.cells)))
            row.cells[column] = row.cells[column] or text


def join_values(values: Iterable[str]) -> str:
    """Return several values as the text of one cell."""
    return " | ".join([value.replace("|", "\\|") for value in values])


def split_values(cell: str) -> list[str]:
    """Return the values in a cell; the reverse of `join_values`."""
    values = (value.replace("\\|", "|").strip() for value in _SEPARATOR.split(cell))
    return [value for value in values if value]


def drop_decimal_zeros(rows: Sequence[SheetRow], column: int) -> None:
    """Make `1901` of `1901.0` if the whole column is so, as some programs write whole numbers."""
    filled = [row.cells for row in rows if row.cell(column)]
    if all(_WHOLE_NUMBER.fullmatch(cells[column]) for cells in filled):
        for cells in filled:
            cells[column] = cells[column].removesuffix(".0")
