"""Maps HAN records to MARC 21 as the German, Austrian and Swiss (D-A-CH) catalogues load it.

Call `to_marc21`. The mapping is the rule list in `table`, and docs/marc21.md describes it.
"""

from records.crosswalks.marc21.context import ExportContext, Report
from records.crosswalks.marc21.export import deletion_notice, to_marc21

__all__ = ["ExportContext", "Report", "deletion_notice", "to_marc21"]
