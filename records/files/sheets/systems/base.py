"""What the readers of other systems' sheets share: `System`, and the row that they translate."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import NamedTuple

from records.files.sheets import coded
from records.files.sheets.cells import SheetRow, join_values
from records.files.sheets.targets import DATE, INTERNAL, LEVEL, NOTE, SORT_DATE, ColumnTarget
from records.files.units import level_named
from records.format.description import Field
from records.format.wording import Message

_UNKNOWN_PARTS = re.compile(r"(?<=[0-9]{2})(?:-00)+$")  # as in `2016-00-00`


class SystemRow:
    """A row of another system's sheet. Its reader takes cells out, and adds values for our columns.

    Whatever it leaves becomes an internal note, so that nothing is lost or published unread.
    """

    __slots__ = (
        "_columns",
        "_left",
        "_values",
        "fields",
        "is_absorbed",
        "own_id",
        "remarks",
        "row",
    )

    def __init__(self, row: SheetRow, columns: Mapping[str, tuple[int, str]]) -> None:
        self.row, self._columns = row, columns
        self._left = {key: text for key, (at, _) in columns.items() if (text := row.cell(at))}
        self._values: dict[ColumnTarget, list[str]] = {}
        self.own_id = ""
        self.is_absorbed = False  # by the record of the row before it
        self.fields: list[Field] = []
        self.remarks: list[Message] = []

    def has_column(self, key: str) -> bool:
        return key in self._columns

    def left(self) -> list[str]:
        """Return the keys of the cells that have text and were not yet taken."""
        return list(self._left)

    def peek(self, key: str) -> str:
        return self._left.get(key, "")

    def take(self, *keys: str) -> str:
        """Take out the first of these cells that has text, and return that."""
        return next((self._left.pop(key) for key in keys if key in self._left), "")

    def add(self, target: ColumnTarget, *values: str) -> None:
        known = self._values.setdefault(target, [])
        known += [value for value in dict.fromkeys(values) if value and value not in known]

    def note(self, label: str, text: str, is_public: bool = True) -> None:
        if text:
            self.add(NOTE if is_public else INTERNAL, f"{label}: {text}")

    def level(self, word: str) -> None:
        """Set the level, or keep in a note one that HAN does not have."""
        if level_named(word):
            self.add(LEVEL, word)
        else:
            self.note("Level", word)

    def date(self, wording: str, start: str, end: str) -> None:
        """Add a date of origin. Its ends give the sort date where the wording gives none."""
        span = span_of(start, end)
        self.add(DATE, wording or span)
        self.add(SORT_DATE, *(coded.sort_forms(wording) or coded.sort_forms(span)))

    def absorb(self, other: "SystemRow") -> None:
        """Move another row's values to this one. Where it can have only one, they become notes."""
        for target, values in other._finished().items():
            new = [value for value in values if value not in self._values.get(target, ())]
            if target.repeats:
                self.add(target, *new)
            else:
                self.note(target.label.en, "; ".join(new), is_public=not target.hidden)
        self.fields += other.fields
        other._values, other.fields, other.is_absorbed = {}, [], True

    def cells(self) -> dict[ColumnTarget, str]:
        """Return the cells of our columns."""
        return {
            target: join_values(values) if target.repeats else "; ".join(values)
            for target, values in self._finished().items()
        }

    def _finished(self) -> dict[ColumnTarget, list[str]]:
        for key in self.left():
            self.note(self._columns[key][1], self.take(key), is_public=False)
        return self._values


class System(NamedTuple):
    """Another system's kind of sheet.

    `key` makes a heading comparable. The sheet has a key from each of the sets in `signs`, and
    `columns` matches the keys that `read` deals with.
    """

    name: str
    key: Callable[[str], str]
    signs: Sequence[Collection[str]]
    columns: re.Pattern[str]
    read: Callable[[Sequence[SystemRow]], None]


def span_of(start: str, end: str) -> str:
    """Return the wording for a start and an end in ISO 8601."""
    span = coded.date_range([_UNKNOWN_PARTS.sub("", each) for each in (start, end)])
    return f"until {span}" if end and not start else span
