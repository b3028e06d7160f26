"""What a finding aid says that its records do not, summed up for the import's report."""

from collections.abc import Iterator
from typing import NamedTuple

from records.files.positions import FilePosition
from records.files.reading import Problem
from records.format.excerpts import excerpt
from records.format.wording import Message, gettext_noop

AUTHORITY = gettext_noop(
    "<%(element)s>: identifiers from “%(text)s” are not kept, only valid GND and IdRef numbers. "
    "Units (%(count)s): %(units)s"
)
ROLE = gettext_noop(
    "<%(element)s>: HAN has no field for the role “%(text)s”. The name became a subject heading, "
    "and a note gives the role. Units (%(count)s): %(units)s"
)
NO_ADDRESS = gettext_noop(
    "<%(element)s>: the link to “%(text)s” has no address, and is not kept. "
    "Units (%(count)s): %(units)s"
)
LANGUAGE = gettext_noop(
    "<%(element)s>: “%(text)s” is no language code, and is kept as a note. "
    "Units (%(count)s): %(units)s"
)
NO_SORT_DATE = gettext_noop(
    "<%(element)s>: a date such as “%(text)s” gives no sort date. Its wording is kept. "
    "Units (%(count)s): %(units)s"
)
TWO_DATES = gettext_noop(
    "<%(element)s>: the standard form contradicts the wording, as in “%(text)s”. The standard form "
    "became the sort date. Units (%(count)s): %(units)s"
)
LEVEL = gettext_noop(
    "<%(element)s>: the level “%(text)s” does not fit its place in the tree, and became "
    "“%(level)s”. Units (%(count)s): %(units)s"
)
SUPPLIED = gettext_noop(
    "<%(element)s> is missing, so the record says “%(text)s”. Units (%(count)s): %(units)s"
)
NO_LOCATION = gettext_noop(
    "<%(element)s> is missing. Unless the catalogue knows a location, 852 $c repeats the name of "
    "the archive. Units (%(count)s): %(units)s"
)

# For these the text is only an example. The others get a line for each different text.
_BY_EXAMPLE = (NO_ADDRESS, NO_SORT_DATE, TWO_DATES)
_MOST_TEXTS = 12
_EXAMPLES = 3


class Loss(NamedTuple):
    """One thing that an element of a unit loses. `template` is one of the messages above."""

    template: str
    element: str
    text: str = ""
    level: object = ""


class _Sum:
    def __init__(self, loss: Loss, position: FilePosition) -> None:
        self.loss, self.position = loss, position
        self.count = 0
        self.units: list[str] = []
        self.elements: dict[str, None] = {}


class LossReport:
    """Counts the units that have each kind of loss, and remembers the first few."""

    def __init__(self) -> None:
        self._sums: dict[str, dict[Loss, _Sum]] = {}

    def add(self, losses: list[Loss], position: FilePosition, title: str) -> None:
        """Count the losses of one unit."""
        for each in dict.fromkeys(self._sum_for(loss, position) for loss in losses):
            each.count += 1
            if each.count <= _EXAMPLES:
                each.units.append(f"“{excerpt(title[:40])}{'…' * (len(title) > 40)}”")

    def problems(self) -> Iterator[Problem]:
        """Yield a remark for each kind, at the position of its first unit."""
        for sums in self._sums.values():
            for each in sums.values():
                values = {
                    "element": ">, <".join(each.elements),
                    "text": excerpt(each.loss.text),
                    "level": each.loss.level,
                    "count": each.count,
                    "units": ", ".join([*each.units, *["…"] * (each.count > _EXAMPLES)]),
                }
                yield Problem(each.position, Message(each.loss.template, values), lost=False)

    def _sum_for(self, loss: Loss, position: FilePosition) -> _Sum:
        sums = self._sums.setdefault(loss.template, {})
        key = loss._replace(element="", text="" if loss.template in _BY_EXAMPLE else loss.text)
        if key not in sums and len(sums) >= _MOST_TEXTS and not loss.level:
            key, loss = key._replace(text="…"), loss._replace(text="…")
        if key not in sums:
            sums[key] = _Sum(loss, position)
        sums[key].elements[loss.element] = None
        return sums[key]
