"""Recognises which edition of the format a record from a file is in."""

import re

from records.format.description import Description, Edition, Field
from records.format.facts import level
from records.format.migrated import is_migrated

_COUNTRY = re.compile(r"[A-Z]{2}")


def recognise_edition(description: Description) -> Edition | None:
    """Return the edition, or None if the record is not evidently HAN.

    The caller then decides by the rest of the file.
    """
    if is_migrated(description):
        return None
    shelfmarks = description.all("852")
    is_han = (
        (level(description) and not _is_from_union_catalogue(description))
        or any(map(_has_han_shape, shelfmarks))
        or any(field.get("l").strip().upper() == "DSV05" for field in description.all("CAT"))
    )
    return han_edition(description) if is_han else None


def han_edition(description: Description) -> Edition:
    """Return the edition of a record that is known to be HAN."""
    later = description.all("046") or description.all("264") or description.get("852", "p")
    return "2017" if later else "2012"


def _is_from_union_catalogue(description: Description) -> bool:
    """Recognise an export in MARC 21, which keeps HAN's level in 351 but is not a HAN record."""
    if "FMT" in description.by_tag:
        return False
    if description.get("852", "j"):  # MARC 21's shelfmark, which no edition of HAN has
        return True
    if "003" not in description.by_tag:
        return False
    own = f"({description.control('003')}){description.control('001')}"
    return any(field.get("a") == own for field in description.all("035"))


def _has_han_shape(field: Field) -> bool:
    if field.get("n") and field.get("p"):
        return True
    return bool(_COUNTRY.fullmatch(field.get("a").strip()) and field.get("b") and field.get("d"))
