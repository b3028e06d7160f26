"""Streamed, safe reading of XML. No DTD or entity is loaded, and nothing is fetched."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from lxml import etree

from records.files.decoding import BAD_BYTES, damaged_part, is_damaged, text_blocks
from records.files.reading import RECORD_LIMIT, Problem, excerpt, too_large
from records.files.source import Source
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

_MALFORMED = gettext_noop("The record is not well-formed XML, and was left out: %(cause)s.")
_MALFORMED_BETWEEN = gettext_noop(
    "Outside the records, the XML is not well-formed or is cut short: %(cause)s."
)
_ENTITY = gettext_noop("The entity %(entity)s was not expanded, and stands in the text as it is.")


class Found(NamedTuple):
    """An element, valid until the next is asked for, and where it starts."""

    element: Element
    position: str


def is_xml(source: Source) -> bool:
    return source.head_text.lstrip().startswith("<")


def has_element(source: Source, names: str) -> bool:
    """Whether an element of these names (`leader|datafield`) starts early in an XML file."""
    pattern = rf"(?:<|&lt;)(?:[\w.-]+:)?(?:{names})[\s>/&]"
    return is_xml(source) and bool(re.search(pattern, source.head_text))


def local_name(element: Element) -> str:
    tag = element.tag
    return tag.rpartition("}")[2] if isinstance(tag, str) else ""


def text_of(element: Element) -> str:
    """All the text in an element. An entity stays as it was written."""
    return "".join(map(str, element.itertext())) if len(element) else element.text or ""


def parse_fragment(text: str) -> Element:
    """XML that a file carries as text. Raises XMLSyntaxError."""
    return etree.fromstring(text.strip().encode(), etree.XMLParser(**SAFE))


def xml_blocks(source: Source) -> Iterator[str | Problem]:
    """The decoded text without its XML declaration, to be encoded for a parser that is `SAFE`."""
    declared = _DECLARED_ENCODING.match(source.head_text)
    first = True
    for block in text_blocks(source, declared[1] if declared else None):
        if first and isinstance(block, str) and block.strip():
            first = False
            if found := _DECLARATION.match(block):
                block = "\n" * found[0].count("\n") + block[found.end() :]
        yield block


def _pieces(source: Source, name: str) -> Iterator[tuple[str, bool] | Problem]:
    """The text, cut before every start tag of this name, and whether a piece begins with one."""
    start = re.compile(rf"(?=<(?:[\w.-]{{1,40}}:)?{name}[\s>/])")
    held = ""
    for block in xml_blocks(source):
        if isinstance(block, Problem):
            yield block
            continue
        text, held = held + block, ""
        cut = text.rfind("<", -100)
        if cut >= 0 and ">" not in text[cut:]:
            text, held = text[:cut], text[cut:]
        for index, piece in enumerate(start.split(text)):
            yield piece, index > 0
    yield held, False


class _Splitter:
    """Parses piece by piece. After a fault, a new parser takes over at the next start tag."""

    def __init__(self, name: str, prefixes: list[str]) -> None:
        self.name = name
        self.prefixes = prefixes
        self.parser: etree.XMLPullParser | None = self._new_parser()
        self.resumed = False
        self.open: Element | None = None
        self.count = self.size = 0
        self.line = self.start_line = 1

    def _new_parser(self) -> etree.XMLPullParser:
        return etree.XMLPullParser(("start", "end"), tag=f"{{*}}{self.name}", **SAFE)

    def _resume(self, piece: str) -> etree.XMLPullParser:
        # The declarations went with the old parser. Readers go by local names, so any will do.
        prefixes = {*_PREFIX.findall(piece), *self.prefixes} - {"xml", "xmlns"}
        declarations = "".join(f' xmlns:{prefix}="urn:{prefix}"' for prefix in sorted(prefixes))
        parser = self._new_parser()
        parser.feed(f"<resumed{declarations}>".encode())
        self.resumed, self.size = True, 0
        return parser

    @property
    def position(self) -> str:
        if self.open is None:
            return f"line {self.line}"
        return f"record {self.count + 1}, line {self.start_line}"

    def feed(self, piece: str, at_start_tag: bool) -> Iterator[Found | Problem]:
        if self.parser is None and at_start_tag:
            self.parser = self._resume(piece)
        if self.parser is not None:
            self.size += len(piece)
            fault: Message | etree.XMLSyntaxError | None = None
            sound = piece
            if is_damaged(piece):
                fault = Message(BAD_BYTES, {"text": damaged_part(piece)})
                sound = re.split("[\ud800-\udfff]", piece, maxsplit=1)[0]
            try:
                self.parser.feed(sound.encode(errors="replace"))
            except etree.XMLSyntaxError as error:
                fault = error
            yield from self._events(self.parser)
            if fault is not None:
                yield from self._give_up(fault, at_start_tag)
            elif self.size > RECORD_LIMIT:
                yield too_large(self.position)
                self._drop()
        self.line += piece.count("\n")

    def close(self) -> Iterator[Found | Problem]:
        if self.parser is not None:
            try:
                self.parser.close()
            except etree.XMLSyntaxError as error:
                yield from self._give_up(error, False)

    def _events(self, parser: etree.XMLPullParser) -> Iterator[Found | Problem]:
        element: Any
        for event, element in parser.read_events():
            if event == "start":
                self.open, self.start_line = element, self.line
                continue
            if self.open is not None and element is self.open:
                position = self.position
                self.open, self.count, self.size = None, self.count + 1, 0
                for entity in element.iter(etree.Entity):
                    yield Problem(position, Message(_ENTITY, {"entity": excerpt(text_of(entity))}))
                yield Found(element, position)
            element.clear()
            while element.getprevious() is not None and element.getparent() is not None:
                del element.getparent()[0]

    def _give_up(self, fault: Message | etree.XMLSyntaxError, fresh: bool) -> Iterator[Problem]:
        if isinstance(fault, Message):
            yield Problem(self.position, fault)
        # Once resumed, the end tags of the elements round the records no longer match.
        elif self.open is not None or not self.resumed or (fresh and self.size):
            cause = excerpt(re.sub(r",? line \d+(, column \d+)?", "", fault.msg or ""))
            template = _MALFORMED_BETWEEN if self.open is None else _MALFORMED
            yield Problem(self.position, Message(template, {"cause": cause}))
        self._drop()

    def _drop(self) -> None:
        self.count += self.open is not None
        self.parser = self.open = None


def elements(source: Source, name: str = "record") -> Iterator[Found | Problem]:
    """Each innermost element of this local name, in any namespace and at any depth.

    One that is not well-formed becomes a Problem, and reading goes on with the next.
    """
    splitter = _Splitter(name, re.findall(r"xmlns:([A-Za-z_][\w.-]*)", source.head_text, re.ASCII))
    for piece in _pieces(source, name):
        if isinstance(piece, Problem):
            yield piece
        else:
            yield from splitter.feed(*piece)
    yield from splitter.close()
