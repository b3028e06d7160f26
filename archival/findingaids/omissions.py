"""The fields and subfields that finding aids leave out, each with its reason.

The writers skip them, the manual lists them, and tests check that nothing else is lost.
"""

from functools import cache
from typing import NamedTuple

from archival.findingaids.mapping import SINCE_2017, keys_of
from records.format.description import EDITIONS, Edition


class Omission(NamedTuple):
    """Subfields that are left out. `source` lists their fields, as that of a rule does."""

    source: str  # `*` for every field
    codes: str  # empty for the whole field
    reason: str
    editions: tuple[Edition, ...] = EDITIONS


_ROLE_IN_WORDS = "The role in words is written only where $4 does not give its code."
OMISSIONS = (
    Omission("FMT LDR 006 007", "", "Codes for the library system; 245 $h, 906 and 907 say it."),
    Omission("008", "", "Only language and years are taken; the rest serves the library system."),
    Omission("SYS 001 003 005", "", "The system number is in `id`."),
    Omission("CAT", "", "The log of changes belongs to the record, not to the description."),
    Omission("490", "iw", "Nesting and order say what the link and its sort form say."),
    Omission("773", "jw", "Nesting and order say what the link and its sort form say."),
    Omission("046", "a", "The kind of date follows from `normal`.", SINCE_2017),
    Omission("100 110 600 610 700 710 751", "e", _ROLE_IN_WORDS, SINCE_2017),
    Omission("111 611 711", "j", _ROLE_IN_WORDS, SINCE_2017),
    Omission("*", "68", "They link fields within one MARC record.", SINCE_2017),
)

# Subfields that are written, but only one of which fits into the attribute that they share.
SHARED_ATTRIBUTES = (
    Omission("*", "012", "A heading has one identifier: its GND number, if it has one."),
    Omission("046", "bcde", "Each end of a date lies either before Christ or after.", SINCE_2017),
)
# What a schema has no attribute for.
NO_ATTRIBUTE = {
    "apeEAD": Omission(
        "*", "0124", "Only names have an identifier, their GND number. A role is given in words."
    ),
    "TEI": Omission("*", "24", "A heading names no source. Only names have roles."),
}


@cache
def omitted_fields(edition: Edition) -> frozenset[str]:
    """Return the keys of the fields that are left out altogether."""
    return frozenset(
        key
        for omission in OMISSIONS
        if edition in omission.editions and not omission.codes
        for key in keys_of(omission.source)
    )


@cache
def omitted_codes(edition: Edition, key: str) -> frozenset[str]:
    """Return the codes of the subfields that are left out of the field with this key."""
    return frozenset(
        code
        for omission in OMISSIONS
        if edition in omission.editions and {key, "*"} & set(keys_of(omission.source))
        for code in omission.codes
    )
