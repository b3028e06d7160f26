"""Knows a list again whose shelfmarks or dates an earlier import has stored as notes.

That happens if their columns were not known then, or if the user had sent them there.
"""

from collections.abc import Callable, Sequence

from records.cataloguing.importing.unit_facts import FINDING_AID, UnitFacts, words_of
from records.files.units import SUPPLIED


def comparable(
    units: Sequence[UnitFacts], stored: Sequence[UnitFacts]
) -> tuple[list[UnitFacts], list[UnitFacts]]:
    """Return both sides, with shelfmarks and dates among the details if they were stored so."""
    new, old = list(units), list(stored)
    if units[0].name.startswith(FINDING_AID):
        return new, old
    if _were_notes(_shelfmark, units, stored):
        new = [u._replace(shelfmark="", details=f"{_shelfmark(u)} {u.details}") for u in new]
        old = [u._replace(shelfmark="") for u in old]
    if _were_notes(lambda unit: unit.date, units, stored):
        new = [u._replace(date="", details=f"{u.details} {u.date}") for u in new]
        old = [u._replace(date="") for u in old]
    return new, old


def _shelfmark(unit: UnitFacts) -> str:
    return "" if unit.shelfmark in SUPPLIED else unit.shelfmark


def _were_notes(
    fact: Callable[[UnitFacts], str], units: Sequence[UnitFacts], stored: Sequence[UnitFacts]
) -> bool:
    """Return whether hardly a stored unit has this fact, but most have it among their details."""
    if 4 * sum(bool(fact(old)) for old in stored) > len(stored):  # a cataloguer may have added some
        return False
    noted: dict[str, set[str]] = {}
    for old in stored:
        noted.setdefault(old.title, set()).update(words_of(old.details))
    # The reader adds words such as `Schachtel` and `bis`, so only the last one counts.
    found = [
        words[-1] in noted[unit.title]
        for unit in units
        if unit.title in noted and (words := words_of(fact(unit)))
    ]
    return 2 * sum(found) > len(found)
