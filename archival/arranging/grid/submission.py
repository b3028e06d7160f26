"""Validating what was typed into a grid, and saving it as one change set."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple
from uuid import UUID

from django.utils import timezone
from django.utils.translation import gettext

from archival.arranging import relinking
from archival.arranging.grid import rows
from archival.arranging.grid.columns import GridColumn
from archival.arranging.grid.corrections import Changes, Correction, Corrections
from archival.arranging.grid.findings import (
    CellFinding,
    shared_shelfmarks,
    stray_date,
    unassigned_column,
)
from archival.arranging.grid.setup import MOST_ROWS, Grid
from archival.arranging.new_record import level_term
from records.cataloguing.linking import next_sort_form
from records.cataloguing.protection_events import ProtectionEvent
from records.cataloguing.refusals import Refused, worded
from records.cataloguing.relatives import Relatives
from records.cataloguing.writing import Edit, same_but_for_cat, writing
from records.format import facts
from records.format.description import Description
from records.format.findings import Finding
from records.format.relations import relative_of
from records.format.routine import prepare_for_saving
from records.format.status import with_work_status, work_status
from records.format.validation import validate
from records.models import ChangeSet


class Saved(NamedTuple):
    """The system numbers that a save has added and changed, and what befell protection."""

    added: list[int]
    changed: list[int]
    change_set: ChangeSet | None
    events: Sequence[ProtectionEvent] = ()


class GridSubmission:
    """The new rows and the changed cells of a grid. `keys` name the columns.

    Empty new rows are ignored.
    """

    def __init__(
        self, grid: Grid, keys: Sequence[str], typed: Sequence[Sequence[str]], changes: Changes
    ) -> None:
        self._grid, self._keys, self._changes = grid, keys, changes
        self._typed = {at: row for at, row in enumerate(typed) if any(map(str.strip, row))}
        if len(self._typed) + len(changes) > MOST_ROWS:
            raise Refused(
                gettext("The grid takes %(most)s rows at a time. Import a longer list as a file.")
                % {"most": MOST_ROWS}
            )
        self._known = [at for at, key in enumerate(keys) if key in grid.columns]
        self.corrections = Corrections(grid, keys, changes)

    @cached_property
    def descriptions(self) -> dict[int, Description]:
        """Return the new record for each row, by row index."""
        start, found = self._grid.start, {}
        form = relinking.sort_form_of(start)
        for at in self._typed:
            placed = relinking.with_sort_form(start, form)
            found[at] = rows.description_from_cells(
                placed, self._cells(at), self._grid.vocabularies
            )
            form = next_sort_form(form)
        return found

    @cached_property
    def findings(self) -> list[CellFinding]:
        relatives, found = Relatives(self._grid.viewer), [*self.corrections.findings()]
        for at, description in self.descriptions.items():
            findings = validate(description, self._grid.vocabularies)
            findings += relatives.findings_after_write(relative_of(description))
            found += [self._cell_finding(at, finding) for finding in findings]
            found += self._unassigned(at)
            if warning := stray_date(description, self._grid.parent):
                found.append(CellFinding(at, self._column("date"), "warning", warning))
        return [*found, *self._shared_shelfmarks()]

    @property
    def has_errors(self) -> bool:
        return any(finding.severity == "error" for finding in self.findings)

    def save(self, token: UUID) -> Saved:
        """Store the new rows and the changed cells.

        The caller must hold the write lock from before it made the `Grid`, which reads the last
        child.
        """
        grid = self._grid
        with writing(grid.viewer, ChangeSet.Kind.GRID, grid.parent.shown_title, token) as write:
            if not (self._typed or self._changes):
                raise Refused(gettext("Fill in a new row or change a cell first."))
            if any(finding.theirs for finding in self.findings):
                raise Refused(
                    gettext(
                        "Not saved yet. Someone else has changed the same cells. Choose in each"
                        " which text stays."
                    )
                )
            if self.has_errors:
                raise Refused(gettext("Not saved yet. Please mend the errors first."))
            new, changed = [Edit(d) for d in self.descriptions.values()], self.corrections.edits()
            if not (new or changed):
                return Saved([], [], None)
            numbers = write.apply([*new, *changed])
            return Saved(numbers[: len(new)], numbers[len(new) :], write.change_set, write.events)

    def rows_saved_as(self, numbers: Sequence[int]) -> list[int]:
        """Return the rows that an earlier submission of this grid has made into these records."""
        records = self._grid.viewer.own_records().with_data().in_bulk(numbers)
        unmatched: dict[str, list[Description]] = {}
        for record in records.values():
            unmatched.setdefault(record.title, []).append(record.description)
        saved = []
        for at, description in self.descriptions.items():
            namesakes = unmatched.get(facts.title(description), [])
            if twin := next(
                (each for each in namesakes if self._was_saved_as(description, each)), None
            ):
                namesakes.remove(twin)
                saved.append(at)
        return saved

    def _was_saved_as(self, typed: Description, stored: Description) -> bool:
        typed = relinking.with_sort_form(typed, relinking.sort_form_of(stored))
        typed = with_work_status(typed, work_status(stored))
        again = prepare_for_saving(
            typed, self._grid.vocabularies, previous=stored, cataloguer="", now=timezone.now()
        )
        return same_but_for_cat(again, stored)

    def _cells(self, row: int) -> list[tuple[GridColumn, str]]:
        cells = []
        for at in self._known:
            key, text = self._keys[at], self._typed[row][at]
            if key == "level" and (level := self._grid.level_named(text)):
                text = level_term(level, self._grid.parent)
            cells.append((self._grid.columns[key], text))
        return cells

    def _column(self, key: str) -> int | None:
        return self._keys.index(key) if key in self._keys else None

    def _cell_finding(self, row: int, finding: Finding) -> CellFinding:
        at = rows.cell_of(finding, self.descriptions[row], self._cells(row))
        text = worded(finding.message)
        if at is None:
            return CellFinding(row, None, finding.severity, f"{finding.place}: {text}")
        return CellFinding(row, self._known[at], finding.severity, text)

    def _unassigned(self, row: int) -> Iterator[CellFinding]:
        for at, text in enumerate(self._typed[row]):
            if text.strip() and at not in self._known:
                yield CellFinding(row, at, "error", unassigned_column())

    def _shared_shelfmarks(self) -> Iterator[CellFinding]:
        column = self._column("shelfmark")
        changing = [
            c for c in self.corrections.pending if c.column_changed("shelfmark") is not None
        ]
        marked: dict[int | Correction, Description] = {each: each.description for each in changing}
        marked.update(self.descriptions.items())
        giving_up = {each.record.number for each in changing}
        for row, warning in shared_shelfmarks(self._grid.viewer, marked, giving_up):
            if isinstance(row, Correction):
                yield row.finding(column, "warning", warning)
            else:
                yield CellFinding(row, column, "warning", warning)
