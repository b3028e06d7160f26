"""HAN to MARC 21, in the form that the D-A-CH union catalogues load."""

from records.crosswalks.marc21.context import ExportContext, Report
from records.crosswalks.marc21.export import deletion_notice, to_marc21

__all__ = ["ExportContext", "Report", "deletion_notice", "to_marc21"]
