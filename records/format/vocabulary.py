"""Controlled vocabularies as plain values, for validation, saving and the exports.

They are read from TOML files or built from the models in `records.models.vocabulary`, so that code
which uses them needs no database.
"""

import re
import tomllib
from collections.abc import Iterable, Mapping
from functools import lru_cache
from pathlib import Path

import msgspec

from records.format.wording import Label

_ROUND_EQUALS = re.compile(r" ?= ?")


@lru_cache(maxsize=4096)
def term_key(text: str) -> str:
    """Return the key by which terms match: it ignores case, extra spaces and spaces round `=`.

    The format document itself has both `Bestand=Fonds` and `Abteilung = Section`.
    """
    return _ROUND_EQUALS.sub("=", " ".join(text.split())).casefold()


class VocabularyTerm(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """One term of a vocabulary: the text that records hold, its labels, and its MARC codes."""

    value: str
    label: Label
    listed: bool = True  # False: accepted, but not offered in pick lists
    retired: bool = False  # kept in old records, not for new ones
    codes: str = ""  # what the 906/907 routine sets, such as `007/00=s 007/01=d 008/20=n`
    relator: str = ""  # MARC relator code of a role
    content_type: str = ""  # RDA codes for 336, 337 and 338
    media_type: str = ""
    carrier_type: str = ""
    genre: str = ""  # GND form term for 655


class Vocabulary:
    """A list of terms for a subfield. A closed one is enforced, and an open one only suggests."""

    def __init__(
        self, key: str, label: Label, closed: bool, terms: Iterable[VocabularyTerm]
    ) -> None:
        self.key = key
        self.label = label
        self.closed = closed
        self.terms = tuple(terms)
        self._by_key = {term_key(term.value): term for term in self.terms}

    def find(self, text: str) -> VocabularyTerm | None:
        """Return the term that matches the text by `term_key`, or None."""
        return self._by_key.get(term_key(text))

    @property
    def offered(self) -> list[VocabularyTerm]:
        """The terms to show in a pick list."""
        return [term for term in self.terms if term.listed and not term.retired]


Vocabularies = Mapping[str, Vocabulary]


class _Entry(msgspec.Struct, forbid_unknown_fields=True):
    label: Label
    closed: bool
    terms: list[VocabularyTerm]


def read_vocabularies(folder: Path) -> dict[str, Vocabulary]:
    """Read the TOML files in `folder`, which have one table for each vocabulary."""
    found = {}
    for path in sorted(folder.glob("*.toml")):
        tables = msgspec.convert(tomllib.loads(path.read_text("utf-8")), dict[str, _Entry])
        for key, entry in tables.items():
            found[key] = Vocabulary(key, entry.label, entry.closed, entry.terms)
    return found
