"""Term lists, as validation, the 906/907 routine and the exports see them."""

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
    """Terms match regardless of case, runs of spaces, and spaces round `=` (E26, E30)."""
    return _ROUND_EQUALS.sub("=", " ".join(text.split())).casefold()


class Term(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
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
    """A closed vocabulary is enforced; an open one only suggests."""

    def __init__(self, key: str, label: Label, closed: bool, terms: Iterable[Term]) -> None:
        self.key = key
        self.label = label
        self.closed = closed
        self.terms = tuple(terms)
        self._by_key = {term_key(term.value): term for term in self.terms}

    def find(self, text: str) -> Term | None:
        return self._by_key.get(term_key(text))

    @property
    def offered(self) -> list[Term]:
        return [term for term in self.terms if term.listed and not term.retired]


Vocabularies = Mapping[str, Vocabulary]


class _Entry(msgspec.Struct, forbid_unknown_fields=True):
    label: Label
    closed: bool
    terms: list[Term]


def read_vocabularies(folder: Path) -> dict[str, Vocabulary]:
    """Read the TOML files in `folder`, which have one table for each vocabulary."""
    found = {}
    for path in sorted(folder.glob("*.toml")):
        tables = msgspec.convert(tomllib.loads(path.read_text("utf-8")), dict[str, _Entry])
        for key, entry in tables.items():
            found[key] = Vocabulary(key, entry.label, entry.closed, entry.terms)
    return found
