"""Reads and writes tagged text, which has one field a line: `245 __ $a Title`.

The HAN format prints its examples this way, and the editor's text view uses it too.
"""

import re
from bisect import bisect_left
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from records.files import escapes
from records.files.decoding import paragraphs
from records.files.escapes import CHARACTER, CODE, CONTROLS, LOOKS_ESCAPED, escape, unescape
from records.files.fields import composed, oddities
from records.files.positions import FilePosition
from records.files.reading import Entry, Problem
from records.files.source import Source
from records.files.writing import Report, with_fields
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

_TAG = rf"(?:{CHARACTER}|[0-9A-Z]){{3}}"
_INDICATOR = rf"(?:{CHARACTER}|[0-9A-Za-z_#\\])"
_CODE = rf"({CODE}|\w)"
_DATA = re.compile(rf"({_TAG})((?:\s*+{_INDICATOR}){{0,2}}\s*+)(?=(\$\$?|[|‡]){_CODE}(\s|$)?)")
_EMPTY = re.compile(rf"({_TAG})(\s+{_INDICATOR}{{2}})")
_CONTROL = re.compile(rf"({_TAG})(?:\s+(.*))?", re.DOTALL)
# A mistyped field must not pass for the continuation of the field above it.
_MEANT_AS_FIELD = re.compile(r"[0-9]{3}(?:\s|$)|\w?[0-9][\w\s#]{0,7}[$|]\w|[a-z]{3} [_#]{2} ")
_OPENING_TAGS = ("FMT", "LDR", "SYS")
_BLANK_INDICATOR = re.compile(r"[_#\\]")
_BLANK_POSITION = re.compile("[-^_#]")

_NO_TAG = gettext_noop(
    "“%(text)s” does not start like a field. Write the tag, the indicators and then the "
    "subfields, as in “245 __ $a Title”."
)
_NO_SUBFIELD = gettext_noop(
    "“%(text)s” needs at most two indicators and then a subfield code such as $a. "
    "If the line continues the one above, indent it."
)
_BAD_NUMBER = gettext_noop(
    "“%(text)s” was left out. A record has one system number, of at most nine digits."
)


class FieldSyntaxError(ValueError):
    """Raised for a line that is no field. `message` says how to write one."""

    def __init__(self, message: Message) -> None:
        super().__init__(message.text())
        self.message = message


class FieldLine(NamedTuple):
    """A field, and the number of the line on which it starts."""

    line: int
    field: Field


class LineProblem(NamedTuple):
    """The number of a line that is no field, and the reason."""

    line: int
    message: Message


class ParsedLines(NamedTuple):
    """The fields of one record, and the lines that could not be parsed."""

    fields: list[FieldLine]
    problems: list[LineProblem]


def parse_field(line: str) -> Field:
    """Return the field on this line. Raises FieldSyntaxError."""
    line = line.strip()
    if head := _DATA.match(line):
        sign, spaced = head[3], head[5] is not None
        marks = r"\$\$?" if "$" in sign else re.escape(sign)
        # The first code shows the habit. Where codes stand free, `US$5` and `$100` are text.
        delimiter = rf"(?<!\S){marks}{_CODE}(?!\S)" if spaced else marks + _CODE
        if unescape(head[1]) not in CONTROL_TAGS or (spaced and "$" in sign):
            _, *parts = re.split(delimiter, line[head.end() :])
            texts = (unescape(text.strip()) for text in parts[1::2])
            subfields = zip(parts[::2], texts, strict=True)
            return escapes.from_coded_texts(unescape(head[1]), _indicators(head[2]), subfields)
    if control := _control(line):
        tag, value = control
        value = _BLANK_POSITION.sub(" ", value) if tag in POSITIONAL_TAGS else value
        return Field.control(tag, unescape(value))
    if empty := _EMPTY.fullmatch(line):
        return Field(unescape(empty[1]), _indicators(empty[2]))
    template = _NO_SUBFIELD if re.match(rf"{_TAG}\b", line) else _NO_TAG
    raise FieldSyntaxError(Message(template, {"text": excerpt(line)}))


def _control(line: str) -> tuple[str, str] | None:
    found = _CONTROL.fullmatch(line)
    return (tag, found[2] or "") if found and (tag := unescape(found[1])) in CONTROL_TAGS else None


def _indicators(written: str) -> str:
    if re.fullmatch(r"  \w ", written):  # in columns, with a space for the first indicator
        written = "_" + written
    return unescape(_BLANK_INDICATOR.sub(" ", "".join(written.split()))).ljust(2)


def parse_lines(text: str) -> ParsedLines:
    """Parse the text of one record. Lines count from 1."""
    return _parse(enumerate(re.split("\r\n|\r|\n", text), 1))


def _parse(lines: Iterable[tuple[int, str]]) -> ParsedLines:
    unfolded: list[tuple[int, list[str]]] = []
    may_continue = False
    for number, line in lines:
        text = line.strip()
        if not text:
            continue
        starts = _DATA.match(text) or _EMPTY.fullmatch(text) or _MEANT_AS_FIELD.match(line)
        control = _control(text)
        if starts or control or not may_continue:
            unfolded.append((number, [text]))
            may_continue = bool(starts and not control)
        else:
            unfolded[-1][1].append(text)
    parsed = ParsedLines([], [])
    for number, parts in unfolded:
        try:
            parsed.fields.append(FieldLine(number, parse_field(" ".join(parts))))
        except FieldSyntaxError as error:
            parsed.problems.append(LineProblem(number, error.message))
    return parsed


def recognise(source: Source) -> bool:
    lines = (line.strip() for line in source.head_text[:20_000].split("\n")[:40])
    return any(_DATA.match(line) or re.match(r"LDR\s+\S{8}|FMT\s+\w\w$", line) for line in lines)


def read(source: Source) -> Iterator[Entry | Problem]:
    for paragraph in paragraphs(source):
        if isinstance(paragraph, Problem):
            yield paragraph
            continue
        fields, problems = _parse(paragraph)
        numbers = [number for number, _ in paragraph]
        starts = sorted([*(at for at, _ in fields), *(at for at, _ in problems), numbers[-1] + 1])
        for line, message in problems:
            following = starts[bisect_left(starts, line) + 1]
            lost = paragraph[bisect_left(numbers, line) : bisect_left(numbers, following)]
            yield Problem(FilePosition.at(line=line), message, text=" ".join(t for _, t in lost))
        spelled_out = {number for number, text in paragraph if text.startswith("{")}
        for record in _records(fields, spelled_out):
            yield from _entry(record)


def _records(lines: list[FieldLine], spelled_out: set[int]) -> Iterator[list[FieldLine]]:
    """Split a paragraph in which the empty lines between records were forgotten.

    A new record starts wherever the paragraph's opening FMT, LDR or SYS recurs.
    """
    start = 0
    for at, (line, field) in enumerate(lines):
        opens = field.tag in _OPENING_TAGS and line not in spelled_out
        if at and opens and field.tag == lines[0].field.tag:
            yield lines[start:at]
            start = at
    if lines:
        yield lines[start:]


def _entry(lines: list[FieldLine]) -> Iterator[Entry | Problem]:
    numbers = (parse_number(field.value) for _, field in lines if field.tag == "SYS")
    number = next(filter(None, numbers), None)
    fields = []
    for line, field in lines:
        if field.tag != "SYS":
            yield from oddities(field, FilePosition.at(line=line), number)
            fields.append(composed(field))
        elif number is None or parse_number(field.value) != number or len(lines) == 1:
            message = Message(_BAD_NUMBER, {"text": excerpt(format_field(field))})
            yield Problem(FilePosition.at(line=line), message, number, "SYS")
    if fields:
        yield Entry(Description(fields, number), FilePosition.at(line=lines[0].line))


_IN_TAG = re.compile("[^0-9A-Z]")
_IN_INDICATORS = re.compile("[^0-9A-Za-z ]")
_IN_TEXT = re.compile(rf"[$\t{CONTROLS}]|\A\s|\s\Z|{LOOKS_ESCAPED}")
_IN_POSITIONS = re.compile(rf"[-^_#${{{CONTROLS}]|[^\S ]")


def format_field(field: Field) -> str:
    """Return one line, from which `parse_field` gives back exactly this field."""
    tag = escape(field.tag, _IN_TAG)
    if escapes.is_plain_control(field):
        if field.tag in POSITIONAL_TAGS:
            return f"{tag} {escape(field.value, _IN_POSITIONS).replace(' ', '_')}".rstrip()
        return f"{tag} {escape(field.value, _IN_TEXT)}".rstrip()
    parts = [tag, escape(field.indicators, _IN_INDICATORS).replace(" ", "_")]
    for code, text in escapes.coded_texts(field):
        parts.append(f"${code} {escape(text, _IN_TEXT)}" if text else f"${code}")
    return " ".join(parts)


def write(descriptions: Iterable[Description], report: Report) -> Iterator[bytes]:
    separator = ""
    for description in with_fields(descriptions, report):
        lines = [format_field(field) for field in description.fields]
        if (tag := lines[0][:3]) in _OPENING_TAGS:  # must not seem to open another record
            again = escapes.spelled(tag[0]) + tag[1:]
            lines[1:] = [re.sub(f"^{tag}", again, line) for line in lines[1:]]
        if description.number is not None:
            lines.append(f"SYS {format_number(description.number)}")
        yield (separator + "\n".join(lines) + "\n").encode()
        separator = "\n"
