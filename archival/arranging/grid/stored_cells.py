"""Reading a stored unit as a row of cells, and writing changed cells back into its fields."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from archival.arranging.grid.columns import USUAL_KEYS, GridColumn
from archival.arranging.grid.setup import Grid
from archival.arranging.subfields import with_numbering, with_shelfmark_text, with_subfield
from records.format import facts
from records.format.description import Description, Field
from records.format.editions import definition

# A fill or a paste must not lift an embargo by the way. The editor shows what such a change does.
_PROTECTING_TAGS = ("355", "909")


class StoredCell(NamedTuple):
    """Where one column's text is in a record: in `fields[repeat]`, if there are that many."""

    key: str
    column: GridColumn
    fields: list[Field]
    repeat: int  # how many columns before it have the same key

    @property
    def field(self) -> Field | None:
        return self.fields[self.repeat] if self.repeat < len(self.fields) else None

    @property
    def is_protecting(self) -> bool:
        return self.column.tag in _PROTECTING_TAGS


class StoredRow:
    """One version of a stored unit, by the grid's columns. A column that it cannot have is None."""

    def __init__(self, grid: Grid, description: Description, keys: Sequence[str]) -> None:
        self._grid, self.description = grid, description
        self.cells: list[StoredCell | None] = []
        met: Counter[str] = Counter()
        for key in keys:
            column = grid.column_for(description, key)
            if column is None or (key == "numbering" and met[key]):
                self.cells.append(None)
            else:
                self.cells.append(StoredCell(key, column, self._fields(key, column), met[key]))
            met[key] += 1

    def text(self, at: int) -> str:
        """Return what the cell shows: the first subfield of its kind in its field."""
        cell = self.cells[at]
        if cell is None or cell.field is None:
            return ""
        if cell.key == "shelfmark":
            return next(s.text for s in facts.shelfmarks(self.description) if s.field is cell.field)
        if cell.key == "level" and not cell.repeat and (level := facts.level(self.description)):
            return self._grid.level_names[level.name]
        return cell.field.get(cell.column.code)

    def with_texts(self, texts: Mapping[int, str]) -> Description:
        """Return the record with these texts, by column. An empty one removes its subfield.

        A field goes only with its last subfield, and all other fields stay as they are.
        """
        description, edition = self.description, self.description.edition
        changed: dict[int, Field] = {}  # by the identity of the stored field, as two may be equal
        added: dict[tuple[int, str, str], Field] = {}
        numbering = None
        for at, text in sorted(texts.items()):
            if (cell := self.cells[at]) is None:
                continue
            if cell.key == "numbering":
                numbering = text
                continue
            column, stored = cell.column, cell.field
            place = cell.repeat, column.tag, column.indicators
            if stored:
                field = changed.get(id(stored), stored)
            else:
                field = added.get(place, Field(column.tag, column.indicators))
            if cell.key == "shelfmark":
                field = with_shelfmark_text(edition, field, text)
            else:
                field = with_subfield(edition, field, column.code, text)
            if stored:
                changed[id(stored)] = field
            else:
                added[place] = field
        description = description.with_fields(
            new for old in description if (new := changed.get(id(old), old)) is old or new.subfields
        )
        for _, field in sorted(added.items()):
            if field.subfields:
                description = description.with_added(field)
        return description if numbering is None else with_numbering(description, numbering)

    def _fields(self, key: str, column: GridColumn) -> list[Field]:
        description = self.description
        if key == "numbering":
            return [link.field for link in facts.links(description)[:1]]
        if column.tag == "852" and column.indicators == "  ":
            main = facts.active_shelfmark(description)
            active = [s for s in facts.shelfmarks(description) if s.kind == "active"]
            return [s.field for s in sorted(active, key=lambda s: s is not main)]
        fields = list(description.all(column.tag))
        if key == "date":
            fields = [*description.all("260"), *description.all("264")]
        if key in USUAL_KEYS:
            # These show what lists show: the first text, whichever field and indicators it has.
            filled = [field for field in fields if field.get(column.code)]
            return filled + [f for f in fields if f not in filled and self._fits(f, column)]
        return [field for field in fields if self._fits(field, column)]

    def _fits(self, field: Field, column: GridColumn) -> bool:
        entry = definition(self.description.edition).of(field)
        only_one = entry is not None and entry.key == entry.tag and not entry.repeatable
        return field.tag == column.tag and (only_one or field.indicators == column.indicators)
