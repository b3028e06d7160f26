"""Exporting stored records: the registry of formats, MARC 21, spreadsheets and downloads."""

from records.exports.registry import (
    EXPORT_FORMATS,
    Deferred,
    Deletion,
    Export,
    ExportFormat,
    register_export,
)

__all__ = ["EXPORT_FORMATS", "Deferred", "Deletion", "Export", "ExportFormat", "register_export"]
