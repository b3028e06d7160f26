"""The cells that were changed in stored units: merged with other people's saves, and checked."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property

import msgspec
from django.utils.translation import gettext

from archival.arranging.grid import rows
from archival.arranging.grid.findings import CellFinding, Weight, stray_date, unassigned_column
from archival.arranging.grid.listing import protection_notice, units_below, why_fixed, why_locked
from archival.arranging.grid.setup import Grid
from archival.arranging.grid.stored_cells import StoredRow
from archival.arranging.new_record import level_term
from records.cataloguing.refusals import worded
from records.cataloguing.relatives import Relatives
from records.cataloguing.review import added_errors
from records.cataloguing.versions import version_of
from records.cataloguing.writing import Edit
from records.editor.worksheet import tidy
from records.format import facts, sort_dates
from records.format.description import Description
from records.format.findings import Finding
from records.format.protection import unit_of
from records.format.relations import relative_of
from records.format.validation import validate
from records.models import Record
from records.models.bulk import chunks


class ChangedCell(msgspec.Struct):
    """What was typed into a stored unit's cell, and the version that the user saw there."""

    text: str
    version: int


# By system number, a cell for each column. Those that the user has left alone are None.
Changes = Mapping[int, Sequence[ChangedCell | None]]


class Correction:
    """The changed cells of one unit, put into its present version.

    `texts` has those that are still to be written, by column. `obstacles` has the others.
    """

    def __init__(
        self, grid: Grid, record: Record, keys: Sequence[str], cells: Sequence[ChangedCell | None]
    ) -> None:
        self._grid, self._keys, self.record = grid, keys, record
        self._now = StoredRow(grid, record.description, keys)
        self._versions = {record.version: self._now}
        self.texts: dict[int, str] = {}
        self.obstacles: list[CellFinding] = []
        for at, cell in enumerate(cells):
            if cell and not self._has(at, text := tidy(cell.text), cell.version):
                if obstacle := self._obstacle(at, cell.version):
                    self.obstacles.append(obstacle)
                else:
                    self.texts[at] = text

    @cached_property
    def description(self) -> Description:
        """The fields to store. The sort date follows the wording, as it does in the editor."""
        stored, texts = self.record.description, dict(self.texts)
        for at, text in self.texts.items():
            if self._keys[at] == "level" and (level := self._grid.level_named(text)):
                texts[at] = level_term(level, self.record)
        edited = sort_dates.following(self._now.with_texts(texts), stored)
        if self.column_changed("date") is not None and not facts.sort_dates(edited):
            return rows.dated(edited, self._grid.vocabularies)
        return edited

    def column_changed(self, key: str) -> int | None:
        return next((at for at in self.texts if self._keys[at] == key), None)

    def finding(self, column: int | None, severity: Weight, text: str) -> CellFinding:
        return CellFinding(None, column, severity, text, self.record.number)

    def findings(self, relatives: Relatives, parent: Record | None) -> Iterator[CellFinding]:
        """Yield what the changes bring. An error that the record had before is only a warning."""
        new, old, vocabularies = self.description, self.record.description, self._grid.vocabularies
        if unit_of(new) != unit_of(old):
            yield self.finding(min(self.texts), "error", protection_notice())
        after, before = relative_of(new), relative_of(old)
        found = [*validate(new, vocabularies), *relatives.findings_after_write(after)]
        known = [*validate(old, vocabularies), *relatives.findings_as_stored(before)]
        added = added_errors(new, found, old, known)
        if after.level != before.level:
            below = relatives.findings_below(after)
            found, added = found + below, added + below
        # A new title in a row above dates this unit's path, which is no fault of this row's cells.
        elsewhere = relatives.findings_after_write(before)
        known_rules = {(finding.rule, finding.tag) for finding in (*known, *elsewhere)}
        row = StoredRow(self._grid, new, self._keys)
        for finding in found:
            at, text = self._placed(finding, row)
            if finding in added:
                yield self.finding(at, "error", text)
            elif finding.is_error:
                older = gettext("An older fault, which does not prevent saving: %(fault)s")
                yield self.finding(at, "warning", older % {"fault": text})
            elif at in self.texts or (finding.rule, finding.tag) not in known_rules:
                yield self.finding(at, finding.severity, text)
        date = self.column_changed("date")
        if date is not None and (warning := stray_date(new, parent)):
            yield self.finding(date, "warning", warning)
        if followed := sort_dates.followed(old, new):
            yield self.finding(date, "note", worded(followed))

    def _placed(self, finding: Finding, row: StoredRow) -> tuple[int | None, str]:
        cells = {at: (cell.column, row.text(at)) for at, cell in enumerate(row.cells) if cell}
        index = rows.cell_of(finding, row.description, list(cells.values()))
        text = worded(finding.message)
        return (None, f"{finding.place}: {text}") if index is None else (list(cells)[index], text)

    def _seen(self, version: int) -> StoredRow:
        if version not in self._versions:
            description = version_of(self.record, version)
            self._versions[version] = StoredRow(self._grid, description, self._keys)
        return self._versions[version]

    def _has(self, at: int, text: str, version: int) -> bool:
        """Return whether the record says this already, as after a save whose answer was lost."""
        if self._keys[at] == "level" and (level := self._grid.level_named(text)):
            text = self._grid.level_names[level.name]
        if text == self._now.text(at):
            return True
        cell, seen = self._now.cells[at], self._seen(version).cells[at]
        if cell is None or seen is None:
            return False
        # A repeated field that was added or removed has moved the others into other columns.
        now, then = (
            [field.get(each.column.code) for field in each.fields] for each in (cell, seen)
        )
        if seen.field is None:
            return text in now and text not in then
        return not text and len(now) < len(then) and then[seen.repeat] not in now

    def _obstacle(self, at: int, version: int) -> CellFinding | None:
        grid, now = self._grid, self._now
        if reason := why_locked(grid, self.record) or why_fixed(grid, now, self._keys[at], at):
            return self.finding(at, "error", reason)
        seen = self._seen(version)
        cell, seen_cell = now.cells[at], seen.cells[at]
        if cell is None:
            return self.finding(at, "error", unassigned_column())
        theirs = now.text(at)
        if seen_cell and theirs == seen.text(at):
            # Among repeated fields, the cell may now stand for another person or note.
            if cell.field == seen_cell.field or max(len(cell.fields), len(seen_cell.fields)) < 2:
                return None
            theirs = ", ".join(text for _, text in cell.field.subfields) if cell.field else ""
        if theirs:
            text = gettext("Meanwhile someone has saved “%(text)s” here.") % {"text": theirs}
        else:
            text = gettext("Meanwhile someone has emptied this cell.")
        return self.finding(at, "error", text)._replace(theirs=self.record.version)


class Corrections:
    """All stored units in which cells were changed."""

    def __init__(self, grid: Grid, keys: Sequence[str], changes: Changes) -> None:
        self._grid = grid
        changes = {number: cells for number, cells in changes.items() if any(cells)}
        records = {
            record.number: record
            for chunk in chunks(changes)
            for record in units_below(grid).with_data().filter(number__in=chunk)
        }
        self._gone = [number for number in changes if number not in records]
        self._all = [Correction(grid, records[n], keys, changes[n]) for n in records]
        self.pending = [each for each in self._all if each.texts]

    @property
    def is_empty(self) -> bool:
        """Whether the records say all that was typed."""
        return not (self._gone or any(each.texts or each.obstacles for each in self._all))

    def edits(self) -> list[Edit]:
        return [Edit(each.description, each.record.version) for each in self.pending]

    def findings(self) -> Iterator[CellFinding]:
        gone = gettext(
            "This unit has been moved away or deleted. Copy what you need, and discard the changes"
            " in its row."
        )
        yield from (CellFinding(None, None, "error", gone, number) for number in self._gone)
        for each in self._all:
            yield from each.obstacles
        relatives = Relatives(self._grid.viewer)
        for each in self.pending:
            relatives.pending[each.record.number] = relative_of(each.description)
            relatives.note_stored(each.record.number, each.record)
        relatives.load_above(relatives.pending.values())
        above = {each: facts.parent_number(each.description) or 0 for each in self.pending}
        parents = self._grid.viewer.records().in_bulk(set(above.values()))
        for each in self.pending:
            yield from each.findings(relatives, parents.get(above[each]))
