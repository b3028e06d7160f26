"""How numbers are written, as an example shows it: `01-01`, `A.I.1`, `Box 1, folder 1`."""

import re
from collections.abc import Callable, Sequence
from functools import partial
from string import ascii_lowercase, ascii_uppercase
from typing import NamedTuple

from django.utils.translation import gettext

from records.cataloguing.linking import roman
from records.cataloguing.refusals import Refused

_WORD = re.compile(r"[0-9]+|[^\W\d_]+")
_ROMAN_VALUES = {roman(value): value for value in range(1, 40)}
_MOST_DIGITS = 12


class _Step(NamedTuple):
    """The counter of one depth, with the text before it."""

    before: str
    start: int
    write: Callable[[int], str]


class Counting:
    """Writes the numbers that follow from the first one.

    Each number, single letter or Roman numeral in `first` is the counter of one depth. It gives the
    style, the start and the padding. All else is kept as it is. Further depths count in digits.

        Counting("A.05").text([1, 2, 0])  # "B.07.01"
    """

    def __init__(self, first: str) -> None:
        self._steps: list[_Step] = []
        end, width = 0, 1
        for word in _WORD.finditer(first):
            if step := _step(first[end : word.start()], word[0]):
                self._steps.append(step)
                end = word.end()
                width = len(word[0]) if word[0].startswith("0") else 1
        if not self._steps:
            raise Refused(
                gettext("Write the first number as it should look, such as 1, 001, A, a or I.")
            )
        self._after = first[end:]
        sign = self._steps[-1].before if self.depths > 1 else ""
        is_sign = sign and not _WORD.search(sign)
        self._further = _Step(sign if is_sign else ".", 1, partial(_digits, width))

    @property
    def depths(self) -> int:
        """The number of counters in the example."""
        return len(self._steps)

    def text(self, places: Sequence[int]) -> str:
        """Return a unit's number. `places` has its place at each depth, counted from 0."""
        steps = [*self._steps, *[self._further] * (len(places) - self.depths)]
        pairs = zip(steps, places, strict=False)
        return "".join([s.before + s.write(s.start + place) for s, place in pairs]) + self._after


def _step(before: str, word: str) -> _Step | None:
    if not word.isascii():
        return None
    if word.isdigit():
        if len(word) > _MOST_DIGITS:
            raise Refused(gettext("The number %(number)s is too long.") % {"number": word})
        return _Step(before, int(word), partial(_digits, len(word) if word[0] == "0" else 1))
    if word in _ROMAN_VALUES:
        return _Step(before, _ROMAN_VALUES[word], roman)
    if word.islower() and word.upper() in _ROMAN_VALUES:
        return _Step(before, _ROMAN_VALUES[word.upper()], lambda value: roman(value).lower())
    if len(word) == 1:
        alphabet = ascii_uppercase if word.isupper() else ascii_lowercase
        return _Step(before, alphabet.index(word), partial(_letters, alphabet))
    return None


def _digits(width: int, value: int) -> str:
    return f"{value:0{width}}"


def _letters(alphabet: str, value: int) -> str:
    """After z come za, zb and so on, because aa would sort before b."""
    rounds, last = divmod(value, len(alphabet))
    return alphabet[-1] * rounds + alphabet[last]
