"""What an exported row carries in order to come back as a correction."""

import re
from collections.abc import Mapping

from records.files.sheets.targets import NUMBER, PARENT, VERSION, Target
from records.files.units import digest

# It stands for a text that is longer than a cell can be, and leaves that text as it is.
TOO_LONG = "[… > 32767]"

_STAMP = re.compile(r"v([0-9]{1,9})\.([0-9a-f]{10})")


def stamp(version: int, cells: Mapping[Target, str]) -> str:
    """The record's version, and a checksum by which a row that nobody touched is known."""
    texts = sorted(
        f"{target.key}={text.lstrip('0') if target is PARENT else text}"
        for target, text in cells.items()
        if text and target not in (NUMBER, VERSION)
    )
    return f"v{version}.{digest(*texts)[:10]}"


def version_in(text: str) -> int | None:
    match = _STAMP.fullmatch(text.lower())
    return int(match[1]) if match else None
