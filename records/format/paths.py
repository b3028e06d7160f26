"""The text by which a link names its target: the path in 490 $a, and the title in other links.

What a record stores there is a copy, which goes stale when a unit above is renamed, moved or
hidden. The public gets a text that is made of the present titles instead.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple, Protocol

from records.format.description import Field, format_number
from records.format.levels import ABOVE_FONDS
from records.format.sorting import without_marks

PATH_SEPARATOR = " ; "
PATH_TAG = "490"

# The code of the target's title, and the codes of its parts and other forms.
_TITLE_CODES = {
    "490": ("a", ""),
    "830": ("a", "np"),
    **dict.fromkeys(("800", "810", "811"), ("t", "np")),
}
_ENTRY_TITLE_CODES = ("t", "ps")  # 760 to 787
_ALWAYS_TITLED = ("490", "773")


class LinkText(NamedTuple):
    """What a link to one unit says: `path` in a 490, and `title` in any other field."""

    path: str
    title: str


class Titled(Protocol):
    """What a path needs of a unit. `level` is the name of a level, or empty."""

    @property
    def level(self) -> str: ...

    @property
    def title(self) -> str: ...


def joined_path(units: Sequence[tuple[str, str]]) -> str:
    """Return 490 $a for a record below these units, each a level's name and a title.

    The highest comes first. Units above the fonds are left out, unless one is the parent.
    """
    titles = [title for level, title in units[:-1] if level not in ABOVE_FONDS]
    return PATH_SEPARATOR.join(filter(None, map(without_marks, [*titles, units[-1][1]])))


def link_text(number: int, line: Sequence[Titled]) -> LinkText:
    """Return the text of a link to the unit `number`, which `line` leads down to and includes."""
    path = joined_path([(unit.level, unit.title) for unit in line])
    title = without_marks(line[-1].title)
    return LinkText(path or format_number(number), title or format_number(number))


def line_to(number: int, parent_of: Callable[[int], int | None]) -> list[int]:
    """Return the numbers from the top of the tree down to this unit.

    The top of a cycle is its lowest number, as in the tree.
    """
    seen: dict[int, int] = {}
    at: int | None = number
    while at is not None and at not in seen:
        seen[at] = len(seen)
        at = parent_of(at)
    upwards = list(seen)
    if at is not None:
        del upwards[seen[min(upwards[seen[at] :])] + 1 :]
    return upwards[::-1]


def with_link_text(field: Field, text: LinkText) -> Field:
    """Return the link with `text` in the place of all subfields that hold its target's title."""
    title_code, others = _TITLE_CODES.get(field.tag, _ENTRY_TITLE_CODES)
    kept: list[tuple[str, str]] = []
    at = None
    for subfield in field.subfields:
        code = subfield[0]
        # Before the title, $n is the number of a meeting.
        if code == title_code or (code and code in others and (at is not None or code != "n")):
            at = len(kept) if at is None else at
        else:
            kept.append(subfield)
    if at is None and field.tag not in _ALWAYS_TITLED:
        return field
    kept.insert(at or 0, (title_code, text.path if field.tag == PATH_TAG else text.title))
    subfields = tuple(kept)
    return field if subfields == field.subfields else Field(field.tag, field.indicators, subfields)
