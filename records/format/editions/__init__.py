"""Loads the definitions of the three editions: `2012`, `2017` and `marc21`.

Each is a folder of TOML files that amend the edition before it. README.md in this folder explains
their notation.
"""

import tomllib
from functools import cache
from pathlib import Path
from typing import Literal

from records.format.definition import Definition
from records.format.description import Edition
from records.format.editions.layers import read_layer
from records.format.editions.notation import Layer, parse_label
from records.format.editions.recognition import han_edition, recognise_edition
from records.format.wording import Label

__all__ = ["definition", "han_edition", "index_names", "recognise_edition"]

_FOLDER = Path(__file__).parent
_BELOW: dict[Edition, Edition] = {"2017": "2012", "marc21": "2017"}


@cache
def definition(edition: Edition) -> Definition:
    """Return the fields of an edition. Its files are read once."""
    return Definition(edition, _layer(edition).field_definitions())


@cache
def index_names(kind: Literal["word", "browse"]) -> dict[str, Label]:
    """Return the label of each index by its code, in the order in which to offer them."""
    names = tomllib.loads((_FOLDER / "indexes.toml").read_text("utf-8"))[kind]
    return {index: parse_label(name) for index, name in names.items()}


@cache
def _layer(edition: Edition) -> Layer:
    below = _layer(_BELOW[edition]) if edition in _BELOW else Layer()
    return read_layer(_FOLDER / edition, below)
