"""Giving the units of a tree their new shelfmarks and numbering. This needs no database."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from django.utils.translation import gettext

from archival.arranging.renumbering.counting import Counting
from records.cataloguing.refusals import Refused
from records.editor.worksheet import tidy
from records.models import Record

# Among a pattern's levels: the parts of a bound volume, whatever their level.
BOUND = "bound"


@dataclass(frozen=True)
class Pattern:
    """How the units below one are numbered. A shelfmark is `stem`, followed by the unit's number.

    `first` is the first number as it should look, with a counter for each depth: `1.1`, `01-01`,
    `A.I.1`. With `running` there is one counter, which goes through the whole tree.

    `levels` has the names of the levels that are counted: "" for units without one, and `BOUND`.
    None means all but `BOUND`. A unit that is not counted keeps its shelfmark, unless that is or
    starts with its parent's: then it follows. With `inherit` it gets its parent's in any case.

    `shelfmarks` and `numbering` say what is written. The numbering, in the link to the parent, is
    `numbering_stem` followed by the number. With `include_top` the top unit gets the stem.
    """

    stem: str = ""
    first: str = "1.1"
    running: bool = False
    levels: Collection[str] | None = None
    inherit: bool = False
    include_top: bool = False
    shelfmarks: bool = True
    numbering: bool = False
    numbering_stem: str = ""

    def counts(self, unit: "Unit") -> bool:
        return not unit.is_bound if self.levels is None else unit.kind in self.levels


class Unit(NamedTuple):
    """A unit before the renumbering. The top has depth 0."""

    number: int
    depth: int
    shelfmark: str = ""
    numbering: str = ""
    level: str = ""
    is_bound: bool = False
    is_foreign: bool = False  # it belongs to another institution than the top
    title: str = ""
    is_public: bool = True
    version: int = 0
    work_status: str = ""

    @property
    def kind(self) -> str:
        """What stands for this unit among a pattern's levels."""
        return BOUND if self.is_bound else self.level

    def get_work_status_display(self) -> str:
        """As on a `Record`, for the templates that both share."""
        return str(Record.WorkStatus(self.work_status).label) if self.work_status else ""


class Renumbered(NamedTuple):
    """A unit with what it has afterwards.

    `holder` is the unit from which the shelfmark comes, with any text that is added to it. Units
    with the same holder may share a shelfmark.
    """

    unit: Unit
    shelfmark: str
    numbering: str
    holder: tuple[int, str]
    is_counted: bool = False

    @property
    def has_new_shelfmark(self) -> bool:
        return self.shelfmark != self.unit.shelfmark

    @property
    def has_new_numbering(self) -> bool:
        return self.numbering != self.unit.numbering

    @property
    def is_changed(self) -> bool:
        return self.has_new_shelfmark or self.has_new_numbering


def renumbered(units: Sequence[Unit], pattern: Pattern) -> Iterator[Renumbered]:
    """Yield the outcome for each unit. They come in the order of the tree, the top first."""
    counting = Counting(_one_line(pattern.first).strip())
    if pattern.running and counting.depths > 1:
        raise Refused(
            gettext(
                "A running number has only one counter. Put all that stays the same in the stem."
            )
        )
    stem, numbering_stem = _one_line(pattern.stem), _one_line(pattern.numbering_stem)
    top = _unchanged(units[0])
    if pattern.shelfmarks and pattern.include_top and (own := stem.rstrip(" .,:;/-_")):
        top = top._replace(shelfmark=own, is_counted=True)
    yield top
    # For each depth: the nearest unit of this institution, and the places of the counted ones.
    path: list[tuple[Renumbered, tuple[int, ...]]] = [(top, ())]
    counted: Counter[tuple[int, ...]] = Counter()
    for unit in units[1:]:
        del path[unit.depth :]
        parent, places = path[-1]
        row = _unchanged(unit)
        if not unit.is_foreign and pattern.counts(unit):
            above = () if pattern.running else places
            places = (*above, counted[above])
            counted[above] += 1
            text = counting.text(places)
            # The numbering of a bound part says on which leaves it is, so it stays.
            is_numbered = pattern.numbering and not unit.is_bound
            row = Renumbered(
                unit,
                _joined(stem, text) if pattern.shelfmarks else unit.shelfmark,
                _joined(numbering_stem, text) if is_numbered else unit.numbering,
                row.holder,
                is_counted=True,
            )
        elif not unit.is_foreign and pattern.shelfmarks:
            row = _following(row, parent, pattern.inherit and not unit.is_bound)
        path.append((parent if unit.is_foreign else row, places))
        yield row


def _unchanged(unit: Unit) -> Renumbered:
    return Renumbered(unit, unit.shelfmark, unit.numbering, (unit.number, ""))


def _following(row: Renumbered, parent: Renumbered, inherits: bool) -> Renumbered:
    """Return the outcome for a unit that is not counted, such as a letter in a folder."""
    own, above = row.shelfmark, parent.unit.shelfmark
    if parent.shelfmark and (inherits or (own and own == above)):
        return row._replace(shelfmark=parent.shelfmark, holder=parent.holder)
    rest = own[len(above) :]
    if above and own.startswith(above) and not _run_together(above, rest):
        number, tail = parent.holder
        return row._replace(shelfmark=_joined(parent.shelfmark, rest), holder=(number, tail + rest))
    return row


def _joined(stem: str, text: str) -> str:
    """`NL 5` and `1` must not become `NL 51`."""
    return f"{stem} {text}" if _run_together(stem, text) else stem + text


def _run_together(left: str, right: str) -> bool:
    seam = left[-1:] + right[:1]
    return len(seam) == 2 and (seam.isdigit() or seam.isalpha())


def _one_line(text: str) -> str:
    """Return typed text as it is stored, but with a space at its end if it has one."""
    line = " ".join(tidy(text).split())
    return f"{line} " if line and text[-1].isspace() else line
