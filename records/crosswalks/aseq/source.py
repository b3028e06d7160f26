"""An ASEQ or MAB2 record as the file readers deliver it, and the notation of its identifiers."""

import re
from typing import NamedTuple

from records.format.description import Subfield

# MAB2's Teilfeldtrennzeichen, which divides a field that has no subfields.
PART_SEPARATOR = "‡"

# The networks whose record numbers can be told by their shape.
_AGENCIES = (
    (re.compile(r"(HT|TT|CT|HP)\d+"), "DE-605"),
    (re.compile(r"BV\d+"), "DE-604"),
    (re.compile(r"AC\d+"), "AT-OBV"),
    (re.compile(r"\d+-[\dXx]"), "DE-600"),
)
_QUALIFIED = re.compile(r"\(([^()]+)\)(.+)", re.DOTALL)
# Without a prefix, a number in $w would be taken for one of our own system numbers.
_UNKNOWN_AGENCY = "MAB"


class SourceField(NamedTuple):
    """A field of an ASEQ or MAB2 record. Text without a subfield code is $a.

    `inherited` marks a field that a volume has from the head record of its multipart work.
    """

    tag: str
    indicator: str
    subfields: tuple[Subfield, ...]
    inherited: bool = False


class SourceRecord(NamedTuple):
    """An ASEQ or MAB2 record. The leader is empty if the file gave none."""

    fields: tuple[SourceField, ...]
    leader: str = ""

    def text(self, tag: str) -> str:
        """Return the first subfield of the record's own field with this tag, or an empty string."""
        for field in self.fields:
            if field.tag == tag and field.subfields and not field.inherited:
                return field.subfields[0][1].strip()
        return ""

    @property
    def identifier(self) -> str:
        return self.text("001")

    @property
    def head_identifier(self) -> str:
        return self.text("010")

    @property
    def is_subdivision(self) -> bool:
        """Whether this is a y-record: a level between a multipart work and its volumes."""
        return self.leader[23:24] == "y"

    @property
    def is_volume(self) -> bool:
        """Whether this is a dependent volume (u-record) or a subdivision.

        The leader decides where there is one, since an article may have a 010 too.
        """
        if self.leader[23:24] in ("u", "y"):
            return True
        return not self.leader and bool(self.text("089") or self.head_identifier)


def agency_and_number(identifier: str) -> tuple[str, str]:
    """Split an identifier into the code of its network and the number.

    The result depends on the identifier alone, so that a link and its target always agree.
    """
    if match := _QUALIFIED.fullmatch(identifier):
        return match[1], match[2]
    known = (agency for shape, agency in _AGENCIES if shape.fullmatch(identifier))
    return next(known, _UNKNOWN_AGENCY), identifier


def qualified(identifier: str) -> str:
    """Return an identifier as 035 and $w have it: `(DE-605)HT003542823` for `HT003542823`."""
    return "({}){}".format(*agency_and_number(identifier)) if identifier else ""
