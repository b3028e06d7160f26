"""Reads CSV, with whatever delimiter and encoding it was saved in, and writes it."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from records.files.decoding import text_blocks
from records.files.reading import RECORD_LIMIT, Problem, UnreadableFile
from records.files.sheets.cells import SIZE_LIMIT, Sheet, SheetRow, beyond_limits, rows_with_text
from records.files.source import Source
from records.format.excerpts import excerpt
from records.format.wording import Message, gettext_noop

_DELIMITERS = ("\t", ";", ",", "|")
_NAMED = {"tab": "\t", "\\t": "\t", "semicolon": ";", "comma": ","}
_DECLARED = re.compile(r'"?sep=([^\n"])"?[;,\t]*\n', re.I)
# A spreadsheet program runs what starts like this. An apostrophe before it makes it text.
_FORMULA = re.compile(r"'*[=+\-@\t\r]")
SAMPLE_LENGTH = 16_000  # characters
_SAMPLE = 100  # rows

_BAD_DELIMITER = gettext_noop("The option delimiter takes one character or “tab”, not “%(text)s”.")
_ODD_QUOTES = gettext_noop(
    "The quotation marks in this row do not pair up as CSV requires, and were kept as text."
)

csv.field_size_limit(RECORD_LIMIT)


def sample_rows(source: Source) -> list[tuple[str, list[SheetRow]]]:
    """Return each likely delimiter with the first rows that it gives, the most regular first."""
    text = source.head_text[:SAMPLE_LENGTH]
    found = []
    for delimiter in _candidates(source):
        rows = list(islice(rows_with_text(_rows(text, delimiter)), _SAMPLE))
        found.append((regularity(text, delimiter), delimiter, rows))
    return [(delimiter, rows) for _, delimiter, rows in sorted(found, key=lambda f: -f[0])]


def regularity(text: str, delimiter: str) -> float:
    """Return the share of the first rows that have the commonest number of cells, if above 1."""
    rows = [row for row in islice(_rows(text, delimiter), _SAMPLE) if any(row.cells)]
    widths = Counter(len(row.cells) for row in rows if len(row.cells) > 1 and not row.faults)
    most = max(widths.values(), default=0)
    return most / len(rows) if most > 1 else 0


def _candidates(source: Source) -> Sequence[str]:
    if given := source.options.get("delimiter"):
        delimiter = _NAMED.get(given.lower(), given)
        if len(delimiter) > 1 or delimiter in '"\r\n\0':
            raise UnreadableFile(Message(_BAD_DELIMITER, {"text": excerpt(given)}))
        return [delimiter]
    declared = _DECLARED.match(source.head_text)
    return [declared[1]] if declared else _DELIMITERS


def read_sheet(source: Source, delimiter: str) -> Sheet:
    blocks, problems, size = [], [], 0
    for block in text_blocks(source):
        if isinstance(block, Problem):
            problems.append(block)
        else:
            blocks.append(block)
            size += len(block)
        if size > SIZE_LIMIT:
            raise beyond_limits()
    rows = rows_with_text(_rows("".join(blocks).rstrip("\x1a"), delimiter))
    return Sheet("", list(rows), tuple(problems))


def _rows(text: str, delimiter: str) -> Iterator[SheetRow]:
    declared = _DECLARED.match(text)
    lines = [f"{line}\n" for line in text[declared.end() if declared else 0 :].split("\n")]
    at = number = 0
    while at < len(lines):
        start = at
        rest = (lines[index] for index in range(start, len(lines)))
        reader = csv.reader(rest, delimiter=delimiter, strict=True, skipinitialspace=True)
        try:
            for cells in reader:
                at, number = start + reader.line_num, number + 1
                yield SheetRow(number, [_unguarded(cell) for cell in cells])
            return
        except csv.Error:
            # A title typed as `"Die Landfrau" Nr. 3` must not swallow the rows after it.
            number += 1
            cells = [_unquoted(cell.strip()) for cell in _split(lines[at], delimiter)]
            yield SheetRow(number, cells, (Message(_ODD_QUOTES),))
            at += 1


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
