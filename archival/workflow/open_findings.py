"""The findings that are still open in some units, for the pages that hand them in or publish."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from records.access import Viewer
from records.cataloguing.refusals import worded
from records.cataloguing.relatives import Relatives
from records.cataloguing.vocabularies import load_vocabularies
from records.format.findings import Finding
from records.format.relations import relative_of
from records.format.validation import validate
from records.models import Record

LISTED_UNITS = 20


class FindingGroup(NamedTuple):
    """The findings of one rule in one field: the first units, each with its message."""

    finding: Finding
    message: str  # of the first
    units: list[tuple[Record, str]]
    unlisted: int

    @property
    def size(self) -> int:
        return len(self.units) + self.unlisted


def open_findings(viewer: Viewer, units: Sequence[Record]) -> list[FindingGroup]:
    """Validate the units now, and group what is found. Errors come first, then the commonest."""
    vocabularies, relatives = load_vocabularies(), Relatives(viewer)
    relatives.pending.update((unit.number, relative_of(unit.description)) for unit in units)
    relatives.load_above(relatives.pending.values())
    first: dict[tuple[str, str], list[tuple[Record, Finding]]] = {}
    counts: Counter[tuple[str, str]] = Counter()
    for unit in units:
        findings = validate(unit.description, vocabularies)
        if relative := relatives.pending[unit.number]:
            findings += relatives.findings_after_write(relative)
        for key, finding in {(each.rule, each.place): each for each in findings}.items():
            counts[key] += 1
            if counts[key] <= LISTED_UNITS:
                first.setdefault(key, []).append((unit, finding))
    groups = []
    for key, found in first.items():
        listed = [(unit, worded(finding.message)) for unit, finding in found]
        groups.append(FindingGroup(found[0][1], listed[0][1], listed, counts[key] - len(listed)))
    return sorted(groups, key=lambda group: (not group.finding.is_error, -group.size))
