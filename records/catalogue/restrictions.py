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
    found = protections([*numbers, *above])
    ends = {number: found.of(number).ends for number in numbers}
    marks = {each: restriction_mark(each) for each in set(ends.values())}
    return {number: mark for number, each in ends.items() if (mark := marks[each])}


def restriction_mark(ends: Ends) -> RestrictionMark | None:
    """Return the mark for a protection, or None if the documents are free to use today."""
    today = timezone.localdate()
    running = Ends(*(day if day and day >= today else None for day in ends))
    if not running.restricted:
        return None
    label = gettext("no access") if running.closed else gettext("on request")
    return RestrictionMark(bool(running.closed), label, use_in_words(running))
