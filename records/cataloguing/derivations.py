"""Which mirrors were derived under another definition or other code, and deriving them again.

Each mirror's `inputs()` are stored in a `Derivation` row. Where only the definition of some tags
differs, only the records that have those tags are looked at.
"""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from records.cataloguing.locking import locked
from records.cataloguing.mirrors import CODE, MIRRORS, Mirror
from records.cataloguing.verifying import SummaryMirror, read_descriptions
from records.format.description import Description
from records.models import Derivation


class OutdatedMirror(NamedTuple):
    """A mirror, with the keys of those of its inputs that differ from the stored ones."""

    mirror: Mirror
    changed: frozenset[str]

    def concerns(self, description: Description) -> bool:
        if CODE in self.changed:
            return True
        # An 880 follows the definition of the field that its $6 names.
        tags = [*description.by_tag, *(field.get("6")[:3] for field in description.all("880"))]
        return any(f"{description.edition} {tag}" in self.changed for tag in tags)


def outdated() -> list[OutdatedMirror]:
    """Return the mirrors that need an upgrade. One that was never derived needs it too."""
    stored = dict(Derivation.objects.values_list("mirror", "inputs"))
    found = []
    for mirror in (SummaryMirror(), *MIRRORS):
        then, now = stored.get(mirror.key, {}), mirror.inputs()
        if then != now:
            keys = then.keys() | now.keys()
            changed = frozenset(key for key in keys if then.get(key) != now.get(key))
            found.append(OutdatedMirror(mirror, changed))
    return found


def mark_begun(mirrors: Sequence[OutdatedMirror]) -> None:
    """Note the changed inputs as unknown, so that no release takes half-done work for its own."""
    for mirror, changed in mirrors:
        _store(mirror, mirror.inputs() | dict.fromkeys(changed, "unknown"))


def derive_again(mirrors: Sequence[OutdatedMirror], numbers: Collection[int]) -> list[int]:
    """Upgrade these records' rows in one transaction. Return those that cannot be read."""
    with locked():
        descriptions, unreadable = read_descriptions(numbers)
        for each in mirrors:
            if concerned := list(filter(each.concerns, descriptions)):
                each.mirror.upgrade(concerned)
    return unreadable


def mark_done(mirrors: Sequence[OutdatedMirror]) -> None:
    with locked():
        for mirror, _changed in mirrors:
            _store(mirror, mirror.inputs())


def _store(mirror: Mirror, inputs: dict[str, str]) -> None:
    Derivation.objects.update_or_create(mirror=mirror.key, defaults={"inputs": inputs})
