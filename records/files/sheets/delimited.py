"""Reads CSV, with whatever delimiter and encoding it was saved in, and writes it."""

import csv
import io
import re
from collections import Counter, deque
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from records.files.decoding import text_blocks
from records.files.reading import RECORD_LIMIT, Problem, UnreadableFile
from records.files.sheets.cells import Sheet, SheetRow, TableSize, beyond_limits
from records.files.source import Source
from records.format.excerpts import excerpt
from records.format.wording import Message, gettext_noop

_DELIMITERS = ("\t", ";", ",", "|", ":")
_NAMED = {"tab": "\t", "\\t": "\t", "semicolon": ";", "comma": ",", "colon": ":"}
_DECLARED = re.compile(r'"?sep=([^\n"])"?[;,\t]*\n', re.I)
# A spreadsheet program runs what starts like this. An apostrophe before it makes it text.
_FORMULA = re.compile(r"'*[=+\-@\t\r]")
SAMPLE_LENGTH = 16_000  # characters
_SAMPLE = 100  # rows
# A row that is too large for a record is still read, since it may be the parent of others.
_LONGEST_LINE = 5 * RECORD_LIMIT
_MOST_LINES = 100_000  # in one row. Beyond them, a quotation mark was not closed.

_BAD_DELIMITER = gettext_noop("The option delimiter takes one character or “tab”, not “%(text)s”.")
_ODD_QUOTES = gettext_noop(
    "The quotation marks in this row do not pair up as CSV requires, and were kept as text."
)

csv.field_size_limit(_LONGEST_LINE)


def sample_rows(source: Source) -> list[tuple[str, list[SheetRow]]]:
    """Return each likely delimiter with the first rows that it gives, the likeliest first."""
    text = source.head_text[:SAMPLE_LENGTH]
    found = []
    for delimiter in _candidates(source):
        rows = TableSize().rows_with_text(_rows(_lines([text]), delimiter))
        found.append((regularity(text, delimiter), delimiter, list(islice(rows, _SAMPLE))))
    return [(delimiter, rows) for _, delimiter, rows in sorted(found, key=lambda f: -f[0])]


def regularity(text: str, delimiter: str) -> float:
    """Return the share of the first rows that have the commonest number of cells, if above 1."""
    rows = [row for row in islice(_rows(_lines([text]), delimiter), _SAMPLE) if any(row.cells)]
    # One colon in each line is no table, but a label with its text, or a shelfmark.
    fewest = 3 if delimiter == ":" else 2
    widths = Counter(len(row.cells) for row in rows if len(row.cells) >= fewest and not row.faults)
    most = max(widths.values(), default=0)
    share = most / len(rows) if most > 1 else 0
    return share * 0.7 if delimiter == ":" else share  # times of day have colons too


def _candidates(source: Source) -> Sequence[str]:
    if given := source.options.get("delimiter"):
        delimiter = _NAMED.get(given.lower(), given)
        if len(delimiter) > 1 or delimiter in '"\r\n\0':
            raise UnreadableFile(Message(_BAD_DELIMITER, {"text": excerpt(given)}))
        return [delimiter]
    declared = _DECLARED.match(source.head_text)
    return [declared[1]] if declared else _DELIMITERS


def read_sheet(source: Source, delimiter: str) -> Sheet:
    problems: list[Problem] = []

    def texts() -> Iterator[str]:
        for block in text_blocks(source):
            if isinstance(block, Problem):
                problems.append(block)
            else:
                yield block

    rows = list(TableSize().rows_with_text(_rows(_lines(texts()), delimiter)))
    return Sheet("", rows, tuple(problems))


def _lines(blocks: Iterable[str]) -> Iterator[str]:
    """Yield the lines with their ends, but for one that declares the delimiter."""
    held, is_first = "", True
    for block in blocks:
        if is_first and (declared := _DECLARED.match(block)):
            block = block[declared.end() :]
        is_first = is_first and not block
        *lines, rest = block.split("\n")
        if lines:
            lines[0], held = held + lines[0], ""
        held += rest
        if len(held) > _LONGEST_LINE:
            raise beyond_limits()
        for line in lines:
            yield f"{line}\n"
    yield held.rstrip("\x1a") + "\n"


def _rows(lines: Iterator[str], delimiter: str) -> Iterator[SheetRow]:
    again: deque[str] = deque()  # lines that a faulty row has swallowed
    taken: list[str] = []  # those of the present row

    def feed() -> Iterator[str]:
        size = 0
        while line := again.popleft() if again else next(lines, ""):
            size = size + len(line) if taken else len(line)
            taken.append(line)
            if len(line) > RECORD_LIMIT and line.count(delimiter) > RECORD_LIMIT:
                raise beyond_limits()
            if len(taken) > _MOST_LINES or (len(taken) > 1 and size > _LONGEST_LINE):
                raise csv.Error
            yield line

    number = 0
    while True:
        try:
            for cells in csv.reader(
                feed(), delimiter=delimiter, strict=True, skipinitialspace=True
            ):
                number += 1
                taken.clear()
                yield SheetRow(number, [_unguarded(cell) for cell in cells])
            return
        except csv.Error:
            # A title typed as `"Die Landfrau" Nr. 3` must not swallow the rows after it.
            number += 1
            cells = [_unquoted(cell.strip()) for cell in _split(taken[0], delimiter)]
            again.extendleft(reversed(taken[1:]))
            taken.clear()
            yield SheetRow(number, cells, (Message(_ODD_QUOTES),))


def _split(line: str, delimiter: str) -> list[str]:
    """Split one line, in which only a cell that is wholly and rightly quoted counts as quoted."""
    mark = re.escape(delimiter)
    return re.findall(rf'(?:^|{mark})( *"(?:[^"]|"")*+" *(?={mark}|$)|[^{mark}]*)', line)


def _unquoted(cell: str) -> str:
    return cell[1:-1].replace('""', '"') if re.fullmatch(r'"(?:[^"]|"")*+"', cell) else cell


def _unguarded(cell: str) -> str:
    return cell[1:] if cell[:1] == "'" and _FORMULA.match(cell) else cell


def write(rows: Iterable[Sequence[str]]) -> Iterator[bytes]:
    """Yield RFC 4180 lines, after the byte-order mark without which Excel garbles UTF-8."""
    line = io.StringIO()
    writer = csv.writer(line)
    line.write("\ufeff")
    for row in rows:
        writer.writerow([f"'{cell}" if _FORMULA.match(cell) else cell for cell in row])
        yield line.getvalue().encode(errors="replace")
        line.seek(0)
        line.truncate()
