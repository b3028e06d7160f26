"""The rule of protection: until when a record is hidden, and its documents closed or on request.

Each of these is the latest of the record's own and its ancestors', and "no end" is the latest of
all. Being unpublished is handed down in the same way, as a part of its own, since it ends by
publishing and not by a release. `Protections.of` is the one function that applies this rule. It
works on any source of units, so that the stored tree, an earlier and a planned one can be compared:

    Protections(units.get).of(90157).hidden  # Restriction(until=date(2090, 12, 31), unit=83787, …)

`records.protection` gives it the stored records.
"""

from collections.abc import Callable, Iterator
from datetime import date
from typing import NamedTuple

from records.format import facts
from records.format.description import Description, Field, cached
from records.format.hiding import hiding_marks
from records.format.status import is_status_code
from records.format.vocabulary import term_key

NO_END = date.max
# The one kind of 355 that bars all use. Every other kind leaves documents usable on request.
CLOSING_KIND = "Sperrfrist"
# Hides a record whose parent was refused or lost in an import, until that parent arrives.
WAITING_CODE = f"{facts.HIDING_CODE} parent-missing"
WAITING_FIELD = Field("909", "  ", (("f", WAITING_CODE),))


class Restriction(NamedTuple):
    """One part of a protection: its last day, the unit that sets it, and that unit's 355."""

    until: date
    unit: int | None = None
    kind: str = ""
    end_text: str = ""

    @property
    def is_endless(self) -> bool:
        return self.until == NO_END


class Ends(NamedTuple):
    """The last days of a protection, without their sources. None means that a part is absent."""

    hiding: date | None = None
    closed: date | None = None
    restricted: date | None = None
    draft: date | None = None

    @property
    def hidden(self) -> date | None:
        return self.draft or self.hiding


class Protection(NamedTuple):
    """How a record is protected. A part that has ended still counts until it is released."""

    hiding: Restriction | None = None  # the record is not public, even once it is published
    closed: Restriction | None = None  # nobody may use the documents
    restricted: Restriction | None = None  # the documents are closed, or usable only on request
    draft: Restriction | None = None  # the record is a draft or up for review, which has no end

    @property
    def hidden(self) -> Restriction | None:
        """What keeps the record from the public longest, if anything does."""
        return self.draft if _outlasts(self.draft, self.hiding) else self.hiding

    @property
    def of_documents(self) -> "Protection":
        """This protection without the parts that hide the record."""
        return Protection(None, self.closed, self.restricted)

    @property
    def ends(self) -> Ends:
        return Ends(*(part and part.until for part in self))

    def latest(self, other: "Protection") -> "Protection":
        """Return the later of each part. Where both end on the same day, this one's stays."""
        if other is OPEN or self is OPEN:
            return self if other is OPEN else other
        return Protection(*(b if _outlasts(b, a) else a for a, b in zip(self, other, strict=True)))

    def earliest(self, other: "Protection") -> "Protection":
        return Protection(*(b if _outlasts(a, b) else a for a, b in zip(self, other, strict=True)))

    def beyond(self, other: "Protection") -> "Protection":
        """Return the parts that outlast `other`: what a change from this to `other` would lose."""
        return Protection(
            *(a if _outlasts(a, b) else None for a, b in zip(self, other, strict=True))
        )


OPEN = Protection()


class Unit(NamedTuple):
    """All that protection depends on in one record. `waits` says that it has `WAITING_CODE`."""

    parent: int | None
    own: Protection = OPEN
    waits: bool = False


# A record that is deleted, or still being imported. Nobody can say that it hides nothing.
ABSENT = Unit(None, OPEN, waits=True)

# Returns None for a number that no record has. What links to such a number is a root.
UnitLookup = Callable[[int], Unit | None]


class Protections:
    """The protection of each record in one state of the tree. Answers are cached.

    A record that waits for its parent (`WAITING_CODE`) is hidden without end. That ends unasked
    when the parent arrives, so `definite` leaves it out, and gives only what can be relied on.
    """

    def __init__(self, units: UnitLookup, *, definite: bool = False) -> None:
        self.unit, self._definite = units, definite
        self._known: dict[int, Protection] = {}

    def of(self, number: int | None) -> Protection:
        """Return the protection of this record. None, the parent of a root, has no protection."""
        if number is None:
            return OPEN
        line, above = [], OPEN
        for each in self.line(number):
            if each in self._known:
                above = self._known[each]
                break
            line.append(each)
        else:
            # In a cycle, each member stands below all the others.
            if (top := self.unit(line[-1])) and top.parent in line:
                for each in line[line.index(top.parent) :]:
                    above = above.latest(self._own(each))
        for each in reversed(line):
            above = self._known[each] = self._own(each).latest(above)
        return above

    def of_unit(self, unit: Unit) -> Protection:
        """Return the protection of a record that is not in the tree, if it stood there."""
        own = unit.own.latest(waiting(None)) if unit.waits and not self._definite else unit.own
        return own.latest(self.of(unit.parent))

    def line(self, number: int) -> Iterator[int]:
        return ancestry(number, self.unit)

    def forget(self, number: int) -> None:
        """Drop one answer, after that unit has changed and before any below it was asked for."""
        self._known.pop(number, None)

    def _own(self, number: int) -> Protection:
        unit = self.unit(number)
        if unit is None:
            return OPEN
        return unit.own.latest(waiting(number)) if unit.waits and not self._definite else unit.own


def ancestry(number: int, units: UnitLookup) -> Iterator[int]:
    """Yield the record's number and then its ancestors', each once. The last may be missing."""
    seen: set[int] = set()
    at: int | None = number
    while at is not None and at not in seen:
        yield at
        seen.add(at)
        unit = units(at)
        at = unit.parent if unit else None


def is_present(unit: Unit | None) -> bool:
    """Whether a lookup's answer is a record that stands in the tree."""
    return unit is not None and unit is not ABSENT


def waiting(number: int | None) -> Protection:
    """Return the protection that a unit gives while it waits for its parent, or is absent."""
    return Protection(Restriction(NO_END, number))


def is_waiting_code(code: str) -> bool:
    return term_key(code) == WAITING_CODE


def is_embargo_code(code: str) -> bool:
    """Whether this 909 $f is a hiding that a release may lift."""
    return facts.is_hiding(code) and not (is_waiting_code(code) or is_status_code(code))


@cached
def unit_of(description: Description) -> Unit:
    """Return a record's parent and the protection that its own 355 and `hide_this` give it."""
    parent, codes = facts.parent_number(description), hiding_marks(description)
    if not codes and "355" not in description.by_tag:
        return Unit(parent)
    hides, number, own = any(map(is_embargo_code, codes)), description.number, OPEN
    for embargo in facts.embargoes(description):
        part = Restriction(embargo.ends or NO_END, number, embargo.kind, embargo.end_text)
        if embargo.covers == "document":
            own = own.latest(Protection(None, part if is_closing(embargo.kind) else None, part))
        elif hides:  # 355 5_ alone hides nothing
            own = own.latest(Protection(part))
    if hides and own.hiding is None:
        own = own._replace(hiding=Restriction(NO_END, number))
    if any(map(is_status_code, codes)):
        own = own._replace(draft=Restriction(NO_END, number))
    return Unit(parent, own, any(map(is_waiting_code, codes)))


def is_closing(kind: str) -> bool:
    return term_key(kind) == term_key(CLOSING_KIND)


def _outlasts(one: Restriction | None, other: Restriction | None) -> bool:
    return one is not None and (other is None or one.until > other.until)
