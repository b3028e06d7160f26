"""The interface by which the search asks the authority file, which lies above it, for names."""

from collections.abc import Callable, Sequence
from typing import NamedTuple


class VariantName(NamedTuple):
    """Another form of a name, with identifiers that its authority has or had."""

    text: str
    identifiers: Sequence[str]


_registered: list[Callable[[Sequence[str]], list[VariantName]]] = []


def register_variants(look_up: Callable[[Sequence[str]], list[VariantName]]) -> None:
    _registered[:] = [look_up]


def variant_names(words: Sequence[str]) -> list[VariantName]:
    """Return the variant names whose first word is one of these."""
    return _registered[0](words)
