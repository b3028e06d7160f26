"""Choosing sort forms (490 $i, 773 $j) that put units at a given place among their siblings."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from records.format.relations import sibling_key

_NUMBER = re.compile("[0-9]{1,30}")
# A form of more numbers than this is unreadable, and the neighbours make room instead.
_MOST_NUMBERS = 8


class Sibling(NamedTuple):
    """A child's sort key and system number. Siblings compare in the order of the tree."""

    key: str
    number: int


def sort_forms(
    siblings: Sequence[Sibling],
    at: int,
    arriving: Sequence[int],
    form_of: Callable[[int], str],
) -> dict[int, str]:
    """Return the sort forms, by system number, that put `arriving` before `siblings[at]`.

    Between 4 and 5 there is 4.1, so siblings are among the result only where they leave no room:
    when they share a form, or have none.
    """
    start = stop = at
    while True:
        run = [s.number for s in siblings[start:at]] + [*arriving]
        run += [s.number for s in siblings[at:stop]]
        lower = siblings[start - 1] if start else None
        upper = siblings[stop] if stop < len(siblings) else None
        choices = list(_candidates(form_of(lower.number) if lower else "0", len(run)))
        if start == stop:
            own = [form_of(number) for number in run]
            choices.insert(0 if all(own) else len(choices), own)
        for forms in choices:
            line = [lower, *map(Sibling, map(sibling_key, forms), run), upper]
            if _ascends([sibling for sibling in line if sibling]):
                return dict(zip(run, forms, strict=True))
        start, stop = _widened(siblings, start, stop)


def _ascends(line: Sequence[Sibling]) -> bool:
    return list(line) == sorted(line)


def _candidates(before: str, count: int) -> Iterator[list[str]]:
    """Yield runs of `count` forms that follow `before`, the simplest first.

    After 4.2: first 5, 6…, then 4.3, 4.4…, then 4.2.1, 4.2.2…, then 4.2.0.1, 4.2.0.2…
    """
    stems = [(before[: found.start()], int(found[0])) for found in _NUMBER.finditer(before)]
    if before.strip():
        stems += [(f"{before}.{'0.' * zeros}", 0) for zeros in range(_MOST_NUMBERS - len(stems))]
    for stem, last in stems:
        yield [f"{stem}{last + step}" for step in range(1, count + 1)]


def _widened(siblings: Sequence[Sibling], start: int, stop: int) -> tuple[int, int]:
    """Widen the range of siblings that get new forms.

    It takes in the smaller side of those that share a sort key around it, or else one neighbour.
    """
    if start:
        key = siblings[start - 1].key
        earlier = sum(sibling.key == key for sibling in siblings[:start])
        later = sum(sibling.key == key for sibling in siblings[stop:])
        if key == sibling_key("") or stop == len(siblings) or earlier <= later:
            return start - earlier, stop
        return start, stop + max(later, 1)
    return start, stop + 1
