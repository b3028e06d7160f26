"""Tables in xlsx, ods and CSV: as new records, and as corrections to an exported sheet."""

from records.files.sheets.tables import read, recognise, resembles

__all__ = ["read", "recognise", "resembles"]
