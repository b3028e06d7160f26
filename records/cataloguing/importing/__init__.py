"""Bringing files into the catalogue, or only checking them."""

from records.cataloguing.importing.arrivals import Sources
from records.cataloguing.importing.report import Remark, Report, Taken
from records.cataloguing.importing.run import Import

__all__ = ["Import", "Remark", "Report", "Sources", "Taken"]
