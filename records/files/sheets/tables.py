"""The reader for tables: recognises one, picks its worksheet or delimiter, and reads its rows."""

import re
from collections.abc import Iterator, Mapping, Sequence

from records.files import zips
from records.files.options import OptionHint
from records.files.positions import FilePosition
from records.files.reading import Entry, Problem, UnreadableFile
from records.files.sheets import delimited, headings, workbooks
from records.files.sheets.cells import Sheet, SheetRow, drop_decimal_zeros, fill_down
from records.files.sheets.heading_names import target_of
from records.files.sheets.import_targets import BOX, DATE_FROM, DATE_TO, FOLDER
from records.files.sheets.protective_words import speaks_of_protection
from records.files.sheets.rows import entries
from records.files.sheets.targets import DATE, IDENTIFIER, PARENT, PROTECTIVE, TITLE, ColumnTarget
from records.files.sheets.xlsx import column_letters
from records.files.source import Source
from records.files.xmlstream import is_xml
from records.format.excerpts import excerpt
from records.format.wording import Message, gettext_noop

_NOT_TEXT = re.compile("[\x00-\x08\x0e-\x19\x1c-\x1f]")
_WHOLE_NUMBERS = (DATE, DATE_FROM, DATE_TO, BOX, FOLDER, IDENTIFIER, PARENT)

_NO_SUCH_SHEET = gettext_noop("There is no worksheet “%(name)s” with text, only %(names)s.")
_OTHER_SHEETS = gettext_noop(
    "The worksheet “%(name)s” was read, and not %(names)s. Choose another with %(option)s."
)
_DISREGARDED = gettext_noop(
    "The column “%(text)s” may be about protection or publication. As you chose, it hides and "
    "restricts nothing."
)
_UNKNOWN_COLUMNS = gettext_noop(
    "These columns are not among those of %(system)s, and were kept as internal notes: %(columns)s."
)
_HIDDEN_ROWS = gettext_noop("Rows that the worksheet hides were read like all others: %(rows)s.")
_HIDDEN_COLUMNS = gettext_noop(
    "Columns that the worksheet hides were read like all others: %(columns)s."
)
_HINTS = gettext_noop("“%(text)s” was taken for hints below the headings, and is no record.")
_ABOVE = gettext_noop(
    "“%(text)s” stands above the headings, and is no record. If other headings are meant, give "
    "their row with %(option)s."
)


def recognise(source: Source) -> bool:
    """Return whether the file is a workbook, or text with headings that are known."""
    if workbooks.is_workbook(source):
        return True
    return not (is_xml(source) or source.head.startswith(zips.SIGNATURES)) and any(
        headings.score(rows) > 1
        or (rows and [target_of(cell, "2012") for cell in rows[0].cells] == [TITLE])
        for _, rows in delimited.sample_rows(source)
    )


def resembles(source: Source) -> bool:
    """Return whether the file is text whose rows mostly have the same number of cells."""
    text = source.head_text[: delimited.SAMPLE_LENGTH]
    if is_xml(source) or _NOT_TEXT.search(text) or text.lstrip().startswith(("{", "[")):
        return False
    return delimited.regularity(text, delimited.sample_rows(source)[0][0]) >= 0.6


def read(source: Source) -> Iterator[Entry | Problem]:
    if workbooks.is_workbook(source):
        sheets = workbooks.read_sheets(source)
    else:
        delimiter, _ = max(delimited.sample_rows(source), key=lambda each: headings.score(each[1]))
        sheets = [delimited.read_sheet(source, delimiter)]
    sheet = _chosen(sheets, source.options) if sheets else Sheet("", [])
    if not sheet.rows:
        yield from sheet.problems
        return
    layout = headings.layout(sheet.rows, source.options)
    _mend_cells(sheet, layout)
    items = entries(layout, source.options)
    # What is wrong with the table as a whole has to be raised before anything is yielded.
    first = next(items, None)
    yield from sheet.problems
    others = [each for each in sheets if each is not sheet]
    if others and not (layout.is_network or source.options.get("sheet")):
        hint = OptionHint("sheet", "--option sheet=NAME")
        values = {"name": excerpt(sheet.name), "names": _names(others), "option": hint}
        yield Problem("", Message(_OTHER_SHEETS, values), lost=False)
    yield from (_remark_on(row, _ABOVE) for row in layout.above)
    yield from (_remark_on(row, _HINTS) for row in layout.hints)
    yield from () if layout.is_network else _remarks_on_hidden(sheet, layout)
    if layout.system and layout.unknown:
        columns = ", ".join(f"“{excerpt(heading)}”" for heading in layout.unknown[:30])
        values = {"system": layout.system.name, "columns": columns}
        yield Problem("", Message(_UNKNOWN_COLUMNS, values), lost=False)
    for heading in layout.disregarded:
        yield Problem("", Message(_DISREGARDED, {"text": excerpt(heading)}), lost=False)
    if first:
        yield first
        yield from items


def _mend_cells(sheet: Sheet, layout: headings.TableLayout) -> None:
    """Undo what a program has done to the cells of some columns: merging, and adding `.0`."""

    def columns_of(targets: Sequence[ColumnTarget]) -> set[int]:
        return {each.column for target in targets for each in layout.columns.get(target, ())}

    protective, counting = columns_of(PROTECTIVE), columns_of(_WHOLE_NUMBERS)
    for key, (column, heading) in layout.system_columns.items():
        if speaks_of_protection(heading):
            protective.add(column)
        elif key not in ("identifier", "unit_id"):  # a shelfmark may be `1.0`
            counting.add(column)
    fill_down(layout.rows, (each for each in sheet.merged if each.column in protective))
    for column in counting:
        drop_decimal_zeros(layout.rows, column)


def _chosen(sheets: Sequence[Sheet], options: Mapping[str, str]) -> Sheet:
    name = options.get("sheet", "").strip()
    if not name or not sheets[0].name:
        visible = [sheet for sheet in sheets if not sheet.is_hidden] or sheets
        return max(
            visible, key=lambda each: (min(headings.score(each.rows), 2), len(each.rows) > 1)
        )
    for sheet in sheets:
        if sheet.name.strip().casefold() == name.casefold():
            return sheet
    raise UnreadableFile(Message(_NO_SUCH_SHEET, {"name": excerpt(name), "names": _names(sheets)}))


def _names(sheets: Sequence[Sheet]) -> str:
    return ", ".join(f"“{excerpt(sheet.name)}”" for sheet in sheets[:20])


def _remarks_on_hidden(sheet: Sheet, layout: headings.TableLayout) -> Iterator[Problem]:
    """Name what was read although the user may not have seen it in the worksheet."""
    rows = [str(row.number) for row in layout.rows if row.number in sheet.hidden_rows]
    width = max((len(row.cells) for row in layout.rows), default=0)
    columns = [
        column_letters(column)
        for column in sorted(sheet.hidden_columns)
        if column < width and any(row.cell(column) for row in layout.rows)
    ]
    for template, key, names in (_HIDDEN_ROWS, "rows", rows), (_HIDDEN_COLUMNS, "columns", columns):
        if names:
            yield Problem("", Message(template, {key: excerpt(", ".join(names[:50]))}), lost=False)


def _remark_on(row: SheetRow, template: str) -> Problem:
    text = excerpt(" ".join(filter(None, row.cells)))
    values = {"text": text, "option": OptionHint("header", "--option header=NUMBER")}
    return Problem(FilePosition.at(row=row.number), Message(template, values), lost=False)
