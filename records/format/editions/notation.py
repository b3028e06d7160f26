"""The notation of the definition's TOML files. `README.md` in this folder explains it."""

import re
import tomllib
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, Literal

import msgspec

from records.format.definition import (
    Area,
    FieldDefinition,
    HeadingKind,
    Indexing,
    IndicatorValue,
    SubfieldDefinition,
)
from records.format.description import CONTROL_TAGS, tag_order
from records.format.wording import Label

_FIELD_FLAGS = {"R": "repeatable", "M": "mandatory", "hidden": "hidden"}
_SUBFIELD_FLAGS = {
    **_FIELD_FLAGS,
    "nonfiling": "nonfiling",
    "long": "long",
    "terms": "vocabulary",
    "isad": "isad",
}
_INDICATOR_FLAGS = {"hides": "hides", "names": "names_field", "unbrowsed": "unbrowsed"}
_INDEXING = re.compile(r"([\w,]+)(?::(?:(\d\d)-(\d\d)|(\w+)))?(?:/(\w+))?(?:=([a-z,]+))?")
_UNDEFINED = Label("Nicht definiert", "Non défini", "Non definito", "Undefined")


class _Entry(msgspec.Struct, forbid_unknown_fields=True):
    label: str
    area: Area
    help: str = ""
    public: str = ""
    isad: str = ""
    status: Literal["defined", "external", "not_used", "generated"] = "defined"
    flags: str = ""
    heading: HeadingKind = ""
    ind1: list[str] = []
    ind2: list[str] = []
    subfields: list[str] = []
    words: str = ""
    browse: str = ""


class Layer(msgspec.Struct):
    """The entries of an edition as written, and the sets of lines that they share."""

    entries: dict[str, dict[str, Any]] = {}
    sets: dict[str, list[str]] = {}

    def field_definitions(self) -> Iterator[FieldDefinition]:
        for key in sorted(self.entries, key=lambda key: (tag_order(key[:3]), key)):
            try:
                yield self._field(key, msgspec.convert(self.entries[key], _Entry))
            except (KeyError, ValueError, TypeError, msgspec.ValidationError) as error:
                raise ValueError(f"The definition of {key} is faulty: {error!r}") from error

    def _field(self, key: str, entry: _Entry) -> FieldDefinition:
        label = parse_label(entry.label)
        control = key in CONTROL_TAGS
        first, second = key[4:] or "__"
        return FieldDefinition(
            key=key,
            tag=key[:3],
            label=label,
            public_label=parse_label(entry.public) if entry.public else label,
            help=parse_label(entry.help) if entry.help else label,
            area=entry.area,
            isad=entry.isad,
            status=entry.status,
            control=control,
            heading=entry.heading,
            ind1={} if control else self._indicator(entry.ind1 or [first], label),
            ind2={} if control else self._indicator(entry.ind2 or [second], label),
            subfields=self._subfields(entry.subfields, label),
            word_indexes=_indexings(entry.words),
            browse_indexes=_indexings(entry.browse),
            **_flags(entry.flags.split(), _FIELD_FLAGS),
        )

    def _lines(self, lines: Iterable[str]) -> Iterator[tuple[str, list[str], Label | None]]:
        """Code, flags and label of each line, with the sets written out."""
        for line in lines:
            if line.startswith("@"):
                yield from self._lines(self.sets[line[1:]])
                continue
            head, _, wording = line.partition(" = ")
            codes, *flags = head.split()
            for code in codes.replace("_", " "):
                yield code, flags, parse_label(wording) if wording else None

    def _indicator(self, lines: list[str], name: Label) -> dict[str, IndicatorValue]:
        return {
            value: IndicatorValue(
                value,
                label or (_UNDEFINED if value == " " else name),
                **_flags(flags, _INDICATOR_FLAGS),
            )
            for value, flags, label in sorted(self._lines(lines), key=lambda line: line[0])
        }

    def _subfields(self, lines: list[str], name: Label) -> dict[str, SubfieldDefinition]:
        found: dict[str, SubfieldDefinition] = {}
        for code, flags, label in self._lines(lines):
            found[code] = SubfieldDefinition(
                code,
                label or (found[code].label if code in found else name),
                **_flags(flags, _SUBFIELD_FLAGS),
            )
        return found


def read_layer(folder: Path, below: Layer) -> Layer:
    tables: dict[str, Any] = {}
    for path in sorted(folder.glob("*.toml")):
        tables |= tomllib.loads(path.read_text("utf-8"))
    settings = tables.pop("edition", {})
    sets = below.sets | tables.pop("sets", {})
    without = settings.get("without", ())
    entries = {key: entry for key, entry in below.entries.items() if key not in without}
    for key, written in tables.items():
        inherited = below.entries[written.pop("like")] if "like" in written else entries.get(key)
        entry = entries[key] = (inherited or {}) | written
        entry["subfields"] = [*entry.get("subfields", ()), *entry.pop("more", ())]
    return Layer(entries, sets)


def parse_label(text: str) -> Label:
    """German, French, Italian and English, parted by bars or on a line each."""
    return Label(*(part.strip() for part in re.split(r"[|\n]", text.strip())))


def _flags(written: Iterable[str], known: dict[str, str]) -> dict[str, Any]:
    parts = (flag.partition(":") for flag in written)
    return {known[name]: value or True for name, _, value in parts}


def _indexings(text: str) -> tuple[Indexing, ...]:
    found = []
    for item in text.split():
        match = _INDEXING.fullmatch(item)
        if not match:
            raise ValueError(item)
        indexes, start, end, codes, ind1, roles = match.groups("")
        positions = (int(start), int(end) + 1) if start else None
        relators = tuple(roles.split(",")) if roles else ()
        for index in indexes.split(","):
            found.append(Indexing(index, codes, positions, ind1.replace("_", " "), relators))
    return tuple(found)
