"""An import: many short transactions of whole records, and a last one that links them."""

from collections.abc import Iterable

from records.access import Viewer
from records.cataloguing.importing.arrivals import Arrival, Sources, arrivals
from records.cataloguing.importing.report import Remark, Report
from records.cataloguing.refusals import Conflict, Forbidden
from records.cataloguing.relatives import Relatives
from records.cataloguing.tables import chunks
from records.cataloguing.vocabularies import load_vocabularies
from records.cataloguing.writing import Edit, Manner, Writing, begin_change_set, writing
from records.format import facts
from records.format.description import Description, format_number
from records.format.findings import Finding
from records.format.relations import Relative, relation_finding, relative_of
from records.format.wording import Message, gettext_noop
from records.models import ChangeSet, Record

BATCH = 2000

_EXISTS = gettext_noop(
    "Record %(number)s is in the catalogue already. Import with --replace to make this its next"
    " version."
)
_TWICE = gettext_noop("System number %(number)s occurs twice. Only its first record is taken.")


class Import:
    """With `dry_run` nothing is stored, and the report says what would happen."""

    def __init__(
        self,
        viewer: Viewer,
        report: Report | None = None,
        *,
        replace: bool = False,
        dry_run: bool = False,
    ) -> None:
        self.viewer = viewer
        self.report = report or Report()
        self.replace = replace
        self.dry_run = dry_run
        self._note = ""
        self._relatives = Relatives(viewer)
        self._taken: list[tuple[str, str, Relative]] = []
        self._pending: list[int] = []
        self._relinked: list[tuple[Arrival, Edit]] = []

    def run(self, sources: Sources) -> Report:
        self._note = ", ".join(path.name for path in sources.paths)
        for batch in chunks(arrivals(sources, load_vocabularies(), self.report), BATCH):
            self._take(batch)
        if self.report.change_set:
            self._finish(self.report.change_set)
        self._check_links()
        return self.report

    def _take(self, batch: list[Arrival]) -> None:
        if self.dry_run:
            self._accept(self._edits(batch))
            return
        with writing(self.viewer, self.report.change_set or ChangeSet.Kind.IMPORT, self._note) as w:
            edits = self._edits(batch)
            if (edits or self._relinked) and self.report.change_set is None:
                self.report.change_set = w.change_set = begin_change_set(
                    self.viewer, ChangeSet.Kind.IMPORT, self._note, finished=False
                )
            self._accept(self._stored(w, edits))

    def _edits(self, batch: list[Arrival]) -> list[tuple[Arrival, Edit]]:
        rows = Record.objects.select_related("content") if self.replace else Record.objects.all()
        by_number = rows.in_bulk([a.description.number for a in batch if a.description.number])
        origins = [arrival.origin for arrival in batch if arrival.origin]
        by_origin = {r.origin: r for r in rows.exclude(origin="").filter(origin__in=origins)}
        edits = []
        for arrival in batch:
            stored = by_origin.get(arrival.origin) or by_number.get(arrival.description.number)
            if stored:
                arrival.description = arrival.description.with_number(stored.number)
            number = arrival.description.number
            if number in self._relatives.coming:
                self._refuse(arrival, "number-twice", _TWICE)
            elif stored and stored.state == Record.State.LIVE and not self.replace:
                self._refuse(arrival, "number-exists", _EXISTS)
            else:
                version = stored.version if stored else None
                edit = Edit(arrival.description, version, False, arrival.origin, arrival.findings)
                if number:
                    self._relatives.coming[number] = relative_of(arrival.description)
                if stored and stored.state == Record.State.LIVE:
                    arrival.replaces = True
                    if not self.dry_run and _parent(stored.description) != _parent(
                        edit.description
                    ):
                        # Its new parent may come later in the file, and may hide it.
                        self._relinked.append((arrival, edit))
                        continue
                edits.append((arrival, edit))
        return edits

    def _stored(
        self, write: Writing, edits: list[tuple[Arrival, Edit]]
    ) -> list[tuple[Arrival, Edit]]:
        try:
            numbers = write.apply([edit for _, edit in edits], Manner.IMPORT)
        except (Forbidden, Conflict) as refusal:
            if len(edits) > 1:
                half = len(edits) // 2
                return self._stored(write, edits[:half]) + self._stored(write, edits[half:])
            arrival = edits[0][0]
            self._relatives.coming.pop(arrival.description.number or 0, None)
            self._refuse(arrival, "not-allowed", str(refusal).replace("%", "%%"))
            return []
        for (arrival, _), number in zip(edits, numbers, strict=True):
            if arrival.description.number is None:
                arrival.description = arrival.description.with_number(number)
                self._relatives.coming[number] = relative_of(arrival.description)
            if number in write.kept_hidden:
                arrival.findings.append(relation_finding("kept-hidden", "909", "f"))
            if not arrival.replaces:
                self._pending.append(number)
        return edits

    def _accept(self, edits: Iterable[tuple[Arrival, Edit]]) -> None:
        for arrival, _ in edits:
            self.report.replaced += arrival.replaces
            self.report.created += not arrival.replaces
            for finding in arrival.findings:
                self.report.finding(arrival.remark(finding))
            number = arrival.description.number
            relative = self._relatives.coming.get(number or 0) or relative_of(arrival.description)
            if relative.links:
                self._taken.append((arrival.file, "" if number else arrival.position, relative))

    def _finish(self, change_set: ChangeSet) -> None:
        with writing(self.viewer, change_set) as write:
            write.publish(self._pending)
            if self._relinked:
                self._accept(self._stored(write, self._relinked))
            change_set.finished = True
            change_set.save(update_fields=["finished"])

    def _check_links(self) -> None:
        for chunk in chunks(self._taken):
            self._relatives.load_above([relative for _, _, relative in chunk])
            for file, position, relative in chunk:
                for finding in self._relatives.findings_then(relative):
                    self.report.finding(Remark(file, position, relative.number, finding))

    def _refuse(self, arrival: Arrival, rule: str, template: str) -> None:
        message = Message(template, {"number": format_number(arrival.description.number or 0)})
        self.report.refusal(arrival.remark(Finding(rule, "error", message, "SYS")))


def _parent(description: Description) -> int | None:
    link = facts.parent_link(description)
    return link.target if link else None
