"""Importing a finding aid or list again: recognises stored units, and reports what is in doubt."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import count, groupby

from records.access import Viewer
from records.cataloguing.importing.earlier_units import EarlierUnits, StoredUnit
from records.cataloguing.importing.former_notes import comparable
from records.cataloguing.importing.gone_units import GoneUnits
from records.cataloguing.importing.matching import NEW, SAME, Doubt, Matching, match_units
from records.cataloguing.importing.origins import name_in
from records.cataloguing.importing.report import HELD_BACK, IN_DOUBT, ImportReport, Question
from records.cataloguing.importing.shelfmarks_in_use import shelfmarks_in_use
from records.cataloguing.importing.sources import IncomingRecord
from records.cataloguing.importing.unit_facts import UnitFacts, source_of, tree_units, unit_facts
from records.files.reading import Problem
from records.files.units import digest
from records.format import facts
from records.format.description import format_number, parse_number
from records.format.findings import Finding
from records.format.wording import Message, gettext_noop

# In place of a question's key: the answer to all that have none of their own.
ALL = "all"

_SAME_SOURCE = gettext_noop(
    "This was taken for a new version of the finding aid or list that began with “%(name)s”."
)
_IN_DOUBT = gettext_noop(
    "“%(name)s” may be record %(number)s (“%(stored)s”), or a new unit. It is left out until you "
    "say which: --answer %(key)s=%(number)s or --answer %(key)s=new."
)
_HELD_BACK = gettext_noop("“%(name)s” is left out, because a unit above it is in doubt.")


class Reimport:
    """Matches incoming units with stored ones, and gives each match the stored unit's `origin`.

    The resolver then refuses or replaces it, like any record that is in the catalogue already.
    `answers` settle doubts: by a question's key or `ALL`, a system number, `NEW` or `SAME`.
    """

    def __init__(
        self,
        viewer: Viewer,
        report: ImportReport,
        gone: GoneUnits,
        answers: Mapping[str, str],
        replace: bool,
    ) -> None:
        self._viewer, self._report, self._gone = viewer, report, gone
        self._answers, self._replace = answers, replace
        self._earlier = EarlierUnits(viewer, "")
        self._source = ""
        self._correcting: set[str] = set()  # the files that are exported sheets
        self.added: set[str] = set()  # the origins of the new units of sources that were known

    def recognised(
        self, records: Iterable[IncomingRecord], archive: str
    ) -> Iterator[IncomingRecord]:
        """Yield the records, but not those in doubt. `archive` is the import's option."""
        self._earlier = EarlierUnits(self._viewer, archive)
        for (_, source), group in groupby(records, self._group):
            if not source:
                yield from group
                continue
            whole = list(group)
            listed = [each for each in whole if source_of(each.origin)]
            held_back = self._recognise(listed, source) if listed else set()
            yield from (each for each in whole if id(each) not in held_back)

    def _group(self, incoming: IncomingRecord) -> tuple[str, str]:
        """Return file and source. An exported row, which has no source, joins its neighbours."""
        if incoming.change:
            self._correcting.add(incoming.file)
        else:
            self._source = source_of(incoming.origin)
        return incoming.file, self._source

    def _recognise(self, records: Sequence[IncomingRecord], source: str) -> set[int]:
        """Give one source's records their origins. Return the `id` of each that is left out."""
        file, suffix = records[0].file, "".join(records[0].origin.partition("@")[1:])
        by_name = {_name(each): each for each in reversed(records)}
        units = {name: _facts(by_name[name]) for name in dict.fromkeys(map(_name, records))}
        source, stored = self._stored(records, list(units.values()), source, suffix)
        own = {name: each for name, each in stored.items() if each.is_own}
        matching = self._matching(list(units.values()), own)
        for doubt in matching.doubts:
            self._ask(doubt, by_name[doubt.name], units[doubt.name], own)
        in_doubt = {doubt.name for doubt in matching.doubts if not doubt.answer}
        for name in (name for name in units if name in matching.held_back and name not in in_doubt):
            message = Message(_HELD_BACK, {"name": units[name].caption})
            self._report.refusal(by_name[name].remark(Finding(HELD_BACK, "error", message)))
        # New rows in an exported sheet are no list of their own, from which others could be gone.
        gone = set() if file in self._correcting else set(matching.gone)
        self._gone.note(file, map(own.__getitem__, gone), (own[n] for n in own.keys() - gone))
        origins = _origins(units.values(), matching.pairs, stored, source, suffix)
        new = units.keys() - matching.pairs.keys() - matching.held_back
        new -= {name for name in new if (old := stored.get(_bare(origins[name]))) and old.is_live}
        self.added.update(origins[name] for name in new if own)
        self._check_shelfmarks(units, {name: by_name[name] for name in new}, matching, own)
        held_back = {id(each) for each in records if _name(each) in matching.held_back}
        for each in records:
            each.identity = each.identity and each.identity._replace(origin=origins[_name(each)])
        return held_back

    def _stored(
        self, records: Sequence[IncomingRecord], units: list[UnitFacts], source: str, suffix: str
    ) -> tuple[str, dict[str, StoredUnit]]:
        """Return the name of the stored source that the units belong to, and what it has."""
        file, stored = records[0].file, self._earlier.of_source(source, suffix)
        if file in self._correcting or any(each.is_live for each in stored.values()):
            return source, stored
        marks = (facts.active_shelfmark(each.description) for each in records)
        archive = next((each.archive for each in marks if each and each.archive), "")
        likeliest = self._earlier.of_likeliest_source(units, archive, suffix)
        first = next((each for each in likeliest.values() if each.is_own), None)
        if first is None:
            return source, stored
        message = Message(_SAME_SOURCE, {"name": first.unit.caption})
        self._report.problem(file, Problem("", message, lost=False))
        return source_of(first.origin), likeliest

    def _matching(self, units: list[UnitFacts], own: Mapping[str, StoredUnit]) -> Matching:
        if not own:
            return Matching({}, [], set(), [])
        names = {each.number: name for name, each in own.items()}
        by_name = {unit.name: unit for unit in units}

        def answer(unit: UnitFacts) -> str:
            key = _question_key(by_name[unit.name])
            given = self._answers.get(key) or self._answers.get(ALL, "")
            return given if given in (NEW, SAME) else names.get(parse_number(given) or 0, "")

        return match_units(*comparable(units, [each.unit for each in own.values()]), answer)

    def _ask(
        self, doubt: Doubt, incoming: IncomingRecord, unit: UnitFacts, own: Mapping[str, StoredUnit]
    ) -> None:
        numbers = {name: format_number(own[name].number) for name in doubt.candidates}
        candidates = [(number, own[name].unit) for name, number in numbers.items()]
        key, answer = _question_key(unit), numbers.get(doubt.answer, doubt.answer)
        self._report.questions.append(
            Question(key, incoming.file, incoming.position, unit, candidates, answer)
        )
        if not answer:
            number, stored = candidates[0]
            values = {"name": unit.caption, "number": number, "stored": stored.caption, "key": key}
            finding = Finding(IN_DOUBT, "error", Message(_IN_DOUBT, values))
            self._report.refusal(incoming.remark(finding))

    def _check_shelfmarks(
        self,
        units: Mapping[str, UnitFacts],
        new: Mapping[str, IncomingRecord],
        matching: Matching,
        own: Mapping[str, StoredUnit],
    ) -> None:
        marked = [
            (new[unit.facts.name], unit.facts.caption)
            for unit in (tree_units(units.values()) if new else ())
            if unit.distinct_mark and unit.facts.name in new
        ]
        leaving = {own[name].number for name in matching.gone if self._gone.action == "delete"}
        for name, old in matching.pairs.items() if self._replace else ():
            if units[name].shelfmark != own[old].unit.shelfmark:
                leaving.add(own[old].number)
        parent = next((u.parent for u in units.values() if isinstance(u.parent, int)), None)
        for incoming, finding in shelfmarks_in_use(self._viewer, marked, parent, leaving):
            self._report.on_problem(incoming.remark(finding))


def _origins(
    units: Iterable[UnitFacts],
    pairs: Mapping[str, str],
    stored: Mapping[str, StoredUnit],
    source: str,
    suffix: str,
) -> dict[str, str]:
    """Return each unit's origin by its name: a stored unit's, or else one that none has."""
    origins = {name: stored[old].origin for name, old in pairs.items()}
    counts: dict[str, Iterator[int]] = {}
    for unit in units:
        while unit.name not in origins:
            key = unit.key
            name = f"{source}{key}-{next(counts.setdefault(key, count(1)))}"
            if name not in stored:
                origins[unit.name] = name + suffix
            elif _is_known_by_name(unit, stored[name]):
                origins[unit.name] = stored[name].origin
    return origins


def _is_known_by_name(unit: UnitFacts, stored: StoredUnit) -> bool:
    """Return whether the unit is one that is another's, deleted, or of an unfinished import.

    The number of a deleted unit comes back only for that same unit.
    """
    if stored.is_live:
        return not stored.is_own
    return (unit.title, unit.date) == (stored.unit.title, stored.unit.date)


def _question_key(unit: UnitFacts) -> str:
    """Return a short name for a doubt. An answer does not hold once the unit has changed again."""
    return digest(unit.name, unit.shelfmark, unit.title, unit.date, unit.details)[:8]


def _bare(origin: str) -> str:
    return origin.partition("@")[0]


def _name(incoming: IncomingRecord) -> str:
    return _bare(incoming.origin)


def _facts(incoming: IncomingRecord) -> UnitFacts:
    link = facts.parent_link(incoming.description)
    parent = (link.target or name_in(link.field.get("w"))) if link else None
    return unit_facts(_name(incoming), parent, incoming.description)._replace(id=incoming.unit_id)
