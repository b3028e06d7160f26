"""Digests of the format's definition, which tell an upgrade what has changed in it."""

import hashlib
from functools import cache
from typing import Any

import msgspec

from records.format.description import EDITIONS
from records.format.editions import definition

_LABELS = frozenset({"label", "public_label"})


def digest(value: object) -> str:
    """Return a short hash of anything that can be written as JSON."""
    return hashlib.sha256(msgspec.json.encode(value, order="deterministic")).hexdigest()[:16]


@cache
def definition_digests(with_labels: bool = False) -> dict[str, str]:
    """Return a digest for each edition and tag, under keys such as `2012 500`.

    Help texts never count. Labels count only on request, as no mirror holds them.
    """
    ignored = {"help"} if with_labels else {"help", *_LABELS}
    by_tag: dict[str, list[Any]] = {}
    for edition in EDITIONS:
        for entry in definition(edition).fields.values():
            plain = _without(ignored, msgspec.to_builtins(entry))
            by_tag.setdefault(f"{edition} {entry.tag}", []).append(plain)
    return {key: digest(entries) for key, entries in by_tag.items()}


def _without(names: set[str], value: Any) -> Any:
    if not isinstance(value, dict):
        return value
    return {name: _without(names, inner) for name, inner in value.items() if name not in names}
