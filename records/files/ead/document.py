"""Parses an EAD file into a tree of components, and turns that tree into linked records."""

import html.entities
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

from lxml import etree

from records.files.decoding import damaged_part, is_damaged, sound_start
from records.files.ead.component import Component, ComponentReader, country_of
from records.files.ead.text import attribute, is_internal, line, name_of, take_out, text
from records.files.fields import composed
from records.files.options import ENCODING_HINT
from records.files.positions import FilePosition
from records.files.reading import MEGABYTE, RECORD_LIMIT, Entry, Problem, UnreadableFile
from records.files.source import Source
from records.files.units import (
    Holding,
    chosen_parent,
    control_fields,
    digest,
    filled,
    level_below,
    path_of,
)
from records.files.xmlstream import SAFE, Element, has_element, without_line_numbers, xml_blocks
from records.format import levels
from records.format.description import Description, Field, tag_order
from records.format.excerpts import excerpt
from records.format.facts import HIDING_FIELD
from records.format.levels import Level
from records.format.wording import Message, gettext_noop

COMPONENT_LIMIT = 1_000_000
NESTING_LIMIT = 200

_UNITS = ("archdesc", "archdescgrp", "c", *(f"c{depth:02}" for depth in range(1, 13)))
_HEADERS = ("eadheader", "control", "frontmatter")
_LANGUAGES = {"ger": "de", "deu": "de", "fre": "fr", "fra": "fr", "ita": "it"}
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
    "%(depth)s nested elements and %(size)s MB for one component."
)


def recognise(source: Source) -> bool:
    return has_element(source, "ead|eadgrp|archdesc")


def read(source: Source) -> Iterator[Entry | Problem]:
    """Yield the records of each finding aid once it ends, as notes may follow the components."""
    parent = chosen_parent(source.options)
    parsing = _FindingAidParser()
    for block in _with_entities(source):
        if isinstance(block, Problem):
            yield block
        else:
            parsing.feed(block)
        while parsing.finished:
            yield from _RecordBuilder(*parsing.finished.pop(0), source.options).below(parent)
    parsing.feed(None)
    for finished in parsing.finished:
        yield from _RecordBuilder(*finished, source.options).below(parent)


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
        self.finished: list[tuple[Component, str]] = []
        self.count = self.depth = self.size = 0
        self.line = 1
        self._start_document()

    def _start_document(self) -> None:
        self.header_fields: list[Field] = []
        self.holding = Holding()
        self.language = "en"
        self.name = ""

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
                self.parser.feed(block.encode(errors="replace"))
        except etree.XMLSyntaxError as error:
            fault = error.lineno, error.msg
        self._take_events()
        if fatal := self.parser.feed_error_log.filter_from_fatals():
            fault = fatal[0].line, fatal[0].message
        elif block is None and not self.depth and self.count:
            fault = None  # a prefix that is not declared, such as xlink, does no harm
        if fault:
            fault_line, cause = fault
            values = {"line": fault_line, "cause": without_line_numbers(cause)}
            raise UnreadableFile(Message(_MALFORMED, values))
        if self.size > RECORD_LIMIT:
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
            elif name in _HEADERS and not self.open:
                self._header(element)

    def _start_unit(self, element: Any) -> None:
        unit = Component(element.sourceline, hidden=is_internal(element))
        for above in element.iterancestors():
            if name_of(above) in _UNITS:
                break
            unit.hidden = unit.hidden or is_internal(above)
        if self.open:
            self.open[-1].children.append(unit)
        self.open.append(unit)
        self.count += 1

    def _end_unit(self, element: Any) -> None:
        unit, self.size = self.open.pop(), 0
        for child in list(element.iter(*(f"{{*}}{name}" for name in _UNITS)))[1:]:
            take_out(child)
        ComponentReader(unit, self.language).read(element)
        # The parser may still write to the text after this element, so only the one before goes.
        element.clear(keep_tail=True)
        before = element.getprevious()
        if before is not None and name_of(before) in _UNITS:
            before.tail = (before.tail or "").strip()
            take_out(before)
        if not self.open:
            unit.fields += self.header_fields
            unit.holding = unit.holding.within(self.holding)
            self.finished.append((unit, self.name))
            self._start_document()

    def _header(self, header: Element) -> None:
        """Read the finding aid's header: the title page into 555, the rest into a hidden 583."""
        for language in header.iter("{*}language"):
            self.language = _LANGUAGES.get(attribute(language, "langcode"), "en")
            break
        for each in header.iter("{*}eadid", "{*}recordid", "{*}maintenanceagency"):
            self.holding = self.holding._replace(country=country_of(each))
            self.name += line(each)
        internal = [each for each in header.iter() if is_internal(each)]
        for each in internal:
            if each is not header:
                take_out(each)
        parts = [header] if name_of(header) == "frontmatter" else list(header)
        for part in () if is_internal(header) else parts:
            if name_of(part) in ("filedesc", "frontmatter"):
                self.header_fields.append(filled("555", "  ", ("a", text(part))))
                for publisher in part.iter("{*}publisher"):
                    self.holding = self.holding._replace(archive=line(publisher))
            else:
                internal.append(part)
        words = "\n".join(filter(None, map(text, internal)))
        self.header_fields.append(filled("583", "0 ", ("a", words)))


def _beyond_limits(line: int) -> UnreadableFile:
    limits = {
        "components": COMPONENT_LIMIT,
        "depth": NESTING_LIMIT,
        "size": RECORD_LIMIT // MEGABYTE,
    }
    return UnreadableFile(Message(_BEYOND_LIMITS, {"line": line, **limits}))


class _RecordBuilder:
    """Makes the entries for one finding aid's components, each linked to its parent by 490."""

    def __init__(self, top: Component, name: str, options: Mapping[str, str]) -> None:
        self.top = top
        self.source = digest(name, top.holding.archive, _shelfmark(top), top.title)
        if archive := options.get("archive", "").strip():
            top.holding = top.holding._replace(archive=archive)
        given = Holding(*(options.get(name, "").strip() for name in Holding._fields))
        top.holding = top.holding.within(given)
        if not top.shelfmarks and any(top.holding):
            top.shelfmarks.append((" ", ()))
        self.seen: Counter[str] = Counter()
        self.count = 0

    def below(self, parent: str) -> Iterator[Entry]:
        self.top.level = self.top.level or levels.FONDS
        link = filled("490", "  ", ("w", parent))
        return self._subtree(self.top, link, Holding(), [])

    def _identifier(self, unit: Component, parent: str) -> str:
        """Return a name for the unit that a later import repeats, even if units were added."""
        key = digest(unit.id) if unit.id else digest(parent, _shelfmark(unit), unit.title)
        self.seen[key] += 1
        return f"(ead:{self.source}){key}-{self.seen[key]}"

    def _subtree(
        self,
        unit: Component,
        link: Field,
        above: Holding,
        path: list[tuple[Level | None, str]],
        below_hidden: bool = False,
    ) -> Iterator[Entry]:
        level = unit.level or level_below(path[-1][0], bool(unit.children))
        holding = unit.holding.within(above)
        identifier = self._identifier(unit, link.get("w"))
        fields = [
            *control_fields(level, unit.date, unit.language),
            *unit.fields,
            link,
            filled("351", "  ", ("a", unit.arrangement), ("c", level.terms[0])),
            *(
                filled("852", f"{kind} ", *zip("abc", holding, strict=True), *rest)
                for kind, rest in unit.shelfmarks
            ),
            *[HIDING_FIELD] * (unit.hidden and not (below_hidden and unit.hidden_from_above)),
        ]
        fields = [composed(field) for field in fields if field.subfields or field.value]
        fields.sort(key=lambda field: tag_order(field.tag))
        self.count += 1
        yield Entry(
            Description(fields), FilePosition.at(record=self.count, line=unit.line), identifier
        )
        path = [*path, (level, unit.title)]
        titles = path_of(path) if unit.children else ""
        for order, child in enumerate(unit.children, 1):
            subfields = ("a", titles), ("v", child.numbering), ("i", str(order)), ("w", identifier)
            up = filled("490", "  ", *subfields)
            yield from self._subtree(child, up, holding, path, below_hidden or unit.hidden)


def _shelfmark(unit: Component) -> str:
    return dict(unit.shelfmarks[0][1]).get("d", "") if unit.shelfmarks else ""
