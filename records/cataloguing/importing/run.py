"""An import: many short transactions of whole records, and a last one that links them."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import count

from django.db.models import Max
from msgspec.structs import replace as changed

from records.access import Viewer
from records.cataloguing.importing.report import Remark, Report, Taken
from records.cataloguing.importing.resolver import ImportResolver
from records.cataloguing.importing.sources import IncomingRecord, Sources, arrivals
from records.cataloguing.progress import ProgressListener
from records.cataloguing.refusals import Conflict, Forbidden, Invalid
from records.cataloguing.relatives import Relatives
from records.cataloguing.review import added_errors, errors
from records.cataloguing.vocabularies import load_vocabularies
from records.cataloguing.writing import Edit, WriteMode, Writing, begin_change_set, writing
from records.format.conventions import conventions
from records.format.description import FIRST_OWN_NUMBER
from records.format.findings import Finding
from records.format.relations import Relative, relation_finding, relative_of
from records.format.validation import validate
from records.format.wording import Message
from records.models import ChangeSet, Institution, Record
from records.models.bulk import chunks, refresh_statistics

BATCH = 2000


class Import:
    """With `dry_run` nothing is stored, and the report says what would happen.

    Units at the top that name no archive get the name of the `holder`. An import that was cut
    short goes on in the change set that its report has.
    """

    def __init__(
        self,
        viewer: Viewer,
        report: Report | None = None,
        *,
        replace: bool = False,
        dry_run: bool = False,
        holder: Institution | None = None,
        watcher: ProgressListener | None = None,
    ) -> None:
        self.viewer = viewer
        self.report = report or Report()
        self.dry_run = dry_run
        self._watcher = watcher or ProgressListener()
        self._relatives = Relatives(viewer)
        self._admission = ImportResolver(
            viewer, self.report, self._relatives.pending, replace, holder
        )
        self._vocabularies = load_vocabularies()
        self._note = ""
        self._write: Writing | None = None
        self._linking: list[tuple[str, str, int]] = []
        self._pending: list[int] = []
        highest = Record.objects.aggregate(highest=Max("number"))["highest"] or 0
        self._likely_numbers = count(max(highest + 1, FIRST_OWN_NUMBER))
        self._own_numbers: set[int] = set()

    def run(self, sources: Sources) -> Report:
        self._note = ", ".join(path.name for path in sources.paths)
        for batch in chunks(arrivals(sources, self.report), BATCH):
            for arrival in batch:
                if arrival.identity is None:  # checked here, while others can write
                    arrival.findings = validate(arrival.description, self._vocabularies)
                if (arrival.description.number or 0) >= FIRST_OWN_NUMBER:
                    self._own_numbers.add(arrival.description.number or 0)
            with self._transaction():
                self._take(self._admission.admit(batch, self._next_number))
        self._finish()
        if len(self._pending) > BATCH:
            refresh_statistics()
        self._check_links()
        return self.report

    def units(self) -> list[Relative]:
        """The records that came in, with their links as they are in the end."""
        return [relative for relative in self._relatives.pending.values() if relative]

    @contextmanager
    def _transaction(self) -> Iterator[None]:
        if self.dry_run:
            yield
            return
        with writing(self.viewer, self.report.change_set or ChangeSet.Kind.IMPORT) as self._write:
            yield

    def _next_number(self) -> int:
        """One that the files do not bring themselves, as an export of this catalogue would."""
        while True:
            number = self._write.next_number() if self._write else next(self._likely_numbers)
            if number not in self._own_numbers:
                return number

    def _finish(self) -> None:
        with self._transaction():
            late = self._admission.admit_waiting(self._next_number)
            self._take([arrival for arrival in late if arrival.before is None])
            self._link_late()
            if self._write:
                self._write.publish(self._pending)
            self._take([arrival for arrival in late if arrival.before and not arrival.change])
            self._take([arrival for arrival in late if arrival.change], WriteMode.CATALOGUE)
            if change_set := self.report.change_set:
                change_set.finished = True
                change_set.save(update_fields=["finished"])
                self._watcher.checkpoint(change_set, finished=True, **self.report.counts())

    def _take(self, batch: list[IncomingRecord], manner: WriteMode = WriteMode.IMPORT) -> None:
        new = []
        for arrival in batch:
            if arrival.findings is None or self._admission.may_alter:
                arrival.findings = validate(arrival.description, self._vocabularies)
            if arrival.before and arrival.before == arrival.description:
                self._accept(arrival)
            elif not (arrival.change and self._adds_errors(arrival)):
                new.append(arrival)
        for arrival in self._stored(new, manner) if new and self._write else new:
            self._accept(arrival)

    def _adds_errors(self, arrival: IncomingRecord) -> bool:
        """A correction is held to the rules of the editor."""
        before = arrival.before or arrival.description
        known = validate(before, self._vocabularies)
        added = added_errors(arrival.description, errors(arrival.findings or ()), before, known)
        if added:
            self.report.refusal(arrival.remark(added[0]))
        return bool(added)

    def _stored(self, batch: list[IncomingRecord], manner: WriteMode) -> list[IncomingRecord]:
        edits = [Edit(a.description, a.version, False, a.origin, a.findings) for a in batch]
        try:
            kept_hidden = self._apply(edits, manner)
        except Invalid as refusal:
            for at, findings in refusal.errors.items():
                self.report.refusal(batch[at].remark(findings[0]))
            return self._stored(
                [a for at, a in enumerate(batch) if at not in refusal.errors], manner
            )
        except (Forbidden, Conflict) as refusal:
            if len(batch) > 1:
                half = len(batch) // 2
                return self._stored(batch[:half], manner) + self._stored(batch[half:], manner)
            message = Message("%(reason)s", {"reason": str(refusal)})  # translated already
            self.report.refusal(batch[0].remark(Finding("not-allowed", "error", message)))
            return []
        for arrival in batch:
            number = arrival.description.number or 0
            if arrival.before is None:
                self._pending.append(number)
            elif number in kept_hidden and arrival.findings is not None:
                arrival.findings.append(relation_finding("kept-hidden", "909", "f"))
        return batch

    def _apply(self, edits: list[Edit], manner: WriteMode) -> set[int]:
        """Returns the records that had to be kept hidden."""
        write = self._write
        if write is None or not edits:
            return set()
        if self.report.change_set is None:
            self.report.change_set = write.change_set = begin_change_set(
                self.viewer, ChangeSet.Kind.IMPORT, self._note, finished=False
            )
            self._watcher.checkpoint(self.report.change_set)
        write.apply(edits, manner)
        return set(write.kept_hidden)

    def _accept(self, arrival: IncomingRecord) -> None:
        report, description, before = self.report, arrival.description, arrival.before
        if before is None:
            report.created += 1
        elif before == description:
            report.unchanged += 1
        else:
            report.replacement(before, description)
        for finding in arrival.findings or ():
            report.finding(arrival.remark(finding, not self.dry_run))
        number = description.number or 0
        relative = self._relatives.pending[number] = relative_of(description)
        if relative.links:
            by_position = arrival.has_new_number
            self._linking.append((arrival.file, arrival.position if by_position else "", number))
        if arrival.identity and not conventions(description.edition).is_han:
            self._admission.directory.await_targets(description, arrival.identity.file)
        if report.on_record:
            report.on_record(
                Taken(arrival.file, arrival.position, description, before, arrival.has_new_number)
            )

    def _link_late(self) -> None:
        """Give their targets' numbers to the records that were stored before those came."""
        directory, coming = self._admission.directory, self._relatives.pending
        for chunk in chunks(directory.late_links()):
            for number, _, targets in chunk:
                if relative := coming.get(number):
                    coming[number] = _with_targets(relative, targets.get)
            files = {number: file for number, file, _ in chunk}
            rows = Record.objects.select_related("content").filter(number__in=files)
            edits = [
                Edit(linked, row.version)
                for row in rows
                if (linked := directory.resolved(row.description, files[row.number]))
                != row.description
            ]
            self._apply(edits, WriteMode.IMPORT)

    def _check_links(self) -> None:
        relatives = self._relatives
        for chunk in chunks(self._linking):
            relatives.load_above([relatives.pending[number] for _, _, number in chunk])
            for file, position, number in chunk:
                relative = relatives.pending[number]
                shown = None if position and self.dry_run else number
                for finding in relatives.findings_after_write(relative) if relative else ():
                    self.report.finding(Remark(file, position, shown, finding))


def _with_targets(relative: Relative, target_at: Callable[[int], int | None]) -> Relative:
    links = (
        changed(link, target=link.target or target_at(link.position)) for link in relative.links
    )
    return changed(relative, links=tuple(links))
