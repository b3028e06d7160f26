"""Sets one PDF: `python -m` this, with the inventory as JSON on standard input."""

import os
import sys

import typst

from han.folders import shipped


def typeset(inventory: str, system_fonts: bool = True) -> bytes:
    """The text is a value that the layout reads, so nothing in it is taken for markup.

    Typst brings fonts for Latin, Greek, Cyrillic and Hebrew; the system's serve other scripts.
    """
    layout = shipped("templates") / "findingaids" / "inventory.typ"
    pdf: bytes = typst.compile(
        str(layout), sys_inputs={"inventory": inventory}, ignore_system_fonts=not system_fonts
    )
    return pdf


if __name__ == "__main__":
    if hasattr(os, "nice"):
        os.nice(10)
    sys.stdout.buffer.write(typeset(sys.stdin.buffer.read().decode()))
