"""Gives each column a `ColumnTarget`, by heading, cells and options, or asks for one."""

import re
from collections.abc import Collection, Mapping, Sequence
from datetime import date
from itertools import islice
from typing import NamedTuple

from records.files.options import OptionHint
from records.files.reading import Column, UnmappedTable, UnreadableFile
from records.files.sheets import heading_names, targets
from records.files.sheets.cells import SheetRow
from records.files.sheets.heading_names import edition_of, named, target_of
from records.files.sheets.import_targets import (
    ADDRESSEE,
    BOX,
    CREATOR,
    DATE_FROM,
    DATE_TO,
    FOLDER,
    HEADED_INTERNAL,
    HEADED_NOTE,
    TARGETS,
)
from records.files.sheets.protective_words import answer_in, speaks_of_protection
from records.files.sheets.targets import PROTECTIVE, ColumnTarget
from records.files.sheets.xlsx import column_letters
from records.files.units import word_key
from records.format.description import Edition
from records.format.excerpts import excerpt
from records.format.worded_dates import read_dates
from records.format.wording import Message, gettext_noop

SKIP = "skip"
_FEW = 10  # different values, in a column that gives a status
_SAMPLED = 200  # cells of a column, to tell dates from names
_RUNNING_NUMBERS = frozenset({"nr", "no", "n", "nummer", "numero", "number", "lfdnr", "laufnummer"})
# In a list of letters, these head the sender and the addressee.
_FROM_OR_TO = {
    **dict.fromkeys(("von", "de", "da", "from"), CREATOR),
    **dict.fromkeys(("a", "to"), ADDRESSEE),
}
_NETWORK_PREFIXES = {
    "520a1": "Enthält: ", "520a2": "Darin: ",
    "500a1": "Archivalienart: ", "500a2": "Trägermaterial: ",
}  # fmt: skip

_UNMAPPED = gettext_noop(
    "These columns are not known: %(columns)s. Say where each goes, as in --option "
    "%(example)s=note. The targets are %(targets)s, skip, or a field such as 245c. "
    "column:* stands for all that are not known."
)
_UNDECIDED = gettext_noop(
    "These columns may say what is protected or published, so column:* does not stand for them: "
    "%(columns)s. Say where each goes, as in --option %(example)s=hidden. The targets that "
    "protect are %(targets)s."
)
_NO_TITLE = gettext_noop(
    "No column holds the titles. Name it, as in --option column:2=title. The columns are "
    "%(columns)s."
)
_NO_TARGET = gettext_noop("“%(text)s” is not a target for a column. The targets are %(targets)s.")
_NO_HEADINGS = gettext_noop(
    "None of the headings is known: %(columns)s. If the table has no headings, import it with "
    "%(option)s. Say where each column goes, as in --option column:2=title. The targets are "
    "%(targets)s, skip, or a field such as 245c. column:* stands for all that are not known."
)


class ColumnInput(NamedTuple):
    """A column that feeds a target, with the words that go before its text."""

    column: int
    prefix: str = ""
    container: str = ""  # goes before a bare number: `Schachtel 31`
    unit: str = ""  # goes after a bare number: `2.5 Lfm`

    def text(self, cell: str) -> str:
        if self.container and not re.match(r"[^\W\d]{3}", cell):
            cell = f"{self.container} {cell}"
        if self.unit and cell[-1].isdigit():
            cell = f"{cell} {self.unit}"
        return self.prefix + cell


class ColumnMapping:
    """The targets of one table's columns, which `map_columns` fills in.

    `overhead` is a row above the headings that groups them. `disregarded` are the headings that
    seem to be about protection, and that the user has sent elsewhere.
    """

    def __init__(
        self,
        headings: Sequence[str],
        rows: Sequence[SheetRow],
        overhead: SheetRow | None,
        is_network: bool,
    ) -> None:
        self._headings, self._rows = SheetRow(0, list(headings)), rows
        self._overhead, self._is_network = overhead or SheetRow(0, []), is_network
        self.edition: Edition = edition_of(headings)
        self._named = {target_of(heading, self.edition) for heading in headings}
        self._examples = _examples(rows)
        self.columns: dict[ColumnTarget, list[ColumnInput]] = {}
        self.disregarded: list[str] = []
        # Each with its option and its heading.
        self.unknown: list[tuple[str, str]] = []
        self._undecided: list[tuple[str, str]] = []
        self._offered: list[Column] = []

    def map_columns(
        self, options: Mapping[str, str], taken: Collection[int], is_foreign: bool
    ) -> None:
        """Map all columns but those `taken`. Raises UnmappedTable where the user has to say.

        In another system's own sheet (`is_foreign`), an unknown column becomes an internal note.
        """
        headed = (index for index, heading in enumerate(self._headings.cells) if word_key(heading))
        for index in sorted({*self._examples, *headed}.difference(taken)):
            self._map(index, options)
        unknown, undecided, offered = self.unknown, self._undecided, self._offered
        if unknown and not is_foreign:
            message = _question(_UNMAPPED, [*unknown, *undecided], _keys())
            if self._named == {None}:
                hint = OptionHint("header", "--option header=0")
                message = Message(_NO_HEADINGS, {**message.values, "option": hint})
            raise _unmapped(message, offered)
        if undecided:
            keys = [target.key for target in PROTECTIVE if target not in targets.FROM_ABOVE]
            raise _unmapped(_question(_UNDECIDED, undecided, ", ".join(keys)), offered)
        naming = {targets.TITLE, targets.VERSION, targets.NUMBER}
        if self._rows and not is_foreign and naming.isdisjoint(self.columns):
            listed = _listed([(c.option, self._caption(c.heading, c.examples)) for c in offered])
            raise _unmapped(Message(_NO_TITLE, {"columns": listed}), offered)

    def _map(self, index: int, options: Mapping[str, str]) -> None:
        heading, values = self._headings.cell(index), self._examples.get(index, [])
        option, name = f"column:{index + 1}", heading or column_letters(index)
        target, may_protect = self._likely_target(index)
        chosen = options.get(option, None if target or may_protect else options.get("column:*"))
        if chosen is not None:
            target = _chosen(chosen, self.edition)
        elif may_protect:
            self._undecided.append((option, self._caption(name, values)))
            self._offered.append(Column(option, name, values))
            return
        elif target is None and values:
            self.unknown.append((option, self._caption(name, values)))
            target = HEADED_INTERNAL
        was_protective = may_protect or (values and target_of(heading, self.edition) in PROTECTIVE)
        if was_protective and target not in PROTECTIVE:
            self.disregarded.append(name)
        self._offered.append(Column(option, name, values, target.key if target else SKIP))
        prefix = _NETWORK_PREFIXES.get(word_key(heading), "") if self._is_network else ""
        container = heading_names.container_in(heading) if target in (BOX, FOLDER) else ""
        unit = heading_names.unit_in(heading)
        if target in (HEADED_NOTE, HEADED_INTERNAL):
            target = targets.NOTE if target is HEADED_NOTE else targets.INTERNAL
            prefix, unit = heading and f"{heading.rstrip(': ')}: ", ""
        if target:
            self.columns.setdefault(target, []).append(ColumnInput(index, prefix, container, unit))

    def _caption(self, name: str, values: Sequence[str]) -> str:
        """Return what a question calls a column. Without headings, only its text tells it apart."""
        return name if self._headings.cells or not values else f"{name}: {values[0][:30]}"

    def _likely_target(self, index: int) -> tuple[ColumnTarget | None, bool]:
        """Return the target that a column calls for, and whether it may be about protection."""
        heading, values = self._headings.cell(index), self._examples.get(index, [])
        target = target_of(heading, self.edition)
        if target in (DATE_FROM, DATE_TO) and values:
            if self._may_end_embargo(index):
                return None, True
            if _is_bare(heading) and not self._holds_dates(index):
                target = _FROM_OR_TO.get(word_key(heading))
        elif word_key(heading) in _RUNNING_NUMBERS and targets.PARENT not in self._named:
            has_mark = not self._named.isdisjoint((targets.SHELFMARK, BOX, FOLDER))
            target = HEADED_NOTE if has_mark else targets.SHELFMARK
        # Under `Intern`, a cross is no note.
        if target is targets.INTERNAL and values and all(map(answer_in, values)):
            return None, True
        # Another system's numbers are not ours, and two columns of dates may be anything.
        if target is targets.NUMBER and targets.VERSION not in self._named:
            target = None
        if target and target in self.columns and not (self._is_network or target.repeats):
            target = None
        whole = f"{self._overhead.cell(index)} {heading}"
        return target, target is None and _may_protect(whole, self._rows, index)

    def _holds_dates(self, index: int) -> bool:
        cells = list(islice(filter(None, (row.cell(index) for row in self._rows)), _SAMPLED))
        dated = (
            re.fullmatch(r"[\d\W]+", cell)
            or not (read_dates(cell).problem and read_dates(f"1900 - {cell}").problem)  # `heute`
            for cell in cells
        )
        return 2 * sum(map(bool, dated)) >= len(cells)

    def _may_end_embargo(self, index: int) -> bool:
        """Return whether a `von` or `bis` belongs to a heading on protection, or lies ahead."""
        left = index - 1 if index else 0
        is_to = target_of(self._headings.cell(index), self.edition) is DATE_TO
        context = [self._overhead.cell(index) or self._overhead.cell(left)]
        context += [self._headings.cell(left)] * (is_to and _is_bare(self._headings.cell(index)))
        if any(map(speaks_of_protection, context)):
            return True
        years = (re.search(r"\b2[01][0-9]{2}\b", row.cell(index)) for row in self._rows)
        return is_to and any(int(year[0]) > date.today().year + 1 for year in years if year)


def _is_bare(heading: str) -> bool:
    """Return whether a heading is a word such as `von` or `Ende`, which does not say of what."""
    return len(word_key(heading_names.without_hints(heading))) <= len("Beginn")


def _may_protect(heading: str, rows: Sequence[SheetRow], column: int) -> bool:
    """Return whether an unknown column may say what is protected: by heading, or by a `Draft`."""
    cells = {row.cell(column) for row in rows} - {""}
    if cells and speaks_of_protection(heading):
        return True
    # Among many different texts, such a word is only another text.
    return len(cells) <= _FEW and "protected" in map(answer_in, cells)


def _question(template: str, columns: Sequence[tuple[str, str]], keys: str) -> Message:
    return Message(
        template, {"columns": _listed(columns), "example": columns[0][0], "targets": keys}
    )


def _examples(rows: Sequence[SheetRow]) -> dict[int, list[str]]:
    """Return up to three values of each column that has any."""
    found: dict[int, list[str]] = {}
    for row in rows:
        for index, cell in enumerate(row.cells):
            if cell and len(values := found.setdefault(index, [])) < 3:
                values += [] if excerpt(cell) in values else [excerpt(cell)]
    return found


def _chosen(key: str, edition: Edition) -> ColumnTarget | None:
    if key.strip() in ("", SKIP):
        return None
    if target := TARGETS.get(key) or target_of(_as_heading(key), edition):
        return target
    raise UnreadableFile(Message(_NO_TARGET, {"text": excerpt(key), "targets": _keys()}))


def _as_heading(key: str) -> str:
    """Turn the key of a field's target, `500 CA a`, into the heading `500 CA $a`."""
    return re.sub(r" (\w)$", r" $\1", key)


def _keys() -> str:
    return ", ".join(TARGETS)


def _listed(columns: Sequence[tuple[str, str]]) -> str:
    return ", ".join(f"“{excerpt(heading)}” ({option})" for option, heading in columns[:30])


def _unmapped(message: Message, columns: Sequence[Column]) -> UnmappedTable:
    choices = {key: target.label for key, target in TARGETS.items()}
    fields = {c.target: named(c.heading) for c in columns if c.target not in (*choices, SKIP, "")}
    return UnmappedTable(message, columns, list((choices | fields).items()))
