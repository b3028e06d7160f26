"""Completes a date from the one beside it: `3.-5. Mai 1920`, `1912 May 3-June 5`, `15./16. Jh.`"""

from collections.abc import Sequence
from itertools import pairwise

from records.format.worded_dates.lexicon import REPUBLICAN
from records.format.worded_dates.points import Point

_SHARING = "-/,&o"  # a semicolon or bracket starts afresh


def complete(points: Sequence[Point], joins: Sequence[str]) -> None:
    """Fill in what each point leaves out. `joins` are the kinds of the tokens between them."""
    pairs = [pair for pair, join in zip(pairwise(points), joins, strict=True) if join in _SHARING]
    for left, right in pairs:
        _from_left(right, left)
    for left, right in reversed(pairs):
        _from_right(left, right)
    for left, right in pairs:
        _share_period(right, left)


def _from_left(point: Point, left: Point) -> None:
    if point.unit == "number" and point.is_roman:
        if left.unit == "century":
            point.unit, point.year, point.day = "century", point.day, ""
        elif left.year.startswith(REPUBLICAN) and not left.month and int(point.day) <= 14:
            point.unit, point.year, point.day = "date", REPUBLICAN + point.day, ""
        return
    if point.unit not in ("number", "date") or left.unit != "date":
        return
    # After `May 3, 1920` a number is no further day, but it is after `May 3` and `1920 May 3`.
    is_unfinished = left.order == "year" or (left.order == "month" and not left.year)
    if point.day and not point.month and left.day and is_unfinished:
        point.unit, point.month, point.order = "date", left.month, left.order
        point.is_completed = True
    if not point.year and (point.month or point.is_season) and left.order == "year":
        point.year, point.order, point.is_completed = left.year, "year", True


def _from_right(point: Point, right: Point) -> None:
    _share_period(point, right)
    if point.unit == "number" and right.unit == "century":
        # In `1./2. Viertel des 15. Jh.` the first number is no century.
        if isinstance(right.part, tuple) and 0 < int(point.day) < right.part[0]:
            point.part, point.year = (int(point.day), right.part[1]), right.year
        else:
            point.year = point.day
        point.unit, point.day = "century", ""
    if right.unit != "date" or right.order == "year":
        return
    if point.unit == "number" and right.day and right.order == "day":
        point.unit, point.month, point.order = "date", right.month, "day"
    if point.unit == "date" and not point.year and (right.month or right.is_season or right.part):
        point.year, point.is_completed = right.year, True


def _share_period(point: Point, other: Point) -> None:
    """Complete `Anfang bis Mitte 15. Jh.` and `1920er/30er`."""
    if point.unit == "part" and other.part and other.unit in ("century", "decade", "date"):
        point.unit, point.year, point.month = other.unit, other.year, other.month
    elif point.unit == other.unit == "decade" and len(point.year) == 1 and len(other.year) == 3:
        point.year = other.year[:2] + point.year
