"""Flattens EAD's mixed content to plain text, with a line for each paragraph."""

import html
import re
from collections.abc import Iterator
from unicodedata import normalize

from records.files.xmlstream import Element

_SPACE = re.compile(r"[ \t\r\n]+")
_BREAK = "\0"  # XML cannot hold it, so it is no part of any text
_EDGES = re.compile(r" ?\0[\0 ]*")

_INLINE_NAMES = """
    abbr corpname date emph expan extptr extref famname foreign function genreform geogname
    imprint language name num occupation persname ptr publisher quote ref subarea subject title
    unitdate unitid unittitle edition bibseries extent dimensions physfacet script container
    origination repository physdesc bibref archref
"""
_INLINE = frozenset(_INLINE_NAMES.split())
# Elements whose children stand on one line, and what goes between them.
_JOINED = {
    "chronitem": ": ", "defitem": ": ", "listhead": ": ", "change": ": ",
    "indexentry": ": ", "eventgrp": "; ", "chronitemset": "; ", "namegrp": "; ", "ptrgrp": ", ",
    "daterange": "-", "dateset": ", ", "languageset": ", ", "physdescstructured": " ",
    "maintenanceevent": ", ",
}  # fmt: skip
_RUNNING_TEXT = frozenset({"p", "item", "entry", "event", "head", "abstract", "label", *_INLINE})

_FIGURES = "0123456789+-"
_SHIFTED = {
    "super": str.maketrans(_FIGURES, "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻"),
    "sub": str.maketrans(_FIGURES, "₀₁₂₃₄₅₆₇₈₉₊₋"),
}
_QUOTES = {"doublequote": "“”", "singlequote": "‘’"}
_HAS_UNIT = re.compile(r"[^\W\d_x]")
# Some systems put the HTML of their editor into a note as text.
_HTML = re.compile(r"\s*<(?:p|div|ul|ol)\b[^<>]*>.*</(?:p|div|ul|ol)>\s*", re.S | re.I)
_ESCAPED_BREAK = "<lb></lb>"
_HTML_LINK = re.compile(r"""<a\s[^<>]*?href=["']([^"'<>]*)["'][^<>]*>([^<>]*)</a>""", re.I)
_HTML_BLOCK = re.compile(r"</?(?:p|div|[uo]l|li|br|h\d|table|tr)\b[^<>]*>", re.I)
_HTML_INLINE = re.compile(r"</?(?:[abiu]|em|strong|span|font|su[bp]|t[dh]|tbody)\b[^<>]*>", re.I)


def name_of(element: Element) -> str:
    return str(element.tag).rpartition("}")[2].lower()


def attribute(element: Element, *names: str) -> str:
    """Return the first of these attributes that has a value. EAD3 renamed several."""
    for name in names:
        if value := element.get(name):
            return normalize("NFC", _SPACE.sub(" ", value).strip())
    return ""


def address_of(element: Element) -> str:
    """Return where a link leads. Of `href` and `xlink:href`, a whole address is preferred."""
    given = [str(value).strip() for key, value in element.items() if str(key).endswith("href")]
    return max(given, key=lambda address: "://" in address, default="")


def take_addresses(element: Element) -> list[str]:
    """Remove the addresses of the links in an element, which leaves their text, and return them."""
    found = []
    for each in element.iter():
        if (address := address_of(each)) and not address.startswith("#"):
            found.append(address)
        for key in [key for key in each.attrib if str(key).endswith("href")]:
            del each.attrib[key]
    return found


def has_own_words(element: Element) -> bool:
    """Return whether the element has words outside its children."""
    loose = filter(None, [element.text, *(each.tail for each in element)])
    return any(map(str.isalnum, "".join(loose).replace(_ESCAPED_BREAK, "")))


def measured(element: Element, words: str) -> str:
    """Return the text of an `extent` or of `dimensions` with its `unit`, unless it has one."""
    unit = attribute(element, "unit")
    if not (unit and words.strip()) or unit in words:
        return words
    is_size = name_of(element) == "dimensions"
    return words if is_size and _HAS_UNIT.search(words) and not len(element) else f"{words} {unit}"


def is_internal(element: Element) -> bool:
    return element.get("audience", "").strip().lower() == "internal" or element.get(
        "publish", ""
    ).strip().lower() in ("false", "0", "no")


def take_out(element: Element) -> None:
    """Remove an element, but not the text that follows it."""
    parent, before = element.getparent(), element.getprevious()
    if parent is None:
        return
    rest, element.tail = element.tail, None
    if rest and before is None:
        parent.text = (parent.text or "") + rest
    elif rest and before is not None:
        before.tail = (before.tail or "") + rest
    parent.remove(element)


def text(element: Element) -> str:
    """Return the element's text, with a line for each paragraph."""
    raw = "".join(_pieces(element)) if len(element) else _start(element)
    lines = _EDGES.sub("\n", _SPACE.sub(" ", raw))
    return normalize("NFC", lines.strip())


def line(element: Element) -> str:
    """Return the element's text on one line."""
    return text(element).replace("\n", " ")


def _start(element: Element) -> str:
    """Return the text before an element's first child."""
    words = (element.text or "").replace(_ESCAPED_BREAK, _BREAK)
    if "<" not in words or name_of(element) in _RUNNING_TEXT or not _HTML.fullmatch(words):
        return words
    words = _HTML_BLOCK.sub(_BREAK, _HTML_LINK.sub(r"\2 (\1)", words))
    return html.unescape(_HTML_INLINE.sub("", words))


def _pieces(element: Element) -> Iterator[str]:
    name, first = name_of(element), name_of(element[0])
    if name == "row":  # an empty cell keeps the others in their columns
        yield " | ".join(_whole(cell).replace(_BREAK, " ").strip() for cell in element)
        return
    if name == first == "dimensions" and not has_own_words(element):
        sizes = ((attribute(each, "label", "type", "localtype"), _whole(each)) for each in element)
        yield ", ".join(" ".join(size).strip() for size in sizes)
        return
    if separator := _JOINED.get(name) or (", " if first == "part" else ""):
        parts = [element.text or "", *(t for c in element for t in (_whole(c), c.tail or ""))]
        yield separator.join([part.replace(_BREAK, " ").strip() for part in parts if _said(part)])
        return
    yield _start(element)
    adjoining = False
    for child in element:
        if name in _RUNNING_TEXT and name_of(child) in _INLINE:
            yield " " * (adjoining and name_of(child) != "emph") + _whole(child)
        elif name == "titleproper" and name_of(child) in ("date", "num"):
            yield f" {_whole(child)}"
        elif name_of(child) in _INLINE and (_said(element.text) or _said(child.tail)):
            yield _whole(child)
        elif name_of(child) == "head" and (heading := _whole(child).rstrip(" \t\r\n:")):
            yield f"{_BREAK}{heading}:{_BREAK}"
        else:
            yield _BREAK + _whole(child) + _BREAK
        adjoining = not child.tail and name_of(child) != "emph"
        yield child.tail or ""


def _said(text: str | None) -> bool:
    return bool(text and text.strip())


def _whole(element: Element) -> str:
    """Return a child's text, with what its attributes add: a unit, quotes, or an address."""
    content = "".join(_pieces(element)) if len(element) else _start(element)
    if not element.attrib:
        return content
    content = _rendered(measured(element, content), attribute(element, "render"))
    address = address_of(element)
    if address and address not in content and not (address[0] == "#" and content.strip()):
        return f"{content} ({address})" if content.strip() else address
    return content


def _rendered(content: str, render: str) -> str:
    """Keep the typography that has a meaning: quotes, and raised figures as in `IV⁸`."""
    if render in _SHIFTED and any(map(str.isdigit, content)):
        return content.translate(_SHIFTED[render])
    quotes = _QUOTES.get(render.removeprefix("bold"))
    if quotes and content.strip()[:1] not in "\"'“„«‘":
        return f"{quotes[0]}{content.strip()}{quotes[1]}"
    return content
