"""A program that prints the worksheets of the xls workbook on its input, one row a line, in JSON.

python-calamine holds every cell up to the farthest, and ends the whole process if the memory for
that is not there. So it runs apart from HAN, with a limit. This file imports nothing of HAN.
"""

import io
import json
import sys
from contextlib import suppress
from datetime import date, datetime, time, timedelta


def _value(cell: object) -> object:
    if isinstance(cell, date):
        has_time = isinstance(cell, datetime) and cell.time() != time()
        text = f"{cell.day:02}.{cell.month:02}.{cell.year:04}"
        return [f"{text} {cell:%H:%M}" if has_time else text]
    return [str(cell)] if isinstance(cell, time | timedelta) else cell


def main(memory: int) -> None:
    """Print an object for each worksheet, and a list for each row. A date is a list of its text."""
    with suppress(ImportError, ValueError):  # only Linux can set the limit
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    workbook = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = workbook.get_sheet_by_name(about.name)
        merged = [
            (left, top + 1, end + 1) for (top, left), (end, _) in sheet.merged_cell_ranges or ()
        ]
        is_hidden = about.visible != SheetVisibleEnum.Visible
        print(json.dumps({"name": about.name, "merged": merged, "is_hidden": is_hidden}))
        for row in sheet.to_python(skip_empty_area=False):
            print(json.dumps([_value(cell) for cell in row] if row.count("") < len(row) else []))


if __name__ == "__main__":
    main(int(sys.argv[1]))
