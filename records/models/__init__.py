"""The store. Records and their mirrors are written by `records.cataloguing.writing` alone."""

from records.models.history import ChangeSet, Revision
from records.models.institution import Institution, InstitutionName
from records.models.mirrors import Link, Note, Shelfmark, SpecialEntry
from records.models.record import Content, Record
from records.models.vocabulary import Term, Vocabulary

__all__ = [
    "ChangeSet",
    "Content",
    "Institution",
    "InstitutionName",
    "Link",
    "Note",
    "Record",
    "Revision",
    "Shelfmark",
    "SpecialEntry",
    "Term",
    "Vocabulary",
]
