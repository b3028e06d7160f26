"""Reads the workbooks of Excel 97-2003, as far as python-calamine tells what they hold."""

import json
import os
import subprocess
import sys
from collections.abc import Iterable
from typing import Any

from records.files.reading import MEGABYTE, Problem, UnreadableFile
from records.files.sheets import xls_process
from records.files.sheets.cells import MergedCells, Sheet, SheetRow, TableSize
from records.files.sheets.number_formats import plain_number
from records.files.sheets.xlsx import column_letters
from records.files.source import Source
from records.format.wording import Message, gettext_noop

MEMORY_LIMIT = 1000 * MEGABYTE

_COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_OTHER_DOCUMENTS = [name.encode("utf-16-le") for name in ("WordDocument", "PowerPoint")]

_UNREADABLE = gettext_noop(
    "The file cannot be read as an xls workbook. It may be damaged, locked by a password, or too "
    "large. Save it again as xlsx, ods or CSV."
)
_NO_FORMATS = gettext_noop(
    "Numbers and dates of an xls workbook are read without their format, as cell %(cell)s was: "
    "“%(text)s”. If a cell shows other zeros or words, or only the year, save the workbook as xlsx."
)


def is_xls(source: Source) -> bool:
    head = source.head
    return head.startswith(_COMPOUND_FILE) and not any(name in head for name in _OTHER_DOCUMENTS)


def read_sheets(source: Source) -> list[Sheet]:
    command = [sys.executable, "-P", xls_process.__file__, str(MEMORY_LIMIT)]
    source.whole.flush()
    os.lseek(source.whole.fileno(), 0, os.SEEK_SET)  # the process reads past Python's buffer
    with subprocess.Popen(
        command, stdin=source.whole, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
    ) as process:
        try:
            sheets = _sheets(process.stdout or ())
        except BaseException:
            process.kill()
            raise
    if process.returncode:
        raise UnreadableFile(Message(_UNREADABLE))
    return sheets


def _sheets(lines: Iterable[bytes]) -> list[Sheet]:
    sheets: list[Sheet] = []
    size, number = TableSize(), 0
    for item in map(json.loads, lines):
        if isinstance(item, dict):
            merged = [MergedCells(*each) for each in item["merged"]]
            sheets.append(Sheet(item["name"], [], merged=merged, is_hidden=item["is_hidden"]))
            number = 0
            continue
        number += 1
        row = SheetRow(number, [_text(value) for value in item])
        sheets[-1].rows.extend(size.rows_with_text([row]))
        at = next((at for at, value in enumerate(item) if not isinstance(value, str | bool)), None)
        if at is not None and not sheets[-1].problems:
            values = {"cell": f"{column_letters(at)}{number}", "text": row.cells[at]}
            remark = Problem("", Message(_NO_FORMATS, values), lost=False)
            sheets[-1] = sheets[-1]._replace(problems=(remark,))
    return sheets


def _text(value: Any) -> str:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, list):
        return str(value[0])
    return value if isinstance(value, str) else plain_number(value)
