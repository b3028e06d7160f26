"""Flattens EAD's mixed content to plain text, with a line for each paragraph."""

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
    "row": " | ", "chronitem": ": ", "defitem": ": ", "listhead": ": ", "change": ": ",
    "indexentry": ": ", "eventgrp": "; ", "chronitemset": "; ", "namegrp": "; ", "ptrgrp": ", ",
    "daterange": "-", "dateset": ", ", "languageset": ", ", "physdescstructured": " ",
    "maintenanceevent": ", ",
}  # fmt: skip
_RUNNING_TEXT = frozenset({"p", "item", "entry", "event", "head", "abstract", "label", *_INLINE})


def name_of(element: Element) -> str:
    return str(element.tag).rpartition("}")[2].lower()


def attribute(element: Element, *names: str) -> str:
    """Return the first of these attributes that has a value. EAD3 renamed several."""
    for name in names:
        if value := element.get(name):
            return normalize("NFC", _SPACE.sub(" ", value).strip())
    return ""


def address_of(element: Element) -> str:
    return next(
        (str(value).strip() for key, value in element.items() if str(key).endswith("href")), ""
    )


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
    raw = "".join(_pieces(element)) if len(element) else element.text or ""
    lines = _EDGES.sub("\n", _SPACE.sub(" ", raw))
    return normalize("NFC", lines.strip())


def line(element: Element) -> str:
    """Return the element's text on one line."""
    return text(element).replace("\n", " ")


def _pieces(element: Element) -> Iterator[str]:
    name = name_of(element)
    separator = _JOINED.get(name) or (", " if name_of(element[0]) == "part" else "")
    if separator:
        parts = [element.text or "", *(t for c in element for t in (_whole(c), c.tail or ""))]
        yield separator.join([part.replace(_BREAK, " ").strip() for part in parts if _said(part)])
        return
    yield element.text or ""
    adjoining = False
    for child in element:
        if name in _RUNNING_TEXT and name_of(child) in _INLINE:
            yield " " * (adjoining and name_of(child) != "emph") + _whole(child)
        elif name_of(child) in _INLINE and (_said(element.text) or _said(child.tail)):
            yield _whole(child)
        else:
            yield _BREAK + _whole(child) + _BREAK
        adjoining = not child.tail and name_of(child) != "emph"
        yield child.tail or ""


def _said(text: str | None) -> bool:
    return bool(text and text.strip())


def _whole(element: Element) -> str:
    """Return a child's text, with the address that it links to."""
    content = "".join(_pieces(element)) if len(element) else element.text or ""
    address = address_of(element)
    if address and address not in content:
        return f"{content} ({address})" if content.strip() else address
    return content
