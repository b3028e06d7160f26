"""HAN's system numbers as the network wrote them when it moved its records to Alma in 2021.

Such a record is MARC 21. Its 035 $a, and the $w of links to it, read `(HAN)000054361DSV05`.
"""

import re

from records.format.description import Description, parse_number

_NAME = re.compile(r"\s*\(HAN\)\s*([0-9]{9})DSV05\s*")


def migrated_number(name: str) -> int | None:
    """Return the system number in `(HAN)000054361DSV05`, or None for any other text."""
    match = _NAME.fullmatch(name)
    return parse_number(match[1]) if match else None


def is_migrated(description: Description) -> bool:
    """Return whether this is a HAN record as Alma has it."""
    return any(migrated_number(field.get("a")) for field in description.all("035"))
