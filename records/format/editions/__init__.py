"""The editions of the format. Each is a folder of TOML files, laid over the edition before it."""

from functools import cache
from pathlib import Path

from records.format.definition import Definition
from records.format.description import Edition
from records.format.editions.notation import Layer, read_layer

_FOLDER = Path(__file__).parent
_BELOW: dict[Edition, Edition] = {"2017": "2012", "marc21": "2017"}


@cache
def definition(edition: Edition) -> Definition:
    return Definition(edition, _layer(edition).field_definitions())


@cache
def _layer(edition: Edition) -> Layer:
    below = _layer(_BELOW[edition]) if edition in _BELOW else Layer()
    return read_layer(_FOLDER / edition, below)
