"""Reads and writes Aleph sequential, which has one field a line: `000054361 24510 L $$aTitle`."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from unicodedata import is_normalized

from records.files import escapes
from records.files.decoding import line_runs
from records.files.escapes import CHARACTER, CODE, CONTROLS, LOOKS_ESCAPED, escape, unescape
from records.files.fields import composed, control_field, oddities, uncoded
from records.files.positions import FilePosition
from records.files.reading import FIELD_LIMIT, MEGABYTE, RECORD_LIMIT, Entry, Problem, too_large
from records.files.source import Source
from records.files.writing import Report, with_fields
from records.format.conventions import conventions
from records.format.description import (
    CONTROL_TAGS,
    POSITIONAL_TAGS,
    Description,
    Field,
    format_number,
    parse_number,
)
from records.format.excerpts import excerpt
from records.format.wording import Message, gettext_noop

_PREFIX = re.compile(r"[\s\ufeff]*([0-9]{9}) ")
_HEAD = re.compile(rf"((?:{CHARACTER}|[0-9A-Za-z]){{3}})((?:{CHARACTER}|.){{2}}) [A-Z](?: |$)")
# In `US$$$b` the first dollar sign is text.
_DELIMITER = re.compile(rf"\$\$({CODE}|[^$])")
# A line that needs none of the care of `_Record.add`. Most are, and there are millions.
_PLAIN = re.compile(
    r"(?!00|FMT|LDR|SYS|DEL)\w{3}[\w ]{2} L (?:\$\$[^\W_][^${^\ufffd]*+)++", re.ASCII
)
_PLAIN_CONTROL = re.compile(r"(?:00[0-9]|FMT|LDR)   L [^${]*")
_PLAIN_SUBFIELDS = re.compile(r"\$\$(.)([^$]*)")
_LENGTHS = {"FMT": 2, "LDR": 24, "008": 40}
_CACHED_LINES = 20_000
_CACHED_TEXT = 20 * MEGABYTE

_NOT_A_FIELD = gettext_noop(
    "“%(text)s” was left out. A line of Aleph sequential has a system number of nine digits, "
    "the tag with its indicators, an L, and the content."
)
_DELETED = gettext_noop("The record is marked as deleted (DEL), and was left out.")
_LONE_FORMAT = gettext_noop("A second FMT, which no other field follows, was left out.")
_NO_BEGINNING = gettext_noop("Field %(tag)s continues a long field whose beginning is missing.")


def recognise(source: Source) -> bool:
    return bool(
        re.search(
            r"(?m)^[ \t]*[0-9]{9}[ \xa0]\w{3}..[ \xa0][A-Z][ \xa0]", source.head_text[:20_000]
        )
    )


class _Record:
    """The record being read: its fields and problems so far."""

    def __init__(self, number: int | None, line: int, repeated: bool = False) -> None:
        self.number = number
        self.repeated = repeated  # a second FMT under one number starts another copy
        self.position = FilePosition.at(line=line)
        self.fields: list[Field] = []
        self.problems: list[Problem] = []
        self.deleted = False
        self.size = 0

    def add(self, text: str, position: str) -> None:
        """Parse a line, given without its system number, and add its field or problem."""
        head = _HEAD.match(text)
        if not head:
            message = Message(_NOT_A_FIELD, {"text": excerpt(text)})
            self.problems.append(Problem(position, message, self.number, text=text))
            return
        tag, indicators, content = unescape(head[1]), unescape(head[2]), text[head.end() :]
        before, *parts = _DELIMITER.split(content)
        if tag in CONTROL_TAGS and (before or not parts):
            if tag in POSITIONAL_TAGS:
                content = content.replace("-", " ").replace("^", " ")
            if head[1] != "SYS" or parse_number(content) != self.number:
                self.fields.append(composed(Field(tag, indicators, (), unescape(content))))
            return
        if head[1] == "DEL" and content.rstrip() == "$$aY":
            self.deleted = True
            return
        if before.strip():
            parts[:0] = "a", before
            self.problems.append(uncoded(tag, position, self.number))
        marker = parts[1] if parts[:1] == ["9"] and parts[1] in ("^", "^^") else ""
        parts = parts[2:] if marker else parts
        subfields = zip(parts[::2], map(unescape, parts[1::2]), strict=True)
        field = escapes.from_coded_texts(tag, indicators, subfields)
        self.problems.extend(oddities(field, position, self.number))
        if marker and self.fields and self.fields[-1].tag == tag:
            field = _joined(self.fields.pop(), field, within_subfield=marker == "^^")
        elif marker:
            message = Message(_NO_BEGINNING, {"tag": tag})
            self.problems.append(Problem(position, message, self.number, tag, lost=False))
        self.fields.append(composed(field))

    def grow(self, size: int) -> None:
        self.size += size
        if len(self.fields) > FIELD_LIMIT or len(self.problems) > FIELD_LIMIT:
            self.size = RECORD_LIMIT + 1
        if self.size > RECORD_LIMIT:
            self.fields.clear()
            self.problems.clear()

    def outcome(self) -> Iterator[Entry | Problem]:
        yield from self.problems
        if self.size > RECORD_LIMIT:
            yield too_large(self.position, self.number)
        elif self.deleted:
            yield Problem(self.position, Message(_DELETED), self.number, "DEL", lost=False)
        elif self.repeated and len(self.fields) == 1:
            yield Problem(self.position, Message(_LONE_FORMAT), self.number, "FMT")
        elif self.fields:
            yield Entry(Description(self.fields, self.number), self.position)


def _joined(first: Field, rest: Field, within_subfield: bool) -> Field:
    """Return the field that Aleph cut in two.

    Aleph cuts a long field between subfields (`$$9^`) or in one (`$$9^^`), at a blank (`^`).
    """
    if not (within_subfield and first.subfields and rest.subfields):
        return first.with_subfields(first.subfields + rest.subfields)
    (code, start), (_, end) = first.subfields[-1], rest.subfields[0]
    text = (start[:-1] + " " if start.endswith("^") else start) + end
    return first.with_subfields((*first.subfields[:-1], (code, text), *rest.subfields[1:]))


def _with_plain_spaces(line: str) -> str:
    """Replace the no-break spaces round the tag of a line that was copied from a web page."""
    return line[:18].replace("\xa0", " ") + line[18:] if line[9:10] == "\xa0" else line


def _unpadded(tag: str, value: str) -> str:
    """Drop the spaces that an editor left after a field of fixed length."""
    length = _LENGTHS.get(tag, len(value))
    return value[:length] + value[length:].rstrip(" ")


def read(source: Source) -> Iterator[Entry | Problem]:
    record, prefix = _Record(None, 1), "\n"
    # Much of a catalogue repeats (levels, languages, archives, CAT), and a Field is immutable.
    cached: dict[str, Field] = {}
    since_cleared = 0
    for run in line_runs(source):
        if isinstance(run, Problem):
            yield run
            continue
        first, lines = run
        if record.size > RECORD_LIMIT and all(line[:10] == prefix for line in lines):
            continue
        unfinished, fields = record, record.fields
        for at, line in enumerate(lines, first):
            if line[:10] == prefix:
                text = line[10:]
            elif found := _PREFIX.match(line := _with_plain_spaces(line)):
                text = line[found.end() :]
                if prefix != found[1] + " ":
                    yield from record.outcome()
                    record, prefix = _Record(int(found[1]) or None, at), found[1] + " "
                    fields = record.fields
            else:
                if line.strip():
                    message = Message(_NOT_A_FIELD, {"text": excerpt(line)})
                    yield Problem(FilePosition.at(line=at), message, record.number, text=line)
                elif record.number is None:
                    prefix = "\n"
                continue
            if (field := cached.get(text)) is not None:
                fields.append(field)
            elif _PLAIN.fullmatch(text) and is_normalized("NFC", text):
                field = Field(text[:3], text[3:5], tuple(_PLAIN_SUBFIELDS.findall(text, 8)))
                cached[text] = field
                fields.append(field)
            elif _PLAIN_CONTROL.fullmatch(text):
                if text.startswith("FMT") and fields and fields[0].tag == "FMT":
                    yield from record.outcome()
                    record = _Record(record.number, at, repeated=True)
                    fields = record.fields
                fields.append(control_field(text[:3], _unpadded(text[:3], text[8:])))
            else:
                record.add(text, FilePosition.at(line=at))
        size = sum(map(len, lines))
        if record is unfinished:
            record.grow(size)
        since_cleared += size
        if len(cached) > _CACHED_LINES or since_cleared > _CACHED_TEXT:
            cached, since_cleared = {}, 0
    yield from record.outcome()


_IN_TAG = re.compile("[^0-9A-Za-z]|^D(?=EL)|^S(?=YS)")
_IN_INDICATORS = re.compile(f"[{{\t{CONTROLS}]")
_IN_TEXT = re.compile(rf"[{CONTROLS}]|\$(?=\$|\Z)|(?<=\$)\$|{LOOKS_ESCAPED}")
_IN_POSITIONS = re.compile(rf"[-^${{{CONTROLS}]")
_SUSPECT = re.compile(f"[${{{CONTROLS}]")


@lru_cache(maxsize=4096)
def _line(field: Field, blank: str) -> str:
    head = f"{escape(field.tag, _IN_TAG)}{escape(field.indicators, _IN_INDICATORS)} L "
    if escapes.is_plain_control(field):
        if field.tag in POSITIONAL_TAGS:
            return head + escape(field.value, _IN_POSITIONS).replace(" ", blank)
        text = escape(field.value, _IN_TEXT)
        is_padded = field.tag == "FMT" and text.endswith(" ")
        return head + (text[:-1] + escapes.spelled(" ") if is_padded else text)
    content = "".join(
        [
            f"$${code}{escape(text, _IN_TEXT) if _SUSPECT.search(text) else text}"
            for code, text in escapes.coded_texts(field)
        ]
    )
    if content.startswith("$$9^"):  # would be taken for the rest of a long field
        content = f"$$9{escapes.spelled('^')}{content[4:]}"
    return head + content


def record_text(description: Description) -> str:
    """Return a record's lines. One without a number gets nine zeros and a final empty line."""
    blank = "-" if conventions(description.edition).is_han else "^"
    prefix = format_number(description.number or 0) + " "
    first, *others = [_line(field, blank) for field in description.fields]
    text = f"\n{prefix}".join([prefix + first, *others])
    if first.startswith("FMT"):  # a further FMT would start another record
        text = text.replace(f"\n{prefix}FMT", f"\n{prefix}{escapes.spelled('F')}MT")
    return text + ("\n" if description.number else "\n\n")


def write(descriptions: Iterable[Description], report: Report) -> Iterator[bytes]:
    for description in with_fields(descriptions, report):
        yield record_text(description).encode()
