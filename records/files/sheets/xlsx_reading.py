"""Reads xlsx row by row, so that a stray cell in a far corner costs no memory."""

import posixpath
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, time, timedelta
from functools import partial
from itertools import repeat
from typing import IO, Any

from lxml import etree

from records.files.sheets import number_formats
from records.files.sheets.cells import COLUMN_LIMIT, MergedCells, Sheet, SheetRow, TableSize
from records.files.xmlstream import SAFE, Element
from records.format.excerpts import excerpt
from records.format.wording import Message, gettext_noop

_FORMULA_WITHOUT_RESULT = re.compile(rb"</f>(?:<v ?/>|<v></v>)?</c>")
_MERGED = re.compile(rb'mergeCell ref="([A-Z]{1,3})([0-9]{1,7}):[A-Z]{1,3}([0-9]{1,7})"')
_HIDDEN = re.compile(rb'<(?:\w+:)?(row|col)( [^<>]*\bhidden="(?:1|true)"[^<>]*)>')
_NUMBER = re.compile(rb' (r|min|max)="([0-9]{1,7})"')
_ESCAPE = re.compile(r"_x(00[01][0-9A-Fa-f]|005[Ff]|FFF[EF])_")

_ERROR_VALUE = gettext_noop("Cell %(cell)s holds the error %(text)s of a formula.")
_NO_RESULT = gettext_noop(
    "Cell %(cell)s holds a formula whose result was not saved, and was read as the text "
    "“%(text)s”. Open the workbook and save it again."
)
_UNKNOWN_FORMAT = gettext_noop(
    "Cell %(cell)s was read as “%(text)s”, which is not how its format “%(format)s” shows it. If "
    "it should read otherwise, enter it as text."
)


@dataclass
class _Markup:
    """What a worksheet's XML says, and openpyxl does not give while it reads row by row."""

    merged: set[MergedCells] = field(default_factory=set)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    lacks_results: bool = False


def read_sheets(content: IO[bytes], package: zipfile.ZipFile) -> Iterator[Sheet]:
    # Imported here, as it takes longer to load than most files take to read.
    from openpyxl import load_workbook

    load: Any = partial(load_workbook, content, read_only=True, keep_links=False)
    parts, size, with_formulas = _parts_by_title(package), TableSize(), None
    for sheet in load(data_only=True).worksheets:
        markup, formulas = _markup(package, parts[sheet.title]), None
        if markup.lacks_results:  # openpyxl gives either results or formulas, so it reads twice
            with_formulas = with_formulas or load()
            formulas = with_formulas[sheet.title]
        yield Sheet(
            sheet.title,
            list(size.rows_with_text(_rows(sheet, formulas))),
            merged=sorted(markup.merged),
            is_hidden=sheet.sheet_state != "visible",
            hidden_rows=markup.hidden_rows,
            hidden_columns=markup.hidden_columns,
        )


def _parts_by_title(package: zipfile.ZipFile) -> dict[str, str]:
    """Return the name of each worksheet's part in the package."""

    def parsed(name: str) -> Element:
        options = {key: value for key, value in SAFE.items() if key != "encoding"}
        return etree.fromstring(package.read(name), etree.XMLParser(**options))

    def related(name: str) -> Iterator[tuple[Element, str]]:
        folder, file = posixpath.split(name)
        for each in parsed(posixpath.join(folder, "_rels", f"{file}.rels")):
            target = posixpath.normpath(posixpath.join(folder, each.get("Target", "")))
            yield each, target.lstrip("/")

    book = next(to for each, to in related("") if each.get("Type", "").endswith("/officeDocument"))
    targets = {each.get("Id"): target for each, target in related(book)}
    return {
        sheet.get("name", ""): targets.get(str(value), "")
        for sheet in parsed(book).iter("{*}sheet")
        for key, value in sheet.items()
        if str(key).endswith("}id")
    }


def _markup(package: zipfile.ZipFile, name: str) -> _Markup:
    from openpyxl.utils import column_index_from_string

    found, before = _Markup(), b""
    with package.open(name) as part:
        while chunk := part.read(1 << 20):
            text, before = before + chunk, chunk[-500:]
            found.lacks_results |= bool(_FORMULA_WITHOUT_RESULT.search(text))
            found.merged.update(
                MergedCells(column_index_from_string(letters.decode()) - 1, int(first), int(last))
                for letters, first, last in _MERGED.findall(text)
            )
            for kind, attributes in _HIDDEN.findall(text) if b"hidden=" in text else ():
                numbers = {key: int(number) for key, number in _NUMBER.findall(attributes)}
                if kind == b"row":
                    found.hidden_rows.add(numbers.get(b"r", 0))
                else:
                    last = min(numbers.get(b"max", 0), COLUMN_LIMIT)
                    found.hidden_columns.update(range(numbers.get(b"min", 1) - 1, last))
    return found


def _rows(sheet: Any, formulas: Any) -> Iterator[SheetRow]:
    for each in filter(None, (sheet, formulas)):
        each.reset_dimensions()  # some programs state them wrongly
    typed = formulas.iter_rows(values_only=True) if formulas else repeat(())
    for number, cells in enumerate(sheet.iter_rows(), 1):
        last = max((at for at, cell in enumerate(cells, 1) if cell.value is not None), default=0)
        faults: list[Message] = []
        texts = [_text(cell, faults) for cell in cells[:last]]
        for at, formula in enumerate(next(typed)):
            if isinstance(formula, str) and cells[at].value is None and cells[at].data_type == "n":
                texts += [""] * (at + 1 - len(texts))
                texts[at] = formula
                values = {"cell": cells[at].coordinate, "text": excerpt(formula)}
                faults.append(Message(_NO_RESULT, values))
        yield SheetRow(number, texts, tuple(faults))


def _text(cell: Any, faults: list[Message]) -> str:
    """Return the text that a cell shows, and add to `faults` what is to be said about it."""
    value = cell.value
    if value is None or value == "":
        return ""
    pattern = cell.number_format or "General"
    if isinstance(value, str):
        if cell.data_type == "e":
            faults.append(Message(_ERROR_VALUE, {"cell": cell.coordinate, "text": excerpt(value)}))
        text = _ESCAPE.sub(lambda match: chr(int(match[1], 16)), value)
        return number_formats.shown_text(text, pattern)
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, time | timedelta):
        return number_formats.shown_time(value, pattern)
    if isinstance(value, date):
        shown, plain = number_formats.shown_date(value, pattern), number_formats.day_text(value)
    else:
        shown = number_formats.shown_number(value, pattern)
        plain = number_formats.plain_number(value)
    if shown is None and pattern != "General":
        values = {"cell": cell.coordinate, "text": plain, "format": excerpt(pattern)}
        faults.append(Message(_UNKNOWN_FORMAT, values))
    return plain if shown is None else shown
