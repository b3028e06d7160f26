"""Runs an import: many short transactions of whole records, and a last one that links them."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from itertools import count

from django.db.models import Max
from msgspec.structs import replace as changed

from records.access import Viewer
from records.cataloguing import guard
from records.cataloguing.importing.gone_units import GoneAction, GoneUnits
from records.cataloguing.importing.reimport import Reimport
from records.cataloguing.importing.report import ImportedRecord, ImportFinding, ImportReport
from records.cataloguing.importing.resolver import ImportResolver
from records.cataloguing.importing.sources import IncomingRecord, Sources, incoming_records
from records.cataloguing.progress import ProgressListener
from records.cataloguing.protection_events import EventKind, ProtectionEvent
from records.cataloguing.protection_notices import protection_findings
from records.cataloguing.refusals import Conflict, Forbidden, Invalid
from records.cataloguing.relatives import Relatives
from records.cataloguing.review import added_errors, errors
from records.cataloguing.vocabularies import load_vocabularies
from records.cataloguing.writing import Edit, WriteMode, Writing, begin_change_set, writing
from records.files.reading import Problem
from records.format.conventions import conventions
from records.format.description import FIRST_OWN_NUMBER
from records.format.findings import Finding
from records.format.protection import (
    ABSENT,
    OPEN,
    Protection,
    Restriction,
    Unit,
    is_waiting_code,
    unit_of,
)
from records.format.protection_fields import without_subfields
from records.format.relations import Relative, relative_of
from records.format.sort_dates import followed
from records.format.sorting import without_marks
from records.format.validation import validate
from records.format.wording import Message
from records.models import ChangeSet, Institution, Record
from records.models.bulk import chunks, refresh_statistics
from records.protection import StoredRow, StoredUnits

BATCH = 2000


class Import:
    """One import of files into the catalogue, on behalf of a viewer.

    New records are stored as pending, where nobody sees them. The last transaction publishes them,
    so that none is public before its hidden parent has arrived. With `dry_run` nothing is stored,
    and the report says what would happen.

    Units at the top that name no archive get the name of the `holder`. An import that was cut short
    goes on in the change set that its report has.

    `gone` says what becomes of the stored units that a revised finding aid or list no longer has,
    and `answers` settle the doubts about its units; see `Reimport`.
    """

    def __init__(
        self,
        viewer: Viewer,
        report: ImportReport | None = None,
        *,
        replace: bool = False,
        dry_run: bool = False,
        holder: Institution | None = None,
        listener: ProgressListener | None = None,
        gone: GoneAction = "keep",
        answers: Mapping[str, str] | None = None,
    ) -> None:
        self.viewer = viewer
        self.report = report or ImportReport()
        self.dry_run = dry_run
        self._gone = GoneUnits(self.report, gone)
        self._gone_edits: list[Edit] = []
        self._reimport = Reimport(viewer, self.report, self._gone, answers or {}, replace)
        self._listener = listener or ProgressListener()
        self._relatives = Relatives(viewer)
        self._resolver = ImportResolver(
            viewer, self.report, self._relatives.pending, replace, holder
        )
        self._vocabularies = load_vocabularies()
        self._note = ""
        self._write: Writing | None = None
        # The records with links, to be checked at the end: file, position if needed, and number.
        self._linking: list[tuple[str, str, int]] = []
        self._pending: list[int] = []
        self._late: set[int] = set()  # the stored records that are replaced after all else
        self._floors: dict[int, Protection] = {}
        self._from_above: dict[int, Protection] = {}  # as the files mark it
        highest = Record.objects.aggregate(highest=Max("number"))["highest"] or 0
        self._likely_numbers = count(max(highest + 1, FIRST_OWN_NUMBER))
        self._own_numbers: set[int] = set()

    def run(self, sources: Sources) -> ImportReport:
        self._note = ", ".join(path.name for path in sources.paths)
        records = incoming_records(sources, self.report)
        batches = chunks(
            self._reimport.recognised(records, sources.options.get("archive", "")), BATCH
        )
        for done, batch in enumerate(batches):
            if done.bit_count() == 1 and not self.dry_run:  # whenever the import has doubled
                refresh_statistics()
            for incoming in batch:
                if incoming.identity is None:  # checked here, while others can write
                    incoming.findings = validate(incoming.description, self._vocabularies)
                number = incoming.description.number
                if number is not None and number >= FIRST_OWN_NUMBER:
                    self._own_numbers.add(number)
            with self._transaction():
                self._take(self._resolver.admit(batch, self._next_number))
        self._finish()
        if len(self._pending) > BATCH and not self.dry_run:
            refresh_statistics()
        self._gone.report()
        self._report_protection()
        self._check_links()
        return self.report

    def units(self) -> list[Relative]:
        """Return the records that came in, with their links as they are in the end."""
        return [relative for relative in self._relatives.pending.values() if relative]

    @contextmanager
    def _transaction(self) -> Iterator[None]:
        if self.dry_run:
            yield
            return
        with writing(self.viewer, self.report.change_set or ChangeSet.Kind.IMPORT) as self._write:
            yield
        self.report.events += self._write.events

    def _next_number(self) -> int:
        """Return a free number that the files do not bring, as this catalogue's export would."""
        while True:
            number = self._write.next_number() if self._write else next(self._likely_numbers)
            if number not in self._own_numbers:
                return number

    def _finish(self) -> None:
        with self._transaction():
            late = self._resolver.admit_waiting(self._next_number)
            self._take([incoming for incoming in late if incoming.before is None])
            relinked = self._link_late()
            replacing = {each.description.assigned_number: each for each in late if each.before}
            self._late = set(replacing)
            self._floors = self._floors_for(replacing)
            self._apply(relinked, WriteMode.IMPORT, publishes=True)
            self._catch_up(replacing)
            refused = self.report.refused
            self._take([incoming for incoming in late if incoming.before and not incoming.change])
            self._catch_up({n: each for n, each in replacing.items() if each.change})
            self._take([incoming for incoming in late if incoming.change], WriteMode.CATALOGUE)
            if self.report.refused > refused:  # these, too, would have protected others
                taken = {n: e for n, e in replacing.items() if n in self._relatives.pending}
                self._floors = self._floors_for(taken)
                if self._write and self.report.change_set:
                    self._write.apply([], WriteMode.IMPORT, at_least=self._floors)
            self._gone_edits = self._gone.edits(self._relatives.pending)
            self._apply(self._gone_edits, WriteMode.IMPORT)
            if change_set := self.report.change_set:
                change_set.finished = True
                change_set.save(update_fields=["finished"])
                self._listener.checkpoint(change_set, finished=True, **self.report.counts())

    def _catch_up(self, replacing: Mapping[int, IncomingRecord]) -> None:
        """Follow the records whose wait the guard has ended, since they were matched."""
        waited = (n for n, each in replacing.items() if each.before and unit_of(each.before).waits)
        for chunk in chunks(waited):
            for row in Record.objects.with_data().filter(number__in=chunk):
                each = replacing[row.number]
                each.version, each.before = row.version, row.description
                if not unit_of(row.description).waits:
                    each.findings = None
                    each.description = without_subfields(
                        each.description, "909", "f", is_waiting_code
                    )

    def _floors_for(self, replacing: Mapping[int, IncomingRecord]) -> dict[int, Protection]:
        """Return the protection that records must have: as marked, or as others were left out."""
        accepted = self._relatives.pending
        coming = {number: relative_of(each.description) for number, each in replacing.items()}
        moving = (
            n
            for n, each in replacing.items()
            if each.before and unit_of(each.before).parent != coming[n].parent
        )
        any_lost = any(
            number not in accepted and number not in coming for number in self.report.lost_numbers
        )
        placed = {*self._pending, *moving}
        floors = self._resolver.refused.floors(accepted | coming, placed, any_lost)
        for incoming in replacing.values():
            self._note_mark(incoming)
        for number, mark in self._from_above.items():
            if floors.get(number) is not guard.UNTIL_PARENT_ARRIVES:
                floors[number] = floors.get(number, OPEN).latest(mark)
        return floors

    def _note_mark(self, incoming: IncomingRecord) -> None:
        """Note what a record had from above. One that is corrected has it from the catalogue."""
        if incoming.from_above != OPEN and not incoming.change:
            self._from_above[incoming.description.assigned_number] = incoming.from_above

    def _take(self, batch: list[IncomingRecord], mode: WriteMode = WriteMode.IMPORT) -> None:
        """Validate the batch, store what is new or changed, and report each record."""
        new = []
        for incoming in batch:
            if incoming.findings is None or self._resolver.may_add_holder:
                incoming.findings = validate(incoming.description, self._vocabularies)
            if incoming.before and incoming.before == incoming.description:
                self._accept(incoming)
            elif not (incoming.change and self._adds_errors(incoming)):
                new.append(incoming)
        for incoming in self._stored(new, mode) if new and self._write else new:
            self._accept(incoming)

    def _adds_errors(self, incoming: IncomingRecord) -> bool:
        """Refuse a correction that adds an error, as the editor does, and return whether it did."""
        before = incoming.before or incoming.description
        known = validate(before, self._vocabularies)
        added = added_errors(incoming.description, errors(incoming.findings or ()), before, known)
        if added:
            self._resolver.refuse_for(incoming, added[0])
        return bool(added)

    def _stored(self, batch: list[IncomingRecord], mode: WriteMode) -> list[IncomingRecord]:
        """Store the batch, and return it without the records that the write path refused."""
        edits = [
            Edit(each.description, each.version, False, each.origin, each.findings)
            for each in batch
        ]
        try:
            self._apply(edits, mode)
        except Invalid as refusal:
            for at, findings in refusal.errors.items():
                self._resolver.refuse_for(batch[at], findings[0])
            return self._stored(
                [each for at, each in enumerate(batch) if at not in refusal.errors], mode
            )
        except (Forbidden, Conflict) as refusal:
            if len(batch) > 1:
                half = len(batch) // 2
                return self._stored(batch[:half], mode) + self._stored(batch[half:], mode)
            message = Message("%(reason)s", {"reason": str(refusal)})  # translated already
            self._resolver.refuse_for(batch[0], Finding("not-allowed", "error", message))
            return []
        return batch

    def _apply(self, edits: list[Edit], mode: WriteMode, *, publishes: bool = False) -> None:
        """Write the edits. With `publishes`, the new records take their places in the same step."""
        written = {edit.description.assigned_number for edit in edits}
        # A record that is yet to be replaced gets its floor then, and not in its stored version.
        due = self._floors.keys() - self._late if publishes else self._floors.keys() & written
        write, publish = self._write, self._pending if publishes else ()
        if write is None or not (edits or publish or due):
            return
        if self.report.change_set is None:
            self.report.change_set = write.change_set = begin_change_set(
                self.viewer, ChangeSet.Kind.IMPORT, self._note, finished=False
            )
            self._listener.checkpoint(self.report.change_set)
        write.apply(edits, mode, at_least={n: self._floors[n] for n in due}, publish=publish)

    def _accept(self, incoming: IncomingRecord) -> None:
        report, description, before = self.report, incoming.description, incoming.before
        if before is None:
            report.created += 1
            self._pending.append(description.assigned_number)
        elif before == description:
            report.unchanged += 1
        else:
            report.replacement(before, description)
            if incoming.change and (note := followed(before, description)):
                remark = Problem(incoming.position, note, description.number, lost=False)
                report.problem(incoming.file, remark)
        for finding in incoming.findings or ():
            report.finding(incoming.remark(finding, not self.dry_run))
        self._note_mark(incoming)
        number = description.assigned_number
        relative = self._relatives.pending[number] = relative_of(description)
        if relative.links:
            by_position = incoming.has_new_number
            self._linking.append((incoming.file, incoming.position if by_position else "", number))
        if incoming.identity and not conventions(description.edition).is_han:
            self._resolver.link_index.await_targets(description, incoming.identity.file)
        if report.on_record:
            is_addition = incoming.origin in self._reimport.added
            place = incoming.file, incoming.position
            report.on_record(
                ImportedRecord(*place, description, before, incoming.has_new_number, is_addition)
            )

    def _link_late(self) -> list[Edit]:
        """Give their targets' numbers to the records that were stored before those came.

        Returns the edits for those of earlier imports, which must go in with their new parents.
        """
        earlier: list[Edit] = []
        link_index, pending = self._resolver.link_index, self._relatives.pending
        for chunk in chunks(link_index.late_links()):
            for number, _, targets in chunk:
                if relative := pending.get(number):
                    pending[number] = _with_targets(relative, targets.get)
            files = {number: file for number, file, _ in chunk}
            rows = Record.objects.with_data().filter(number__in=files)
            edits: list[Edit] = []
            for row in rows:
                linked = link_index.resolved(row.description, files[row.number])
                if unit_of(linked).parent != unit_of(row.description).parent:
                    linked = without_subfields(linked, "909", "f", is_waiting_code)
                if linked != row.description:
                    is_live = row.state == Record.State.LIVE
                    (earlier if is_live else edits).append(Edit(linked, row.version))
            self._apply(edits, WriteMode.IMPORT)
        return earlier

    def _report_protection(self) -> None:
        """Report what the guard has done, or in a dry run what it would do."""
        pending, events = self._relatives.pending, self.report.events
        if self.dry_run:
            events += self._foreseen_events()
        numbers = {event.number for event in events}
        places = {n: (file, position) for file, position, n in self._linking if n in numbers}
        for event in events:
            file, position = places.get(event.number, (self._note, ""))
            shown = None if position and self.dry_run else event.number
            for finding in protection_findings(event):
                self.report.finding(ImportFinding(file, position, shown, finding))
            if relative := pending.get(event.number):
                pending[event.number] = _after_event(relative, event)

    def _foreseen_events(self) -> list[ProtectionEvent]:
        stored = StoredUnits()
        units: dict[int, Unit | None] = {}
        new = set(self._pending)
        for number, relative in self._relatives.pending.items():
            if relative and number in new:
                stored.rows[number] = StoredRow(relative.unit, Record.State.PENDING)
            elif relative:
                units[number] = relative.unit
        for edit in self._gone_edits:
            number = edit.description.assigned_number
            units[number] = ABSENT if edit.delete else unit_of(edit.description)
        proposal = guard.Proposal(units, new, worded=units, at_least=self._floors)
        return [
            changed(event, new_title=without_marks(relative.title).replace("\0", "␀"))
            if event.number in new and (relative := self._relatives.pending[event.number])
            else event
            for event in guard.assess(self.viewer, proposal, stored=stored).events
        ]

    def _check_links(self) -> None:
        relatives = self._relatives
        for chunk in chunks(self._linking):
            relatives.load_above([relatives.pending[number] for _, _, number in chunk])
            for file, position, number in chunk:
                relative = relatives.pending[number]
                shown = None if position and self.dry_run else number
                for finding in relatives.findings_after_write(relative) if relative else ():
                    self.report.finding(ImportFinding(file, position, shown, finding))


def _after_event(relative: Relative, event: ProtectionEvent) -> Relative:
    if event.kind == EventKind.WAITING:
        return changed(relative, waits=True)
    if event.kind == EventKind.KEPT:
        entered = Protection(*(Restriction(end) if end else None for end in event.after))
        return changed(relative, own=relative.own.latest(entered))
    return relative


def _with_targets(relative: Relative, target_at: Callable[[int], int | None]) -> Relative:
    links = (
        changed(link, target=link.target or target_at(link.position)) for link in relative.links
    )
    return changed(relative, links=tuple(links))
