"""Finds a table's heading row, and works out from it how the table is laid out."""

import re
from collections.abc import Mapping, Sequence
from itertools import zip_longest
from typing import NamedTuple

from records.files.decoding import is_damaged
from records.files.options import ENCODING_HINT
from records.files.reading import UnreadableFile
from records.files.sheets import heading_names, systems
from records.files.sheets.cells import SheetRow
from records.files.sheets.column_mapping import SKIP as SKIP
from records.files.sheets.column_mapping import ColumnInput, ColumnMapping
from records.files.sheets.heading_names import FIELD, edition_of, target_of
from records.files.sheets.import_targets import DATE_FROM, DATE_TO, HEADED_NOTE
from records.files.sheets.protective_words import answer_in
from records.files.sheets.targets import ColumnTarget
from records.files.units import word_key
from records.format.description import Edition
from records.format.excerpts import excerpt
from records.format.wording import Message, gettext_noop

_SEARCHED = 30  # rows
_PLACEHOLDER = re.compile(
    r"(?i)-|(?:[tdjgm]{2}[./-]){0,2}(?:jjjj|yyyy|aaaa)(?:-mm(?:-[tdjg]{2})?)?"
)
_RULE = re.compile(r"[-=_`]{3,}")
# A line of tagged text may list words such as `Karton, Mappe`, and is no row of headings.
_TAGGED_FIELD = re.compile(r"[0-9]{3}[ \w#]{0,4}\$\w +\S")

# The HAN network's own spreadsheet template. Its column `data` marks the rows to skip.
_MARKER, _SKIPPED = "data", "n"

_BAD_HEADINGS = gettext_noop(
    "Some bytes of the headings “%(text)s” do not fit the encoding. "
    "Mend the file, or name its encoding with %(option)s."
)
_NO_SUCH_ROW = gettext_noop("The option header takes the number of a row with text, or 0 for none.")


class TableLayout(NamedTuple):
    """A table with its columns mapped.

    `rows` hold the records, and `above` are the rows over the headings. `is_network` says that the
    table is the HAN network's own template. `disregarded` are the headings that seem to be about
    protection, and that the user has sent elsewhere. In the sheet of another `system`,
    `system_columns` are those that it reads itself, and `unknown` the headings that nobody knows.
    """

    columns: dict[ColumnTarget, list[ColumnInput]]
    rows: list[SheetRow]
    above: list[SheetRow]
    hints: list[SheetRow]  # the row below the headings, if it says how to fill in the columns
    edition: Edition
    is_network: bool
    disregarded: list[str]
    date_order: str
    language: str  # of the headings, for the words that the reader adds
    system: systems.System | None
    system_columns: dict[str, tuple[int, str]]  # by key: the column and its heading
    unknown: list[str]


def known_headings(row: SheetRow) -> int:
    if _TAGGED_FIELD.match(row.cells[0]):
        return 0
    if systems.system_of(row.cells):
        return len(row.cells) + _SEARCHED  # outranks the row that gives the same in words
    # Bare numbers are headings only in the network's template, where many others are too.
    edition = edition_of(row.cells)
    # A word such as `Material` or `a` is as likely to be the text of a cell.
    cells = (cell for cell in row.cells if not cell.isdigit() and len(cell) > 2)
    return len({target_of(cell, edition) for cell in cells} - {None, HEADED_NOTE})


def score(rows: Sequence[SheetRow]) -> int:
    """Return how many columns are known by their headings."""
    return max(map(known_headings, rows[:_SEARCHED]), default=0)


def _heading_row(rows: Sequence[SheetRow], options: Mapping[str, str]) -> int:
    """Return the index of the heading row, or -1 for a table without one."""
    if given := options.get("header", "").strip():
        numbers = {"0": -1} | {str(row.number): at for at, row in enumerate(rows[:1000])}
        if given not in numbers:
            raise UnreadableFile(Message(_NO_SUCH_ROW))
        return numbers[given]
    first = rows[:_SEARCHED]
    if word_key(first[0].cells[0]) == _MARKER and known_headings(first[0]) > 2:
        return 0
    scores = [known_headings(row) for row in first]
    if max(scores) > 1:
        return scores.index(max(scores))
    # A title above the table fills fewer cells than the rows of the table do.
    widths = [sum(map(bool, row.cells)) for row in first]
    return next(at for at, width in enumerate(widths) if width * 2 > max(widths))


def layout(rows: list[SheetRow], options: Mapping[str, str]) -> TableLayout:
    """Map the columns. Raises UnmappedTable while one with text is unknown and has no option."""
    at = _heading_row(rows, options)
    headings = rows[at].cells if at >= 0 else []
    if is_damaged(text := " ".join(headings)):
        raise UnreadableFile(
            Message(_BAD_HEADINGS, {"text": excerpt(text), "option": ENCODING_HINT})
        )
    system = systems.system_of(headings)
    # A list that was laid out for print repeats its headings on each page.
    body = [row for row in rows[at + 1 :] if row.cells != headings and not _is_rule(row)]
    hints = [body.pop(0)] if body and headings and _holds_hints(body[0]) else []
    if body and headings and _is_from_and_to(second := body[0]):
        headings = _with_second_row(headings, second)
        body = [row for row in body if row.cells != second.cells]
    elif body and _repeats_in_other_words(body[0], headings):
        del body[0]
    keys = [word_key(heading) for heading in headings]
    is_network = "sys" in keys and any(map(FIELD.fullmatch, keys))
    taken = {index for index, key in enumerate(keys) if is_network and key in (_MARKER, _SKIPPED)}
    if is_network and _MARKER in keys:
        body = [row for row in body if row.cell(keys.index(_MARKER)).lower() != _SKIPPED]
    system_columns: dict[str, tuple[int, str]] = {}
    for index, heading in enumerate(headings):
        key = system.key(heading) if system else ""
        is_free = key not in system_columns and f"column:{index + 1}" not in options
        if system and is_free and system.columns.fullmatch(key):
            system_columns[key] = index, heading
            taken.add(index)
    has_overhead = at > 0 and sum(map(bool, rows[at - 1].cells)) > 1
    mapping = ColumnMapping(headings, body, rows[at - 1] if has_overhead else None, is_network)
    mapping.map_columns(options, taken, is_foreign=system is not None)
    return TableLayout(
        mapping.columns,
        body,
        [] if system else rows[: max(at, 0)],  # a system's template explains itself there
        hints,
        mapping.edition,
        is_network,
        mapping.disregarded,
        next(filter(None, map(heading_names.date_order_in, headings)), ""),
        heading_names.language_of(headings),
        system,
        system_columns,
        [name for _, name in mapping.unknown],
    )


def _is_rule(row: SheetRow) -> bool:
    """Return whether the row is only a line, drawn as `-----`."""
    return bool(_RULE.fullmatch(row.cells[-1])) and all(_RULE.fullmatch(c) for c in row.cells if c)


def _holds_hints(row: SheetRow) -> bool:
    """Return whether all cells say only how to fill in their column: `JJJJ`, `(Lfm)`, `-`."""
    cells = [cell for cell in row.cells if cell]
    if any(map(str.isdigit, "".join(cells))):
        return False
    return len(cells) > 1 and all(
        _PLACEHOLDER.fullmatch(cell) or not heading_names.without_hints(cell) for cell in cells
    )


def _is_from_and_to(row: SheetRow) -> bool:
    """Return whether the row only divides headings such as `Laufzeit` into `von` and `bis`."""
    found = [target_of(cell, "2012") for cell in row.cells if cell]
    return len(found) > 1 and set(found) == {DATE_FROM, DATE_TO}


def _with_second_row(headings: Sequence[str], second: SheetRow) -> list[str]:
    joined, upper = [], ""
    for own, lower in zip_longest(headings, second.cells, fillvalue=""):
        upper = own or upper  # a merged cell has its text in the first column
        joined.append(f"{upper} {lower}".strip() if lower else own)
    return joined


def _repeats_in_other_words(row: SheetRow, headings: Sequence[str]) -> bool:
    """Return whether this is a second row of headings, as ArchivesSpace has below its codes."""
    if "fieldname" in map(word_key, row.cells) and systems.system_of(headings):
        return True
    edition = edition_of(headings)
    pairs = zip(row.cells, headings, strict=False)
    same = [
        cell
        for cell, heading in pairs
        if (target := target_of(cell, edition)) and target is target_of(heading, edition)
    ]
    return sum(not (answer_in(cell) or cell.isdigit()) for cell in same) > 1
