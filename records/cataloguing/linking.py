"""Making the 490 or 773 that puts a record below another, with its path and numbering."""

import re
from collections.abc import Collection, Mapping

from records.access import Viewer, paths
from records.format import facts, levels
from records.format.description import Description, Field, Subfield, format_number
from records.format.paths import joined_path, link_text
from records.format.sorting import without_marks
from records.hierarchy import hierarchy
from records.models import Record

# The codes of the parent's name, the numbering and its sort form.
LINK_CODES = {"490": ("a", "v", "i"), "773": ("t", "g", "j")}
# An imported MARC 21 record may be linked by 830 too, but no such link is made here.
ANY_LINK_CODES = {**LINK_CODES, "830": ("a", "v", "9")}

_LAST_COUNTER = re.compile(r"([0-9]{1,30}|(?<![^\W\d])(?:[IVXLC]+|[A-Ya-y]))(\W*)\Z")
_LAST_SIGN = re.compile(r"\w([./-])\w+\Z")
_ROMAN = ((1000, "M"), (900, "CM"), (500, "D"), (400, "CD"), (100, "C"), (90, "XC"), (50, "L"),
          (40, "XL"), (10, "X"), (9, "IX"), (5, "V"), (4, "IV"), (1, "I"))  # fmt: skip


def path_through(viewer: Viewer, parent: Record) -> str:
    """Return 490 $a for a record below `parent`: the titles from the fonds down."""
    above = paths(viewer.for_institution(parent.institution_id), [parent.number])[parent.number]
    return joined_path([(unit.level, unit.title) for unit in (*above, parent)])


def link_names(viewer: Viewer, numbers: Collection[int]) -> dict[tuple[str, int | None], str]:
    """Return the text of a link to each of these units, by tag (490 or 773) and system number.

    It has the titles that `viewer` sees. For text that is stored, see `Viewer.for_institution`.
    """
    above = paths(viewer, numbers)
    names: dict[tuple[str, int | None], str] = {}
    for number, unit in viewer.records().in_bulk(numbers).items():
        names["490", number], names["773", number] = link_text(number, [*above[number], unit])
    return names


def with_names(
    description: Description, names: Mapping[tuple[str, int | None], str]
) -> Description:
    """Return the description with the text of each link replaced by that in `names`."""
    renamed = {
        link.field: link.field.with_subfield(LINK_CODES[link.field.tag][0], name)
        for link in facts.links(description)
        if (name := names.get((link.field.tag, link.target))) and name != link.title
    }
    if not renamed:
        return description
    return description.with_fields(renamed.get(field, field) for field in description)


def takes_bound_parts(viewer: Viewer, parent: Record) -> bool:
    """Whether what lies below is linked by 773, as the parts of a bound volume are."""
    if parent.level == levels.ITEM.name:
        return True
    last = last_child(viewer, parent)
    link = facts.parent_link(last.description) if last else None
    return link is not None and link.field.tag == "773"


def last_child(viewer: Viewer, parent: Record) -> Record | None:
    return hierarchy().children(viewer.records(), parent.number).last()


def link_to(viewer: Viewer, parent: Record, tag: str = "490") -> Field:
    """A link that makes a record the last child of `parent`, numbered on from the one before.

    A numbering that cannot be counted on is left out. So is the sort form after a sibling
    that has none, because such siblings come last, by system number.
    """
    name, numbering, order = LINK_CODES[tag]
    last = last_child(viewer, parent)
    before = facts.parent_link(last.description) if last else None
    subfields: list[Subfield] = [
        (name, path_through(viewer, parent) if tag == "490" else without_marks(parent.title)),
        (numbering, counted_up(before.numbering) if before else ""),
        (order, next_sort_form(before.sort_form) if before else "1"),
        ("w", format_number(parent.number)),
    ]
    return Field(tag, "  " if tag == "490" else " A", tuple(s for s in subfields if s[1]))


def next_shelfmark(viewer: Viewer, parent: Record) -> str:
    """Return the shelfmark to offer for a new last child of `parent`, or an empty string.

    It is counted on from the last child's. A first child gets the parent's stem and a 1, and so
    does one after a child that has only the parent's shelfmark, or none.
    """
    last = last_child(viewer, parent)
    if last and last.shelfmark not in ("", parent.shelfmark):
        return counted_up(last.shelfmark)
    stem = shelfmark_stem(parent.shelfmark)
    return stem and f"{stem}1"


def shelfmark_stem(shelfmark: str, child: str = "") -> str:
    """Return a unit's shelfmark with the sign that comes before a child's number.

    That is the sign which a `child`'s shelfmark has there, or which this one uses already: `A 3.2`
    gives `A 3.2.`. Otherwise it is as in the Gosteli archive: `NL 5` gives `NL 5 : `, and
    `NL 5 : 2` gives `NL 5 : 2-`.
    """
    if not (text := shelfmark.strip()):
        return ""
    if child.startswith(text) and (sign := re.match(r"[ .,:;/-]+", child[len(text) :])):
        return text + sign[0]
    if text[-1] in "./-:":
        return text
    if used := _LAST_SIGN.search(text):
        return text + used[1]
    return text + ("-" if ":" in text else " : ")


def next_sort_form(text: str) -> str:
    """A sort form that files after this one. Roman numerals would not: IX files before V."""
    if not text.strip():
        return ""
    return counted_up(text) if re.search(r"[0-9]\W*\Z", text) else f"{text} 1"


def counted_up(text: str) -> str:
    """The shelfmark or numbering after this one, or nothing if it ends in no counter.

    `B 009` is followed by `B 010`, `12a` by `12b`, `A.IV` by `A.V`.
    """
    match = _LAST_COUNTER.search(text)
    if not match:
        return ""
    counter = match[1]
    if counter.isdigit():
        following = str(int(counter) + 1).zfill(len(counter))
    elif len(counter) > 1 or counter in "IVX":
        following = _NEXT_ROMAN.get(counter, "")
    else:
        following = chr(ord(counter) + 1)
    return text[: match.start()] + following + match[2] if following else ""


def roman(number: int) -> str:
    """Return a positive number in Roman numerals."""
    written = ""
    for worth, letters in _ROMAN:
        times, number = divmod(number, worth)
        written += letters * times
    return written


_NEXT_ROMAN = {roman(number): roman(number + 1) for number in range(1, 399)}
