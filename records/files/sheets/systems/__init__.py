"""The sheets that other archival systems write and read, each translated into our columns."""

from collections.abc import Sequence

from records.files.sheets.systems.archivesspace import ARCHIVESSPACE
from records.files.sheets.systems.atom import ATOM
from records.files.sheets.systems.base import System, SystemRow

__all__ = ["System", "SystemRow", "system_of"]


def system_of(headings: Sequence[str]) -> System | None:
    """Return the system whose own headings these are, if any."""
    for system in ATOM, ARCHIVESSPACE:
        keys = {system.key(heading) for heading in headings if len(heading) < 80}
        if all(not keys.isdisjoint(some) for some in system.signs):
            return system
    return None
