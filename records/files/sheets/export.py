"""Writes records as the rows of a spreadsheet, and the empty template to fill in."""

from collections.abc import Callable, Iterable, Iterator, Sequence

from records.files.sheets import delimited, stamps, xlsx
from records.files.sheets.cells import ROW_LIMIT, join_values, split_values
from records.files.sheets.embargoes import ENDLESS, MARK, shown_end
from records.files.sheets.targets import (
    END_COLUMNS,
    EXPORTED,
    FROM_ABOVE,
    LEVEL,
    NUMBER,
    ORDER,
    VERSION,
    ColumnTarget,
)
from records.files.units import level_named
from records.files.writing import Report
from records.format.description import Description, format_number
from records.format.protection import OPEN, Protection
from records.format.wording import Message, gettext_noop

CONTENT_TYPES = {"csv": "text/csv; charset=utf-8", "xlsx": xlsx.CONTENT_TYPE}

_TOO_LONG = gettext_noop(
    "“%(column)s” is longer than a cell can be, and was left out. The CSV export has it."
)
_TOO_MANY = gettext_noop("A worksheet has %(rows)s rows. This record and the rest were left out.")


def write(
    extension: str,
    records: Iterable[tuple[Description, int]],
    language: str,
    staff: bool,
    report: Report,
    from_above: Callable[[Description], Protection] = lambda description: OPEN,
) -> Iterator[bytes]:
    """Yield an xlsx or CSV file of records, each given with its version.

    Only `staff` get the columns for hidden text, and those for what a record has `from_above`.
    """
    columns = [target for target in EXPORTED if staff or not target.hidden]
    rows = _rows(columns, records, language, from_above, report if extension == "xlsx" else None)
    return _file(extension, columns, rows, language)


def template(extension: str, language: str) -> Iterator[bytes]:
    columns = [target for target in EXPORTED if target not in (NUMBER, VERSION, ORDER, *FROM_ABOVE)]
    return _file(extension, columns, (), language)


def _file(
    extension: str, columns: Sequence[ColumnTarget], rows: Iterable[list[str]], language: str
) -> Iterator[bytes]:
    def table() -> Iterator[list[str]]:
        yield [target.label.text(language) for target in columns]
        yield from rows

    if extension == "csv":
        return delimited.write(table())
    return xlsx.write(table(), [max(t.width, len(t.label.text(language)) + 4) for t in columns])


def _rows(
    columns: Sequence[ColumnTarget],
    records: Iterable[tuple[Description, int]],
    language: str,
    from_above: Callable[[Description], Protection],
    report_excel_limit: Report | None,
) -> Iterator[list[str]]:
    for count, (description, version) in enumerate(records, 2):
        if report_excel_limit and count > ROW_LIMIT:
            report_excel_limit(description.number, Message(_TOO_MANY, {"rows": ROW_LIMIT}))
            return
        cells = {}
        for target in columns:
            text = target.cell(description)
            if text and report_excel_limit and not xlsx.fits(text):
                report_excel_limit(description.number, Message(_TOO_LONG, {"column": target.label}))
                text = stamps.TOO_LONG
            cells[target] = text
        if level := level_named(cells[LEVEL]):
            cells[LEVEL] = level.label.text(language)
        if FROM_ABOVE[0] in cells:
            cells.update(zip(FROM_ABOVE, _ends(from_above(description)), strict=True))
        for target in filter(cells.get, END_COLUMNS):
            ends = split_values(cells[target])
            cells[target] = join_values(ENDLESS.text(language) if e == MARK else e for e in ends)
        cells[NUMBER] = format_number(description.assigned_number)
        cells[VERSION] = stamps.stamp(version, cells)
        yield list(cells.values())


def _ends(protection: Protection) -> list[str]:
    """Return the cells of `FROM_ABOVE`. What is closed need not be shown as restricted too."""
    parts = protection.beyond(Protection(restricted=protection.closed))
    shown = (parts.hidden, parts.closed, parts.restricted)
    return [shown_end(part.end_text) if part else "" for part in shown]
