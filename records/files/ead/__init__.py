"""Reads finding aids in EAD 2002 and EAD3 as records of the 2012 edition."""

from records.files.ead.document import read, recognise

__all__ = ["read", "recognise"]
