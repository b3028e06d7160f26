"""Reads tables (xlsx, xls, ods, CSV) as new records or as corrections, and writes xlsx and CSV.

`tables` is the reader's entry point, `export` the writer's, and `import_targets` lists the
columns.
"""

from records.files.sheets.tables import read, recognise, resembles

__all__ = ["read", "recognise", "resembles"]
