"""The stamp in each exported row, which lets the row be imported again as a correction."""

import re
from collections.abc import Mapping

from records.files.sheets.targets import NUMBER, PARENT, VERSION, ColumnTarget
from records.files.units import digest

# Written in place of a text that is too long for a cell. Importing it leaves that text as it is.
TOO_LONG = "[… > 32767]"

_STAMP = re.compile(r"v([0-9]{1,9})\.([0-9a-f]{10})")


def stamp(version: int, cells: Mapping[ColumnTarget, str]) -> str:
    """Return the record's version with a checksum, which shows later whether the row was edited."""
    texts = sorted(
        f"{target.key}={text.lstrip('0') if target is PARENT else text}"
        for target, text in cells.items()
        if text and target not in (NUMBER, VERSION)
    )
    return f"v{version}.{digest(*texts)[:10]}"


def version_in(text: str) -> int | None:
    """Return the version in a stamp, or None if the text is no stamp."""
    match = _STAMP.fullmatch(text.lower())
    return int(match[1]) if match else None
