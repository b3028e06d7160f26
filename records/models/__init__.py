"""The central models. Only `records.cataloguing.writing` writes records and their mirrors."""

from records.models.history import ChangeSet, Revision
from records.models.institution import Institution, InstitutionName
from records.models.mirrors import DatesBelow, Link, LinkDigest, Note, Shelfmark, SpecialEntry
from records.models.protection import ProtectionChange, Retraction
from records.models.record import Content, Record
from records.models.upgrades import Derivation, ShippedDigest
from records.models.vocabulary import Term, Vocabulary

__all__ = [
    "ChangeSet",
    "Content",
    "DatesBelow",
    "Derivation",
    "Institution",
    "InstitutionName",
    "Link",
    "LinkDigest",
    "Note",
    "ProtectionChange",
    "Record",
    "Retraction",
    "Revision",
    "Shelfmark",
    "ShippedDigest",
    "SpecialEntry",
    "Term",
    "Vocabulary",
]
