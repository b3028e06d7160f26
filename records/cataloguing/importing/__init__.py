"""Bringing files into the catalogue, or only checking them."""

from records.cataloguing.importing.report import Remark, Report, Taken
from records.cataloguing.importing.run import Import
from records.cataloguing.importing.sources import Sources

__all__ = ["Import", "Remark", "Report", "Sources", "Taken"]
