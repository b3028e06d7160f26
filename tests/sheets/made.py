"""Tables as other programs save them."""

import csv
import io
import zipfile
from datetime import date
from xml.sax.saxutils import escape

import openpyxl
from python_calamine import CalamineWorkbook

from records.files.tagged import format_field


def as_csv(rows, delimiter=","):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(rows)
    return text.getvalue()


def saved(workbook):
    content = io.BytesIO()
    workbook.save(content)
    return content.getvalue()


def workbook_of(rows):
    workbook = openpyxl.Workbook()
    for row in rows:
        workbook.active.append(row)
    return workbook


def as_xlsx(rows):
    return saved(workbook_of(rows))


def _ods_cell(value):
    if isinstance(value, date):
        kind = f'office:value-type="date" office:date-value="{value}"'
        return f"<table:table-cell {kind}><text:p>{value:%m/%d/%y}</text:p></table:table-cell>"
    text = escape(str(value)).replace("\n", "</text:p><text:p>").replace("  ", " <text:s/>")
    return (
        f'<table:table-cell office:value-type="string"><text:p>{text}</text:p></table:table-cell>'
    )


def as_ods(rows, more=""):
    filler = '<table:table-cell table:number-columns-repeated="16000"/>'
    body = "".join(
        f"<table:table-row>{''.join(map(_ods_cell, row))}{filler}</table:table-row>" for row in rows
    )
    body += more or (
        f'<table:table-row table:number-rows-repeated="1048000">{filler}</table:table-row>'
    )
    namespaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as package:
        package.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        package.writestr("META-INF/manifest.xml", "<manifest/>")
        package.writestr(
            "content.xml",
            f"<office:document-content {namespaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="Liste">{body}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return content.getvalue()


def cells_of(content):
    """The rows of a file, as a reader that is not ours sees them."""
    if content.startswith(b"PK"):
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
        return workbook.get_sheet_by_index(0).to_python()
    return list(csv.reader(io.StringIO(content.decode("utf-8-sig"), newline="")))


def lines(record, *tags):
    return [format_field(field) for field in record if not tags or field.tag in tags]
