"""Reads a row's cells on protection. An unclear cell counts as protecting, and is reported."""

from collections.abc import Iterator, Mapping

from records.files.sheets import ends
from records.files.sheets.cells import join_values, split_values
from records.files.sheets.embargoes import MARK, PROTECTING_KIND, stored_end
from records.files.sheets.protective_words import answer_in
from records.files.sheets.targets import (
    DATE,
    END_COLUMNS,
    FROM_ABOVE,
    HIDDEN,
    HIDDEN_UNTIL,
    INTERNAL,
    PUBLISHED,
    SORT_DATE,
    VERSION,
    ColumnTarget,
)
from records.format.dates import last_day
from records.format.description import Description
from records.format.excerpts import excerpt
from records.format.protection import CLOSING_KIND, NO_END, OPEN, Protection, Restriction
from records.format.wording import Message, gettext_noop

_UNCLEAR_END = gettext_noop(
    "“%(text)s” under “%(column)s” is no year, day or number of years. The embargo was entered "
    "without an end, and the text as an internal note."
)
_NOTHING_TO_COUNT_FROM = gettext_noop(
    "“%(text)s” under “%(column)s” cannot be counted, because the row has no clear last date. The "
    "embargo was entered without an end, and the text as an internal note."
)
_COUNTED = gettext_noop(
    "“%(text)s” under “%(column)s” was counted in years from the row’s last date, and ends with "
    "%(end)s."
)
_UNCLEAR_ANSWER = gettext_noop(
    "“%(text)s” under “%(column)s” is neither yes nor no. The record is hidden, and has the text "
    "as an internal note."
)
_NO_ANSWER = gettext_noop("The cell under “%(column)s” is empty, so the record is hidden.")
_HIDDEN_ANYWAY = gettext_noop(
    "The record is hidden by the cell under “%(column)s”, although another cell does not hide it."
)


class RowProtection:
    """The protection that a row asks for.

    `cells` take the place of the row's own, and are in the spelling of an export. `from_above` is
    what the units above gave the record in the catalogue that exported it.
    """

    def __init__(self, row: Mapping[ColumnTarget, str], order: str) -> None:
        """`order` is `dmy` or `mdy`, if it is known how the table writes `01/02/2050`."""
        self._row, self._order = row, order
        self._unclear: list[str] = []
        self.remarks: list[Message] = []
        self.cells = {
            target: join_values(dict.fromkeys(self._ends(target)))
            for target in END_COLUMNS
            if target in row
        }
        self._read_hiding()
        hidden, closed, restricted = (self.cells.pop(target, "") for target in FROM_ABOVE)
        self.from_above = OPEN
        if hidden or closed or restricted:
            self.from_above = Protection(
                _latest(hidden, CLOSING_KIND),
                _latest(closed, CLOSING_KIND),
                _latest(restricted, PROTECTING_KIND),
            ).latest(Protection(restricted=_latest(closed, CLOSING_KIND)))

    def with_notes(self, description: Description) -> Description:
        """Return the record with an internal note for each text that was not understood."""
        if not (self._unclear and INTERNAL.accessor):
            return description
        notes = INTERNAL.accessor.read(description)
        new = [text for text in self._unclear if text not in notes]
        return INTERNAL.accessor.write(description, [*notes, *new])

    def _ends(self, target: ColumnTarget) -> Iterator[str]:
        for text in split_values(self._row[target]):
            plain = ends.plain_end(text)
            years = ends.years_in(plain)
            if years is None:
                end = ends.end_in(plain, self._order)
            elif end := ends.end_after(years, self._dates()):
                self._remark(_COUNTED, target, text, end=end)
            if end is None:
                self._doubt(_UNCLEAR_END if years is None else _NOTHING_TO_COUNT_FROM, target, text)
            if end != "":
                yield end or MARK

    def _dates(self) -> list[str]:
        row = self._row
        return [*SORT_DATE.values(row.get(SORT_DATE, "")), *DATE.values(row.get(DATE, ""))]

    def _read_hiding(self) -> None:
        """Make one cell of those that say whether the record is hidden. Any of them can hide it."""
        hiding: list[ColumnTarget] = [HIDDEN_UNTIL] if self.cells.get(HIDDEN_UNTIL) else []
        # In an exported row, emptying the cell is the way to say no.
        is_shown = self._row.get(HIDDEN) == "" and bool(self._row.get(VERSION))
        for target in HIDDEN, PUBLISHED:
            for text in split_values(self._row.get(target, "")):
                answer = answer_in(text)
                if answer is None:
                    self._doubt(_UNCLEAR_ANSWER, target, text)
                if answer not in ("open", "no" if target is HIDDEN else "yes"):
                    hiding.append(target)
                else:
                    is_shown = True
        if PUBLISHED in self._row and not split_values(self._row[PUBLISHED]) and not hiding:
            self._remark(_NO_ANSWER, PUBLISHED)
            hiding.append(PUBLISHED)
        elif hiding and is_shown:
            self._remark(_HIDDEN_ANYWAY, hiding[0])
        if hiding or HIDDEN in self._row or PUBLISHED in self._row:
            self.cells[HIDDEN] = MARK if hiding else ""

    def _doubt(self, template: str, target: ColumnTarget, text: str) -> None:
        self._remark(template, target, text)
        self._unclear.append(f"{target.label.de}: {text}")

    def _remark(self, template: str, target: ColumnTarget, text: str = "", **more: str) -> None:
        values = {"column": target.label, "text": excerpt(text), **more}
        self.remarks.append(Message(template, values))


def _latest(cell: str, kind: str) -> Restriction | None:
    texts = map(stored_end, split_values(cell))
    found = [Restriction(last_day(text) or NO_END, None, kind, text) for text in texts]
    return max(found, key=lambda each: each.until, default=None)
