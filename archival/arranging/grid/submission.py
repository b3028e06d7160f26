"""Validating the rows of a rapid entry grid, and saving them as one change set."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple
from uuid import UUID

from django.utils import timezone
from django.utils.translation import gettext

from archival.arranging import relinking
from archival.arranging.grid import rows
from archival.arranging.grid.columns import GridColumn, columns_of
from archival.arranging.new_record import archival_unit, level_term, with_text
from records.access import Viewer
from records.cataloguing.linking import next_sort_form
from records.cataloguing.refusals import Refused, worded
from records.cataloguing.relatives import Relatives
from records.cataloguing.vocabularies import load_vocabularies
from records.cataloguing.writing import Edit, same_but_for_cat, writing
from records.editor.models import RecordTemplate
from records.editor.new_record import from_template
from records.format import facts, levels
from records.format.description import Description, format_number
from records.format.findings import Finding, Severity
from records.format.relations import relation_finding, relative_of
from records.format.routine import prepare_for_saving
from records.format.sorting import fold, natural_key
from records.format.status import with_work_status, work_status
from records.format.validation import validate
from records.models import ChangeSet, Record, Shelfmark
from records.models.bulk import chunks

MOST_ROWS = 2000

_LEVELS = {
    fold(name): level
    for level in reversed(levels.LEVELS)
    for name in (level.label.de, level.label.fr, level.label.it, level.label.en)
}


class CellFinding(NamedTuple):
    """A finding at its cell of the grid. `column` is None if it concerns the whole row."""

    row: int
    column: int | None
    severity: Severity
    text: str


class Grid:
    """The setup of a grid below one unit: its columns, and the fields that each row starts with."""

    def __init__(self, viewer: Viewer, parent: Record, template: RecordTemplate | None) -> None:
        self.viewer, self.parent = viewer, parent
        self.vocabularies = load_vocabularies()
        if template:
            start = from_template(viewer, template, parent)
        else:
            lowest = parent.level in ("file", "subfile", "subsubfile", "item")
            start = archival_unit(viewer, parent, levels.ITEM if lowest else levels.FILE)
        if level := facts.level(start):
            start = with_text(start, "351", "c", level_term(level, parent))
        link, shelfmark = facts.links(start)[0], facts.active_shelfmark(start)
        tag = link.field.tag
        self.columns = columns_of(start.edition, tag)
        # Offered for counting up. Only the parts of a volume get a shelfmark that nobody typed.
        self.next = {"numbering": link.numbering, "shelfmark": shelfmark.text if shelfmark else ""}
        start = with_text(start, tag, self.columns["numbering"].code, "")
        if tag != "773":
            start = with_text(start, "852", self.columns["shelfmark"].code, "")
        self.start = start


class GridSubmission:
    """The cells that were typed into a grid. `keys` name the columns; empty rows are ignored."""

    def __init__(self, grid: Grid, keys: Sequence[str], typed: Sequence[Sequence[str]]) -> None:
        self._grid, self._keys = grid, keys
        self._typed = {at: row for at, row in enumerate(typed) if any(map(str.strip, row))}
        if len(self._typed) > MOST_ROWS:
            raise Refused(
                gettext("The grid takes %(most)s rows at a time. Import a longer list as a file.")
                % {"most": MOST_ROWS}
            )
        self._known = [at for at, key in enumerate(keys) if key in grid.columns]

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
        relatives, found = Relatives(self._grid.viewer), []
        shared = dict(self._shared_shelfmarks())
        for at, description in self.descriptions.items():
            findings = validate(description, self._grid.vocabularies)
            findings += relatives.findings_after_write(relative_of(description))
            found += [self._cell_finding(at, finding) for finding in findings]
            found += [*self._unassigned(at), *self._stray_date(at)]
            if at in shared:
                found.append(CellFinding(at, self._column("shelfmark"), "warning", shared[at]))
        return found

    @property
    def has_errors(self) -> bool:
        return any(finding.severity == "error" for finding in self.findings)

    def save(self, token: UUID) -> tuple[list[int], ChangeSet]:
        """Store the rows, and return their system numbers and the change set.

        The caller must hold the write lock from before it made the `Grid`, which reads the last
        child.
        """
        grid = self._grid
        with writing(grid.viewer, ChangeSet.Kind.GRID, grid.parent.shown_title, token) as write:
            if not self._typed:
                raise Refused(gettext("Fill in one or more rows first."))
            if self.has_errors:
                raise Refused(gettext("Not saved yet. Please mend the errors first."))
            return write.apply([Edit(d) for d in self.descriptions.values()]), write.change_set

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
            if key == "level" and (level := _LEVELS.get(fold(text.strip()))):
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
                yield CellFinding(row, at, "error", gettext("Choose a field for this column."))

    def _stray_date(self, row: int) -> Iterator[CellFinding]:
        parent, span = self._grid.parent, facts.date_span(self.descriptions[row])
        if span is None or parent.earliest is None or parent.latest is None:
            return
        if span.lies_outside(parent.earliest, parent.latest):
            text = gettext("The date of this unit lies outside its parent’s.")
            yield CellFinding(row, self._column("date"), "warning", text)

    def _shared_shelfmarks(self) -> Iterator[tuple[int, str]]:
        """Yield (row, warning) for each shelfmark that a stored record or another row has too."""
        marks = {
            at: (natural_key(shelfmark.text), shelfmark.archive)
            for at, description in self.descriptions.items()
            if (shelfmark := facts.active_shelfmark(description)) and shelfmark.text
            if not description.all("773")
        }
        stored = Shelfmark.objects.filter(self._grid.viewer.sees("record__"), kind="active")
        holders = {
            (key, archive): number
            for chunk in chunks({key for key, _ in marks.values()})
            for key, archive, number in stored.filter(key__in=chunk).values_list(
                "key", "archive", "record"
            )
        }
        counts = Counter(marks.values())
        for at, mark in marks.items():
            if mark in holders:
                target = format_number(holders[mark])
                finding = relation_finding("shelfmark-in-use", "852", "", target=target)
                yield at, worded(finding.message)
            elif counts[mark] > 1:
                yield at, gettext("Another row has this shelfmark too. Check that it is meant.")
