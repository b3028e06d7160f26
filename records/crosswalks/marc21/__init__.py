"""HAN to MARC 21, in the form that the D-A-CH union catalogues load."""

from records.crosswalks.marc21.export import deletion_notice, to_marc21
from records.crosswalks.marc21.setting import Report, Setting

__all__ = ["Report", "Setting", "deletion_notice", "to_marc21"]
