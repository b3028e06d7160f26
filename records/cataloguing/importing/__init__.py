"""Imports files into the catalogue, or only checks them.

    report = Import(viewer).run(Sources([Path("export.seq")]))

`sources` reads the files, `resolver` decides which records come in and under which numbers, and
`run` stores them through the write path.
"""

from records.cataloguing.importing.report import ImportedRecord, ImportFinding, ImportReport
from records.cataloguing.importing.run import Import
from records.cataloguing.importing.sources import Sources

__all__ = ["Import", "ImportFinding", "ImportReport", "ImportedRecord", "Sources"]
