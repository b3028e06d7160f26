"""Reads and writes the mnemonic text form of MARCMaker and MarcEdit: `=245  10$aTitle`."""

import re
from collections.abc import Iterable, Iterator
from html.entities import name2codepoint

from records.files import escapes
from records.files.decoding import paragraphs
from records.files.escapes import CHARACTER, CODE, CONTROLS, escape, unescape
from records.files.fields import composed, oddities, uncoded
from records.files.positions import FilePosition
from records.files.reading import Entry, Problem
from records.files.source import Source
from records.files.writing import DEFAULT_LEADER, Report, with_fields
from records.format.description import CONTROL_TAGS, POSITIONAL_TAGS, Description, Field
from records.format.excerpts import excerpt
from records.format.wording import Message, gettext_noop

_LINE = re.compile(rf"\s*=((?:{CHARACTER}|[0-9A-Za-z]){{3}})(?:  ?|$)(.*)")
_INDICATORS = re.compile(rf"(?:{CHARACTER}|[^$]){{0,2}}")
_DELIMITER = re.compile(rf"\$({CODE}|.)")

# As in MARC-8, these accents stand before their letter.
_ACCENTS = {
    "grave": "\u0300",
    "acute": "\u0301",
    "circ": "\u0302",
    "tilde": "\u0303",
    "macr": "\u0304",
    "breve": "\u0306",
    "dot": "\u0307",
    "uml": "\u0308",
    "ring": "\u030a",
    "dblac": "\u030b",
    "caron": "\u030c",
    "dotb": "\u0323",
    "cedil": "\u0327",
    "ogon": "\u0328",
}
_NAMED = {name: chr(point) for name, point in name2codepoint.items()} | {
    "rcub": "}",
    "bsol": "\\",
    "Lstrok": "Ł",
    "lstrok": "ł",
    "Ostrok": "Ø",
    "ostrok": "ø",
    "Dstrok": "Đ",
    "dstrok": "đ",
}
_ACCENT = rf"\{{(?:{'|'.join(_ACCENTS)})\}}"
_MNEMONIC = re.compile(rf"((?:{_ACCENT}){{1,4}})?(?:({CHARACTER})|\{{(\w+)\}}|(?(1)(.)|(?!)))")

_NOT_A_FIELD = gettext_noop(
    "“%(text)s” was left out. A line of mrk starts with an equals sign, the tag and two spaces."
)


def recognise(source: Source) -> bool:
    return bool(re.search(r"(?m)^[ \t]*=(?:LDR|[0-9]{3})  ?\S", source.head_text[:2000]))


def _meaning(found: re.Match[str]) -> str:
    accents = "".join(_ACCENTS[name] for name in re.findall(r"\w+", found[1] or ""))
    if found[3]:
        return _NAMED[found[3]] + accents if found[3] in _NAMED else found[0]
    return (found[4] or unescape(found[2])) + accents


def _text(written: str) -> str:
    return _MNEMONIC.sub(_meaning, written) if "{" in written else written


def read(source: Source) -> Iterator[Entry | Problem]:
    for paragraph in paragraphs(source):
        if isinstance(paragraph, Problem):
            yield paragraph
            continue
        fields: list[Field] = []
        start = ""
        for number, line in paragraph:
            position = FilePosition.at(line=number)
            found = _LINE.fullmatch(line)
            if not found:
                yield Problem(position, Message(_NOT_A_FIELD, {"text": excerpt(line)}), text=line)
                continue
            tag = "LDR" if found[1] == "000" else unescape(found[1])
            if found[1] in ("LDR", "000") and any(field.tag == "LDR" for field in fields):
                yield Entry(Description(fields), start)
                fields = []
            start = start if fields else position
            field, has_uncoded_text = _field(tag, found[2])
            if has_uncoded_text:
                yield uncoded(tag, position)
            yield from oddities(field, position)
            fields.append(composed(field))
        if fields:
            yield Entry(Description(fields), start)


def _field(tag: str, content: str) -> tuple[Field, bool]:
    """Return the field, and whether it had text without a subfield code."""
    if tag in CONTROL_TAGS and "${value}" not in content:
        blanks = r"[-^\\]" if tag in POSITIONAL_TAGS else r"\\"
        return Field.control(tag, _text(re.sub(blanks, " ", content))), False
    written = head[0] if (head := _INDICATORS.match(content)) else ""
    before, *parts = _DELIMITER.split(content[len(written) :])
    if before.strip():
        parts[:0] = "a", before
    indicators = unescape(written.replace("\\", " ")).ljust(2)
    subfields = zip(parts[::2], map(_text, parts[1::2]), strict=True)
    return escapes.from_coded_texts(tag, indicators, subfields), bool(before.strip())


_IN_TAG = re.compile("[^0-9A-Za-z]|^0(?=00)|^L(?=DR)")
_IN_INDICATORS = re.compile("[^0-9A-Za-z ]")
_IN_TEXT = re.compile(f"[${{}}\\\\{CONTROLS}]")
_NAMES = {"}": "{rcub}", "\\": "{bsol}"}


def _written(text: str) -> str:
    return _IN_TEXT.sub(lambda found: _NAMES.get(found[0]) or escapes.spelled(found[0]), text)


def _content(field: Field) -> str:
    if escapes.is_plain_control(field):
        return _written(field.value).replace(" ", "\\")
    subfields = "".join(f"${code}{_written(text)}" for code, text in escapes.coded_texts(field))
    return escape(field.indicators, _IN_INDICATORS).replace(" ", "\\") + subfields


def write(descriptions: Iterable[Description], report: Report) -> Iterator[bytes]:
    for place, description in enumerate(with_fields(descriptions, report)):
        leader = description.first("LDR")
        lines = [
            "\n" if place else "",
            f"=LDR  {_written(leader.value if leader else DEFAULT_LEADER)}\n",
        ]
        for field in description.fields:
            if field is not leader:
                lines.append(f"={escape(field.tag, _IN_TAG)}  {_content(field)}\n")
        yield "".join(lines).encode()
