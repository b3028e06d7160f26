"""Parses the notation of the TOML files into field definitions. See README.md in this folder."""

import re
from collections.abc import Container, Iterable, Iterator, Mapping
from dataclasses import replace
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
_ROLE_INDEXES = {
    "ABA": ("scr", "ann"), "ABC": ("dte",), "ABD": ("dto",), "ABE": ("fmo",), "ABF": ("pra",),
    "ABG": ("rsp",), "ABH": ("bnd",), "ABJ": ("ppm",), "ACA": ("ill",), "ACB": ("pat",),
    "ACC": ("cre",), "ADR": ("rcp",),
}  # fmt: skip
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
    outline: str = ""


class Layer(msgspec.Struct):
    """One edition before it is parsed: its TOML tables, and the sets of lines that they share."""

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
        chosen = key[4:] or "__"
        written = FieldDefinition(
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
            ind1={} if control else self._indicator(entry.ind1 or [chosen[0]], label),
            ind2={} if control else self._indicator(entry.ind2 or [chosen[1]], label),
            subfields=self._subfields(entry.subfields, label),
            word_indexes=_indexings(entry.words),
            browse_indexes=_indexings(entry.browse),
            **_flags(entry.flags.split(), _FIELD_FLAGS),
        )
        return self._outlined(written, entry.outline) if entry.outline else written

    def _outlined(self, written: FieldDefinition, outline: str) -> FieldDefinition:
        """Apply a row of the MARC 21 outline to a field.

        The row decides which indicators and subfields exist and repeat. `written` supplies their
        labels and other flags.
        """
        repeats, first, second, codes = outline.split()
        once, _, repeatable = codes.partition("+")
        named = {**self._subfields(["@standard"], written.label), **written.subfields}
        subfields = {}
        for code in sorted(once + repeatable, key=lambda code: (code.isdigit(), code)):
            label = written.label if code == "a" else Label(*[f"${code}"] * 4)
            subfields[code] = replace(
                named.get(code) or SubfieldDefinition(code, label),
                repeatable=code in repeatable,
                mandatory=False,
                vocabulary="",
            )
        return replace(
            written,
            repeatable=repeats == "R",
            ind1=_allowed(first, written.ind1),
            ind2=_allowed(second, written.ind2),
            subfields=subfields,
            word_indexes=_within(written.word_indexes, subfields),
            browse_indexes=_within(written.browse_indexes, subfields),
        )

    def _lines(self, lines: Iterable[str]) -> Iterator[tuple[str, list[str], Label | None]]:
        """Yield code, flags and label of each line, with each `@set` expanded."""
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
            for value, flags, label in self._lines(lines)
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


def parse_label(text: str) -> Label:
    """Parse a label in German, French, Italian and English, separated by `|` or line breaks."""
    return Label(*(part.strip() for part in re.split(r"[|\n]", text.strip())))


def _allowed(values: str, named: Mapping[str, IndicatorValue]) -> dict[str, IndicatorValue]:
    return {
        value: named.get(value)
        or IndicatorValue(value, _UNDEFINED if value == " " else Label(*[value] * 4))
        for value in values.replace("_", " ")
    }


def _within(indexings: Iterable[Indexing], codes: Container[str]) -> tuple[Indexing, ...]:
    cut = (replace(i, codes="".join(c for c in i.codes if c in codes)) for i in indexings)
    return tuple(indexing for indexing in cut if indexing.codes)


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
        if indexes == "ROLES":
            found += [Indexing(name, codes, relators=of) for name, of in _ROLE_INDEXES.items()]
            continue
        for index in indexes.split(","):
            found.append(Indexing(index, codes, positions, ind1.replace("_", " "), relators))
    return tuple(found)
