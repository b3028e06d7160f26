"""Sets one PDF with Typst. Run as a module, it reads an inventory's JSON and writes the PDF."""

import json
import os
import re
import sys
from pathlib import Path

import typst

from records.files.markup import replace_forbidden

LAYOUT = Path(__file__).with_name("inventory.typ")

# No line could hold such a word, and it would run off the page.
_ENDLESS_WORD = re.compile(r"[^\W_]{45,}")
_ADDRESS = "link"  # the key of a web address, which must stay as it is


def typeset(inventory: bytes, system_fonts: bool = True) -> bytes:
    """Return the PDF for an inventory in JSON. Nothing in its text is taken for Typst markup.

    Typst brings fonts for Latin, Greek, Cyrillic and Hebrew; the system's serve other scripts.
    """
    inputs = {"inventory": json.dumps(_printable(json.loads(inventory)))}
    pdf: bytes = typst.compile(str(LAYOUT), sys_inputs=inputs, ignore_system_fonts=not system_fonts)
    return pdf


def _printable(value: object) -> object:
    if isinstance(value, str):
        text = replace_forbidden(value).replace("\t", " ")
        return _ENDLESS_WORD.sub(lambda word: "\u200b".join(re.findall(".{1,10}", word[0])), text)
    if isinstance(value, list):
        return [_printable(each) for each in value]
    if isinstance(value, dict):
        return {key: each if key == _ADDRESS else _printable(each) for key, each in value.items()}
    return value


if __name__ == "__main__":
    if hasattr(os, "nice"):
        os.nice(10)
    sys.stdout.buffer.write(typeset(sys.stdin.buffer.read()))
