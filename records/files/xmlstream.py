"""Streams the elements of an XML file, and reads on after one that is not well-formed.

No DTD or entity is loaded, and nothing is fetched.
"""

import re
from collections import deque
from collections.abc import Iterator
from typing import Any, NamedTuple

from lxml import etree

from records.files.decoding import bad_bytes, damaged_part, is_damaged, sound_start, text_blocks
from records.files.positions import FilePosition
from records.files.reading import RECORD_LIMIT, Problem, too_large
from records.files.source import Source
from records.format.excerpts import excerpt
from records.format.wording import Message, gettext_noop

Element = etree._Element

# Without `huge_tree`, libxml2 refuses nesting beyond 256 levels and text nodes beyond 10 MB.
SAFE: dict[str, Any] = {
    "resolve_entities": False,
    "load_dtd": False,
    "no_network": True,
    "huge_tree": False,
    "remove_comments": True,
    "remove_pis": True,
    "encoding": "utf-8",
}

_DECLARATION = re.compile(r"\s*<\?xml\s[^>]*\?>")
_DECLARED_ENCODING = re.compile(r"""\s*<\?xml\s[^>]*?encoding\s*=\s*["']([\w.:-]+)""")
_PREFIX = re.compile(r"[<\s]([A-Za-z_][\w.-]{0,40}):[A-Za-z_]", re.ASCII)
# What libxml2 says of a second root element, and of a second XML declaration.
_NEW_DOCUMENT = ("ERR_DOCUMENT_END", "ERR_RESERVED_XML_NAME")
_OPENS_DOCUMENT = re.compile(r"<[^/<>][^<>]*>\s*\Z")
# How many start tags may pass unreported inside a record before the parser counts as stuck.
_PATIENCE = 50

_MALFORMED = gettext_noop("The record is not well-formed XML, and was left out: %(cause)s.")
_MALFORMED_BETWEEN = gettext_noop(
    "Outside the records, the XML is not well-formed or is cut short: %(cause)s."
)
_ENTITY = gettext_noop("The entity %(entity)s was not expanded, and stands in the text as it is.")


class FoundElement(NamedTuple):
    """An element, valid until the next is asked for, and where it starts."""

    element: Element
    position: str


def is_xml(source: Source) -> bool:
    return source.head_text.lstrip().startswith("<")


def has_element(source: Source, names: str) -> bool:
    """Return whether an element of these names (`leader|datafield`) starts early in an XML file."""
    pattern = rf"(?:<|&lt;)(?:[\w.-]+:)?(?:{names})[\s>/&]"
    return is_xml(source) and bool(re.search(pattern, source.head_text))


def local_name(element: Element) -> str:
    tag = element.tag
    return tag.rpartition("}")[2] if isinstance(tag, str) else ""


def text_of(element: Element) -> str:
    """Return all the text in an element. An entity stays as it was written."""
    return "".join(map(str, element.itertext())) if len(element) else element.text or ""


def parse_fragment(text: str) -> Element:
    """Parse XML that a file carries as text. Raises XMLSyntaxError."""
    return etree.fromstring(text.strip().encode(), etree.XMLParser(**SAFE))


def without_line_numbers(cause: str) -> str:
    """Return libxml2's error text, shortened and without its own count of lines."""
    return excerpt(re.sub(r",? line \d+(, column \d+)?", "", cause))


def xml_blocks(source: Source) -> Iterator[str | Problem]:
    """Yield the decoded text without its XML declaration, for a parser with the `SAFE` options."""
    declared = _DECLARED_ENCODING.match(source.head_text)
    first = True
    for block in text_blocks(source, declared[1] if declared else None):
        if first and isinstance(block, str) and block.strip():
            first = False
            if found := _DECLARATION.match(block):
                block = "\n" * found[0].count("\n") + block[found.end() :]
        yield block


class _Piece(NamedTuple):
    text: str
    line: int
    at_start_tag: bool


def _pieces(source: Source, name: str) -> Iterator[_Piece | Problem]:
    """Yield the text, cut before every start tag of this name."""
    start = re.compile(rf"<(?=(?:[\w.-]{{1,40}}+:)?{name}[\s>/])")
    held, line = "", 1
    for block in xml_blocks(source):
        if isinstance(block, Problem):
            yield block
            continue
        text, held = held + block, ""
        cut = text.rfind("<", -100)
        if cut >= 0 and ">" not in text[cut:]:
            text, held = text[:cut], text[cut:]
        for index, part in enumerate(start.split(text)):
            yield _Piece("<" + part if index else part, line, index > 0)
            line += part.count("\n")
    yield _Piece(held, line, False)


class _Splitter:
    """Parses piece by piece. After a fault, a new parser takes over at the next start tag.

    libxml2 may notice a fault late: after a bare `&` it waits for a semicolon. So the pieces
    from a start tag that it has not yet reported are kept, to be given to the new parser.
    """

    def __init__(self, name: str, prefixes: list[str]) -> None:
        self.name = name
        self.prefixes = prefixes
        self.parser: etree.XMLPullParser | None = self._new_parser()
        self.waiting: deque[_Piece] = deque()
        self.unanswered: list[_Piece] = []
        self.resumed = self.fresh = False
        self.open: Element | None = None
        self.count = self.size = 0
        self.line = self.start_line = 1

    def _new_parser(self) -> etree.XMLPullParser:
        return etree.XMLPullParser(("start", "end"), tag=f"{{*}}{self.name}", **SAFE)

    def _resume(self, text: str) -> None:
        # The declarations went with the old parser. Readers go by local names, so any will do.
        prefixes = {*_PREFIX.findall(text), *self.prefixes} - {"xml", "xmlns"}
        declarations = "".join(f' xmlns:{prefix}="urn:x"' for prefix in sorted(prefixes)[:100])
        self.parser = self._new_parser()
        self.parser.feed(f"<resumed{declarations}>".encode())
        self.resumed = self.fresh = True

    @property
    def position(self) -> str:
        if self.open is None:
            return FilePosition.at(line=self.line)
        return FilePosition.at(record=self.count + 1, line=self.start_line)

    def feed(self, piece: _Piece) -> Iterator[FoundElement | Problem]:
        self.waiting.append(piece)
        yield from self._work_off()

    def close(self) -> Iterator[FoundElement | Problem]:
        while self.parser is not None:
            yield from self._finish(self.parser)
            yield from self._work_off()

    def _work_off(self) -> Iterator[FoundElement | Problem]:
        while self.waiting:
            piece = self.waiting.popleft()
            self.line = piece.line
            if self.parser is None and piece.at_start_tag:
                self._resume(piece.text)
            elif self.parser is not None and (piece.at_start_tag or self.unanswered):
                self.unanswered.append(piece)
            if self.parser is not None:
                yield from self._parse(self.parser, piece.text)

    def _parse(self, parser: etree.XMLPullParser, text: str) -> Iterator[FoundElement | Problem]:
        self.size += len(text)
        cause = None
        try:
            parser.feed(sound_start(text).encode(errors="replace"))
        except etree.XMLSyntaxError as error:
            cause = error.msg
        # lxml raises nothing for an undefined entity, although libxml2 stops there.
        fatal = parser.feed_error_log.filter_from_fatals()
        yield from self._events(parser)
        if fatal and fatal[0].type_name in _NEW_DOCUMENT and self._is_between_documents(text):
            self._drop()
        elif cause or fatal:
            yield from self._malformed(fatal[0].message if fatal else cause or "")
        elif is_damaged(text):
            yield Problem(self.position, bad_bytes(damaged_part(text)))
            self._drop()
        elif self.size > RECORD_LIMIT:
            yield too_large(self.position)
            self._drop()
        elif self.open is not None and len(self.unanswered) > _PATIENCE:
            yield from self._finish(parser)

    def _is_between_documents(self, text: str) -> bool:
        """Return whether another document begins, as where records stand without a root."""
        return self.open is None and bool(self.unanswered or _OPENS_DOCUMENT.search(text))

    def _finish(self, parser: etree.XMLPullParser) -> Iterator[Problem]:
        try:
            parser.close()
            self.parser = None
        except etree.XMLSyntaxError as error:
            yield from self._malformed(error.msg)

    def _events(self, parser: etree.XMLPullParser) -> Iterator[FoundElement | Problem]:
        element: Any
        for event, element in parser.read_events():
            if event == "start":
                self.open, self.start_line, self.fresh = element, self.line, False
                self.unanswered.clear()
                continue
            if self.open is not None and element is self.open:
                position = self.position
                self.open, self.count, self.size = None, self.count + 1, 0
                for entity in element.iter(etree.Entity):
                    yield Problem(position, Message(_ENTITY, {"entity": excerpt(text_of(entity))}))
                yield FoundElement(element, position)
            element.clear(keep_tail=True)
            while element.getprevious() is not None and element.getparent() is not None:
                del element.getparent()[0]

    def _malformed(self, cause: str) -> Iterator[Problem]:
        # Once resumed, the end tags of the elements round the records no longer match.
        if self.open is not None or self.fresh or not self.resumed:
            cause = without_line_numbers(cause)
            template = _MALFORMED if self.open is not None or self.fresh else _MALFORMED_BETWEEN
            yield Problem(self.position, Message(template, {"cause": cause}))
        self._drop()

    def _drop(self) -> None:
        self.count += self.open is not None
        self.parser, self.open, self.size = None, None, 0
        self.waiting.extendleft(reversed(self.unanswered))
        self.unanswered.clear()


def elements(source: Source, name: str = "record") -> Iterator[FoundElement | Problem]:
    """Yield each innermost element of this local name, in any namespace and at any depth.

    One that is not well-formed becomes a Problem, and reading goes on with the next.
    """
    splitter = _Splitter(name, re.findall(r"xmlns:([A-Za-z_][\w.-]*)", source.head_text, re.ASCII))
    for piece in _pieces(source, name):
        if isinstance(piece, Problem):
            yield piece
        else:
            yield from splitter.feed(piece)
    yield from splitter.close()
