"""Where the editions of the format differ in ways that the field table cannot say.

Pages and operations ask `conventions(edition)` and do not compare edition names:

    conventions(record.edition).shelfmark_codes.archive  # "b" in 2012, "a" in 2017
"""

from typing import NamedTuple

from records.format.description import Edition

# The edition of a new record that has no parent to follow.
DEFAULT_EDITION: Edition = "2012"
# The edition of records from other catalogues, which are plain MARC 21.
MARC21: Edition = "marc21"


class ShelfmarkCodes(NamedTuple):
    """The subfield codes of 852. MARC 21 has none for the access notice, so there it is `_`."""

    country: str
    archive: str
    location: str
    text: str
    access: str


class Conventions(NamedTuple):
    """How one edition writes the things that all editions have."""

    name: str
    # HAN's own editions have our system numbers, templates, 852's access notice and 906/907.
    is_han: bool
    # Roles are the indicator of 901 and 902. Otherwise they stand in $e and $4 of a name.
    has_role_fields: bool
    child_edition: Edition  # of a new record below one in this edition
    shelfmark_codes: ShelfmarkCodes
    title_indicators: str  # of a new 245
    date_tag: str  # whose $c has the date as the cataloguer worded it
    date_indicators: str
    sort_date_tag: str
    parent_link_tag: str  # for a unit that is not part of a bound volume
    host_link_indicators: str  # of a new 773
    host_sort_code: str  # of 773, for a new sort form
    material_vocabulary: str  # the key of the term list for 245 $h
    # An indicator of a title may count the characters that are skipped in sorting.
    counts_nonfiling: bool


_2012 = Conventions(
    name="HAN 2012",
    is_han=True,
    has_role_fields=True,
    child_edition="2012",
    shelfmark_codes=ShelfmarkCodes(*"abcde"),
    title_indicators="  ",
    date_tag="260",
    date_indicators="  ",
    sort_date_tag="593",
    parent_link_tag="490",
    host_link_indicators=" A",
    host_sort_code="j",
    material_vocabulary="material",
    counts_nonfiling=False,
)
_2017 = _2012._replace(
    name="HAN 2017",
    has_role_fields=False,
    child_edition="2017",
    shelfmark_codes=ShelfmarkCodes(*"nabpq"),
    title_indicators="10",
    date_tag="264",
    date_indicators=" 0",
    sort_date_tag="046",
    host_link_indicators="1A",
    material_vocabulary="material-2017",
    counts_nonfiling=True,
)
_MARC21 = _2017._replace(
    name="MARC 21",
    is_han=False,
    child_edition="2012",
    shelfmark_codes=ShelfmarkCodes(*"nabj_"),
    parent_link_tag="773",
    host_link_indicators="0 ",
    host_sort_code="q",
)

CONVENTIONS: dict[str, Conventions] = {"2012": _2012, "2017": _2017, "marc21": _MARC21}


def conventions(edition: str) -> Conventions:
    """Return the conventions of the edition `2012`, `2017` or `marc21`."""
    return CONVENTIONS[edition]
