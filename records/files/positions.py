"""Where in a file a record or a problem is."""

from typing import Self


class FilePosition(str):
    """A position as English text, such as `record 3, byte 4410`, that also keeps its numbers.

    It is a string for those who print or compare it. Pages translate it from its `parts`.
    """

    __slots__ = ("parts",)
    parts: tuple[tuple[str, int], ...]

    @classmethod
    def at(cls, **numbers: int) -> Self:
        """Return the position with these numbers, each a `record`, `line`, `row` or `byte`."""
        parts = tuple(numbers.items())
        position = cls(", ".join([f"{unit} {number}" for unit, number in parts]))
        position.parts = parts
        return position
