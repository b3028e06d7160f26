"""Importing a finding aid or list again: recognises stored units, and reports missing ones."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from records.access import Viewer
from records.cataloguing.importing.earlier_units import (
    EarlierUnits,
    StoredUnit,
    UnitFacts,
    source_of,
)
from records.cataloguing.importing.matching import free_name, match_units
from records.cataloguing.importing.origins import name_in
from records.cataloguing.importing.report import GONE, ImportFinding, ImportReport
from records.cataloguing.importing.sources import IncomingRecord
from records.files.reading import Problem
from records.format import facts
from records.format.excerpts import excerpt
from records.format.findings import Finding
from records.format.sorting import without_marks
from records.format.wording import Message, gettext_noop

_GONE = gettext_noop(
    "The file no longer has “%(name)s”. The record stays in the catalogue as it is."
)
_SAME_SOURCE = gettext_noop(
    "By its shelfmarks, this was taken for a new version of the finding aid or list that began "
    "with “%(name)s”."
)


class Reimport:
    """Matches incoming units with stored ones, and gives each match the stored unit's `origin`.

    The resolver then refuses or replaces it, like any record that is in the catalogue already.
    """

    def __init__(self, viewer: Viewer, report: ImportReport, archive: str) -> None:
        self._report = report
        self._earlier = EarlierUnits(viewer, archive)
        self._source = ""
        self._correcting: set[str] = set()  # the files that are exported sheets
        self._met: set[int] = set()
        self._missed: dict[int, tuple[str, UnitFacts]] = {}

    def recognised(self, records: Iterable[IncomingRecord]) -> Iterator[IncomingRecord]:
        """Yield the records. Those of one source are held back until all of them are read."""
        for (_, source), group in groupby(records, self._group):
            if source:
                whole = list(group)
                self._recognise([each for each in whole if source_of(each.origin)], source)
                yield from whole
            else:
                yield from group

    def report_gone(self) -> None:
        """Report the stored units of the imported sources that none of the files has."""
        for number, (file, unit) in sorted(self._missed.items()):
            if number not in self._met:
                finding = Finding(GONE, "warning", Message(_GONE, {"name": _named(unit)}))
                self._report.absence(ImportFinding(file, "", number, finding))

    def _group(self, incoming: IncomingRecord) -> tuple[str, str]:
        """Return file and source. An exported row, which has no source, joins its neighbours."""
        if incoming.change:
            self._correcting.add(incoming.file)
        else:
            self._source = source_of(incoming.origin)
        return incoming.file, self._source

    def _recognise(self, records: Sequence[IncomingRecord], source: str) -> None:
        if not records:
            return
        file, suffix = records[0].file, "".join(records[0].origin.partition("@")[1:])
        units = list({unit.name: unit for unit in map(_listed, records)}.values())
        # New rows in an exported sheet are no list of their own, from which others could be gone.
        is_whole = file not in self._correcting
        stored = self._earlier.of_source(source, suffix)
        if is_whole and not stored:
            stored = self._earlier.of_likeliest_source(units, _archive(records), suffix)
            if first := next((each for each in stored.values() if each.is_own), None):
                source = source_of(first.origin)
                message = Message(_SAME_SOURCE, {"name": _named(first.unit)})
                self._report.problem(file, Problem("", message, lost=False))
        if not stored:
            return
        own = [each for each in stored.values() if each.is_own]
        origins = _origins(units, stored, source, suffix)
        for incoming in records:
            origin = origins[incoming.origin.partition("@")[0]]
            incoming.identity = incoming.identity and incoming.identity._replace(origin=origin)
        met = set(origins.values())
        self._met.update(each.number for each in own if each.origin in met)
        self._missed.update((each.number, (file, each.unit)) for each in own if is_whole)


def _origins(
    units: Sequence[UnitFacts], stored: dict[str, StoredUnit], source: str, suffix: str
) -> dict[str, str]:
    """Return each unit's origin by its name: a stored unit's, or else one that none has."""
    pairs = match_units(units, [each.unit for each in stored.values() if each.is_own])
    # What is deleted, unfinished or another's is known by its name alone.
    taken = {name for name, each in stored.items() if each.is_own}
    origins = {}
    for unit in units:
        name = pairs.get(unit.name) or free_name(unit.name, source, taken)
        taken.add(name)
        origins[unit.name] = stored[name].origin if name in stored else name + suffix
    return origins


def _listed(incoming: IncomingRecord) -> UnitFacts:
    description = incoming.description
    link, shelfmark = facts.parent_link(description), facts.active_shelfmark(description)
    return UnitFacts(
        incoming.origin.partition("@")[0],
        (link.target or name_in(link.field.get("w"))) if link else None,
        shelfmark.text if shelfmark else "",
        facts.title(description),
        facts.date_text(description),
    )


def _archive(records: Sequence[IncomingRecord]) -> str:
    shelfmarks = (facts.active_shelfmark(each.description) for each in records)
    return next((each.archive for each in shelfmarks if each and each.archive), "")


def _named(unit: UnitFacts) -> str:
    parts = unit.shelfmark, excerpt(without_marks(unit.title)), unit.date
    return ", ".join(filter(None, parts))
