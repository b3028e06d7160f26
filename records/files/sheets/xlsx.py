"""Streams rows of text and counts as xlsx. openpyxl would hold all bytes until the last row."""

import io
import re
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from string import ascii_uppercase
from typing import Any

from records.files.markup import escape_text

CELL_LENGTH = 32_767  # in UTF-16 units, as Excel counts

_MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_RELATION = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"
CONTENT_TYPE = f"{_TYPE}.sheet"

_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
# Format 49 is “Text”, in which the program leaves `1.10`, `3-4` and `=` as they are typed.
_AS_TEXT = 'numFmtId="49" borderId="0" xfId="0" applyNumberFormat="1"'
_PARTS = {
    "[Content_Types].xml": (
        f'<Types xmlns="{_PACKAGE}/content-types"><Default Extension="rels"'
        ' ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        '<Default Extension="xml" ContentType="application/xml"/>'
        f'<Override PartName="/xl/workbook.xml" ContentType="{_TYPE}.sheet.main+xml"/>'
        f'<Override PartName="/xl/worksheets/sheet1.xml" ContentType="{_TYPE}.worksheet+xml"/>'
        f'<Override PartName="/xl/styles.xml" ContentType="{_TYPE}.styles+xml"/></Types>'
    ),
    "_rels/.rels": (
        f'<Relationships xmlns="{_PACKAGE}/relationships"><Relationship Id="rId1"'
        f' Type="{_RELATION}/officeDocument" Target="xl/workbook.xml"/></Relationships>'
    ),
    "xl/workbook.xml": (
        f'<workbook xmlns="{_MAIN}" xmlns:r="{_RELATION}"><bookViews><workbookView/></bookViews>'
        '<sheets><sheet name="HAN" sheetId="1" r:id="rId1"/></sheets></workbook>'
    ),
    "xl/_rels/workbook.xml.rels": (
        f'<Relationships xmlns="{_PACKAGE}/relationships">'
        f'<Relationship Id="rId1" Type="{_RELATION}/worksheet" Target="worksheets/sheet1.xml"/>'
        f'<Relationship Id="rId2" Type="{_RELATION}/styles" Target="styles.xml"/></Relationships>'
    ),
    "xl/styles.xml": (
        f'<styleSheet xmlns="{_MAIN}"><fonts count="2"><font><sz val="11"/><name val="Calibri"/>'
        '</font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts><fills count="3">'
        '<fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/>'
        '</fill><fill><patternFill patternType="solid"><fgColor rgb="FFE9ECEF"/></patternFill>'
        '</fill></fills><borders count="1"><border><left/><right/><top/><bottom/><diagonal/>'
        '</border></borders><cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0"'
        ' borderId="0"/></cellStyleXfs><cellXfs count="3"><xf numFmtId="0" fontId="0" fillId="0"'
        f' borderId="0" xfId="0"/><xf {_AS_TEXT} fontId="0" fillId="0"/>'
        f'<xf {_AS_TEXT} fontId="1" fillId="2" applyFont="1" applyFill="1"/></cellXfs>'
        '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>'
        "</styleSheet>"
    ),
}
_TEXT, _HEADING = 1, 2
# What XML cannot hold is written as `_x000B_`, and so is the start of text that looks like that.
_NEEDS_ESCAPE = re.compile("[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


class _Pipe(io.RawIOBase):
    """A file that cannot seek, from which zipfile's output is taken as it comes."""

    def __init__(self) -> None:
        self.held = bytearray()

    def write(self, data: Any) -> int:
        self.held += data
        return len(data)

    def drained(self) -> bytes:
        data = bytes(self.held)
        self.held.clear()
        return data


def column_letters(index: int) -> str:
    """Return a column's letters: `A` for 0, `AA` for 26."""
    return (column_letters(index // 26 - 1) if index >= 26 else "") + ascii_uppercase[index % 26]


def fits(text: str) -> bool:
    """Return whether a cell of Excel can hold the text."""
    return (
        len(text) * 2 <= CELL_LENGTH or len(text.encode("utf-16-le", "replace")) <= CELL_LENGTH * 2
    )


def write(rows: Iterable[Sequence[str | int]], widths: Sequence[int]) -> Iterator[bytes]:
    """Yield an xlsx file. The first row is the heading, which stays in view and offers filters."""
    letters = [column_letters(index) for index in range(len(widths))]
    columns = "".join(
        f'<col min="{at}" max="{at}" width="{width}" style="{_TEXT}" customWidth="1"/>'
        for at, width in enumerate(widths, 1)
    )
    pipe = _Pipe()
    with zipfile.ZipFile(pipe, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as package:
        for name, content in _PARTS.items():
            package.writestr(name, _DECLARATION + content)
        with package.open("xl/worksheets/sheet1.xml", "w") as part:
            part.write(
                f'{_DECLARATION}<worksheet xmlns="{_MAIN}"><sheetViews><sheetView'
                ' workbookViewId="0"><pane ySplit="1" topLeftCell="A2" activePane="bottomLeft"'
                f' state="frozen"/></sheetView></sheetViews><cols>{columns}</cols>'
                "<sheetData>".encode()
            )
            number = 1
            for number, row in enumerate(rows, 1):
                part.write(_row(number, zip(letters, row, strict=True)).encode())
                if pipe.held:
                    yield pipe.drained()
            whole = f"A1:{letters[-1]}{number}"
            part.write(
                f'</sheetData><autoFilter ref="{whole}"/><ignoredErrors><ignoredError'
                f' sqref="{whole}" numberStoredAsText="1"/></ignoredErrors></worksheet>'.encode()
            )
    yield pipe.drained()


def _row(number: int, cells: Iterable[tuple[str, str | int]]) -> str:
    style = _HEADING if number == 1 else _TEXT
    content = "".join(
        [
            f'<c r="{letter}{number}" s="{style}" t="inlineStr"><is><t xml:space="preserve">'
            f"{escape_text(_NEEDS_ESCAPE.sub(_escaped, value))}</t></is></c>"
            if isinstance(value, str)
            else f'<c r="{letter}{number}" s="0"><v>{value}</v></c>'
            for letter, value in cells
            if value != ""
        ]
    )
    return f'<row r="{number}">{content}</row>'


def _escaped(match: re.Match[str]) -> str:
    return f"_x{ord(match[0]):04X}_"
