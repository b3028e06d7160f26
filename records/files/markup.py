"""Escaping for the writers that build XML as strings."""

import re

_FORBIDDEN = "\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff"
_forbidden = re.compile(f"[{_FORBIDDEN}]")
_in_text = re.compile(f"[&<>\r{_FORBIDDEN}]")
_in_attribute = re.compile(f'[&<>"\r\n\t{_FORBIDDEN}]')

# A parser would turn a literal CR into LF, and any of the three into a space in an attribute.
_REFERENCES = {
    "&": "&amp;",
    "<": "&lt;",
    ">": "&gt;",
    '"': "&quot;",
    "\r": "&#13;",
    "\n": "&#10;",
    "\t": "&#9;",
}


def _replacement(found: re.Match[str]) -> str:
    character = found[0]
    # Word writes a vertical tab for a line break and a form feed for a page break.
    return _REFERENCES.get(character) or (" " if character in "\x0b\x0c" else "\ufffd")


def escape_text(text: str) -> str:
    """Return `text` as the content of an element. Characters that XML forbids are replaced."""
    return _in_text.sub(_replacement, text)


def escape_attribute(text: str) -> str:
    """Return `text` as the value of an attribute in double quotes."""
    return _in_attribute.sub(_replacement, text)


def replace_forbidden(text: str) -> str:
    """Replace the characters that XML cannot hold, and escape nothing."""
    return _forbidden.sub(_replacement, text)
