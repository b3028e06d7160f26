"""The marks on units whose documents are closed or on request, in lists and in the tree."""

from collections.abc import Collection, Iterable
from typing import NamedTuple

from django.utils import timezone
from django.utils.translation import gettext

from records.cataloguing.protection_notices import use_in_words
from records.format.protection import Ends
from records.protection import protections


class RestrictionMark(NamedTuple):
    """What holds for a unit's documents today, in a word (`label`) and with its days (`text`)."""

    is_closed: bool
    label: str
    text: str


def restriction_marks(
    numbers: Collection[int], above: Iterable[int] = ()
) -> dict[int, RestrictionMark]:
    """Return the marks of those units that are restricted, by themselves or from above.

    It takes one query however many they are, and one for each higher level that `above` lacks.
    """
    found, today = protections([*numbers, *above]), timezone.localdate()
    ends = {number: found.of(number).ends for number in numbers}
    marks = {}
    for each in set(ends.values()):
        running = Ends(*(day if day and day >= today else None for day in each))
        if running.restricted:
            label = gettext("no access") if running.closed else gettext("on request")
            marks[each] = RestrictionMark(bool(running.closed), label, use_in_words(running))
    return {number: marks[each] for number, each in ends.items() if each in marks}
