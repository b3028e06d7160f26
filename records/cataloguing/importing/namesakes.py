"""Tells apart the units that have the same parent, title and date."""

from records.cataloguing.importing.pairs import Pair, grouped
from records.cataloguing.importing.unit_facts import TreeUnit

_MOST_COMPARISONS = 250_000


def likeness(one: frozenset[object], other: frozenset[object]) -> float:
    """Return the share of their words that two units have in common."""
    return len(one & other) / (len(one | other) or 1)


def pair_namesakes(units: list[TreeUnit], stored: list[TreeUnit]) -> list[Pair]:
    """Pair siblings with the same title and date by what else they say.

    Those that say exactly the same are paired in order, as nothing tells them apart.
    """
    here, there = (grouped(side, lambda unit: unit.content) for side in (units, stored))
    if same := here.keys() & there.keys():
        return [pair for key in same for pair in zip(here[key], there[key], strict=False)]
    if len(here) * len(there) > _MOST_COMPARISONS:
        return []
    words = {alike[0]: alike[0].words() for side in (here, there) for alike in side.values()}
    scores = sorted(
        (
            (likeness(words[new[0]], words[old[0]]), new, old)
            for new in here.values()
            for old in there.values()
            if not new[0].has_other_mark(old[0])
        ),
        key=lambda each: -each[0],
    )
    if len(here) == len(there) == len(scores) == 1 and not all(words.values()):
        return list(zip(units, stored, strict=False))  # details were added, or taken away
    best: dict[TreeUnit, list[float]] = {}
    for score, new, old in scores:
        for first in new[0], old[0]:
            best.setdefault(first, []).append(score)
    return [
        pair
        for score, new, old in scores
        if score >= 0.5
        and all(best[u][0] == score and score not in best[u][1:2] for u in (new[0], old[0]))
        for pair in zip(new, old, strict=False)
    ]
