"""What a grid below one unit starts from: its columns, and the fields of a new row."""

from functools import cached_property

from archival.arranging.grid.columns import GridColumn, columns_of
from archival.arranging.new_record import archival_unit, level_term, with_text
from records.access import Viewer
from records.cataloguing.linking import last_child, next_shelfmark, shelfmark_stem
from records.cataloguing.vocabularies import load_vocabularies
from records.editor.models import RecordTemplate
from records.editor.new_record import from_template
from records.format import facts, levels
from records.format.description import Description, Edition
from records.format.sorting import fold
from records.models import Record
from records.models.level_labels import level_labels

MOST_ROWS = 2000


class Grid:
    """The setup of a grid below one unit. `start` has the fields that each new row starts with."""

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
        link = facts.links(start)[0]
        self._tag, self._numbering = link.field.tag, link.numbering
        self.columns = columns_of(start.edition, self._tag)
        self._columns = {(start.edition, self._tag): self.columns}
        start = with_text(start, self._tag, self.columns["numbering"].code, "")
        # Only the parts of a volume get a shelfmark that nobody typed.
        if self._tag != "773":
            start = with_text(start, "852", self.columns["shelfmark"].code, "")
        self.start = start

    @property
    def offers(self) -> dict[str, str]:
        """The numbering and shelfmark that the first new row may take, and the stem for others."""
        if self._tag == "773":
            return {"numbering": self._numbering, "shelfmark": "", "stem": ""}
        last = last_child(self.viewer, self.parent)
        return {
            "numbering": self._numbering,
            "shelfmark": next_shelfmark(self.viewer, self.parent),
            "stem": shelfmark_stem(self.parent.shelfmark, last.shelfmark if last else ""),
        }

    def column_for(self, description: Description, key: str) -> GridColumn | None:
        """Return what a column stands for in a stored unit, which may be in another edition.

        That is None if its edition lacks the subfield, or means something else by it.
        """
        link = facts.parent_link(description)
        kind: tuple[Edition, str] = description.edition, link.field.tag if link else self._tag
        if kind not in self._columns:
            self._columns[kind] = columns_of(*kind)
        shown, own = self.columns.get(key), self._columns[kind].get(key)
        return own if shown and own and own.label == shown.label else None

    def level_named(self, text: str) -> levels.Level | None:
        """Return the level that has this name here, or that is shipped with it in any language."""
        return self._levels.get(fold(text.strip()))

    @cached_property
    def level_names(self) -> dict[str, str]:
        return level_labels()

    @cached_property
    def _levels(self) -> dict[str, levels.Level]:
        shipped = {
            fold(name): level
            for level in reversed(levels.LEVELS)
            for name in (level.label.de, level.label.fr, level.label.it, level.label.en)
        }
        own = reversed(self.level_names.items())
        return shipped | {fold(label): levels.BY_NAME[name] for name, label in own}
