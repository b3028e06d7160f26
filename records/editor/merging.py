"""A three-way merge, field by field, of two people's changes to one record.

"Opened" is the version that both started from, "mine" is what the user typed, and "theirs" is what
somebody else has saved in the meantime.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

from records.cataloguing.linking import LINK_CODES
from records.format.description import Description, Edition, Field
from records.format.differences import aligned
from records.format.editions import definition

ConflictChoice = Literal["mine", "theirs", "both"]


@dataclass(frozen=True, eq=False)
class MergeConflict:
    """A field that the two sides changed in different ways. A side that removed it has None."""

    mine: Field | None
    theirs: Field | None

    def resolved(self, choice: ConflictChoice) -> list[Field]:
        sides = {"mine": [self.mine], "theirs": [self.theirs], "both": [self.theirs, self.mine]}
        return [field for field in sides[choice] if field]


@dataclass(frozen=True)
class MergeResult:
    """The merged fields in order, with a `MergeConflict` wherever the user has to choose."""

    parts: Sequence[Field | MergeConflict]

    @property
    def conflicts(self) -> list[MergeConflict]:
        return [part for part in self.parts if isinstance(part, MergeConflict)]

    def fields(self, choices: Iterable[ConflictChoice] = ()) -> list[Field]:
        """Return the merged fields, given one choice for each conflict."""
        chosen = dict(zip(self.conflicts, choices, strict=True))
        return [
            field
            for part in self.parts
            for field in (
                part.resolved(chosen[part]) if isinstance(part, MergeConflict) else [part]
            )
        ]


class _Side:
    """One person's fields, each traced to the field of the opened version that it came from."""

    def __init__(self, opened: Sequence[Field], fields: Iterable[Field]) -> None:
        self.fields = [field for field in fields if field.tag != "CAT"]
        self.origins = origins_in(opened, self.fields)
        self.by_origin = {origin: self.fields[at] for at, origin in self.origins.items()}
        self.added = [at for at in range(len(self.fields)) if at not in self.origins]
        order = [self.origins[at] for at in sorted(self.origins)]
        self.reordered = order != sorted(order)


# What became of a field of the opened version, or one that a side added at some place.
_Slot = tuple[Literal["opened", "mine", "theirs"], int]


def merge(opened: Description, mine: Description, theirs: Description) -> MergeResult:
    """Apply both sides' changes to `opened`. CAT is left out, because saving supplies it."""
    base = [field for field in opened if field.tag != "CAT"]
    my_side, their_side = _Side(base, mine), _Side(base, theirs)
    outcome: dict[_Slot, Field | MergeConflict | None] = {}
    for at, field in enumerate(base):
        my, their = my_side.by_origin.get(at), their_side.by_origin.get(at)
        outcome["opened", at] = (
            their if my == field else my if their in (field, my) else MergeConflict(my, their)
        )
    linked = any(base[origin].tag in LINK_CODES for origin in my_side.by_origin)
    outcome |= _additions(my_side, their_side, _only_one(opened.edition, linked))
    orders = [_slots(their_side, "theirs"), _slots(my_side, "mine")]
    if my_side.reordered:
        orders.reverse()
    return MergeResult([part for slot in _interleaved(*orders) if (part := outcome.get(slot))])


def _additions(
    mine: _Side, theirs: _Side, only_one: Callable[[Field], str]
) -> dict[_Slot, Field | MergeConflict]:
    """Merge the new fields. One that both sides added is kept once, and rivals conflict."""
    outcome: dict[_Slot, Field | MergeConflict] = {
        ("theirs", at): theirs.fields[at] for at in theirs.added
    }
    twins = Counter(theirs.fields[at] for at in theirs.added)
    rivals = {key: at for at in reversed(theirs.added) if (key := only_one(theirs.fields[at]))}
    for at in mine.added:
        field = mine.fields[at]
        if twins[field]:
            twins[field] -= 1
        elif (rival := rivals.pop(only_one(field), None)) is not None:
            outcome["theirs", rival] = MergeConflict(field, theirs.fields[rival])
        else:
            outcome["mine", at] = field
    return outcome


def _only_one(edition: Edition, linked: bool) -> Callable[[Field], str]:
    """Return a key function that gives two added fields one key if only one of them may stay.

    That holds for a field that is not repeatable, and for the first link to a parent. The key of
    any other field is empty.
    """

    def key(field: Field) -> str:
        if field.tag in LINK_CODES and not linked:
            return "parent"
        entry = definition(edition).of(field)
        return entry.key if entry and not entry.repeatable else ""

    return key


def _slots(side: _Side, name: Literal["mine", "theirs"]) -> list[_Slot]:
    return [
        ("opened", side.origins[at]) if at in side.origins else (name, at)
        for at in range(len(side.fields))
    ]


def _interleaved(leading: Sequence[_Slot], other: Sequence[_Slot]) -> list[_Slot]:
    """Return `leading`, with each slot that only `other` has after its predecessor in `other`."""
    order, known, at = list(leading), set(leading), 0
    for slot in other:
        if slot in known:
            at = order.index(slot) + 1
        else:
            order.insert(at, slot)
            at += 1
    return order


def origins_in(opened: Sequence[Field], fields: Sequence[Field]) -> dict[int, int]:
    """Map the index of each of `fields` that stems from `opened` to its index there."""
    places: dict[Field, list[int]] = {}
    for origin, field in enumerate(opened):
        places.setdefault(field, []).append(origin)
    sources = (old for old, new, _ in aligned(opened, fields) if new)
    return {at: places[old].pop(0) for at, old in enumerate(sources) if old}
