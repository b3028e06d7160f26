"""Merges the TOML files of one edition into the entries of the edition that it builds on."""

import tomllib
from pathlib import Path
from typing import Any

from records.format.editions.notation import Layer

_Table = dict[str, Any]

# The keys that a MARC 21 field takes over from HAN's field with the same tag.
_NAMING = ("label", "public", "isad", "heading", "ind1", "ind2", "subfields", "words", "browse")
# HAN's own uses of indicators do not hold for standard fields. Its hidden subfields stay hidden.
_OWN_INDICATORS = ("505", "520", "545", "852")


def read_layer(folder: Path, below: Layer) -> Layer:
    """Return the entries of `below`, amended by the TOML files in `folder`."""
    files = [tomllib.loads(path.read_text("utf-8")) for path in sorted(folder.glob("*.toml"))]
    settings: _Table = {}
    outline: dict[str, dict[str, str]] = {}
    sets = dict(below.sets)
    for tables in files:
        settings |= tables.pop("edition", {})
        outline |= tables.pop("outline", {})
        sets |= tables.pop("sets", {})
    kept = set(settings.get("only", below.entries)) - set(settings.get("without", ()))
    entries = {key: below.entries[key] for key in kept}
    for area, rows in outline.items():
        for tag, row in rows.items():
            entries[tag] = _from_outline(tag, row, below) | {"area": area}
    for tables in files:
        for name, written in tables.items():
            # `500 CA` is one field, and `336 337 338` are three.
            for key in name.split() if len(name) > len("500 CA") else [name]:
                entries[key] = _amended(entries.get(key, {}), dict(written), below)
    return Layer(entries, sets)


def _amended(entry: _Table, written: _Table, below: Layer) -> _Table:
    entry = (below.entries[written.pop("like")] if "like" in written else entry) | written
    entry["subfields"] = [*entry.get("subfields", ()), *entry.pop("more", ())]
    return entry


def _from_outline(tag: str, row: str, below: Layer) -> _Table:
    outline, _, label = row.partition(" = ")
    if label:
        return {"outline": outline, "label": label}
    entry = {name: value for name, value in below.entries[tag].items() if name in _NAMING}
    if tag in _OWN_INDICATORS:
        entry["ind1"] = []
    return entry | {"outline": outline}
