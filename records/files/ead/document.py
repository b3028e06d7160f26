"""Parses an EAD file into a tree of components for each of its finding aids."""

import html.entities
import re
from collections.abc import Iterator
from itertools import chain
from typing import Any

from lxml import etree

from records.files.decoding import damaged_part, is_damaged, sound_start
from records.files.ead.building import RecordBuilder
from records.files.ead.component import ComponentReader
from records.files.ead.header import HEADERS, Header
from records.files.ead.losses import LossReport
from records.files.ead.text import is_internal, name_of, take_out
from records.files.ead.unit import Component
from records.files.options import ENCODING_HINT
from records.files.reading import MEGABYTE, RECORD_LIMIT, Entry, Problem, UnreadableFile
from records.files.source import Source
from records.files.units import chosen_parent
from records.files.xmlstream import SAFE, has_element, without_line_numbers, xml_blocks
from records.format.excerpts import excerpt
from records.format.wording import Message, gettext_noop

# One finding aid is held in memory while it is read.
COMPONENT_LIMIT = 200_000
AID_LIMIT = 300 * MEGABYTE
NESTING_LIMIT = 200

_UNITS = ("archdesc", "archdescgrp", "c", *(f"c{depth:02}" for depth in range(1, 13)))
_REFERENCE = re.compile(r"<!\[CDATA\[.*?(?:\]\]>|\Z)|&([A-Za-z_][\w.-]{0,60});", re.S)
_DEFINITION = re.compile(r"""<!ENTITY\s+([\w.-]+)\s+(?:"([^"<]{0,500})"|'([^'<]{0,500})')""")
_ANY_REFERENCE = re.compile(r"&(?!#|(?:amp|lt|gt|quot|apos);)")

_MALFORMED = gettext_noop(
    "The finding aid is not well-formed XML, so none of it was read. Line %(line)s: %(cause)s."
)
_BAD_BYTES = gettext_noop(
    "Some bytes of the finding aid do not fit its encoding, in line %(line)s: “%(text)s”. "
    "Mend the file, or name its encoding with %(option)s."
)
_ENTITY = gettext_noop("The entity %(entity)s was not expanded, and stands in the text as it is.")
_BEYOND_LIMITS = gettext_noop(
    "In line %(line)s the finding aid goes beyond the limits of %(components)s components, "
    "%(total)s MB, %(depth)s nested elements and %(size)s MB for one component."
)


def recognise(source: Source) -> bool:
    return has_element(source, "ead|eadgrp|archdesc")


def read(source: Source) -> Iterator[Entry | Problem]:
    """Yield the records of each finding aid once it ends, as notes may follow the components."""
    parent = chosen_parent(source.options)
    parsing, losses = _FindingAidParser(), LossReport()
    for block in chain(_with_entities(source), [None]):
        if isinstance(block, Problem):
            yield block
        else:
            parsing.feed(block)
        while parsing.finished:
            yield from RecordBuilder(*parsing.finished.pop(0), source.options, losses).below(parent)
    yield from losses.problems()


def _with_entities(source: Source) -> Iterator[str | Problem]:
    """Yield the text with named characters and the file's own short entities expanded.

    No external entity is loaded.
    """
    known = {
        name: (double or single).replace('"', "&quot;").replace("'", "&apos;")
        for name, double, single in _DEFINITION.findall(source.head_text)
        if not _ANY_REFERENCE.search(double or single) and "\ufffd" not in double + single
    }
    unknown: dict[str, None] = {}

    def expanded(match: re.Match[str]) -> str:
        name = match[1]
        if name in (None, "amp", "lt", "gt", "quot", "apos"):
            return match[0]
        if name in known:
            return str(known[name])
        if characters := html.entities.html5.get(f"{name};"):
            return "".join(f"&#{ord(character)};" for character in characters)
        unknown[match[0]] = None
        return f"&amp;{name};"

    held, told = "", 0
    for block in xml_blocks(source):
        if isinstance(block, Problem):
            yield block
            continue
        content = held + block
        cut = content.rfind("&", -64)
        content, held = (content, "") if cut < 0 else (content[:cut], content[cut:])
        ready = _REFERENCE.sub(expanded, content)
        for entity in list(unknown)[told:100]:
            told += 1
            yield Problem("", Message(_ENTITY, {"entity": excerpt(entity)}))
        yield ready
    yield _REFERENCE.sub(expanded, held)


class _FindingAidParser:
    """A pull parser that turns each component into fields as it ends, and drops its elements."""

    def __init__(self) -> None:
        self.parser = etree.XMLPullParser(("start", "end"), **SAFE)
        self.open: list[Component] = []
        self.finished: list[tuple[Component, Header]] = []
        self.has_units = False
        self.depth = self.size = 0
        self.line = 1
        self._start_document()

    def _start_document(self) -> None:
        self.header = Header()
        self.count = self.total_size = 0

    def feed(self, block: str | None) -> None:
        """Parse the next block of text. `None` ends the file."""
        if block and is_damaged(block):
            number = self.line + sound_start(block).count("\n")
            values = {"line": number, "text": damaged_part(block), "option": ENCODING_HINT}
            raise UnreadableFile(Message(_BAD_BYTES, values))
        fault = None
        try:
            if block is None:
                self.parser.close()
            else:
                self.line += block.count("\n")
                self.size += len(block)
                self.total_size += len(block)
                self.parser.feed(block.encode(errors="replace"))
        except etree.XMLSyntaxError as error:
            fault = error.lineno, error.msg
        self._take_events()
        if fatal := self.parser.feed_error_log.filter_from_fatals():
            fault = fatal[0].line, fatal[0].message
        elif block is None and not self.depth and self.has_units:
            fault = None  # a prefix that is not declared, such as xlink, does no harm
        if fault:
            fault_line, cause = fault
            values = {"line": fault_line, "cause": without_line_numbers(cause)}
            raise UnreadableFile(Message(_MALFORMED, values))
        if self.size > RECORD_LIMIT or self.total_size > AID_LIMIT:
            raise _beyond_limits(self.open[-1].line if self.open else self.line)

    def _take_events(self) -> None:
        element: Any
        for event, element in self.parser.read_events():
            name = name_of(element)
            if event == "start":
                self.depth += 1
                if name in _UNITS:
                    self._start_unit(element)
                if self.depth > NESTING_LIMIT or self.count > COMPONENT_LIMIT:
                    raise _beyond_limits(element.sourceline)
                continue
            self.depth -= 1
            if name in _UNITS:
                self._end_unit(element)
            elif name in HEADERS and not self.open:
                self.header.read(element)

    def _start_unit(self, element: Any) -> None:
        unit = Component(element.sourceline, self.header.language, hidden=is_internal(element))
        for above in element.iterancestors():
            if name_of(above) in _UNITS:
                break
            unit.hidden = unit.hidden or is_internal(above)
        if self.open:
            self.open[-1].children.append(unit)
        self.open.append(unit)
        self.count += 1
        self.has_units = True

    def _end_unit(self, element: Any) -> None:
        unit, self.size = self.open.pop(), 0
        for child in list(element.iter(*(f"{{*}}{name}" for name in _UNITS)))[1:]:
            take_out(child)
        ComponentReader(unit).read(element, is_top=not self.open)
        # The parser may still write to the text after this element, so only the one before goes.
        element.clear(keep_tail=True)
        before = element.getprevious()
        if before is not None and name_of(before) in _UNITS:
            before.tail = (before.tail or "").strip()
            take_out(before)
        if not self.open:
            self.finished.append((unit, self.header))
            self._start_document()


def _beyond_limits(line: int) -> UnreadableFile:
    limits = {
        "components": COMPONENT_LIMIT,
        "total": AID_LIMIT // MEGABYTE,
        "depth": NESTING_LIMIT,
        "size": RECORD_LIMIT // MEGABYTE,
    }
    return UnreadableFile(Message(_BEYOND_LIMITS, {"line": line, **limits}))
