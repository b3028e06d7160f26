"""Finds a table's heading row, and maps each column to a `ColumnTarget`."""

import re
from collections.abc import Mapping, Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from records.files.decoding import is_damaged
from records.files.options import ENCODING_HINT
from records.files.reading import Column, UnmappedTable, UnreadableFile
from records.files.sheets import coded, targets
from records.files.sheets.accessors import Subfields
from records.files.sheets.cells import SheetRow
from records.files.sheets.protective_words import answer_in, speaks_of_protection
from records.files.sheets.targets import PROTECTIVE, TARGETS, ColumnTarget
from records.files.sheets.xlsx import column_letters
from records.files.units import word_key
from records.format.description import Edition, Field
from records.format.editions import definition
from records.format.excerpts import excerpt
from records.format.wording import LANGUAGES, Label, Message, gettext_noop

SKIP = "skip"
_SEARCHED = 30  # rows
_FEW = 10  # different values, in a column that gives a status
# A field as a heading: `245 $b`, `500 CA $a`, or as the HAN network writes it `5441n`, `500a2`.
_FIELD = re.compile(r"(\d{3}) ?([0-9A-Z_#]{0,2}) ?(?:\$ ?([a-z0-9])|([a-z])\d?)", re.ASCII)

# The HAN network's own spreadsheet template. Its column `data` marks the rows to skip.
_MARKER, _SKIPPED = "data", "n"
_NETWORK_PREFIXES = {
    "520a1": "Enthält: ", "520a2": "Darin: ",
    "500a1": "Archivalienart: ", "500a2": "Trägermaterial: ",
}  # fmt: skip
_NETWORK_FIELDS = {"856u": "856 _1 $u", "856z": "856 _1 $z", "852p1": "852p", "852p2": "852p"}
_LATER_EDITION = re.compile(r"0?46|264.*|852p\d?")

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
_BAD_HEADINGS = gettext_noop(
    "Some bytes of the headings “%(text)s” do not fit the encoding. "
    "Mend the file, or name its encoding with %(option)s."
)
_NO_TARGET = gettext_noop("“%(text)s” is not a target for a column. The targets are %(targets)s.")
_NO_SUCH_ROW = gettext_noop("The option header takes the number of a row with text, or 0 for none.")


class ColumnInput(NamedTuple):
    """A column that feeds a target, with the words that go before its text."""

    column: int
    prefix: str = ""


class TableLayout(NamedTuple):
    """A table with its columns mapped.

    `rows` hold the records, and `above` are the rows over the headings. `is_network` says that the
    table is the HAN network's own template. `disregarded` are the headings that seem to be about
    protection, and that the user has sent elsewhere.
    """

    columns: dict[ColumnTarget, list[ColumnInput]]
    rows: list[SheetRow]
    above: list[SheetRow]
    edition: Edition
    is_network: bool
    disregarded: list[str]


def _named(name: str) -> Label:
    return Label(name, name, name, name)


@cache
def _by_heading() -> dict[str, ColumnTarget]:
    codes = {"0082": "country", "82": "country", "ldr1": "kind", "fmt": "FMT"}
    found = {
        name: ColumnTarget(name, _named(name), coded.FixedCode(key)) for name, key in codes.items()
    }
    for tag in "906", "907":
        aspects = ColumnTarget(tag, _named(tag), coded.Aspects(tag), repeats=True)
        found |= {tag + ordinal: aspects for ordinal in ("", "1", "2", "3")}
    for target in TARGETS.values():
        names = [*(target.label.text(each) for each in LANGUAGES), *target.aliases.split(",")]
        found |= {word_key(name): target for name in names if name}
    return found


@lru_cache(maxsize=512)
def _field_target(address: str) -> ColumnTarget:
    return ColumnTarget(address, _named(address), Subfields(address, repeat=True), repeats=True)


def target_of(heading: str, edition: Edition) -> ColumnTarget | None:
    """Return the target that a heading names by label, alias or field, or None."""
    if len(heading) > 80:
        return None
    heading = _NETWORK_FIELDS.get(heading.lower(), heading)
    # `Titel (Pflichtfeld)` is a title, but `Bemerkungen (intern)` is no public note.
    if target := _by_heading().get(word_key(re.sub(r"(?i)\((pflicht|oblig|requi).*", "", heading))):
        return target
    match = _FIELD.fullmatch(heading) or _FIELD.fullmatch(heading.lower())
    if not match:
        return None
    indicators = match[2] and match[2].replace("#", "_").ljust(2, "_")
    entry = definition(edition).of(Field(match[1], indicators.replace("_", " ") or "  "))
    code = match[3] or match[4]
    if entry is None or code not in entry.subfields:
        return None
    return _field_target(" ".join(filter(None, (match[1], indicators, code))))


def _edition(headings: Sequence[str]) -> Edition:
    return "2017" if any(_LATER_EDITION.fullmatch(word_key(h[:20])) for h in headings) else "2012"


def known_headings(row: SheetRow) -> int:
    # Bare numbers are headings only in the network's template, where many others are too.
    edition = _edition(row.cells)
    return len({target_of(cell, edition) for cell in row.cells if not cell.isdigit()} - {None})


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
    keys = [word_key(heading) for heading in headings]
    edition = _edition(headings)
    is_network = "sys" in keys and any(map(_FIELD.fullmatch, keys))
    # A list that was laid out for print repeats its headings on each page.
    body = [row for row in rows[at + 1 :] if row.cells != headings]
    if body and _repeats_in_other_words(body[0], headings, edition):
        del body[0]
    unused = {index for index, key in enumerate(keys) if is_network and key in (_MARKER, _SKIPPED)}
    if is_network and _MARKER in keys:
        body = [row for row in body if row.cell(keys.index(_MARKER)).lower() != _SKIPPED]
    examples = _examples(body)
    is_stamped = any(target_of(heading, edition) is targets.VERSION for heading in headings)
    columns: dict[ColumnTarget, list[ColumnInput]] = {}
    offered, unknown, undecided, disregarded = [], [], [], []
    overhead = (
        rows[at - 1] if at > 0 and sum(map(bool, rows[at - 1].cells)) > 1 else SheetRow(0, [])
    )
    for index in sorted({*examples, *(i for i, key in enumerate(keys) if key)} - unused):
        heading = headings[index] if index < len(headings) else ""
        option, name = f"column:{index + 1}", heading or column_letters(index)
        target = target_of(heading, edition)
        # Another system's numbers are not ours, and two columns of dates may be anything.
        if target is targets.NUMBER and not is_stamped:
            target = None
        if target and target in columns and not (is_network or target.repeats):
            target = None
        values = examples.get(index, [])
        # Under `Intern`, a cross is no note.
        if target is targets.INTERNAL and values and all(map(answer_in, values)):
            target, may_protect = None, True
        else:
            may_protect = target is None and _may_protect(
                f"{overhead.cell(index)} {heading}", body, index
            )
        chosen = options.get(option, None if target or may_protect else options.get("column:*"))
        if chosen is not None:
            target = _chosen(chosen, edition)
        elif may_protect:
            undecided.append((option, name))
            offered.append(Column(option, name, values))
            continue
        elif target is None and values:
            unknown.append((option, name))
            target = targets.HEADED_INTERNAL
        was_protective = may_protect or (values and target_of(heading, edition) in PROTECTIVE)
        if was_protective and target not in PROTECTIVE:
            disregarded.append(name)
        offered.append(Column(option, name, values, target.key if target else SKIP))
        prefix = _NETWORK_PREFIXES.get(word_key(heading), "") if is_network else ""
        if target in (targets.HEADED_NOTE, targets.HEADED_INTERNAL):
            target = targets.NOTE if target is targets.HEADED_NOTE else targets.INTERNAL
            prefix = heading and f"{heading.rstrip(': ')}: "
        if target:
            columns.setdefault(target, []).append(ColumnInput(index, prefix))
    if unknown:
        raise _unmapped(_question(_UNMAPPED, [*unknown, *undecided], _keys()), offered)
    if undecided:
        keys = [target.key for target in PROTECTIVE if target not in targets.FROM_ABOVE]
        raise _unmapped(_question(_UNDECIDED, undecided, ", ".join(keys)), offered)
    if body and not {targets.TITLE, targets.VERSION, targets.NUMBER} & columns.keys():
        listed = _listed([(column.option, column.heading) for column in offered])
        raise _unmapped(Message(_NO_TITLE, {"columns": listed}), offered)
    return TableLayout(columns, body, rows[: max(at, 0)], edition, is_network, disregarded)


def _repeats_in_other_words(row: SheetRow, headings: Sequence[str], edition: Edition) -> bool:
    """Return whether this is a second row of headings, as ArchivesSpace has below its codes."""
    pairs = zip(row.cells, headings, strict=False)
    same = [
        cell
        for cell, heading in pairs
        if (target := target_of(cell, edition)) and target is target_of(heading, edition)
    ]
    return sum(not (answer_in(cell) or cell.isdigit()) for cell in same) > 1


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
    fields = {c.target: _named(c.heading) for c in columns if c.target not in (*choices, SKIP, "")}
    return UnmappedTable(message, columns, list((choices | fields).items()))
